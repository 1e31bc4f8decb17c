//! Whether anything but the leader lives in the job's group.
//!
//! A listing is no snapshot: a member can start a child and exit behind the reader. So the answer
//! is no only when the group is empty, or when two listings in a row show the same zombies.

use super::super::errors::UNPROVEN;
use super::{Description, Listing, Reaping, System};
use crate::{Error, Result};
use core::time::Duration;

/// The answer is `EAGAIN` once this many listings have disagreed, and this much time has passed.
const FEWEST_LISTINGS: usize = 4;
const TIME_TO_AGREE: Duration = Duration::from_millis(500);

/// The live members of a group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Members {
    None,
    /// There are some, but the caller may signal none of them.
    OutOfReach,
    InReach,
}

pub fn census(system: &impl System) -> Result<Members> {
    let mut previous: Option<Listing> = None;
    let deadline = system.now().plus(TIME_TO_AGREE);
    for listings in 1.. {
        let listing = match look(system)? {
            Sight::Certain(members) => return Ok(members),
            Sight::NoneAlive { listing, is_whole } => {
                if is_whole && previous.as_ref().is_some_and(|it| have_the_same_ids(it, &listing)) {
                    return Ok(Members::None);
                }
                listing
            }
        };
        if listings >= FEWEST_LISTINGS && system.now() >= deadline {
            break;
        }
        if previous.replace(listing).is_some() {
            system.pause(1);
        }
    }
    Err(Error::EAGAIN)
}

/// What one look at the group shows.
enum Sight {
    Certain(Members),
    /// The group is not empty, but only zombies were listed. A second listing has to agree.
    NoneAlive {
        listing: Listing,
        is_whole: bool,
    },
}

fn look(system: &impl System) -> Result<Sight> {
    if system.signal_job(0) == Err(Error::ESRCH) {
        return Ok(Sight::Certain(Members::None));
    }
    let listing = match system.list_members() {
        Ok(listing) => listing,
        Err(Error::ENOSYS) => return census_without_a_listing(system).map(Sight::Certain),
        Err(error) => return none_if_empty(system, error).map(Sight::Certain),
    };
    let members = live_members(system, &listing)?;
    if members == Members::None {
        // Without the leader, the group itself can say that it is empty.
        system.reap_leader(Reaping::IfProofRemains);
    }
    // The listing was of the job's group only if the ID is still the job's afterwards.
    match (members, system.signal_job(0)) {
        (_, Err(Error::ESRCH)) => Ok(Sight::Certain(Members::None)),
        (Members::None, probe) => {
            let has_missed_someone = listing.entries.is_empty() && probe.is_ok();
            Ok(Sight::NoneAlive { is_whole: !listing.is_disturbed && !has_missed_someone, listing })
        }
        (_, Ok(()) | Err(Error::EPERM)) => Ok(Sight::Certain(members)),
        (_, Err(error)) => Err(error),
    }
}

fn live_members(system: &impl System, listing: &Listing) -> Result<Members> {
    let (job, mut members) = (system.job_id(), Ok(Members::None));
    for entry in listing.entries.iter().filter(|entry| entry.id != job) {
        let permission = system.describe(entry.id).and_then(|description| match description {
            Description::Present(process) if process.is_alive && process.kin.group == job => {
                system.signal(&process, 0)
            }
            _ => Err(Error::ESRCH),
        });
        match permission {
            Ok(()) => return Ok(Members::InReach),
            Err(Error::ESRCH) => {}
            Err(Error::EPERM) => members = members.and(Ok(Members::OutOfReach)),
            Err(error) => members = Err(error),
        }
    }
    members
}

fn have_the_same_ids(first: &Listing, second: &Listing) -> bool {
    first.entries.iter().map(|entry| entry.id).eq(second.entries.iter().map(|entry| entry.id))
}

/// When a listing fails, an empty group is still an answer.
fn none_if_empty(system: &impl System, error: Error) -> Result<Members> {
    system.reap_leader(Reaping::IfProofRemains);
    if system.signal_job(0) == Err(Error::ESRCH) { Ok(Members::None) } else { Err(error) }
}

/// Asks the group itself, so a zombie counts as a member until its parent reaps it.
pub fn census_without_a_listing(system: &impl System) -> Result<Members> {
    let is_an_unreaped_zombie =
        system.leader_has_exited()? && !system.reap_leader(Reaping::Regardless);
    match system.signal_job(0) {
        Err(Error::ESRCH) => Ok(Members::None),
        // An adopted leader is not ours to reap, and may be all that answers.
        _ if is_an_unreaped_zombie => Err(UNPROVEN),
        Ok(()) => Ok(Members::InReach),
        Err(Error::EPERM) => Ok(Members::OutOfReach),
        Err(error) => Err(error),
    }
}
