//! A system that has no way to list its processes, or none that the `libc` crate declares.

use super::super::tracing::{Description, Identity, Listing, Suspects};
use crate::{Error, Pid, Result};
use core::ffi::c_int;

pub fn update(_: Pid, _: &mut Listing) -> Result<()> {
    Err(Error::ENOSYS)
}

pub fn list_children(_: Pid, _: &mut Listing) -> Result<Suspects> {
    Err(Error::ENOSYS)
}

pub fn list_group(_: Pid) -> Result<Listing> {
    Err(Error::ENOSYS)
}

pub fn describe(_: Pid) -> Result<Description> {
    Err(Error::ENOSYS)
}

pub enum Watch {}

impl Watch {
    pub fn open(_: Pid) -> Result<Self> {
        Err(Error::ENOSYS)
    }

    pub fn could_be(&self, _: Identity) -> Result<bool> {
        match *self {}
    }

    pub fn is_unreaped(&self) -> Result<bool> {
        match *self {}
    }

    pub fn exit_event(&self) -> Result<c_int> {
        match *self {}
    }

    pub fn signal(&self, _: c_int) -> Option<Result<()>> {
        match *self {}
    }

    pub fn signal_group(&self, _: c_int) -> Option<Result<()>> {
        match *self {}
    }

    pub fn status_after_reaping(&self) -> Option<c_int> {
        match *self {}
    }
}
