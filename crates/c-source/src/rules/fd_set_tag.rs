//! BSD's `fd_set` was a structure with that tag, and programs used either name. Today it has no tag.
//!
//! ```c
//! struct fd_set ready;             fd_set ready;
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    let Some(host) = source.hosts(b"fd_set").next() else { return };
    let is_tag = |&at: &usize| code.near(at, -1) == b"struct";
    let tags: Vec<usize> = code.mentions(b"fd_set").filter(is_tag).collect();
    let has_its_own = source.own(b"fd_set").next().is_some()
        || tags.iter().any(|&at| at < host.at || code.near(at, 1) == b"{");
    if !has_its_own {
        tags.into_iter().for_each(|at| edits.remove(code, at - 1..at));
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
