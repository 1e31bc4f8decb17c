//! Finds pgrp's other files, relative to this executable.

use crate::failure::Result;
use crate::program;
use crate::target::Target;
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const GET_THE_REST: &str = "run `make` or `make install` in pgrp's source tree, and use the pgrp \
                            that it builds (`cargo install` gives only the command)";

pub struct Layout {
    pub prefix: PathBuf,
    pub include: PathBuf,
    /// Never empty.
    pub libraries: Vec<Libraries>,
}

/// The libraries of one target.
pub struct Libraries {
    pub triple: String,
    /// Built with `PGRP_BACKEND=unsupported`, which the overlay cannot see for itself.
    pub forced_unsupported: bool,
    pub directory: PathBuf,
    /// The source tree, if `directory` is cargo's own output.
    checkout: Option<PathBuf>,
}

impl Layout {
    pub fn find() -> Result<Self> {
        let exe = own_path()?;
        let prefix = prefix(&exe);
        Self::installed(prefix).or_else(|| Self::in_checkout(prefix)).ok_or_else(|| {
            format!("pgrp's libraries are not installed in {}; {GET_THE_REST}", prefix.display())
                .into()
        })
    }

    /// `make install` leaves a record of each target: see packaging/scripts/install.sh.
    fn installed(prefix: &Path) -> Option<Self> {
        let mut libraries: Vec<Libraries> = fs::read_dir(prefix.join("share/pgrp/targets"))
            .ok()?
            .filter_map(|entry| Libraries::from_record(prefix, &entry.ok()?.path()))
            .collect();
        libraries.sort_by(|a, b| a.triple.cmp(&b.triple));
        (!libraries.is_empty()).then(|| Self {
            prefix: prefix.into(),
            include: prefix.join("include"),
            libraries,
        })
    }

    /// After a plain `cargo build --release`.
    fn in_checkout(target_directory: &Path) -> Option<Self> {
        let root =
            target_directory.ancestors().find(|root| root.join("crates/capi/src").is_dir())?;
        let libraries = Libraries {
            triple: Target::host_triple(),
            forced_unsupported: option_env!("PGRP_BACKEND") == Some("unsupported"),
            directory: target_directory.join("release"),
            checkout: Some(root.to_owned()),
        };
        let (prefix, include) = (target_directory.into(), root.join("include"));
        Some(Self { prefix, include, libraries: vec![libraries] })
    }

    /// The libraries for the machine that we run on.
    pub fn native(&self) -> Option<&Libraries> {
        let host = Target::parse(&Target::host_triple());
        self.libraries.iter().find(|each| Target::parse(&each.triple) == host)
    }

    pub fn header(&self, name: &str) -> Result<PathBuf> {
        existing(self.include.join("pgrp").join(name))
    }

    /// The commands that add a target's libraries to this prefix.
    pub fn advice_to_install(&self, triple: &str) -> String {
        let mut install = format!("make install TARGET={triple}");
        if self.prefix != Path::new("/usr/local") {
            install += &format!(" PREFIX={}", program::quoted(&self.prefix));
        }
        if program::access(&self.prefix, libc::W_OK).is_err() {
            install = format!("make TARGET={triple} && sudo {install}");
        }
        let compiler = match triple {
            "i686-unknown-linux-gnu" => "`cc -m32` (Debian's gcc-multilib)",
            "x86_64-unknown-linux-musl" => "musl-gcc (Debian's musl-tools)",
            _ => "that target's C compiler",
        };
        format!(
            "in pgrp's source tree run `{install}`, which needs `rustup target add {triple}` and {compiler}"
        )
    }
}

impl Libraries {
    fn from_record(prefix: &Path, record: &Path) -> Option<Self> {
        let text = fs::read(record).ok()?;
        let field =
            |key: &[u8]| text.split(|&byte| byte == b'\n').find_map(|l| l.strip_prefix(key));
        Some(Self {
            triple: record.file_name()?.to_str()?.to_owned(),
            forced_unsupported: field(b"backend=")? == b"unsupported",
            directory: prefix.join(OsStr::from_bytes(field(b"libdir=")?)),
            checkout: None,
        })
    }

    pub fn archive(&self, name: &str) -> Result<PathBuf> {
        let Some(checkout) = &self.checkout else { return existing(self.directory.join(name)) };

        // Cargo's archive holds a libm and more besides, which would capture the program's calls.
        let archive = existing(self.directory.join(name.replace("-bsd", "").replace('-', "_")))?;
        let trimmed = self.directory.join("trimmed").join(name);
        let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        if modified(&trimmed) < modified(&archive) {
            let script = checkout.join("packaging/scripts/trim-archive.sh");
            let mut trim = Command::new("sh");
            trim.arg(script).arg("--keep-crates").args([&trimmed, &archive]);
            let status = trim.stdin(Stdio::null()).status();
            if !status.is_ok_and(|status| status.success()) {
                return Err(format!("cannot trim {}; {GET_THE_REST}", archive.display()).into());
            }
        }
        Ok(trimmed)
    }

    pub fn preload(&self) -> Result<PathBuf> {
        let name =
            if self.checkout.is_some() { "libpgrp_preload.so" } else { "libpgrp-preload.so" };
        existing(self.directory.join(name))
    }
}

/// This executable, with symbolic links resolved.
pub fn own_path() -> Result<PathBuf> {
    let path = std::env::current_exe().and_then(fs::canonicalize);
    Ok(path.map_err(|error| format!("cannot find my own executable: {error}"))?)
}

pub fn prefix(own_path: &Path) -> &Path {
    own_path.ancestors().nth(2).unwrap_or(own_path)
}

fn existing(path: PathBuf) -> Result<PathBuf> {
    if path.is_file() {
        Ok(path)
    } else {
        Err(format!("{} is missing; {GET_THE_REST}", path.display()).into())
    }
}
