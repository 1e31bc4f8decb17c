//! What some errors mean to a job.

use crate::Error;

/// The system cannot show that an ID, or a status, is the job's.
pub const UNPROVEN: Error = Error::ECHILD;

/// Whether the process or the system has run out of descriptors.
pub fn is_out_of_descriptors(error: Error) -> bool {
    matches!(error.raw_os_error(), libc::EMFILE | libc::ENFILE)
}
