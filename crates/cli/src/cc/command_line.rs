//! Reads a compiler's command line just far enough to know what it will do.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

/// Options whose value is the next word, which is therefore not an input file.
const TAKE_A_VALUE: &str = "-A -B -D -F -G -I -L -MF -MJ -MQ -MT -T -U -Xassembler -Xclang \
    -Xlinker -Xpreprocessor -arch -aux-info -bundle_loader -compatibility_version \
    -current_version -dumpbase -dumpbase-ext -dumpdir -e -framework -h -idirafter -imacros \
    -imultilib -include -include-pch -install_name -iprefix -iquote -isysroot -isystem \
    -ivfsoverlay -iwithprefix -iwithprefixbefore -l -mllvm -o -rpath -specs -target -u -wrapper \
    -x -z --config --output --param --serialize-diagnostics --sysroot";

/// Options that stop short of a final link.
const NO_LINK: &str =
    "-c -S -E -M -MM -r -fsyntax-only --analyze --assemble --compile --preprocess";

/// Prefixes of the options that choose what is written, and where.
const OUTPUT: &str = "-o --output -M -Wp,-M -save-temps -aux-info --serialize-diagnostics";
/// Options that change what the preprocessor prints.
const PREPROCESSOR_OUTPUT: &str = "-P -dM -dD -dN -dI -dU -fdirectives-only -###";

const CXX_SUFFIXES: &str = "C CPP H M c++ cc cp cpp cxx h++ hh hpp hxx mm";
const HEADER_SUFFIXES: &str = "H h h++ hh hpp hxx";

fn among(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|each| each == word)
}

/// A file of C or one of its relatives that has yet to be preprocessed.
pub struct Source {
    pub path: PathBuf,
    /// From `-x`.
    pub language: Option<String>,
    pub is_cxx: bool,
    has_c_suffix: bool,
}

#[derive(Default)]
pub struct CommandLine {
    pub sources: Vec<Source>,
    /// Every option, with its value.
    pub options: Vec<OsString>,
    /// The options that bear on what the source says, without those that choose an output.
    pub preprocessor_options: Vec<OsString>,
    pub target_options: Vec<OsString>,
    pub include_directories: Vec<PathBuf>,
    pub forced_includes: Vec<PathBuf>,
    pub names_a_language: bool,
    pub takes_more_options: bool,
    has_linkable_input: bool,
    stops_before_link: bool,
}

impl CommandLine {
    pub fn parse(arguments: &[OsString]) -> Self {
        let mut words = Vec::new();
        expand_response_files(arguments.to_vec(), 0, &mut words);
        let mut line = Self { takes_more_options: true, ..Self::default() };
        let mut language = None;
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            if text == "-" || !text.starts_with('-') {
                line.add_input(word.into(), language.clone());
                continue;
            }
            let value = among(TAKE_A_VALUE, &text).then(|| words.next());
            // Nothing may follow an option that lacks its value: the compiler has to see that.
            line.stops_before_link |= value == Some(None) || among(NO_LINK, &text);
            line.takes_more_options &= value != Some(None) && text != "--";
            let value = value.flatten();
            match value_of("-x", &word, &value) {
                Some(name) => {
                    line.names_a_language = true;
                    language = (name != "none").then(|| name.to_string_lossy().into_owned());
                }
                None => line.add_option(word, value),
            }
        }
        line
    }

    fn add_input(&mut self, path: PathBuf, language: Option<String>) {
        let suffix = path.extension().and_then(OsStr::to_str).unwrap_or_default();
        let has_c_suffix = among("c h m", suffix) || among(CXX_SUFFIXES, suffix);
        let (is_source, is_cxx, is_header) = match language.as_deref() {
            Some(name) => (
                among("c c++ objective-c objective-c++", name.trim_end_matches("-header")),
                name.contains("++"),
                name.ends_with("-header"),
            ),
            None => (
                has_c_suffix || path == Path::new("-"),
                among(CXX_SUFFIXES, suffix),
                among(HEADER_SUFFIXES, suffix),
            ),
        };
        self.has_linkable_input |= !is_header;
        if is_source {
            self.sources.push(Source { path, language, is_cxx, has_c_suffix });
        }
    }

    fn add_option(&mut self, option: OsString, value: Option<OsString>) {
        let path = |name: &str| value_of(name, &option, &value).map(PathBuf::from);
        self.include_directories.extend(["-I", "-iquote", "-isystem"].into_iter().find_map(path));
        self.forced_includes.extend(["-include", "-imacros"].into_iter().find_map(path));

        let text = option.to_string_lossy().into_owned();
        let words: Vec<OsString> = [option].into_iter().chain(value).collect();
        self.has_linkable_input |= text.starts_with("-l");
        if among("-target -arch", &text) || text.starts_with("--target=") {
            self.target_options.extend(words.clone());
        }
        let chooses_output = OUTPUT.split(' ').any(|prefix| text.starts_with(prefix))
            || among(NO_LINK, &text)
            || among(PREPROCESSOR_OUTPUT, &text);
        if !chooses_output {
            self.preprocessor_options.extend(words.clone());
        }
        self.options.extend(words);
    }

    pub fn has(&self, option: &str) -> bool {
        self.options.iter().any(|each| each == option)
    }

    pub fn links(&self) -> bool {
        self.has_linkable_input && !self.stops_before_link
    }

    /// Whether the overlay belongs here. Builds also run `-E -x c` on linker scripts and other
    /// text, where our declarations would be damage.
    pub fn compiles_c(&self) -> bool {
        let is_c = |source: &Source| source.has_c_suffix || source.path == Path::new("-");
        self.sources.iter().any(|source| is_c(source) || !self.has("-E"))
    }
}

/// The value of option `name`, whether it is attached or the next word.
fn value_of<'a>(name: &str, option: &'a OsStr, next: &'a Option<OsString>) -> Option<&'a OsStr> {
    match option.as_bytes().strip_prefix(name.as_bytes())? {
        [] => next.as_deref(),
        attached => next.is_none().then(|| OsStr::from_bytes(attached)),
    }
}

/// Replaces each `@file` with the words in it. As in GCC, one that cannot be read stays a word.
fn expand_response_files(arguments: Vec<OsString>, depth: usize, words: &mut Vec<OsString>) {
    for word in arguments {
        let name = word.as_bytes().strip_prefix(b"@").filter(|_| depth < 8);
        match name.and_then(|name| read_regular_file(OsStr::from_bytes(name).as_ref())) {
            Some(text) => expand_response_files(split_quoted(&text), depth + 1, words),
            None => words.push(word),
        }
    }
}

/// Reading a pipe or a device would take its contents away from the compiler.
pub fn read_regular_file(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| fs::read(path).ok())?
}

fn split_quoted(text: &[u8]) -> Vec<OsString> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<Vec<u8>>, None);
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => word.get_or_insert_default().extend(bytes.next()),
            _ if quote == Some(byte) => quote = None,
            b'"' | b'\'' if quote.is_none() => quote = Some(byte),
            _ if quote.is_none() && byte.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.into_iter().chain(word).map(OsString::from_vec).collect()
}
