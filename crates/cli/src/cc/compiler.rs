//! The real compiler.

use super::command_line::CommandLine;
use crate::failure::{Failure, Result};
use crate::target::Target;
use crate::{layout, program};
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

/// The compilers that enclosing `pgrp cc` processes have started, one per line. If we see it, one
/// of them was a wrapper that led back to us, and must not be started again.
const ENTERED: &str = "PGRP_CC_ENTERED";

pub struct Compiler {
    path: PathBuf,
    /// The rest of a command such as `ccache gcc` or `zig cc`.
    leading: Vec<OsString>,
    /// Whether a wrapper has led back to us.
    pub nested: bool,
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
            matches!(name, b"pgrp" | b"pgrp\"" | b"pgrp'")
        })
    })
}

impl Compiler {
    /// `--compiler`, else `$CC`, else `cc`; never a command that leads back to us.
    pub fn choose(option: Option<&OsString>) -> Result<Self> {
        let entered = env::var_os(ENTERED);
        let own_path = layout::own_path()?;
        let leads_back = |path: &Path| {
            let mut started = entered.iter().flat_map(|all| all.as_bytes().split(|&b| b == b'\n'));
            started.any(|each| each == path.as_os_str().as_bytes())
                || fs::canonicalize(path).is_ok_and(|real| real == own_path)
        };
        let is_us = |words: &[OsString]| {
            names_pgrp(words)
                || words.first().is_some_and(|first| {
                    program::find(first, |_| true).is_ok_and(|path| leads_back(&path))
                })
        };
        let mut words = match option {
            Some(command) => split(command),
            None => Some(split(&env::var_os("CC").unwrap_or_default()))
                .filter(|words| !words.is_empty() && !is_us(words))
                .unwrap_or_else(|| vec!["cc".into()]),
        };
        if words.is_empty() || names_pgrp(&words) {
            return Err("--compiler must name the real compiler, such as gcc".to_owned().into());
        }
        let name = words.remove(0);
        let path =
            program::find(&name, |path| !leads_back(path)).map_err(|e| missing(&name, &e))?;

        let mut record = entered.clone().unwrap_or_default();
        record.extend(["\n".as_ref(), path.as_os_str()]);
        program::export(ENTERED, Some(&record));
        Ok(Self { path, leading: words, nested: entered.is_some() })
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// What the compiler prints, or `None` if it fails: the real run will then say why.
    pub fn ask(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Option<Vec<u8>> {
        let mut command = Command::new(&self.path);
        command.args(&self.leading).args(arguments).stdin(Stdio::null()).stderr(Stdio::null());
        command.output().ok().filter(|output| output.status.success()).map(|output| output.stdout)
    }

    /// The target of this command line, if the compiler will say.
    pub fn triple(&self, line: &CommandLine) -> Option<String> {
        let answer = self.ask(line.target_options.iter().chain([&"-dumpmachine".into()]))?;
        let triple = str::from_utf8(&answer).ok()?.trim();
        let (arch, rest) = (Target::parse(triple)?.arch, triple.split_once('-')?.1);

        // GCC's answer takes no account of a change of word size.
        let widths = ["-m31", "-m32", "-mx32", "-m64"];
        let mut options = self.leading.iter().chain(&line.options).filter_map(|each| each.to_str());
        Some(match (&*arch, options.rfind(|option| widths.contains(option))) {
            ("x86_64", Some("-m32")) => format!("i686-{rest}"),
            ("x86_64", Some("-mx32")) => format!("x32-{rest}"),
            ("x86", Some("-m64")) => format!("x86_64-{rest}"),
            ("s390x", Some("-m31")) => format!("s390-{rest}"),
            (_, Some("-m32")) => format!("{}-{rest}", arch.trim_end_matches("64")),
            _ => triple.to_owned(),
        })
    }

    pub fn exec(&self, arguments: Vec<OsString>) -> Failure {
        let words = [vec![self.path.clone().into()], self.leading.clone(), arguments].concat();
        missing(self.path.as_os_str(), &program::exec(&self.path, &words))
    }
}

fn missing(name: &OsStr, error: &io::Error) -> Failure {
    let advice = "install it, or name another with --compiler";
    Failure::to_start(
        format!("cannot run the compiler '{}': {error}; {advice}", name.display()),
        error,
    )
}
