//! The calls that legacy code makes.

use super::text::is_c_string;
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
        // SAFETY: the caller vouches for it.
        unsafe {
            if !INITIALS[usize::from(*name as u8)] {
                return None;
            }
            let mut all = table::names().enumerate().map(|(index, usual)| Self { index, usual });
            all.find(|call| is_c_string(name, call.usual.name))
        }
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
