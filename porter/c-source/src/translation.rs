//! Decides all that one preprocessed source needs. Only this module knows what each layer includes.

use crate::code::{Code, Location};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::port::{self, Header, Need};
use crate::rules::{self, Context, Signs};
use crate::syntax::{DEEPEST, MOST_DERIVATIONS, Unit};
use pgrp_vocabulary::{Layer, Options};

/// In bytes. Reading takes up to a hundred times as much memory.
const LARGEST_TEXT: usize = 64 << 20;

/// What a build is said to have ported, where a rule has mended a habit.
pub const OLD_C: &str = "old C";

/// What is to be done with the source.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Compile,
    /// As by `-E`. The text goes through the rest when it is compiled.
    Print,
    Precompile,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub options: Options,
    pub purpose: Purpose,
    pub facts: Facts,
    /// Gives the text of a source or a header as it lies, or nothing if it cannot be read.
    pub read_file: &'a dyn Fn(&str) -> Vec<u8>,
}

impl Request<'_> {
    fn compiles_under(&self, layer: Layer) -> bool {
        self.options.layer >= layer && self.purpose == Purpose::Compile
    }

    /// Whether the source is to be taken as pre-standard C.
    pub fn is_for_old_c(&self) -> bool {
        self.compiles_under(Layer::Old) && !self.facts.is_cxx && !self.facts.is_objective
    }
}

pub struct Translation {
    pub need: Need,
    /// What is ported: the names of the process-group calls, and [`OLD_C`] for any other habit.
    pub names: Vec<&'static str>,
    /// A header that does the same as the edits, if one can.
    pub header: Option<Header>,
    pub edits: Edits,
    /// The first call whose meaning would be another under `--old`.
    pub call_that_old_changes: Option<Location>,
}

/// Whether the program defines a function in a way that C23 no longer has.
pub fn has_old_definition(code: &Code) -> bool {
    code.text.len() <= LARGEST_TEXT && Unit::read(code).has_old_definition()
}

/// Refuses a text that cannot be read from the token `at` on, unless nothing there can need porting.
fn refuse_from(at: usize, code: &Code, request: &Request, fault: &str) -> Result<(), String> {
    let is_a_name = |at| pgrp::table::names().any(|it| it.name.as_bytes() == code.token(at));
    let mut names = (at..code.tokens.len()).filter(|&at| is_a_name(at));
    match request.options.layer > Layer::None || names.any(|at| !code.is_in_system_header(at)) {
        true => Err(fault.into()),
        false => Ok(()),
    }
}

fn read_within_limits<'a>(code: &'a Code, request: &Request) -> Result<Unit<'a>, String> {
    if code.text.len() > LARGEST_TEXT {
        let fault = format!(
            "{} is larger than the limit of {} MiB once it is preprocessed; split it",
            code.name,
            LARGEST_TEXT >> 20
        );
        refuse_from(0, code, request, &fault)?;
    }
    let unit = if request.facts.is_cxx { Unit::read_cxx(code) } else { Unit::read(code) };
    if let Some(at) = unit.too_deep {
        let fault = format!(
            "{}: this is nested too deeply; the limit is {DEEPEST} levels, or {MOST_DERIVATIONS} in a type",
            code.location(at.min(code.tokens.len() - 1))
        );
        refuse_from(at, code, request, &fault)?;
    }
    Ok(unit)
}

/// The error is a message that the text is beyond a limit, or that two rules overlap.
pub fn translate(code: &Code, request: &Request) -> Result<Translation, String> {
    let (facts, mut edits) = (&request.facts, Edits::default());
    let unit = read_within_limits(code, request)?;
    let port::Bindings { mut need, mut names, mut header, call_that_old_changes } =
        port::bind(&unit, facts, request.options, &mut edits);
    let context = Context::new(&unit, facts, &names.clone(), request.read_file);

    if request.compiles_under(Layer::Old) {
        if need < Need::Always {
            names.clear();
        }
        let markers = Signs::read(&unit).define_markers(&mut edits);
        if !markers.is_empty() {
            need = Need::Always;
            header.iter_mut().for_each(|header| header.declarations += &markers);
        }
    }

    let rewrites_so_far = edits.rewrite_count();
    let groups = [
        (rules::FOR_THE_HEADERS, request.options.layer > Layer::None && !facts.is_cxx),
        (rules::FOR_JOB_CONTROL, request.compiles_under(Layer::OldBsd) && !facts.is_cxx),
        (rules::FOR_OLD_C, request.is_for_old_c()),
    ];
    for (group, _) in groups.into_iter().filter(|&(_, applies)| applies) {
        group.iter().for_each(|mend| mend(&context, &mut edits));
    }
    if request.is_for_old_c() {
        names.extend((edits.rewrite_count() > rewrites_so_far).then_some(OLD_C));
        rules::place_streams(&context, &mut edits);
    }
    if edits.rewrite_count() > rewrites_so_far || request.is_for_old_c() {
        (need, header) = (Need::Always, None);
    }
    if need == Need::Always && header.is_none() && edits.as_declarations().is_none() {
        rules::warn_of_popped_macros(&context, &mut edits);
    }
    edits.check(code)?;
    Ok(Translation { need, names, header, edits, call_that_old_changes })
}

#[cfg(test)]
fn example_request(options: &str) -> Request<'static> {
    let (options, facts) = (Options::spelled(options), Facts::of_gcc());
    Request { options, purpose: Purpose::Compile, facts, read_file: &|_| Vec::new() }
}

#[cfg(test)]
pub fn translate_example(text: &str, options: &str) -> Translation {
    translate(&Code::read(text.as_bytes(), "t.c"), &example_request(options)).unwrap()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::old_preprocessor;

    #[test]
    fn rules_that_overlap_are_an_error() {
        let code = Code::read(b"f(inline, pgrp_va_alist) char *inline; { }", "t.c");
        let error = translate(&code, &example_request("auto+old")).err().unwrap();
        assert!(error.starts_with("t.c:1: the rules inline-as-a-name and varargs"), "{error}");
    }

    /// `PGRP_TEST_ROUNDS` makes it longer.
    #[test]
    fn no_jumble_of_old_c_causes_a_panic_or_moves_a_line() {
        #[rustfmt::skip]
        const SCRAPS: &[&str] = &[
            "(", ")", "{", "}", "[", "]", ";", ";", ",", "*", "&", "=", "++", "->", ".", "f", "g", "f(a, b)",
            "main()", "int", "char", "void", "static", "extern", "typedef", "struct s", "struct s {", "errno",
            "sprintf", "sprintf(", "stdin", "d_namlen", "_cnt", "pgrp_va_alist", "pgrp_va_last", "a", "b",
            "__builtin_va_arg(", "_doprnt(", "\"XX\"", "'k'", "\"", "getenv(", "__attribute__", "(char *)",
            "inline", "if", "struct fd_set", "fd_set", "_tty.sg_erase", "erasechar();", "dd_fd", "case ((void *)0):",
            "pgrp_in_quotes(", "setpgrp", "setpgrp(", "sigpause(", "sighold(1)", "ioctl(0, 0x541B,", "for (int",
            "enum {", ":", "?", "sizeof", "f() {", "f() {", "kill(1, 18", "&000037)", "__asm__", "malloc(a) {",
            "\n# 1 \"s.h\" 3\n", "\n# 1 \"t.c\"\n", "\n#define FIONREAD 0x541B\n", "\n#define C(k) 'k'\n",
        ];
        let rounds: u64 = std::env::var("PGRP_TEST_ROUNDS").map_or(4, |text| text.parse().unwrap());
        let (mut random, mut changed) = (fastrand::Rng::with_seed(1978), 0);
        for _ in 0..rounds * 5000 {
            let scraps: Vec<&str> =
                (0..random.usize(..40)).map(|_| SCRAPS[random.usize(..SCRAPS.len())]).collect();
            let text = scraps.join(" ").into_bytes();
            let code = Code::read(&text, "t.c");
            let macros = old_preprocessor::find_macros(&code);
            macros.settle(&macros.mark(&text));
            Unit::read_cxx(&code).uses("setpgrp");
            let Ok(translation) = translate(&code, &example_request("auto+old")) else { continue };
            let mended = translation.edits.splices(&code).apply(&text);
            let lines = |text: &[u8]| memchr::memchr_iter(b'\n', text).count();
            assert_eq!(lines(&mended), lines(&text), "{}", text.escape_ascii());
            changed += usize::from(mended != text);
        }
        assert!(changed > 1000);
    }
}
