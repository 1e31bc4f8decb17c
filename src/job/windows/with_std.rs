//! A job from the standard library's `Command`.

use super::api::{HANDLE, Handle};
use super::{Job, new_job_object, program, spawn, text};
use crate::Error;
use crate::job::{Options, Pipes};
use core::ffi::c_int;
use std::io;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::vec::Vec;

#[link(name = "ntdll")]
unsafe extern "system" {
    /// A `Child` does not give the thread that `ResumeThread` would need. A failure is negative.
    safe fn NtResumeProcess(process: HANDLE) -> i32;
}

impl Job {
    pub fn start(mut command: Command, options: Options) -> io::Result<(Self, Pipes)> {
        // The standard library would run a batch file through `cmd.exe`.
        let name: Vec<u16> = command.get_program().encode_wide().collect();
        if text::is_batch_file(&name)
            || program::full_path(&name).is_ok_and(|path| text::is_batch_file(&path))
        {
            return Err(Error::ENOEXEC.into());
        }
        let object = new_job_object()?;
        let mut child = command.creation_flags(spawn::creation_flags(options)?).spawn()?;
        let resume = |leader: &Handle| match NtResumeProcess(leader.raw()) {
            0.. => Ok(()),
            _ => Err(Error::EPERM),
        };
        let job = Handle::duplicate(child.as_raw_handle() as HANDLE, false)
            .and_then(|leader| Self::of_suspended(object, leader, child.id(), options, resume))
            .inspect_err(|_| _ = child.kill())?;
        Ok((job, Pipes::of(child)))
    }
}

pub fn exit_status(code: c_int) -> ExitStatus {
    ExitStatus::from_raw(code as u32)
}
