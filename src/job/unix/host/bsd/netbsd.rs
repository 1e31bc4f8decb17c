//! NetBSD's records: see `sysctl_doeproc` and `fill_kproc2` in sys/kern/kern_proc.c.

use super::{Query, microseconds};
use crate::Pid;
use crate::job::unix::tracing::{Identity, Kin};
use core::ffi::c_int;
use libc::{kevent, kinfo_proc2};

pub type Record = kinfo_proc2;

const SSTOP: u64 = 4;
const SZOMB: u64 = 5;
const SDEAD: u64 = 6;

layout! {
    kinfo_proc2 == 680;
    kinfo_proc2.p_pid == 116;
    kinfo_proc2.p_ppid == 120;
    kinfo_proc2.p_sid == 124;
    kinfo_proc2.p__pgid == 128;
    kinfo_proc2.p_uvalid == 448;
    kinfo_proc2.p_ustart_sec == 456;
    kinfo_proc2.p_ustart_usec == 460;
    kinfo_proc2.p_realstat == 632;
    kevent.filter == 8;
    kevent.flags == 12;
    kevent.fflags == 16;
}

pub fn sysctl_name(query: Query, room: usize) -> [c_int; 6] {
    let (kind, id) = match query {
        Query::All => (libc::KERN_PROC_ALL, 0),
        Query::Group(id) => (libc::KERN_PROC_PGRP, id),
        Query::One(id) => (libc::KERN_PROC_PID, id),
    };
    [libc::CTL_KERN, libc::KERN_PROC2, kind, id, size_of::<Record>() as c_int, room as c_int]
}

pub fn id(record: &Record) -> Pid {
    record.p_pid
}

pub fn kin(record: &Record) -> Kin {
    Kin { parent: record.p_ppid, group: record.p__pgid, session: record.p_sid }
}

pub fn identity(record: &Record) -> Identity {
    let start = microseconds(record.p_ustart_sec.into(), record.p_ustart_usec.into());
    if record.p_uvalid == 0 { Identity::Forgotten } else { Identity::StartTime(start) }
}

pub fn is_alive(record: &Record) -> bool {
    !matches!(record.p_realstat, SZOMB | SDEAD)
}

pub fn is_stopped(record: &Record) -> bool {
    record.p_realstat == SSTOP
}
