//! Runs the plain command first, which is all that nearly every command needs.
//!
//! This chooses only the order of the work, never its result.

use super::command_line::{Kind, Stage};
use super::invocation::{Invocation, mentions, mentions_a_name};
use super::link::{self, Archive};
use super::source::Source;
use crate::child::BufferedRun;
use crate::failure::Result;
use pgrp_elf_calls::Image;
use pgrp_vocabulary::DISPUTED_PART;
use std::fs::{self, Permissions};
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::SystemTime;

/// A run of the command with no source ported.
pub struct FirstRun {
    run: BufferedRun,
    /// Whether its outputs have none of the names, or a signal has ended it.
    pub is_final: bool,
    /// Outputs that may be wrong. They are out of make's sight unless the run is kept.
    withdrawn: Vec<Output>,
}

struct Output {
    path: PathBuf,
    bytes: Vec<u8>,
    permissions: Permissions,
}

impl FirstRun {
    /// Runs the plain command, unless a source is likely to need porting.
    pub fn make(invocation: &Invocation, archive: Archive) -> Result<Option<Self>> {
        let Some(paths) = outputs_to_try(invocation) else { return Ok(None) };
        let before: Vec<_> = paths.iter().map(|path| modified(path)).collect();
        let run = link::run_buffered(invocation, || invocation.plain_words(), archive)?;
        // A compile that fails may leave the output of an earlier one.
        let written = paths
            .into_iter()
            .zip(before)
            .filter(|(path, time)| run.status.success() || modified(path) != *time);
        let outputs: Vec<Output> = written.filter_map(|(path, _)| Output::read(path)).collect();

        let is_clean = |output: &Output| {
            shows_its_names(invocation, &output.bytes) && !mentions_a_name(&output.bytes)
        };
        if run.status.success() && !outputs.is_empty() && outputs.iter().all(is_clean) {
            return Ok(Some(Self { run, is_final: true, withdrawn: Vec::new() }));
        }
        outputs.iter().for_each(|output| _ = fs::remove_file(&output.path));
        let is_killed = run.status.code().is_none();
        Ok(Some(Self {
            run,
            is_final: is_killed,
            withdrawn: if is_killed { Vec::new() } else { outputs },
        }))
    }

    pub fn succeeded(&self) -> bool {
        self.run.status.success()
    }

    /// Puts its outputs back, shows its diagnostics, and returns its status.
    pub fn keep(self) -> Result<ExitStatus> {
        for Output { path, bytes, permissions } in self.withdrawn {
            if let Err(error) =
                fs::write(&path, bytes).and_then(|()| fs::set_permissions(&path, permissions))
            {
                let _ = fs::remove_file(&path);
                return Err(format!("cannot write {}: {error}", path.display()).into());
            }
        }
        Ok(self.run.show_diagnostics())
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|status| status.modified()).ok()
}

fn outputs_to_try(invocation: &Invocation) -> Option<Vec<PathBuf>> {
    // Only the plain command can write its own entry in a compilation database.
    let is_wanted = invocation.line.has(&["-MJ"])
        || (invocation.layer.name.is_none()
            && !invocation.sources.iter().any(|source| may_need_porting(invocation, source)));
    let output = |source: &Source| {
        invocation.line.output_of(&source.input).filter(|_| source.input.kind != Kind::Header)
    };
    let mut paths: Vec<PathBuf> = invocation.sources.iter().map(output).collect::<Option<_>>()?;
    paths.dedup();
    let is_plain_file = |path: &PathBuf| {
        path != Path::new("-") && fs::symlink_metadata(path).map_or(true, |status| status.is_file())
    };
    (is_wanted && !paths.is_empty() && paths.iter().all(is_plain_file)).then_some(paths)
}

/// Whether its own text has a name whose meaning may change.
fn may_need_porting(invocation: &Invocation, source: &Source) -> bool {
    let departures = invocation.options.dialect.iter().flat_map(|dialect| dialect.departures);
    departures
        .map(|meaning| meaning.name)
        .chain([DISPUTED_PART])
        .any(|name| mentions(&source.text, name))
}

/// Whether an output has the names that it calls. A static program may have been stripped of them.
fn shows_its_names(invocation: &Invocation, output: &[u8]) -> bool {
    !matches!(invocation.line.stage(), Stage::Link)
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
