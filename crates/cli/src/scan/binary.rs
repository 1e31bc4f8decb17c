//! Reads one program, library, object file or archive.

use super::finding::{Finding, Kind, Weight};
use crate::elf::calls::{self, Form, Site, Verdict};
use crate::elf::{self, Image};
use memchr::memmem;
use object::read::archive::ArchiveFile;
use object::{Object, ObjectKind, ObjectSection, ObjectSymbol};

const DAMAGED: &str = "it is a truncated or damaged file";
const MODERN: &str =
    "This call does not show its form, but the rest of the file is for a POSIX host.";
const BITCODE: &[u8] = b"BC\xc0\xde";
/// Each of the names has this in it.
const PART: &str = "etpgrp";

/// What was found, and why the rest could not be read.
pub type Outcome = (Kind, Vec<Finding>, Option<&'static str>);

pub fn is_binary(start: &[u8]) -> bool {
    elf::is_elf(start) || start.starts_with(&object::archive::MAGIC) || start.starts_with(BITCODE)
}

fn findings(sites: Vec<Site>, imports_setpgid: bool, member: Option<&[u8]>) -> Vec<Finding> {
    let verdict = calls::verdict(&sites, imports_setpgid);
    let finding = |site: Site| {
        let is_vendors = pgrp::table::vendor(site.name).is_some();
        let is_served = !is_vendors && (site.form == Form::Sysv || verdict == Verdict::Host);
        Finding {
            place: site.address,
            member: member.map(|it| String::from_utf8_lossy(it).into()),
            name: site.name.into(),
            form: Some(site.form),
            cure: None,
            weight: if is_served { Weight::Nothing } else { Weight::Needed },
            is_default: true,
            reason: if is_served && site.form == Form::Unsure { MODERN } else { site.reason },
        }
    };
    sites.into_iter().map(finding).collect()
}

fn object(bytes: &[u8], member: Option<&[u8]>) -> Result<Vec<Finding>, &'static str> {
    let file = object::File::parse(bytes)
        .ok()
        .filter(|it| it.kind() == ObjectKind::Relocatable)
        .ok_or(DAMAGED)?;
    let mentions = |section: object::Section| {
        section.data().is_ok_and(|it| memmem::find(it, PART.as_bytes()).is_some())
    };
    let named = |prefix: &'static str| {
        file.sections().filter(move |it| it.name().is_ok_and(|name| name.starts_with(prefix)))
    };
    if !named(".strtab").take(1).any(mentions) {
        let is_deferred = named(".gnu.lto_.symtab").take(64).any(mentions);
        return if is_deferred { Err(DEFERRED) } else { Ok(Vec::new()) };
    }
    let imports_setpgid = file.symbols().any(|it| it.is_undefined() && it.name() == Ok("setpgid"));
    Ok(findings(calls::in_object(&file), imports_setpgid, member))
}

const DEFERRED: &str =
    "it awaits link-time optimisation, and has no machine code yet; scan its source";

fn member_or_object(bytes: &[u8], member: Option<&[u8]>) -> Result<Vec<Finding>, &'static str> {
    match elf::is_elf(bytes) {
        true => object(bytes, member),
        false if bytes.starts_with(BITCODE) && memmem::find(bytes, PART.as_bytes()).is_some() => {
            Err(DEFERRED)
        }
        false => Ok(Vec::new()),
    }
}

fn archive(bytes: &[u8]) -> Outcome {
    let Ok(archive) = ArchiveFile::parse(bytes) else {
        return (Kind::Object, Vec::new(), Some(DAMAGED));
    };
    let (mut all, mut fault) = (Vec::new(), None);
    for member in archive.members() {
        let read = member.and_then(|it| Ok((it.name(), it.data(bytes)?))).map_err(|_| DAMAGED);
        match read.and_then(|(name, bytes)| member_or_object(bytes, Some(name))) {
            Ok(findings) => all.extend(findings),
            Err(reason) => fault = Some(reason),
        }
    }
    (Kind::Object, all, fault)
}

pub fn read(bytes: &[u8]) -> Outcome {
    let unreadable = |reason| (Kind::Program, Vec::new(), Some(reason));
    // The type is two bytes, in either order.
    match bytes.get(16..18) {
        _ if bytes.starts_with(&object::archive::MAGIC) => return archive(bytes),
        kind if !elf::is_elf(bytes) || matches!(kind, Some([1, 0] | [0, 1])) => {
            return member_or_object(bytes, None)
                .map_or_else(unreadable, |it| (Kind::Object, it, None));
        }
        // A core dump.
        Some([4, 0] | [0, 4]) => return (Kind::Program, Vec::new(), None),
        _ => {}
    }
    let Some(image) = Image::read(bytes) else { return unreadable(DAMAGED) };
    if image.kind == elf::Kind::Static {
        return unreadable(
            "it is statically linked, so its calls are unreadable; scan its source or objects",
        );
    }
    let imports = if image.mentions(PART) { image.imports() } else { Vec::new() };
    let imports_setpgid = imports.iter().any(|it| it.name == b"setpgid");
    let kind = if image.interpreter.is_some() { Kind::Program } else { Kind::Library };
    (kind, findings(calls::in_image(&image, &imports, bytes), imports_setpgid, None), None)
}
