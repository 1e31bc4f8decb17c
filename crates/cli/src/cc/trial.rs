//! Runs the plain command first, which is all that nearly every command needs.
//!
//! This chooses only the order of the work, never its result.

use super::command_line::{Kind, Stage};
use super::job::{Job, mentions, mentions_a_name};
use super::link::{self, Archive};
use super::source::Source;
use crate::child::Held;
use crate::failure::Result;
use pgrp_elf_calls::Image;
use pgrp_vocabulary::{DISPUTED_PART, Layer};
use std::fs::{self, Permissions};
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::SystemTime;

pub enum Trial {
    NotWorthIt,
    /// The outputs have none of the names.
    Sufficient(ExitStatus),
    Doubtful(Attempt),
}

/// A plain run whose outputs may be wrong. They are out of make's sight until they are accepted.
pub struct Attempt {
    held: Held,
    outputs: Vec<Output>,
}

struct Output {
    path: PathBuf,
    bytes: Vec<u8>,
    permissions: Permissions,
}

pub fn run(job: &Job, archive: Archive) -> Result<Trial> {
    let Some(paths) = outputs_to_try(job) else { return Ok(Trial::NotWorthIt) };
    let before: Vec<_> = paths.iter().map(|path| modified(path)).collect();
    let held = link::hold(job, || job.plain_words(), archive)?;
    // A compile that fails may leave the output of an earlier one.
    let written = paths
        .into_iter()
        .zip(before)
        .filter(|(path, time)| held.status.success() || modified(path) != *time);
    let outputs: Vec<Output> = written.filter_map(|(path, _)| Output::read(path)).collect();

    let is_clean =
        |output: &Output| shows_its_names(job, &output.bytes) && !mentions_a_name(&output.bytes);
    if held.status.success() && !outputs.is_empty() && outputs.iter().all(is_clean) {
        return Ok(Trial::Sufficient(held.release()));
    }
    outputs.iter().for_each(|output| _ = fs::remove_file(&output.path));
    Ok(match held.status.code() {
        Some(_) => Trial::Doubtful(Attempt { held, outputs }),
        None => Trial::Sufficient(held.release()),
    })
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|status| status.modified()).ok()
}

fn outputs_to_try(job: &Job) -> Option<Vec<PathBuf>> {
    // Only the plain command can write its own entry in a compilation database.
    let is_wanted = job.line.has(&["-MJ"])
        || (job.options.layer == Layer::None
            && !job.sources.iter().any(|source| may_need_porting(job, source)));
    let output = |source: &Source| {
        job.line.output_of(&source.input).filter(|_| source.input.kind != Kind::Header)
    };
    let mut paths: Vec<PathBuf> = job.sources.iter().map(output).collect::<Option<_>>()?;
    paths.dedup();
    let is_plain_file = |path: &PathBuf| {
        path != Path::new("-") && fs::symlink_metadata(path).map_or(true, |status| status.is_file())
    };
    (is_wanted && !paths.is_empty() && paths.iter().all(is_plain_file)).then_some(paths)
}

/// Whether its own text has a name whose meaning may change.
fn may_need_porting(job: &Job, source: &Source) -> bool {
    let departures = job.options.dialect.iter().flat_map(|dialect| dialect.departures);
    departures
        .map(|meaning| meaning.name)
        .chain([DISPUTED_PART])
        .any(|name| mentions(&source.text, name))
}

/// A static program may have been stripped of them.
fn shows_its_names(job: &Job, output: &[u8]) -> bool {
    !matches!(job.line.stage(), Stage::Link)
        || Image::read(output).is_some_and(|image| image.kind == pgrp_elf_calls::Kind::Dynamic)
}

impl Output {
    fn read(path: PathBuf) -> Option<Self> {
        Some(Self {
            bytes: fs::read(&path).ok()?,
            permissions: fs::metadata(&path).ok()?.permissions(),
            path,
        })
    }
}

impl Attempt {
    pub fn is_rejected(&self) -> bool {
        !self.held.status.success()
    }

    /// No source needed porting, so the run stands.
    pub fn accept(self) -> Result<ExitStatus> {
        for Output { path, bytes, permissions } in self.outputs {
            if let Err(error) =
                fs::write(&path, bytes).and_then(|()| fs::set_permissions(&path, permissions))
            {
                let _ = fs::remove_file(&path);
                return Err(format!("cannot write {}: {error}", path.display()).into());
            }
        }
        Ok(self.held.release())
    }
}
