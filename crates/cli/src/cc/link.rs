//! Adds libpgrp.a to a link, from which the linker takes only what is called.

use super::Job;
use crate::failure::Result;
use crate::layout::{Layout, Libraries};
use crate::target::Target;
use memchr::memmem;
use object::{Object, ObjectSymbol};
use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::ExitStatus;

impl Job<'_> {
    /// The libraries for the target that this command compiles for.
    fn libraries<'a>(&self, layout: &'a Layout) -> Result<&'a Libraries> {
        let triple = self.compiler.triple(self.line).unwrap_or_else(Target::host_triple);
        let target = Target::parse(&triple);
        // One archive suits both of Linux's libcs, but prefer the one that was built for this one.
        let musl = triple.contains("musl") || self.compiler.name().contains("musl");
        let suitable = layout.libraries.iter().filter(|each| Target::parse(&each.triple) == target);
        suitable.min_by_key(|each| each.triple.contains("musl") != musl).ok_or_else(|| {
            let installed: Vec<&str> = layout.libraries.iter().map(|each| &*each.triple).collect();
            format!(
                "{} builds for {triple}, but libpgrp.a is installed only for {}; {}",
                self.compiler.name(),
                installed.join(", "),
                layout.advice_to_install(&triple)
            )
            .into()
        })
    }

    /// Whether the libraries were built with `PGRP_BACKEND=unsupported`, which no macro shows.
    pub fn is_forced_unsupported(&self) -> bool {
        // Asking the compiler for its target takes time, so ask only if the answer may matter.
        Layout::find().is_ok_and(|layout| {
            layout.libraries.iter().any(|it| it.forced_unsupported)
                && self.libraries(&layout).is_ok_and(|it| it.forced_unsupported)
        })
    }

    /// The words that end a link. An error matters only if the link needs them.
    pub fn link_words(&self) -> Result<Vec<OsString>> {
        if !self.line.links() {
            return Ok(Vec::new());
        }
        let layout = Layout::find()?;
        let libraries = self.libraries(&layout)?;
        let mut words: Vec<OsString> = vec![libraries.archive("libpgrp.a")?.into()];
        if self.options.old_bsd {
            if !libraries.triple.contains("linux") {
                return Err(format!("--old-bsd is only for Linux, not {}", libraries.triple).into());
            }
            words.push(libraries.archive("libpgrp-old-bsd.a")?.into());
        }
        if self.line.has("-shared")
            && libraries.triple.contains("linux")
            && self.compiler.name() != "tcc"
        {
            // The program's library gains no exports.
            words.push("-Wl,--exclude-libs,libpgrp.a:libpgrp-old-bsd.a".into());
        }
        Ok(words)
    }

    /// Links with no archive. `None` if it turns out to be needed.
    pub fn link_without_us(&self, words: Vec<OsString>) -> Result<Option<ExitStatus>> {
        let held = self.compiler.hold(words)?;
        let is_needed = if held.status.success() {
            // A shared library may leave any symbol undefined.
            let output = self.line.output().unwrap_or(Path::new("a.out"));
            let links_ours = self.line.value(["-lpgrp"]).is_some() || self.line.has("-lpgrp");
            self.line.has("-shared")
                && !links_ours
                && imports_ours(output)
                && fs::remove_file(output).is_ok()
        } else {
            symbols().any(|symbol| memmem::find(&held.stderr, symbol.as_bytes()).is_some())
        };
        Ok((!is_needed).then(|| held.release()))
    }
}

/// The start of every symbol that `pgrp cc` binds a name to.
fn symbols() -> impl Iterator<Item = &'static str> {
    let departures = pgrp::table::DIALECTS.iter().flat_map(|dialect| dialect.departures);
    departures
        .chain(pgrp::table::names())
        .map(|meaning| meaning.symbol)
        .chain([super::old_bsd::PREFIX])
}

fn imports_ours(path: &Path) -> bool {
    let bytes = fs::read(path).unwrap_or_default();
    object::File::parse(&*bytes).is_ok_and(|file| {
        let mut imports = file.dynamic_symbols().filter(ObjectSymbol::is_undefined);
        imports
            .any(|import| import.name().is_ok_and(|name| symbols().any(|it| name.starts_with(it))))
    })
}
