//! The IDs that have been given out since a job's leader got its own. Linux gives them out in
//! rising order, and starts again from the bottom at `pid_max`.

use super::procfs;
use crate::backend::{self, Signals};
use crate::{Pid, Result};

/// The highest that `pid_max` can be.
const PID_MAX_LIMIT: Pid = 1 << 22;
/// With a `pid_max` up to this, the IDs soon go all the way round, and it is quick to try them all.
const FEW_IDS: Pid = 1 << 16;

#[derive(Clone, Copy)]
pub struct NewerIds {
    leader: Pid,
    last: Pid,
}

impl NewerIds {
    /// Gives `None` if /proc does not say which ID was the last.
    pub fn since(leader: Pid) -> Result<Option<Self>> {
        Ok(procfs::last_id()?.map(|last| Self { leader, last }))
    }

    /// Learns the last ID by taking one, for a child that exits at once and that the program cannot see.
    pub fn by_forking(leader: Pid) -> Option<Self> {
        let last = backend::with_blocked(Signals::All, || Ok(backend::with_spare_group(Some)));
        Some(Self { leader, last: last.ok()?? })
    }

    pub fn contains(self, id: Pid) -> bool {
        match self.leader <= self.last {
            true => self.leader <= id && id <= self.last,
            false => self.leader <= id || id <= self.last,
        }
    }

    /// The IDs at which to look for a hidden process, in rising order.
    pub fn worth_trying(self) -> Result<impl Iterator<Item = Pid>> {
        Ok(self.below(procfs::pid_max()?.unwrap_or(PID_MAX_LIMIT)))
    }

    fn below(self, pid_max: Pid) -> impl Iterator<Item = Pid> {
        let (low, high) = match self.leader <= self.last {
            _ if pid_max <= FEW_IDS => (1..pid_max, 0..0),
            true => (self.leader..self.last + 1, 0..0),
            false => (1..self.last + 1, self.leader..pid_max),
        };
        low.chain(high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_range_may_go_round_the_top() {
        let (straight, round) =
            (NewerIds { leader: 5, last: 7 }, NewerIds { leader: 99_998, last: 2 });
        assert!(straight.below(100_000).eq([5, 6, 7]));
        assert!(round.below(100_000).eq([1, 2, 99_998, 99_999]));
        for ids in [straight, round] {
            assert!((1..100_000).filter(|&id| ids.contains(id)).eq(ids.below(100_000)));
        }
    }

    #[test]
    fn few_ids_are_all_tried() {
        assert!(NewerIds { leader: 5, last: 7 }.below(32_768).eq(1..32_768));
    }
}
