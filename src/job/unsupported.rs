//! A system on which no job can be made.

use super::{Options, RawCommand};
use crate::{Error, Pid, Result};
use core::ffi::c_int;
use core::time::Duration;

pub enum Job {}

impl Job {
    pub unsafe fn spawn(_: &RawCommand, _: Options) -> Result<Self> {
        Err(Error::ENOSYS)
    }

    #[cfg(feature = "std")]
    pub fn start(_: std::process::Command, _: Options) -> std::io::Result<(Self, super::Pipes)> {
        Err(Error::ENOSYS.into())
    }

    pub fn adopt(_: Pid) -> Result<Self> {
        Err(Error::ENOSYS)
    }

    pub fn id(&self) -> Pid {
        match *self {}
    }

    pub fn descriptor(&self) -> Result<isize> {
        match *self {}
    }

    pub fn signal(&self, _: c_int) -> Result<()> {
        match *self {}
    }

    pub fn signal_leader(&self, _: c_int) -> Result<()> {
        match *self {}
    }

    pub fn for_each_process(&self, _: &mut dyn FnMut(Pid)) -> Result<()> {
        match *self {}
    }

    pub fn is_a_forked_copy(&self) -> bool {
        match *self {}
    }

    pub fn is_running(&self) -> Result<bool> {
        match *self {}
    }

    pub fn wait(&self, _: Option<Duration>) -> Result<c_int> {
        match *self {}
    }

    pub fn ask_to_end(&self, _: c_int) -> Result<()> {
        match *self {}
    }

    pub fn end(&self, _: Duration) -> Result<()> {
        match *self {}
    }
}

/// No job exists to give a status, so this is never called.
#[cfg(feature = "std")]
pub fn exit_status(_: c_int) -> std::process::ExitStatus {
    std::process::ExitStatus::default()
}
