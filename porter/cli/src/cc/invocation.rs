//! One run of `pgrp cc`: the compiler, its command line and the sources on it.

use super::command_line::{CommandLine, Kind, Stage};
use super::compiler::Compiler;
use super::layer::Profile;
use super::source::Source;
use crate::failure::Result;
use crate::layout::Layout;
use memchr::memmem;
use pgrp_vocabulary::Options;
use std::ffi::OsString;

/// The headers of the library, which need no flag.
pub const OUR_HEADERS: [&str; 2] = ["pgrp.h", "pgrp/job.h"];

pub struct Invocation {
    pub compiler: Compiler,
    pub options: Options,
    pub layer: &'static Profile,
    /// The user's words, and around them those of the layer.
    words: Vec<OsString>,
    /// What those words say.
    pub line: CommandLine,
    pub sources: Vec<Source>,
    /// Whether the directory of [`OUR_HEADERS`] is on the include path.
    pub offers_our_headers: bool,
}

pub fn mentions(bytes: &[u8], text: &str) -> bool {
    memmem::find(bytes, text.as_bytes()).is_some()
}

/// Whether any of the table's names is anywhere in `bytes`.
pub fn mentions_a_name(bytes: &[u8]) -> bool {
    pgrp::table::names().any(|meaning| mentions(bytes, meaning.name))
}

impl Invocation {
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
        let layer = Profile::of(options);
        let words = if sources.is_empty() { given } else { layer.around(given, line, is_cxx)? };
        let is_included =
            |header| sources.iter().any(|source| mentions(&source.text, &format!("<{header}>")));
        let includes_ours = OUR_HEADERS.into_iter().any(is_included);
        let line = CommandLine::parse(&words);
        let mut invocation =
            Self { compiler, options, layer, words, line, sources, offers_our_headers: false };
        if includes_ours {
            invocation.offer_our_headers()?;
        }
        Ok(invocation)
    }

    pub fn offer_our_headers(&mut self) -> Result<()> {
        self.words.splice(..0, ["-idirafter".into(), Layout::find()?.include.into()]);
        (self.line, self.offers_our_headers) = (CommandLine::parse(&self.words), true);
        Ok(())
    }

    /// The command with no source ported. The compiler will read each from its start.
    pub fn plain_words(&self) -> Vec<OsString> {
        self.sources.iter().for_each(Source::rewind);
        self.words.clone()
    }
}
