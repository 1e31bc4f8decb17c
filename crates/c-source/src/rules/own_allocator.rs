//! A program could replace `malloc`, and the rest of the library then used that. Today's libraries
//! ask more of an allocator, so the program's stays its own: see [`super::own_versions`]. It gets the
//! two functions that the old library built on `malloc`.
//!
//! ```c
//!                                  /* a weak calloc and strdup, which call it */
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
    let defines = |name: &str| source.exports_function(name.as_bytes());
    if !defines("malloc") {
        return;
    }
    for (name, definition) in BUILT_ON_MALLOC.into_iter().filter(|(name, _)| !defines(name)) {
        edits.prelude += &format!(
            "extern char *pgrp_own_malloc(unsigned long) __asm__(\"malloc\");\
             __attribute__((__used__)) static char *pgrp_own_{name}{definition}\
             __asm__(\".weak {name}; .hidden {name}; .set {name}, pgrp_own_{name}\");"
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Code;

    #[test]
    fn only_what_the_program_lacks_is_added() {
        let prelude = |text: &str| {
            let (code, mut edits) = (Code::read(text.as_bytes()), Edits::default());
            mend(&Declarations::read(&code), &Facts::of_gcc(), &mut edits);
            [".weak calloc", ".weak strdup"].map(|added| edits.prelude.contains(added))
        };
        assert_eq!(prelude("char *malloc(size) { }"), [true, true]);
        assert_eq!(prelude("char *malloc(size) { } char *calloc() { }"), [false, true]);
        assert_eq!(prelude("static char *malloc(size) { }"), [false, false]);
    }
}
