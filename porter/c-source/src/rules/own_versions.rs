//! Programs brought their own versions of functions that some C libraries lacked, often with other
//! arguments or results. Today every shared library would call those in place of the host's. So they
//! are hidden from the libraries.
//!
//! ```c
//!                                     __asm__(".hidden memcpy");
//! memcpy(from, to, size) { ... }      memcpy(from, to, size) { ... }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::Definition;

const RULE: Rule = Rule { name: "own-version", effect: "shared libraries keep the host's" };

/// The link wraps these: see crates/old/src/c_library/heap.rs.
pub const ALLOCATOR: [&str; 4] = ["malloc", "calloc", "realloc", "free"];

#[rustfmt::skip]
const USED_BY_LIBRARIES: &[&str] = &[
    "bcmp", "bcopy", "bsearch", "bzero", "calloc", "free", "getline", "malloc", "memchr", "memcmp",
    "memcpy", "memmove", "memset", "poll", "qsort", "raise", "realloc", "strcasecmp", "strchr", "strcspn",
    "strdup", "strerror", "strncasecmp", "strpbrk", "strrchr", "strspn", "strstr", "strtok", "strtol",
];

pub fn mend(context: &Context, edits: &mut Edits) {
    for name in USED_BY_LIBRARIES {
        let function = context.unit.exported_definition(name.as_bytes());
        if let Some(function) = function.filter(|it| !is_standard(context, it)) {
            edits
                .rewrite(&RULE, function.declaration.at)
                .prelude(&format!("__asm__(\".hidden {name}\");"));
        }
    }
}

/// Whether it has today's prototype, and so is meant to replace the library's function everywhere.
pub fn is_standard(context: &Context, function: &Definition) -> bool {
    let (declaration, name) = (function.declaration, function.declaration.name);
    let is_allocator = ALLOCATOR.iter().any(|each| each.as_bytes() == name);
    let agrees_with_host = match context.unit.hosts(name).next() {
        Some(_) => !context.host_gives_way(name),
        None => is_allocator && !declaration.returns_string(),
    };
    !function.is_old_style() && agrees_with_host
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

    #[test]
    fn one_with_todays_prototype_serves_the_libraries_too() {
        let (host, own) = ("void free(void *);", "void free(void *block) { }");
        check(mend, host, own, &format!("{host} {own}"));
    }
}
