//! What the words of a build's command say of it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// The options of make, ninja, meson and cmake that a directory follows.
const BEFORE_A_DIRECTORY: [&str; 3] = ["-C", "--directory", "--build"];
/// The other words of make and of the shell that a path follows.
const BEFORE_A_PATH: [&str; 9] = ["-f", "--file", "-I", "-o", "-W", "cd", ">", ">>", "2>"];

/// Whether the command names a goal such as `install-strip` or `distclean`, and none that builds.
pub fn installs_or_cleans(words: &[OsString]) -> bool {
    // A shell's script is one word, and may have several commands.
    let line = words.iter().filter_map(|word| word.to_str()).map(without_an_assignment);
    let line = line.collect::<Vec<_>>().join(" ");
    let commands: Vec<Vec<&str>> = line.split(['&', '|', ';', '\n']).map(operands).collect();
    let makes_more = |command: &Vec<&str>| match command.iter().position(|name| is_make(name)) {
        Some(at) => command.len() == at + 1 || !command[at + 1..].iter().all(|goal| is_chore(goal)),
        None => command.contains(&"all"),
    };
    commands.iter().flatten().any(|name| is_chore(name)) && !commands.iter().any(makes_more)
}

/// An argument such as `CFLAGS=-g -O` is nothing, whatever it has after the space.
fn without_an_assignment(word: &str) -> &str {
    let is_variable = |name: &str| name.chars().all(|each| each.is_alphanumeric() || each == '_');
    let is_script = word.split_whitespace().any(is_make);
    if !is_script && word.split_once('=').is_some_and(|(name, _)| is_variable(name)) {
        ""
    } else {
        word
    }
}

/// The last part of each word that may be a program or a goal.
fn operands(command: &str) -> Vec<&str> {
    let (mut words, mut operands) = (command.split_whitespace(), Vec::new());
    while let Some(word) = words.next() {
        if BEFORE_A_DIRECTORY.contains(&word) || BEFORE_A_PATH.contains(&word) {
            words.next();
        } else if word == "--install"
            || !word.starts_with(|first: char| "-<>".contains(first) || first.is_ascii_digit())
                && !word.contains('=')
        {
            operands.extend(word.rsplit('/').next());
        }
    }
    operands
}

fn is_make(name: &str) -> bool {
    ["make", "gmake", "bmake", "ninja"].contains(&name)
}

fn is_chore(name: &str) -> bool {
    ["install", "clean", "clobber"].iter().any(|goal| name.contains(goal))
}

/// The working directory, and any outside it that the command names, as in `make -C ../src`.
pub fn directories(words: &[OsString]) -> Vec<PathBuf> {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    let named =
        words.windows(2).filter(|pair| BEFORE_A_DIRECTORY.iter().any(|each| pair[0] == *each));
    let outside = named
        .map(|pair| PathBuf::from(&pair[1]))
        .filter(|path| path.canonicalize().is_ok_and(|real| !real.starts_with(&here)));
    [PathBuf::from(".")].into_iter().chain(outside).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_that_also_builds_is_no_chore() {
        for (words, expected) in [
            (&["make", "-j", "2", "-C", "src", "install", "install.man"][..], true),
            (&["make", "clean", "CFLAGS=-include old.h"], true),
            (&["sh", "-c", "cd src && make install >log 2>&1; ldconfig"], true),
            (&["cmake", "--install", "out"], true),
            (&["cmake", "--build", "out", "--target", "clean"], true),
            (&["./install.sh"], true),
            (&["make", "clean", "old"], false),
            (&["make", "-C", "installer"], false),
            (&["make", "-f", "clean.mk"], false),
            (&["sh", "-c", "make clean && make"], false),
            (&["sh", "-c", "CC=cc make clean; make -j2"], false),
            (&["./configure", "--enable-install-doc"], false),
        ] {
            let line: Vec<OsString> = words.iter().map(Into::into).collect();
            assert_eq!(installs_or_cleans(&line), expected, "{words:?}");
        }
    }
}
