//! A `main` that ran off its end gave whatever its last call had, and builds came to rely on 0.
//!
//! ```c
//! main() { puts("done"); }         main() { puts("done"); return 0; }
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    let Some(main) = source.own(b"main").find(|each| each.body().is_some()) else { return };
    let Some(end) =
        main.body().map(|body| code.partner(body)).filter(|&end| end < code.tokens.len())
    else {
        return;
    };
    let void = main.specifiers.clone().find(|&at| code.tokens[at] == b"void");
    match void {
        Some(at) if source.own(b"main").count() == 1 => edits.replace(code, at, "int"),
        None if source.type_of(main).is_empty() => {}
        _ => return,
    }
    edits.before(code, end, " return 0; ");
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn main_ends_with_success() {
        check(mend, "", "void main() { f(); }", "int main() { f(); return 0; }");
    }
}
