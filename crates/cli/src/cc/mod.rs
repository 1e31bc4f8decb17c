//! `pgrp cc`: the plain compiler, except for a source whose calls the host would get wrong.
//!
//! Only the compiler can say which sources those are, and it is asked in one of two ways. An
//! ordinary `-c` is tried untouched: if that succeeds and the object has none of the names, it is
//! done. Any other source is preprocessed first (`survey`). If its calls need another meaning
//! (`plan`), the compiler gets that text with a few declarations changed (`rewrite`, `substitute`).

mod command_line;
mod compiler;
mod doubts;
mod facts;
mod link;
mod old_bsd;
mod plan;
mod response_file;
mod rewrite;
mod source;
mod substitute;
mod survey;

use crate::arguments;
use crate::child::Held;
use crate::dialect::Dialect;
use crate::failure::{Result, say};
use crate::layout::Layout;
use crate::options::Options;
use clap::ArgMatches;
use command_line::{CommandLine, Kind, Topic};
use compiler::Compiler;
use memchr::memmem;
use source::Source;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::process::ExitStatus;
use survey::Verdict;

pub fn main(matches: &ArgMatches) -> Result<ExitStatus> {
    let options = Options::given(matches)?;
    compile(
        Compiler::choose(matches.get_one("compiler"))?,
        options,
        arguments::all(matches, "rest"),
    )
}

/// As a link that bears the compiler's `name`.
pub fn stand_in(name: &OsStr, options: Options, mut given: Vec<OsString>) -> Result<ExitStatus> {
    compile(Compiler::behind(name, &mut given)?, options, given)
}

/// One run of the command.
struct Job<'a> {
    compiler: Compiler,
    options: Options,
    line: &'a CommandLine,
    /// Our own options, which go before the user's.
    ours: Vec<OsString>,
    /// And those that go after.
    last: Vec<OsString>,
    has_offered_header: bool,
}

fn compile(
    compiler: Compiler,
    mut options: Options,
    mut given: Vec<OsString>,
) -> Result<ExitStatus> {
    // No compiler has this option, so it may come among the compiler's, as in CFLAGS.
    options.old_bsd |= given.extract_if(.., |word| word == "--old-bsd").count() > 0;
    let line = CommandLine::parse(&given);
    if line.is_cut_short || line.has("-###") {
        return Err(compiler.exec(given));
    }
    // The overlay's way to choose a dialect.
    options.dialect =
        options.dialect.or_else(|| Dialect::named(line.value(["-DPGRP_DIALECT_"])?.as_bytes()));
    let is_printing = line.is_printing();
    let inputs = line.inputs().filter(|it| match it.kind {
        Kind::Other => false,
        Kind::Preprocessed => !is_printing,
        Kind::Source | Kind::Header => it.is_named_as_c || !is_printing,
    });
    let sources = inputs.map(Source::open).collect::<Result<Vec<_>>>()?;
    let mut job = Job {
        compiler,
        options,
        line: &line,
        ours: Vec::new(),
        last: Vec::new(),
        has_offered_header: false,
    };
    if options.old_bsd {
        job.add_old_bsd(&sources)?;
    }
    if sources.iter().any(|it| memmem::find(&it.text, b"<pgrp.h>").is_some()) {
        job.offer_header();
    }

    let mut attempt = None;
    if let Some(object) = job.object_to_try(&sources) {
        sources[0].rewind();
        let held = job.compiler.hold(job.surround(given.clone()))?;
        let is_clean = || fs::read(&object).is_ok_and(|bytes| !mentions_a_name(&bytes));
        if held.status.code().is_none() || (held.status.success() && is_clean()) {
            return Ok(held.release());
        }
        attempt = Some((held, object));
    }
    job.finish(sources, given, attempt)
}

/// Whether any of the table's names is anywhere in `bytes`.
fn mentions_a_name(bytes: &[u8]) -> bool {
    pgrp::table::names().any(|it| memmem::find(bytes, it.name.as_bytes()).is_some())
}

impl Job<'_> {
    /// The object of a command that is likely to need nothing of us. This chooses only the order of
    /// the work, never its result.
    fn object_to_try(&self, sources: &[Source]) -> Option<PathBuf> {
        let ([source], false) = (sources, self.options.old_bsd) else { return None };
        let stage = self.line.about(&[Topic::Stage]);
        let departures = self.options.dialect.map_or(&[][..], |it| it.departures);
        let mut likely = departures.iter().map(|it| it.name).chain(["etpgrp"]);
        let is_likely = likely.any(|name| memmem::find(&source.text, name.as_bytes()).is_some());
        let default = || Some(PathBuf::from(source.input.path.file_name()?).with_extension("o"));
        let object = self.line.output().map(PathBuf::from).or_else(default)?;
        let is_readable = object != OsStr::new("-") && (object.is_file() || !object.exists());
        let is_plain = !stage.is_empty() && stage.iter().all(|it| it == "-c");
        (is_plain && source.input.kind != Kind::Header && !is_likely && is_readable)
            .then_some(object)
    }

    fn finish(
        mut self,
        sources: Vec<Source>,
        given: Vec<OsString>,
        attempt: Option<(Held, PathBuf)>,
    ) -> Result<ExitStatus> {
        let is_rejected = attempt.as_ref().map(|(held, _)| !held.status.success());
        let had_header = self.has_offered_header;
        let verdicts =
            sources.iter().map(|it| self.survey(it, is_rejected)).collect::<Result<Vec<_>>>();
        if let Some((held, object)) = attempt {
            match verdicts.as_deref() {
                Ok([Verdict::Untouched]) if had_header == self.has_offered_header => {
                    return Ok(held.release());
                }
                Ok([Verdict::Unknown]) => return Ok(self.unsure(held.release())),
                // It is wrong, and must not outlast a failure.
                _ => _ = fs::remove_file(object),
            }
        }
        let sources: Vec<(Source, Verdict)> = sources.into_iter().zip(verdicts?).collect();
        let is_mended = sources.iter().any(|(_, it)| matches!(it, Verdict::Mended { .. }));
        let is_unsure = sources.iter().any(|(source, verdict)| {
            matches!(verdict, Verdict::Unknown) && mentions_a_name(&source.text)
        });
        let linking = match self.link_words() {
            Ok(words) => words,
            Err(failure) if is_mended || is_unsure => return Err(failure),
            Err(failure) => {
                sources.iter().for_each(|(source, _)| source.rewind());
                return self.link_without_us(self.surround(given))?.ok_or(failure);
            }
        };

        match (&sources[..], self.options.dialect) {
            _ if is_mended && self.line.is_printing() => {
                return self.print_mended(&sources);
            }
            ([(_, Verdict::Mended { only_symbols: true, .. })], Some(dialect)) => {
                let choice = format!("-DPGRP_DIALECT_{}", dialect.name.to_uppercase());
                self.ours.extend([
                    choice.into(),
                    "-include".into(),
                    Layout::find()?.header("names.h")?.into(),
                ]);
            }
            _ if is_mended => return self.compile_mended(&sources, linking),
            _ => {}
        }
        let mut words = self.surround(given);
        if self.line.names_a_language && !linking.is_empty() {
            words.extend(["-x".into(), "none".into()]);
        }
        words.extend(linking);
        sources.iter().for_each(|(source, _)| source.rewind());
        if is_unsure {
            Ok(self.unsure(self.compiler.run(words)?))
        } else {
            Err(self.compiler.exec(words))
        }
    }

    fn surround(&self, words: Vec<OsString>) -> Vec<OsString> {
        [self.ours.clone(), words, self.last.clone()].concat()
    }

    /// Puts `<pgrp.h>` within reach. False if that is no change.
    fn offer_header(&mut self) -> bool {
        let Some(layout) = Layout::find().ok().filter(|_| !self.has_offered_header) else {
            return false;
        };
        self.ours.extend(["-idirafter".into(), layout.include.into()]);
        self.has_offered_header = true;
        true
    }

    /// The compiler has run on a source that it would not preprocess for us.
    fn unsure(&self, status: ExitStatus) -> ExitStatus {
        if status.success() {
            let name = self.compiler.name();
            let cure = "use GCC or Clang, with options that also work with -E";
            say("cc", &format!("warning: `{name} -E` failed, so no call was ported; {cure}"));
        }
        status
    }
}
