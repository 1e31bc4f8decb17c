//! BSD's `sprintf` returned its buffer. Where a program declares it so, each call gives that.
//!
//! ```c
//! char *sprintf();
//! puts(sprintf(b, "%d", 1));       puts(({ char *buffer; sprintf(buffer = (char *)(b), "%d", 1); buffer; }));
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    let is_declared_so = source.own(b"sprintf").any(|own| source.type_of(own) == "char*");
    if !is_declared_so || source.defines_function(b"sprintf") {
        return;
    }
    for call in source.calls(b"sprintf").iter().filter(|call| call.argument_count >= 2) {
        let (open, buffer) = (call.at + 1, format!("pgrp_buffer_{}", call.at));
        let (close, comma) = (code.partner(open), code.end_of_argument(open + 1));
        if close < code.tokens.len() && comma < close {
            edits.before(code, call.at, format!(" __extension__({{ char *{buffer}; "));
            edits.after(code, open, format!("{buffer} = (char *)("));
            edits.before(code, comma, ")");
            edits.after(code, close, format!("; {buffer}; }})"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_value_is_the_buffer() {
        let call = "__extension__({ char *pgrp_buffer_11; sprintf(pgrp_buffer_11 = (char *)(g(a, b)), c); pgrp_buffer_11; })";
        check(
            mend,
            "",
            "char *sprintf(); f() { return sprintf(g(a, b), c); }",
            &format!("char *sprintf(); f() {{ return {call}; }}"),
        );
    }
}
