//! Programs for compilers that had no `void` defined it as a macro. The host's headers need the
//! real one, so [`mark`] hides theirs from the preprocessor, and [`restore`] brings it back.
//!
//! ```c
//! #define void int
//! int getpid(void);  /* the host's */      int getpid(void);
//! void f() { }                             int f() { }
//! ```

use super::OldMacros;
use crate::code::Code;
use crate::edits::Rule;
use crate::lexer;
use crate::report::TraceLine;
use crate::splices::Splices;

const RULE: Rule =
    Rule { name: "void-as-a-macro", effect: "the host's headers keep the real void" };
const HIDDEN: &str = "pgrp_real_void";

pub fn find(code: &Code, found: &mut OldMacros) {
    for directive in code.own_directives().filter(|it| lexer::starts_with(it, &["define", "void"]))
    {
        let location = code.location_of_offset(code.span(directive).start);
        found.trace.push(TraceLine { location, rule: &RULE, subject: "void".into() });
    }
}

pub fn mark(unexpanded: &Code, splices: &mut Splices) {
    let hosts = unexpanded.mentions(b"void").filter(|&at| unexpanded.is_in_system_header(at));
    hosts.for_each(|at| splices.replace(unexpanded.span(unexpanded.token(at)), HIDDEN));
}

pub fn restore(code: &Code, splices: &mut Splices) {
    code.mentions(HIDDEN.as_bytes())
        .for_each(|at| splices.replace(code.span(code.token(at)), "void"));
}

#[cfg(test)]
mod tests {
    use super::super::{mark_macros, settle_marks};

    #[test]
    fn only_the_hosts_void_is_hidden() {
        let text = "# 1 \"s.h\" 3\nint f(void);\n# 1 \"t.c\"\nvoid g();";
        let marked = mark_macros(text.as_bytes());
        assert_eq!(marked, text.replace("(void)", "(pgrp_real_void)").as_bytes());
        assert_eq!(settle_marks(&marked), text.as_bytes());
    }
}
