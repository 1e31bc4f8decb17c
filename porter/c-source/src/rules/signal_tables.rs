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

/// Each signal that the rule knows, as the starts of its names and of its descriptions.
#[rustfmt::skip]
const SIGNALS: &[&[&str]] = &[
    &["IOT", "ABRT", "ABORT"], &["EMT"], &["FPE", "FLOATING", "ARITHMETIC"], &["KILL"], &["BUS"],
    &["SEG", "MEMORY"], &["USR", "USER"], &["TERM", "SOFTWARE"], &["URG"], &["STOP", "SUSPENDED"],
    &["STKFLT", "STACK"], &["SYS", "BAD"], &["PIPE", "BROKEN"], &["CHLD", "CLD", "CHILD"],
];

/// Three signals that follow each other on BSD, and the number that Linux has for the middle one.
const RUNS: [([&str; 3], Option<u64>); 4] = [
    (["IOT", "EMT", "FPE"], None),
    (["KILL", "BUS", "SEG"], Some(7)),
    (["SEG", "SYS", "PIPE"], Some(31)),
    (["TERM", "URG", "STOP"], Some(23)),
];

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
    let cells: Vec<Expression> =
        table.parts().filter(is_cell).map(Expression::without_casts).collect();
    let is_key =
        |it: &Expression| it.is_designated() || it.name().is_some_and(|it| it.starts_with(b"SIG"));
    let mut named: Vec<(usize, &str)> =
        cells.iter().enumerate().filter_map(|(at, &cell)| Some((at, signal_of(cell)?))).collect();
    named.dedup_by_key(|(_, signal)| *signal);
    named.windows(3).any(|three| {
        let between = &cells[three[0].0..three[2].0];
        let has_number = |number| between.iter().any(|cell| cell.integer() == Some(number));
        !between.iter().any(is_key)
            && RUNS.iter().any(|(run, linuxs)| {
                three.iter().map(|(_, signal)| signal).eq(run) && !linuxs.is_some_and(has_number)
            })
    })
}

fn signal_of(cell: Expression) -> Option<&'static str> {
    let text =
        cell.is_string().then(|| String::from_utf8_lossy(cell.key_token()).to_uppercase())?;
    let words = text.trim_start_matches(|it: char| !it.is_alphabetic()).trim_start_matches("SIG");
    SIGNALS.iter().find(|starts| starts.iter().any(|it| words.starts_with(it))).map(|it| it[0])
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
            (r#""IOT", "IOT trap", "EMT", "EMT trap", "FPE", "Arithmetic""#, 1),
            (
                r#"{ "KILL", "Dead", 1, f }, { "BUS", "Odd address", 1, f }, { "SEGV", "", 1, f }"#,
                1,
            ),
            (r#"{ 6, "IOT" }, { SIGEMT, "EMT" }, { 8, "FPE" }"#, 0),
            (r#"{ 9, "KILL" }, { 7, "BUS" }, { 11, "SEGV" }"#, 0),
            (r#"[9] = "KILL", [7] = "BUS", [11] = "SEGV""#, 0),
            (r#""BUS", "FPE", "KILL", "USR1", "SEGV""#, 0),
        ] {
            let text = format!("char *names[] = {{ {rows} }};");
            assert_eq!(check(warn, "", &text, &text).len(), count, "{rows}");
        }
    }
}
