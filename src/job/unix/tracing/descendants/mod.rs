//! Finds a job's processes, and remembers them.
//!
//! A process is the job's if its parent is, or if its group or session has the ID of one that is.
//! An ID counts only while something shows that no stranger has been given it since.

mod signalling;

use super::super::errors::UNPROVEN;
use super::{Description, Entry, Kin, Listing, Process, Reaping, System};
use crate::job::list::List;
use crate::{Error, Pid, Result};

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
    /// Whether the present search has listed its children.
    children_are_listed: bool,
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
            children_are_listed: false,
        }
    }

    fn if_alive(&self) -> Option<Process> {
        self.process.filter(|process| process.is_alive)
    }
}

/// The processes that are known to be a job's, in the order of their IDs.
pub struct Descendants<G> {
    known: List<Descendant<G>>,
    /// Those that may be the job's, although the system will not say. They are never signalled.
    suspects: List<Process>,
}

impl<G> Descendants<G> {
    pub const fn new() -> Self {
        Self { known: List::new(), suspects: List::new() }
    }

    /// Gives back their memory and descriptors, once the job has ended.
    pub fn forget(&mut self) {
        *self = Self::new();
    }

    fn get(&self, id: Pid) -> Option<&Descendant<G>> {
        self.known.get(self.known.binary_search_by_key(&id, |each| each.id).ok()?)
    }

    fn add(&mut self, descendant: Descendant<G>) -> Result<()> {
        self.known.insert(self.known.partition_point(|each| each.id < descendant.id), descendant)
    }

    /// Those that lived when they were last seen.
    pub fn living(&self) -> impl Iterator<Item = Process> {
        self.known.iter().filter_map(Descendant::if_alive)
    }

    /// The first process with an ID above `previous` whose exit is to be expected.
    pub fn next_to_await(&self, previous: Pid) -> Option<Process> {
        let rest = self.known.iter().filter(|each| each.id > previous && !each.refused_sigkill);
        rest.filter_map(Descendant::if_alive).next()
    }

    /// Whether they and the leader have all exited, and left no group or session behind. That is the
    /// usual case, and it costs no listing.
    pub fn have_left_nothing(&mut self, system: &impl System<HeldGroup = G>) -> bool {
        let has_left_nothing = |each: &Descendant<G>| {
            each.if_alive().is_none() && !each.has_led_a_session && !system.may_have_group(each.id)
        };
        system.reap_leader(Reaping::IfProofRemains)
            && !system.job_has_session()
            && system.signal_job(0) == Err(Error::ESRCH)
            && self.refresh(system).is_ok()
            && self.suspects.is_empty()
            && self.known.iter().all(has_left_nothing)
    }

    /// Looks for new descendants. `listing` is the previous search's, and is brought up to date.
    ///
    /// After an error it has still learnt all that it could.
    pub fn search(
        &mut self,
        system: &impl System<HeldGroup = G>,
        listing: &mut Listing,
    ) -> Result<Finding> {
        // This comes first: a process that is dead before the listing starts can add nothing to it.
        let refreshed = self.refresh(system).and(self.add_the_leader(system));
        listing.entries.retain(|entry| self.get(entry.id).is_none_or(|it| it.process.is_some()));
        system.update(listing)?;
        let traced = self.trace(system, listing);
        self.forget_unused_ids(system, listing);
        refreshed?;

        let mut finding = traced?;
        for descendant in self.known.iter().filter(|each| each.if_alive().is_some()) {
            let own = if descendant.refused_sigkill { Finding::Unkillable } else { Finding::Alive };
            finding = finding.max(own);
        }
        if listing.is_disturbed || self.has_unlisted_member(system, listing) {
            finding = finding.max(Finding::Unsettled);
        }
        if self.suspects.iter().any(|suspect| self.get(suspect.id).is_none()) {
            finding = finding.max(Finding::Unproven);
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
            self.known
                .iter_mut()
                .filter(|each| each.is_the_leader)
                .for_each(|leader| leader.process = None);
        }
    }

    /// Describes each one again, and forgets any whose ID a stranger now has.
    fn refresh(&mut self, system: &impl System) -> Result<()> {
        self.note_if_the_leader_is_reaped(system);
        let mut outcome = Ok(());
        self.known.retain(|descendant| {
            descendant.children_are_listed = false;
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
        self.suspects.retain(|suspect| {
            system
                .describe(suspect.id)
                .map_or(true, |now| now.if_still(suspect).is_some_and(|it| it.is_alive))
        });
        outcome
    }

    /// Adds each listed process that is the job's. A child may be listed before its parent, so it
    /// goes over the listing until a pass adds nothing.
    fn trace(
        &mut self,
        system: &impl System<HeldGroup = G>,
        listing: &mut Listing,
    ) -> Result<Finding> {
        let (mut finding, mut outcome) = (Finding::Ended, Ok(()));
        let caller = system.caller();
        loop {
            outcome = outcome.and(self.list_children(system, listing));
            let known_before = self.known.len();
            let mut doubt = Finding::Ended;
            listing.entries.retain(|entry| {
                if entry.id == caller.id || !self.could_be_new(entry) {
                    return true;
                }
                let examined = self.examine(system, entry);
                match examined {
                    Ok(found) => finding = finding.max(found),
                    Err(UNPROVEN) => doubt = Finding::Unproven,
                    Err(error) => outcome = Err(error),
                }
                // The row of one that has gone would unsettle each later search.
                examined != Ok(Finding::Unsettled) || self.get(entry.id).is_some()
            });
            if self.known.len() == known_before {
                return outcome.map(|()| finding.max(doubt));
            }
        }
    }

    fn could_be_new(&self, entry: &Entry) -> bool {
        let Kin { parent, group, session } = entry.kin;
        [parent, group, session].iter().any(|&id| self.get(id).is_some())
            && self.get(entry.id).is_none()
    }

    fn list_children(&mut self, system: &impl System, listing: &mut Listing) -> Result<()> {
        let is_due =
            |each: &&mut Descendant<G>| each.if_alive().is_some() && !each.children_are_listed;
        for parent in self.known.iter_mut().filter(is_due) {
            parent.children_are_listed = true;
            for &id in system.list_children(parent.id, listing)?.iter() {
                let is_new = self.suspects.iter().all(|suspect| suspect.id != id);
                match system.describe(id)? {
                    Description::Present(it) if is_new && it.is_alive => self.suspects.push(it)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Adds the process if it is the job's.
    fn examine(&mut self, system: &impl System<HeldGroup = G>, entry: &Entry) -> Result<Finding> {
        let Description::Present(mut process) = system.describe(entry.id)? else {
            return Ok(Finding::Unsettled);
        };
        // A hidden process does not name its parent, although its parent may name it.
        if process.kin.parent == 0 {
            process.kin.parent = entry.kin.parent;
        }
        match self.is_the_jobs(system, process.kin) {
            Ok(false) => Ok(Finding::Ended),
            Err(UNPROVEN) if !process.is_alive => Ok(Finding::Ended),
            Err(error) => Err(error),
            Ok(true) => {
                self.add(Descendant::new(entry.id, Some(process)))?;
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
        for witness in self.known.iter().filter_map(|each| each.process).filter(is_in_it) {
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
            self.known.iter().filter_map(|each| each.process).any(|each| each.kin.group == group)
                || listing.entries.iter().any(|entry| entry.kin.group == group)
        };
        self.known
            .iter()
            .any(|each| self.probe_group(system, each.id).is_ok() && !is_accounted_for(each.id))
    }

    fn forget_unused_ids(&mut self, system: &impl System, listing: &Listing) {
        self.known.retain(|each| {
            each.process.is_some()
                || system.may_have_group(each.id)
                || listing.entries.iter().any(|entry| entry.kin.session == each.id)
        });
    }
}
