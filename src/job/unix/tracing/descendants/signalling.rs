//! Signals the processes that are known to be a job's, by whole groups where it can.

use super::{Descendant, Descendants, Process, System, UNPROVEN};
use crate::{Error, Pid, Result};
use core::ffi::c_int;

/// How many groups are held at once. Each takes one of the caller's descriptors. Any further
/// group is traced only for as long as one of its known members is left.
const MOST_HELD_GROUPS: usize = 32;

impl<G> Descendant<G> {
    /// Signals the group that has this ID, unless it is the caller's, and says whether that took it.
    fn signal_its_group(&self, system: &impl System<HeldGroup = G>, signal: c_int) -> bool {
        if !system.may_have_group(self.id) || self.id == system.caller().group {
            return false;
        }
        match (&self.held_group, &self.process) {
            (Some(group), _) => system.signal_held(group, signal).is_ok(),
            (None, Some(process)) => system.signal_group_of(process, signal).is_ok(),
            (None, None) => false,
        }
    }
}

impl<G> Descendants<G> {
    /// Holds their groups, so that each can still be proved the job's when a signal has ended its leader.
    pub fn hold_groups(&mut self, system: &impl System<HeldGroup = G>) {
        let held = self.known.iter().filter(|each| each.held_group.is_some()).count();
        let leads_another_group = |each: &&mut Descendant<G>| {
            let leads = each.process.is_some_and(|process| process.kin.group == process.id);
            leads && each.id != system.job_id() && each.held_group.is_none()
        };
        let room = MOST_HELD_GROUPS.saturating_sub(held);
        for leader in self.known.iter_mut().filter(leads_another_group).take(room) {
            leader.held_group = leader.process.and_then(|process| system.hold_group_of(&process));
        }
    }

    /// Sends `signal` to the job's group and to every known process. An error means that some live
    /// process did not get it.
    pub fn signal(&mut self, system: &impl System<HeldGroup = G>, signal: c_int) -> Result<()> {
        self.note_if_the_leader_is_reaped(system);
        self.signal_stopped_groups(system, signal);
        // Whole groups come first, because only a group's signal reaches a child that is being born.
        let to_the_job = system.signal_job(signal);
        for each in self.known.iter_mut() {
            each.group_was_signalled = match each.id == system.job_id() {
                true => to_the_job.is_ok(),
                false => each.group_was_signalled || each.signal_its_group(system, signal),
            };
        }
        let mut outcome = match to_the_job {
            // The members below say whether these mattered.
            Err(Error::ESRCH | Error::EPERM | UNPROVEN) => Ok(()),
            other => other,
        };
        for index in 0..self.known.len() {
            let Some(process) = self.known.get(index).and_then(Descendant::if_alive) else {
                continue;
            };
            let result = self.signal_one(system, &process, signal);
            if let Some(each) = self.known.get_mut(index) {
                each.refused_sigkill = signal == libc::SIGKILL && result == Err(Error::EPERM);
            }
            outcome = outcome.and(result);
        }
        outcome
    }

    /// A parent is signalled before its child, so that it does not see the child die first. But a
    /// group with a stopped member goes first and is woken, or else that parent's exit would hang it up.
    fn signal_stopped_groups(&mut self, system: &impl System<HeldGroup = G>, signal: c_int) {
        let is_a_request = !matches!(signal, 0 | libc::SIGCONT | libc::SIGKILL);
        for index in 0..self.known.len() {
            let Some(each) = self.known.get(index) else { continue };
            let is_stopped_member = |it: Process| it.is_stopped && it.kin.group == each.id;
            let is_due =
                is_a_request && each.id != system.job_id() && self.living().any(is_stopped_member);
            let is_signalled = is_due && each.signal_its_group(system, signal);
            if is_signalled {
                each.signal_its_group(system, libc::SIGCONT);
            }
            if let Some(each) = self.known.get_mut(index) {
                each.group_was_signalled = is_signalled;
            }
        }
    }

    /// A signal that can be caught must arrive only once. So if the process's group has had it,
    /// this only checks that it was allowed.
    fn signal_one(&self, system: &impl System, process: &Process, signal: c_int) -> Result<()> {
        let was_with = |id: Pid| self.get(id).is_some_and(|each| each.group_was_signalled);
        let has_had_it = was_with(process.kin.group) || was_with(process.id);
        let result = match has_had_it && signal != libc::SIGKILL {
            true if system.may_signal(process.id) => Ok(()),
            true => Err(Error::EPERM),
            false => system.signal(process, signal),
        };
        match result {
            Ok(()) | Err(Error::ESRCH) => Ok(()),
            Err(error) => match system.describe(process.id)?.if_still(process) {
                Some(Process { is_alive: true, .. }) => Err(error),
                _ => Ok(()),
            },
        }
    }

    /// Stops the job's own groups, and never a member of another. A group with a stopped member
    /// is hung up when it becomes orphaned, and that could be the caller's.
    ///
    /// It stops nothing if some process cannot be killed. That one may be a parent like `sudo`,
    /// which stops itself when its child stops, and would stay so.
    pub fn stop(&self, system: &impl System<HeldGroup = G>) {
        if self.living().all(|process| system.may_signal(process.id)) {
            let _ = system.signal_jobs_group(libc::SIGSTOP);
            for each in self.known.iter().filter(|each| each.id != system.job_id()) {
                each.signal_its_group(system, libc::SIGSTOP);
            }
        }
    }
}
