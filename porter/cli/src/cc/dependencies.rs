//! A ported compile must not write its own dependency file, which would name our header or no file
//! at all. The preprocessor writes it from the user's source instead.

use super::command_line::{CommandLine, Input, Stage};
use super::compiler::DEPENDENCY_VARIABLES;
use super::option_table::Topic;
use std::env;
use std::ffi::OsString;
use std::path::Path;

pub fn are_wanted(line: &CommandLine) -> bool {
    !line.about(&[Topic::Dependencies]).is_empty()
        || DEPENDENCY_VARIABLES.iter().any(|name| env::var_os(name).is_some())
}

/// The options that make `-E` write the file that this command would.
pub fn options(line: &CommandLine, input: &Input, is_clang: bool) -> Vec<OsString> {
    let mut words = line.about(&[Topic::Dependencies]);
    let is_asked_of_the_driver = line.has(&["-MD", "-MMD"]);
    if is_asked_of_the_driver && !line.has(&["-MF"]) {
        let named_after = line.output().map_or(input.default_output("d"), Path::to_owned);
        words.extend(["-MF".into(), named_after.with_extension("d").into()]);
    }
    // Clang's driver reads -Wp,-MD too, and so it knows the output. GCC's does not.
    let names_the_output = is_asked_of_the_driver || (is_clang && line.has(&["-Wp,-M"]));
    if let Some(output) = line.output()
        && names_the_output
        && !line.has(&["-MT", "-MQ"])
        && line.stage() != Stage::Print
    {
        words.extend(["-MQ".into(), output.into()]);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_and_the_target_follow_the_output() {
        for (text, is_clang, expected) in [
            ("-c -MD d/a.c", false, "-MD -MF a.d"),
            ("-c -MMD a.c -o d/b.o", false, "-MMD -MF d/b.d -MQ d/b.o"),
            ("-c -Wp,-MD,x a.c -o b.o", false, "-Wp,-MD,x"),
            ("-c -Wp,-MD,x a.c -o b.o", true, "-Wp,-MD,x -MQ b.o"),
        ] {
            let line = CommandLine::from(text);
            assert_eq!(
                options(&line, line.inputs().next().unwrap(), is_clang).join(" ".as_ref()),
                expected
            );
        }
    }
}
