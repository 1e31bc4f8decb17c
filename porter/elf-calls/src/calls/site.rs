//! One call, and what it shows.

use super::flow::{Flow, Text};
use super::{registers, stack};
use pgrp::table;
use pgrp_vocabulary::Form;

pub struct Site {
    pub address: u64,
    pub name: &'static str,
    pub form: Form,
    pub reason: &'static str,
}

const VENDORS_NAME: &str = "Linux has no function of this name.";
pub(super) const UNCALLED: &str = "It is imported, but no call of it was found.";
pub(super) const FOREIGN: &str = "Only x86-64 and i386 code is read, so its arguments are unknown.";
pub(super) const ADDRESS: &str =
    "It is reached through a pointer, so there are no arguments to see.";

impl Site {
    /// A vendor's name has only one form.
    pub(super) fn unread(address: u64, name: &'static str, reason: &'static str) -> Self {
        match table::vendor(name) {
            Some(vendor) => {
                let form = if vendor.arguments > 0 { Form::Bsd } else { Form::Sysv };
                Self { address, name, form, reason: VENDORS_NAME }
            }
            None => Self { address, name, form: Form::Unsure, reason },
        }
    }

    /// Of the call or jump that has the byte at `inside` among its operands.
    pub(super) fn read(text: &dyn Text, inside: u64, name: &'static str) -> Self {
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

#[cfg(test)]
mod tests {
    use super::super::flow::Callee;
    use super::*;
    use iced_x86::Instruction;

    struct Bytes {
        code: Vec<u8>,
        is_64: bool,
    }

    impl Text for Bytes {
        fn is_64(&self) -> bool {
            self.is_64
        }

        fn region(&self, address: u64) -> Option<(u64, &[u8])> {
            (address < self.code.len() as u64).then_some((0, &self.code))
        }

        fn callee(&self, _: &Instruction) -> Callee<'_> {
            Callee::Import(b"getpid")
        }
    }

    const CALL: [u8; 5] = [0xe8, 0, 0x10, 0, 0];
    const PADDING: [u8; 32] = [0x90; 32];

    /// The form of a call of `getpgrp` that follows another call, and then `setup`.
    fn form_after(setup: &[u8], clean_up: &[u8], is_64: bool) -> Form {
        let before = [&PADDING[..], &CALL, setup].concat();
        let code = [&before[..], &CALL, clean_up, &[0xc3]].concat();
        Site::read(&Bytes { code, is_64 }, before.len() as u64 + 1, "getpgrp").form
    }

    #[test]
    fn a_register_that_is_set_for_the_call_is_an_argument() {
        let move_eax_to_edi = [0x89, 0xc7];
        assert_eq!(form_after(&move_eax_to_edi, &[], true), Form::Bsd);
        assert_eq!(form_after(&[], &[], true), Form::Sysv);
    }

    #[test]
    fn on_i386_a_push_is_an_argument() {
        let (push_7, add_4_to_esp) = ([0x6a, 7], [0x83, 0xc4, 4]);
        assert_eq!(form_after(&push_7, &add_4_to_esp, false), Form::Bsd);
    }

    #[test]
    fn a_vendors_name_has_only_one_form() {
        let forms = ["setpgrp2", "setpgrp3", "setpgrp"].map(|name| Site::unread(0, name, "").form);
        assert_eq!(forms, [Form::Bsd, Form::Sysv, Form::Unsure]);
    }
}
