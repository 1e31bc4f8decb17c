//! Shells named a signal by indexing a table of their own, in BSD's order. Such a table gets a
//! warning.
//!
//! ```c
//! char *names[] = { 0, "HUP", ..., "KILL", "BUS", "SEGV", "SYS", ... };
//! ```

use super::Context;
use crate::edits::Edits;
use crate::syntax::Expression;

const WARNING: &str = "this table has the signals in BSD's order, which is not Linux's; \
                       index it by the SIG names, or use sys_siglist";

/// Signals 9 to 11 on BSD, each as the start of its name or of its description. Linux has `SIGUSR1`
/// in the middle.
const RUN: [(u64, &str); 3] = [(9, "KILL"), (10, "BUS"), (11, "SEG")];

pub fn warn(context: &Context, edits: &mut Edits) {
    let is_table = |it: Expression| it.is_list() && !it.parent().is_some_and(Expression::is_list);
    for table in context.unit.own_expressions(is_table) {
        if has_bsds_order(table) && context.code.value_of_macro("SIGBUS") != Some(10) {
            edits.warn(context.code, table.start(), WARNING);
        }
    }
}

/// A table whose rows have their own numbers, or designators, may have them in any order.
fn has_bsds_order(table: Expression) -> bool {
    let is_cell = |it: &Expression| !it.is_list() && it.parent().is_some_and(Expression::is_list);
    let mut matched = 0;
    for cell in table.parts().filter(is_cell).map(Expression::without_casts) {
        let signal = RUN.iter().position(|(_, name)| cell.is_string() && describes(cell, name));
        let is_bsds_number = |number| number == 0 || RUN.iter().any(|(own, _)| *own == number);
        matched = match signal {
            Some(index) if index <= matched => index + 1,
            None if cell.integer().is_some_and(is_bsds_number) => matched,
            _ => 0,
        };
        if matched == RUN.len() {
            return true;
        }
    }
    false
}

fn describes(string: Expression, signal: &str) -> bool {
    let text = String::from_utf8_lossy(string.key_token()).to_uppercase();
    let words = text.trim_start_matches(|it: char| !it.is_alphabetic());
    words.trim_start_matches("SIG").starts_with(signal)
        || (signal == "SEG" && words.starts_with("MEMORY"))
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_table_that_counts_on_the_order_gets_a_warning() {
        for (rows, count) in [
            (r#""FPE", "KILL", "BUS", "SEGV""#, 1),
            (r#"{ "KILL", "Killed" }, { "BUS", "Bus error" }, { "SEGV", "Memory fault" }"#, 1),
            (r#"{ 9, "SIGKILL" }, { 10, "SIGBUS" }, { 11, "SIGSEGV" }"#, 1),
            (r#"{ 9, "KILL" }, { 7, "BUS" }, { 11, "SEGV" }"#, 0),
            (r#"[9] = "KILL", [7] = "BUS", [11] = "SEGV""#, 0),
            (r#""BUS", "FPE", "KILL", "USR1", "SEGV""#, 0),
        ] {
            let text = format!("char *names[] = {{ {rows} }};");
            assert_eq!(check(warn, "", &text, &text).len(), count, "{rows}");
        }
    }
}
