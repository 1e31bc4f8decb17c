//! A function took a few spare words, and passed them on to `printf` or to another like itself. Any
//! of them may be a pointer into the C library, or a `long`, which no `int` holds. So a parameter
//! that is only passed on in that way becomes a `long`.
//!
//! ```c
//! say(format, a) char *format;     say(format, a) long a; char *format;
//! { printf(format, a); }           { printf(format, a); }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Declaration, Expression, Unit};

const RULE: Rule =
    Rule { name: "passed-on", effect: "it is a long, so that it can hold a pointer" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    for function in unit.definitions() {
        let declaration = function.declaration;
        // In a function that has a prototype, or has been made variadic, the types must stay.
        if unit.has_prototype(declaration.name) || edits.has_replaced(declaration.at) {
            continue;
        }
        for parameter in function.parameters.iter().filter(|it| it.is_untyped_parameter()) {
            let uses = unit.uses_of_parameter(&function, parameter);
            if !uses.is_empty() && uses.iter().all(|&each| is_spare_argument(unit, each)) {
                let widened = format!("long {};", parameter.name.escape_ascii());
                edits.rewrite(&RULE, parameter.at).after(declaration.declarator.end - 1, widened);
            }
        }
    }
}

/// Whether it is a whole argument, after the first, that no prototype converts to another type.
fn is_spare_argument(unit: &Unit, argument: Expression) -> bool {
    let Some((call, index @ 1..)) = argument.as_argument() else { return false };
    let Some(name) = call.callee().name() else { return false };
    match call.callee().declaration() {
        // The compiler has prototypes for its built-in functions.
        None => !name.starts_with(b"__") && !unit.has_prototype(name),
        Some(callee) if !callee.is_function() => false,
        Some(_) if !unit.has_prototype(name) => true,
        Some(_) => unit.hosts(name).any(|host| is_printf_with_fewer_parameters(host, index)),
    }
}

fn is_printf_with_fewer_parameters(host: &Declaration, count: usize) -> bool {
    let variadic = host.signature().filter(|it| it.is_variadic && host.name.ends_with(b"printf"));
    variadic.and_then(|it| it.parameters.as_ref()).is_some_and(|named| named.len() <= count)
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_what_is_just_passed_on_is_widened() {
        let body = "char *f; { printf(f, a, b); return b < 0; }";
        check(
            mend,
            "",
            &format!("say(f, a, b, c) {body}"),
            &format!("say(f, a, b, c) long a; {body}"),
        );
    }

    #[test]
    fn what_a_prototype_converts_keeps_its_type() {
        for text in [
            "f(n) { ops.go(1, n); }",
            "f(n, g) long (*g)(long, long); { g(1, n); }",
            "long g(long, long); long g(); f(n) { g(1, n); }",
        ] {
            check(mend, "", text, text);
        }
    }
}
