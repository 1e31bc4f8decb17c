//! An array could be declared before the structure of its elements. The declaration moves to after
//! the structure, or goes if the file has none.
//!
//! ```c
//! extern struct key keys[];        extern struct key *pgrp_moved_2;
//! struct key { int code; };        struct key { int code; }; extern struct key keys[];
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::lexer::Token;
use crate::syntax::{Scope, Shape, Storage, Tag};
use std::collections::HashMap;

const RULE: Rule = Rule { name: "incomplete-array", effect: "it is declared after its structure" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    let mut first_bodies: HashMap<Token, usize> = HashMap::new();
    for tag in unit.tags().iter().filter(|tag| tag.has_body) {
        first_bodies.entry(tag.name).or_insert(tag.keyword);
    }
    let externs =
        unit.own_declarations().filter(|it| it.scope == Scope::File && it.is(Storage::Extern));
    for array in externs {
        let Some(Shape::Tagged(Tag::Named(tag))) = array.ty.element().map(|it| &it.shape) else {
            continue;
        };
        let body = first_bodies.get(tag).copied();
        if body.is_some_and(|body| body < array.at) {
            continue;
        }
        let mut rewrite = edits.rewrite(&RULE, array.at);
        rewrite.replace_all(array.declarator.clone(), format!("*pgrp_moved_{}", array.at));
        if let Some(next) = body.and_then(|body| unit.start_of_next_outermost(body)) {
            rewrite.before(next, format!("extern {};", array.spelling(context.code)));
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
        let complete = "struct __attribute__((packed)) k { int c; }; extern struct k t[];";
        check(mend, "", complete, complete);
    }
}
