//! A scan's results, for tools.

use super::advice::Advice;
use super::file::File;
use super::finding::Finding;
use super::survey::Survey;
use crate::failure::is_control;
use pgrp_vocabulary::Form;
use serde_json::{Value, json};
use std::io::{self, Write};

fn entry(file: &File, finding: &Finding) -> Value {
    let form = finding.form.map(|form| match form {
        Form::Bsd => "bsd",
        Form::Sysv => "sysv",
        Form::Unsure => "unsure",
    });
    let mut entry = json!({
        "file": file.path.to_string_lossy(),
        "name": finding.name,
        "form": form,
        "needs": finding.needs,
        "reason": finding.sentence(),
    });
    entry[if file.kind().is_none() { "line" } else { "address" }] = finding.place.into();
    if let Some(member) = finding.member {
        entry["member"] = member.into();
    }
    entry
}

/// JSON may hold some control codes as they are, but a terminal must not get them.
fn spelled(value: &Value) -> String {
    let escape =
        |each: char| if is_control(each) { format!("\\u{:04x}", each as u32) } else { each.into() };
    let text = value.to_string();
    if text.chars().any(is_control) { text.chars().map(escape).collect() } else { text }
}

fn list(out: &mut impl Write, name: &str, values: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out, ",\n \"{name}\": [")?;
    for (index, value) in values.enumerate() {
        write!(out, "{}\n  {}", if index > 0 { "," } else { "" }, spelled(&value))?;
    }
    write!(out, "]")
}

/// One entry at a time, so that memory does not grow with the output.
pub fn write(out: &mut impl Write, survey: &Survey, advice: &Advice) -> io::Result<()> {
    write!(out, "{{\"advice\": {}", spelled(&json!(advice.command)))?;
    list(out, "notes", advice.notes.iter().map(|note| json!(note)))?;
    list(out, "findings", survey.findings().map(|(file, finding)| entry(file, &finding)))?;
    let skipped = survey
        .skipped
        .iter()
        .map(|each| json!({ "file": each.path.to_string_lossy(), "reason": each.reason }));
    list(out, "skipped", skipped)?;
    writeln!(out, "}}")
}
