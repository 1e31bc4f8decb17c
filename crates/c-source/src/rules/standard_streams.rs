//! `stdin`, `stdout` and `stderr` were the addresses of variables, and so could be initialisers.
//! glibc still has those variables. musl hides its own, so there the compiler's message stands.
//!
//! ```c
//! FILE *in = stdin;                FILE *in = ((FILE *)pgrp_old_stdin);
//! ```
//!
//! To name them in code also has the linker move them into the program, where their addresses fit
//! in an `int`.

use crate::declarations::{Declarations, Scope};
use crate::edits::Edits;
use crate::facts::Facts;

pub fn mend(source: &Declarations, facts: &Facts, edits: &mut Edits) {
    if !facts.is_glibc {
        return;
    }
    let code = source.code;
    for stream in ["stdin", "stdout", "stderr"] {
        let is_the_stream = |&at: &usize| !code.is_member(at) && code.near(at, -1) != b"&";
        let mentions: Vec<usize> =
            code.own_mentions(stream.as_bytes()).filter(is_the_stream).collect();
        if mentions.is_empty() || source.named(stream.as_bytes()).any(|each| !each.is_hosts) {
            continue;
        }
        edits.prelude += &format!(
            "extern char pgrp_old_{stream}[] __asm__(\"_IO_2_1_{stream}_\");\
             __attribute__((__used__)) static char *pgrp_old_near_{stream}(void) {{ return pgrp_old_{stream}; }}"
        );
        for at in mentions.into_iter().filter(|&at| is_in_a_static_initialiser(source, at)) {
            edits.replace(code, at, format!("((FILE *)pgrp_old_{stream})"));
        }
    }
}

fn is_in_a_static_initialiser(source: &Declarations, at: usize) -> bool {
    source
        .initialised_by(at)
        .is_some_and(|each| each.scope == Scope::File || source.is(each, "static"))
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_static_initialiser_changes() {
        let prelude = "extern char pgrp_old_stdin[] __asm__(\"_IO_2_1_stdin_\");
                       __attribute__((__used__)) static char *pgrp_old_near_stdin(void) { return pgrp_old_stdin; }";
        let rest = "f() { static int n = 1; g(stdin); }";
        let after = format!("{prelude} int *t[] = {{ 0, ((FILE *)pgrp_old_stdin) }}; {rest}");
        check(mend, "", &format!("int *t[] = {{ 0, stdin }}; {rest}"), &after);
    }
}
