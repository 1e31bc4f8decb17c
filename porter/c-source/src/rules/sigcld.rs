//! A program that ignored BSD's `SIGCHLD` still had to wait for its children. One that ignored
//! System V's `SIGCLD` did not. The two are one signal here, so the name in the call decides.
//!
//! ```c
//! signal(SIGCLD, SIG_IGN);         pgrp_old_sysv_signal_for_sigcld(SIGCLD, SIG_IGN);
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::Expression;

const RULE: Rule = Rule { name: "sigcld", effect: "ignoring it leaves no zombies" };
const FUNCTION: &str = "pgrp_old_sysv_signal_for_sigcld";

/// include/pgrp/old/signal.h adds this to `SIGCHLD`, so that the other name can be told from it.
const MARK: &[u8] = b"000000";

pub fn mend(context: &Context, edits: &mut Edits) {
    if context.unit.definition(b"signal").is_some() {
        return;
    }
    let is_sigcld = |it: Expression| it.without_casts().operands().any(|it| it.key_token() == MARK);
    let calls = context.unit.calls(b"signal").filter(|call| call.arguments().len() == 2);
    for (index, call) in calls.filter(|call| call.argument(0).is_some_and(is_sigcld)).enumerate() {
        let mut rewrite = edits.rewrite(&RULE, call.callee().key());
        if index == 0 {
            rewrite.prelude(&format!("extern void (*{FUNCTION}(int, void (*)(int)))(int);"));
        }
        rewrite.replace(call.callee().key(), FUNCTION);
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_name_decides() {
        let text = |callee| format!("f() {{ signal(17, h); {callee}((17 + 000000), h); }}");
        let after =
            format!("extern void (*{FUNCTION}(int, void (*)(int)))(int); {}", text(FUNCTION));
        check(mend, "", &text("signal"), &after);
    }
}
