//! The variables, and what becomes of them for the programs that this one starts.

use super::environment::Environment;
use super::output::complain;
use super::sys::Identity;
use super::text::{PATH_MAX, Text, buffer, entries, file_name, is_any};
use super::{elf, sys};
use core::mem::MaybeUninit;
use pgrp::table::{DIALECTS, Dialect};

const DIALECT: &[u8] = b"PGRP_DIALECT=";
const LEGACY: &[u8] = b"PGRP_LEGACY=";
pub const TRACE: &[u8] = b"PGRP_TRACE=";
/// These three are how `pgrp run` speaks to us.
const PROGRAM: &[u8] = b"PGRP_PROGRAM=";
const EXCEPT: &[u8] = b"PGRP_EXCEPT=";
const JUDGE: &[u8] = b"PGRP_JUDGE=";
const PRELOAD: &[u8] = b"LD_PRELOAD=";

/// Put before a missing path once we have reported it. The path means the same, so it still works
/// if a build goes on to make the file, and the rest of the process tree does not report it again.
const REPORTED: &[u8] = b"/./.";

#[derive(Clone, Copy)]
pub struct Settings {
    pub dialect: &'static Dialect,
    /// The files and directories in the list, if there is one.
    pub legacy: Option<&'static [Identity]>,
    /// With no list: the path of the one program that is legacy, wherever it runs.
    pub program: Option<&'static [u8]>,
    /// A list of files that are not legacy, though they lie in a directory that is.
    pub except: Option<&'static [u8]>,
    /// Who decides on a file that appears in such a directory: see judge.rs.
    pub judge: Option<&'static [u8]>,
    /// An absolute path.
    pub trace: Option<&'static [u8]>,
}

impl Settings {
    /// Once only. `None`, after a message, if we cannot be sure what the user meant.
    pub fn read(environment: &mut Environment) -> Option<Self> {
        let name = environment.get(DIALECT).filter(|name| !name.is_empty()).unwrap_or(b"bsd");
        let dialect = Dialect::named(name).or_else(|| refuse_dialect(name))?;
        let legacy = match environment.get(LEGACY) {
            Some(list) => Some(read_legacy(list, environment)?),
            None => None,
        };
        if legacy.is_some() {
            anchor_preload(environment);
        }
        let from_the_command = |name| environment.get(name).filter(|_| !is_by_hand(environment));
        let [program, except, judge] = [PROGRAM, EXCEPT, JUDGE].map(from_the_command);
        let trace = environment.get(TRACE).filter(|path| !path.is_empty());
        let trace = trace.and_then(|path| read_trace(path, environment));
        Some(Self { dialect, legacy, program, except, judge, trace })
    }

    /// Copies what is needed once the program runs, which may write its title over the environment.
    pub fn keep(&mut self) {
        for value in [&mut self.except, &mut self.judge, &mut self.trace] {
            *value = value.and_then(|bytes| {
                let mut copy = Text::new(sys::reserve(bytes.len())?);
                copy.push(bytes);
                copy.into_bytes()
            });
        }
    }
}

/// Whether the user has named this library in `LD_PRELOAD`, below a `pgrp run` that was about
/// something else. The command names it through links, two levels into a directory of its own.
fn is_by_hand(environment: &Environment) -> bool {
    entries(environment.get(PRELOAD).unwrap_or_default(), b": ").any(|entry| {
        let mut parts = entry.rsplit(|&byte| byte == b'/');
        parts.next() == Some(b"libpgrp-preload.so") && parts.nth(1) != Some(b"before-libasan.so")
    })
}

#[cold]
fn refuse_dialect(name: &[u8]) -> Option<&'static Dialect> {
    let mut fault = buffer::<200>();
    let mut text = Text::new(&mut fault);
    for (index, dialect) in DIALECTS.iter().enumerate() {
        let between = if index + 1 < DIALECTS.len() { ", " } else { " or " };
        text.push(if index == 0 { "is not " } else { between }.as_bytes());
        text.push(dialect.name.as_bytes());
    }
    text.push(b"; no dialect is applied");
    complain(DIALECT, name, text.into_bytes()?);
    None
}

fn is_absolute(path: &[u8]) -> bool {
    path.starts_with(b"/")
}

/// Appends `path`, made absolute so that it survives a chdir. `None` if that fails, or would put
/// one of `separators` into a list.
#[cold]
fn push_absolute(text: &mut Text, path: &[u8], separators: &[u8]) -> Option<()> {
    if !is_absolute(path) {
        let mut directory = buffer();
        let directory = sys::current_directory(&mut directory)?;
        let fits = directory.len() + 1 + path.len() < PATH_MAX;
        if !fits || directory.iter().any(|&byte| is_any(byte, separators)) {
            return None;
        }
        text.push(directory).push(b"/");
    }
    text.push(path);
    Some(())
}

fn is_newly_missing(path: &[u8]) -> bool {
    !path.starts_with(REPORTED) && sys::identify(path).is_err()
}

fn read_legacy(list: &[u8], environment: &mut Environment) -> Option<&'static [Identity]> {
    let paths = || entries(list, b":");
    let refuse = |value: &[u8], fault: &[u8]| {
        complain(LEGACY, value, fault);
        None
    };
    if paths().next().is_none() {
        return refuse(
            list,
            b"names nothing; unset it to mend this program; no dialect is applied",
        );
    }
    if let Some(path) = paths().find(|path| path.len() >= PATH_MAX) {
        return refuse(path, b"is too long for a path; no dialect is applied");
    }
    let mut is_settled = paths().all(is_absolute);
    let found = identify_all(list, |path| is_settled &= path.starts_with(REPORTED));
    if found.is_none() {
        return refuse(list, b"is too long for the memory that is left; no dialect is applied");
    }
    if is_settled {
        return found;
    }

    let (mut unspellable, mut missing) = (None, None);
    let anchored = environment.replace(LEGACY, |text| {
        for (index, path) in paths().enumerate() {
            text.push(if index > 0 { b":" } else { b"" });
            if is_newly_missing(path) {
                missing.get_or_insert(path);
                text.push(REPORTED);
            }
            if push_absolute(text, path, b":").is_none() {
                unspellable = Some(path);
            }
        }
    });
    if let Some(path) = unspellable {
        return refuse(path, b"has no absolute form that the list can hold; no dialect is applied");
    }
    if anchored.is_none() {
        return refuse(list, b"is too long with its paths made absolute; no dialect is applied");
    }
    if let Some(path) = missing {
        complain(
            LEGACY,
            path,
            b"cannot be found; give the path of a program, library or directory",
        );
    }
    found
}

fn read_trace(path: &'static [u8], environment: &mut Environment) -> Option<&'static [u8]> {
    let mut anchored = Some(path);
    if !is_absolute(path) {
        let mut pushed = None;
        let replaced = environment.replace(TRACE, |text| pushed = push_absolute(text, path, b""));
        anchored = pushed.and(replaced);
    }
    anchored.filter(|path| path.len() < PATH_MAX).or_else(|| {
        complain(TRACE, path, b"is too long, or its directory is gone; tracing is off");
        environment.remove(TRACE);
        None
    })
}

/// Makes `LD_PRELOAD=./libpgrp-preload.so` survive a chdir too, if it can be spelled.
fn anchor_preload(environment: &mut Environment) {
    let is_relative = |entry: &[u8]| {
        !is_absolute(entry) && !entry.starts_with(b"$") && file_name(entry).len() < entry.len()
    };
    let Some(list) = environment.get(PRELOAD) else { return };
    if entries(list, b": ").any(is_relative) {
        let own = file_name(elf::own_name());
        environment.replace(PRELOAD, |text| {
            for (index, entry) in entries(list, b": ").enumerate() {
                text.push(if index > 0 { b":" } else { b"" });
                let is_ours = is_relative(entry) && file_name(entry) == own;
                if !is_ours || push_absolute(text, entry, b": ").is_none() {
                    text.push(entry);
                }
            }
        });
    }
}

/// Leaves the environment as it would be without us.
pub fn withdraw(environment: &mut Environment) {
    for variable in [DIALECT, LEGACY, TRACE, PROGRAM, EXCEPT, JUDGE] {
        environment.remove(variable);
    }
    let Some(list) = environment.get(PRELOAD) else { return };
    let own = file_name(elf::own_name());
    let others = || entries(list, b": ").filter(|entry| file_name(entry) != own);
    if others().next().is_none() {
        return environment.remove(PRELOAD);
    }
    environment.replace(PRELOAD, |text| {
        for (index, entry) in others().enumerate() {
            text.push(if index > 0 { b":" } else { b"" }).push(entry);
        }
    });
}

/// Once only. What each path is, leaving out those that are `missing`. `None` if there is no memory.
fn identify_all(list: &[u8], mut missing: impl FnMut(&[u8])) -> Option<&'static [Identity]> {
    /// Space for a usual list. A longer one costs a mapping.
    static mut ROOM: [MaybeUninit<Identity>; 16] = [MaybeUninit::uninit(); 16];
    let room = &raw mut ROOM;
    // SAFETY: only the constructor comes here.
    let room = unsafe { &mut *room };
    let count = entries(list, b":").count();
    let room = if count <= room.len() { room } else { sys::reserve(count)? };
    let found = entries(list, b":")
        .filter_map(|path| sys::identify(path).inspect_err(|_| missing(path)).ok());
    let filled = room.iter_mut().zip(found).map(|(slot, identity)| slot.write(identity)).count();
    // SAFETY: that many slots have just been written.
    Some(unsafe { core::slice::from_raw_parts(room.as_ptr().cast(), filled) })
}
