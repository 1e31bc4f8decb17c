//! Programs for compilers that had no `void` defined it as a macro. The host's headers need the
//! real one, so [`mark`] hides theirs from the preprocessor, and [`restore`] brings it back.
//!
//! ```c
//! #define void int
//! int getpid(void);  /* the host's */      int getpid(void);
//! void f() { }                             int f() { }
//! ```

use crate::code::Code;
use crate::edits::Edits;
use crate::lexer;

const HIDDEN: &str = "pgrp_real_void";

pub fn is_in(code: &Code) -> bool {
    code.own_directives().any(|directive| lexer::starts_with(directive, &["define", "void"]))
}

pub fn mark(unexpanded: &Code, edits: &mut Edits) {
    let hosts = unexpanded.mentions(b"void").filter(|&at| unexpanded.is_in_system_header(at));
    hosts.for_each(|at| edits.replace(unexpanded, at, HIDDEN));
}

pub fn restore(code: &Code, edits: &mut Edits) {
    code.mentions(HIDDEN.as_bytes()).for_each(|at| edits.replace(code, at, "void"));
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
