//! The calls that legacy code makes.

use core::ffi::c_char;
use pgrp::table::{self, Dialect, Meaning};

/// A name in the table: its place there, and its usual meaning.
#[derive(Clone, Copy)]
pub struct Call {
    pub index: usize,
    pub usual: &'static Meaning,
}

impl Call {
    pub const COUNT: usize = table::PLAIN.len() + table::VENDORS.len();

    /// # Safety
    ///
    /// `name` is a C string.
    pub unsafe fn named(name: *const c_char) -> Option<Self> {
        // SAFETY: each comparison stops at the first difference, which the terminator is.
        let byte = |at: usize| unsafe { *name.add(at) } as u8;
        if !INITIALS[usize::from(byte(0))] {
            return None;
        }
        let is_same = |known: &str| {
            known.bytes().enumerate().all(|(at, it)| byte(at) == it) && byte(known.len()) == 0
        };
        let mut all = table::names().enumerate().map(|(index, usual)| Self { index, usual });
        all.find(|call| is_same(call.usual.name))
    }

    /// Whether the host's function of this name already does what `dialect` wants.
    pub fn is_hosts(self, dialect: &Dialect) -> bool {
        pgrp::has_job_control() && dialect.departure(self.usual.name).is_none()
    }
}

/// Which bytes start one of the names. This turns away most of a program's imports at once.
static INITIALS: [bool; 256] = {
    let (mut initials, mut index) = ([false; 256], 0);
    while index < Call::COUNT {
        let meaning = match index.checked_sub(table::PLAIN.len()) {
            Some(vendor) => &table::VENDORS[vendor],
            None => &table::PLAIN[index],
        };
        initials[meaning.name.as_bytes()[0] as usize] = true;
        index += 1;
    }
    initials
};
