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

const STREAMS: [&str; 3] = ["stdin", "stdout", "stderr"];

pub fn mend(context: &Context, edits: &mut Edits) {
    for stream in STREAMS {
        for at in uses(context, stream).filter(|it| it.must_be_constant()).map(|it| it.key()) {
            edits
                .rewrite(&CONSTANT, at)
                .replace(at, format!("((__typeof__({stream}))pgrp_old_{stream})"));
        }
    }
}

/// Declares the variable of each stream that is used. That is no sign of an old habit.
pub fn place_streams(context: &Context, edits: &mut Edits) {
    for stream in STREAMS {
        let Some(first) = uses(context, stream).next() else { continue };
        edits.rewrite(&LOW, first.key()).prelude(&format!(
            "extern char pgrp_old_{stream}[] __asm__(\"_IO_2_1_{stream}_\");\
             __attribute__((__used__, __no_profile_instrument_function__)) \
             static char *pgrp_old_near_{stream}(void) {{ return pgrp_old_{stream}; }}"
        ));
    }
}

fn uses<'u>(context: &Context<'u>, stream: &str) -> impl Iterator<Item = Expression<'u>> + use<'u> {
    let is_glibcs = context.facts.is_glibc && !context.host_gives_way(stream.as_bytes());
    context.unit.global_references(stream.as_bytes()).filter(move |it| {
        is_glibcs && it.declaration().is_some_and(|it| it.is_hosts) && it.address().is_none()
    })
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_static_initialiser_changes() {
        let prelude = "extern char pgrp_old_stdin[] __asm__(\"_IO_2_1_stdin_\");
                       __attribute__((__used__, __no_profile_instrument_function__))
                       static char *pgrp_old_near_stdin(void) { return pgrp_old_stdin; }";
        let (host, rest) = ("extern int *stdin;", "f() { static int n = 1; g(stdin); }");
        let after = format!(
            "{prelude} {host} int *t[] = {{ 0, ((__typeof__(stdin))pgrp_old_stdin) }}; {rest}"
        );
        let both = |context: &Context, edits: &mut Edits| {
            mend(context, edits);
            place_streams(context, edits);
        };
        check(both, host, &format!("int *t[] = {{ 0, stdin }}; {rest}"), &after);
    }
}
