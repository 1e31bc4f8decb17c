//! A scan's results, for people.

use super::advice::Advice;
use super::file::File;
use super::finding::{Finding, Weight};
use super::survey::Survey;
use crate::failure::printable;
use crate::wording::{counted, listed};
use pgrp_vocabulary::Form;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

const BOLD: &str = "1";
const RED: &str = "1;31";
const GREEN: &str = "32";
const YELLOW: &str = "1;33";
const FAINT: &str = "2";

/// Beyond so many findings and skipped files, those of one kind share a line.
const MOST_LINES: usize = 20;
const MOST_EXAMPLES: usize = 3;

#[derive(Clone, Copy)]
pub struct Style {
    pub has_colour: bool,
    pub shows_all: bool,
}

impl Style {
    fn paint(self, colour: &str, text: &str) -> String {
        match self.has_colour {
            true => format!("\x1b[{colour}m{}\x1b[0m", printable(text)),
            false => printable(text),
        }
    }

    fn line(self, place: &str, (colour, label): &Label, rest: &str) -> String {
        format!(
            "{} {} {}",
            self.paint(BOLD, &format!("{place}:")),
            self.paint(colour, &format!("{label}:")),
            printable(rest)
        )
    }
}

/// A colour and a word.
type Label = (&'static str, String);

fn label(finding: &Finding) -> Label {
    match (finding.weight, finding.needs) {
        (Weight::Fallback, _) => (FAINT, "fallback".into()),
        (_, Some(cure)) => (RED, format!("needs {cure}")),
        _ if finding.form == Some(Form::Unsure) => (YELLOW, "unsure".into()),
        (Weight::Nothing, _) => (GREEN, "fine".into()),
        (Weight::Undecided, _) => (YELLOW, "undecided".into()),
        (Weight::Needed, _) => (YELLOW, "needs pgrp".into()),
    }
}

fn place(file: &File, finding: &Finding) -> String {
    let member = finding.member.map(|name| format!("({name})")).unwrap_or_default();
    match file.kind() {
        None => format!("{}:{}", file.path.display(), finding.place),
        Some(_) => format!("{}{member}:{:#x}", file.path.display(), finding.place),
    }
}

fn write_each(out: &mut impl Write, survey: &Survey, style: Style) -> io::Result<()> {
    for (file, finding) in survey.findings() {
        let rest = format!("{}: {}", finding.name, finding.sentence());
        writeln!(out, "{}", style.line(&place(file, &finding), &label(&finding), &rest))?;
    }
    for skipped in &survey.skipped {
        let place = skipped.path.display().to_string();
        writeln!(out, "{}", style.line(&place, &(YELLOW, "skipped".into()), &skipped.reason))?;
    }
    Ok(())
}

/// The findings that have one label.
#[derive(Default)]
struct Group {
    first: String,
    count: usize,
    names: BTreeSet<&'static str>,
}

fn write_groups(out: &mut impl Write, survey: &Survey, style: Style) -> io::Result<()> {
    let mut groups: BTreeMap<(Reverse<bool>, Label), Group> = BTreeMap::new();
    for (file, finding) in survey.findings() {
        let key = (Reverse(finding.weight > Weight::Fallback), label(&finding));
        let group = groups
            .entry(key)
            .or_insert_with(|| Group { first: place(file, &finding), ..Group::default() });
        group.count += 1;
        group.names.insert(finding.name);
    }
    for ((_, label), Group { first, count, names }) in groups {
        let rest = format!("{}, in {}", listed(names, MOST_EXAMPLES), counted(count, "place"));
        writeln!(out, "{}", style.line(&first, &label, &rest))?;
    }
    let mut by_reason: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for skipped in &survey.skipped {
        by_reason.entry(&skipped.reason).or_default().push(skipped.path.display());
    }
    for (reason, paths) in by_reason {
        writeln!(
            out,
            "{}",
            style.line(&listed(paths, MOST_EXAMPLES), &(YELLOW, "skipped".into()), reason)
        )?;
    }
    writeln!(out, "Each line shows the first of its kind; --all lists every one.")
}

pub fn write(
    out: &mut impl Write,
    survey: &Survey,
    advice: &Advice,
    style: Style,
) -> io::Result<()> {
    let lines = survey.findings().count() + survey.skipped.len();
    match style.shows_all || lines <= MOST_LINES {
        true => write_each(out, survey, style)?,
        false => write_groups(out, survey, style)?,
    }
    if lines > 0 {
        writeln!(out)?;
    }
    for note in &advice.notes {
        writeln!(out, "{} {}", style.paint(YELLOW, "note:"), printable(note))?;
    }
    let read = counted(survey.count, "file");
    match (&advice.command, survey.gaps()) {
        (Some(command), _) => {
            let needed = survey
                .findings()
                .filter(|(_, finding)| finding.weight >= Weight::Undecided)
                .count();
            writeln!(
                out,
                "Read {read}; pgrp may be needed in {}. Use:\n{}",
                counted(needed, "place"),
                style.paint(BOLD, command)
            )
        }
        (None, 0) if survey.count == 0 => writeln!(out, "There is no C source or ELF file here."),
        (None, 0) if !survey.unsettled.is_empty() => writeln!(
            out,
            "Read {read}; there is no verdict. To settle it, run the plain build, \
             and use pgrp build --old-bsd if that fails at an undecided place."
        ),
        (None, 0) if survey.undecided() > 0 => writeln!(
            out,
            "Read {read}; only the build can tell whether it has {}. \
             To settle that, run it under pgrp build{}.",
            counted(survey.undecided(), "undecided place"),
            survey
                .layer_for_undecided()
                .option()
                .map(|layer| format!(", and add --{layer} if that fails at one"))
                .unwrap_or_default()
        ),
        (None, 0) if survey.has_old_c() => writeln!(
            out,
            "Read {read}; job control needs nothing, but there is K&R C. \
             If the plain compiler refuses that, use pgrp build --old."
        ),
        (None, 0) => writeln!(out, "Read {read}; the plain compiler and loader are enough."),
        (None, gaps) => writeln!(
            out,
            "Read {read}; {} could not be read, so there is no verdict. To settle it, scan what was skipped in a readable form.",
            counted(gaps, "other")
        ),
    }
}
