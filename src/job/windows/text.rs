//! Puts a command's UTF-16 text in the forms that Windows takes. It makes no system call, so its tests
//! run on any host.

use crate::job::list::List;
use crate::{Error, Result};

/// With its terminator.
const LONGEST_COMMAND_LINE: usize = 32_767;

pub const QUOTE: u16 = b'"' as u16;
pub const BACKSLASH: u16 = b'\\' as u16;
const SPACE: u16 = b' ' as u16;
const DOT: u16 = b'.' as u16;
const EQUALS: u16 = b'=' as u16;

/// Text without a terminator.
pub type Wide = List<u16>;

pub fn ascii(text: &str) -> Result<Wide> {
    let mut wide = Wide::new();
    wide.extend(text.bytes().map(u16::from))?;
    Ok(wide)
}

pub fn joined(parts: &[&[u16]]) -> Result<Wide> {
    let mut text = Wide::new();
    text.extend(parts.iter().copied().flatten().copied())?;
    Ok(text)
}

pub fn terminated(text: &[u16]) -> Result<Wide> {
    joined(&[text, &[0]])
}

pub fn is_any_of(unit: u16, set: &str) -> bool {
    set.bytes().any(|byte| u16::from(byte) == unit)
}

fn uppercase(text: &[u16]) -> impl DoubleEndedIterator<Item = u16> {
    text.iter()
        .map(|&unit| u8::try_from(unit).map_or(unit, |byte| byte.to_ascii_uppercase().into()))
}

/// `suffix` is in capitals.
pub fn ends_with(text: &[u16], suffix: &str) -> bool {
    uppercase(text).rev().take(suffix.len()).eq(suffix.bytes().rev().map(u16::from))
}

/// Whether Windows would hand this file to `cmd.exe`. It first drops trailing dots and spaces.
pub fn is_batch_file(path: &[u16]) -> bool {
    let name = path.rsplit(|&unit| is_any_of(unit, "\\/")).next().unwrap_or(path);
    // A colon follows a drive's letter, or precedes the name of a stream.
    name.split(|&unit| is_any_of(unit, ":")).any(|mut part| {
        while let [rest @ .., DOT | SPACE] = part {
            part = rest;
        }
        ends_with(part, ".BAT") || ends_with(part, ".CMD")
    })
}

/// The one line, with its terminator, from which the C runtime recovers exactly these arguments.
pub fn command_line(arguments: &[Wide]) -> Result<Wide> {
    let (program, rest) = arguments.split_first().ok_or(Error::EINVAL)?;
    // The first is read with no escapes, so it can hold no quote. No file's name has one.
    if program.iter().any(|&unit| is_any_of(unit, "\"")) {
        return Err(Error::EINVAL);
    }
    let mut line = joined(&[&[QUOTE], program, &[QUOTE]])?;
    for argument in rest {
        line.push(SPACE)?;
        append_argument(&mut line, argument)?;
    }
    line.push(0)?;
    if line.len() > LONGEST_COMMAND_LINE { Err(Error::E2BIG) } else { Ok(line) }
}

/// Backslashes stand for themselves, except that those before a quote are doubled.
fn append_argument(line: &mut Wide, argument: &[u16]) -> Result<()> {
    // Some runtimes expand an unquoted wildcard, and Cygwin's also reads braces and single quotes.
    let needs_quotes = |&unit: &u16| is_any_of(unit, " \t\r\n\x0b\"*?'[{~");
    if !argument.is_empty() && !argument.iter().any(needs_quotes) {
        return line.extend(argument.iter().copied());
    }
    line.push(QUOTE)?;
    let mut backslashes = 0;
    for &unit in argument {
        if unit == QUOTE {
            line.extend((0..backslashes + 1).map(|_| BACKSLASH))?;
        }
        backslashes = if unit == BACKSLASH { backslashes + 1 } else { 0 };
        line.push(unit)?;
    }
    line.extend((0..backslashes).map(|_| BACKSLASH))?;
    line.push(QUOTE)
}

/// A variable's name may itself start with `=`, as a drive's current directory does.
fn name_of(variable: &[u16]) -> Option<&[u16]> {
    variable.get(..variable.iter().skip(1).position(|&unit| unit == EQUALS)? + 1)
}

/// The block that `CreateProcessW` takes, sorted by name as it asks. Much of Windows fails without
/// `SystemRoot`, so the caller's is added if `variables` has none.
pub fn environment_block(variables: &[Wide], system_root: Option<&[u16]>) -> Result<Wide> {
    let system_root =
        system_root.map(|value| joined(&[&ascii("SystemRoot=")?, value])).transpose()?;
    let mut sorted = List::<&[u16]>::new();
    for variable in variables.iter().chain(&system_root) {
        let name = name_of(variable).ok_or(Error::EINVAL)?;
        let order = |other: &&[u16]| uppercase(name_of(other).unwrap_or(&[])).cmp(uppercase(name));
        // The first of a name wins, as it does for `getenv`.
        if let Err(place) = sorted.binary_search_by(order) {
            sorted.insert(place, variable)?;
        }
    }

    let mut block = Wide::new();
    for variable in sorted.iter() {
        block.extend(variable.iter().copied().chain([0]))?;
    }
    // Even an empty block ends with two zeroes.
    block.extend([0, 0])?;
    Ok(block)
}

#[cfg(test)]
mod tests {
    extern crate std;
    use super::*;
    use std::string::String;
    use std::vec::Vec;

    fn wide(text: &str) -> Wide {
        joined(&[&text.encode_utf16().collect::<Vec<_>>()]).unwrap()
    }

    fn each_wide(texts: &[&str]) -> Vec<Wide> {
        texts.iter().map(|text| wide(text)).collect()
    }

    fn line(arguments: &[&str]) -> Result<String> {
        let line = command_line(&each_wide(arguments))?;
        Ok(String::from_utf16(&line).unwrap().trim_end_matches('\0').into())
    }

    #[test]
    fn only_backslashes_before_a_quote_are_doubled() {
        let arguments = [r"C:\a b\p", r"x\y", "", r#"q\"r"#, r"s \", "*.c", "é😀"];
        assert_eq!(line(&arguments).unwrap(), r#""C:\a b\p" x\y "" "q\\\"r" "s \\" "*.c" é😀"#);
    }

    #[test]
    fn what_cannot_arrive_whole_is_refused() {
        assert_eq!(line(&["a\"b"]), Err(Error::EINVAL));
        assert_eq!(line(&["p", &"x".repeat(LONGEST_COMMAND_LINE - 4)]), Err(Error::E2BIG));
        assert!(line(&["p", &"x".repeat(LONGEST_COMMAND_LINE - 5)]).is_ok());
    }

    #[test]
    fn no_spelling_hides_a_batch_file() {
        let is_batch = |path: &str| is_batch_file(&wide(path));
        for path in ["t.bat", r"C:\d\T.CMD", "t.Bat. . ", "C:t.bat", "t.bat::$DATA", "t.exe:s.cmd"]
        {
            assert!(is_batch(path), "{path}");
        }
        for path in ["t.exe", r"d.bat\t", "t.bat.exe", "bat", "t.batch"] {
            assert!(!is_batch(path), "{path}");
        }
    }

    #[test]
    fn an_environment_is_sorted_and_has_one_system_root() {
        let block = |variables: &[&str]| {
            let block = environment_block(&each_wide(variables), Some(&wide("W")))?;
            Ok(String::from_utf16(&block).unwrap())
        };
        assert_eq!(
            block(&["z=1", "a=2", "A=3", "=C:=d"]).unwrap(),
            "=C:=d\0a=2\0SystemRoot=W\0z=1\0\0\0"
        );
        assert_eq!(block(&["SYSTEMROOT=own"]).unwrap(), "SYSTEMROOT=own\0\0\0");
        assert_eq!([block(&[""]), block(&["name"])], [Err(Error::EINVAL), Err(Error::EINVAL)]);
    }
}
