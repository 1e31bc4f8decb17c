//! BSD's `fd_set` was a structure with that tag, and programs used either name. Today it has no tag.
//!
//! ```c
//! struct fd_set ready;             fd_set ready;
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const RULE: Rule = Rule { name: "fd-set-tag", effect: "it is the host's fd_set" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    let Some(host) = unit.hosts(b"fd_set").next() else { return };
    let tags = || unit.tags().iter().filter(|tag| tag.name == b"fd_set");
    let has_its_own = unit.declarations(b"fd_set").any(|each| !each.is_hosts)
        || tags().any(|tag| tag.has_body || tag.keyword < host.at);
    for tag in tags().filter(|_| !has_its_own) {
        edits.rewrite(&RULE, tag.keyword).replace(tag.keyword, "");
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_tag_means_the_hosts_type_unless_the_program_defines_it() {
        let host = "typedef struct { long bits[16]; } fd_set;";
        check(mend, host, "struct fd_set ready;", &format!("{host} fd_set ready;"));
        let own = "struct fd_set { int bits; }; struct fd_set ready;";
        check(mend, host, own, &format!("{host} {own}"));
    }
}
