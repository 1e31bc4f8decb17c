//! The processes of the BSDs and macOS, from sysctl(3). Each kernel's file says how to ask for its
//! records and how to read one. A listing has the zombies too.

#[cfg_attr(target_os = "freebsd", path = "freebsd.rs")]
#[cfg_attr(target_os = "netbsd", path = "netbsd.rs")]
#[cfg_attr(target_os = "openbsd", path = "openbsd.rs")]
#[cfg_attr(target_vendor = "apple", path = "apple.rs")]
mod kernel;
mod watch;

pub use watch::Watch;

use crate::c_runtime::checked;
use crate::job::list::List;
use crate::job::unix::clock;
use crate::job::unix::tracing::{Description, Entry, Identity, Kin, Listing, Process, Suspects};
use crate::job::unix::waiting::{self, Report};
use crate::{Error, Pid, Result};
use core::ptr::null_mut;
use kernel::Record;

/// Which processes to ask for.
#[derive(Clone, Copy)]
enum Query {
    All,
    Group(Pid),
    One(Pid),
}

pub fn update(_: Pid, earlier: &mut Listing) -> Result<()> {
    listing(Query::All).map(|listing| *earlier = listing)
}

/// A listing has each process's parent already.
pub fn list_children(_: Pid, _: &mut Listing) -> Result<Suspects> {
    Ok(Suspects::new())
}

pub fn list_group(group: Pid) -> Result<Listing> {
    listing(Query::Group(group))
}

/// Gives `EPERM` for a live child of ours that the system hides from us.
pub fn describe(id: Pid) -> Result<Description> {
    /// NetBSD gives no start time during an exec, and it and OpenBSD give none during an exit.
    const ATTEMPTS: usize = 100;

    for _ in 0..ATTEMPTS {
        match read_process(id)? {
            Some(Process { identity: Identity::Forgotten, is_alive: true, .. }) => clock::pause(),
            Some(process) => return Ok(Description::Present(process)),
            None => return describe_hidden(id),
        }
    }
    Err(Error::EAGAIN)
}

/// A system may be set to hide other users' processes, but a parent can still wait for its child.
fn describe_hidden(id: Pid) -> Result<Description> {
    match waiting::peek(id) {
        Ok(Report::Ended(_)) => {
            let kin = Kin::default();
            Ok(Description::Present(Process {
                id,
                identity: Identity::Forgotten,
                kin,
                is_alive: false,
                is_stopped: false,
            }))
        }
        Ok(_) => Err(Error::EPERM),
        Err(_) => Ok(Description::Gone),
    }
}

fn read_process(id: Pid) -> Result<Option<Process>> {
    let mut found = records(Query::One(id))?;
    // Asked for one process, some kernels pass over a zombie, which still takes a signal.
    if found.is_empty() && crate::backend::kill(id, 0) != Err(Error::ESRCH) {
        found = records(Query::All)?;
    }
    Ok(found.iter().find(|record| kernel::id(record) == id).map(|record| {
        let (identity, kin) = (kernel::identity(record), kernel::kin(record));
        let (is_alive, is_stopped) = (kernel::is_alive(record), kernel::is_stopped(record));
        Process { id, identity, kin, is_alive, is_stopped }
    }))
}

fn listing(query: Query) -> Result<Listing> {
    let mut listing = Listing::default();
    for record in records(query)?.iter() {
        listing.entries.push(Entry {
            id: kernel::id(record),
            kin: kernel::kin(record),
            has_its_parent: true,
        })?;
    }
    Ok(listing)
}

fn records(query: Query) -> Result<List<Record>> {
    /// The table may grow between the question of its size and the question itself.
    const ATTEMPTS: usize = 16;

    for _ in 0..ATTEMPTS {
        let fetch = || {
            let count = match query {
                Query::One(_) => 1,
                // SAFETY: with no buffer, the call only gives the size.
                _ => unsafe { sysctl(query, null_mut(), 0) }?,
            };
            let (mut records, room) = (List::new(), count + count / 8 + 1);
            // SAFETY: that much is reserved, and the kernel says how many records it has written.
            unsafe {
                let written = sysctl(query, records.reserve(room)?, room)?;
                records.assume_added(written.min(room));
            }
            Ok(records)
        };
        match fetch() {
            Err(Error::ESRCH) => return Ok(List::new()),
            Err(error) if error.raw_os_error() == libc::ENOMEM => {}
            result => return result,
        }
    }
    Err(Error::EAGAIN)
}

/// Returns the number of records.
///
/// # Safety
///
/// `buffer` has room for `room` records, or is null.
unsafe fn sysctl(query: Query, buffer: *mut Record, room: usize) -> Result<usize> {
    let (mut name, mut size) = (kernel::sysctl_name(query, room), room * size_of::<Record>());
    // SAFETY: the kernel reads the name, and writes at most `size` bytes.
    checked(|| unsafe {
        libc::sysctl(name.as_mut_ptr(), name.len() as _, buffer.cast(), &mut size, null_mut(), 0)
    })?;
    // A remainder means that the kernel's records are not the ones that we know.
    if size % size_of::<Record>() == 0 { Ok(size / size_of::<Record>()) } else { Err(Error::EIO) }
}

fn microseconds(seconds: u64, fraction: u64) -> u64 {
    seconds.wrapping_mul(1_000_000).wrapping_add(fraction)
}

#[cfg(any(target_os = "freebsd", target_os = "openbsd"))]
fn boot_time() -> u64 {
    let name = [libc::CTL_KERN, libc::KERN_BOOTTIME];
    let (mut time, mut size) =
        (libc::timeval { tv_sec: 0, tv_usec: 0 }, size_of::<libc::timeval>());
    // SAFETY: the kernel reads the name, and writes at most `size` bytes.
    let _ = checked(|| unsafe {
        libc::sysctl(name.as_ptr(), 2, (&raw mut time).cast(), &mut size, null_mut(), 0)
    });
    microseconds(time.tv_sec as u64, time.tv_usec as u64)
}
