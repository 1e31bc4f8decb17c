//! A program could replace `malloc` and `free`, and the rest of the library then used them. Today's
//! libraries ask more of an allocator than those give. So the program's stay its own, and it gets
//! the two functions that the old library built on them.
//!
//! ```c
//!                                  __asm__(".hidden malloc"); /* and a weak calloc and strdup */
//! char *malloc(size) { ... }       char *malloc(size) { ... }
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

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

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let defines = |name: &str| {
        source.own(name.as_bytes()).any(|own| own.body().is_some())
            && !source.own(name.as_bytes()).any(|own| source.is(own, "static"))
    };
    for name in ["malloc", "free", "realloc", "calloc"].into_iter().filter(|name| defines(name)) {
        edits.prelude += &format!("__asm__(\".hidden {name}\");");
    }
    for (name, definition) in
        BUILT_ON_MALLOC.into_iter().filter(|(name, _)| defines("malloc") && !defines(name))
    {
        edits.prelude += &format!(
            "extern char *pgrp_own_malloc(unsigned long) __asm__(\"malloc\");\
             __attribute__((__used__)) static char *pgrp_own_{name}{definition}\
             __asm__(\".weak {name}; .hidden {name}; .set {name}, pgrp_own_{name}\");"
        );
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_definition_that_the_linker_sees_is_hidden() {
        let text = "free(p) { } static char *realloc() { } char *malloc();";
        check(mend, "", text, &format!("__asm__(\".hidden free\"); {text}"));
    }
}
