//! What the logic of a job asks of a system.
//!
//! "Could not tell" is always an `Err`. It is never reported as a process that has gone.

use super::super::clock::Instant;
use crate::job::list::List;
use crate::{Pid, Result};
use core::ffi::c_int;

/// What tells a process from a later one that is given its ID.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(dead_code, reason = "each system uses only some")]
pub enum Identity {
    /// A number that the kernel gives out only once. A sandbox may come to withhold it.
    Serial { number: u64, start_tick: Option<u64> },
    /// When it started, in clock ticks.
    StartTick(u64),
    /// When it started, in microseconds.
    StartTime(u64),
    /// All that can be known of a process that is hidden from us.
    Group(Pid),
    /// NetBSD and OpenBSD keep no start time for a zombie.
    Forgotten,
}

impl Identity {
    pub fn could_be(self, other: Self) -> bool {
        match (self, other) {
            (Self::Serial { number, .. }, Self::Serial { number: other, .. }) => number == other,
            (Self::StartTick(now), Self::Serial { start_tick, .. })
            | (Self::Serial { start_tick, .. }, Self::StartTick(now)) => start_tick == Some(now),
            // On OpenBSD it is the difference of two rounded times.
            (Self::StartTime(one), Self::StartTime(other)) => one.abs_diff(other) <= 1,
            _ => self == other || self == Self::Forgotten,
        }
    }
}

/// A process that has not been reaped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Process {
    pub id: Pid,
    pub identity: Identity,
    pub kin: Kin,
    /// False for a zombie.
    pub is_alive: bool,
    pub is_stopped: bool,
}

/// The IDs by which a process can be traced. Each is 0 if it is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Kin {
    pub parent: Pid,
    pub group: Pid,
    pub session: Pid,
}

/// What a system knows of an ID.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(processes = "unlisted", allow(dead_code))]
pub enum Description {
    Present(Process),
    Gone,
}

impl Description {
    /// The process, if it is the one that `earlier` described.
    pub fn if_still(self, earlier: &Process) -> Option<Process> {
        // It may have become hidden since.
        let as_if_hidden = Identity::Group(earlier.kin.group);
        match self {
            Self::Present(process)
                if process.identity.could_be(earlier.identity)
                    || process.identity == as_if_hidden =>
            {
                Some(Process { identity: earlier.identity, ..process })
            }
            _ => None,
        }
    }
}

/// A row of a listing. It is only a hint of which processes are worth describing.
#[derive(Clone, Copy)]
pub struct Entry {
    pub id: Pid,
    pub kin: Kin,
    /// Linux reads a parent only when it is asked for that one's children.
    #[cfg_attr(not(processes = "linux"), allow(dead_code))]
    pub has_its_parent: bool,
}

#[derive(Default)]
pub struct Listing {
    pub entries: List<Entry>,
    /// Some process went before it could be read. It may have left a child that is not listed.
    pub is_disturbed: bool,
    #[cfg_attr(not(processes = "linux"), allow(dead_code))]
    pub bookmark: Option<Bookmark>,
}

/// Where Linux can take up a listing again, so that it reads only the processes that are new.
#[derive(Clone, Copy)]
#[cfg_attr(not(processes = "linux"), allow(dead_code))]
pub struct Bookmark {
    /// The last ID that the listing covers.
    pub last_id: Pid,
    pub expiry: Instant,
}

/// Processes whose parent the system hides, and that could be children of a given one.
pub type Suspects = List<Pid>;

/// A system's processes, as seen from one job.
pub trait System {
    /// It stands for a process's group even after that process is reaped.
    type HeldGroup;

    /// Makes `listing` hold every process, or gives `ENOSYS`. Its earlier rows may stay as they are.
    fn update(&self, listing: &mut Listing) -> Result<()>;
    /// Makes `listing` hold the children of `parent`, each with its parent's ID.
    fn list_children(&self, parent: Pid, listing: &mut Listing) -> Result<Suspects>;
    /// Lists the job's group, or gives `ENOSYS`.
    fn list_members(&self) -> Result<Listing>;
    fn describe(&self, id: Pid) -> Result<Description>;
    /// Waits for the process to exit. It may return early.
    fn await_exit(&self, process: &Process, deadline: Instant);

    /// Signals the process, or gives `ESRCH` if it has been reaped.
    fn signal(&self, process: &Process, signal: c_int) -> Result<()>;
    /// Whether the caller may signal whichever process has this ID. It sends nothing.
    fn may_signal(&self, id: Pid) -> bool;
    /// Signals the group that has the process's ID, or gives `ESRCH` if it has been reaped.
    fn signal_group_of(&self, process: &Process, signal: c_int) -> Result<()>;
    /// Holds the group that has the process's ID, if the system can.
    fn hold_group_of(&self, process: &Process) -> Option<Self::HeldGroup>;
    fn signal_held(&self, group: &Self::HeldGroup, signal: c_int) -> Result<()>;
    /// False if it is certain that no group has this ID.
    fn may_have_group(&self, id: Pid) -> bool;

    /// The ID of the job's leader, which is also that of its group.
    fn job_id(&self) -> Pid;
    /// Whether that has also been the ID of a session.
    fn job_has_session(&self) -> bool;
    fn describe_leader(&self) -> Result<Description>;
    fn leader_has_exited(&self) -> Result<bool>;
    /// False unless that is certain.
    fn leader_is_reaped(&self) -> bool;
    /// Signals the job's group, and the leader too if it has left. It gives `UNPROVEN` if a group
    /// has the ID, but may be a stranger's.
    fn signal_job(&self, signal: c_int) -> Result<()>;
    /// Does what `signal_job` does, for the group alone.
    fn signal_jobs_group(&self, signal: c_int) -> Result<()>;
    /// Reaps a leader that has exited and is ours to reap, and says whether it is now reaped.
    fn reap_leader(&self, when: Reaping) -> bool;

    fn caller(&self) -> Caller;
    /// Whether a child is neither listed nor signalled while its parent is still inside `fork`.
    fn hides_newborns(&self) -> bool;
    /// Runs `action` with none of the calling thread's handlers in between.
    fn without_interruption(&self, action: &mut dyn FnMut());
    fn now(&self) -> Instant;
    fn pause(&self, milliseconds: c_int);
}

/// An unreaped leader proves that the ID is the job's, but keeps the group from being empty.
#[derive(Clone, Copy, PartialEq)]
pub enum Reaping {
    /// Only if the system has another proof.
    IfProofRemains,
    /// On a system that lists no processes, where an empty group is the only sign of the end.
    Regardless,
}

/// The calling process, which is never part of a job.
#[derive(Clone, Copy)]
pub struct Caller {
    pub id: Pid,
    pub group: Pid,
    pub session: Pid,
}

#[cfg(test)]
mod tests {
    use super::Identity::*;

    #[test]
    fn two_identities_are_compared_by_the_best_that_both_have() {
        let serial = |number| Serial { number, start_tick: Some(7) };
        assert!(serial(1).could_be(serial(1)) && !serial(1).could_be(serial(2)));
        assert!(StartTick(7).could_be(serial(1)) && !StartTick(8).could_be(serial(1)));
        assert!(StartTime(5).could_be(StartTime(6)) && !StartTime(5).could_be(StartTime(7)));
    }
}
