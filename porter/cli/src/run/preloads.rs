//! The installed preloads, and how to name them so that no loader in the process tree objects.
//!
//! packaging/scripts/link-preloads.sh makes a directory of links to them. On x86 we name the one
//! in `$PLATFORM`. glibc expands that differently for each word size, and finds the preload or an
//! empty library. musl expands nothing, finds a directory of that very name, and is silent if the
//! library will not load. AddressSanitizer aborts unless the first library's path has its name in it,
//! for fear of an interposer; we interpose nothing, so the directory's name has.

use super::binary::Binary;
use crate::failure::Result;
use crate::layout::Layout;
use pgrp_elf_calls::Abi;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

const LINKS: &str = "share/pgrp/before-libasan.so";
const NAME: &str = "libpgrp-preload.so";

pub struct Preloads {
    layout: Layout,
    /// With its target. Never empty.
    all: Vec<(String, Binary)>,
}

pub fn is_ours(entry: &OsStr) -> bool {
    let name = Path::new(entry).file_name().unwrap_or_default();
    name == NAME || name == "libpgrp_preload.so"
}

impl Preloads {
    pub fn find() -> Result<Self> {
        let layout = Layout::find()?;
        let (mut all, mut failure) = (Vec::new(), None);
        for libraries in &layout.libraries {
            match libraries.preload().and_then(|path| Binary::named(&path, "reinstall pgrp")) {
                Ok(mut binary) => {
                    binary.abi.libc = binary.abi.libc.or(Some("musl"));
                    all.push((libraries.triple.clone(), binary));
                }
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        failure.filter(|_| all.is_empty()).map_or(Ok(Self { layout, all }), Err)
    }

    fn suiting(&self, abi: &Abi) -> Option<&(String, Binary)> {
        self.all.iter().find(|(_, ours)| ours.abi.suits(abi))
    }

    /// Whether `library` is mended if it is opened with `dlopen`: see crates/preload/src/later.rs.
    pub fn can_mend_later(&self, library: &Binary) -> bool {
        self.suiting(&library.abi).is_none_or(|(_, ours)| {
            ours.abi.libc == Some("musl") || (ours.has_profiler_hook && library.has_profiler_hook)
        })
    }

    pub fn check(&self, binary: &Binary) -> Result<()> {
        if self.suiting(&binary.abi).is_some() {
            return Ok(());
        }
        let ours: Vec<String> = self.all.iter().map(|(_, each)| each.abi.to_string()).collect();
        let cure = match binary.abi.triple() {
            Some(triple) => self.layout.advice_to_install(&triple),
            None => "no `make install TARGET=...` can mend it, so rebuild it with `pgrp cc`".into(),
        };
        let (path, abi, ours) = (binary.path.display(), binary.abi, ours.join(" and for "));
        Err(format!("{path} is for {abi}, but the preload library is for {ours}; {cure}").into())
    }

    /// The entries for `LD_PRELOAD` that serve the legacy code, which has these ABIs.
    pub fn entries(&self, wanted: &[Abi]) -> Result<Vec<OsString>> {
        let mut chosen: Vec<_> = wanted.iter().filter_map(|abi| self.suiting(abi)).collect();
        if chosen.is_empty() {
            let is_native = |each: &&(String, Binary)| each.0.starts_with(std::env::consts::ARCH);
            chosen.push(self.all.iter().find(is_native).unwrap_or(&self.all[0]));
        }
        let link = |directory: &str| self.layout.prefix.join(LINKS).join(directory).join(NAME);
        let is_switched = link("x86_64").exists() && link("i686").exists();
        let mut entries: Vec<PathBuf> = Vec::new();
        for (triple, preload) in chosen {
            let paths = match is_switched && preload.abi.is_x86() {
                // The second is for 32-bit musl. To glibc it is the same file again.
                true if link("${PLATFORM}").exists() => {
                    vec![link("$PLATFORM"), link("${PLATFORM}")]
                }
                true => vec![link("$PLATFORM")],
                false if link(triple).exists() => vec![link(triple)],
                false => vec![preload.path.clone()],
            };
            if !entries.contains(&paths[0]) {
                entries.extend(paths);
            }
        }
        let has_separator =
            |path: &&PathBuf| path.as_os_str().as_bytes().iter().any(|each| b": ".contains(each));
        if let Some(path) = entries.iter().find(has_separator) {
            let cure = "install pgrp under a path with no space or colon";
            return Err(format!("LD_PRELOAD cannot spell '{}'; {cure}", path.display()).into());
        }
        Ok(entries.into_iter().map(Into::into).collect())
    }
}
