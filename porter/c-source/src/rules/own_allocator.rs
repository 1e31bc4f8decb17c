//! A program's own allocator needs none of what `--old` adds to the library's. If it is an old one,
//! it stays the program's own (see [`super::own_versions`]), and so gets the two functions that the
//! old library built on `malloc`.
//!
//! ```c
//!                                  /* a weak calloc and strdup, which call it */
//! char *malloc(size) { ... }       char *malloc(size) { ... }
//! ```

use super::Context;
use super::own_versions::{self, ALLOCATOR};
use crate::edits::{Edits, Rule};

const RULE: Rule = Rule { name: "own-allocator", effect: "the program's calls reach it directly" };

const BUILT_ON_MALLOC: [(&str, &str); 2] = [
    (
        "calloc",
        "(unsigned n, unsigned m) { char *p = pgrp_own_malloc(n *= m); while (p && n--) p[n] = 0; return p; }",
    ),
    (
        "strdup",
        "(char *s) { char *p = pgrp_own_malloc(__builtin_strlen(s) + 1); return p ? __builtin_strcpy(p, s) : p; }",
    ),
];

pub fn mend(context: &Context, edits: &mut Edits) {
    let defined = |name: &str| context.unit.exported_definition(name.as_bytes());
    let Some(malloc) = defined("malloc") else { return };
    let mut rewrite = edits.rewrite(&RULE, malloc.declaration.at);
    for name in ALLOCATOR.into_iter().filter(|name| defined(name).is_some()) {
        rewrite.prelude(&weak_alias(&format!("__wrap_{name}"), name));
    }
    if own_versions::is_standard(context, &malloc) {
        return;
    }
    rewrite.prelude("extern char *pgrp_own_malloc(unsigned long) __asm__(\"malloc\");");
    for (name, definition) in
        BUILT_ON_MALLOC.into_iter().filter(|(name, _)| defined(name).is_none())
    {
        rewrite.prelude(&format!(
            "__attribute__((__used__)) static char *pgrp_own_{name}{definition}"
        ));
        rewrite.prelude(&weak_alias(name, &format!("pgrp_own_{name}")));
    }
}

fn weak_alias(alias: &str, function: &str) -> String {
    format!("__asm__(\".weak {alias}; .hidden {alias}; .set {alias}, {function}\");")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_an_old_allocator_lacks_is_added() {
        let added = |text: &str| {
            let prelude = super::super::apply(mend, "", text).0;
            [".weak __wrap_malloc", ".weak calloc", ".weak strdup"].map(|it| prelude.contains(it))
        };
        assert_eq!(added("char *malloc(size) { }"), [true, true, true]);
        assert_eq!(added("char *malloc(size) { } char *calloc() { }"), [true, false, true]);
        assert_eq!(added("void *malloc(unsigned long size) { }"), [true, false, false]);
        assert_eq!(added("static char *malloc(size) { }"), [false, false, false]);
    }
}
