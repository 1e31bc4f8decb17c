//! What a source shows of the system that it was written for. BSD and System V gave `signal`,
//! `sigpause` and `sleep` different meanings, and the signs in all of a program's files choose one.

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Role, Unit, Use};
use pgrp_vocabulary::OLD_PREFIX;

const MARKER: Rule = Rule { name: "system", effect: "it shows which system the program is for" };
const SIGPAUSE: Rule =
    Rule { name: "sigpause", effect: "it is of the system whose masks the file uses" };

const MASK_CALLS_OF_SYSTEM_V: &[&str] = &["sighold", "sigrelse", "sigset", "sigignore"];
const MASK_CALLS_OF_BSD: &[&str] = &["sigblock", "sigsetmask", "sigvec"];

/// Where a source first shows each sign, as the index of a token.
pub struct Signs {
    masks_of_system_v: Option<usize>,
    masks_of_bsd: Option<usize>,
    /// Its masks, its terminal modes, or its `setpgrp`.
    system_v: Option<usize>,
    bsd: Option<usize>,
    /// `wait3` or `union wait`, which some System V programs borrowed too.
    waits_of_bsd: Option<usize>,
}

/// The program's calls of a function. One that defines it is making do without that system.
fn calls(unit: &Unit, name: &str) -> Vec<Use> {
    let mut uses = unit.uses(name);
    let is_defined = uses.iter().any(|each| matches!(each.role, Role::Definition(_)));
    uses.retain(|each| {
        matches!(each.role, Role::Call(_)) && !unit.code.is_in_system_header(each.at)
    });
    if is_defined { Vec::new() } else { uses }
}

fn first_call(unit: &Unit, names: &[&str]) -> Option<usize> {
    names.iter().flat_map(|name| calls(unit, name)).map(|call| call.at).min()
}

fn first_tag(unit: &Unit, names: &[&str]) -> Option<usize> {
    let is_own_mention = |at| !unit.code.is_in_system_header(at);
    let mut tags = unit.tags().iter().filter(|tag| crate::lexer::is_any(tag.name, names));
    tags.find(|tag| is_own_mention(tag.keyword))
        .filter(|tag| !tag.has_body)
        .map(|tag| tag.keyword + 1)
}

impl Signs {
    pub fn read(unit: &Unit) -> Self {
        let setpgrp = calls(unit, "setpgrp");
        let setpgrp_with =
            |count| setpgrp.iter().find(|it| it.role == Role::Call(count)).map(|it| it.at);
        let masks_of_system_v = first_call(unit, MASK_CALLS_OF_SYSTEM_V);
        let masks_of_bsd = first_call(unit, MASK_CALLS_OF_BSD);
        Self {
            masks_of_system_v,
            masks_of_bsd,
            system_v: masks_of_system_v.or(setpgrp_with(0)).or(first_tag(unit, &["termio"])),
            bsd: masks_of_bsd.or(setpgrp_with(2)).or(first_tag(unit, &["sgttyb", "tchars"])),
            waits_of_bsd: first_call(unit, &["wait3"]).or(first_tag(unit, &["wait"])),
        }
    }

    /// Adds, and returns, definitions that replace the archive's: see crates/old/src/system.rs.
    pub fn define_markers(&self, edits: &mut Edits) -> String {
        let mut all = String::new();
        for (sign, name) in
            [(self.system_v, "sysv"), (self.bsd, "bsd"), (self.waits_of_bsd, "bsd_waits")]
        {
            let Some(at) = sign else { continue };
            let symbol = format!("{OLD_PREFIX}has_{name}");
            let definition =
                format!("extern char {symbol}; __attribute__((__weak__)) char {symbol} = 1;");
            edits.rewrite(&MARKER, at).prelude(&definition);
            all += &definition;
        }
        all
    }
}

/// Gives a file that has one system's mask calls that system's `sigpause`, in any program.
pub fn bind_sigpause(context: &Context, edits: &mut Edits) {
    let signs = Signs::read(context.unit);
    let symbol = match (signs.masks_of_system_v, signs.masks_of_bsd) {
        (Some(_), None) => format!("{OLD_PREFIX}sysv_sigpause"),
        (None, Some(_)) => format!("{OLD_PREFIX}sigpause"),
        _ => return,
    };
    for (index, call) in calls(context.unit, "sigpause").iter().enumerate() {
        let mut rewrite = edits.rewrite(&SIGPAUSE, call.at);
        if index == 0 {
            rewrite.prelude(&format!("extern int {symbol}(int);"));
        }
        rewrite.replace(call.at, &symbol);
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    fn systems(text: &str) -> [bool; 2] {
        let code = crate::code::Code::read(text.as_bytes(), "");
        let signs = Signs::read(&Unit::read(&code));
        [signs.system_v.is_some(), signs.bsd.is_some()]
    }

    #[test]
    fn only_what_the_program_itself_uses_shows_its_system() {
        assert_eq!(systems("struct termio modes;"), [true, false]);
        assert_eq!(systems("f() { setpgrp(0, 1); sighold(2); }"), [true, true]);
        assert_eq!(systems("sighold(n) { sigblock(1 << n); } f() { sighold(2); }"), [false, true]);
        assert_eq!(systems("f(sighold) int (*sighold)(); { sighold(2); }"), [false, false]);
        assert_eq!(
            systems("# 1 \"s.h\" 3\nstruct termio { int a; };\n# 1 \"t.c\"\nint sigblock();"),
            [false, false]
        );
    }

    #[test]
    fn sigpause_follows_the_mask_calls_beside_it() {
        let text = "struct sgttyb m; f() { sighold(2); sigpause(2); }";
        let after = format!("extern int sigpause(int); {text}");
        check(bind_sigpause, "", text, &after.replace("sigpause", "pgrp_old_sysv_sigpause"));
    }
}
