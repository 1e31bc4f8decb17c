//! The terminal's calls for anything that holds a descriptor, such as a `File` or `Stdin`.
//!
//! ```
//! # if !pgrp::has_job_control() { return Ok(()) }
//! let file = std::fs::File::open(std::env::current_exe()?)?;
//! assert_eq!(pgrp::fd::tcgetpgrp(&file), Err(pgrp::Error::ENOTTY));
//! # Ok::<(), std::io::Error>(())
//! ```

use crate::{Pid, Result};
use std::os::fd::{AsFd, AsRawFd};

/// [`tcgetpgrp`](crate::tcgetpgrp): the foreground group of the controlling terminal.
#[inline]
pub fn tcgetpgrp(terminal: impl AsFd) -> Result<Pid> {
    crate::tcgetpgrp(terminal.as_fd().as_raw_fd())
}

/// [`tcsetpgrp`](crate::tcsetpgrp): gives the controlling terminal to group `pgid`.
#[inline]
pub fn tcsetpgrp(terminal: impl AsFd, pgid: Pid) -> Result<()> {
    crate::tcsetpgrp(terminal.as_fd().as_raw_fd(), pgid)
}

/// [`set_foreground`](crate::set_foreground): does that from the background too.
#[inline]
pub fn set_foreground(terminal: impl AsFd, pgid: Pid) -> Result<()> {
    crate::set_foreground(terminal.as_fd().as_raw_fd(), pgid)
}
