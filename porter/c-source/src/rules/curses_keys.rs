//! BSD's curses kept the terminal's modes in `_tty`, where programs read the keys that edit a line.
//! Today's curses has a function for each.
//!
//! ```c
//! if (key == _tty.sg_erase)        if (key == erasechar())
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const RULE: Rule = Rule { name: "curses-keys", effect: "curses is asked for the key" };
const KEYS: [(&str, &str); 2] = [("sg_erase", "erasechar"), ("sg_kill", "killchar")];

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    for (member, function) in KEYS {
        let is_the_hosts = unit.hosts(function.as_bytes()).next().is_some()
            && unit.own_globals(function.as_bytes()).next().is_none();
        for key in unit.member_accesses(member.as_bytes()).filter(|_| is_the_hosts) {
            if key.owner().is_some_and(|it| it.is_undeclared() && it.key_token() == b"_tty") {
                edits.rewrite(&RULE, key.key()).replace_all(key.tokens(), format!("{function}()"));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_the_keys_of_curses_own_modes_are_asked_for() {
        let host = "char erasechar(void);";
        let after = format!("{host} f() {{ g(erasechar(), _tty.sg_flags); }}");
        check(mend, host, "f() { g(_tty.sg_erase, _tty.sg_flags); }", &after);
        let own = "struct sgttyb _tty; f() { g(_tty.sg_erase); }";
        check(mend, host, own, &format!("{host} {own}"));
    }
}
