//! Linux's processes, from /proc and from pidfds.

mod directory;
mod ids;
mod listing;
mod mounts;
mod pidfd;
mod procfs;
mod watch;

pub use listing::{list_children, list_group, update};
#[cfg(backend = "linux")]
pub use pidfd::Pidfd;
pub use watch::Watch;

use super::super::tracing::{Description, Identity, Kin, Process};
use super::super::waiting::{self, Report};
use crate::{Error, Pid, Result, getpgid, getsid};

/// It takes one descriptor at a time, so one that is free is enough.
pub fn describe(id: Pid) -> Result<Description> {
    let serial = match pidfd::Pidfd::open(id)? {
        Some(pidfd) => pidfd.serial()?,
        None => None,
    };
    let status = procfs::status(id)?;
    let start_tick = status.as_ref().map(|status| status.start_time);
    let process = match status {
        Some(status) => Process {
            id,
            identity: Identity::StartTick(status.start_time),
            kin: status.kin,
            is_alive: status.is_alive,
            is_stopped: status.is_stopped,
        },
        None => match describe_hidden(id) {
            Err(Error::ESRCH) => return Ok(Description::Gone),
            other => other?,
        },
    };
    let identity =
        serial.map_or(process.identity, |number| Identity::Serial { number, start_tick });
    Ok(Description::Present(Process { identity, ..process }))
}

/// Describes a process that /proc does not show. Without a pidfd, a zombie counts as alive unless
/// it is our child.
fn describe_hidden(id: Pid) -> Result<Process> {
    let (group, session) = (getpgid(id)?, getsid(id)?);
    let (parent, has_exited) = match pidfd::Pidfd::open(id)? {
        Some(pidfd) => (pidfd.parent()?.unwrap_or(0), pidfd.has_exited()?),
        None => (0, matches!(waiting::peek(id), Ok(Report::Ended(_)))),
    };
    let kin = Kin { parent, group, session };
    Ok(Process {
        id,
        identity: Identity::Group(group),
        kin,
        is_alive: !has_exited,
        is_stopped: false,
    })
}
