//! Programs for compilers that had no `void` defined it as a macro. The host's headers need the
//! real one, so [`mark`] gives the program's another name, and [`restore`] brings that back.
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
const HIDDEN: &str = "pgrp_own_void";

pub fn find(code: &Code, found: &mut OldMacros) {
    for directive in code.own_directives().filter(|it| lexer::starts_with(it, &["define", "void"]))
    {
        let location = code.location_of_offset(code.span(directive).start);
        found.trace.push(TraceLine { location, rule: &RULE, subject: "void".into() });
        found.has_void = true;
    }
}

pub fn mark(unexpanded: &Code, splices: &mut Splices) {
    let in_directives = unexpanded.directives.iter().flat_map(|line| lexer::inside(line));
    let all = unexpanded.tokens.iter().copied().chain(in_directives);
    all.filter(|token| *token == b"void")
        .for_each(|it| splices.replace(unexpanded.span(it), HIDDEN));
}

pub fn restore(text: &[u8]) -> Vec<u8> {
    super::replaced(text, HIDDEN.as_bytes(), b"void")
}

#[cfg(test)]
mod tests {
    use super::super::find_macros;
    use crate::code::Code;

    #[test]
    fn the_programs_void_has_another_name_until_it_is_expanded() {
        let text = "#define void int\nvoid g();";
        let macros = find_macros(&Code::read(text.as_bytes(), "t.c"));
        let marked = macros.mark(text.as_bytes());
        assert_eq!(marked, text.replace("void", "pgrp_own_void").as_bytes());
        assert_eq!(macros.mark_option(b"void=int"), b"pgrp_own_void=int");
        assert_eq!(macros.settle(&marked).unwrap(), text.as_bytes());
        assert_eq!(macros.settle(text.as_bytes()), None);
    }
}
