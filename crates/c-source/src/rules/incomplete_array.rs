//! An array could be declared before the structure of its elements. The declaration moves to after
//! the structure, or goes if the file has none.
//!
//! ```c
//! extern struct key keys[];        extern struct key *pgrp_moved_2;
//! struct key { int code; };        struct key { int code; }; extern struct key keys[];
//! ```

use crate::declarations::{Declarations, Scope};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::{Token, is_any};
use std::collections::HashMap;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    let mut bodies: HashMap<Token, usize> = HashMap::new();
    for at in (0..code.tokens.len())
        .filter(|&at| code.near(at, 1) == b"{" && is_any(code.near(at, -1), &["struct", "union"]))
    {
        bodies.entry(code.tokens[at]).or_insert(at + 1);
    }
    for array in source
        .all
        .iter()
        .filter(|each| each.scope == Scope::File && !each.is_hosts && source.is(each, "extern"))
    {
        let is_plain_array = array.declarator.start == array.at && code.near(array.at, 1) == b"[";
        let (true, [_, b"struct" | b"union", tag]) =
            (is_plain_array, &code.tokens[array.specifiers.clone()])
        else {
            continue;
        };
        let body = bodies.get(tag).copied();
        if body.is_some_and(|body| body < array.at) {
            continue;
        }
        edits.replace(code, array.at, format!("*pgrp_moved_{}", array.at));
        edits.remove(code, array.at + 1..array.declarator.end);
        let next =
            body.map(|body| source.after_outermost(body)).filter(|&next| next < code.tokens.len());
        if let Some(next) = next {
            let (specifiers, declarator) =
                (code.spelling(array.specifiers.clone()), code.spelling(array.declarator.clone()));
            edits.before(code, next, format!(" {specifiers} {declarator}; "));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_array_follows_its_structure() {
        let after =
            "extern struct k *pgrp_moved_3; struct k { int c; }; extern struct k t[]; int x;";
        check(mend, "", "extern struct k t[]; struct k { int c; }; int x;", after);
    }
}
