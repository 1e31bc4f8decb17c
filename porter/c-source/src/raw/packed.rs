//! Knows the files that may hold source which cannot be read as it lies.

use memchr::memmem;

/// How much of a file's start is needed. A posting's headers and preface come before its archive.
pub const START: usize = 16 << 10;

const COMPRESSED: &str = "a compressed file";
const ARCHIVE: &str = "an archive";

const ZIP: &[u8] = b"PK\x03\x04";
const FIRST_ZIP_NAME: usize = 30;
/// An office document is a zip file that starts with one of these.
const DOCUMENT_MEMBERS: [&[u8]; 2] = [b"mimetypeapplication/", b"[Content_Types].xml"];

/// An offset, what is found there, and what that makes the file.
const MAGIC: &[(usize, &[u8], &str)] = &[
    (0, b"\x1f\x8b", COMPRESSED),
    (0, b"\x1f\x9d", COMPRESSED),
    (0, b"\x1f\x1e", COMPRESSED),
    (0, b"\x1f\xa0", COMPRESSED),
    (0, b"BZh", COMPRESSED),
    (0, b"\xfd7zXZ", COMPRESSED),
    (0, b"\x5d\0\0", COMPRESSED),
    (0, b"\x28\xb5\x2f\xfd", COMPRESSED),
    (0, b"\x04\x22\x4d\x18", COMPRESSED),
    (0, b"LZIP", COMPRESSED),
    (0, b"\x89LZO", COMPRESSED),
    (0, ZIP, ARCHIVE),
    (0, b"7z\xbc\xaf", ARCHIVE),
    (0, b"Rar!", ARCHIVE),
    (0, b"ZOO ", ARCHIVE),
    (2, b"-lh", ARCHIVE),
    (0, b"\xed\xab\xee\xdb", ARCHIVE),
    (0, b"07070", ARCHIVE),
    (0, b"\xc7\x71", ARCHIVE),
    (0, b"\x71\xc7", ARCHIVE),
    (0, b"!<arch>\ndebian-binary", ARCHIVE),
];

/// What the file is, if its first bytes show it to be compressed or an archive.
pub fn by_magic(start: &[u8]) -> Option<&'static str> {
    let has =
        |offset: usize, magic| start.get(offset..).is_some_and(|rest| rest.starts_with(magic));
    if has(0, ZIP) && DOCUMENT_MEMBERS.iter().any(|name| has(FIRST_ZIP_NAME, name)) {
        return None;
    }
    let known = MAGIC.iter().find(|(offset, magic, _)| has(*offset, magic)).map(|(.., what)| *what);
    known.or(is_tar(start).then_some(ARCHIVE))
}

/// The oldest have no magic, but each has the sum of its header in octal.
fn is_tar(start: &[u8]) -> bool {
    let Some(header) = start.get(..512) else { return false };
    let field = str::from_utf8(&header[148..156]).unwrap_or_default().trim_matches([' ', '\0']);
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    u32::from_str_radix(field, 8)
        .is_ok_and(|stated| stated == sum(header) - sum(&header[148..156]) + sum(&[b' '; 8]))
}

/// What the text is, if it unpacks into other files.
pub fn by_text(start: &[u8]) -> Option<&'static str> {
    start.split(|&byte| byte == b'\n').find_map(|line| {
        let has = |text: &str| memmem::find(line, text.as_bytes()).is_some();
        match line.trim_ascii_start() {
            [b'b', b'e', b'g', b'i', b'n', b' ', b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..] => {
                Some("uuencoded")
            }
            [b'#' | b':', ..] if has("is a shell archive") => Some("a shell archive"),
            [b'c', b'a', b't', b' ', ..] | [b's', b'e', b'd', b' ', ..]
                if has("<<") && has(">") =>
            {
                let writes_source =
                    [".c ", ".c'", ".c\"", ".c<"].into_iter().any(has) || line.ends_with(b".c");
                let is_a_probe = ["conftest", "$", "/tmp/"].into_iter().any(has);
                let is_a_member = || writes_source && !is_a_probe && is_a_posting(start);
                (has("s/^X") || has("SHAR_EOF") || is_a_member()).then_some("a shell archive")
            }
            _ => None,
        }
    })
}

/// Manuals and tests write C with a here-document too. An archive also has the marks that the
/// oldest archivers left, or else shows the very calls that we look for.
fn is_a_posting(text: &[u8]) -> bool {
    const MARKS: [&str; 6] =
        ["echo x - ", "xtracting", "ut here", "CUT HERE", "unbundle", "\nNewsgroups:"];
    MARKS.iter().any(|mark| memmem::find(text, mark.as_bytes()).is_some())
        || super::may_have_job_control(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_here_document_alone_makes_no_archive() {
        for (text, is_archive) in [
            ("Subject: x\n\nsed 's/^X//' >README <<'END'", true),
            ("echo x - move.c\ncat << \\! > move.c", true),
            ("cat << \\! > move.c\nmove(p) { setpgrp(p, p); }", true),
            ("# This is a shell archive.", true),
            ("To check it, type:\n\ncat > try.c <<EOF\nint main() { return 0; }\nEOF", false),
            ("cat >conftest.c <<EOF\nmain() { setpgrp(1, 1); }", false),
            ("cat <<-EOF > \"$dummy.c\"", false),
            ("It was posted as a shell archive.\ncat >Makefile <<EOF", false),
        ] {
            assert_eq!(by_text(text.as_bytes()).is_some(), is_archive, "{text}");
        }
    }

    #[test]
    fn a_document_is_no_archive() {
        let zip = |first: &[u8]| by_magic(&[ZIP, &[0; 26], first].concat());
        assert_eq!([zip(b"a.c"), zip(b"mimetypeapplication/epub+zip")], [Some(ARCHIVE), None]);
    }

    #[test]
    fn a_tar_is_known_by_its_sum() {
        let mut header = [0; 512];
        header[..3].copy_from_slice(b"a.c");
        assert_eq!(by_magic(&header), None);
        header[148..154].copy_from_slice(b"000762");
        assert_eq!(by_magic(&header), Some(ARCHIVE));
    }
}
