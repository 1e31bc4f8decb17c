//! Preprocesses a source whose macros need an old preprocessor.
//!
//! Their definitions have to be marked before they are expanded. So the compiler reads marked copies
//! of the program's own files, which lie in a temporary tree of the same shape.

use super::command_line::{Input, Switch};
use super::invocation::{Invocation, mentions};
use super::option_table::Topic;
use super::preprocess::{self, Preprocessed};
use super::source::Source;
use crate::failure::{Failure, Result};
use crate::file;
use pgrp_c_source::Code;
use pgrp_c_source::old_preprocessor::{OldMacros, replaced};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::{self, Read};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Component, Path, PathBuf};
use tempfile::TempDir;

/// `code` is what today's preprocessor made of the source, and has those `macros`.
pub fn preprocess(
    invocation: &Invocation,
    source: &Source,
    code: &Code,
    macros: &OldMacros,
) -> Result<Vec<u8>> {
    let copies =
        Copies::make(invocation, source, code, macros).map_err(Failure::of_temporary_file)?;
    let topics = [Topic::Target, Topic::Preprocessor, Topic::General];
    let switches = invocation.line.switches().filter(|switch| topics.contains(&switch.topic));
    let mut words: Vec<OsString> = switches.flat_map(|it| copies.words_of(it, macros)).collect();
    words.extend(["-E", "-dD", "-w"].into_iter().chain(source.standard).map(Into::into));
    words.extend(Input::new(copies.source.clone(), Some("c".into())).words());

    let settled = match preprocess::ask(invocation, invocation.compiler.command(words))? {
        Preprocessed::Text(text) => macros.settle(&copies.with_the_users_paths(&text)),
        _ => None,
    };
    settled.ok_or_else(|| {
        let fault = "has macros for an old preprocessor, in a header that pgrp cannot copy";
        format!("{} {fault}; name its directory with -I, or rewrite them", code.name).into()
    })
}

struct Copies {
    directory: TempDir,
    /// What stands for the working directory. It is deep enough for any `..` in a path.
    here: PathBuf,
    source: PathBuf,
}

impl Copies {
    fn make(
        invocation: &Invocation,
        source: &Source,
        code: &Code,
        macros: &OldMacros,
    ) -> io::Result<Self> {
        let directory = tempfile::Builder::new().prefix("pgrp-").tempdir()?;
        let named =
            code.own_headers().into_iter().map(|name| PathBuf::from(OsStr::from_bytes(name)));
        let originals: Vec<PathBuf> = named.filter(|path| path.is_file()).collect();
        let searched = ["-I", "-iquote"].into_iter().flat_map(|name| invocation.line.values(name));
        let paths = originals.iter().map(|it| it.as_path()).chain(searched.map(Path::new));
        let steps_up =
            |path: &Path| path.components().filter(|it| *it == Component::ParentDir).count();
        let depth = paths.chain([&*source.input.path]).map(steps_up).max().unwrap_or(0);
        let here = directory.path().join("in/".repeat(depth + 1));
        let mut copies = Self { directory, here, source: PathBuf::new() };

        for path in &originals {
            let mut text = Vec::new();
            file::open(path)?.read_to_end(&mut text)?;
            if !mentions(&text, "GCC system_header") {
                copies.write(path, &macros.mark(&text))?;
            }
        }
        let name = if source.input.path == Path::new("-") {
            "<stdin>".as_ref()
        } else {
            &*source.input.path
        };
        copies.source = copies.write(name, &macros.mark(&source.text))?;
        Ok(copies)
    }

    /// What stands for the root directory. It is as deep as `here`.
    fn root(&self) -> PathBuf {
        let depth = self.here.components().count() - self.directory.path().components().count();
        self.directory.path().join("at/".repeat(depth))
    }

    fn place_of(&self, path: &Path) -> PathBuf {
        path.strip_prefix("/").map_or_else(|_| self.here.join(path), |rest| self.root().join(rest))
    }

    fn write(&self, original: &Path, text: &[u8]) -> io::Result<PathBuf> {
        let place = self.place_of(original);
        place.parent().map(fs::create_dir_all).transpose()?;
        fs::write(&place, text).map(|()| place)
    }

    /// Makes an option lead to the copies.
    fn words_of(&self, switch: &Switch, macros: &OldMacros) -> Vec<OsString> {
        if let Some(definition) = switch.value_of("-D") {
            return vec![
                "-D".into(),
                OsString::from_vec(macros.mark_option(definition.as_bytes())),
            ];
        }
        for name in ["-I", "-iquote", "-include", "-imacros"] {
            let Some(path) = switch.value_of(name).map(Path::new) else { continue };
            let copy = self.place_of(path);
            // Anything else there is a system header, and has no copy.
            let others = ["-idirafter".into(), path.into()].into_iter().filter(|_| copy.is_dir());
            if copy.exists() {
                return [name.into(), copy.clone().into()].into_iter().chain(others).collect();
            }
        }
        switch.words.clone()
    }

    fn with_the_users_paths(&self, text: &[u8]) -> Vec<u8> {
        let text = replaced(text, self.here.as_os_str().as_bytes(), b"");
        replaced(&text, self.root().as_os_str().as_bytes(), b"/")
    }
}
