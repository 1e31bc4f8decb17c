//! FreeBSD's records: see `sysctl_kern_proc` in sys/kern/kern_proc.c.

use super::{Query, microseconds};
use crate::c_runtime::checked;
use crate::job::unix::tracing::{Identity, Kin, Process};
use core::ffi::c_int;
use libc::{kevent, kinfo_proc};

pub type Record = kinfo_proc;

layout! {
    kinfo_proc == 1088;
    kinfo_proc.ki_pid == 72;
    kinfo_proc.ki_ppid == 76;
    kinfo_proc.ki_pgid == 80;
    kinfo_proc.ki_sid == 88;
    kinfo_proc.ki_start == 336;
    kinfo_proc.ki_stat == 388;
    kevent.filter == 8;
    kevent.flags == 10;
    kevent.fflags == 12;
}

pub fn sysctl_name(query: Query, _: usize) -> [c_int; 4] {
    let (kind, id) = match query {
        Query::All => (libc::KERN_PROC_PROC, 0),
        Query::Group(id) => (libc::KERN_PROC_PGRP, id),
        Query::One(id) => (libc::KERN_PROC_PID, id),
    };
    [libc::CTL_KERN, libc::KERN_PROC, kind, id]
}

pub fn process(record: &Record) -> Process {
    let start = microseconds(record.ki_start.tv_sec as u64, record.ki_start.tv_usec as u64);
    Process {
        id: record.ki_pid,
        identity: Identity::StartTime(start.wrapping_sub(boot_time())),
        kin: Kin { parent: record.ki_ppid, group: record.ki_pgid, session: record.ki_sid },
        is_alive: record.ki_stat != libc::SZOMB,
    }
}

/// The kernel adds this to each start time, and changes it whenever the clock is set.
fn boot_time() -> u64 {
    let name = [libc::CTL_KERN, libc::KERN_BOOTTIME];
    let (mut time, mut size) =
        (libc::timeval { tv_sec: 0, tv_usec: 0 }, size_of::<libc::timeval>());
    // SAFETY: the kernel reads the name, and writes at most `size` bytes.
    let _ = checked(|| unsafe {
        libc::sysctl(name.as_ptr(), 2, (&raw mut time).cast(), &mut size, core::ptr::null(), 0)
    });
    microseconds(time.tv_sec as u64, time.tv_usec as u64)
}
