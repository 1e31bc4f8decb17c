//! BSD's curses kept the terminal's modes in `_tty`, where programs read the keys that edit a line.
//! Today's curses has a function for each.
//!
//! ```c
//! if (key == _tty.sg_erase)        if (key == erasechar())
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

const KEYS: [(&str, &str); 2] = [("sg_erase", "erasechar"), ("sg_kill", "killchar")];

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    if source.named(b"_tty").next().is_some() {
        return;
    }
    for (member, function) in KEYS {
        let is_the_hosts = source.hosts(function.as_bytes()).next().is_some()
            && source.own(function.as_bytes()).next().is_none();
        if !is_the_hosts {
            continue;
        }
        let is_use = |&at: &usize| {
            code.tokens[at + 1..].starts_with(&[b".", member.as_bytes()]) && !code.is_member(at)
        };
        for at in code.mentions(b"_tty").filter(is_use) {
            edits.replace(code, at, format!("{function}()"));
            edits.remove(code, at + 1..at + 3);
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
