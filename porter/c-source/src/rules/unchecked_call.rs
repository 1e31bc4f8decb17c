//! With no prototypes, a call could have too few arguments or too many, or come before the header.
//! Such a call reaches the function by another name, and the file's other calls keep the prototype.
//!
//! ```c
//!                                  extern int pgrp_unchecked_exit() __asm__("exit");
//! exit();                          pgrp_unchecked_exit();
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Call, Declaration, Shape, Unit};
use std::collections::HashSet;

const RULE: Rule = Rule { name: "unchecked-call", effect: "it is made with no prototype" };

/// Whether a call can stand with the host's declaration. It cannot if it has another count of
/// arguments, or if it has already declared the function implicitly.
pub fn suits(call: Call, host: &Declaration) -> bool {
    match host.at < call.callee().start() {
        true => host.signature().is_none_or(|it| it.accepts(call.arguments().len())),
        false => !call.callee().is_undeclared(),
    }
}

/// Spells what the function returns. Unless the program declares it as the host does, it may be
/// the program's own, so only a pointer is taken to be wider than an `int`.
fn result(unit: &Unit, host: &Declaration) -> String {
    let is_declared = unit.own_globals(host.name).next().is_some();
    match host.signature().map(|it| &it.result.shape) {
        Some(Shape::Pointer(_)) => "char *".into(),
        Some(Shape::Basic(basic)) if is_declared => basic.escape_ascii().to_string(),
        _ => "int".into(),
    }
}

pub fn mend(context: &Context, edits: &mut Edits) {
    let mut declared = HashSet::new();
    let callees = context.unit.own_expressions(|it| it.is_global_name() && it.call().is_some());
    for (callee, call) in callees.into_iter().filter_map(|it| Some((it, it.call()?))) {
        let (name, at) = (callee.key_token(), callee.key());
        let Some(host) = context.unit.hosts(name).next().filter(|it| it.is_function()) else {
            continue;
        };
        if suits(call, host)
            || context.host_gives_way(name)
            || context.is_ported(name)
            || edits.has_replaced(at)
        {
            continue;
        }
        let other_name = format!("pgrp_unchecked_{}", name.escape_ascii());
        let mut rewrite = edits.rewrite(&RULE, at);
        if declared.insert(name) {
            let (result, label) = (result(context.unit, host), context.label_of_hosts(name));
            rewrite.prelude(&format!("extern {result} {other_name}() {label};"));
        }
        rewrite.replace(at, other_name);
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_the_call_that_does_not_fit_loses_the_prototype() {
        let after = "extern int pgrp_unchecked_f() __asm__(\"f\");
                     long f(long); g() { pgrp_unchecked_f(); f(-1); } h(f) int (*f)(); { f(); }";
        check(mend, "long f(long);", "g() { f(); f(-1); } h(f) int (*f)(); { f(); }", after);
    }
}
