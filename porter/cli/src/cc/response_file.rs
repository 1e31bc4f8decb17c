//! `@file` on a compiler's command line.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

/// Replaces each `@file` with the words in it. As in GCC, one that cannot be read stays a word.
pub fn expand(arguments: &[OsString]) -> Vec<OsString> {
    let mut words = Vec::new();
    expand_into(arguments.to_vec(), 0, &mut words);
    words
}

fn expand_into(arguments: Vec<OsString>, depth: usize, words: &mut Vec<OsString>) {
    for word in arguments {
        let name =
            word.as_bytes().strip_prefix(b"@").map(|name| Path::new(OsStr::from_bytes(name)));
        // Reading a pipe or a device would take its contents away from the compiler.
        match name.filter(|path| depth < 8 && path.is_file()).and_then(|path| fs::read(path).ok()) {
            Some(text) => expand_into(split_quoted(&text), depth + 1, words),
            None => words.push(word),
        }
    }
}

fn split_quoted(text: &[u8]) -> Vec<OsString> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<Vec<u8>>, None);
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => word.get_or_insert_default().extend(bytes.next()),
            _ if quote == Some(byte) => quote = None,
            b'"' | b'\'' if quote.is_none() => {
                (quote, _) = (Some(byte), word.get_or_insert_default())
            }
            _ if quote.is_none() && byte.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.into_iter().chain(word).map(OsString::from_vec).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_backslashes_keep_a_word_whole() {
        assert_eq!(split_quoted(br#" -c 'a b'.c  "" d\ e "#), ["-c", "a b.c", "", "d e"]);
    }
}
