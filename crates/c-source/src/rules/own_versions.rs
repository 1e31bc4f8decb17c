//! Programs brought their own versions of functions that some C libraries lacked, often with other
//! arguments or results. Today every shared library would call those in place of the host's. So they
//! are hidden from the libraries.
//!
//! ```c
//!                                     __asm__(".hidden memcpy");
//! memcpy(from, to, size) { ... }      memcpy(from, to, size) { ... }
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

#[rustfmt::skip]
const USED_BY_LIBRARIES: &[&str] = &[
    "bcmp", "bcopy", "bsearch", "bzero", "calloc", "free", "getline", "malloc", "memchr", "memcmp",
    "memcpy", "memmove", "memset", "poll", "qsort", "raise", "realloc", "strcasecmp", "strchr", "strcspn",
    "strdup", "strerror", "strncasecmp", "strpbrk", "strrchr", "strspn", "strstr", "strtok", "strtol",
];

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    for name in USED_BY_LIBRARIES.iter().filter(|name| source.exports_function(name.as_bytes())) {
        edits.prelude += &format!("__asm__(\".hidden {name}\");");
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_definition_that_the_linker_sees_is_hidden() {
        let text = "memcpy(from, to, size) { } static char *realloc() { } char *malloc();";
        check(mend, "", text, &format!("__asm__(\".hidden memcpy\"); {text}"));
    }
}
