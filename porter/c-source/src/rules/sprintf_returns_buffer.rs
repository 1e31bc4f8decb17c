//! BSD's `sprintf` returned its buffer. Where a program declares it so, each call gives that.
//!
//! ```c
//! char *sprintf();
//! puts(sprintf(b, "%d", 1));       puts(({ char *buffer; sprintf(buffer = (char *)(b), "%d", 1); buffer; }));
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::Expression;

const RULE: Rule = Rule { name: "sprintf-returns-buffer", effect: "the call gives its buffer" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    let declared_so = unit.own_globals(b"sprintf").any(|own| own.returns_string());
    if !declared_so || unit.definition(b"sprintf").is_some() {
        return;
    }
    let has_that_declaration = |name: Expression| {
        context.lacks_declaration(name) || name.declaration().is_some_and(|it| it.returns_string())
    };
    for call in unit.calls(b"sprintf").filter(|call| !call.expression().is_discarded()) {
        let Some(first) = call.argument(0).filter(|_| has_that_declaration(call.callee())) else {
            continue;
        };
        let (at, whole) = (call.callee().key(), call.expression().tokens());
        let buffer = format!("pgrp_buffer_{at}");
        let mut rewrite = edits.rewrite(&RULE, at);
        rewrite.wrap(
            whole,
            format!("__extension__({{ char *{buffer};"),
            format!("; {buffer}; }})"),
        );
        rewrite.wrap(first.tokens(), format!("{buffer} = (char *)("), ")");
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_value_is_the_buffer() {
        let call = "__extension__({ char *pgrp_buffer_11; sprintf(pgrp_buffer_11 = (char *)(g(a, b)), c); pgrp_buffer_11; })";
        check(
            mend,
            "",
            "char *sprintf(); f() { return sprintf(g(a, b), c); }",
            &format!("char *sprintf(); f() {{ return {call}; }}"),
        );
    }
}
