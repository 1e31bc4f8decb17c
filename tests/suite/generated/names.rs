//! The table of src/table.rs, as C.

use pgrp::table::{
    DIALECTS, Dialect, GETPGRP, Meaning, PLAIN, SETPGRP, UNIX_IN_NAME_ONLY_MACROS, UNIX_MACROS,
    VENDORS,
};

const GENERATED: &str = "/* Generated from src/table.rs by `make generate`. */\n";

const PREAMBLE: &str = r#"/* Binds each name to its meaning in the chosen dialect, for overlay.h and for
 * `pgrp cc`. A name that the command line defines as a macro is left to that macro.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#ifndef PGRP_NAMES_H
#define PGRP_NAMES_H
#pragma GCC system_header

#define PGRP_STRING_(text) #text
#define PGRP_STRING(text) PGRP_STRING_(text)
#define PGRP_PASTE_(a, b) a##b
#define PGRP_PASTE(a, b) PGRP_PASTE_(a, b)
#define PGRP_SYMBOL(name) PGRP_PASTE(__USER_LABEL_PREFIX__, name)
#define PGRP_RENAME(name, symbol) _Pragma(PGRP_STRING(redefine_extname name PGRP_SYMBOL(symbol)))
"#;

fn posix_names() -> impl Iterator<Item = &'static Meaning> {
    PLAIN.iter().filter(|meaning| !pgrp::table::has_two_forms(meaning.name))
}

fn chosen(dialect: &Dialect) -> String {
    format!("defined PGRP_DIALECT_{}", dialect.name.to_uppercase())
}

/// `#if`, `#elif`... over the conditions, without the `#endif`.
fn branches(all: impl Iterator<Item = (String, String)>) -> String {
    all.map(|(condition, body)| format!("#elif {condition}\n{body}"))
        .collect::<String>()
        .replacen("#elif", "#if", 1)
}

fn rename(meaning: &Meaning) -> String {
    format!("PGRP_RENAME({}, {})\n", meaning.name, meaning.symbol)
}

/// Defines `PGRP_NO_JOB_CONTROL` where the target has none.
fn job_control() -> String {
    let any = |names: &[&str]| format!("defined {}", names.join(" || defined "));
    format!(
        "#if !defined PGRP_NO_JOB_CONTROL && ({} || \\\n    !({}))\n#define PGRP_NO_JOB_CONTROL\n#endif\n",
        any(&UNIX_IN_NAME_ONLY_MACROS),
        any(&UNIX_MACROS)
    )
}

/// include/pgrp/names.h
pub fn overlay() -> String {
    let choices: Vec<String> = DIALECTS.iter().map(chosen).collect();
    let mut text = format!(
        "{GENERATED}{PREAMBLE}\n{}\n\
         #if defined PGRP_DIALECT || defined PGRP_DIALECT_AUTO + \\\n    {} > 1\n\
         #error \"choose one pgrp dialect, with -DPGRP_DIALECT_BSD or one of its like\"\n#endif\n\n",
        job_control(),
        choices.join(" + \\\n    ")
    );
    let describe = |stem: &str, dialect: &Dialect, usual: &'static Meaning| {
        let (symbol, list) = (dialect.meaning(usual).symbol, dialect.meaning(usual).parameters());
        let departs =
            dialect.departure(usual.name).map(|_| format!("#define PGRP_{stem}_DEPARTS\n"));
        format!("#define PGRP_{stem} {symbol}\n#define PGRP_{stem}_PARAMETERS {list}\n")
            + &departs.unwrap_or_default()
    };
    text += &branches(DIALECTS.iter().map(|dialect| {
        let form = if dialect.takes_arguments() { "#define PGRP_TAKES_ARGUMENTS\n" } else { "" };
        let both = describe("SET", dialect, SETPGRP) + &describe("GET", dialect, GETPGRP);
        (chosen(dialect), both + form)
    }));
    text += "#else\n#define PGRP_AUTO\n#endif\n\n";
    for (name, stem) in [(SETPGRP.name, "SET"), (GETPGRP.name, "GET")] {
        text += &format!(
            "#if defined PGRP_{stem}_DEPARTS || (defined PGRP_{stem} && defined PGRP_OVERLAY_H)\n\
             #pragma push_macro(\"{name}\")\n#undef {name}\nPGRP_RENAME({name}, PGRP_{stem})\n\
             #pragma pop_macro(\"{name}\")\n#endif\n"
        );
    }
    text += "\n/* HP-UX and IRIX, in every dialect. */\n";
    for vendor in VENDORS {
        text += &format!("#ifndef {}\n{}#endif\n", vendor.name, rename(vendor));
    }
    text +=
        "\n/* Otherwise the POSIX names stay the host's, unless they are to fail with ENOSYS. */\n";
    for usual in posix_names() {
        let departures = DIALECTS
            .iter()
            .filter_map(|dialect| Some((chosen(dialect), dialect.departure(usual.name)?)));
        let all = departures.chain([("defined PGRP_NO_JOB_CONTROL".into(), usual)]);
        let free = |condition| format!("!defined {} && {condition}", usual.name);
        text += &branches(all.map(|(condition, meaning)| (free(condition), rename(meaning))));
        text += "#endif\n";
    }
    text + "\n#endif\n"
}

/// include/pgrp/vendors.h
pub fn vendors() -> String {
    let declare = |meaning: &Meaning| {
        format!(
            "#ifndef {0}\nPGRP_EXTERN int {0}{1};\n#endif\n",
            meaning.name,
            meaning.parameters()
        )
    };
    format!(
        "{GENERATED}/* Part of overlay.h. A macro of one of these names means that the program sees to it\n \
         * itself.\n *\n * SPDX-License-Identifier: MIT OR Apache-2.0 */\n\n#pragma GCC system_header\n\n{}",
        VENDORS.iter().map(declare).collect::<String>()
    )
}

/// crates/capi/relink/meanings.h. A dialect that departs in a POSIX name has no archive: the posix
/// backend would call that name back.
pub fn relinking() -> String {
    let define = |meaning: &Meaning| {
        format!("TAKES_{}({}, {})\n", meaning.arguments, meaning.name, meaning.symbol)
    };
    let has_archive =
        |dialect: &&Dialect| posix_names().all(|usual| dialect.departure(usual.name).is_none());
    let dialects = branches(DIALECTS.iter().filter(has_archive).map(|dialect| {
        let body = define(dialect.meaning(SETPGRP)) + &define(dialect.meaning(GETPGRP));
        (format!("defined RELINK_{}", dialect.name), body)
    }));
    let vendors: String = VENDORS.iter().map(define).collect();
    let posix: String = posix_names().map(define).collect();
    format!(
        "{GENERATED}\n{dialects}#endif\n\n{vendors}\n{}\n\
         /* Only the unsupported backend never calls the POSIX names itself. */\n\
         #ifdef PGRP_NO_JOB_CONTROL\n{posix}#endif\n",
        job_control()
    )
}
