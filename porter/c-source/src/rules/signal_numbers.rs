//! Half of BSD's signals have other numbers on Linux. Nobody can tell which system's number a
//! program means, so one that differs gets a warning.
//!
//! ```c
//! killpg(group, 18);               /* SIGTSTP then, and SIGCONT now */
//! ```

use super::Context;
use crate::edits::Edits;
use crate::lexer::{self, Macro, Token};
use crate::syntax::Expression;

/// The numbers of 4.3BSD's <signal.h> that are another signal's on most Linux machines.
#[rustfmt::skip]
const BSD_SIGNALS: [(u64, &str); 11] = [
    (7, "SIGEMT"), (10, "SIGBUS"), (12, "SIGSYS"), (16, "SIGURG"), (17, "SIGSTOP"), (18, "SIGTSTP"),
    (19, "SIGCONT"), (20, "SIGCHLD"), (23, "SIGIO"), (30, "SIGUSR1"), (31, "SIGUSR2"),
];

/// The functions that take a signal, each with the index of that argument.
#[rustfmt::skip]
const TAKE_A_SIGNAL: [(&str, usize); 13] = [
    ("kill", 1), ("killpg", 1), ("raise", 0), ("signal", 0), ("sigvec", 0), ("sigaction", 0),
    ("siginterrupt", 0), ("sigset", 0), ("sighold", 0), ("sigrelse", 0), ("sigignore", 0),
    ("sigaddset", 1), ("sigdelset", 1),
];
const TAKE_A_MASK: [&str; 3] = ["sigblock", "sigsetmask", "sigpause"];
/// A program that defines one of these means something else by it.
const PLAIN_WORDS: [&str; 2] = ["kill", "raise"];

pub fn warn(context: &Context, edits: &mut Edits) {
    for signal in signals_in_calls(context) {
        let known = BSD_SIGNALS.iter().find(|(number, _)| signal.integer() == Some(*number));
        if let Some(&(number, name)) = known
            && context.code.value_of_macro(name) != Some(number)
            && is_written_by_the_program(context, signal)
        {
            let message = format!(
                "signal {number} was {name} on BSD, and is another signal here; write the signal's name"
            );
            edits.warn(context.code, signal.start(), message);
        }
    }
}

fn signals_in_calls<'u>(context: &Context<'u>) -> Vec<Expression<'u>> {
    let arguments = |name: &str, index| {
        context.unit.calls(name.as_bytes()).filter_map(move |call| call.argument(index))
    };
    let is_about_signals = |(name, _): &(&str, usize)| {
        !PLAIN_WORDS.contains(name) || context.unit.definition(name.as_bytes()).is_none()
    };
    let functions = TAKE_A_SIGNAL.into_iter().filter(is_about_signals);
    let whole = functions.flat_map(|(name, index)| arguments(name, index));
    // `sigmask(signal)` is `1 << (signal - 1)`.
    let masks =
        TAKE_A_MASK.into_iter().flat_map(|name| arguments(name, 0)).flat_map(Expression::parts);
    let differences =
        masks.filter(|it| it.is_binary("-") && it.parent().is_some_and(|it| it.is_binary("<<")));
    let in_masks = differences.filter_map(|it| it.operands().next());
    whole.chain(in_masks).map(Expression::without_casts).collect()
}

/// Whether a number is on its line of the source, or in a macro of the program's that the line
/// names, and the line has no name for that signal. Otherwise it has come from one of the host's
/// macros, and is right.
fn is_written_by_the_program(context: &Context, number: Expression) -> bool {
    let location = context.code.location(number.start());
    let file = (context.read_file)(&location.file);
    let line = file.split(|&byte| byte == b'\n').nth(location.line.saturating_sub(1));
    let written: Vec<Token> = lexer::tokens(line.unwrap_or_default()).collect();
    let own_macros = || context.code.own_directives().filter_map(Macro::defined_by);
    let is_hosts_name = |word: &Token| {
        word.starts_with(b"SIG")
            && context.code.value_of_macro(&String::from_utf8_lossy(word)) == number.integer()
            && own_macros().all(|it| it.name != *word)
    };
    if written.iter().any(is_hosts_name) {
        return false;
    }
    written.contains(&number.key_token())
        || own_macros()
            .any(|mut it| written.contains(&it.name) && it.body.any(|it| it == number.key_token()))
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_number_that_the_program_wrote_and_that_differs_gets_a_warning() {
        let count = |text| check(warn, "#define SIGBUS 10", text, text).len();
        assert_eq!(count("f() { kill(1, 18); sigblock(1 << ((20) - 1)); }"), 2);
        assert_eq!(count("f(raise) int (*raise)(); { kill(18, 15); kill(1, 10); raise(18); }"), 0);
        assert_eq!(count("kill(monster, damage) { } f() { kill(1, 18); }"), 0);
    }
}
