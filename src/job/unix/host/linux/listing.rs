//! Lists Linux's processes. To learn a process's parent costs ten times what its group or session
//! does, so that is read only where it can matter, and only once.

use super::super::Origin;
use super::ids::NewerIds;
use super::pidfd::Pidfd;
use super::procfs;
use crate::job::list::List;
use crate::job::unix::tracing::{Entry, Kin, Listing};
use crate::linux_syscall::syscall;
use crate::{Error, Pid, Result, getpgid, getpgrp, getsid};

/// What a process has for an inode if it was not found in /proc.
const NO_INODE: u64 = 0;

pub fn list_group(group: Pid) -> Result<Listing> {
    collect(&Processes::find(group)?, |id, inode| {
        let kin = Kin { group: getpgid(id)?, ..Kin::default() };
        Ok((kin.group == group).then_some(Entry { id, kin, inode }))
    })
}

pub fn list(origin: Origin, earlier: &Listing) -> Result<Listing> {
    let (caller_group, caller_session) = (getpgrp()?, getsid(0)?);
    let processes = Processes::find(origin.leader)?;
    let newer_ids = NewerIds::since(origin.leader)?;
    let may_be_traced_by_parent = |id: Pid, kin: Kin| {
        if kin.group == caller_group {
            // A descendant is here only if it has moved here, and it is newer than the leader.
            newer_ids.is_none_or(|ids| ids.contains(id))
        } else if kin.session == id
            || kin.session == origin.session
            || kin.session == caller_session
        {
            true
        } else {
            // In any other session, all descend from its leader, and are the job's if that is.
            kin.session != 0 && getsid(kin.session) != Ok(kin.session)
        }
    };
    collect(&processes, |id, inode| {
        if let Some(entry) =
            find(&earlier.entries, id).filter(|entry| entry.inode == inode && inode != NO_INODE)
        {
            return Ok(Some(entry));
        }
        let session = getsid(id)?;
        let group = if session == id { id } else { getpgid(id)? };
        let mut kin = Kin { parent: 0, group, session };
        if may_be_traced_by_parent(id, kin) {
            kin.parent = parent_of(id)?;
        }
        Ok(Some(Entry { id, kin, inode }))
    })
}

fn find(entries: &[Entry], id: Pid) -> Option<Entry> {
    entries.get(entries.binary_search_by_key(&id, |entry| entry.id).ok()?).copied()
}

/// Gives 0 if the system will not say.
fn parent_of(id: Pid) -> Result<Pid> {
    let by_pidfd = Pidfd::open(id)?.map_or(Ok(None), |pidfd| pidfd.parent())?;
    match by_pidfd {
        Some(parent) => Ok(parent),
        None => Ok(procfs::status(id)?.map_or(0, |status| status.kin.parent)),
    }
}

/// Lists what `read` gives for each process. It gives `ESRCH` for one that has gone.
fn collect(
    processes: &Processes,
    mut read: impl FnMut(Pid, u64) -> Result<Option<Entry>>,
) -> Result<Listing> {
    /// How often to try for a moment in which no process is born.
    const CHANCES: usize = 64;

    let mut listing = Listing::default();
    let mut add = |listing: &mut Listing, id: Pid, inode: u64| match read(id, inode) {
        Ok(entry) => match (entry, listing.entries.binary_search_by_key(&id, |entry| entry.id)) {
            (Some(entry), Err(place)) => listing.entries.insert(place, entry),
            _ => Ok(()),
        },
        Err(Error::ESRCH) => {
            listing.is_disturbed = true;
            Ok(())
        }
        // A security module keeps us from another domain's process, so it is none of ours.
        Err(Error::EACCES | Error::EPERM) => Ok(()),
        Err(error) => Err(error),
    };
    for &(id, inode) in processes.found.iter() {
        add(&mut listing, id, inode)?;
    }

    // Any child of a process that went has a newer ID. Once those have all been tried, and no more
    // have been given out, nothing is missing.
    let mut tried = processes.last_id_before;
    for _ in 0..CHANCES {
        let Some(from) = tried.filter(|_| listing.is_disturbed) else { break };
        let Some(last) = procfs::last_id()?.filter(|&last| last >= from) else { break };
        for id in (from + 1..last + 1).filter(|&id| is_a_process(id)) {
            add(&mut listing, id, NO_INODE)?;
        }
        listing.is_disturbed = last > from;
        tried = Some(last);
    }
    Ok(listing)
}

struct Processes {
    /// The ID and inode of each, in the order of the IDs.
    found: List<(Pid, u64)>,
    /// The ID that had been given out last when the search began.
    last_id_before: Option<Pid>,
}

impl Processes {
    fn find(leader: Pid) -> Result<Self> {
        let mut processes = Self { found: List::new(), last_id_before: procfs::last_id()? };
        let has_proc = procfs::is_ours()?;
        if has_proc {
            procfs::for_each_process(|id, inode| processes.found.push((id, inode)))?;
        }
        if !has_proc || procfs::may_hide_processes()? {
            processes.add_the_hidden(leader)?;
        }
        Ok(processes)
    }

    /// `hidepid` hides processes from /proc, but not from a call that names their ID.
    fn add_the_hidden(&mut self, leader: Pid) -> Result<()> {
        let ids = NewerIds::since(leader)?.or_else(|| NewerIds::by_forking(leader));
        for id in ids.ok_or(Error::ENOSYS)?.worth_trying()?.filter(|&id| is_a_process(id)) {
            if let Err(place) = self.found.binary_search_by_key(&id, |&(id, _)| id) {
                self.found.insert(place, (id, NO_INODE))?;
            }
        }
        Ok(())
    }
}

fn is_a_process(id: Pid) -> bool {
    // SAFETY: the call takes only numbers. Unlike `kill`, it fails for a thread's ID.
    let probe = unsafe { syscall(libc::SYS_tgkill as _, [id as usize, id as usize, 0]) };
    probe != Err(Error::ESRCH)
}
