//! Finds the calls in an object file, by its relocations. An address is an offset in a section.

use super::flow::{Callee, Text};
use super::site::{ADDRESS, FOREIGN, Site, UNCALLED};
use iced_x86::Instruction;
use object::{
    Architecture, File, Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionIndex,
    SectionKind, Symbol,
};
use pgrp_vocabulary::disputed_name;
use std::collections::BTreeMap;

struct Section<'a> {
    index: SectionIndex,
    is_64: bool,
    bytes: &'a [u8],
    /// What each relocated place refers to.
    symbols: BTreeMap<u64, Symbol<'a, 'a>>,
}

impl Text for Section<'_> {
    fn is_64(&self) -> bool {
        self.is_64
    }

    fn region(&self, address: u64) -> Option<(u64, &[u8])> {
        (address < self.bytes.len() as u64).then_some((0, self.bytes))
    }

    fn callee(&self, instruction: &Instruction) -> Callee<'_> {
        let Some((_, symbol)) = self
            .symbols
            .range(instruction.ip()..instruction.next_ip().max(instruction.ip()))
            .next()
        else {
            let is_direct = instruction.op0_kind() != iced_x86::OpKind::Register
                && instruction.op0_kind() != iced_x86::OpKind::Memory;
            return if is_direct {
                Callee::Local(instruction.near_branch_target())
            } else {
                Callee::Unknown
            };
        };
        let name = symbol.name_bytes().unwrap_or_default();
        match symbol.section_index() {
            _ if memchr::memmem::find(name, b".get_pc_thunk.").is_some() => Callee::Thunk,
            None => Callee::Import(name),
            Some(index) if index == self.index && !name.is_empty() => {
                Callee::Local(symbol.address())
            }
            Some(_) => Callee::Unknown,
        }
    }
}

pub fn in_object(file: &File) -> Vec<Site> {
    let is_x86 = matches!(file.architecture(), Architecture::X86_64 | Architecture::I386);
    let ours = |symbol: &Symbol| {
        disputed_name(symbol.name_bytes().ok().filter(|_| symbol.is_undefined())?)
    };
    let mut sites = Vec::new();
    // Sections of a damaged file could all claim the same relocations.
    let mut allowance = 0..1 << 24;
    for section in file.sections().filter(|section| section.kind() != SectionKind::Debug) {
        let symbols =
            section.relocations().zip(&mut allowance).filter_map(|((place, relocation), _)| {
                let RelocationTarget::Symbol(index) = relocation.target() else { return None };
                Some((place, file.symbol_by_index(index).ok()?))
            });
        let bytes = section.data().unwrap_or_default();
        let text = Section {
            index: section.index(),
            is_64: file.is_64(),
            bytes,
            symbols: symbols.collect(),
        };
        for (&place, name) in
            text.symbols.iter().filter_map(|(place, symbol)| Some((place, ours(symbol)?)))
        {
            sites.push(match section.kind() {
                SectionKind::Text if is_x86 => Site::read(&text, place, name),
                SectionKind::Text => Site::unread(place, name, FOREIGN),
                _ => Site::unread(place, name, ADDRESS),
            });
        }
    }
    for name in file.symbols().filter_map(|symbol| ours(&symbol)) {
        if sites.iter().all(|site| site.name != name) {
            sites.push(Site::unread(0, name, UNCALLED));
        }
    }
    sites
}
