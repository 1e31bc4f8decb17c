//! `stdin`, `stdout` and `stderr` were the addresses of variables, and so could be initialisers.
//! glibc still has those variables. musl hides its own, so there the compiler's message stands.
//!
//! ```c
//! FILE *in = stdin;                FILE *in = ((FILE *)pgrp_old_stdin);
//! ```
//!
//! To name them in code also has the linker move them into the program, where their addresses fit
//! in an `int`.

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::Expression;

const CONSTANT: Rule = Rule { name: "stream-as-a-constant", effect: "it is the stream's address" };
const LOW: Rule = Rule { name: "low-stream", effect: "the linker puts the stream below 2 GiB" };

pub fn mend(context: &Context, edits: &mut Edits) {
    if !context.facts.is_glibc {
        return;
    }
    let is_the_stream =
        |it: &Expression| it.declaration().is_some_and(|it| it.is_hosts) && it.address().is_none();
    for stream in ["stdin", "stdout", "stderr"]
        .into_iter()
        .filter(|it| !context.host_gives_way(it.as_bytes()))
    {
        let uses: Vec<Expression> =
            context.unit.global_references(stream.as_bytes()).filter(is_the_stream).collect();
        let Some(first) = uses.first() else { continue };
        edits.rewrite(&LOW, first.key()).prelude(&format!(
            "extern char pgrp_old_{stream}[] __asm__(\"_IO_2_1_{stream}_\");\
             __attribute__((__used__)) static char *pgrp_old_near_{stream}(void) {{ return pgrp_old_{stream}; }}"
        ));
        for at in uses.iter().filter(|it| it.must_be_constant()).map(|it| it.key()) {
            edits
                .rewrite(&CONSTANT, at)
                .replace(at, format!("((__typeof__({stream}))pgrp_old_{stream})"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_static_initialiser_changes() {
        let prelude = "extern char pgrp_old_stdin[] __asm__(\"_IO_2_1_stdin_\");
                       __attribute__((__used__)) static char *pgrp_old_near_stdin(void) { return pgrp_old_stdin; }";
        let (host, rest) = ("extern int *stdin;", "f() { static int n = 1; g(stdin); }");
        let after = format!(
            "{prelude} {host} int *t[] = {{ 0, ((__typeof__(stdin))pgrp_old_stdin) }}; {rest}"
        );
        check(mend, host, &format!("int *t[] = {{ 0, stdin }}; {rest}"), &after);
    }
}
