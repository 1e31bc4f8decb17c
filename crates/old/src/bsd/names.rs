//! `/dev/ptyp0`, `/dev/ttyp0` and their like, served from the host's real pseudo-terminals.
//!
//! A name stands for a terminal for as long as its master is open, in any process. After that the
//! terminal's number may be someone else's. To tell, we lock one byte through the master: the lock
//! lasts as long as the master does, and the byte's offset is the claim that we remember.

use super::{group_0, slow_open};
use crate::linux::descriptor::fcntl;
use crate::linux::guarded::Guarded;
use crate::linux::pointer::Pointer;
use crate::linux::process;
use crate::linux::termios::{Exchange, exchange};
use core::ffi::{CStr, c_char, c_int, c_uint, c_void};
use pgrp::c_runtime::{checked, to_c};
use pgrp::linux_syscall::syscall;
use pgrp::plumbing::{Decimal, Descriptor};
use pgrp::{Error, Result};

/// The banks p to z, of sixteen each.
const COUNT: usize = 11 * 16;
const MULTIPLEXER: &CStr = c"/dev/ptmx";
/// A claim is a process ID, a serial number, and in these bits the terminal's number.
const NUMBER_BITS: u32 = 20;

struct Claims {
    /// For each old name, the claim on the real terminal that serves it, or 0.
    by_name: [u64; COUNT],
    made: u64,
}

mod state {
    #[unsafe(export_name = "pgrp_old_claims")]
    pub(super) static CLAIMS: super::Guarded<super::Claims> =
        super::Guarded::new(super::Claims { by_name: [0; super::COUNT], made: 0 });
}

/// Linux's locks that belong to an open file rather than to a process.
const F_OFD_GETLK: c_int = 36;
const F_OFD_SETLK: c_int = 37;

#[derive(Clone, Copy)]
#[repr(i32)]
enum Locking {
    Test = F_OFD_GETLK,
    Take = F_OFD_SETLK,
}

/// The kernel's `struct flock64`.
#[repr(C)]
struct Flock {
    l_type: i16,
    l_whence: i16,
    l_start: u64,
    l_len: u64,
    l_pid: c_int,
}

/// Takes or tests the lock on a claim's byte, and returns its state.
#[inline]
fn lock(master: &Descriptor, request: Locking, claim: u64) -> Result<c_int> {
    let (l_type, l_whence) = (libc::F_WRLCK as i16, libc::SEEK_SET as i16);
    let mut lock = Flock { l_type, l_whence, l_start: claim, l_len: 1, l_pid: 0 };
    // SAFETY: both requests take a pointer to one `struct flock64`.
    unsafe { fcntl(master.raw(), request as c_int, &raw mut lock as usize) }?;
    Ok(lock.l_type.into())
}

#[derive(Clone, Copy)]
struct Name {
    is_master: bool,
    index: usize,
}

impl Name {
    /// Reads an old name. `None` for any other path, and where the host has such devices itself.
    #[inline]
    fn parse(path: Pointer<c_char>) -> Option<Self> {
        let bytes: [u8; 11] = path.read_string()?;
        let [
            b'/',
            b'd',
            b'e',
            b'v',
            b'/',
            side @ (b'p' | b't'),
            b't',
            b'y',
            bank @ b'p'..=b'z',
            unit,
            0,
        ] = bytes
        else {
            return None;
        };
        let place = b"0123456789abcdef".iter().position(|&digit| digit == unit)?;
        let exists = |side: u8| {
            let path = [b'/', b'd', b'e', b'v', b'/', side, b't', b'y', bank, unit, 0];
            let arguments = [libc::AT_FDCWD as usize, path.as_ptr() as usize, libc::F_OK as usize];
            // SAFETY: the path is a C string.
            unsafe { syscall(libc::SYS_faccessat as _, arguments) }.is_ok()
        };
        let name = Self { is_master: side == b'p', index: usize::from(bank - b'p') * 16 + place };
        (!exists(b'p') && !exists(b't')).then_some(name)
    }

    /// Finds the number of the terminal that the name stands for now.
    #[inline]
    fn number(self) -> Result<Option<u32>> {
        let claim =
            state::CLAIMS.with(|claims| claims.by_name.get(self.index).copied()).unwrap_or(0);
        if claim == 0 {
            return Ok(None);
        }
        let is_locked = lock(&Descriptor::open(MULTIPLEXER, libc::O_RDWR)?, Locking::Test, claim)?
            != libc::F_UNLCK as c_int;
        Ok(is_locked.then_some(claim as u32 & ((1 << NUMBER_BITS) - 1)))
    }

    /// Calls `action` with the slave's real path. `None` if the name stands for nothing now.
    #[inline]
    fn with_slave(self, action: impl FnOnce(*const c_char) -> c_int) -> Option<c_int> {
        let number = match self.number() {
            Ok(number) => number?,
            Err(error) => return Some(to_c(Err::<(), _>(error))),
        };
        let mut path = *b"/dev/pts/\0\0\0\0\0\0\0\0";
        let [_, _, _, _, _, _, _, _, _, room @ .., _] = &mut path;
        let number = Decimal::of(number);
        for (index, place) in room.iter_mut().enumerate() {
            *place = number.as_bytes().get(index).copied().unwrap_or(0);
        }
        Some(action(path.as_ptr().cast()))
    }

    #[inline]
    fn open_master(self, flags: c_int) -> Result<c_int> {
        if self.number()?.is_some() {
            return Err(Error::EIO);
        }
        // The lock takes a descriptor that can write.
        let flags = flags & !(libc::O_WRONLY | libc::O_CREAT | libc::O_EXCL)
            | libc::O_RDWR
            | libc::O_NOCTTY;
        // SAFETY: the path is a C string, and the descriptor is new.
        let master =
            unsafe { Descriptor::from_raw(checked(|| open(MULTIPLEXER.as_ptr(), flags))?) };
        exchange(master.raw(), Exchange::LockSlave, 0)?;
        let number = exchange(master.raw(), Exchange::SlaveNumber, 0)? as u64;
        let process = process::id() as u64;
        state::CLAIMS.with(|claims| {
            claims.made = claims.made.wrapping_add(1) & ((1 << NUMBER_BITS) - 1);
            let claim = (process << NUMBER_BITS | claims.made) << NUMBER_BITS | number;
            lock(&master, Locking::Take, claim)?;
            if let Some(slot) = claims.by_name.get_mut(self.index) {
                *slot = claim;
            }
            Ok(core::mem::ManuallyDrop::new(master).raw())
        })
    }
}

/// Serves `stat` and `access`. A name that stands for nothing yet looks like the multiplexer: a
/// device that anyone may open.
#[inline]
fn examine(path: Pointer<c_char>, action: impl Fn(*const c_char) -> c_int) -> c_int {
    match Name::parse(path) {
        None => action(path.as_raw()),
        Some(name) => {
            let of_slave = if name.is_master { None } else { name.with_slave(&action) };
            of_slave.unwrap_or_else(|| action(MULTIPLEXER.as_ptr()))
        }
    }
}

/// Serves `chown` and `chmod`. A master has no file of its own to change.
#[inline]
fn change(path: Pointer<c_char>, action: impl Fn(*const c_char) -> c_int) -> c_int {
    let name = Name::parse(path);
    let done =
        name.and_then(|name| name.with_slave(|real| if name.is_master { 0 } else { action(real) }));
    done.unwrap_or_else(|| action(path.as_raw()))
}

// By their own symbols, whichever the libc crate would choose.
unsafe extern "C" {
    fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    fn open64(path: *const c_char, flags: c_int, ...) -> c_int;
    fn stat(path: *const c_char, status: *mut c_void) -> c_int;
    fn stat64(path: *const c_char, status: *mut c_void) -> c_int;
    fn __stat64_time64(path: *const c_char, status: *mut c_void) -> c_int;
    fn __stat_time64(path: *const c_char, status: *mut c_void) -> c_int;
}

macro_rules! opens {
    ($($name:ident = $host:ident;)*) => {
        entries! {$(
            fn $name(path: Pointer<c_char>, flags: c_int, mode: c_uint) -> c_int {
                // SAFETY: the path is the program's string or one of ours, and the rest are numbers.
                let open = |path, flags| group_0::open(flags, |flags| unsafe { $host(path, flags, mode) });
                match Name::parse(path) {
                    None => slow_open::interruptibly(path, flags, || open(path.as_raw(), flags)),
                    Some(name) if name.is_master => to_c(name.open_master(flags)),
                    Some(name) => name
                        .with_slave(|real| open(real, flags & !libc::O_CREAT))
                        .unwrap_or_else(|| open(path.as_raw(), flags & !libc::O_CREAT)),
                }
            }
        )*}
    };
}

macro_rules! stats {
    ($($name:ident = $host:ident;)*) => {
        entries! {$(
            fn $name(path: Pointer<c_char>, status: *mut c_void) -> c_int {
                // SAFETY: the path is a string, and the header has chosen the function that fills
                // the program's structure.
                examine(path, |path| unsafe { $host(path, status) })
            }
        )*}
    };
}

opens! {
    pgrp_old_open = open;
    pgrp_old_open64 = open64;
}

stats! {
    pgrp_old_stat = stat;
    pgrp_old_stat64 = stat64;
    pgrp_old_stat64_time64 = __stat64_time64;
    pgrp_old_stat_time64 = __stat_time64;
}

entries! {
    fn pgrp_old_access(path: Pointer<c_char>, mode: c_int) -> c_int {
        // SAFETY: `access` only reads the path, which is the program's string or one of ours.
        examine(path, |path| unsafe { libc::access(path, mode) })
    }

    fn pgrp_old_chmod(path: Pointer<c_char>, mode: libc::mode_t) -> c_int {
        // SAFETY: `chmod` only reads the path, which is the program's string or one of ours.
        change(path, |path| unsafe { libc::chmod(path, mode) })
    }

    fn pgrp_old_chown(path: Pointer<c_char>, user: libc::uid_t, group: libc::gid_t) -> c_int {
        // SAFETY: `chown` only reads the path, which is the program's string or one of ours.
        change(path, |path| unsafe { libc::chown(path, user, group) })
    }
}
