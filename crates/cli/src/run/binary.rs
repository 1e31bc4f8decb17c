//! What `pgrp run` needs to know of one program or library.

use super::{REBUILD, privilege};
use crate::elf::calls::{self, Verdict};
use crate::elf::{self, Abi, Image, Kind};
use crate::failure::Result;
use pgrp::table::{self, Dialect};
use std::ffi::OsStr;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Binary {
    pub path: PathBuf,
    pub abi: Abi,
    /// `None` for a library.
    pub interpreter: Option<PathBuf>,
    /// Those of the table's names that it imports.
    pub calls: Vec<&'static str>,
    pub verdict: Verdict,
    /// Whether any call shows its form.
    pub is_clear: bool,
    pub opens_libraries: bool,
    pub has_profiler_hook: bool,
}

impl Binary {
    /// A file that the preload can mend, or why it is not one.
    pub fn named(path: &Path, script_advice: &str) -> Result<Self> {
        let refuse = |fault: String| format!("{} {fault}", path.display());
        let bytes = elf::open(path).and_then(|file| elf::map(&file));
        let bytes = bytes.map_err(|error| refuse(format!("cannot be examined: {error}")))?;
        let fault = match elf::is_elf(&bytes).then(|| Image::read(&bytes)) {
            Some(Some(image)) if image.kind == Kind::Dynamic => {
                return Ok(Self::new(path, &image, &bytes));
            }
            Some(Some(_)) => format!("is statically linked, so it loads no preload; {REBUILD}"),
            Some(None) => {
                "cannot be examined: it is a truncated or damaged ELF file, or not a program".into()
            }
            None => format!("is a script, not an ELF binary; {script_advice}"),
        };
        Err(refuse(fault).into())
    }

    pub fn found(path: &Path) -> Option<Self> {
        Self::named(path, "").ok()
    }

    fn new(path: &Path, image: &Image, bytes: &[u8]) -> Self {
        let imports = image.imports();
        let sites = calls::in_image(image, &imports, bytes);
        let has = |name: &str| imports.iter().any(|it| it.name == name.as_bytes());
        Self {
            path: path.to_owned(),
            abi: image.abi,
            interpreter: image.interpreter.map(|it| OsStr::from_bytes(it).into()),
            calls: table::names().map(|it| it.name).filter(|name| has(name)).collect(),
            verdict: calls::verdict(&sites, has("setpgid")),
            is_clear: sites.iter().any(|it| it.form != calls::Form::Unsure),
            opens_libraries: has("dlopen"),
            has_profiler_hook: image.mentions("__gmon_start__"),
        }
    }

    /// Whether it imports a name that old systems disagree on, or that `dialect` changes.
    pub fn makes_the_calls(&self, dialect: &Dialect) -> bool {
        self.calls
            .iter()
            .any(|name| table::has_two_forms(name) || dialect.departure(name).is_some())
    }

    pub fn has_vendors_names(&self) -> bool {
        table::VENDORS.iter().any(|it| self.calls.contains(&it.name))
    }

    /// Whether it has job control, and all of that as Linux has it.
    pub fn is_modern(&self) -> bool {
        !self.seems_old() && (self.verdict == Verdict::Host || self.calls.contains(&"setpgid"))
    }

    /// Whether it may go wrong without us.
    pub fn seems_old(&self) -> bool {
        !matches!(self.verdict, Verdict::Host | Verdict::Neither) || self.has_vendors_names()
    }

    /// The libraries that its own loader would start it with.
    pub fn libraries(&self) -> Vec<Self> {
        let mut listing = Vec::new();
        let loader = self.interpreter.as_ref().map(|interpreter| {
            let mut command = Command::new(interpreter);
            command.arg("--list").arg(self.path.canonicalize().unwrap_or(self.path.clone()));
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()
        });
        if let Some(Ok(mut loader)) = loader {
            loader.stdout.take().map(|mut output| output.read_to_end(&mut listing));
            let _ = loader.wait();
        }
        // Each line is `NAME => PATH (ADDRESS)` or `PATH (ADDRESS)`.
        let library = |line: &[u8]| {
            let start = memchr::memmem::find(line, b" => ").map_or(0, |at| at + 4);
            let path = line.get(start..memchr::memmem::rfind(line, b" (0x")?)?.trim_ascii_start();
            Self::found(OsStr::from_bytes(path).as_ref())
        };
        listing.split(|&byte| byte == b'\n').filter_map(library).collect()
    }

    pub fn refuse_privilege(&self) -> Result<()> {
        if self.interpreter.is_none() || !privilege::is_raised_by(&self.path) {
            return Ok(());
        }
        Err(format!(
            "{} is set-ID or has file capabilities, so the loader ignores LD_PRELOAD; \
             run a copy without them, or rebuild it with `pgrp cc`",
            self.path.display()
        )
        .into())
    }
}
