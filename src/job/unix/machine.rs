//! The real [`System`]: this machine's processes, as seen from one job's leader.

use super::clock::{self, Instant};
use super::files;
use super::handle::{self, Handle};
use super::host;
use super::leader::Leader;
use super::shortage::with_free_descriptors;
use super::tracing::{Caller, Description, Listing, Process, Reaping, Suspects, System};
use crate::backend::{self, Signals};
use crate::{Error, Pid, Result, getpgrp, getsid, killpg};
use core::ffi::c_int;

pub struct Machine<'a>(pub &'a Leader);

impl System for Machine<'_> {
    type HeldGroup = Handle;

    fn update(&self, listing: &mut Listing) -> Result<()> {
        with_free_descriptors(|| host::update(self.0.id(), listing))
    }

    fn list_children(&self, parent: Pid, listing: &mut Listing) -> Result<Suspects> {
        with_free_descriptors(|| host::list_children(parent, listing))
    }

    fn list_members(&self) -> Result<Listing> {
        with_free_descriptors(|| host::list_group(self.0.id()))
    }

    fn describe(&self, id: Pid) -> Result<Description> {
        handle::describe(id)
    }

    fn await_exit(&self, process: &Process, deadline: Instant) {
        if process.id == self.0.id() && !self.leader_is_reaped() {
            return self.0.handle.await_exit(deadline);
        }
        match Handle::reopen(process) {
            Ok(handle) => handle.await_exit(deadline),
            Err(Error::ESRCH) => {}
            Err(_) => clock::pause(),
        }
    }

    fn signal(&self, process: &Process, signal: c_int) -> Result<()> {
        with_free_descriptors(|| match Handle::reopen(process) {
            // It has just been described, and a hidden process allows no better.
            Err(Error::ENOSYS) => backend::kill(process.id, signal),
            handle => handle?.signal(signal),
        })
    }

    fn may_signal(&self, id: Pid) -> bool {
        backend::kill(id, 0) != Err(Error::EPERM)
    }

    fn signal_group_of(&self, process: &Process, signal: c_int) -> Result<()> {
        with_free_descriptors(|| Handle::reopen(process)?.signal_group(signal))
    }

    fn hold_group_of(&self, process: &Process) -> Option<Handle> {
        let handle = Handle::reopen(process).ok().filter(Handle::holds_its_group)?;
        handle.exit_event().is_ok_and(files::is_plentiful).then_some(handle)
    }

    fn signal_held(&self, group: &Handle, signal: c_int) -> Result<()> {
        group.signal_group(signal)
    }

    fn may_have_group(&self, id: Pid) -> bool {
        killpg(id, 0) != Err(Error::ESRCH)
    }

    fn job_id(&self) -> Pid {
        self.0.id()
    }

    fn job_has_session(&self) -> bool {
        self.0.leads_a_session()
    }

    fn describe_leader(&self) -> Result<Description> {
        self.0.handle.describe()
    }

    fn leader_has_exited(&self) -> Result<bool> {
        self.0.handle.has_exited()
    }

    fn leader_is_reaped(&self) -> bool {
        self.0.handle.is_unreaped() == Ok(false)
    }

    fn signal_job(&self, signal: c_int) -> Result<()> {
        self.0.signal_job(signal)
    }

    fn signal_jobs_group(&self, signal: c_int) -> Result<()> {
        self.0.signal_group(signal)
    }

    fn reap_leader(&self, when: Reaping) -> bool {
        self.0.reap(when)
    }

    fn caller(&self) -> Caller {
        let [id, group, session] =
            [backend::getpid(), getpgrp(), getsid(0)].map(|id| id.unwrap_or(0));
        Caller { id, group, session }
    }

    fn hides_newborns(&self) -> bool {
        cfg!(target_os = "freebsd")
    }

    fn without_interruption(&self, action: &mut dyn FnMut()) {
        let mut has_run = false;
        let _ = backend::with_blocked(Signals::All, || {
            action();
            has_run = true;
            Ok(())
        });
        if !has_run {
            action();
        }
    }

    fn now(&self) -> Instant {
        Instant::now()
    }

    fn pause(&self, milliseconds: c_int) {
        let _ = backend::sleep(milliseconds);
    }
}
