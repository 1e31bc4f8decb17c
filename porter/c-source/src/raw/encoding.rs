//! Brings source in any encoding and line ending to one that the lexer reads. Only ASCII matters to
//! it, so any other character becomes one byte that is not ASCII.

const OTHER: u8 = 0x80;

/// For UTF-16 and UTF-32, with or without their mark: a unit's size, and whether it is big-endian.
fn wide_units(text: &[u8]) -> Option<(usize, bool)> {
    let start = &text[..text.len().min(256)];
    let is_mostly_zero = |size: usize, at: usize| {
        start.len() >= size
            && start.chunks_exact(size).filter(|unit| unit[at] == 0).count() * 2
                > start.len() / size
    };
    match text {
        [0xff, 0xfe, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] => Some((4, true)),
        [0xff, 0xfe, ..] => Some((2, false)),
        [0xfe, 0xff, ..] => Some((2, true)),
        _ => match [0, 1, 2, 3].map(|at| is_mostly_zero(4, at)) {
            [false, true, true, true] => Some((4, false)),
            [true, true, true, false] => Some((4, true)),
            [false, true, false, true] => Some((2, false)),
            [true, false, true, false] => Some((2, true)),
            _ => None,
        },
    }
}

/// What C needs of EBCDIC, as runs of characters from a first code.
const EBCDIC: [(u8, &str); 17] = [
    (0x05, "\t"),
    (0x15, "\n"),
    (0x25, "\n"),
    (0x40, " "),
    (0x4b, ".<(+|&"),
    (0x5a, "!$*);^-/"),
    (0x6b, ",%_>?"),
    (0x7a, ":#@'=\""),
    (0x81, "abcdefghi"),
    (0x91, "jklmnopqr"),
    (0xa1, "~stuvwxyz"),
    (0xad, "["),
    (0xba, "[] ]"),
    (0xc0, "{ABCDEFGHI"),
    (0xd0, "}JKLMNOPQR"),
    (0xe0, "\\ STUVWXYZ"),
    (0xf0, "0123456789"),
];

fn is_ebcdic(text: &[u8]) -> bool {
    let start = &text[..text.len().min(512)];
    !start.contains(&b' ')
        && !start.contains(&b'\n')
        && start.iter().filter(|byte| !byte.is_ascii()).count() * 4 > start.len()
}

pub fn narrow(text: &mut Vec<u8>) {
    if let Some((size, is_big_endian)) = wide_units(text) {
        let code = |unit: &[u8]| {
            let add = |sum: u32, byte: &u8| sum << 8 | u32::from(*byte);
            if is_big_endian { unit.iter().fold(0, add) } else { unit.iter().rfold(0, add) }
        };
        let codes = text.chunks_exact(size).map(code).filter(|&code| code != 0xfeff);
        *text = codes.map(|code| code.min(OTHER.into()) as u8).collect();
    } else if is_ebcdic(text) {
        let mut table = [OTHER; 256];
        for (first, run) in EBCDIC {
            table[first.into()..][..run.len()].copy_from_slice(run.as_bytes());
        }
        text.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]);
    }
}

/// A carriage return by itself ends a line too.
pub fn end_lines(text: &mut [u8]) {
    let mut from = 0;
    while let Some(at) = memchr::memchr(b'\r', &text[from..]).map(|at| from + at) {
        if text.get(at + 1) != Some(&b'\n') {
            text[at] = b'\n';
        }
        from = at + 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_comes_to_ascii() {
        for bytes in [&b"\xff\xfef\0(\0)\0"[..], b"\x86\x4d\x5d", b"f()"] {
            let mut text = bytes.to_vec();
            narrow(&mut text);
            assert_eq!(text, b"f()");
        }
    }
}
