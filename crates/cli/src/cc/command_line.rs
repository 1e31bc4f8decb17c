//! Reads a compiler's command line just far enough to know what it will do, and to vary it.

use super::response_file;
use crate::c::lexer::among;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// Options whose value is the next word, which is therefore not an input file.
const TAKE_A_VALUE: &str = "-A -B -D -F -G -I -L -MF -MJ -MQ -MT -T -U -Xassembler -Xclang \
    -Xlinker -Xpreprocessor -arch -aux-info -bundle_loader -compatibility_version \
    -current_version -dumpbase -dumpbase-ext -dumpdir -e -framework -h -idirafter -imacros \
    -imultilib -include -include-pch -install_name -iprefix -iquote -isysroot -isystem \
    -ivfsoverlay -iwithprefix -iwithprefixbefore -l -mllvm -o -rpath -specs -target -u -wrapper \
    -x -z --config --imacros --include --language --output --param --serialize-diagnostics --sysroot";

/// Options that stop short of a final link.
const STAGES: &str = "-c -S -E -M -MM -r -fsyntax-only --analyze --assemble --compile --preprocess";
/// Prefixes of the options that write a file beside the output.
const SIDE_FILES: &str =
    "-MJ -save-temps --save-temps -aux-info --serialize-diagnostics -ftime-trace";
/// Options that change what the preprocessor prints.
const PRINTING: &str =
    "-P -C -CC -dM -dD -dN -dI -dU -fdirectives-only -frewrite-includes -fpch-preprocess";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Source,
    /// To be precompiled.
    Header,
    Preprocessed,
    /// Not C: an object, a library, assembly.
    Other,
}

pub struct Input {
    pub path: PathBuf,
    /// From `-x`.
    pub language: Option<String>,
    pub kind: Kind,
    pub is_cxx: bool,
    /// Builds also run `-E -x c` on linker scripts and other text.
    pub is_named_as_c: bool,
}

impl Input {
    fn new(path: PathBuf, language: Option<String>) -> Self {
        let suffix = path.extension().and_then(OsStr::to_str).unwrap_or_default();
        let by_suffix = match suffix {
            _ if among("c m C CPP M c++ cc cp cpp cxx mm", suffix) => Kind::Source,
            _ if among("h H h++ hh hp hpp hxx tcc", suffix) => Kind::Header,
            _ if among("i ii mi mii", suffix) => Kind::Preprocessed,
            _ if path == Path::new("-") => Kind::Source,
            _ => Kind::Other,
        };
        let (kind, is_cxx) = match language.as_deref() {
            None => (by_suffix, !among("c m h i mi", suffix) && !suffix.is_empty()),
            Some(name) if name.ends_with("-header") => (Kind::Header, name.contains("++")),
            Some(name) if name.ends_with("cpp-output") => (Kind::Preprocessed, name.contains("++")),
            Some(name) if among("c c++ objective-c objective-c++", name) => {
                (Kind::Source, name.contains("++"))
            }
            Some(_) => (Kind::Other, false),
        };
        Self { path, language, kind, is_cxx, is_named_as_c: by_suffix != Kind::Other }
    }
}

/// What an option is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Stage,
    Output,
    Dependencies,
    SideFile,
    Printing,
    Target,
    /// Anything else, all of which may bear on what the source says.
    General,
}

pub enum Item {
    Input(Input),
    /// With its value.
    Option(Topic, Vec<OsString>),
}

#[derive(Default)]
pub struct CommandLine {
    /// All but `-x`, which each input has taken in.
    pub items: Vec<Item>,
    pub names_a_language: bool,
    /// An option lacks its value. The compiler has to see that, so nothing may follow it.
    pub is_cut_short: bool,
}

impl CommandLine {
    pub fn parse(arguments: &[OsString]) -> Self {
        let (mut line, mut language) = (Self::default(), None);
        let mut words = response_file::expand(arguments).into_iter();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy().into_owned();
            if text == "-" || !text.starts_with('-') {
                line.add_input(Input::new(word.into(), language.clone()));
                continue;
            }
            let value = among(TAKE_A_VALUE, &text).then(|| words.next());
            line.is_cut_short |= value == Some(None);
            let words: Vec<OsString> = [word].into_iter().chain(value.flatten()).collect();
            if let Some(name) = value_of(["-x", "--language=", "--language"], &words) {
                line.names_a_language = true;
                language = (name != "none").then(|| name.to_string_lossy().into_owned());
            } else {
                line.items.push(Item::Option(topic(&text), words));
            }
        }
        line
    }

    fn add_input(&mut self, input: Input) {
        // A word that names no file is the value of an option that we do not know.
        let is_value = input.kind == Kind::Other && !input.path.is_file();
        match self.items.last_mut() {
            Some(Item::Option(Topic::General, words)) if is_value && words.len() == 1 => {
                words.push(input.path.into());
            }
            _ => self.items.push(Item::Input(input)),
        }
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.items.iter().filter_map(|item| match item {
            Item::Input(input) => Some(input),
            Item::Option(..) => None,
        })
    }

    fn options(&self) -> impl Iterator<Item = (Topic, &[OsString])> {
        self.items.iter().filter_map(|item| match item {
            Item::Option(topic, words) => Some((*topic, &words[..])),
            Item::Input(_) => None,
        })
    }

    /// The words of the options on these topics.
    pub fn about(&self, topics: &[Topic]) -> Vec<OsString> {
        let chosen = self.options().filter(|(topic, _)| topics.contains(topic));
        chosen.flat_map(|(_, words)| words).cloned().collect()
    }

    /// Whether any of the options in `list` is given.
    pub fn has(&self, list: &str) -> bool {
        self.options().any(|(_, words)| words[0].to_str().is_some_and(|it| among(list, it)))
    }

    /// The last value of an option, whether it is attached or the next word.
    pub fn value<const N: usize>(&self, spellings: [&str; N]) -> Option<&OsStr> {
        self.options().filter_map(|(_, words)| value_of(spellings, words)).last()
    }

    pub fn output(&self) -> Option<&Path> {
        self.value(["-o", "--output=", "--output"]).map(Path::new)
    }

    /// Whether the command only prints what the preprocessor makes.
    pub fn is_printing(&self) -> bool {
        self.has("-E --preprocess")
    }

    pub fn links(&self) -> bool {
        let has_input =
            self.inputs().any(|it| it.kind != Kind::Header) || self.value(["-l"]).is_some();
        has_input && !self.has(STAGES)
    }

    /// The options that make the preprocessor alone write the dependencies that this command would.
    pub fn dependency_options(&self, input: &Input) -> Vec<OsString> {
        let mut words = self.about(&[Topic::Dependencies]);
        if self.has("-MD -MMD") {
            let named_after = self.output().or(input.path.file_name().map(Path::new));
            if let (None, Some(path)) = (self.value(["-MF"]), named_after) {
                words.extend(["-MF".into(), path.with_extension("d").into()]);
            }
            if let (None, Some(output)) = (self.value(["-MT", "-MQ"]), self.output()) {
                words.extend(
                    (!self.has("-E")).then(|| ["-MQ".into(), output.into()]).into_iter().flatten(),
                );
            }
        }
        words
    }
}

fn topic(option: &str) -> Topic {
    let starts = |list: &str| list.split_ascii_whitespace().any(|it| option.starts_with(it));
    match option {
        _ if among(STAGES, option) => Topic::Stage,
        _ if starts(SIDE_FILES) => Topic::SideFile,
        _ if starts("-o --output") => Topic::Output,
        _ if starts("-M -Wp,-M") => Topic::Dependencies,
        _ if among(PRINTING, option) => Topic::Printing,
        _ if starts("-target -arch --target=") => Topic::Target,
        _ => Topic::General,
    }
}

fn value_of<'a, const N: usize>(spellings: [&str; N], words: &'a [OsString]) -> Option<&'a OsStr> {
    match spellings.iter().find_map(|it| words[0].as_bytes().strip_prefix(it.as_bytes()))? {
        [] => words.get(1).map(OsString::as_os_str),
        attached => Some(OsStr::from_bytes(attached)),
    }
}
