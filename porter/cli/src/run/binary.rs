//! What `pgrp run` needs to know of one program or library.

use super::privilege;
use crate::failure::{Failure, Result};
use crate::{child, file};
use pgrp::table::{self, Dialect};
use pgrp_elf_calls::calls::{self, Verdict};
use pgrp_elf_calls::{Abi, Image, Kind, is_a_out, is_elf};
use pgrp_vocabulary::Form;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const REBUILD: &str =
    "rebuild it with `pgrp cc`, or relink its objects with -lpgrp-bsd or its like";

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
    pub has_profiler_hook: bool,
    /// Whether it says where to look for libraries, as one that brings its own does.
    pub has_search_path: bool,
}

impl Binary {
    /// A file that the preload can mend, or why it is not one.
    pub fn named(path: &Path, script_advice: &str) -> Result<Self> {
        let refuse = |fault: String| format!("{} {fault}", path.display());
        let bytes = file::open(path).and_then(|opened| file::map(&opened));
        let bytes = bytes.map_err(|error| refuse(format!("cannot be examined: {error}")))?;
        let fault = match is_elf(&bytes).then(|| Image::read(&bytes)) {
            Some(Some(image)) if image.kind == Kind::Dynamic => {
                return Ok(Self::new(path, &image, &bytes));
            }
            Some(Some(_)) => format!("is statically linked, so it loads no preload; {REBUILD}"),
            Some(None) => {
                "cannot be examined: it is a truncated or damaged ELF file, or not a program".into()
            }
            None if is_a_out(&bytes) => {
                "is an a.out binary, which Linux no longer runs and no preload reaches; rebuild it with `pgrp build --old`".into()
            }
            None if bytes.iter().take(128).any(|&byte| byte == 0) => "is neither an ELF binary nor a script".into(),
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
        let has = |name: &str| imports.iter().any(|each| each.name == name.as_bytes());
        Self {
            path: path.to_owned(),
            abi: image.abi,
            interpreter: image.interpreter.map(|each| OsStr::from_bytes(each).into()),
            calls: table::names().map(|each| each.name).filter(|name| has(name)).collect(),
            verdict: calls::verdict(&sites, has("setpgid")),
            is_clear: sites.iter().any(|each| each.form != Form::Unsure),
            has_search_path: image.has_search_path(),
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
        table::VENDORS.iter().any(|each| self.calls.contains(&each.name))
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
        let Some(interpreter) = &self.interpreter else { return Vec::new() };
        let mut loader = Command::new(interpreter);
        loader
            .arg("--list")
            .arg(self.path.canonicalize().unwrap_or(self.path.clone()))
            .stdin(Stdio::null());
        let listing = child::capture(loader).map(|output| output.stdout).unwrap_or_default();
        // Each line is `NAME => PATH (ADDRESS)` or `PATH (ADDRESS)`.
        let library = |line: &[u8]| {
            let start = memchr::memmem::find(line, b" => ").map_or(0, |at| at + 4);
            let path = line.get(start..memchr::memmem::rfind(line, b" (0x")?)?.trim_ascii_start();
            Self::found(OsStr::from_bytes(path).as_ref())
        };
        listing.split(|&byte| byte == b'\n').filter_map(library).collect()
    }

    /// The kernel would say only that the program does not exist.
    pub fn refuse_a_missing_loader(&self) -> Result<()> {
        let Some(loader) = self.interpreter.as_ref().filter(|loader| !loader.exists()) else {
            return Ok(());
        };
        let (path, loader, abi) = (self.path.display(), loader.display(), self.abi);
        let message = format!(
            "{path} needs the loader {loader}, which is missing; install the C library for {abi}"
        );
        Err(Failure { message, status: 127 })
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
