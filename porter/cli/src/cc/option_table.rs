//! The compilers' options, as far as `pgrp cc` has to know them.

use Shape::{Either, Flag, Joined, Separate};
use std::ffi::OsString;

/// What an option is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
    /// Where the compiler stops.
    Stage,
    Output,
    Language,
    Dependencies,
    /// An entry for a compilation database.
    Database,
    /// Another file that a compile writes beside its output.
    SideFile,
    /// What `-E` prints.
    Printing,
    Target,
    /// It must not be applied again to text that has been preprocessed.
    Preprocessor,
    Link,
    /// Anything else, all of which may bear on what a source says.
    General,
}

/// Where an option's value is.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Flag,
    /// In the rest of the word.
    Joined,
    /// In the next word, which is therefore not an input file.
    Separate,
    Either,
}

#[rustfmt::skip]
const TABLE: &[(Topic, Shape, &[&str])] = &[
    (Topic::Stage, Flag, &["-c", "-S", "-E", "-M", "-MM", "-r", "-fsyntax-only", "--analyze"]),
    (Topic::Output, Either, &["-o"]),
    (Topic::Language, Either, &["-x"]),
    (Topic::Dependencies, Flag, &["-MD", "-MMD", "-MP", "-MG", "-MV"]),
    (Topic::Dependencies, Either, &["-MF", "-MQ", "-MT"]),
    (Topic::Dependencies, Joined, &["-Wp,-M"]),
    (Topic::Database, Either, &["-MJ"]),
    (Topic::SideFile, Joined, &["-save-temps", "--save-temps", "-ftime-trace"]),
    (Topic::SideFile, Either, &["-aux-info", "--serialize-diagnostics"]),
    (Topic::Printing, Flag, &["-P", "-C", "-CC", "-dM", "-dD", "-dN", "-dI", "-dU"]),
    (Topic::Printing, Flag, &["-fdirectives-only", "-frewrite-includes", "-fpch-preprocess"]),
    (Topic::Target, Separate, &["-target", "-arch"]),
    (Topic::Target, Joined, &["--target="]),
    (Topic::Preprocessor, Flag, &["-traditional", "-traditional-cpp", "-undef", "-H"]),
    (Topic::Preprocessor, Joined, &["-Wp,", "-finput-charset="]),
    (Topic::Preprocessor, Either, &["-A", "-D", "-U", "-imacros", "-include"]),
    (Topic::Preprocessor, Separate, &["-include-pch", "-Xpreprocessor"]),
    (Topic::Link, Flag, &["-shared", "-rdynamic", "-s", "-nostdlib", "-nostartfiles", "-nodefaultlibs"]),
    (Topic::Link, Joined, &["-Wl,"]),
    (Topic::Link, Either, &["-l", "-L"]),
    (Topic::Link, Separate, &["-Xlinker", "-T", "-e", "-h", "-u", "-z", "-rpath", "-framework"]),
    (Topic::Link, Separate, &["-bundle_loader", "-compatibility_version", "-current_version", "-install_name"]),
    (Topic::General, Either, &["-I", "-iquote"]),
    (Topic::General, Joined, &["-std=", "--std="]),
    (Topic::General, Separate, &["-B", "-F", "-G", "-Xassembler", "-Xclang", "-mllvm", "-specs"]),
    (Topic::General, Separate, &["-dumpbase", "-dumpbase-ext", "-dumpdir", "-wrapper"]),
    (Topic::General, Separate, &["-idirafter", "-imultilib", "-iprefix", "-isysroot", "-isystem"]),
    (Topic::General, Separate, &["-ivfsoverlay", "-iwithprefix", "-iwithprefixbefore"]),
    (Topic::General, Separate, &["--config", "--param", "--sysroot", "--std", "--machine"]),
];

/// The long spellings of GCC and Clang, each with the option of the table that it stands for.
#[rustfmt::skip]
const LONG_SPELLINGS: &[(&str, &str)] = &[
    ("--assemble", "-S"), ("--compile", "-c"), ("--preprocess", "-E"), ("--output", "-o"), ("--language", "-x"),
    ("--dependencies", "-M"), ("--user-dependencies", "-MM"), ("--print-missing-file-dependencies", "-MG"),
    ("--write-dependencies", "-MD"), ("--write-user-dependencies", "-MMD"),
    ("--no-line-commands", "-P"), ("--comments", "-C"), ("--comments-in-macros", "-CC"),
    ("--define-macro", "-D"), ("--undefine-macro", "-U"), ("--assert", "-A"), ("--trace-includes", "-H"),
    ("--imacros", "-imacros"), ("--include", "-include"), ("--traditional-cpp", "-traditional-cpp"),
    ("--include-directory", "-I"), ("--include-directory-after", "-idirafter"), ("--include-prefix", "-iprefix"),
    ("--include-with-prefix", "-iwithprefix"), ("--include-with-prefix-after", "-iwithprefix"),
    ("--include-with-prefix-before", "-iwithprefixbefore"), ("--prefix", "-B"), ("--specs", "-specs"),
    ("--for-assembler", "-Xassembler"), ("--dumpbase", "-dumpbase"), ("--dumpdir", "-dumpdir"),
    ("--shared", "-shared"), ("--no-standard-libraries", "-nostdlib"), ("--library-directory", "-L"),
    ("--for-linker", "-Xlinker"), ("--force-link", "-u"), ("--entry", "-e"),
];

pub struct Known {
    /// As the table spells it. Empty for an option that is not there.
    pub name: &'static str,
    pub topic: Topic,
    pub takes_next_word: bool,
}

/// Finds the option that a word starts. The longest name that fits wins.
pub fn look_up(word: &[u8]) -> Known {
    let before_value = word.split(|&byte| byte == b'=').next().unwrap_or_default();
    if let Some((long, short)) =
        LONG_SPELLINGS.iter().find(|(long, _)| long.as_bytes() == before_value)
    {
        let known = look_up(short.as_bytes());
        return Known {
            takes_next_word: known.takes_next_word && word == long.as_bytes(),
            ..known
        };
    }
    let rows = TABLE
        .iter()
        .flat_map(|&(topic, shape, names)| names.iter().map(move |&name| (name, topic, shape)));
    let fits = |&(name, _, shape): &(&str, Topic, Shape)| match shape {
        Flag | Separate => word == name.as_bytes(),
        Joined | Either => word.starts_with(name.as_bytes()),
    };
    let (name, topic, shape) =
        rows.filter(fits).max_by_key(|(name, ..)| name.len()).unwrap_or(("", Topic::General, Flag));
    Known {
        name,
        topic,
        takes_next_word: matches!(shape, Separate | Either) && word == name.as_bytes(),
    }
}

/// Removes the words that `is_removed` picks, other than those that are an option's value. It is
/// also given the word that follows.
pub fn remove_flags(
    words: &mut Vec<OsString>,
    mut is_removed: impl FnMut(&OsString, Option<&OsString>) -> bool,
) {
    let mut rest = std::mem::take(words).into_iter().peekable();
    while let Some(word) = rest.next() {
        if !is_removed(&word, rest.peek()) {
            let value = rest.next_if(|_| look_up(word.as_encoded_bytes()).takes_next_word);
            words.extend([word].into_iter().chain(value));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_name_decides() {
        for (word, topic, takes_next_word) in [
            ("-o", Topic::Output, true),
            ("-oa.o", Topic::Output, false),
            ("-Wp,-MMD,a.d", Topic::Dependencies, false),
            ("-Wp,-DX", Topic::Preprocessor, false),
            ("-include-pch", Topic::Preprocessor, true),
            ("--write-dependencies", Topic::Dependencies, false),
            ("--include-directory", Topic::General, true),
            ("--define-macro=X", Topic::Preprocessor, false),
            ("-std=c89", Topic::General, false),
        ] {
            let known = look_up(word.as_bytes());
            assert_eq!((known.topic, known.takes_next_word), (topic, takes_next_word), "{word}");
        }
    }
}
