//! XNU's records: see `sysctl_prochandle` in bsd/kern/kern_sysctl.c. Unlike libproc, this call
//! describes another user's process too. The `libc` crate lacks the structure.

use super::{Query, microseconds};
use crate::Pid;
use crate::job::unix::tracing::{Identity, Kin};
use core::ffi::{c_char, c_int};
use libc::{kevent, pid_t, timeval};

pub type Record = kinfo_proc;

#[repr(C)]
#[allow(non_camel_case_types)]
pub struct kinfo_proc {
    kp_proc: extern_proc,
    kp_eproc: eproc,
}

#[repr(C)]
#[allow(non_camel_case_types)]
struct extern_proc {
    p_starttime: timeval,
    unused_before: [u8; 20],
    p_stat: c_char,
    p_pid: pid_t,
    unused_after: [u8; 252],
}

#[repr(C)]
#[allow(non_camel_case_types)]
struct eproc {
    unused_before: [u8; 264],
    e_ppid: pid_t,
    e_pgid: pid_t,
    unused_after: [u8; 80],
}

layout! {
    kinfo_proc == 648;
    kinfo_proc.kp_proc.p_starttime == 0;
    kinfo_proc.kp_proc.p_stat == 36;
    kinfo_proc.kp_proc.p_pid == 40;
    kinfo_proc.kp_eproc.e_ppid == 560;
    kinfo_proc.kp_eproc.e_pgid == 564;
    kevent.filter == 8;
    kevent.flags == 10;
    kevent.fflags == 12;
}

pub fn sysctl_name(query: Query, _: usize) -> [c_int; 4] {
    let (kind, id) = match query {
        Query::All => (libc::KERN_PROC_ALL, 0),
        Query::Group(id) => (libc::KERN_PROC_PGRP, id),
        Query::One(id) => (libc::KERN_PROC_PID, id),
    };
    [libc::CTL_KERN, libc::KERN_PROC, kind, id]
}

pub fn id(record: &Record) -> Pid {
    record.kp_proc.p_pid
}

pub fn kin(record: &Record) -> Kin {
    // The record lacks the session's ID, and a zombie has none to give.
    let session = if id(record) > 0 { crate::getsid(id(record)).unwrap_or(0) } else { 0 };
    Kin { parent: record.kp_eproc.e_ppid, group: record.kp_eproc.e_pgid, session }
}

pub fn identity(record: &Record) -> Identity {
    let start = &record.kp_proc.p_starttime;
    Identity::StartTime(microseconds(start.tv_sec as u64, start.tv_usec as u64))
}

pub fn is_alive(record: &Record) -> bool {
    record.kp_proc.p_stat as u32 != libc::SZOMB
}

pub fn is_stopped(record: &Record) -> bool {
    record.kp_proc.p_stat as u32 == libc::SSTOP
}
