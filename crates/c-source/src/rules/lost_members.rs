//! Programs read members that the library's structures no longer have. Each is worked out from those
//! that they do have. A file that declares such a member itself is left alone.
//!
//! ```c
//! entry->d_namlen                  ((int)__builtin_strlen(entry->d_name))
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

const MEMBERS: [&str; 4] = ["d_namlen", "_cnt", "_file", "dd_fd"];

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    for member in MEMBERS {
        let mentions = code.mentions(member.as_bytes());
        if !mentions.clone().all(|at| code.is_member(at)) {
            continue;
        }
        for at in mentions {
            let Some(start) = code.start_of_operand(at) else { continue };
            let is_cleared = code.near(at, 1) == b"=" && code.near(at, 2) == b"0";
            if let Some(value) = worked_out(member, &code.spelling(start..at), is_cleared) {
                edits.replace(code, start, value);
                edits.remove(code, start + 1..at + 1);
            }
        }
    }
}

/// `owner` is all that comes before the member's name, such as `entry->`.
fn worked_out(member: &str, owner: &str, is_cleared: bool) -> Option<String> {
    let has_effects = owner.contains("+ +") || owner.contains("- -");
    Some(match member {
        "d_namlen" => format!("((int)__builtin_strlen({owner}d_name))"),
        "_file" => format!("{owner}_fileno"),
        "dd_fd" => format!("dirfd({})", owner.trim_end_matches("->")),
        // Each form of it names the owner twice.
        "_cnt" if has_effects => return None,
        // To set the count to 0 threw away the input that had been read ahead.
        "_cnt" if is_cleared => {
            format!("*({owner}_IO_read_ptr = {owner}_IO_read_end, &(int){{ 0 }})")
        }
        "_cnt" => format!("((int)({owner}_IO_read_end - {owner}_IO_read_ptr))"),
        _ => return None,
    })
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
