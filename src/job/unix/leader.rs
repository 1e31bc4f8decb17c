//! The job's leader, and with it the proof that an ID is still the job's.
//!
//! No system gives out an ID while its process awaits reaping. So we leave the leader unreaped for as
//! long as the handle lasts. If the caller's runtime reaps it, only Linux from 6.9 can still tell.

use super::clock;
use super::processes::{self, Handle};
use crate::c_runtime::checked;
use crate::{Error, Pid, Result, getpgid, killpg};
use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};

/// The error where the system cannot show that an ID, or a status, is the job's.
pub const UNPROVEN: Error = Error::from_raw_os_error(libc::ECHILD);
const NO_STATUS: c_int = -1;
/// The bit of a wait status that `WCOREDUMP` reads.
const DUMPED_CORE: c_int = 0x80;

pub enum Report {
    Running,
    Stopped(c_int),
    /// With its wait status, unless someone else has that.
    Ended(Result<c_int>),
}

pub struct Leader {
    pub id: Pid,
    /// With none, a child of this ID is taken to be the leader until it is once found missing.
    handle: Option<Handle>,
    is_reaped: AtomicBool,
    status: AtomicI32,
}

impl Leader {
    #[inline]
    pub fn new(id: Pid, handle: Result<Handle>) -> Self {
        let is_reaped = AtomicBool::new(matches!(handle, Err(Error::ESRCH)));
        Self { id, handle: handle.ok(), is_reaped, status: AtomicI32::new(NO_STATUS) }
    }

    /// Reaps nothing.
    #[inline]
    fn ask_as_parent(&self, options: c_int) -> Result<Report> {
        let mut report = MaybeUninit::<libc::siginfo_t>::zeroed();
        // SAFETY: zeroes are a valid report, and stay if there is nothing to tell.
        let (code, value) = unsafe {
            checked(|| {
                libc::waitid(
                    libc::P_PID,
                    self.id as _,
                    report.as_mut_ptr(),
                    options | libc::WEXITED | libc::WNOWAIT,
                )
            })?;
            (report.assume_init_ref().si_code, report.assume_init_ref().si_status())
        };
        Ok(match code {
            libc::CLD_EXITED => Report::Ended(Ok((value & 0xff) << 8)),
            libc::CLD_KILLED => Report::Ended(Ok(value)),
            libc::CLD_DUMPED => Report::Ended(Ok(value | DUMPED_CORE)),
            libc::CLD_STOPPED => Report::Stopped(value),
            _ => Report::Running,
        })
    }

    /// Whether it has not been reaped.
    #[inline]
    pub fn holds_its_id(&self) -> bool {
        let holds = !self.is_reaped.load(Relaxed)
            && match &self.handle {
                Some(handle) => handle.holds_its_id(),
                None => self.ask_as_parent(libc::WNOHANG).is_ok(),
            };
        if !holds {
            self.is_reaped.store(true, Relaxed);
        }
        holds
    }

    #[inline]
    pub fn report(&self) -> Report {
        if let known @ 0.. = self.status.load(Relaxed) {
            return Report::Ended(Ok(known));
        }
        // The answer was about the leader if it still holds the ID afterwards.
        let report = match (self.ask_as_parent(libc::WSTOPPED | libc::WNOHANG), &self.handle) {
            (Ok(report), _) if self.holds_its_id() => report,
            (_, Some(handle)) if !handle.has_exited() => Report::Running,
            (_, Some(handle)) => Report::Ended(handle.status_after_reaping().ok_or(UNPROVEN)),
            (_, None) => Report::Ended(Err(UNPROVEN)),
        };
        if let Report::Ended(Ok(status)) = report {
            self.status.store(status, Relaxed);
        }
        report
    }

    #[inline]
    pub fn has_ended(&self) -> bool {
        match &self.handle {
            Some(handle) => handle.has_exited(),
            None => !self.holds_its_id() || matches!(self.report(), Report::Ended(_)),
        }
    }

    /// It may return sooner.
    #[inline]
    pub fn await_end(&self, time: Option<u64>) {
        match &self.handle {
            Some(handle) if handle.await_exit(time) => {}
            _ if time.is_none() && self.holds_its_id() && self.ask_as_parent(0).is_ok() => {}
            _ => clock::pause(time),
        }
    }

    #[inline]
    pub fn await_end_or_stop(&self) {
        if !self.holds_its_id() || self.ask_as_parent(libc::WSTOPPED).is_err() {
            clock::pause(None);
        }
    }

    /// `options` may be `WNOHANG`.
    #[inline]
    pub fn reap(&self, options: c_int) {
        while self.holds_its_id() {
            // SAFETY: no status is asked for.
            match checked(|| unsafe { libc::waitpid(self.id as _, null_mut(), options) } as c_int) {
                Err(error) if error.raw_os_error() == libc::EINTR => {}
                _ => break,
            }
        }
    }

    #[inline]
    pub fn signal_group(&self, signal: c_int) -> Result<()> {
        if let Some(result) = self.handle.as_ref().and_then(|handle| handle.signal_group(signal)) {
            return result;
        }
        if self.holds_its_id() {
            return killpg(self.id, signal);
        }
        // The ID is not given to a new process while the old group has a member.
        let is_missing = |result: Result<()>| result == Err(Error::ESRCH);
        let is_gone =
            is_missing(killpg(self.id, 0)) || !is_missing(crate::backend::kill(self.id, 0));
        Err(if is_gone { Error::ESRCH } else { UNPROVEN })
    }

    /// The group, and the leader too if it has left.
    #[inline]
    pub fn signal_job(&self, signal: c_int) -> Result<()> {
        let result = self.signal_group(signal);
        match &self.handle {
            _ if !getpgid(self.id).is_ok_and(|group| group != self.id) => result,
            Some(handle) => handle.signal(signal).or(result),
            None if self.holds_its_id() => crate::backend::kill(self.id, signal).or(result),
            None => result,
        }
    }

    /// Whether whatever has had the ID until now, as its group or session, is the job's.
    #[inline]
    pub fn vouches_for_the_id(&self) -> bool {
        self.holds_its_id() || matches!(self.signal_group(0), Ok(()) | Err(Error::EPERM))
    }

    #[inline]
    pub fn has_live_members(&self) -> Result<bool> {
        if self.signal_group(0) == Err(Error::ESRCH) {
            return Ok(false);
        }
        let seen = processes::group_has_live_member(self.id);
        match (seen, self.signal_group(0)) {
            (Some(false), _) | (_, Err(Error::ESRCH)) => Ok(false),
            (None, Err(Error::EPERM)) if cfg!(target_vendor = "apple") => Ok(false),
            (_, Ok(()) | Err(Error::EPERM)) => Ok(true),
            (_, Err(error)) => Err(error),
        }
    }
}
