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
mod site;
mod stack;

pub use linked::in_image;
pub use relocatable::in_object;
pub use site::Site;

use pgrp::table;
use pgrp_vocabulary::Form;

/// What a whole file was written for.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    let plain = || sites.iter().filter(|site| table::has_two_forms(site.name));
    match [Form::Bsd, Form::Sysv, Form::Unsure].map(|form| plain().any(|site| site.form == form)) {
        [true, true, _] => Verdict::Mixed,
        [true, false, _] => Verdict::Bsd,
        [false, false, false] => Verdict::Neither,
        [false, false, true] if !imports_setpgid => Verdict::Unsure,
        _ => Verdict::Host,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_calls_together_give_the_verdict() {
        let of = |forms: &[Form], imports_setpgid| {
            let site = |&form| Site { address: 0, name: "getpgrp", form, reason: "" };
            verdict(&forms.iter().map(site).collect::<Vec<_>>(), imports_setpgid)
        };
        assert_eq!(of(&[], false), Verdict::Neither);
        assert_eq!(of(&[Form::Bsd, Form::Unsure], true), Verdict::Bsd);
        assert_eq!(of(&[Form::Bsd, Form::Sysv], false), Verdict::Mixed);
        assert_eq!(of(&[Form::Unsure], false), Verdict::Unsure);
        assert_eq!(of(&[Form::Unsure], true), Verdict::Host);
    }
}
