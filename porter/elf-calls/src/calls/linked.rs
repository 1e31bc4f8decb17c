//! Finds the calls in a program or shared library: through the PLT, or straight through the GOT.

use super::flow::{Callee, Text};
use super::site::{ADDRESS, FOREIGN, Site, UNCALLED};
use crate::image::{Image, Import};
use iced_x86::{Instruction, Mnemonic, OpKind, Register};
use memchr::memmem;
use object::{Object, ObjectSection, elf};
use pgrp_vocabulary::{disputed_name, disputed_names};
use std::collections::HashMap;
use std::ops::Range;

// The same on i386.
const IN_THE_CALL: u32 = elf::R_X86_64_PC32;
const GOT: u32 = elf::R_X86_64_GLOB_DAT;
const PLT: u32 = elf::R_X86_64_JUMP_SLOT;

struct Linked<'a> {
    image: &'a Image<'a>,
    /// The name that the loader puts at each address.
    slots: HashMap<u64, &'a [u8]>,
    got: u64,
    /// Empty if the file has no sections.
    plt: Vec<Range<u64>>,
}

impl Text for Linked<'_> {
    fn is_64(&self) -> bool {
        self.image.abi.is_64
    }

    fn region(&self, address: u64) -> Option<(u64, &[u8])> {
        self.regions()
            .find(|(start, bytes)| (*start..start + bytes.len() as u64).contains(&address))
    }

    fn callee(&self, instruction: &Instruction) -> Callee<'_> {
        let target = instruction.near_branch_target();
        let patched = self.slots.get(&instruction.next_ip().wrapping_sub(4)).copied();
        if let Some(name) = patched.or_else(|| self.through_slot(instruction)) {
            return Callee::Import(name);
        }
        match self.image.bytes_at(target) {
            _ if target == 0 => Callee::Unknown,
            [0x8b, _, 0x24, 0xc3, ..] => Callee::Thunk,
            _ => self.behind_stub(target).map_or(Callee::Local(target), Callee::Import),
        }
    }
}

impl<'a> Linked<'a> {
    fn regions(&self) -> impl Iterator<Item = (u64, &'a [u8])> {
        self.image
            .segments
            .iter()
            .filter(|segment| segment.is_code)
            .map(|segment| (segment.address, segment.bytes))
    }

    fn through_slot(&self, instruction: &Instruction) -> Option<&'a [u8]> {
        let offset = instruction.memory_displacement64();
        let slot = match instruction.memory_base() {
            _ if instruction.op0_kind() != OpKind::Memory => return None,
            Register::RIP | Register::None => offset,
            _ if self.is_64() || instruction.memory_displ_size() < 4 => return None,
            _ => u64::from((self.got as u32).wrapping_add(offset as u32)),
        };
        self.slots.get(&slot).copied()
    }

    /// Whether the jump that ends at `end` is one of the linker's stubs, rather than a tail call.
    fn is_stub(&self, end: u64) -> bool {
        match self.plt.is_empty() {
            true => matches!(self.image.bytes_at(end), [0x68, ..] | [0x66, 0x90, ..]),
            false => self.plt.iter().any(|section| section.contains(&end.wrapping_sub(1))),
        }
    }

    /// The name that a stub at `address` jumps to. Some linkers put a marker or a number first.
    fn behind_stub(&self, address: u64) -> Option<&'a [u8]> {
        if !self.plt.is_empty() && !self.plt.iter().any(|section| section.contains(&address)) {
            return None;
        }
        let is_preamble = |instruction: &Instruction| {
            matches!(instruction.mnemonic(), Mnemonic::Endbr64 | Mnemonic::Endbr32 | Mnemonic::Mov)
        };
        let jump = self
            .decoder(address)?
            .into_iter()
            .take(3)
            .find(|instruction| !is_preamble(instruction))?;
        self.through_slot(&jump)
            .filter(|_| jump.mnemonic() == Mnemonic::Jmp && self.is_stub(jump.next_ip()))
    }

    /// Each place whose four bytes lead from their own end to somewhere in `targets`.
    fn relative_references(&self, targets: Range<u64>) -> Vec<(u64, u64)> {
        const BLOCK: usize = 256;
        let (mut found, span) = (Vec::new(), (targets.end - targets.start) as u32);
        for (start, bytes) in self.regions() {
            let origin = start.wrapping_add(4).wrapping_sub(targets.start) as u32;
            let distance = |at: usize, word: &[u8; 4]| {
                u32::from_le_bytes(*word).wrapping_add(origin).wrapping_add(at as u32)
            };
            for first in (0..bytes.len()).step_by(BLOCK) {
                // Nearly no block has one, and in this form the compiler tests many places at once.
                let has_one = |phase: usize| match bytes
                    .get(first + phase..)
                    .and_then(<[u8]>::first_chunk::<BLOCK>)
                {
                    Some(block) => {
                        let words = block.as_chunks().0.iter().enumerate();
                        words.fold(false, |any, (at, word)| {
                            any | (distance(first + phase + 4 * at, word) < span)
                        })
                    }
                    None => true,
                };
                for at in (0..4).any(has_one).then_some(first..first + BLOCK).into_iter().flatten()
                {
                    let beyond = bytes
                        .get(at..)
                        .and_then(<[u8]>::first_chunk)
                        .map(|word| distance(at, word));
                    found.extend(
                        beyond
                            .filter(|&offset| offset < span)
                            .map(|offset| (start + at as u64, targets.start + u64::from(offset))),
                    );
                }
            }
        }
        found
    }

    /// The two bytes before `place`.
    fn opcode(&self, place: u64) -> [u8; 2] {
        self.image.bytes_at(place.wrapping_sub(2)).first_chunk().copied().unwrap_or_default()
    }

    /// The operands that name a slot of the GOT.
    fn slot_references(&self, import: &Import) -> Vec<u64> {
        if self.is_64() {
            let all =
                self.relative_references(import.slot..import.slot.saturating_add(1)).into_iter();
            let is_use = |place: &u64| matches!(self.opcode(*place), [0xff | 0x8b, mode] if mode & 0xc7 == 5);
            return all.map(|reference| reference.0).filter(is_use).collect();
        }
        let mut found = Vec::new();
        for (start, bytes) in self.regions() {
            for (value, is_absolute) in
                [(import.slot, true), (import.slot.wrapping_sub(self.got), false)]
            {
                let value = (value as u32).to_le_bytes();
                let places = memmem::find_iter(bytes, &value).map(|at| start + at as u64);
                found.extend(places.filter(|&place| match self.opcode(place) {
                    [0xff, 0x15 | 0x25] => is_absolute,
                    // Elsewhere an offset from another register could happen to be the same.
                    [0xff, 0xa3] if import.kind == PLT => !is_absolute && self.is_stub(place + 4),
                    [0xff, 0x90..=0x97 | 0xa0..=0xa7] => !is_absolute && import.kind == GOT,
                    [0x8b, mode @ 0x80..=0xbf] => {
                        !is_absolute && import.kind == GOT && mode & 7 != 5
                    }
                    _ => false,
                }));
            }
        }
        found
    }

    fn calls_of_stub(&self, operand: u64, name: &str) -> Vec<u64> {
        let references = self.relative_references(operand.saturating_sub(12)..operand).into_iter();
        let is_branch =
            |place| matches!(self.opcode(place), [_, 0xe8 | 0xe9] | [0x0f, 0x80..=0x8f]);
        let leads_there = |target| self.behind_stub(target) == Some(name.as_bytes());
        references
            .filter(|&(place, target)| is_branch(place) && leads_there(target))
            .map(|reference| reference.0)
            .collect()
    }

    fn sites(&self, import: &Import, name: &'static str) -> Vec<Site> {
        let mut operands = Vec::new();
        match import.kind {
            IN_THE_CALL => operands.push(import.slot),
            GOT | PLT => {
                let is_jump = |place| matches!(self.opcode(place), [0xff, 0x25 | 0xa3]);
                let (stubs, direct): (Vec<u64>, _) = self
                    .slot_references(import)
                    .into_iter()
                    .partition(|&place| is_jump(place) && self.is_stub(place + 4));
                operands = direct;
                operands
                    .extend(stubs.iter().take(2).flat_map(|&stub| self.calls_of_stub(stub, name)));
            }
            _ => return vec![Site::unread(import.slot, name, ADDRESS)],
        }
        let mut sites: Vec<Site> =
            operands.into_iter().map(|place| Site::read(self, place, name)).collect();
        if import.stub_address != 0 {
            sites.push(Site::unread(import.stub_address, name, ADDRESS));
        }
        sites
    }
}

/// `imports` are the image's, and `bytes` its whole file.
pub fn in_image(image: &Image, imports: &[Import], bytes: &[u8]) -> Vec<Site> {
    let ours: Vec<(&Import, &str)> =
        imports.iter().filter_map(|import| Some((import, disputed_name(import.name)?))).collect();
    let mut sites = Vec::new();
    if image.abi.is_x86() && !ours.is_empty() {
        let file = object::File::parse(bytes).ok();
        let sections = file.iter().flat_map(|file| file.sections());
        let plt =
            sections.filter(|section| section.name().is_ok_and(|name| name.starts_with(".plt")));
        let text = Linked {
            image,
            slots: imports.iter().map(|import| (import.slot, import.name)).collect(),
            got: image.value(elf::DT_PLTGOT).unwrap_or(0),
            plt: plt
                .take(8)
                .map(|section| section.address()..section.address().saturating_add(section.size()))
                .collect(),
        };
        // Each of these takes a pass over the code, and a sound file has two for a name at most.
        let mut passes = 0..2 * disputed_names().count();
        let is_affordable = |named: &&(&Import, &str)| {
            !matches!(named.0.kind, GOT | PLT) || passes.next().is_some()
        };
        sites.extend(
            ours.iter().filter(is_affordable).flat_map(|(import, name)| text.sites(import, name)),
        );
    }
    for name in disputed_names() {
        if let Some((import, _)) = ours.iter().find(|named| named.1 == name)
            && sites.iter().all(|site: &Site| site.name != name)
        {
            let reason = if image.abi.is_x86() { UNCALLED } else { FOREIGN };
            sites.push(Site::unread(import.slot, name, reason));
        }
    }
    sites.sort_by_key(|site| site.address);
    sites.dedup_by_key(|site| site.address);
    sites
}
