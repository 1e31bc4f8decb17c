//! BSD's own `CTRL` took a bare character, and later systems' took a constant or a variable. It gets
//! the first meaning wherever the second is not valid.
//!
//! ```c
//! case CTRL(D):      case ('D' & 037):
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Expression, Kind};

const RULE: Rule = Rule { name: "control-character", effect: "it is taken as a character" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let has_one_character = |it: Expression| {
        it.is_control_character() && matches!(it.key_token(), [byte] if !byte.is_ascii_digit())
    };
    let all = context.unit.own_expressions(has_one_character);
    let (old, valid): (Vec<_>, Vec<_>) = all.into_iter().partition(|&it| is_invalid_today(it));
    for each in &old {
        let constant = format!("'{}'", each.key_token().escape_ascii());
        edits.rewrite(&RULE, each.key()).replace(each.key(), constant);
    }
    for each in valid.iter().filter(|_| !old.is_empty()) {
        let name = each.key_token().escape_ascii();
        let message = format!(
            "CTRL({name}) is given the value of {name}, though this file also gives CTRL bare \
             characters; if the character is meant, write CTRL('{name}')"
        );
        edits.warn(context.code, each.key(), message);
    }
}

/// Whether its argument is no name in scope, or is a variable where a constant is needed.
fn is_invalid_today(control: Expression) -> bool {
    match control.operands().next().and_then(Expression::declaration).map(|it| it.kind) {
        Some(Kind::Enumerator) => false,
        Some(Kind::Variable) => control.must_be_constant(),
        Some(Kind::Function | Kind::Typedef) | None => true,
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn what_cannot_be_a_value_is_a_character() {
        let before = "f(n) { g((D&000037), ([&000037), (D&037)); case (n&000037): ; }";
        let after = "f(n) { g(('D'&000037), ('['&000037), (D&037)); case ('n'&000037): ; }";
        check(mend, "", before, after);
    }

    #[test]
    fn a_value_stays_one_and_gets_a_warning_beside_characters() {
        let text = "enum { K }; f(n) { int c; g((c&000037), (n&000037)); case (K&000037): ; }";
        assert_eq!(check(mend, "", text, text), [""; 0]);
        let mixed = "f(n) { g((n&000037), (D&000037)); }";
        assert_eq!(check(mend, "", mixed, &mixed.replace('D', "'D'")).len(), 1);
    }
}
