//! The real compiler.

use super::command_line::CommandLine;
use super::option_table::Topic;
use crate::child::{self, BufferedRun};
use crate::failure::{Failure, Result};
use crate::target::Target;
use crate::{layout, program, stand_in};
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Output};
use std::{env, fs, io};

/// The compilers that enclosing `pgrp cc` processes have started, one per line. If we see it, one
/// of them was a wrapper that led back to us, and must not be started again.
const ENTERED: &str = "PGRP_CC_ENTERED";

/// GCC's other way to ask for a dependency file.
pub const DEPENDENCY_VARIABLES: [&str; 2] = ["DEPENDENCIES_OUTPUT", "SUNPRO_DEPENDENCIES"];

pub fn without_dependency_variables(command: &mut Command) {
    for name in DEPENDENCY_VARIABLES {
        command.env_remove(name);
    }
}

pub struct Compiler {
    path: PathBuf,
    /// The rest of a command such as `ccache gcc` or `zig cc`.
    leading: Vec<OsString>,
}

/// Splits a command at blanks, as make would, unless the whole of it names a file.
fn split(command: &OsStr) -> Vec<OsString> {
    if Path::new(command).is_file() {
        return vec![command.to_owned()];
    }
    let words = command.as_bytes().split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.map(|word| OsStr::from_bytes(word).to_owned()).collect()
}

fn names_pgrp(words: &[OsString]) -> bool {
    words.iter().any(|word| {
        word.as_bytes().rsplit(|&byte| byte == b'/').next().is_some_and(|name| {
            // A path with a blank in it comes in quotes.
            matches!(name, b"pgrp" | b"pgrp-cc" | b"pgrp\"" | b"pgrp'")
        })
    })
}

fn leads_back(path: &Path) -> bool {
    let entered = env::var_os(ENTERED).unwrap_or_default();
    entered.as_bytes().split(|&byte| byte == b'\n').any(|each| each == path.as_os_str().as_bytes())
        || fs::canonicalize(path).is_ok_and(|real| layout::own_path().is_ok_and(|own| real == own))
}

impl Compiler {
    /// Finds `--compiler`, or else `$CC`, or else `cc`, but never a command that leads back to us.
    pub fn choose(option: Option<&OsString>) -> Result<Self> {
        let is_us = |words: &[OsString]| {
            names_pgrp(words)
                || program::find(&words[0], |_| true).is_ok_and(|path| leads_back(&path))
        };
        stand_in::step_aside();
        let words = match option {
            Some(command) => split(command),
            None => Some(split(&env::var_os("CC").unwrap_or_default()))
                .filter(|words| !words.is_empty() && !is_us(words))
                .unwrap_or_else(|| vec!["cc".into()]),
        };
        if words.is_empty() || names_pgrp(&words) {
            return Err("--compiler must name the real compiler, such as gcc".to_owned().into());
        }
        Self::find(words)
    }

    /// Finds the one that a link of ours stands for. After a launcher's name comes the compiler's.
    pub fn behind(words: Vec<OsString>) -> Result<Self> {
        stand_in::step_aside();
        Self::find(words)
    }

    pub fn find(mut words: Vec<OsString>) -> Result<Self> {
        // A build may have recorded the path of a link of ours.
        for word in words.iter_mut().filter(|word| stand_in::is_ours(word.as_ref())) {
            *word = Path::new(word).file_name().unwrap_or_default().to_owned();
        }
        let name = words.remove(0);
        let path =
            program::find(&name, |path| !leads_back(path)).map_err(|e| missing(&name, &e))?;

        let mut record = env::var_os(ENTERED).unwrap_or_default();
        record.extend(["\n".as_ref(), path.as_os_str()]);
        program::export(ENTERED, Some(&record));
        Ok(Self { path, leading: words })
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn is_zig(&self) -> bool {
        let mut words = self.leading.iter().map(Path::new).chain([&*self.path]);
        words.any(|word| word.file_name().is_some_and(|name| name.as_bytes().starts_with(b"zig")))
    }

    /// Whether ccache or its like runs it, by that name or through a link.
    pub fn is_launched(&self) -> bool {
        let real = fs::canonicalize(&self.path).unwrap_or_default();
        real.file_name().and_then(OsStr::to_str).is_some_and(stand_in::is_launcher)
    }

    pub fn command(&self, arguments: Vec<OsString>) -> Command {
        let mut command = Command::new(&self.path);
        command.args(&self.leading).args(arguments);
        command
    }

    /// Runs a command for our own sake, so that it shows nothing and writes no dependency file.
    pub fn ask(&self, mut command: Command) -> Result<Output> {
        without_dependency_variables(&mut command);
        child::capture(command).map_err(|error| self.failure(&error))
    }

    pub fn run(&self, command: Command) -> Result<ExitStatus> {
        child::run(command).map_err(|error| self.failure(&error))
    }

    pub fn run_buffered(&self, arguments: Vec<OsString>) -> Result<BufferedRun> {
        child::run_buffered(self.command(arguments)).map_err(|error| self.failure(&error))
    }

    pub fn failure(&self, error: &io::Error) -> Failure {
        missing(self.path.as_os_str(), error)
    }

    /// The target of this command line, if the compiler will say.
    pub fn triple(&self, line: &CommandLine) -> Option<String> {
        let mut command = self.command(line.about(&[Topic::Target]));
        command.arg("-dumpmachine");
        let answer = self.ask(command).ok()?;
        let triple = str::from_utf8(&answer.stdout).ok()?.trim();
        let (arch, rest) = (Target::parse(triple)?.arch, triple.split_once('-')?.1);

        // GCC's answer takes no account of a change of word size.
        let widths = ["-m31", "-m32", "-mx32", "-m64"];
        let general = line.about(&[Topic::General]);
        let mut options = self.leading.iter().chain(&general).filter_map(|each| each.to_str());
        Some(match (&*arch, options.rfind(|option| widths.contains(option))) {
            ("x86_64", Some("-m32")) => format!("i686-{rest}"),
            ("x86_64", Some("-mx32")) => format!("x32-{rest}"),
            ("x86", Some("-m64")) => format!("x86_64-{rest}"),
            ("s390x", Some("-m31")) => format!("s390-{rest}"),
            (_, Some("-m32")) => format!("{}-{rest}", arch.trim_end_matches("64")),
            _ => triple.to_owned(),
        })
    }

    /// Whether it builds for musl. `musl-gcc` gives glibc's triple as its own.
    pub fn is_for_musl(&self, triple: &str) -> bool {
        triple.contains("musl") || self.name().contains("musl")
    }

    /// Whether the file is in one of the directories that the compiler itself searches.
    pub fn has_library(&self, file: &str, line: &CommandLine) -> bool {
        let mut command = self.command(line.about(&[Topic::Target, Topic::General]));
        command.arg(format!("-print-file-name={file}"));
        self.ask(command).is_ok_and(|answer| answer.stdout.starts_with(b"/"))
    }

    pub fn exec(&self, arguments: Vec<OsString>) -> Failure {
        let words = [vec![self.path.clone().into()], self.leading.clone(), arguments].concat();
        self.failure(&program::exec(&self.path, &words))
    }
}

fn missing(name: &OsStr, error: &io::Error) -> Failure {
    if error.kind() == io::ErrorKind::Interrupted {
        return format!("a signal ended the compiler '{}'", name.display()).into();
    }
    let advice = "install it, or name another with --compiler";
    Failure::to_start(
        format!("cannot run the compiler '{}': {error}; {advice}", name.display()),
        error,
    )
}
