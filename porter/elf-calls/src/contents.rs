//! The calls in any one binary file: a program, a library, an object, or an archive of objects.

use crate::calls::{self, Site, Verdict};
use crate::image::{self, Image, is_elf};
use memchr::memmem;
use object::read::archive::ArchiveFile;
use object::{Object, ObjectKind, ObjectSection, ObjectSymbol};
use pgrp_vocabulary::DISPUTED_PART;

const DAMAGED: &str = "it is a truncated or damaged file";
const DEFERRED: &str =
    "it awaits link-time optimisation, and has no machine code yet; scan its source";
const STATIC: &str =
    "it is statically linked, so its calls are unreadable; scan its source or objects";
const HOLDS_SOURCE: &str = "it is an archive, and holds source; unpack it";
const BITCODE: &[u8] = b"BC\xc0\xde";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Program,
    Library,
    /// An object file, or an archive of them.
    Object,
}

/// The calls of one file, or of one member of an archive.
pub struct Unit {
    pub member: Option<String>,
    pub sites: Vec<Site>,
    pub verdict: Verdict,
}

pub struct Contents {
    pub kind: Kind,
    pub units: Vec<Unit>,
    /// Why the rest could not be read.
    pub fault: Option<&'static str>,
}

pub fn is_binary(start: &[u8]) -> bool {
    is_elf(start) || start.starts_with(&object::archive::MAGIC) || start.starts_with(BITCODE)
}

pub fn read(bytes: &[u8]) -> Contents {
    // The type is two bytes, in either order.
    let has_type =
        |number: u8| bytes.get(16..18).is_some_and(|two| two == [number, 0] || two == [0, number]);
    let (is_relocatable, is_core_dump) = (has_type(1), has_type(4));
    if !is_elf(bytes) || is_relocatable {
        return read_objects(bytes);
    }
    let without_calls = |fault| Contents { kind: Kind::Program, units: Vec::new(), fault };
    match Image::read(bytes) {
        _ if is_core_dump => without_calls(None),
        None => without_calls(Some(DAMAGED)),
        Some(image) if image.kind == image::Kind::Static => without_calls(Some(STATIC)),
        Some(image) => {
            let imports = if image.mentions(DISPUTED_PART) { image.imports() } else { Vec::new() };
            let sites = calls::in_image(&image, &imports, bytes);
            let imports_setpgid = imports.iter().any(|import| import.name == b"setpgid");
            let verdict = calls::verdict(&sites, imports_setpgid);
            let kind = if image.interpreter.is_some() { Kind::Program } else { Kind::Library };
            Contents { kind, units: vec![Unit { member: None, sites, verdict }], fault: None }
        }
    }
}

/// An object's bytes, with its name if it is in an archive.
type Member<'a> = (Option<&'a [u8]>, &'a [u8]);

fn members(bytes: &[u8]) -> Vec<Result<Member<'_>, &'static str>> {
    if !bytes.starts_with(&object::archive::MAGIC) {
        return vec![Ok((None, bytes))];
    }
    let Ok(archive) = ArchiveFile::parse(bytes) else { return vec![Err(DAMAGED)] };
    let all = archive.members().map(|member| {
        member.and_then(|member| Ok((Some(member.name()), member.data(bytes)?))).or(Err(DAMAGED))
    });
    all.collect()
}

fn read_objects(bytes: &[u8]) -> Contents {
    let mut contents = Contents { kind: Kind::Object, units: Vec::new(), fault: None };
    for member in members(bytes) {
        match member.and_then(read_object) {
            Ok(unit) => contents.units.extend(unit),
            Err(fault) => contents.fault = Some(fault),
        }
    }
    contents
}

fn read_object((member, bytes): Member) -> Result<Option<Unit>, &'static str> {
    let mentions_a_call = |text: &[u8]| memmem::find(text, DISPUTED_PART.as_bytes()).is_some();
    if !is_elf(bytes) {
        let is_deferred = bytes.starts_with(BITCODE) && mentions_a_call(bytes);
        let is_source = member.is_some_and(|name| name.ends_with(b".c") || name.ends_with(b".h"));
        if is_deferred {
            return Err(DEFERRED);
        }
        return if is_source { Err(HOLDS_SOURCE) } else { Ok(None) };
    }
    let file = object::File::parse(bytes).or(Err(DAMAGED))?;
    if file.kind() != ObjectKind::Relocatable {
        return Err(DAMAGED);
    }
    let is_mentioned_in = |prefix: &str| {
        let named = file.sections().filter(|each| each.name().is_ok_and(|n| n.starts_with(prefix)));
        named.take(64).any(|section| section.data().is_ok_and(mentions_a_call))
    };
    if !is_mentioned_in(".strtab") {
        return if is_mentioned_in(".gnu.lto_.symtab") { Err(DEFERRED) } else { Ok(None) };
    }
    let imports_setpgid =
        file.symbols().any(|symbol| symbol.is_undefined() && symbol.name() == Ok("setpgid"));
    let sites = calls::in_object(&file);
    Ok(Some(Unit {
        member: member.map(|name| String::from_utf8_lossy(name).into()),
        verdict: calls::verdict(&sites, imports_setpgid),
        sites,
    }))
}

/// A symbol that a file offers to others, or takes from them.
pub struct Symbol {
    pub name: String,
    pub is_defined: bool,
}

/// The global symbols of an ELF file, or of an archive's members, whose names are `wanted`.
pub fn symbols(bytes: &[u8], wanted: impl Fn(&str) -> bool) -> Vec<Symbol> {
    let mut found = Vec::new();
    for (_, member) in members(bytes).into_iter().flatten() {
        let Ok(file) = object::File::parse(member) else { continue };
        let is_object = file.kind() == ObjectKind::Relocatable;
        let table = if is_object { file.symbols() } else { file.dynamic_symbols() };
        for symbol in table.filter(ObjectSymbol::is_global) {
            if let Some(name) = symbol.name().ok().filter(|name| wanted(name)) {
                found.push(Symbol { name: name.into(), is_defined: !symbol.is_undefined() });
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_cannot_be_read_is_never_called_clean() {
        assert_eq!(read(b"\x7fELF\x02\x01").fault, Some(DAMAGED));
        assert_eq!(read(b"!<arch>\nrubbish").fault, Some(DAMAGED));
        assert_eq!(read(b"BC\xc0\xde setpgrp").fault, Some(DEFERRED));
        assert_eq!(read(b"BC\xc0\xde puts").fault, None);
    }
}
