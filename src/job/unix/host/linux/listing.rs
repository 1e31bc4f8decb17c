//! Lists Linux's processes. To learn a process's parent costs ten times what its group or session
//! does, so a listing starts with none, and the job's processes are asked for their children.

use super::ids::NewerIds;
use super::pidfd::Pidfd;
use super::{mounts, procfs};
use crate::job::list::List;
use crate::job::unix::clock::Instant;
use crate::job::unix::tracing::{Bookmark, Entry, Kin, Listing, Suspects};
use crate::job::unix::waiting;
use crate::linux_syscall::tgkill;
use crate::{Error, Pid, Result, backend, getpgid, getsid};
use core::time::Duration;

/// How long a listing is added to, before it is made anew. That is too short for the IDs to go round.
const LIFE_OF_A_LISTING: Duration = Duration::from_millis(20);
/// An ID is given out a moment before its process can be found, so this many are tried again.
const LATEST_IDS: Pid = 64;

pub fn list_group(group: Pid) -> Result<Listing> {
    let mut listing = list(group)?;
    listing.entries.retain(|entry| entry.kin.group == group);
    Ok(listing)
}

pub fn update(leader: Pid, listing: &mut Listing) -> Result<()> {
    if listing.bookmark.is_some_and(|bookmark| !bookmark.expiry.has_passed()) {
        catch_up(listing)?;
        if !listing.is_disturbed {
            return Ok(());
        }
    }
    list(leader).map(|new| *listing = new)
}

fn list(leader: Pid) -> Result<Listing> {
    // If these calls are refused even for ourselves, then their refusal for others says nothing.
    getpgid(0).and(getsid(0))?;
    let (mut listing, last_id) = (Listing::default(), procfs::last_id()?);
    for &id in all_ids(leader)?.iter() {
        add(&mut listing, id)?;
    }
    let expiry = Instant::now().plus(LIFE_OF_A_LISTING);
    listing.bookmark = last_id.map(|last_id| Bookmark { last_id, expiry });
    if listing.is_disturbed {
        catch_up(&mut listing)?;
    }
    Ok(listing)
}

fn all_ids(leader: Pid) -> Result<List<Pid>> {
    let has_proc = procfs::is_ours()?;
    let mut ids = if has_proc { procfs::processes()? } else { List::new() };
    // `hidepid` hides processes from /proc, but not from a call that names their ID.
    if !has_proc || mounts::may_hide_processes()? {
        let newer = NewerIds::since(leader)?.or_else(|| NewerIds::by_forking(leader));
        ids.extend(newer.ok_or(Error::ENOSYS)?.worth_trying()?.filter(|&id| is_a_process(id)))?;
    }
    Ok(ids)
}

/// Adds the processes that have been born since the bookmark. Once their IDs have all been tried, and
/// no more have been given out, nothing is missing. Until then the listing counts as disturbed.
fn catch_up(listing: &mut Listing) -> Result<()> {
    /// How often to try for a moment in which no process is born.
    const CHANCES: usize = 64;

    listing.is_disturbed = true;
    let Some(mut bookmark) = listing.bookmark else { return Ok(()) };
    let mut first = (bookmark.last_id - LATEST_IDS).max(1);
    for _ in 0..CHANCES {
        for id in first..bookmark.last_id + 1 {
            if position(listing, id).is_err() && is_a_process(id) {
                add(listing, id)?;
            }
        }
        listing.bookmark = Some(bookmark);
        match procfs::last_id()? {
            Some(last) if last > bookmark.last_id => {
                (first, bookmark.last_id) = (bookmark.last_id + 1, last);
            }
            last => {
                listing.is_disturbed = last != Some(bookmark.last_id);
                break;
            }
        }
    }
    Ok(())
}

fn position(listing: &Listing, id: Pid) -> core::result::Result<usize, usize> {
    listing.entries.binary_search_by_key(&id, |entry| entry.id)
}

fn add(listing: &mut Listing, id: Pid) -> Result<()> {
    let Err(place) = position(listing, id) else { return Ok(()) };
    let read_kin = || {
        let session = getsid(id)?;
        Ok(Kin { parent: 0, group: if session == id { id } else { getpgid(id)? }, session })
    };
    match read_kin() {
        Ok(kin) => listing.entries.insert(place, Entry { id, kin, has_its_parent: false })?,
        Err(Error::ESRCH) => listing.is_disturbed = true,
        // A security module keeps us from another domain's process, so it is none of ours.
        Err(Error::EACCES | Error::EPERM) => {}
        Err(error) => return Err(error),
    }
    Ok(())
}

pub fn list_children(parent: Pid, listing: &mut Listing) -> Result<Suspects> {
    let readings = [procfs::family(parent)?, procfs::family(parent)?];
    for family in readings.iter().flatten() {
        family.children.iter().try_for_each(|&id| add_child(listing, id, parent))?;
    }
    match &readings {
        [Some(first), Some(second)] if first.agrees_with(second) => {}
        _ if !is_a_process(parent) => listing.is_disturbed = true,
        // Its children are changing, or it is hidden, or the kernel does not name them.
        _ => {
            read_every_parent(listing)?;
            return hidden_suspects(parent, listing);
        }
    }
    Ok(Suspects::new())
}

fn add_child(listing: &mut Listing, id: Pid, parent: Pid) -> Result<()> {
    add(listing, id)?;
    if let Some(entry) = position(listing, id).ok().and_then(|at| listing.entries.get_mut(at)) {
        (entry.kin.parent, entry.has_its_parent) = (parent, true);
    }
    Ok(())
}

/// A parent that the system will not name is 0.
fn read_every_parent(listing: &mut Listing) -> Result<()> {
    for entry in listing.entries.iter_mut().filter(|entry| !entry.has_its_parent) {
        let by_pidfd = Pidfd::open(entry.id)?.map_or(Ok(None), |pidfd| pidfd.parent())?;
        entry.kin.parent = match by_pidfd {
            Some(parent) => parent,
            None => procfs::status(entry.id)?.map_or(0, |status| status.kin.parent),
        };
        entry.has_its_parent = true;
    }
    Ok(())
}

/// Before Linux 6.13, nothing ties a process that `hidepid` hides to a parent that it also hides.
/// Any such process may be the child, if it is newer, is not our own child, and takes our signals.
fn hidden_suspects(parent: Pid, listing: &Listing) -> Result<Suspects> {
    let mut suspects = Suspects::new();
    let is_hidden = |id: Pid| Ok(procfs::is_ours()? && procfs::status(id)?.is_none());
    let Some(newer) = NewerIds::since(parent)? else { return Ok(suspects) };
    if is_hidden(parent)? {
        for &Entry { id, kin, .. } in listing.entries.iter() {
            let may_be_its_child = kin.parent == 0 && id != parent && newer.contains(id);
            let is_in_reach = || backend::kill(id, 0).is_ok() && waiting::peek(id).is_err();
            if may_be_its_child && is_in_reach() && is_hidden(id)? {
                suspects.push(id)?;
            }
        }
    }
    Ok(suspects)
}

fn is_a_process(id: Pid) -> bool {
    // Unlike `kill`, this fails for a thread's ID.
    tgkill(id, id, 0) != Err(Error::ESRCH)
}
