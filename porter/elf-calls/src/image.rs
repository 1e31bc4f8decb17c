//! A program or shared library as its loader sees it: by segments, since it may have no sections.

use super::abi::{Abi, libc_named};
use memchr::memmem;
use object::read::elf::{Dyn, FileHeader, ProgramHeader};
use object::{Endian, Endianness, elf};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Static,
    /// A dynamically linked program, or a shared library.
    Dynamic,
}

pub struct Segment<'a> {
    pub address: u64,
    pub bytes: &'a [u8],
    pub is_code: bool,
}

/// A place that the loader fills with the address of a symbol from another file.
pub struct Import<'a> {
    pub name: &'a [u8],
    pub slot: u64,
    /// The relocation's type.
    pub kind: u32,
    /// A program that is not position-independent uses its own stub as the function's address.
    pub stub_address: u64,
}

pub struct Image<'a> {
    pub kind: Kind,
    pub abi: Abi,
    pub interpreter: Option<&'a [u8]>,
    pub segments: Vec<Segment<'a>>,
    dynamic: Vec<(u64, u64)>,
}

pub fn is_elf(bytes: &[u8]) -> bool {
    bytes.starts_with(&elf::ELFMAG)
}

/// Whether it starts with one of the magic numbers of a.out, in either byte order.
pub fn is_a_out(bytes: &[u8]) -> bool {
    const MAGIC_NUMBERS: [u16; 4] = [0o407, 0o410, 0o413, 0o314];
    let Some(&[a, b, c, d, ..]) = bytes.first_chunk::<32>() else { return false };
    let candidates = [u16::from_le_bytes([a, b]), u16::from_be_bytes([c, d])];
    candidates.iter().any(|number| MAGIC_NUMBERS.contains(number))
}

fn c_string(bytes: &[u8], at: u64) -> Option<&[u8]> {
    let rest = bytes.get(usize::try_from(at).ok()?..)?;
    Some(&rest[..memchr::memchr(0, &rest[..rest.len().min(4096)])?])
}

impl<'a> Image<'a> {
    /// `None` if the file is damaged, or has no segments.
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        match *bytes.get(4)? {
            elf::ELFCLASS64 => Self::read_as::<elf::FileHeader64<Endianness>>(bytes),
            _ => Self::read_as::<elf::FileHeader32<Endianness>>(bytes),
        }
    }

    fn read_as<Elf: FileHeader<Endian = Endianness>>(bytes: &'a [u8]) -> Option<Self> {
        let header = Elf::parse(bytes).ok()?;
        let endian = header.endian().ok()?;
        let (machine, is_64) = (header.e_machine(endian), header.is_class_64());
        let mut image = Self {
            kind: Kind::Dynamic,
            abi: Abi { machine, is_64, is_big_endian: endian.is_big_endian(), libc: None },
            interpreter: None,
            segments: Vec::new(),
            dynamic: Vec::new(),
        };
        let all = header.program_headers(endian, bytes).ok();
        for segment in all.filter(|all| (1..=256).contains(&all.len()))? {
            let address = segment.p_vaddr(endian).into();
            match segment.p_type(endian) {
                // A file of debugging information has the headers without the contents.
                _ if segment.p_filesz(endian).into() == 0 => {}
                elf::PT_LOAD => image.segments.push(Segment {
                    address: Some(address).filter(|&address| address < 1 << 62)?,
                    bytes: segment.data(endian, bytes).ok()?,
                    is_code: segment.p_flags(endian) & elf::PF_X != 0,
                }),
                elf::PT_INTERP => image.interpreter = segment.interpreter(endian, bytes).ok()?,
                elf::PT_DYNAMIC => {
                    let pairs = segment.dynamic(endian, bytes).ok()??.iter();
                    let pairs =
                        pairs.map(|entry| (entry.d_tag(endian).into(), entry.d_val(endian).into()));
                    image.dynamic = pairs.take_while(|pair| pair.0 != 0).take(4096).collect();
                }
                _ => {}
            }
        }

        let is_pie = image.value(elf::DT_FLAGS_1).unwrap_or(0) & u64::from(elf::DF_1_PIE) != 0;
        if image.interpreter.is_none() && (header.e_type(endian) != elf::ET_DYN || is_pie) {
            image.kind = Kind::Static;
        }
        let needed = image.values(elf::DT_NEEDED).filter_map(|at| c_string(image.strings(), at));
        let named = needed.filter_map(libc_named).next();
        image.abi.libc = match image.interpreter {
            Some(path) if memmem::find(path, b"ld-musl").is_some() => Some("musl"),
            Some(path) if path.starts_with(b"/system/") => Some("Android's libc"),
            _ => named,
        };
        Some(image)
    }

    fn values(&self, tag: u32) -> impl Iterator<Item = u64> {
        self.dynamic.iter().filter(move |pair| pair.0 == u64::from(tag)).map(|pair| pair.1)
    }

    /// Of a tag in the dynamic section.
    pub fn value(&self, tag: u32) -> Option<u64> {
        self.values(tag).next()
    }

    pub fn has_search_path(&self) -> bool {
        self.value(elf::DT_RPATH).or(self.value(elf::DT_RUNPATH)).is_some()
    }

    /// From `address` to the end of its segment. Empty if it is in none.
    pub fn bytes_at(&self, address: u64) -> &'a [u8] {
        let within = |segment: &Segment<'a>| {
            segment.bytes.get(usize::try_from(address.checked_sub(segment.address)?).ok()?..)
        };
        self.segments.iter().filter_map(within).find(|bytes| !bytes.is_empty()).unwrap_or_default()
    }

    fn table(&self, address: u32, size: u32) -> &'a [u8] {
        let bytes = self.value(address).map(|address| self.bytes_at(address)).unwrap_or_default();
        &bytes[..self.value(size).unwrap_or(0).min(bytes.len() as u64) as usize]
    }

    /// The names of its dynamic symbols, among others.
    pub fn strings(&self) -> &'a [u8] {
        self.table(elf::DT_STRTAB, elf::DT_STRSZ)
    }

    /// Whether a dynamic symbol's name has `text` in it. Far quicker than `imports`.
    pub fn mentions(&self, text: &str) -> bool {
        memmem::find(self.strings(), text.as_bytes()).is_some()
    }

    fn number(&self, bytes: &[u8]) -> u64 {
        let add = |sum: u64, byte: &u8| sum << 8 | u64::from(*byte);
        if self.abi.is_big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rfold(0, add) }
    }

    pub fn imports(&self) -> Vec<Import<'a>> {
        let (word, type_bits, symbol_size, section_at) =
            if self.abi.is_64 { (8, 32, 24, 6) } else { (4, 8, 16, 14) };
        let symbols =
            self.value(elf::DT_SYMTAB).map(|address| self.bytes_at(address)).unwrap_or_default();
        let strings = self.strings();
        let import = |entry: &[u8]| {
            let info = self.number(&entry[word..2 * word]);
            let index = usize::try_from(info >> type_bits).ok().filter(|&index| index > 0)?;
            let symbol = symbols.get(index.checked_mul(symbol_size)?..)?.get(..symbol_size)?;
            (symbol[section_at..section_at + 2] == [0, 0]).then_some(Import {
                name: c_string(strings, self.number(&symbol[..4]))?,
                slot: self.number(&entry[..word]),
                stub_address: self.number(&symbol[word..2 * word]),
                kind: (info & ((1 << type_bits) - 1)) as u32,
            })
        };
        let has_addends = self.value(elf::DT_PLTREL) == Some(elf::DT_RELA.into());
        let tables = [
            (self.table(elf::DT_JMPREL, elf::DT_PLTRELSZ), 2 + usize::from(has_addends), None),
            (self.table(elf::DT_REL, elf::DT_RELSZ), 2, self.value(elf::DT_RELCOUNT)),
            (self.table(elf::DT_RELA, elf::DT_RELASZ), 3, self.value(elf::DT_RELACOUNT)),
        ];
        let entries = tables.into_iter().flat_map(|(table, words, without_symbols)| {
            table.chunks_exact(words * word).skip(without_symbols.unwrap_or(0) as usize)
        });
        entries.filter_map(import).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_out_is_told_from_a_script() {
        let padded = |start: &[u8]| [start, &[0; 32]].concat();
        assert!(is_a_out(&padded(b"\xcc\x00\x64\x00")) && is_a_out(&padded(b"\x81\x03\x01\x0b")));
        assert!(!is_a_out(&padded(b"#!/bin/sh")) && !is_a_out(b"\x07\x01"));
    }
}
