//! A function like `printf` gave the address of its last parameter to another, which walked along
//! the stack from there. Where arguments travel in registers, they are first laid in a row.
//!
//! ```c
//! say(format, a) char *format;     say(char *format, ...)
//! { print(format, &a); }           { int a[16] = the arguments; print(format, &a[0]); }
//! ```

use super::{Context, variadic};
use crate::edits::{Edits, Rule};
use crate::lexer::Token;
use crate::syntax::{Definition, Expression, Unit};

const RULE: Rule =
    Rule { name: "walked-arguments", effect: "its last arguments are laid in a row" };
const WARNING: &str = "the arguments are reached through this address, and each is given 8 bytes; \
                       if the code steps by sizeof(int), rewrite it with <stdarg.h>";

pub fn mend(context: &Context, edits: &mut Edits) {
    if context.facts.has_arguments_in_a_row {
        return;
    }
    let unit = context.unit;
    for function in
        unit.definitions().filter(|it| is_like_printf(it) && keeps_its_meaning(unit, it))
    {
        let Some(last) = function.parameters.last() else { continue };
        let uses = unit.uses_of_parameter(&function, last);
        let is_walked = !uses.is_empty() && uses.iter().all(|&each| is_handed_on(unit, each));
        if !is_walked || !variadic::can_make(context, &function) || edits.has_replaced(last.at) {
            continue;
        }
        // Through a cast, the address could be of anything.
        let cast = uses.iter().find(|each| cast_of_address(**each).is_some());
        if let Some(cast) = cast {
            edits.warn(context.code, cast.start(), WARNING);
        }
        let mut rewrite = edits.rewrite(&RULE, function.declaration.at);
        let last_named = variadic::make(context, &function, &mut rewrite);
        let row =
            row_of_arguments(if cast.is_some() { "long" } else { "int" }, last.name, &last_named);
        // The old body becomes an inner block, so that its declarations still come first.
        rewrite.wrap(function.body.clone(), format!("{{ {row}"), "}");
        uses.iter().for_each(|each| _ = rewrite.wrap(each.tokens(), "", "[0]"));
    }
}

/// Whether its first parameter is declared as a string, and its last is not declared.
fn is_like_printf(function: &Definition) -> bool {
    matches!(function.parameters[..], [first, .., last]
        if first.ty.as_parameter().is_writable_string() && last.is_untyped_parameter())
}

/// Whether it would do the same with another name and a prototype, if it walks nowhere after all.
fn keeps_its_meaning(unit: &Unit, function: &Definition) -> bool {
    let own_names = ["__func__", "__FUNCTION__", "__PRETTY_FUNCTION__"];
    // The heading is spelled again, which would define such a type twice.
    let mut heading = function.declaration.specifiers.start..function.body.start;
    !heading.any(|at| unit.code.token(at) == b"{")
        && !unit.has_prototype(function.declaration.name)
        && !function.parameters.iter().any(|each| each.ty.is("float"))
        && own_names.iter().all(|name| unit.references_in(function, name.as_bytes()).is_empty())
}

fn cast_of_address(parameter: Expression) -> Option<Expression> {
    parameter.address()?.parent().filter(|it| it.cast_type().is_some())
}

/// Whether its address is the last argument of a function that is not the library's.
fn is_handed_on(unit: &Unit, parameter: Expression) -> bool {
    let argument = cast_of_address(parameter).or(parameter.address());
    let Some((call, index)) = argument.and_then(Expression::as_argument) else { return false };
    let Some(name) = call.callee().name() else { return false };
    let is_own = !call.callee().is_undeclared() || index > 0;
    index + 1 == call.arguments().len()
        && is_own
        && unit.hosts(name).next().is_none()
        && name != b"ioctl"
}

/// Writes C that declares the array `name`, and fills it with the arguments after `last_named`.
fn row_of_arguments(element: &str, name: Token, last_named: &str) -> String {
    let name = name.escape_ascii();
    format!(
        "{element} {name}[16]; {{ __builtin_va_list pgrp_list; int pgrp_at; __builtin_va_start(pgrp_list, {last_named});\
         for (pgrp_at = 0; pgrp_at < 16; pgrp_at++) {name}[pgrp_at] = __builtin_va_arg(pgrp_list, long); }}"
    )
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_arguments_are_laid_in_a_row() {
        let after = "say(); static pgrp_variadic_say(char *f, ...) {
            int a[16]; { __builtin_va_list pgrp_list; int pgrp_at; __builtin_va_start(pgrp_list, f);
            for (pgrp_at = 0; pgrp_at < 16; pgrp_at++) a[pgrp_at] = __builtin_va_arg(pgrp_list, long); }
            { print(f, &a[0]); } } say() __attribute__((__alias__(\"pgrp_variadic_say\")));";
        check(mend, "", "say(f, a) char *f; { print(f, &a); }", after);
    }
}
