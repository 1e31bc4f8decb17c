//! Programs read members that the library's structures no longer have. Each is worked out from those
//! that they do have. A file that declares such a member itself is left alone.
//!
//! ```c
//! entry->d_namlen                  ((int)__builtin_strlen(entry->d_name))
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::is_any;

/// `@` stands for all that comes before the member's name, and `%` for the pointer before its arrow.
const MEMBERS: &[(&str, &str)] = &[
    ("d_namlen", "((int)__builtin_strlen(@d_name))"),
    ("_cnt", "((int)(@_IO_read_end - @_IO_read_ptr))"),
    ("_file", "@_fileno"),
    ("dd_fd", "dirfd(%)"),
];

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    for (member, value) in MEMBERS {
        let mentions = (0..code.tokens.len()).filter(|&at| code.tokens[at] == member.as_bytes());
        let is_use = |at: usize| is_any(code.near(at, -1), &[".", "->"]);
        if !mentions.clone().all(is_use) {
            continue;
        }
        for at in mentions {
            let Some(start) = code.start_of_operand(at) else { continue };
            let is_stored = code.near(at, 1) == b"=";
            let owner = code.spelling(start..at);
            let value = match *member {
                // To set the count to 0 threw away the input that had been read ahead.
                "_cnt" if is_stored && code.near(at, 2) == b"0" => {
                    "*(@_IO_read_ptr = @_IO_read_end, &(int){ 0 })"
                }
                _ => value,
            };
            let has_effects = owner.contains("+ +") || owner.contains("- -");
            if !(has_effects && value.matches('@').count() > 1) {
                let value = match value.split_once('%') {
                    Some((call, end)) => [call, owner.trim_end_matches("->"), end].concat(),
                    None => value.replace('@', &owner),
                };
                edits.replace(code, start, value);
                edits.remove(code, start + 1..at + 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn a_lost_member_is_worked_out() {
        check(
            mend,
            "",
            "f() { if (a) (*p)[1].e->d_namlen; }",
            "f() { if (a) ((int)__builtin_strlen((*p)[1].e->d_name)); }",
        );
        check(mend, "", "f() { g(a[i % 2]->dd_fd); }", "f() { g(dirfd(a[i % 2])); }");
        let own = "struct e { short d_namlen; } *p; f() { p->d_namlen; }";
        check(mend, "", own, own);
    }
}
