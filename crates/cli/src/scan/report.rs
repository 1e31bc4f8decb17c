//! A scan's results, as text for people and as JSON for tools.

use super::advice::Advice;
use super::finding::{File, Finding, Kind, Survey, Weight};
use crate::c::idioms::Cure;
use crate::elf::calls::Form;
use crate::failure::{is_control, printable};
use serde_json::{Value, json};
use std::io::{self, Write};

const BOLD: &str = "1";
const RED: &str = "1;31";
const GREEN: &str = "32";
const YELLOW: &str = "1;33";
const FAINT: &str = "2";

fn reason(finding: &Finding) -> String {
    let condition = match finding.weight {
        Weight::Fallback => ", but this is a fallback that Linux should not need.",
        Weight::Possible => ", if the build chooses this branch.",
        _ => ".",
    };
    finding.reason.trim_end_matches('.').to_owned() + condition
}

fn label(finding: &Finding) -> (&'static str, String) {
    match (finding.weight, finding.needs()) {
        (Weight::Fallback, _) => (FAINT, "fallback".into()),
        (_, Some(cure)) => (RED, format!("needs {cure}")),
        _ if finding.cure == Some(Cure::None) => (RED, "needs an edit".into()),
        _ if finding.form == Some(Form::Unsure) => (YELLOW, "unsure".into()),
        (Weight::Nothing, _) => (GREEN, "fine".into()),
        _ => (YELLOW, "needs pgrp".into()),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn text(
    out: &mut impl Write,
    survey: &Survey,
    advice: &Advice,
    has_colour: bool,
) -> io::Result<()> {
    let paint = |colour: &str, text: &str| match has_colour {
        true => format!("\x1b[{colour}m{}\x1b[0m", printable(text)),
        false => printable(text),
    };
    for file in &survey.files {
        for finding in &file.findings {
            let member = finding.member.as_ref().map(|it| format!("({it})")).unwrap_or_default();
            let place = match file.kind {
                Kind::Source => format!("{}:{}:", file.path.display(), finding.place),
                _ => format!("{}{member}:{:#x}:", file.path.display(), finding.place),
            };
            let (colour, label) = label(finding);
            writeln!(
                out,
                "{} {} {}: {}",
                paint(BOLD, &place),
                paint(colour, &format!("{label}:")),
                finding.name,
                reason(finding)
            )?;
        }
    }
    for skipped in &survey.skipped {
        let place = paint(BOLD, &format!("{}:", skipped.path.display()));
        writeln!(out, "{place} {} {}", paint(YELLOW, "skipped:"), printable(&skipped.reason))?;
    }
    if !survey.files.is_empty() || !survey.skipped.is_empty() {
        writeln!(out)?;
    }
    for note in &advice.notes {
        writeln!(out, "{} {}", paint(YELLOW, "note:"), printable(note))?;
    }
    let needed = survey
        .files
        .iter()
        .flat_map(|it| &it.findings)
        .filter(|it| it.weight >= Weight::Possible)
        .count();
    let (read, gaps) =
        (counted(survey.count, "file"), survey.skipped.iter().filter(|it| it.is_gap).count());
    match &advice.command {
        Some(command) => writeln!(
            out,
            "Read {read}; pgrp is needed in {}. Use:\n{}",
            counted(needed, "place"),
            paint(BOLD, command)
        ),
        None if gaps > 0 => writeln!(
            out,
            "Read {read}; {} could not be read, so there is no verdict.",
            counted(gaps, "other")
        ),
        None if survey.count == 0 => writeln!(out, "There is no C source or ELF file here."),
        None => writeln!(out, "Read {read}; the plain compiler and loader serve."),
    }
}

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
        "needs": finding.needs(),
        "reason": reason(finding),
    });
    entry[if file.kind == Kind::Source { "line" } else { "address" }] = finding.place.into();
    if let Some(member) = &finding.member {
        entry["member"] = member.as_str().into();
    }
    entry
}

/// JSON may hold some control codes as they are, but a terminal must not get them.
fn spelled(value: &Value) -> String {
    let escape =
        |it: char| if is_control(it) { format!("\\u{:04x}", it as u32) } else { it.into() };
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
pub fn json(out: &mut impl Write, survey: &Survey, advice: &Advice) -> io::Result<()> {
    write!(out, "{{\"advice\": {}", spelled(&json!(advice.command)))?;
    list(out, "notes", advice.notes.iter().map(|it| json!(it)))?;
    list(
        out,
        "findings",
        survey.files.iter().flat_map(|file| file.findings.iter().map(|it| entry(file, it))),
    )?;
    let skipped = survey
        .skipped
        .iter()
        .map(|it| json!({ "file": it.path.to_string_lossy(), "reason": it.reason }));
    list(out, "skipped", skipped)?;
    writeln!(out, "}}")
}
