//! OpenBSD's records: see `sysctl_doproc` in sys/kern/kern_sysctl.c, and `FILL_KPROC` in <sys/sysctl.h>.

use super::{Query, boot_time, microseconds};
use crate::Pid;
use crate::job::unix::tracing::{Identity, Kin};
use core::ffi::c_int;
use libc::{kevent, kinfo_proc};

pub type Record = kinfo_proc;

const SSTOP: i8 = 4;
const PS_ZOMBIE: u32 = 0x0004_0000;

layout! {
    kinfo_proc == 648;
    kinfo_proc.p_pid == 108;
    kinfo_proc.p_ppid == 112;
    kinfo_proc.p_sid == 116;
    kinfo_proc.p__pgid == 120;
    kinfo_proc.p_ustart_sec == 408;
    kinfo_proc.p_ustart_usec == 416;
    kinfo_proc.p_psflags == 560;
    kevent.filter == 8;
    kevent.flags == 10;
    kevent.fflags == 12;
}

pub fn sysctl_name(query: Query, room: usize) -> [c_int; 6] {
    let (kind, id) = match query {
        Query::All => (libc::KERN_PROC_ALL, 0),
        Query::Group(id) => (libc::KERN_PROC_PGRP, id),
        Query::One(id) => (libc::KERN_PROC_PID, id),
    };
    [libc::CTL_KERN, libc::KERN_PROC, kind, id, size_of::<Record>() as c_int, room as c_int]
}

pub fn id(record: &Record) -> Pid {
    record.p_pid
}

pub fn kin(record: &Record) -> Kin {
    Kin { parent: record.p_ppid, group: record.p__pgid, session: record.p_sid }
}

/// The kernel adds the boot time to each start time, and changes it whenever the clock is set.
pub fn identity(record: &Record) -> Identity {
    let start = microseconds(record.p_ustart_sec, record.p_ustart_usec.into());
    if start == 0 {
        Identity::Forgotten
    } else {
        Identity::StartTime(start.wrapping_sub(boot_time()))
    }
}

pub fn is_alive(record: &Record) -> bool {
    record.p_psflags & PS_ZOMBIE == 0
}

pub fn is_stopped(record: &Record) -> bool {
    record.p_stat == SSTOP
}
