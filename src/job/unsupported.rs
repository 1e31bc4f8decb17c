//! A system on which no job can be made.

use super::{Placement, RawCommand};
use crate::{Error, Pid, Result};
use core::ffi::c_int;

pub enum Job {}

impl Job {
    #[inline]
    pub unsafe fn spawn(_: &RawCommand, _: Placement) -> Result<Self> {
        Err(Error::ENOSYS)
    }

    #[cfg(feature = "std")]
    pub fn start(
        _: std::process::Command,
        _: Placement,
    ) -> std::io::Result<(Self, std::process::Child)> {
        Err(Error::ENOSYS.into())
    }

    #[inline]
    pub fn adopt(_: Pid) -> Result<Self> {
        Err(Error::ENOSYS)
    }

    #[inline]
    pub fn id(&self) -> Pid {
        match *self {}
    }

    #[inline]
    pub fn signal(&self, _: c_int) -> Result<()> {
        match *self {}
    }

    #[inline]
    pub fn is_running(&self) -> Result<bool> {
        match *self {}
    }

    #[inline]
    pub fn wait(&self, _: Option<u64>) -> Result<c_int> {
        match *self {}
    }

    #[inline]
    pub fn end(&self, _: u64) -> Result<()> {
        match *self {}
    }
}
