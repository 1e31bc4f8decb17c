//! Covers what the overlay's macros cannot: they see a call's arguments, but not its context.
//!
//! To a macro, `ops->setpgrp(a, b)`, a local pointer named `getpgrp` and the program's own
//! definition all look like calls of ours. So we glance at the source text, and only if it does
//! more with a name than call it, read the preprocessor's output and tell the overlay what to
//! leave alone. The source is never rewritten.

use super::command_line::{CommandLine, Source, read_regular_file};
use super::compiler::Compiler;
use super::lexer::{self, Token};
use super::plan::Findings;
use super::uses::{self, Use};
use crate::dialect::Dialect;
use crate::failure::say;
use memchr::memmem;
use pgrp::table::{GETPGRP, SETPGRP, VENDORS};
use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

const NAMES: [&str; 2] = [SETPGRP.name, GETPGRP.name];
/// Part of every one of those names.
const STEM: &[u8] = b"etpgrp";

/// The definitions that the overlay needs for these sources. Prints any warnings.
pub fn flags(
    compiler: &Compiler,
    search_paths: &[OsString],
    line: &CommandLine,
    dialect: Option<&Dialect>,
) -> Vec<OsString> {
    let only_dependencies = line.has("-M") || line.has("-MM");
    if compiler.nested || only_dependencies || !needs_survey(line) {
        return Vec::new();
    }
    let texts = line.sources.iter().map(|source| preprocess(compiler, search_paths, line, source));
    let Some(texts) = texts.collect::<Option<Vec<Vec<u8>>>>() else { return Vec::new() };
    let units: Vec<Unit> = texts.iter().map(|text| Unit::read(text)).collect();

    let mut flags = Vec::new();
    for name in NAMES {
        let findings = findings(name, &units);
        let plan = findings.plan(dialect);
        flags.push(format!("-DPGRP_{}={}", name.to_uppercase(), plan.flags).into());
        if let Some(doubt) = plan.doubt {
            let files: Vec<_> = line.sources.iter().map(|it| it.path.to_string_lossy()).collect();
            let advice = "say what it means with --dialect";
            say("cc", &format!("warning: {}: {name} {doubt}; {advice}", files.join(", ")));
        }
    }
    for name in VENDORS.iter().map(|it| it.name) {
        // A macro renames the program's own definition too, and keeps our declaration out.
        let findings = findings(name, &units);
        let is_own = findings.any(|each| {
            matches!(each, Use::OldDeclaration { .. } | Use::Prototype { .. } | Use::Definition(_))
        });
        if is_own && !findings.has_own_macro {
            flags.push(format!("-D{name}=pgrp_overlay_{name}").into());
        }
    }
    flags
}

/// Whether the overlay gets this use right unaided.
fn is_plain(each: Use) -> bool {
    matches!(each, Use::Call(_) | Use::OldDeclaration { returns_int: true, .. })
}

/// The glance: reads the sources and the program's own headers as they stand.
fn needs_survey(line: &CommandLine) -> bool {
    let mentions = |text: &[u8]| memmem::find(text, STEM).is_some();
    let is_cxx = line.sources.iter().any(|source| source.is_cxx);
    if line.sources.iter().any(|source| !source.path.is_file()) {
        return false;
    }
    if line.options.iter().any(|it| it.as_bytes().starts_with(b"-D") && mentions(it.as_bytes())) {
        return true;
    }
    let mut pending: Vec<PathBuf> = line.sources.iter().map(|it| it.path.clone()).collect();
    pending.extend(line.forced_includes.iter().filter_map(|name| find_header(name, None, line)));
    let mut seen = HashSet::new();
    while let Some(path) = pending.pop() {
        let is_new = path.canonicalize().is_ok_and(|real| seen.insert(real));
        let Some(text) = is_new.then(|| read_regular_file(&path)).flatten() else { continue };
        if mentions(&text) {
            let (directives, code): (Vec<Token>, Vec<Token>) =
                lexer::tokens(&text).partition(|token| matches!(token, Token::Directive(_)));
            let names = || NAMES.into_iter().chain(VENDORS.iter().map(|it| it.name));
            // In C++ even a plain call may be a method's.
            if directives.iter().any(|it| matches!(it, Token::Directive(text) if mentions(text)))
                || names().flat_map(|name| uses::of(name, &code)).any(|it| is_cxx || !is_plain(it))
            {
                return true;
            }
        }
        pending.extend(includes(&text).filter_map(|name| find_header(name, path.parent(), line)));
    }
    false
}

/// The files that `text` may include. A few too many do no harm.
fn includes(text: &[u8]) -> impl Iterator<Item = &Path> {
    memmem::find_iter(text, b"include").filter_map(|at| {
        let [b'"' | b'<', rest @ ..] = text[at + b"include".len()..].trim_ascii_start() else {
            return None;
        };
        let name = rest.split(|byte| b"\">\n".contains(byte)).next()?;
        Some(Path::new(OsStr::from_bytes(name)))
    })
}

fn find_header(name: &Path, beside: Option<&Path>, line: &CommandLine) -> Option<PathBuf> {
    let listed = line.include_directories.iter().map(PathBuf::as_path);
    let directories = [beside.unwrap_or(Path::new(""))].into_iter().chain(listed);
    directories.map(|directory| directory.join(name)).find(|path| path.is_file())
}

/// The source as the compiler would see it without the overlay, less the host's two prototypes.
fn preprocess(
    compiler: &Compiler,
    search_paths: &[OsString],
    line: &CommandLine,
    source: &Source,
) -> Option<Vec<u8>> {
    let mut words = [&line.preprocessor_options, search_paths].concat();
    words.extend(["-DPGRP_SURVEY", "-E", "-dD", "-w"].map(OsString::from));
    words.extend(source.language.iter().flat_map(|name| ["-x".into(), name.into()]));
    words.push(source.path.clone().into());
    compiler.ask(words)
}

/// One preprocessed source.
#[derive(Default)]
struct Unit<'a> {
    code: Vec<Token<'a>>,
    defined: HashSet<&'a [u8]>,
    undefined: HashSet<&'a [u8]>,
}

impl<'a> Unit<'a> {
    fn read(text: &'a [u8]) -> Self {
        let mut unit = Self::default();
        let mut in_overlay = false;
        for token in lexer::tokens(text) {
            let Token::Directive(directive) = token else {
                unit.code.push(token);
                continue;
            };
            let mut words = lexer::tokens(directive);
            match (words.next(), words.next()) {
                // A line marker.
                (Some(Token::Literal), _) => {
                    in_overlay = memmem::find(directive, b"/pgrp/overlay/").is_some();
                }
                _ if in_overlay => {}
                (Some(Token::Word(b"define")), Some(Token::Word(name))) => {
                    unit.defined.insert(name);
                }
                (Some(Token::Word(b"undef")), Some(Token::Word(name))) => {
                    unit.undefined.insert(name);
                }
                _ => {}
            }
        }
        unit
    }
}

fn findings(name: &str, units: &[Unit]) -> Findings {
    let uses = units.iter().map(|unit| uses::of(name, &unit.code));
    let undefines = units.iter().any(|unit| unit.undefined.contains(name.as_bytes()));
    Findings {
        uses: uses.filter(|uses| !uses.is_empty()).collect(),
        has_own_macro: undefines || units.iter().any(|unit| unit.defined.contains(name.as_bytes())),
        undefines,
    }
}
