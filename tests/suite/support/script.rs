//! Shell scripts in which every failure counts.
//!
//! `sh -e` overlooks a failure before `&&`, before `|`, inside `$(...)` and after `!`. Here the first
//! is rewritten, strict.bash catches the next two, and the last is refused. To expect a failure,
//! write `fails COMMAND`, or `COMMAND || test $? = 1`.

use std::process::Command;

/// The variable that names the file in which a script notes its failures.
pub const FAILURES: &str = "PGRP_TEST_FAILURES";

/// Where a script cannot count on a recent bash, it has only the rules for `&&` and `!`.
pub const SHELL: &str = if cfg!(target_os = "linux") { "bash" } else { "sh" };

/// Has `shell`, which is a `SHELL`, run `script`.
pub fn prepare(shell: &mut Command, script: &str) {
    let script = with_lists_split(script);
    if SHELL == "bash" {
        let strict = super::source("tests/suite/support/strict.bash");
        shell.env(FAILURES, "/dev/null").env("PGRP_TEST_STRICT", strict);
        shell.arg("-c").arg(format!(". \"$PGRP_TEST_STRICT\"; {script}"));
    } else {
        shell.arg("-ec").arg(script);
    }
}

/// Turns `a && b` into `a ; b`, except in a condition or beside `||`.
fn with_lists_split(script: &str) -> String {
    let (mut result, syntax) = (script.to_owned(), syntax_of(script));
    let mut start = 0;
    for list in syntax.split([';', '\n']) {
        let first =
            list.split_whitespace().find(|word| !["then", "else", "do", "{"].contains(word));
        assert_ne!(first, Some("!"), "`!` cannot stop a script, so use `fails`: {script}");
        if !list.contains("||") && !matches!(first, Some("if" | "elif" | "while" | "until")) {
            for (at, _) in list.match_indices("&&") {
                result.replace_range(start + at..start + at + 2, "; ");
            }
        }
        start += list.len() + 1;
    }
    result
}

/// `script` with `_` for each byte that is quoted, escaped or in a here-document.
fn syntax_of(script: &str) -> String {
    let mut syntax = String::new();
    // The quotes and parentheses that are open, and the line that ends a here-document.
    let (mut open, mut terminator) = (Vec::new(), None);
    for line in script.split_inclusive('\n') {
        if let Some(word) = terminator {
            terminator = (line.trim() != word).then_some(word);
            syntax += &line
                .bytes()
                .map(|byte| if byte == b'\n' { '\n' } else { '_' })
                .collect::<String>();
            continue;
        }
        let (start, mut previous) = (syntax.len(), 0);
        for byte in line.bytes() {
            let inside = open.last().copied();
            let is_escaped = previous == b'\\' && inside != Some(b'\'');
            match (inside, byte) {
                _ if is_escaped => {}
                (Some(b'\''), b'\'') | (Some(b'"'), b'"') | (Some(b'('), b')') => _ = open.pop(),
                (Some(b'"'), b'(') if previous == b'$' => open.push(byte),
                (None | Some(b'('), b'\'' | b'"' | b'(') => open.push(byte),
                _ => {}
            }
            let is_plain = byte.is_ascii() && !is_escaped && !matches!(inside, Some(b'\'' | b'"'));
            syntax.push(if is_plain { byte.into() } else { '_' });
            previous = if is_escaped { 0 } else { byte };
        }
        terminator = syntax[start..].find("<<").and_then(|at| {
            let word = line[at + 2..].split_whitespace().next()?;
            Some(word.trim_matches(['-', '\'', '"', '\\']))
        });
    }
    syntax
}
