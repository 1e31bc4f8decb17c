//! BSD's `FIONREAD` filled a `long`, and Linux's fills an `int`. Programs pass either, so where the
//! argument may point to a `long`, the compiler is asked, and chooses the layer's request if it does.
//!
//! ```c
//! ioctl(0, FIONREAD, &count);      ioctl(0, (IS_LONG(&count) ? PGRP_OLD_FIONREAD_LONG : FIONREAD), &count);
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::lexer::{Token, is_literal};
use crate::syntax::Expression;

const RULE: Rule = Rule { name: "fionread", effect: "it fills a long, if it is given one" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let mut calls = context.unit.calls(b"ioctl").peekable();
    let body = |name| calls.peek().and_then(|_| context.code.macro_named(name)).map(|it| it.body);
    let [Some(request), Some(mut for_a_long)] = ["FIONREAD", "PGRP_OLD_FIONREAD_LONG"].map(body)
    else {
        return;
    };
    let literals: Vec<Token> = request.filter(|token| is_literal(token)).collect();
    let for_a_long = for_a_long.next().unwrap_or_default().escape_ascii();

    for (request, count) in calls.filter_map(|call| call.argument(1).zip(call.argument(2))) {
        let count = count.without_casts();
        if is_made_of(request, &literals) && !is_address_of_an_int(count) {
            let count = count.spelling();
            let is = |ty| format!("__builtin_types_compatible_p(__typeof__({count}), {ty} *)");
            let choice = format!("({} || {} ? {for_a_long} :", is("long"), is("unsigned long"));
            edits.rewrite(&RULE, request.start()).wrap(request.tokens(), choice, ")");
        }
    }
}

/// Whether it is a constant that has each literal of a macro, such as `_IOR('f', 127, int)`.
fn is_made_of(request: Expression, literals: &[Token]) -> bool {
    request.parts().all(|part| part.name().is_none())
        && literals.iter().all(|literal| request.parts().any(|part| part.key_token() == *literal))
}

fn is_address_of_an_int(count: Expression) -> bool {
    let variable = count.operands().find(|it| it.address() == Some(count));
    variable.and_then(Expression::declaration).is_some_and(|it| it.ty.is("int"))
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_call_of_ioctl_that_may_have_a_long_changes() {
        let host = "#define FIONREAD 0x541B\n#define PGRP_OLD_FIONREAD_LONG 81";
        let others = "int n; ioctl(0, 0x541B, &n); ioctl(0, 1, p); ask(0, 0x541B, p);";
        let is = |ty| format!("__builtin_types_compatible_p(__typeof__(&a[i++]), {ty} *)");
        let request = format!("({} || {} ? 81 : 0x541B)", is("long"), is("unsigned long"));
        let text = |request| format!("f() {{ {others} ioctl(0, {request}, (char *)&a[i++]); }}");
        check(mend, host, &text("0x541B"), &text(&request));
    }
}
