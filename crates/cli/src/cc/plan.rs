//! Decides, from the uses of `setpgrp` or `getpgrp`, what to tell the overlay about that name.

use super::uses::Use;
use crate::dialect::{Dialect, Form};

// As in include/pgrp/overlay.h.
const SURVEYED: u8 = 1;
const BSD_FORM: u8 = 2;
const MIXED: u8 = 4;
const DECLARED: u8 = 8;
const DEFINED: u8 = 16;

/// What the sources of one command do with a name.
#[derive(Default)]
pub struct Findings {
    /// One list for each source that mentions the name.
    pub uses: Vec<Vec<Use>>,
    /// The program defines a macro of this name, or undefines one.
    pub has_own_macro: bool,
    pub undefines: bool,
}

pub struct Plan {
    pub flags: u8,
    /// What the user must hear, if the result may not be what the source means.
    pub doubt: Option<&'static str>,
}

impl Findings {
    pub fn any(&self, test: impl Fn(Use) -> bool) -> bool {
        self.uses.iter().flatten().any(|&each| test(each))
    }

    /// Whether the function itself may be used in this form.
    fn reaches(&self, wanted: Form) -> bool {
        self.any(|each| match each {
            Use::Call(form) | Use::GuardedCall(form) => form == wanted,
            Use::Prototype { form, .. } | Use::Definition(form) => form == wanted,
            _ => false,
        })
    }

    /// Whether renaming this form would break something.
    fn pins(&self, wanted: Form) -> bool {
        self.any(|each| match each {
            Use::GuardedCall(form) | Use::MemberCall(form) => form == wanted,
            Use::Prototype { form, .. } | Use::Definition(form) => form == wanted,
            _ => false,
        })
    }

    pub fn plan(&self, dialect: Option<&Dialect>) -> Plan {
        let declares_first = |uses: &Vec<Use>| {
            matches!(
                uses.iter().find(|each| !matches!(each, Use::Variable | Use::MemberCall(_))),
                Some(
                    Use::OldDeclaration { at_file_scope: true, .. }
                        | Use::Prototype { at_file_scope: true, .. }
                        | Use::Definition(_)
                )
            )
        };
        let declared = !self.uses.is_empty() && self.uses.iter().all(declares_first);
        let mut plan = dialect.map_or_else(|| self.counted(), |it| self.fixed(Form::of(it)));
        plan.flags |= SURVEYED | if declared { DECLARED } else { 0 };
        if plan.flags & MIXED == 0 && self.any(|each| matches!(each, Use::Definition(_))) {
            plan.flags |= DEFINED;
        }
        plan
    }

    /// Where the program's declaration replaces ours, the compiler may not check its calls.
    fn fixed(&self, form: Form) -> Plan {
        let other = if form == Form::Bsd { Form::SystemV } else { Form::Bsd };
        let doubt = self.any(|each| each == Use::Call(other));
        Plan { flags: 0, doubt: doubt.then_some("is called in the form of another dialect") }
    }

    fn counted(&self) -> Plan {
        let (pins_sysv, pins_bsd) = (self.pins(Form::SystemV), self.pins(Form::Bsd));
        let address = self.any(|each| each == Use::Address);
        // An address keeps the host's meaning, unless a pointer is seen to take BSD's arguments.
        let sysv = self.reaches(Form::SystemV) || (address && !pins_bsd);
        let bsd = self.reaches(Form::Bsd) || (address && pins_bsd);
        let flags = match (sysv, bsd) {
            (_, false) => 0,
            (false, true) => BSD_FORM,
            _ if pins_sysv && pins_bsd => 0,
            _ if pins_bsd => BSD_FORM | MIXED,
            _ => MIXED,
        };
        let doubt = if address {
            Some("has its address taken, so there are no arguments to count")
        } else if sysv && bsd && (flags & MIXED == 0 || self.has_own_macro) {
            Some("is used in both forms, and they cannot be told apart here")
        } else if bsd && self.undefines {
            Some("is called with arguments after #undef, which hides it from the overlay's macros")
        } else {
            None
        };
        Plan { flags, doubt }
    }
}
