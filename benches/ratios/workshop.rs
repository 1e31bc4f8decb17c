//! A temporary directory in which to build programs against build/native.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Workshop(tempfile::TempDir);

impl Workshop {
    pub fn new() -> Self {
        assert!(installed("lib/libpgrp.a").exists(), "run `make bench`, which builds pgrp first");
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    /// Without cargo's library path, which would slow the start of every program alike.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("LD_LIBRARY_PATH").env_remove("CC");
        command
    }

    /// Runs a shell script here, with `$prefix` set, and returns what it prints.
    pub fn shell(&self, script: &str) -> String {
        output(self.command("sh").args(["-ec", script]).env("prefix", installed("")))
    }
}

pub fn installed(path: &str) -> PathBuf {
    Path::new(crate::TOP).join("build/native").join(path)
}

pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
