//! A pointer could be assigned to, or stepped, through a cast to another type of pointer.
//!
//! ```c
//! (char *)p += 3;                  (*(char **)&p) += 3;
//! *((short *)p)++ = 1;             *((*(short **)&p))++ = 1;
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const RULE: Rule = Rule { name: "cast-as-target", effect: "the pointer itself is changed" };

pub fn mend(context: &Context, edits: &mut Edits) {
    for cast in context.unit.own_expressions(|it| it.cast_type().is_some() && it.is_modified()) {
        let closing_parenthesis = cast.key();
        let type_name = &context.code.tokens[cast.start()..closing_parenthesis];
        // Only then does one more star make it a pointer to that type.
        if matches!(type_name, [.., b"*"]) {
            let mut rewrite = edits.rewrite(&RULE, closing_parenthesis + 1);
            rewrite.wrap(cast.tokens(), "(*", ")").replace(closing_parenthesis, "*)&");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_variable_is_reached_through_its_address() {
        check(
            mend,
            "",
            "f() { (char *)p += 3; *((short *)p)++ = 1; }",
            "f() { (*(char **)&p) += 3; *((*(short **)&p))++ = 1; }",
        );
    }

    #[test]
    fn a_cast_that_is_only_near_an_operator_stays() {
        let text = "f() { *(char *)p = 1; q = ((char *)p) + +1; if ((char *)p) ++n; (char *)p++;
                    ++((struct s *)p)->m; --((int *)p)[1]; n++ + ((char *)p); }";
        check(mend, "", text, text);
    }
}
