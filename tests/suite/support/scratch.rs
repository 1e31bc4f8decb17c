//! A temporary directory outside the checkout.

use super::{Run, compiler, script};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("pgrp-test-").tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// Copies in another process: a descriptor that we held open for writing could leak into a
    /// concurrent fork, and make exec fail with ETXTBSY.
    pub fn copy(&self, from: impl AsRef<Path>, name: &str) -> PathBuf {
        Command::new("cp").arg("-RP").arg(from.as_ref()).arg(self.path(name)).succeeds();
        self.path(name)
    }

    pub fn executable(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let draft = self.write(format!("{name}.draft"), contents);
        Command::new("install").arg(draft).arg(self.path(name)).succeeds();
        self.path(name)
    }

    /// A command that starts here, with none of the settings that this test run may have been given.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.root());
        for name in "CC MAKEFLAGS LD_LIBRARY_PATH PGRP_DIALECT PGRP_LEGACY PGRP_TRACE".split(' ') {
            command.env_remove(name);
        }
        command
    }

    /// A shell script that starts here, with `prefix` first on the search paths. Any failure in it
    /// counts: see script.rs.
    pub fn shell(&self, prefix: &Path, script: &str) -> Command {
        let mut command = self.command(script::SHELL);
        script::prepare(&mut command, script);
        let first = [prefix.join("bin")].into_iter().chain(compiler::DIRECTORY.clone());
        let first: String = first.map(|directory| format!("{}:", directory.display())).collect();
        command.env("PATH", first + &std::env::var("PATH").unwrap()).env("prefix", prefix);
        command.env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig"));
        command.envs(crate::SUITE.paths.iter().map(|(name, path)| (name, super::source(path))));
        command
    }
}
