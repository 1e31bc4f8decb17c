//! The dialect of a run: the one that is given, or else what the legacy files' own calls show.

use super::binary::Binary;
use super::legacy::Legacy;
use pgrp::table::Dialect;
use pgrp_elf_calls::calls::Verdict;
use pgrp_vocabulary::known_dialect;
use std::path::PathBuf;

pub struct Choice {
    pub dialect: &'static Dialect,
    /// Legacy files that are to stay as they are.
    pub except: Vec<PathBuf>,
    /// The program alone is legacy, and means what Linux does.
    pub is_needless: bool,
    pub warning: Option<String>,
}

/// The first of the files, and how many others there are.
fn name<'a>(mut files: impl Iterator<Item = &'a Binary>) -> Option<String> {
    let first = files.next()?.path.display().to_string();
    Some(match files.count() {
        0 => first,
        others => format!("{first} (and {others} more)"),
    })
}

impl Choice {
    pub fn new(legacy: &Legacy, given: Option<&'static Dialect>, is_traced: bool) -> Self {
        let having =
            |verdict| legacy.binaries.iter().filter(move |binary| binary.verdict == verdict);
        let mixed = || {
            let fault = "has calls of both forms, and no dialect serves both";
            Some(format!("{} {fault}; rebuild it with `pgrp cc`", name(having(Verdict::Mixed))?))
        };
        if let Some(dialect) = given {
            let (other, calls, cure) = match dialect.takes_arguments() {
                true => (Verdict::Host, "passes no arguments", "--dialect sysv"),
                false => (Verdict::Bsd, "passes BSD's arguments", "--dialect bsd"),
            };
            let contrary = having(other).filter(|binary| binary.is_clear);
            let warning = name(contrary).map(|files| {
                format!(
                    "{files} {calls}, which contradicts the {} dialect; try {cure}, or none",
                    dialect.name
                )
            });
            return Self {
                dialect,
                except: Vec::new(),
                is_needless: false,
                warning: warning.or_else(mixed),
            };
        }

        let unsure = name(having(Verdict::Unsure))
            .or(legacy.is_partial.then(|| "the rest of so large a directory".into()));
        let outcome = "so it gets bsd; choose with --dialect";
        let warning =
            unsure.map(|files| format!("cannot tell whether {files} passes arguments, {outcome}"));
        let wants_bsd = warning.is_some()
            || having(Verdict::Bsd).chain(having(Verdict::Mixed)).next().is_some();
        // `sysv` changes no plain name, but still traces them, and gives the vendors' names.
        let has_other_work = is_traced || having(Verdict::Host).any(Binary::has_vendors_names);
        let is_sysv = !wants_bsd && has_other_work && having(Verdict::Host).next().is_some();
        let except = having(Verdict::Host).filter(|_| !is_sysv);
        Self {
            dialect: known_dialect(if is_sysv { "sysv" } else { "bsd" }),
            except: except.map(|binary| binary.path.clone()).collect(),
            is_needless: legacy.list.is_empty()
                && !is_sysv
                && legacy.binaries.iter().all(Binary::is_modern)
                && !is_traced,
            warning: mixed().or(warning),
        }
    }
}
