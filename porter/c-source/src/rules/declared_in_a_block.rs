//! An external name that one block declared stayed known to the end of the file. It is declared
//! again before the first function that counts on that.
//!
//! ```c
//! f() { int quit(); }           f() { int quit(); }
//!                               extern int quit();
//! g() { signal(2, quit); }      g() { signal(2, quit); }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Scope, Storage};

const RULE: Rule = Rule { name: "declared-in-a-block", effect: "the earlier declaration lasts" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    for first in unit.first_own_globals().filter(|first| first.scope == Scope::Block) {
        // Other rules see to these.
        if context.is_ported(first.name)
            || first.name == b"errno"
            || unit.own_globals(first.name).any(|each| each.is(Storage::Static))
        {
            continue;
        }
        let mut later_uses = unit.global_references(first.name).filter(|it| it.start() > first.at);
        if let Some(name) = later_uses.find(|&it| context.lacks_declaration(it)) {
            let declaration = format!("extern {};", first.spelling(context.code));
            edits
                .rewrite(&RULE, name.start())
                .before(unit.start_of_outermost(name.start()), declaration);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_declaration_lasts() {
        let (first, later) = ("f() { int quit(); extern char *line; }", "g() { h(quit, line); }");
        let added = "extern int quit(); extern char *line;";
        check(mend, "", &format!("{first} {later}"), &format!("{first} {added} {later}"));
    }

    #[test]
    fn it_lasts_with_its_parameters_where_the_host_has_the_name() {
        let (host, first, later) =
            ("long h(char **, int);", "f() { char *h(long); }", "g() { h(1); }");
        let after = format!("{host} {first} extern char *h(long); {later}");
        check(mend, host, &format!("{first} {later}"), &after);
    }

    #[test]
    fn a_name_that_is_in_sight_is_left_alone() {
        let text =
            "f() { int quit(); } g(p) { int quit; p->quit = quit; } quit() { } h() { quit(); }";
        check(mend, "", text, text);
    }
}
