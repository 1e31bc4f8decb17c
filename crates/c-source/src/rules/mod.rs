//! The habits of pre-standard C that no header, flag or library can serve: one rule to a file.
//!
//! A rule that cannot be sure leaves the code alone, so that the compiler's own message appears.
//! Each takes time in proportion to the text.

mod case_null;
mod cast_as_target;
mod control_character;
mod curses_keys;
mod declared_after_use;
mod declared_in_a_block;
mod doprnt;
mod errno;
mod fd_set_tag;
mod host_gives_way;
mod incomplete_array;
mod inline_as_a_name;
mod lost_members;
mod main_returns;
mod own_allocator;
mod own_versions;
mod parameter_in_quotes;
mod passed_on;
mod register_array;
mod separate_literals;
mod sprintf_returns_buffer;
mod standard_streams;
mod undeclared_library;
mod varargs;
mod variadic;
mod void_as_a_macro;
mod walked_arguments;

use crate::code::Code;
use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

type Rule = fn(&Declarations, &Facts, &mut Edits);

const RULES: &[Rule] = &[
    host_gives_way::mend,
    declared_after_use::mend,
    declared_in_a_block::mend,
    control_character::mend,
    incomplete_array::mend,
    undeclared_library::mend,
    errno::mend,
    sprintf_returns_buffer::mend,
    standard_streams::mend,
    lost_members::mend,
    curses_keys::mend,
    fd_set_tag::mend,
    case_null::mend,
    inline_as_a_name::mend,
    varargs::mend,
    doprnt::mend,
    walked_arguments::mend,
    own_versions::mend,
    own_allocator::mend,
    passed_on::mend,
    cast_as_target::mend,
    register_array::mend,
    separate_literals::mend,
    main_returns::mend,
];

pub fn mend(code: &Code, facts: &Facts, edits: &mut Edits) {
    let declarations = Declarations::read(code);
    RULES.iter().for_each(|rule| rule(&declarations, facts, edits));
}

/// Whether a preprocessed source has macros that only an old preprocessor got right. If so it is
/// preprocessed again, with [`mark_macros`] before they are expanded and [`settle_marks`] after.
pub fn has_old_macros(code: &Code) -> bool {
    parameter_in_quotes::is_in(code) || void_as_a_macro::is_in(code)
}

pub fn mark_macros(unexpanded: &[u8]) -> Vec<u8> {
    edited(unexpanded, [parameter_in_quotes::mark, void_as_a_macro::mark])
}

pub fn settle_marks(expanded: &[u8]) -> Vec<u8> {
    edited(expanded, [parameter_in_quotes::assemble, void_as_a_macro::restore])
}

fn edited(text: &[u8], steps: [fn(&Code, &mut Edits); 2]) -> Vec<u8> {
    let (code, mut edits) = (Code::read(text), Edits::default());
    steps.iter().for_each(|step| step(&code, &mut edits));
    edits.apply(text)
}

/// Checks a rule's example. `host` is the text of a system header.
#[cfg(test)]
#[track_caller]
fn check(rule: Rule, host: &str, before: &str, after: &str) {
    let text = format!("# 1 \"host.h\" 1 3\n{host}\n# 1 \"t.c\" 2\n{before}");
    let (code, mut edits) = (Code::read(text.as_bytes()), Edits::default());
    rule(&Declarations::read(&code), &Facts::of_gcc(), &mut edits);
    let mended =
        [edits.prelude.clone().into_bytes(), b"\n".into(), edits.apply(code.text)].concat();
    let spelled = |text: &[u8]| Code::read(text).tokens.join(&b' ').escape_ascii().to_string();
    assert_eq!(spelled(&mended), spelled(after.as_bytes()));
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `PGRP_TEST_ROUNDS` makes it longer.
    #[test]
    fn no_jumble_of_old_c_makes_a_rule_panic() {
        #[rustfmt::skip]
        const SCRAPS: &[&str] = &[
            "(", ")", "{", "}", "[", "]", ";", ";", ",", "*", "&", "=", "++", "->", ".", "f", "g", "f(a, b)",
            "main()", "int", "char", "void", "static", "extern", "typedef", "struct s", "struct s {", "errno",
            "sprintf", "sprintf(", "stdin", "d_namlen", "_cnt", "pgrp_va_alist", "pgrp_va_last", "a", "b",
            "__builtin_va_arg(", "_doprnt(", "\"XX\"", "'k'", "\"", "getenv(", "__attribute__", "(char *)",
            "inline", "if", "struct fd_set", "fd_set", "_tty.sg_erase", "erasechar();", "dd_fd", "case ((void *)0):",
            "pgrp_in_quotes(", "setpgrp", "setpgrp(", "sigpause(", "sighold(1)", "0x70670080,",
            "\n# 1 \"s.h\" 3\n", "\n# 1 \"t.c\"\n", "\n#define FIONREAD 0x70670080\n", "\n#define C(k) 'k'\n",
        ];
        let rounds: u64 = std::env::var("PGRP_TEST_ROUNDS").map_or(4, |text| text.parse().unwrap());
        let (mut random, mut changed) = (fastrand::Rng::with_seed(1978), 0);
        for _ in 0..rounds * 5000 {
            let scraps: Vec<&str> =
                (0..random.usize(..40)).map(|_| SCRAPS[random.usize(..SCRAPS.len())]).collect();
            let (text, facts) = (scraps.join(" ").into_bytes(), Facts::of_gcc());
            let code = Code::read(&text);
            let mut edits =
                crate::port::plan(&code, &facts, pgrp_vocabulary::Options::spelled("auto+old"))
                    .edits;
            crate::layer::keep_own_functions(&code, &mut edits);
            crate::layer::fill_a_long_with_fionread(&code, &mut edits);
            crate::layer::Signs::read(&code, false).bind_sigpause(&code, &mut edits);
            mend(&code, &facts, &mut edits);
            settle_marks(&mark_macros(&text));
            let mended = edits.apply(&text);
            let lines = |text: &[u8]| memchr::memchr_iter(b'\n', text).count();
            assert_eq!(lines(&mended), lines(&text), "{}", text.escape_ascii());
            changed += usize::from(mended != text);
        }
        assert!(changed > 1000);
    }
}
