//! The habits of old programs that no header, flag or library can serve: one rule to a file.
//!
//! Valid ISO C keeps its meaning. So a rule acts only on what is not valid, or acts in a way that no
//! valid program can notice, or else warns. Each takes time in proportion to the text.

mod case_null;
mod cast_as_target;
mod context;
mod control_character;
mod curses_keys;
mod declared_after_use;
mod declared_in_a_block;
mod doprnt;
mod errno;
mod fd_set_tag;
mod fionread;
mod gnu_inline;
mod host_gives_way;
mod incomplete_array;
mod keywords_as_names;
mod later_c;
mod library_variables;
mod lost_constants;
mod lost_members;
mod main_returns;
mod own_allocator;
mod own_functions;
mod own_versions;
mod passed_on;
mod popped_macros;
mod register_array;
mod separate_literals;
mod sigcld;
mod signal_numbers;
mod signal_tables;
mod signs;
mod sprintf_returns_buffer;
mod standard_streams;
mod unchecked_call;
mod undeclared_library;
mod varargs;
mod variadic;
mod walked_arguments;

pub use context::Context;
pub use popped_macros::warn as warn_of_popped_macros;
pub use signs::Signs;
pub use standard_streams::place_streams;

use crate::edits::Edits;
use crate::old_preprocessor::parameter_in_quotes;

type Mend = fn(&Context, &mut Edits);

/// What the layers' headers need, even in a text that is only printed.
pub const FOR_THE_HEADERS: &[Mend] = &[own_functions::mend];

pub const FOR_JOB_CONTROL: &[Mend] = &[
    later_c::mend,
    keywords_as_names::mend_restrict,
    gnu_inline::mend,
    fionread::mend,
    signal_numbers::warn,
    signal_tables::warn,
];

pub const FOR_OLD_C: &[Mend] = &[
    signs::bind_sigpause,
    sigcld::mend,
    undeclared_library::mend,
    declared_after_use::mend,
    declared_in_a_block::mend,
    control_character::mend,
    incomplete_array::mend,
    errno::mend,
    library_variables::mend,
    sprintf_returns_buffer::mend,
    standard_streams::mend,
    lost_constants::mend,
    lost_members::mend,
    curses_keys::mend,
    fd_set_tag::mend,
    case_null::mend,
    keywords_as_names::mend,
    gnu_inline::mend_every_header,
    varargs::mend,
    doprnt::mend,
    own_versions::mend,
    own_allocator::mend,
    cast_as_target::mend,
    register_array::mend,
    separate_literals::mend,
    main_returns::mend,
    |context, edits| parameter_in_quotes::warn_of_the_others(context.code, context.unit, edits),
    // Each of these leaves alone what an earlier rule has replaced.
    walked_arguments::mend,
    passed_on::mend,
    unchecked_call::mend,
    host_gives_way::mend,
];

/// Applies one rule to an example, and returns the text and the warnings. `host` is a system header.
#[cfg(test)]
fn apply(mend: Mend, host: &str, source: &str) -> (String, Vec<String>) {
    use crate::{code::Code, facts::Facts, syntax::Unit};
    let text = format!("# 1 \"host.h\" 1 3\n{host}\n# 1 \"t.c\" 2\n{source}");
    let (code, mut edits) = (Code::read(text.as_bytes(), "t.c"), Edits::default());
    mend(&Context::new(&Unit::read(&code), &Facts::of_gcc(), &[], &|_| source.into()), &mut edits);
    edits.check(&code).unwrap();
    let mended = String::from_utf8(edits.splices(&code).apply(code.text)).unwrap();
    (
        format!("{}\n{mended}", edits.prelude()),
        edits.warnings.iter().map(ToString::to_string).collect(),
    )
}

/// Checks the tokens that a rule makes of an example, and returns its warnings.
#[cfg(test)]
#[track_caller]
fn check(mend: Mend, host: &str, before: &str, after: &str) -> Vec<String> {
    let spelled = |text: &str| {
        crate::code::Code::read(text.as_bytes(), "").tokens.join(&b' ').escape_ascii().to_string()
    };
    let (mended, warnings) = apply(mend, host, before);
    assert_eq!(spelled(&mended), spelled(after));
    warnings
}
