//! Reads a compiler's command line just far enough to know what it will do, and to vary it.

use super::option_table::{self, Topic};
use super::response_file;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Source,
    /// To be precompiled.
    Header,
    Preprocessed,
    /// Not C: an object, a library, assembly.
    Other,
}

#[derive(Clone, PartialEq)]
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
    pub fn new(path: PathBuf, language: Option<String>) -> Self {
        let by_suffix = match path.extension().and_then(OsStr::to_str).unwrap_or_default() {
            "c" | "m" => (Kind::Source, false),
            "C" | "CPP" | "M" | "c++" | "cc" | "cp" | "cpp" | "cxx" | "mm" => (Kind::Source, true),
            "h" => (Kind::Header, false),
            "H" | "h++" | "hh" | "hp" | "hpp" | "hxx" | "tcc" => (Kind::Header, true),
            "i" | "mi" => (Kind::Preprocessed, false),
            "ii" | "mii" => (Kind::Preprocessed, true),
            _ if path == Path::new("-") => (Kind::Source, false),
            _ => (Kind::Other, false),
        };
        let (kind, is_cxx) = match language.as_deref() {
            None => by_suffix,
            Some(name) if name.ends_with("-header") => (Kind::Header, name.contains("++")),
            Some(name) if name.ends_with("cpp-output") => (Kind::Preprocessed, name.contains("++")),
            Some("c" | "objective-c") => (Kind::Source, false),
            Some("c++" | "objective-c++") => (Kind::Source, true),
            Some(_) => (Kind::Other, false),
        };
        Self { path, language, kind, is_cxx, is_named_as_c: by_suffix.0 != Kind::Other }
    }

    /// The words that name it as a compiler's only input.
    pub fn words(&self) -> Vec<OsString> {
        let language = self.language.iter().flat_map(|name| ["-x".into(), name.into()]);
        language.chain([self.path.clone().into()]).collect()
    }

    /// The name that a compiler gives to a file that it makes from this one.
    pub fn default_output(&self, suffix: &str) -> PathBuf {
        Path::new(self.path.file_name().unwrap_or_default()).with_extension(suffix)
    }
}

/// An option with its value.
#[derive(Clone)]
pub struct Switch {
    /// As the table spells it.
    name: &'static str,
    pub topic: Topic,
    pub words: Vec<OsString>,
}

impl Switch {
    /// The value, if this is an option of that name.
    pub fn value_of(&self, name: &str) -> Option<&OsStr> {
        let joined = || {
            let word = self.words[0].as_bytes();
            let after_long_name =
                word.iter().position(|&byte| byte == b'=').map_or(word.len(), |at| at + 1);
            OsStr::from_bytes(
                &word[if word.starts_with(b"--") { after_long_name } else { name.len() }..],
            )
        };
        (self.name == name).then(|| self.words.get(1).map_or_else(joined, OsString::as_os_str))
    }
}

#[derive(Clone)]
pub enum Item {
    Input(Input),
    Switch(Switch),
}

/// Where the compiler stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    /// It only lists dependencies or macros.
    List,
    Print,
    Check,
    Assembly,
    Object,
    PartialLink,
    Link,
    /// It precompiles headers, or has no input.
    Other,
}

#[derive(Clone, Default)]
pub struct CommandLine {
    /// All but `-x`, which each input has taken in.
    pub items: Vec<Item>,
    /// An option lacks its value. The compiler has to see that, so nothing may follow it.
    pub is_cut_short: bool,
}

impl CommandLine {
    pub fn parse(arguments: &[OsString]) -> Self {
        let (mut line, mut language) = (Self::default(), None);
        let mut words = response_file::expand(arguments).into_iter();
        while let Some(word) = words.next() {
            if word == "-" || !word.as_bytes().starts_with(b"-") {
                line.add_input(Input::new(word.into(), language.clone()));
                continue;
            }
            let known = option_table::look_up(word.as_bytes());
            let mut switch = Switch { name: known.name, topic: known.topic, words: vec![word] };
            if known.takes_next_word {
                switch.words.extend(words.next());
                line.is_cut_short |= switch.words.len() == 1;
            }
            // As CMake spells a precompiled header: -Xclang -include-pch -Xclang FILE.
            if switch
                .value_of("-Xclang")
                .is_some_and(|next| next == "-include" || next == "-include-pch")
            {
                switch.words.extend(words.by_ref().take(2));
                (switch.name, switch.topic) = ("-include-pch", Topic::Preprocessor);
            }
            match switch.value_of(switch.name).filter(|_| switch.topic == Topic::Language) {
                Some(name) => language = (name != "none").then(|| name.to_string_lossy().into()),
                None => line.items.push(Item::Switch(switch)),
            }
        }
        line
    }

    fn add_input(&mut self, input: Input) {
        // A word that names no file is the value of an option that we do not know.
        let is_value = input.kind == Kind::Other && !input.path.is_file();
        match self.items.last_mut() {
            Some(Item::Switch(last))
                if is_value && last.name.is_empty() && last.words.len() == 1 =>
            {
                last.words.push(input.path.into());
            }
            _ => self.items.push(Item::Input(input)),
        }
    }

    /// The reverse of `parse`.
    pub fn words(&self) -> Vec<OsString> {
        let (mut words, mut language) = (Vec::new(), None);
        for item in &self.items {
            match item {
                Item::Switch(switch) => words.extend_from_slice(&switch.words),
                Item::Input(input) => {
                    if input.language.as_deref() != language {
                        language = input.language.as_deref();
                        words.extend(["-x".into(), language.unwrap_or("none").into()]);
                    }
                    words.push(input.path.clone().into());
                }
            }
        }
        words
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.items.iter().filter_map(|item| match item {
            Item::Input(input) => Some(input),
            Item::Switch(_) => None,
        })
    }

    pub fn switches(&self) -> impl Iterator<Item = &Switch> {
        self.items.iter().filter_map(|item| match item {
            Item::Switch(switch) => Some(switch),
            Item::Input(_) => None,
        })
    }

    /// The words of the options on these topics.
    pub fn about(&self, topics: &[Topic]) -> Vec<OsString> {
        let chosen = self.switches().filter(|switch| topics.contains(&switch.topic));
        chosen.flat_map(|switch| switch.words.clone()).collect()
    }

    pub fn without(&self, topics: &[Topic]) -> Self {
        let mut line = self.clone();
        line.items
            .retain(|item| !matches!(item, Item::Switch(switch) if topics.contains(&switch.topic)));
        line
    }

    /// Whether any of these options is given.
    pub fn has(&self, names: &[&str]) -> bool {
        self.switches()
            .any(|switch| names.iter().any(|&name| switch.name == name || switch.words[0] == name))
    }

    pub fn values<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a OsStr> {
        self.switches().filter_map(move |switch| switch.value_of(name))
    }

    pub fn output(&self) -> Option<&Path> {
        self.values("-o").last().map(Path::new)
    }

    pub fn stage(&self) -> Stage {
        let is_printing = self.has(&["-E"]);
        let has_input = self.inputs().any(|input| input.kind != Kind::Header) || self.has(&["-l"]);
        match () {
            () if self.has(&["-M", "-MM"]) || (is_printing && self.has(&["-dM"])) => Stage::List,
            () if is_printing => Stage::Print,
            () if self.has(&["-fsyntax-only", "--analyze"]) => Stage::Check,
            () if !has_input => Stage::Other,
            () if self.has(&["-S"]) => Stage::Assembly,
            () if self.has(&["-c"]) => Stage::Object,
            () if self.has(&["-r"]) => Stage::PartialLink,
            () => Stage::Link,
        }
    }

    /// The file that the command makes from `input`.
    pub fn output_of(&self, input: &Input) -> Option<PathBuf> {
        let default = match self.stage() {
            Stage::Assembly => input.default_output("s"),
            Stage::Object => input.default_output("o"),
            Stage::PartialLink | Stage::Link => "a.out".into(),
            Stage::List | Stage::Print | Stage::Check | Stage::Other => return None,
        };
        Some(self.output().map_or(default, Path::to_owned))
    }
}

#[cfg(test)]
impl From<&str> for CommandLine {
    fn from(text: &str) -> Self {
        Self::parse(&text.split(' ').map(OsString::from).collect::<Vec<_>>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_earliest_stage_holds() {
        let stages = ["-c -E a.c", "-E -dM a.c", "-c -S a.c", "-r a.c", "-lm", "a.h", "--version"];
        let expected = [
            Stage::Print,
            Stage::List,
            Stage::Assembly,
            Stage::PartialLink,
            Stage::Link,
            Stage::Other,
            Stage::Other,
        ];
        assert_eq!(stages.map(|text| CommandLine::from(text).stage()), expected);
    }

    #[test]
    fn a_value_is_no_input_and_a_language_holds_until_the_next() {
        let line = CommandLine::from("-include a.h -x c b.txt -xnone c.cc --output=d.c");
        let inputs: Vec<_> = line.inputs().map(|input| (input.kind, input.is_cxx)).collect();
        assert_eq!(inputs, [(Kind::Source, false), (Kind::Source, true)]);
        assert_eq!(line.output(), Some(Path::new("d.c")));
        assert_eq!(
            line.words().join(" ".as_ref()),
            "-include a.h -x c b.txt -x none c.cc --output=d.c"
        );
    }
}
