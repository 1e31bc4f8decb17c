//! FreeBSD's records: see `sysctl_kern_proc` in sys/kern/kern_proc.c.

use super::{Query, boot_time, microseconds};
use crate::Pid;
use crate::job::unix::tracing::{Identity, Kin};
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

pub fn id(record: &Record) -> Pid {
    record.ki_pid
}

pub fn kin(record: &Record) -> Kin {
    Kin { parent: record.ki_ppid, group: record.ki_pgid, session: record.ki_sid }
}

/// The kernel adds the boot time to each start time, and changes it whenever the clock is set.
pub fn identity(record: &Record) -> Identity {
    let start = microseconds(record.ki_start.tv_sec as u64, record.ki_start.tv_usec as u64);
    Identity::StartTime(start.wrapping_sub(boot_time()))
}

pub fn is_alive(record: &Record) -> bool {
    record.ki_stat != libc::SZOMB
}

pub fn is_stopped(record: &Record) -> bool {
    record.ki_stat == libc::SSTOP
}
