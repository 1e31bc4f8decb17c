//! Names the live processes of a job, without a signal and without a wait.

use super::descendants::{Descendants, Finding};
use super::{Listing, System};
use crate::job::unix::errors::UNPROVEN;
use crate::plumbing::Lock;
use crate::{Error, Pid, Result};

/// The answer is `EAGAIN` once this many searches have found nothing, and none of them was sure.
const MOST_SEARCHES: usize = 16;

/// Calls `visit` only if it is to succeed.
pub fn for_each_process<S: System>(
    system: &S,
    descendants: &Lock<Descendants<S::HeldGroup>>,
    visit: &mut dyn FnMut(Pid),
) -> Result<()> {
    descendants.with(|known| {
        match search_until_sure(system, known)? {
            Finding::Ended => known.forget(),
            Finding::Unproven => return Err(UNPROVEN),
            Finding::Unsettled => return Err(Error::EAGAIN),
            Finding::Unkillable | Finding::Alive | Finding::Grown => {
                known.hold_groups(system);
                known.living().for_each(|process| visit(process.id));
            }
        }
        Ok(())
    })
}

fn search_until_sure<S: System>(
    system: &S,
    known: &mut Descendants<S::HeldGroup>,
) -> Result<Finding> {
    let mut listing = Listing::default();
    for _ in 0..MOST_SEARCHES {
        if known.have_left_nothing(system) {
            return Ok(Finding::Ended);
        }
        match known.search(system, &mut listing) {
            Ok(Finding::Unsettled) => {}
            Err(Error::ENOSYS) => return Err(Error::ENOTSUP),
            finding => return finding,
        }
    }
    Ok(Finding::Unsettled)
}
