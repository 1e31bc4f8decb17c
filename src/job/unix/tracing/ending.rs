//! Ends a job: asks, allows the grace, kills what is left, and checks.
//!
//! A descendant can be traced only while its parent lives. So the job is searched before each signal
//! that may end a parent, and if that search fails, so does the whole call.
//!
//! Until the grace is over, the job gets only the first signal and `SIGCONT`. Programs notice a stop,
//! so the only one comes just before `SIGKILL`.

use super::super::clock::Instant;
use super::super::errors::UNPROVEN;
use super::descendants::{Descendants, Finding};
use super::members::{Members, census_without_a_listing};
use super::{Listing, System};
use crate::job::TIME_TO_DIE;
use crate::plumbing::Lock;
use crate::{Error, Result};
use core::ffi::c_int;
use core::time::Duration;

/// How often new descendants are looked for while known ones live.
const BETWEEN_SEARCHES: Duration = Duration::from_millis(100);
/// How long to go on after `SIGKILL` while every search fails.
const TIME_TO_SEE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE_MS: c_int = 32;
/// How often a search is tried before a signal is sent without it.
const SEARCH_ATTEMPTS: usize = 3;
/// How often a job that keeps growing is searched before a signal. It could grow for ever.
const MOST_GENERATIONS: usize = 8;

/// One call of `end` or `ask_to_end`. It holds the lock for a step at a time, and never while it
/// waits, so other threads can end the same job.
pub struct Ending<'a, S: System> {
    system: &'a S,
    descendants: &'a Lock<Descendants<S::HeldGroup>>,
    listing: Listing,
    /// The error of the first search that a signal had to go without.
    blindness: Result<()>,
    /// What the latest search before a signal found.
    last_finding: Option<Finding>,
    pause_ms: c_int,
}

impl<'a, S: System> Ending<'a, S> {
    pub fn new(system: &'a S, descendants: &'a Lock<Descendants<S::HeldGroup>>) -> Self {
        let listing = Listing::default();
        Self { system, descendants, listing, blindness: Ok(()), last_finding: None, pause_ms: 0 }
    }

    /// Sends `signal` and `SIGCONT` to all of the job, and does not wait.
    pub fn ask(&mut self, signal: c_int) -> Result<()> {
        let sent = if signal == libc::SIGKILL { self.stop_and_kill() } else { self.send(signal) };
        self.blindness.and(sent)?;
        if self.last_finding == Some(Finding::Unproven) { Err(UNPROVEN) } else { Ok(()) }
    }

    /// Returns `Ok` only when nothing of the job lives. `first_signal` is `None` if it has been asked.
    pub fn end(mut self, first_signal: Option<c_int>, grace: Duration) -> Result<()> {
        if self.is_over_without_a_search() {
            self.descendants.with(Descendants::forget);
            return Ok(());
        }
        if let Some(signal) = first_signal {
            // What refuses this may still exit by itself, and the last step finds out.
            let _ = self.send(signal);
        }
        let killed = match self.last_finding == Some(Finding::Ended) || self.ends_within(grace) {
            // The system may have hidden a member from every search.
            true => self.signal(libc::SIGKILL),
            false => self.stop_and_kill(),
        };
        self.confirm_the_end(killed)?;
        self.descendants.with(Descendants::forget);
        self.blindness
    }

    /// Finds the job as it runs, and sends it `signal`, with `SIGCONT` in case it was stopped.
    fn send(&mut self, signal: c_int) -> Result<()> {
        for _ in 0..MOST_GENERATIONS {
            if self.search_before_a_signal() != Some(Finding::Grown) {
                break;
            }
        }
        let sent = self.signal(signal);
        if signal != 0 {
            let _ = self.signal(libc::SIGCONT);
        }
        sent
    }

    fn is_over_without_a_search(&self) -> bool {
        self.descendants.with(|known| known.have_left_nothing(self.system))
    }

    fn search(&mut self) -> Result<Finding> {
        if self.is_over_without_a_search() {
            return Ok(Finding::Ended);
        }
        let finding = self.descendants.with(|known| {
            let finding = known.search(self.system, &mut self.listing);
            known.hold_groups(self.system);
            finding
        });
        match finding {
            Err(Error::ENOSYS) => match census_without_a_listing(self.system) {
                Ok(Members::None) => Ok(Finding::Ended),
                Ok(Members::InReach | Members::OutOfReach) => Ok(Finding::Alive),
                Err(UNPROVEN) => Ok(Finding::Unproven),
                Err(error) => Err(error),
            },
            finding => finding,
        }
    }

    fn search_before_a_signal(&mut self) -> Option<Finding> {
        let mut finding = self.search();
        for _ in 1..SEARCH_ATTEMPTS {
            finding = finding.or_else(|_| self.search());
        }
        self.blindness = self.blindness.and(finding.map(drop));
        self.last_finding = finding.ok();
        self.last_finding
    }

    fn signal(&self, signal: c_int) -> Result<()> {
        self.descendants.with(|known| known.signal(self.system, signal))
    }

    /// Waits until the known processes have exited, or it is time to search again.
    fn await_the_known(&self, deadline: Instant) {
        let until = deadline.min(self.system.now().plus(BETWEEN_SEARCHES));
        let mut previous = 0;
        while let Some(process) = self.descendants.with(|known| known.next_to_await(previous)) {
            if self.system.now() >= until {
                break;
            }
            self.system.await_exit(&process, until);
            previous = process.id;
        }
    }

    /// Allows the grace, and says whether all that we could signal has ended by itself.
    fn ends_within(&mut self, grace: Duration) -> bool {
        let system = self.system;
        let deadline = system.now().plus(grace);
        let mut last_seen = system.now();
        loop {
            self.await_the_known(deadline);
            if system.now() >= deadline {
                return false;
            }
            let finding = self.search();
            match finding {
                Ok(Finding::Ended) => return true,
                Ok(Finding::Unproven) if system.signal_job(0).is_err() => return true,
                // Without a search there is no telling when the job ends, and a grace may be days.
                Err(_) if system.leader_has_exited() != Ok(false) => {
                    let is_empty = system.signal_job(0) == Err(Error::ESRCH);
                    if is_empty || system.now() >= last_seen.plus(TIME_TO_DIE) {
                        return false;
                    }
                }
                _ => last_seen = system.now(),
            }
            self.rest_after(finding);
        }
    }

    /// Pauses before the next search. While there is no process to wait for, each pause is longer.
    fn rest_after(&mut self, finding: Result<Finding>) {
        self.pause_ms = match finding {
            Ok(Finding::Alive | Finding::Grown) => 1,
            _ => (2 * self.pause_ms).clamp(1, LONGEST_PAUSE_MS),
        };
        self.system.pause(self.pause_ms);
    }

    /// What is stopped cannot fork, so nothing is born between the last search and `SIGKILL`. A
    /// handler that ran in between might never return, and would leave the job stopped.
    fn stop_and_kill(&mut self) -> Result<()> {
        let mut killed = Ok(());
        self.system.without_interruption(&mut || {
            self.stop_everything();
            killed = self.signal(libc::SIGKILL);
        });
        killed
    }

    fn stop_everything(&mut self) {
        // A process that has stopped is no longer inside `fork`.
        let hides_newborns = self.system.hides_newborns();
        let is_settling = |known: &mut Descendants<_>| {
            hides_newborns && known.living().any(|process| !process.is_stopped)
        };
        // This shows whether all of the job may be stopped.
        if self.last_finding.is_none() {
            self.search_before_a_signal();
        }
        for _ in 0..MOST_GENERATIONS {
            self.descendants.with(|known| known.stop(self.system));
            match self.search_before_a_signal() {
                Some(Finding::Grown) => {}
                Some(_) if self.descendants.with(is_settling) => self.system.pause(1),
                _ => break,
            }
        }
    }

    /// Searches and kills again until nothing is left. `killed` is the result of the first `SIGKILL`.
    fn confirm_the_end(&mut self, mut killed: Result<()>) -> Result<()> {
        let started = self.system.now();
        let deadline = started.plus(TIME_TO_DIE);
        let mut last_seen = started;
        self.pause_ms = 0;
        loop {
            self.await_the_known(deadline);
            let (finding, now) = (self.search(), self.system.now());
            match finding {
                Ok(Finding::Ended) => return Ok(()),
                Ok(Finding::Unproven) => return Err(UNPROVEN),
                Ok(Finding::Unkillable) => return Err(Error::EPERM),
                Ok(_) if now >= deadline => {
                    return self.give_up(killed.err().unwrap_or(Error::ETIMEDOUT));
                }
                Ok(_) => last_seen = now,
                Err(error) if now >= last_seen.plus(TIME_TO_SEE) => return self.give_up(error),
                Err(_) => {}
            }
            self.rest_after(finding);
            killed = self.signal(libc::SIGKILL);
        }
    }

    /// The last search may have found more, and those too get `SIGKILL`.
    fn give_up(&self, error: Error) -> Result<()> {
        let _ = self.signal(libc::SIGKILL);
        Err(error)
    }
}
