//! One run of `pgrp cc`: all that the later steps read.

use super::command_line::{CommandLine, Kind, Stage};
use super::compiler::Compiler;
use super::layer;
use super::source::Source;
use crate::failure::Result;
use crate::layout::Layout;
use memchr::memmem;
use pgrp_vocabulary::Options;
use std::ffi::OsString;

/// The headers of the library, which need no flag.
pub const OUR_HEADERS: [&str; 2] = ["pgrp.h", "pgrp/job.h"];

pub struct Job {
    pub compiler: Compiler,
    pub options: Options,
    /// The user's words, and around them those of an old layer.
    words: Vec<OsString>,
    /// What those words say.
    pub line: CommandLine,
    pub sources: Vec<Source>,
    pub offers_our_header: bool,
}

pub fn mentions(bytes: &[u8], text: &str) -> bool {
    memmem::find(bytes, text.as_bytes()).is_some()
}

/// Whether any of the table's names is anywhere in `bytes`.
pub fn mentions_a_name(bytes: &[u8]) -> bool {
    pgrp::table::names().any(|meaning| mentions(bytes, meaning.name))
}

impl Job {
    pub fn new(
        compiler: Compiler,
        options: Options,
        line: &CommandLine,
        given: Vec<OsString>,
    ) -> Result<Self> {
        let is_printing = matches!(line.stage(), Stage::Print | Stage::List);
        let inputs = line.inputs().filter(|input| match input.kind {
            Kind::Other => false,
            Kind::Preprocessed => !is_printing,
            Kind::Source | Kind::Header => input.is_named_as_c || !is_printing,
        });
        let sources = inputs.map(Source::open).collect::<Result<Vec<_>>>()?;
        let is_cxx =
            compiler.name().contains("++") || sources.iter().any(|source| source.input.is_cxx);
        let words = match sources.is_empty() {
            true => given,
            false => layer::around(given, options.layer, is_cxx)?,
        };
        let line = CommandLine::parse(&words);
        let job = Self { compiler, options, words, line, sources, offers_our_header: false };
        let includes = |header| {
            job.sources.iter().any(|source| mentions(&source.text, &format!("<{header}>")))
        };
        if OUR_HEADERS.into_iter().any(includes) { job.offering_our_header() } else { Ok(job) }
    }

    pub fn offering_our_header(self) -> Result<Self> {
        let words =
            [vec!["-idirafter".into(), Layout::find()?.include.into()], self.words].concat();
        Ok(Self { line: CommandLine::parse(&words), words, offers_our_header: true, ..self })
    }

    /// The command with no source ported. The compiler will read each from its start.
    pub fn plain_words(&self) -> Vec<OsString> {
        self.sources.iter().for_each(Source::rewind);
        self.words.clone()
    }
}
