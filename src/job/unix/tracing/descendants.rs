//! Finds a job's processes, remembers them, and signals them.
//!
//! A process is the job's if its parent is, or if its group or session has the ID of one that is.
//! An ID counts only while something shows that no stranger has been given it since.

use super::super::errors::UNPROVEN;
use super::{Description, Kin, Listing, Process, System};
use crate::job::list::List;
use crate::{Error, Pid, Result};
use core::ffi::c_int;

/// How many groups are held at once. Each takes one of the caller's descriptors. Any further
/// group is traced only for as long as one of its known members is left.
const MOST_HELD_GROUPS: usize = 32;

/// What a search found, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    /// Nothing of the job lives.
    Ended,
    /// Something lives in a group or session that may no longer be the job's.
    Unproven,
    /// What lives has refused `SIGKILL`.
    Unkillable,
    /// Nothing was seen alive, but the listing may have missed a process.
    Unsettled,
    Alive,
    /// Something lives that no earlier search had found.
    Grown,
}

struct Descendant<G> {
    id: Pid,
    /// As it was last seen, or `None` once it is reaped. Its group or session may outlive it.
    process: Option<Process>,
    is_the_leader: bool,
    held_group: Option<G>,
    has_led_a_session: bool,
    /// Whether the group that has this ID took the last signal.
    group_was_signalled: bool,
    refused_sigkill: bool,
}

impl<G> Descendant<G> {
    fn new(id: Pid, process: Option<Process>) -> Self {
        Self {
            id,
            process,
            is_the_leader: false,
            held_group: None,
            has_led_a_session: process.is_some_and(|process| process.kin.session == id),
            group_was_signalled: false,
            refused_sigkill: false,
        }
    }

    fn if_alive(&self) -> Option<Process> {
        self.process.filter(|process| process.is_alive)
    }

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

/// The processes that are known to be a job's, in the order of their IDs.
pub struct Descendants<G>(List<Descendant<G>>);

impl<G> Descendants<G> {
    pub const fn new() -> Self {
        Self(List::new())
    }

    /// Gives back their memory and descriptors, once the job has ended.
    pub fn forget(&mut self) {
        *self = Self::new();
    }

    fn get(&self, id: Pid) -> Option<&Descendant<G>> {
        self.0.get(self.0.binary_search_by_key(&id, |each| each.id).ok()?)
    }

    fn add(&mut self, descendant: Descendant<G>) -> Result<()> {
        self.0.insert(self.0.partition_point(|each| each.id < descendant.id), descendant)
    }

    /// Those that lived when they were last seen.
    pub fn living(&self) -> impl Iterator<Item = Process> {
        self.0.iter().filter_map(Descendant::if_alive)
    }

    /// The first process with an ID above `previous` whose exit is to be expected.
    pub fn next_to_await(&self, previous: Pid) -> Option<Process> {
        let rest = self.0.iter().filter(|each| each.id > previous && !each.refused_sigkill);
        rest.filter_map(Descendant::if_alive).next()
    }

    /// Whether they have all exited and left no group or session behind. It needs no listing.
    pub fn have_left_nothing(&mut self, system: &impl System<HeldGroup = G>) -> bool {
        let has_left_nothing = |each: &Descendant<G>| {
            each.if_alive().is_none() && !each.has_led_a_session && !system.may_have_group(each.id)
        };
        self.refresh(system).is_ok() && self.0.iter().all(has_left_nothing)
    }

    /// Looks for new descendants. `listing` is the previous search's, and is replaced.
    ///
    /// After an error it has still learnt all that it could.
    pub fn search(
        &mut self,
        system: &impl System<HeldGroup = G>,
        listing: &mut Listing,
    ) -> Result<Finding> {
        // This comes first: a process that is dead before the listing starts can add nothing to it.
        let refreshed = self.add_the_leader(system).and(self.refresh(system));
        *listing = system.list(listing)?;
        let traced = self.trace(system, listing);
        self.hold_groups(system);
        self.forget_unused_ids(system, listing);
        refreshed?;

        let mut finding = traced?;
        for descendant in self.0.iter().filter(|each| each.if_alive().is_some()) {
            let own = if descendant.refused_sigkill { Finding::Unkillable } else { Finding::Alive };
            finding = finding.max(own);
        }
        if listing.is_disturbed || self.has_unlisted_member(system, listing) {
            finding = finding.max(Finding::Unsettled);
        }
        Ok(finding)
    }

    fn add_the_leader(&mut self, system: &impl System<HeldGroup = G>) -> Result<()> {
        let id = system.job_id();
        if self.get(id).is_some() {
            return Ok(());
        }
        let process = match system.describe_leader()? {
            Description::Present(leader) => Some(leader),
            _ if !system.job_has_session() && system.signal_job(0) == Err(Error::ESRCH) => {
                return Ok(());
            }
            Description::Gone => None,
        };
        self.add(Descendant { is_the_leader: true, ..Descendant::new(id, process) })
    }

    /// The system has a surer hold on the leader than its identity gives.
    fn note_if_the_leader_is_reaped(&mut self, system: &impl System) {
        if system.leader_is_reaped() {
            self.0
                .iter_mut()
                .filter(|each| each.is_the_leader)
                .for_each(|leader| leader.process = None);
        }
    }

    /// Describes each one again, and forgets any whose ID a stranger now has.
    fn refresh(&mut self, system: &impl System) -> Result<()> {
        self.note_if_the_leader_is_reaped(system);
        let mut outcome = Ok(());
        self.0.retain(|descendant| {
            match system.describe(descendant.id) {
                Ok(Description::Gone) => descendant.process = None,
                Ok(now) => match descendant.process.and_then(|earlier| now.if_still(&earlier)) {
                    Some(process) => {
                        descendant.process = Some(process);
                        descendant.has_led_a_session |= process.kin.session == process.id;
                    }
                    None => return false,
                },
                Err(error) => outcome = Err(error),
            }
            true
        });
        outcome
    }

    /// Adds each listed process that is the job's. A child may be listed before its parent, so it
    /// goes over the listing until a pass adds nothing.
    fn trace(&mut self, system: &impl System<HeldGroup = G>, listing: &Listing) -> Result<Finding> {
        let (mut finding, mut fault) = (Finding::Ended, None);
        let caller = system.caller();
        loop {
            let known_before = self.0.len();
            let mut has_unproven = false;
            for entry in listing.entries.iter().filter(|entry| entry.id != caller.id) {
                let Kin { parent, group, session } = entry.kin;
                let is_related = [parent, group, session].iter().any(|&id| self.get(id).is_some());
                if !is_related || self.get(entry.id).is_some() {
                    continue;
                }
                match self.examine(system, entry.id) {
                    Ok(found) => finding = finding.max(found),
                    Err(UNPROVEN) => has_unproven = true,
                    Err(error) => fault = Some(error),
                }
            }
            if self.0.len() == known_before {
                let doubt = if has_unproven { Finding::Unproven } else { Finding::Ended };
                return fault.map_or(Ok(finding.max(doubt)), Err);
            }
        }
    }

    /// Adds the process if it is the job's.
    fn examine(&mut self, system: &impl System<HeldGroup = G>, id: Pid) -> Result<Finding> {
        let Description::Present(process) = system.describe(id)? else {
            return Ok(Finding::Unsettled);
        };
        match self.is_the_jobs(system, process.kin) {
            Ok(false) => Ok(Finding::Ended),
            Err(UNPROVEN) if !process.is_alive => Ok(Finding::Ended),
            Err(error) => Err(error),
            Ok(true) => {
                self.add(Descendant::new(id, Some(process)))?;
                // One that has just died may have started a child after the listing.
                Ok(if process.is_alive { Finding::Grown } else { Finding::Unsettled })
            }
        }
    }

    fn is_the_jobs(&self, system: &impl System<HeldGroup = G>, kin: Kin) -> Result<bool> {
        if self.is_unreaped(system, kin.parent)? {
            return Ok(true);
        }
        // The caller may have adopted its own session's leader.
        let caller = system.caller();
        let mut verdict = Ok(false);
        for id in [kin.group, kin.session] {
            if id == caller.group || id == caller.session || self.get(id).is_none() {
                continue;
            }
            if self.is_still_the_jobs(system, id)? {
                return Ok(true);
            }
            verdict = Err(UNPROVEN);
        }
        verdict
    }

    /// Whether a known process has this ID, and has it still.
    fn is_unreaped(&self, system: &impl System, id: Pid) -> Result<bool> {
        match self.get(id).and_then(|known| known.process) {
            Some(process) => Ok(system.describe(id)?.if_still(&process).is_some()),
            None => Ok(false),
        }
    }

    /// No system reuses an ID while its process is unreaped, or its group or session has a member.
    fn is_still_the_jobs(&self, system: &impl System<HeldGroup = G>, id: Pid) -> Result<bool> {
        let answers = matches!(self.probe_group(system, id), Ok(()) | Err(Error::EPERM));
        if answers || self.is_unreaped(system, id)? {
            return Ok(true);
        }
        let is_in_it = |process: &Process| process.kin.group == id || process.kin.session == id;
        for witness in self.0.iter().filter_map(|each| each.process).filter(is_in_it) {
            if system.describe(witness.id)?.if_still(&witness).is_some_and(|now| is_in_it(&now)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Sends signal 0 to a group, if it is the job's own or is held.
    fn probe_group(&self, system: &impl System<HeldGroup = G>, id: Pid) -> Result<()> {
        match self.get(id).and_then(|known| known.held_group.as_ref()) {
            Some(group) => system.signal_held(group, 0),
            None if id == system.job_id() => system.signal_job(0),
            None => Err(UNPROVEN),
        }
    }

    /// Whether one of the job's groups takes a signal although no known process is in it.
    fn has_unlisted_member(&self, system: &impl System<HeldGroup = G>, listing: &Listing) -> bool {
        let is_accounted_for = |group: Pid| {
            self.0.iter().filter_map(|each| each.process).any(|each| each.kin.group == group)
                || listing.entries.iter().any(|entry| entry.kin.group == group)
        };
        self.0
            .iter()
            .any(|each| self.probe_group(system, each.id).is_ok() && !is_accounted_for(each.id))
    }

    fn hold_groups(&mut self, system: &impl System<HeldGroup = G>) {
        let held = self.0.iter().filter(|each| each.held_group.is_some()).count();
        let leads_another_group = |each: &&mut Descendant<G>| {
            let leads = each.process.is_some_and(|process| process.kin.group == process.id);
            leads && each.id != system.job_id() && each.held_group.is_none()
        };
        let room = MOST_HELD_GROUPS.saturating_sub(held);
        for leader in self.0.iter_mut().filter(leads_another_group).take(room) {
            leader.held_group = leader.process.and_then(|process| system.hold_group_of(&process));
        }
    }

    fn forget_unused_ids(&mut self, system: &impl System, listing: &Listing) {
        self.0.retain(|each| {
            each.process.is_some()
                || system.may_have_group(each.id)
                || listing.entries.iter().any(|entry| entry.kin.session == each.id)
        });
    }

    /// Sends `signal` to the job's group and to every known process. An error means that some live
    /// process did not get it.
    pub fn signal(&mut self, system: &impl System<HeldGroup = G>, signal: c_int) -> Result<()> {
        self.note_if_the_leader_is_reaped(system);
        // Whole groups come first, because only a group's signal reaches a child that is being born.
        let to_the_job = system.signal_job(signal);
        for each in self.0.iter_mut() {
            each.group_was_signalled = match each.id == system.job_id() {
                true => to_the_job.is_ok(),
                false => each.signal_its_group(system, signal),
            };
        }
        let mut outcome = match to_the_job {
            // The members below say whether these mattered.
            Err(Error::ESRCH | Error::EPERM | UNPROVEN) => Ok(()),
            other => other,
        };
        for index in 0..self.0.len() {
            let Some(process) = self.0.get(index).and_then(Descendant::if_alive) else { continue };
            let result = self.signal_one(system, &process, signal);
            if let Some(each) = self.0.get_mut(index) {
                each.refused_sigkill = signal == libc::SIGKILL && result == Err(Error::EPERM);
            }
            outcome = outcome.and(result);
        }
        outcome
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
            for each in self.0.iter().filter(|each| each.id != system.job_id()) {
                each.signal_its_group(system, libc::SIGSTOP);
            }
        }
    }
}
