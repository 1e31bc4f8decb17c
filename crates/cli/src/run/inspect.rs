//! What kind of program a file holds.

use object::elf;
use object::read::elf::{Dyn, FileHeader, ProgramHeader};
use object::{Endian, Endianness, ReadCache, ReadRef};
use std::io::{self, Read, Seek};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::{fmt, fs};

pub enum Kind {
    /// Anything that is not ELF: the kernel or the shell hands it to an interpreter.
    Script,
    Static,
    /// A dynamically linked program, or a shared library.
    Dynamic(Abi),
}

/// What a preload must share with the code that it mends.
pub struct Abi {
    machine: u16,
    is_64: bool,
    is_big_endian: bool,
    /// `None` for a library that names no libc.
    libc: Option<&'static str>,
}

impl Abi {
    pub fn suits(&self, other: &Self) -> bool {
        let hardware = |abi: &Self| (abi.machine, abi.is_64, abi.is_big_endian);
        hardware(self) == hardware(other) && (other.libc.is_none() || self.libc == other.libc)
    }
}

impl fmt::Display for Abi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.machine {
            elf::EM_386 => f.write_str("the i386 architecture"),
            elf::EM_X86_64 if self.is_64 => f.write_str("the x86-64 architecture"),
            elf::EM_AARCH64 => f.write_str("the AArch64 architecture"),
            elf::EM_S390 if self.is_64 => f.write_str("the s390x architecture"),
            other => write!(f, "{}-bit ELF architecture {other}", if self.is_64 { 64 } else { 32 }),
        }?;
        self.libc.map_or(Ok(()), |libc| write!(f, " with {libc}"))
    }
}

/// Whether running this file would raise privileges, which makes the loader distrust LD_PRELOAD.
pub fn is_set_id(path: &Path) -> bool {
    let mode = fs::metadata(path).map_or(0, |file| file.mode());
    // Without the group's execute bit, the set-group-ID bit is about locking.
    mode & 0o4000 != 0 || mode & 0o2010 == 0o2010 || has_capabilities(path)
}

#[cfg(target_os = "linux")]
fn has_capabilities(path: &Path) -> bool {
    crate::program::c_string(path).is_ok_and(|path| {
        let name = c"security.capability";
        // SAFETY: both are C strings, and a size of 0 asks only for the length.
        unsafe { libc::getxattr(path.as_ptr(), name.as_ptr(), std::ptr::null_mut(), 0) > 0 }
    })
}

#[cfg(not(target_os = "linux"))]
fn has_capabilities(_: &Path) -> bool {
    false
}

pub fn kind(path: &Path) -> io::Result<Kind> {
    if !path.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut file = fs::File::open(path)?;
    let mut ident = Vec::new();
    file.by_ref().take(5).read_to_end(&mut ident)?;
    let Some(class) = ident.strip_prefix(&elf::ELFMAG) else { return Ok(Kind::Script) };
    file.rewind()?;
    let data = ReadCache::new(file);
    let kind = if class == [elf::ELFCLASS64] {
        read_elf::<elf::FileHeader64<Endianness>>(&data)
    } else {
        read_elf::<elf::FileHeader32<Endianness>>(&data)
    };
    kind.ok_or_else(|| io::Error::other("it is a truncated or damaged ELF file, or not a program"))
}

/// Uses only the program headers, as the loader does: a stripped file may have no sections.
fn read_elf<Elf: FileHeader<Endian = Endianness>>(data: &ReadCache<fs::File>) -> Option<Kind> {
    let header = Elf::parse(data).ok()?;
    let endian = header.endian().ok()?;
    let segments = header.program_headers(endian, data).ok().filter(|all| !all.is_empty())?;
    let (mut interpreter, mut dynamic) = (None, &[][..]);
    for segment in segments {
        let (offset, size) = segment.file_range(endian);
        if size > 0 && offset.checked_add(size)? > data.len().ok()? {
            return None;
        }
        interpreter = interpreter.or(segment.interpreter(endian, data).ok()?);
        dynamic = segment.dynamic(endian, data).ok()?.unwrap_or(dynamic);
    }
    let values = |tag: u32| {
        let tagged = dynamic.iter().filter(move |entry| entry.tag32(endian) == Some(tag));
        tagged.map(|entry| entry.d_val(endian).into())
    };

    let is_pie = values(elf::DT_FLAGS_1).any(|flags: u64| flags & u64::from(elf::DF_1_PIE) != 0);
    if interpreter.is_none() && (header.e_type(endian) != elf::ET_DYN || is_pie) {
        return Some(Kind::Static);
    }

    let strings = values(elf::DT_STRTAB).next().and_then(|address| {
        segments.iter().filter(|it| it.p_type(endian) == elf::PT_LOAD).find_map(|segment| {
            let (offset, size) = segment.file_range(endian);
            let within = address.checked_sub(segment.p_vaddr(endian).into())?;
            (within < size).then(|| offset + within..offset + size)
        })
    });
    let libc = values(elf::DT_NEEDED).find_map(|offset| {
        let strings = strings.as_ref()?;
        libc_named(
            data.read_bytes_at_until(strings.start.checked_add(offset)?..strings.end, 0).ok()?,
        )
    });
    Some(Kind::Dynamic(Abi {
        machine: header.e_machine(endian),
        is_64: header.is_class_64(),
        is_big_endian: endian.is_big_endian(),
        libc: match interpreter {
            Some(path) if memchr::memmem::find(path, b"ld-musl").is_some() => Some("musl"),
            Some(path) if path.starts_with(b"/system/") => Some("Android's libc"),
            _ => libc,
        },
    }))
}

fn libc_named(soname: &[u8]) -> Option<&'static str> {
    match soname {
        b"libc.so.6" | b"libc.so.6.1" => Some("glibc"),
        _ if soname == b"libc.so" || soname.starts_with(b"libc.musl") => Some("musl"),
        _ => soname.starts_with(b"libc.so.").then_some("another libc"),
    }
}
