//! Runs the command with mended text in the place of the sources that need it.

use super::Job;
use super::command_line::{Item, Topic};
use super::facts::Facts;
use super::plan::Plan;
use super::rewrite;
use super::source::Source;
use super::survey::Verdict;
use crate::c::Code;
use crate::failure::{Failure, Result};
use crate::{child, program};
use std::ffi::OsString;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::process::{ExitStatus, Stdio};

type Surveyed<'a> = [(Source<'a>, Verdict)];

/// `zig cc` knows no language for preprocessed text, so it gets ours as a source.
fn language(facts: &Facts, as_source: bool) -> &'static str {
    let names = match (facts.is_objective, facts.is_cxx) {
        (false, false) => ["cpp-output", "c"],
        (false, true) => ["c++-cpp-output", "c++"],
        (true, false) => ["objective-c-cpp-output", "objective-c"],
        (true, true) => ["objective-c++-cpp-output", "objective-c++"],
    };
    names[usize::from(as_source)]
}

impl Job<'_> {
    pub fn compile_mended(&self, sources: &Surveyed, linking: Vec<OsString>) -> Result<ExitStatus> {
        let directory = program::temporary_directory().map_err(Failure::of_temporary_file)?;
        let is_alone = sources.iter().all(|(_, it)| matches!(it, Verdict::Mended { .. }));
        let as_source = self.compiler.is_zig();
        let (mut words, mut current, mut is_clang) = (Vec::<OsString>::new(), "none", false);
        for (index, item) in self.line.items.iter().enumerate() {
            let input = match item {
                Item::Input(input) => input,
                Item::Option(_, option) => {
                    words.extend_from_slice(option);
                    continue;
                }
            };
            let (mut path, mut wanted) =
                (input.path.clone(), input.language.as_deref().unwrap_or("none"));
            if let Some((source, Verdict::Mended { text, facts, .. })) =
                sources.iter().find(|(it, _)| std::ptr::eq(it.input, input))
            {
                // The outputs are named after it, so it keeps its name.
                let own = directory.path().join(index.to_string());
                path = own.join(input.path.file_name().unwrap_or_default()).with_extension("i");
                let written = fs::create_dir(own).and_then(|()| fs::write(&path, text));
                written.map_err(Failure::of_temporary_file)?;
                (wanted, is_clang) = (language(facts, as_source), facts.is_clang);
                self.preprocess_for_real(source)?;
            }
            if std::mem::replace(&mut current, wanted) != wanted {
                words.extend(["-x".into(), wanted.into()]);
            }
            words.push(path.into());
        }
        words = self.surround(words);
        if is_alone {
            drop_preprocessing(&mut words, as_source);
        }
        if is_clang {
            let quiet =
                ["-Qunused-arguments", "-Wno-unknown-warning-option", "-Wno-gnu-line-marker"];
            words.extend(quiet.map(OsString::from));
        }
        if !linking.is_empty() {
            words.extend(["-x".into(), "none".into()]);
        }
        sources.iter().for_each(|(source, _)| source.rewind());
        let status = self.compiler.run([words, linking].concat())?;
        if as_source && !self.line.about(&[Topic::Dependencies]).is_empty() {
            // The compiler has just written those of our text over the sources' own.
            let mut mended = sources.iter().filter(|(_, it)| matches!(it, Verdict::Mended { .. }));
            mended.try_for_each(|(source, _)| self.preprocess_for_real(source))?;
        }
        Ok(status)
    }

    /// The preprocessor's own warnings and the dependency file are the source's, not our text's.
    fn preprocess_for_real(&self, source: &Source) -> Result<()> {
        if source.input.kind == super::command_line::Kind::Preprocessed {
            return Ok(());
        }
        let more = [self.line.dependency_options(source.input), vec!["-E".into()]].concat();
        let mut command = self.compiler.command(self.words_for(source, more));
        command.stdout(Stdio::null());
        match child::run(command).map_err(|error| self.compiler.failure(&error))? {
            status if status.success() => Ok(()),
            status => Err(Failure::already_reported(status)),
        }
    }

    /// For `-E`: mends what the user's own options make the preprocessor print.
    pub fn print_mended(&self, sources: &Surveyed) -> Result<ExitStatus> {
        let mut printed = Vec::new();
        for (source, verdict) in sources {
            let mut more = self.line.about(&[Topic::Stage, Topic::Printing]);
            more.extend(self.line.dependency_options(source.input));
            let mut command = self.compiler.command(self.words_for(source, more));
            let output = command.stdin(Stdio::inherit()).stderr(Stdio::inherit()).output();
            let output = output.map_err(|error| self.compiler.failure(&error))?;
            if !output.status.success() {
                return Ok(output.status);
            }
            printed.extend(match verdict {
                Verdict::Mended { facts, .. } => {
                    let code = Code::read(&output.stdout);
                    rewrite::apply(&code, Plan::new(&code, facts, self.options), facts, None)
                }
                _ => output.stdout,
            });
        }
        let written = match self.line.output().filter(|path| *path != Path::new("-")) {
            Some(path) => fs::write(path, printed),
            None => io::stdout().write_all(&printed),
        };
        written.map_err(|error| format!("cannot write the preprocessed text: {error}"))?;
        Ok(ExitStatus::default())
    }
}

/// Takes out what the compiler would apply again to text that has already had it.
fn drop_preprocessing(words: &mut Vec<OsString>, as_source: bool) {
    words.retain(|word| word != "-traditional-cpp" && word != "-traditional");
    let is_header =
        |it: &[OsString]| it[0] == "-Xclang" && (it[1] == "-include-pch" || it[1] == "-include");
    while let Some(at) = words.windows(4).position(is_header) {
        words.drain(at..at + 4);
    }
    while as_source && let Some(at) = words.windows(2).position(|it| it[0] == "-include") {
        words.drain(at..at + 2);
    }
}
