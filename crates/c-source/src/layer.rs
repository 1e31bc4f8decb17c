//! What the old layers need in a source, beyond their headers.

use crate::code::Code;
use crate::edits::Edits;
use crate::lexer::{self, Macro, is_any};
use crate::uses::{self, Role, Use};
use pgrp_vocabulary::OLD_PREFIX;

/// For GCC's C, which gets two things wrong about a program's own functions.
pub fn keep_own_functions(code: &Code, edits: &mut Edits) {
    rename_undeclared_definitions(code, edits);

    // Old shells bring their own allocator. GCC would turn the `malloc` and the clearing inside
    // their `calloc` into a call of `calloc`, and so into a loop.
    let calloc = &uses::of(code, &["calloc"], false)[0];
    if calloc.iter().any(|each| matches!(each.role, Role::Definition(_))) {
        edits.prelude.insert_str(0, "#pragma GCC optimize(\"no-optimize-strlen\")\n");
    }
}

/// A program's own `sigvec` or `stty` takes the layer's symbol, so that its other files reach it.
/// The header sees to that, except that GCC overlooks a definition that was never declared.
fn rename_undeclared_definitions(code: &Code, edits: &mut Edits) {
    let renamed = code.directives.iter().filter_map(|directive| {
        match lexer::inside(directive).take(5).collect::<Vec<_>>()[..] {
            [b"pragma", b"redefine_extname", name, symbol]
                if symbol.starts_with(OLD_PREFIX.as_bytes()) =>
            {
                str::from_utf8(name).ok().zip(Some(symbol))
            }
            _ => None,
        }
    });
    let (names, symbols): (Vec<&str>, Vec<&[u8]>) = renamed.unzip();
    let is_function = |each: &&Use| {
        matches!(each.role, Role::Call(_) | Role::Declaration(_) | Role::Definition(_))
    };
    for (symbol, uses) in symbols.into_iter().zip(uses::of(code, &names, false)) {
        let Some(first) =
            uses.iter().filter(is_function).find(|each| !code.is_in_system_header(each.at))
        else {
            continue;
        };
        let is_static = code.lead(first.at).contains(&&b"static"[..]);
        if matches!(first.role, Role::Definition(_)) && !is_static {
            for each in uses.iter().filter(|each| is_function(each) || each.role == Role::Address) {
                edits.replace(code, each.at, symbol);
            }
        }
    }
}

/// BSD's `FIONREAD` filled a `long`, and Linux's fills an `int`. Programs pass either, so where the
/// argument may point to a `long`, the compiler is asked, and adds 1 to the request if it does.
pub fn fill_a_long_with_fionread(code: &Code, edits: &mut Edits) {
    let mut macros =
        code.directives.iter().rev().filter_map(|directive| Macro::defined_by(directive));
    let Some(request) =
        macros.find(|each| each.name == b"FIONREAD").and_then(|mut each| each.body.next())
    else {
        return;
    };
    for at in code.own_mentions(request).filter(|&at| code.near(at, 1) == b",") {
        let Some(end) =
            code.parenthesis(at).map(|list| code.partner(list)).filter(|&end| end > at + 2)
        else {
            continue;
        };
        let mut start = at + 2;
        let is_a_cast = |open: usize| code.near(open, 0) == b"(" && code.partner(open) + 1 < end;
        while is_a_cast(start)
            && (code.near(code.partner(start), 1) == b"&"
                || code.near(code.partner(start), -1) == b"*")
        {
            start = code.partner(start) + 1;
        }
        let argument = code.spelling(start..end);
        let is = |kind| format!("__builtin_types_compatible_p(__typeof__({argument}), {kind} *)");
        edits.after(code, at, format!(" + ({} || {})", is("long"), is("unsigned long")));
    }
}

const MASK_CALLS_OF_SYSTEM_V: &[&str] = &["sighold", "sigrelse", "sigset", "sigignore"];
const MASK_CALLS_OF_BSD: &[&str] = &["sigblock", "sigsetmask", "sigvec"];

/// What a source shows of the system that it was written for.
#[derive(Debug, Default, PartialEq)]
pub struct Signs {
    system_v: Shown,
    bsd: Shown,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Shown {
    #[default]
    Nothing,
    /// Its terminal modes, or its `setpgrp`.
    JobControl,
    MaskCalls,
}

impl Signs {
    pub fn read(code: &Code, is_cxx: bool) -> Self {
        let names = [&["setpgrp"], MASK_CALLS_OF_SYSTEM_V, MASK_CALLS_OF_BSD].concat();
        let mut signs = Self::default();
        let note = |side: &mut Shown, shown| *side = (*side).max(shown);
        for (name, uses) in names.iter().zip(uses::of(code, &names, is_cxx)) {
            // A program that defines one system's call is making do without that system.
            if uses.iter().any(|each| matches!(each.role, Role::Definition(_))) {
                continue;
            }
            for each in uses.iter().filter(|each| !code.is_in_system_header(each.at)) {
                match (*name, each.role) {
                    ("setpgrp", Role::Call(0)) => note(&mut signs.system_v, Shown::JobControl),
                    ("setpgrp", Role::Call(2)) => note(&mut signs.bsd, Shown::JobControl),
                    ("setpgrp", _) => {}
                    (_, Role::Call(_)) if MASK_CALLS_OF_BSD.contains(name) => {
                        note(&mut signs.bsd, Shown::MaskCalls);
                    }
                    (_, Role::Call(_)) => note(&mut signs.system_v, Shown::MaskCalls),
                    _ => {}
                }
            }
        }
        for at in code.own_mentions(b"struct") {
            match code.near(at, 1) {
                b"termio" => note(&mut signs.system_v, Shown::JobControl),
                tag if is_any(tag, &["sgttyb", "tchars"]) => {
                    note(&mut signs.bsd, Shown::JobControl)
                }
                _ => {}
            }
        }
        signs
    }

    /// Definitions that replace the archive's, and so tell `signal` of the whole program: see
    /// crates/old/src/system.rs.
    pub fn markers(&self) -> String {
        let shown = [(self.system_v, "sysv"), (self.bsd, "bsd")];
        let systems = shown.into_iter().filter(|(shown, _)| *shown > Shown::Nothing);
        let define = |(_, system)| {
            let symbol = format!("{OLD_PREFIX}has_{system}");
            format!("extern char {symbol}; __attribute__((__weak__)) char {symbol} = 1;")
        };
        systems.map(define).collect()
    }

    /// Where a file has one system's mask calls, its `sigpause` is that system's in any program.
    pub fn bind_sigpause(&self, code: &Code, edits: &mut Edits) {
        let system = match (self.system_v, self.bsd) {
            (Shown::MaskCalls, Shown::MaskCalls) => return,
            (Shown::MaskCalls, _) => "sysv_",
            (_, Shown::MaskCalls) => "",
            _ => return,
        };
        let uses = &uses::of(code, &["sigpause"], false)[0];
        let calls = uses.iter().filter(|each| matches!(each.role, Role::Call(_)));
        if !uses.iter().any(|each| matches!(each.role, Role::Definition(_))) {
            let symbol = format!("{OLD_PREFIX}{system}sigpause");
            edits.prelude += &format!("extern int {symbol}(int);");
            calls.for_each(|call| edits.replace(code, call.at, symbol.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn systems(text: &str) -> [bool; 2] {
        let markers = Signs::read(&Code::read(text.as_bytes()), false).markers();
        ["has_sysv", "has_bsd"].map(|symbol| markers.contains(symbol))
    }

    #[test]
    fn only_what_the_program_itself_uses_shows_its_system() {
        assert_eq!(systems("struct termio modes;"), [true, false]);
        assert_eq!(systems("f() { setpgrp(0, 1); sighold(2); }"), [true, true]);
        assert_eq!(systems("sighold(n) { sigblock(1 << n); } f() { sighold(2); }"), [false, true]);
        assert_eq!(
            systems("# 1 \"s.h\" 3\nstruct termio { int a; };\n# 1 \"t.c\"\nint sigblock();"),
            [false, false]
        );
    }

    #[test]
    fn sigpause_follows_the_mask_calls_beside_it() {
        let code = Code::read(b"struct sgttyb m; f() { sighold(2); sigpause(2); }");
        let mut edits = Edits::default();
        Signs::read(&code, false).bind_sigpause(&code, &mut edits);
        assert!(edits.apply(code.text).ends_with(b"pgrp_old_sysv_sigpause(2); }"));
    }
}
