//! Whether each call of `setpgrp` or `getpgrp` in machine code passes arguments.
//!
//! A compiler emits nothing without a purpose. So arguments are passed if their register or stack
//! slot is written and nothing else can use the value; none are if it can hold only rubbish. Where
//! neither shows, as in a wrapper that would pass its own parameters straight on, we are unsure.

mod callees;
mod flow;
mod linked;
mod registers;
mod relocatable;
mod stack;

pub use linked::in_image;
pub use relocatable::in_object;

use flow::{Flow, Text};
use pgrp::table::{self, GETPGRP, SETPGRP, VENDORS};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Bsd,
    Sysv,
    Unsure,
}

pub struct Site {
    pub address: u64,
    pub name: &'static str,
    pub form: Form,
    pub reason: &'static str,
}

pub const VENDORS_NAME: &str = "Linux has no function of this name.";
const UNCALLED: &str = "It is imported, but no call of it was found.";
const FOREIGN: &str = "Only x86-64 and i386 code is read, so its arguments are unknown.";
const ADDRESS: &str = "It is reached through a pointer, so there are no arguments to see.";

/// The names whose calls are reported.
pub fn names() -> impl Iterator<Item = &'static str> {
    [SETPGRP, GETPGRP].into_iter().chain(VENDORS).map(|it| it.name)
}

fn known(name: &[u8]) -> Option<&'static str> {
    names().find(|it| it.as_bytes() == name)
}

/// What the paths that lead to a call say of it.
#[derive(Default)]
struct Evidence {
    is_passed: bool,
    is_rubbish: bool,
}

impl Site {
    /// A vendor's name has only one form.
    fn unread(address: u64, name: &'static str, reason: &'static str) -> Self {
        match table::vendor(name) {
            Some(vendor) => {
                let form = if vendor.arguments > 0 { Form::Bsd } else { Form::Sysv };
                Self { address, name, form, reason: VENDORS_NAME }
            }
            None => Self { address, name, form: Form::Unsure, reason },
        }
    }

    /// Of the call or jump that has the byte at `inside` among its operands.
    fn read(text: &dyn Text, inside: u64, name: &'static str) -> Self {
        let Some(flow) = Flow::around(text, inside) else {
            return Self::unread(inside, name, ADDRESS);
        };
        let unsure = "Its arguments, if it has any, are not set where it is called.";
        let site = Self::unread(flow.code[flow.site].ip(), name, unsure);
        let evidence = match site.form {
            Form::Unsure if text.is_64() => registers::evidence(&flow, name),
            Form::Unsure => stack::evidence(&flow),
            _ => return site,
        };
        let (form, reason) = match (evidence.is_passed, evidence.is_rubbish) {
            (true, false) => (Form::Bsd, "It passes BSD's arguments, which Linux ignores."),
            (false, true) => (Form::Sysv, "It passes no arguments, as Linux expects."),
            _ => return site,
        };
        Self { form, reason, ..site }
    }
}

/// What a whole file was written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Bsd,
    /// It has calls of each form.
    Mixed,
    /// System V, or anything since.
    Host,
    Unsure,
    /// It imports neither call.
    Neither,
}

/// A file that imports `setpgid` was built for a POSIX host.
pub fn verdict(sites: &[Site], imports_setpgid: bool) -> Verdict {
    let plain = || sites.iter().filter(|it| table::has_two_forms(it.name));
    match [Form::Bsd, Form::Sysv, Form::Unsure].map(|form| plain().any(|it| it.form == form)) {
        [true, true, _] => Verdict::Mixed,
        [true, false, _] => Verdict::Bsd,
        [false, false, false] => Verdict::Neither,
        [false, false, true] if !imports_setpgid => Verdict::Unsure,
        _ => Verdict::Host,
    }
}
