//! Decides what the process-group calls of one preprocessed source need.
//!
//! Each of the table's names gets a [`binding`]. There are two ways to carry that out. The better
//! is [`by_header`], with which the compiler reads the user's own file. What no header can say is
//! done [`by_edits`] to the preprocessed text.

mod binding;
mod by_edits;
mod by_header;
mod name;

pub use binding::Need;
pub use by_header::Header;

use crate::code::Location;
use crate::edits::Edits;
use crate::facts::Facts;
use crate::syntax::Unit;
use binding::Binding;
use name::Name;
use pgrp::table::SETPGRP;
use pgrp_vocabulary::Options;

pub(crate) struct Bindings {
    pub need: Need,
    /// The names that are not left to the host.
    pub names: Vec<&'static str>,
    /// `None` if it takes the edits.
    pub header: Option<Header>,
    /// The first call whose meaning would be another under `--old`.
    pub call_that_old_changes: Option<Location>,
}

/// Binds each name in both ways: in the header that it returns, and in `edits`.
pub(crate) fn bind(unit: &Unit, facts: &Facts, options: Options, edits: &mut Edits) -> Bindings {
    let mut all = Bindings {
        need: Need::Nothing,
        names: Vec::new(),
        header: Some(Header::default()),
        call_that_old_changes: None,
    };
    for name in Name::all(unit, facts, options) {
        let Some(binding) = Binding::choose(&name, &mut edits.warnings) else { continue };
        let need = binding.need(&name);
        all.need = all.need.max(need);
        all.header = all.header.and_then(|header| by_header::bind(&name, binding, header));
        if need > Need::Nothing {
            all.names.push(name.spelling());
            by_edits::bind(&name, binding, edits);
        }
        if name.spelling() == SETPGRP.name && matches!(binding, Binding::Ours { .. }) {
            all.call_that_old_changes = name.call_for_a_session().map(|at| unit.code.location(at));
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::translation::{Translation, translate_example};

    const HOST: &str = "# 1 \"/usr/include/unistd.h\" 1 3\n\
                        extern int setpgrp(void); extern int getpgrp(void);\n# 1 \"t.c\" 2\n";

    fn planned(source: &str, options: &str) -> Translation {
        translate_example(&[HOST, source].concat(), options)
    }

    #[test]
    fn only_another_meaning_needs_a_port() {
        for (source, options, need) in [
            ("f() { setpgrp(); }", "auto", Need::Nothing),
            ("f() { setpgrp(); }", "svr4", Need::Always),
            ("f() { setpgrp(1, 2); }", "auto", Need::Always),
            ("f(p) struct s *p; { p->setpgrp(1, 2); }", "bsd", Need::Nothing),
            ("char setpgrp(); f() { setpgrp(); }", "auto", Need::IfRejected),
            ("static setpgrp(a) { }", "auto", Need::IfRejected),
        ] {
            assert_eq!(planned(source, options).need, need, "{source}");
        }
    }

    #[test]
    fn a_header_serves_unless_one_spelling_needs_two_treatments() {
        for (source, has_header) in [
            ("f() { setpgrp(1, 2); }", true),
            ("void setpgrp(); f() { setpgrp(1, 2); }", true),
            ("f() { getpgrp(getpgrp()); }", true),
            ("setpgrp(a, b) { }", true),
            ("f() { getpgrp(getpgrp()); p->getpgrp(1); }", false),
            ("f() { setpgrp(0); }", false),
        ] {
            assert_eq!(planned(source, "auto").header.is_some(), has_header, "{source}");
        }
    }

    #[test]
    fn auto_warns_of_an_address_whose_form_is_unknown() {
        assert_eq!(planned("int (*p)() = setpgrp;", "auto").edits.warnings.len(), 1);
        assert_eq!(planned("int (*p)(void) = setpgrp;", "auto").edits.warnings.len(), 0);
        assert_eq!(planned("int (*p)() = setpgrp;", "bsd").edits.warnings.len(), 0);
    }

    #[test]
    fn old_changes_the_calls_that_asked_for_a_session() {
        let is_changed = |call| planned(call, "auto").call_that_old_changes.is_some();
        let calls = ["f() { setpgrp(); }", "f() { setpgrp(p, 0); }", "f() { setpgrp(0, p); }"];
        assert_eq!(calls.map(is_changed), [true, true, false]);
    }
}
