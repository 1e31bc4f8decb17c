//! Decides all that one invocation is to do, and then does it.

use super::command_line::Stage;
use super::compile::Compilation;
use super::first_run::FirstRun;
use super::invocation::{Invocation, mentions_a_name};
use super::link::{self, Archive};
use super::preprocess::{self, Preprocessed};
use super::treatment::{Messages, Printing, Treatment};
use super::{compile, language, print, screening};
use crate::failure::{Result, say};
use crate::journal;
use crate::trace::Trace;
use std::process::{ExitStatus, Stdio};

pub struct Plan {
    messages: Messages,
    action: Action,
    /// Whether a source that may have the calls could not be preprocessed, and so is not ported.
    is_unsure: bool,
}

enum Action {
    KeepFirstRun(FirstRun),
    RunPlainCommand(Archive),
    /// Shows why the source with this index cannot be preprocessed. The plain compiler would bury
    /// that under errors about habits that the layer covers.
    ShowPreprocessorError(usize, Archive),
    /// Each has one entry for each source.
    Compile(Vec<Option<Compilation>>),
    Print(Vec<Option<Printing>>),
}

impl Plan {
    pub fn make(invocation: &mut Invocation, trace: &Trace) -> Result<Self> {
        let mut messages = Messages::new(*trace != Trace::Off);
        let archive = link::examine_inputs(invocation);
        let mut first_run = match FirstRun::make(invocation, archive)? {
            Some(run) if run.is_final => {
                return Ok(Self { messages, action: Action::KeepFirstRun(run), is_unsure: false });
            }
            other => other,
        };

        let mut texts = preprocess_each(invocation)?;
        if texts.iter().any(|text| matches!(text, Preprocessed::LacksOurHeader)) {
            invocation.offer_our_headers()?;
            (first_run, texts) =
                (FirstRun::make(invocation, archive)?, preprocess_each(invocation)?);
        }
        let treatments = texts.into_iter().enumerate().map(|(index, text)| {
            language::choose(invocation, index, text, first_run.as_ref(), &mut messages)
        });
        let treatments = treatments.collect::<Result<Vec<Treatment>>>()?;

        let is_unsure = !treatments.iter().any(Treatment::is_ported)
            && invocation.sources.iter().zip(&treatments).any(|(source, treatment)| {
                treatment.is_unreadable() && (first_run.is_some() || mentions_a_name(&source.text))
            });
        let archive = if is_unsure { Archive::Needed } else { archive };
        Ok(Self {
            messages,
            action: Action::choose(invocation, treatments, first_run, archive),
            is_unsure,
        })
    }

    pub fn carry_out(self, invocation: &Invocation, trace: &Trace) -> Result<ExitStatus> {
        self.messages.trace.iter().flatten().for_each(|line| trace.write(line));
        let warnings = &self.messages.warnings;
        // What a probe says is hidden, so it must not count as shown.
        match !warnings.is_empty() && screening::is_probe(&invocation.line) {
            true => warnings.iter().for_each(|warning| say("cc", &format!("warning: {warning}"))),
            false => journal::show_once(warnings),
        }
        let status = match self.action {
            Action::KeepFirstRun(run) => run.keep()?,
            Action::RunPlainCommand(archive) => link::run_plain(invocation, archive)?,
            Action::ShowPreprocessorError(index, archive) => {
                show_preprocessor_error(invocation, index, archive)?
            }
            Action::Compile(compilations) => compile::compile(invocation, compilations)?,
            Action::Print(printings) => print::print(invocation, printings)?,
        };
        if self.is_unsure && status.success() {
            let name = invocation.compiler.name();
            let cure = "use GCC or Clang, with options that also work with -E";
            say("cc", &format!("warning: `{name} -E` failed, so no call was ported; {cure}"));
        }
        Ok(status)
    }
}

impl Action {
    fn choose(
        invocation: &Invocation,
        treatments: Vec<Treatment>,
        first_run: Option<FirstRun>,
        archive: Archive,
    ) -> Self {
        let stage = invocation.line.stage();
        let needs_every_text =
            invocation.layer.reads_all_c && !matches!(stage, Stage::Print | Stage::List);
        if let Some(index) =
            treatments.iter().position(Treatment::is_unreadable).filter(|_| needs_every_text)
        {
            Self::ShowPreprocessorError(index, archive)
        } else if !treatments.iter().any(Treatment::is_ported) {
            first_run.map_or(Self::RunPlainCommand(archive), Self::KeepFirstRun)
        } else if stage == Stage::Print {
            Self::Print(treatments.into_iter().map(Treatment::into_printing).collect())
        } else {
            Self::Compile(treatments.into_iter().map(Treatment::into_compilation).collect())
        }
    }
}

fn preprocess_each(invocation: &Invocation) -> Result<Vec<Preprocessed>> {
    invocation.sources.iter().map(|source| preprocess::text(invocation, source)).collect()
}

/// If there is no error after all, it is only our `-dD` that this compiler does not take.
fn show_preprocessor_error(
    invocation: &Invocation,
    index: usize,
    archive: Archive,
) -> Result<ExitStatus> {
    let mut command = preprocess::command(invocation, &invocation.sources[index], &["-E", "-w"]);
    command.stdout(Stdio::null());
    let status = invocation.compiler.run(command)?;
    if status.success() { link::run_plain(invocation, archive) } else { Ok(status) }
}
