//! An external name that one function declared stayed known to the end of the file. It is declared
//! again before the first later function that counts on that.
//!
//! ```c
//! f() { int quit(); }           f() { int quit(); }
//!                               extern int quit();
//! g() { signal(2, quit); }      g() { signal(2, quit); }
//! ```

use super::host_gives_way::is_ported;
use crate::declarations::{Declaration, Declarations, Scope};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::Token;
use std::collections::HashMap;

/// A name that was first declared in a block.
struct Known<'a> {
    first: &'a Declaration<'a>,
    /// Where today's compilers forget it.
    until: usize,
}

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    let mut names: HashMap<Token, Known> = source
        .firsts()
        .filter_map(|any| first_in_a_block(source, any.name))
        .map(|first| (first.name, Known { first, until: source.after_outermost(first.at) }))
        .collect();
    if names.is_empty() {
        return;
    }
    for at in code.own_tokens() {
        let Some(known) = names.get_mut(code.tokens[at]).filter(|known| at >= known.until) else {
            continue;
        };
        if let [again] = source.within(at..at + 1) {
            let is_for_good = again.scope == Scope::File;
            known.until = if is_for_good { usize::MAX } else { source.after_outermost(at) };
        } else if code.brace(at).is_some() && !code.is_member(at) {
            let declaration = source.spelling(known.first, 0..0);
            edits.before(code, source.outermost(at), format!(" extern {declaration}; "));
            known.until = usize::MAX;
        }
    }
}

/// `port` sees to the host's disputed names, and another rule to a name that turns out to be `static`.
/// Any other declaration of the host's either agrees with this one or gives way to it.
fn first_in_a_block<'a>(source: &'a Declarations, name: Token) -> Option<&'a Declaration<'a>> {
    let is_anothers = source
        .named(name)
        .any(|each| (each.is_hosts && is_ported(name)) || source.is(each, "static"));
    source.own(name).next().filter(|first| first.scope == Scope::Block && !is_anothers)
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
        let (host, first, later) = ("long h(char **);", "f() { char *h(long); }", "g() { h(1); }");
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
