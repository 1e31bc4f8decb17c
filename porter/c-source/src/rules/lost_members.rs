//! Programs read members that the library's structures no longer have. Each is worked out from those
//! that they do have. A file that declares such a member itself is left alone.
//!
//! ```c
//! entry->d_namlen                  ((int)__builtin_strlen(entry->d_name))
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::Expression;

const RULE: Rule = Rule { name: "lost-member", effect: "it is worked out from today's members" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let accesses = |name: &'static str| {
        let is_lost = context.unit.members(name.as_bytes()).next().is_none();
        context.unit.member_accesses(name.as_bytes()).filter(move |_| is_lost)
    };
    for length in accesses("d_namlen") {
        let mut rewrite = edits.rewrite(&RULE, length.key());
        rewrite
            .wrap(length.tokens(), "((int)__builtin_strlen(", "))")
            .replace(length.key(), "d_name");
    }
    for file in accesses("_file") {
        edits.rewrite(&RULE, file.key()).replace(file.key(), "_fileno");
    }
    for descriptor in accesses("dd_fd") {
        let Some(directory) = descriptor.owner() else { continue };
        let mut rewrite = edits.rewrite(&RULE, descriptor.key());
        rewrite
            .wrap(directory.tokens(), "dirfd(", ")")
            .remove(directory.tokens().end..descriptor.tokens().end);
    }
    // Each form of this one names the stream twice.
    for count in accesses("_cnt").filter(|it| !it.has_side_effects()) {
        work_out_the_count(context, count, edits);
    }
}

fn work_out_the_count(context: &Context, count: Expression, edits: &mut Edits) {
    let stream = context.code.spelling(count.start()..count.key());
    let mut rewrite = edits.rewrite(&RULE, count.key());
    // To set it to 0 threw away the input that had been read ahead.
    if count.assigned_value().and_then(Expression::integer) == Some(0) {
        let closing = format!("= {stream} _IO_read_end, &(int){{ 0 }})");
        rewrite.replace(count.key(), "_IO_read_ptr").wrap(count.tokens(), "*(", closing);
    } else {
        let closing = format!("- {stream} _IO_read_ptr))");
        rewrite.replace(count.key(), "_IO_read_end").wrap(count.tokens(), "((int)(", closing);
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
