//! Ends a job, and the descendants that have left its group.
//!
//! A descendant can be traced only while its parent lives. So all are found, and each is held by a
//! handle, before any is signalled.

use super::clock::{self, Deadline};
use super::leader::{Leader, UNPROVEN};
use super::process::Process;
use super::processes::{self, Handle};
use crate::{Error, Pid, Result, backend, getpgid, getsid};
use core::ffi::c_int;

/// Each takes a descriptor.
const MOST_HELD: usize = 512;
/// A member is held only in case it leaves the group later, so these must not take all the room.
const MOST_MEMBERS_HELD: usize = 64;
/// In milliseconds: how often new descendants are looked for during the grace.
const BETWEEN_SEARCHES: u64 = 100;
/// In milliseconds: how long the killed are waited for, where they cannot be told from zombies.
const BLIND_WAIT: u64 = 100;
/// How often the processes are listed in one search, while members may still be forking.
const PASSES_WHILE_RUNNING: usize = 4;

struct Search<'a> {
    leader: &'a Leader,
    held: [Option<(Pid, Handle)>; MOST_HELD],
    count: usize,
    /// The first thing to have gone wrong.
    fault: Result<()>,
}

#[inline]
pub fn end(leader: &Leader, grace: u64) -> Result<()> {
    let mut search = Search { leader, held: [const { None }; MOST_HELD], count: 0, fault: Ok(()) };
    let grace = Deadline::after(Some(grace));
    let can_see = search.find_all(0);
    search.signal(libc::SIGTERM);
    search.signal(libc::SIGCONT);
    while grace.left() != Some(0) && search.has_survivor() {
        search.await_the_held(grace);
        search.find_all(0);
    }

    // What is stopped cannot fork, so nothing is born between the search and the kill.
    let blind = Deadline::after(Some(BLIND_WAIT));
    while search.has_survivor() && (can_see || blind.left() != Some(0)) {
        search.signal(libc::SIGSTOP);
        search.find_all(libc::SIGSTOP);
        if !search.signal(libc::SIGKILL) {
            break;
        }
        search.await_the_held(Deadline::after(None));
    }
    search.fault
}

impl Search<'_> {
    #[inline]
    fn handles(&self) -> &[Option<(Pid, Handle)>] {
        self.held.get(..self.count).unwrap_or(&[])
    }

    #[inline]
    fn note(&mut self, error: Error) {
        self.fault = self.fault.and(Err(error));
    }

    #[cold]
    #[inline]
    fn holds(&self, id: Pid) -> bool {
        for held in self.handles() {
            if matches!(held, Some((each, handle)) if *each == id && handle.holds_its_id()) {
                return true;
            }
        }
        false
    }

    /// The process as it is now, if it lives and is the job's.
    #[inline]
    fn claim(&self, id: Pid) -> Option<Process> {
        let job = self.leader.id;
        let process = Process::read(id).filter(|process| process.is_alive)?;
        let is_in_its_session = process.session == job && getsid(0) != Ok(job);
        let is_by_id = id == job
            || process.group == job
            || is_in_its_session
            || (process.parent > 0 && getpgid(process.parent) == Ok(job));
        let is_by_descent = self.holds(process.parent) || self.holds(process.group);
        (is_by_descent || (is_by_id && self.leader.vouches_for_the_id())).then_some(process)
    }

    /// Holds the process if it is the job's, and sends it `signal`.
    #[inline]
    fn hold(&mut self, id: Pid, signal: c_int) {
        let is_wanted =
            |process: Process| process.group != self.leader.id || self.count < MOST_MEMBERS_HELD;
        if Ok(id) == backend::getpid() || self.holds(id) || !self.claim(id).is_some_and(is_wanted) {
            return;
        }
        // The second look is surely at the process that the handle stands for.
        match (Handle::open(id), self.claim(id), self.held.get_mut(self.count)) {
            (Ok(handle), Some(_), Some(slot)) if handle.holds_its_id() => {
                let _ = handle.signal(signal);
                *slot = Some((id, handle));
                self.count += 1;
            }
            (Err(error), Some(_), _) if error != Error::ESRCH => self.note(error),
            (_, Some(_), None) => self.note(Error::from_raw_os_error(libc::EMFILE)),
            _ => {}
        }
    }

    /// Each new find gets `signal`. False if the system does not show its processes.
    #[inline]
    fn find_all(&mut self, signal: c_int) -> bool {
        self.release_the_dead();
        // A child may be listed before its parent. But a job that goes on forking must not keep us.
        let passes = if signal == libc::SIGSTOP { MOST_HELD } else { PASSES_WHILE_RUNNING };
        for _ in 0..passes {
            let held_before = self.count;
            let listing = processes::for_each(&mut |id| {
                self.hold(id, signal);
                true
            });
            match listing {
                Ok(()) if self.count == held_before => break,
                Ok(()) => {}
                Err(Error::ENOSYS) => return false,
                Err(error) => {
                    self.note(error);
                    return false;
                }
            }
        }
        true
    }

    /// Keeps a zombie that leads a group, by which its members can still be traced.
    #[inline]
    fn release_the_dead(&mut self) {
        let mut kept = 0;
        for index in 0..self.count {
            let Some((id, handle)) = self.held.get_mut(index).and_then(Option::take) else { break };
            let leads_a_group = || handle.holds_its_id() && getpgid(id) == Ok(id);
            if handle.has_exited() && !leads_a_group() {
                continue;
            }
            if let Some(slot) = self.held.get_mut(kept) {
                *slot = Some((id, handle));
                kept += 1;
            }
        }
        self.count = kept;
    }

    /// Each process gets it once. False if some process cannot be reached.
    #[inline]
    fn signal(&mut self, signal: c_int) -> bool {
        let mut obstacle = None;
        let to_the_group = self.leader.signal_group(signal);
        if to_the_group == Err(UNPROVEN) && self.leader.has_live_members() != Ok(false) {
            obstacle = Some(UNPROVEN);
        }
        for (id, handle) in self.handles().iter().flatten() {
            let has_had_it = to_the_group.is_ok() && getpgid(*id) == Ok(self.leader.id);
            let result = handle.signal(if has_had_it { 0 } else { signal });
            if result == Err(Error::EPERM) && !handle.has_exited() {
                obstacle = Some(Error::EPERM);
            }
        }
        // With no handles, this is the only way to a leader that has left its group.
        if self.count == 0 && to_the_group.is_err() {
            let to_the_leader = self.leader.signal_job(signal);
            if obstacle.is_none() && !self.leader.has_ended() {
                obstacle = to_the_leader.err();
            }
        }
        match obstacle {
            // A process that refuses a gentler signal may still exit during the grace.
            Some(error) if signal == libc::SIGKILL || error == UNPROVEN => self.note(error),
            _ => {}
        }
        obstacle.is_none()
    }

    #[inline]
    fn first_alive(&self) -> Option<&Handle> {
        let mut rest = self.handles();
        while let [Some((_, handle)), others @ ..] = rest {
            if !handle.has_exited() {
                return Some(handle);
            }
            rest = others;
        }
        None
    }

    #[inline]
    fn has_survivor(&mut self) -> bool {
        if self.first_alive().is_some() || !self.leader.has_ended() {
            return true;
        }
        self.leader.has_live_members().inspect_err(|&error| self.note(error)) == Ok(true)
    }

    /// Until they have all exited, or it is time to search again.
    #[inline]
    fn await_the_held(&self, deadline: Deadline) {
        let until = Deadline::after(Some(
            deadline.left().unwrap_or(BETWEEN_SEARCHES).min(BETWEEN_SEARCHES),
        ));
        if self.count == 0 {
            clock::pause(until.left());
        }
        while let (Some(handle), left @ Some(1..)) = (self.first_alive(), until.left()) {
            if !handle.await_exit(left) {
                clock::pause(left);
            }
        }
    }
}
