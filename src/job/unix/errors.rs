//! The errors that a job gives or looks for, beyond those that `Error` names.

use crate::Error;

/// The system cannot show that an ID, or a status, is the job's.
pub const UNPROVEN: Error = ECHILD;

pub const EAGAIN: Error = Error::from_raw_os_error(libc::EAGAIN);
pub const ECHILD: Error = Error::from_raw_os_error(libc::ECHILD);
pub const EINTR: Error = Error::from_raw_os_error(libc::EINTR);
pub const EIO: Error = Error::from_raw_os_error(libc::EIO);
pub const ENOENT: Error = Error::from_raw_os_error(libc::ENOENT);
pub const ENOTSUP: Error = Error::from_raw_os_error(libc::ENOTSUP);
pub const ENOTTY: Error = Error::from_raw_os_error(libc::ENOTTY);
pub const ETIMEDOUT: Error = Error::from_raw_os_error(libc::ETIMEDOUT);

/// Whether the process or the system has run out of descriptors.
pub fn is_out_of_descriptors(error: Error) -> bool {
    matches!(error.raw_os_error(), libc::EMFILE | libc::ENFILE)
}
