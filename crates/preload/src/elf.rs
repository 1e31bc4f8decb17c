//! The objects that the loader has mapped, and the places where they refer to imported functions.

use core::ffi::{CStr, c_char, c_int, c_ulong, c_void};

#[cfg(target_pointer_width = "32")]
pub use libc::{Elf32_Phdr as Segment, Elf32_Sym as Symbol};
#[cfg(target_pointer_width = "64")]
pub use libc::{Elf64_Phdr as Segment, Elf64_Sym as Symbol};

/// The relocation types that store a function's address.
pub mod relocation {
    /// In data, in the GOT, and for the PLT. Empty on an architecture that we do not know.
    pub const ABSOLUTE: &[usize] = match usize::BITS {
        32 if cfg!(target_arch = "x86") => &[R_386_32, R_386_GLOB_DAT, R_386_JMP_SLOT],
        32 if cfg!(target_arch = "arm") => &[R_ARM_ABS32, R_ARM_GLOB_DAT, R_ARM_JUMP_SLOT],
        64 if cfg!(target_arch = "x86_64") => &[R_X86_64_64, R_X86_64_GLOB_DAT, R_X86_64_JUMP_SLOT],
        64 if cfg!(target_arch = "aarch64") => {
            &[R_AARCH64_ABS64, R_AARCH64_GLOB_DAT, R_AARCH64_JUMP_SLOT]
        }
        64 if cfg!(target_arch = "s390x") => &[R_390_64, R_390_GLOB_DAT, R_390_JMP_SLOT],
        64 if cfg!(target_arch = "riscv64") => &[R_RISCV_64, R_RISCV_JUMP_SLOT],
        64 if cfg!(target_arch = "loongarch64") => &[R_LARCH_64, R_LARCH_JUMP_SLOT],
        // The big-endian ABI calls through descriptors.
        64 if cfg!(all(target_arch = "powerpc64", target_endian = "little")) => {
            &[R_PPC64_ADDR64, R_PPC64_GLOB_DAT, R_PPC64_JMP_SLOT]
        }
        _ => &[],
    };
    /// A call instruction, in an i386 library that was built without -fPIC.
    pub const CALL: Option<usize> = if cfg!(target_arch = "x86") { Some(R_386_PC32) } else { None };

    const R_386_32: usize = 1;
    const R_386_PC32: usize = 2;
    const R_386_GLOB_DAT: usize = 6;
    const R_386_JMP_SLOT: usize = 7;
    const R_390_GLOB_DAT: usize = 10;
    const R_390_JMP_SLOT: usize = 11;
    const R_390_64: usize = 22;
    const R_AARCH64_ABS64: usize = 257;
    const R_AARCH64_GLOB_DAT: usize = 1025;
    const R_AARCH64_JUMP_SLOT: usize = 1026;
    const R_ARM_ABS32: usize = 2;
    const R_ARM_GLOB_DAT: usize = 21;
    const R_ARM_JUMP_SLOT: usize = 22;
    const R_LARCH_64: usize = 2;
    const R_LARCH_JUMP_SLOT: usize = 5;
    const R_PPC64_GLOB_DAT: usize = 20;
    const R_PPC64_JMP_SLOT: usize = 21;
    const R_PPC64_ADDR64: usize = 38;
    const R_RISCV_64: usize = 2;
    const R_RISCV_JUMP_SLOT: usize = 5;
    const R_X86_64_64: usize = 1;
    const R_X86_64_GLOB_DAT: usize = 6;
    const R_X86_64_JUMP_SLOT: usize = 7;
}

const DT_PLTRELSZ: usize = 2;
const DT_STRTAB: usize = 5;
const DT_SYMTAB: usize = 6;
const DT_RELA: usize = 7;
const DT_RELASZ: usize = 8;
const DT_REL: usize = 17;
const DT_RELSZ: usize = 18;
const DT_JMPREL: usize = 23;
const DT_INIT_ARRAYSZ: usize = 27;
pub const DT_GNU_HASH: usize = 0x6fff_fef5;
const DT_RELACOUNT: usize = 0x6fff_fff9;
const DT_RELCOUNT: usize = 0x6fff_fffa;
/// The tags of the main table's address, size, and count of leading relocations that have no
/// symbol; then the words in an entry. i386 and 32-bit Arm have no addends.
const TABLE: (usize, usize, usize, usize) = if cfg!(any(target_arch = "x86", target_arch = "arm")) {
    (DT_REL, DT_RELSZ, DT_RELCOUNT, 2)
} else {
    (DT_RELA, DT_RELASZ, DT_RELACOUNT, 3)
};

pub fn auxiliary_value(key: c_ulong) -> usize {
    let saved = pgrp::c_runtime::errno();
    // SAFETY: takes only a number.
    let value = unsafe { libc::getauxval(key) };
    pgrp::c_runtime::set_errno(saved);
    value as usize
}

pub struct Object<'a> {
    pub name: &'a CStr,
    pub is_main: bool,
    pub base: usize,
    segments: &'a [Segment],
}

/// One place that holds the address of an imported function.
pub struct Import {
    pub name: *const c_char,
    pub slot: usize,
    /// What the slot holds beyond the function's address.
    pub offset: usize,
    /// Where the symbol's value is, and that value. A non-PIE program that takes a function's
    /// address gives its own PLT entry here, and the loader binds other objects to that.
    pub value_slot: usize,
    pub value: usize,
}

impl Import {
    /// The function that the slot leads to now.
    pub fn current(&self) -> usize {
        // SAFETY: the slot is a word in a mapped object.
        unsafe { (self.slot as *const usize).read_unaligned() }.wrapping_sub(self.offset)
    }
}

/// How many objects there were, and how many had been unloaded by then.
#[derive(Clone, Copy, Default)]
pub struct Seen {
    count: usize,
    unloaded: usize,
}

/// Visits each object that is newer than `seen`, the main program first. After a `dlclose` it may
/// repeat some older ones.
pub fn each_object(seen: Seen, visit: &mut dyn FnMut(&Object)) -> Seen {
    type State<'a> = (Seen, Seen, &'a mut dyn FnMut(&Object));

    unsafe extern "C" fn step(
        info: *mut libc::dl_phdr_info,
        _: usize,
        state: *mut c_void,
    ) -> c_int {
        // SAFETY: `state` is ours from below, and the loader's description outlives this call.
        unsafe {
            let (info, (before, now, visit)) = (&*info, &mut *state.cast::<State>());
            now.unloaded = info.dlpi_subs as usize;
            let old = before.count.saturating_sub(now.unloaded.wrapping_sub(before.unloaded));
            if now.count >= old.max(before.count.min(1)) {
                let name = info.dlpi_name;
                visit(&Object {
                    name: if name.is_null() { c"" } else { CStr::from_ptr(name) },
                    is_main: now.count == 0,
                    base: info.dlpi_addr as usize,
                    segments: core::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()),
                });
            }
            now.count += 1;
        }
        0
    }

    let mut state: State = (seen, Seen::default(), visit);
    // SAFETY: `step` takes the pointer for what it is.
    unsafe { libc::dl_iterate_phdr(Some(step), (&raw mut state).cast()) };
    state.1
}

pub fn with_own_object(visit: &mut dyn FnMut(&Object)) {
    each_object(Seen::default(), &mut |object| {
        if object.holds(own_name as *const () as usize) {
            visit(object);
        }
    });
}

/// The name by which the loader knows this library.
pub fn own_name() -> &'static [u8] {
    let mut name = c"".as_ptr();
    with_own_object(&mut |own| name = own.name.as_ptr());
    // SAFETY: the loader keeps the name for as long as we are loaded.
    unsafe { CStr::from_ptr(name) }.to_bytes()
}

impl Object<'_> {
    fn span(&self, segment: &Segment) -> core::ops::Range<usize> {
        let start = self.base.wrapping_add(segment.p_vaddr as usize);
        start..start + segment.p_memsz as usize
    }

    fn segment_at(&self, kind: u32, address: usize) -> Option<&Segment> {
        self.segments.iter().find(|each| each.p_type == kind && self.span(each).contains(&address))
    }

    fn holds(&self, address: usize) -> bool {
        self.segment_at(libc::PT_LOAD, address).is_some()
    }

    /// The protection that the loader left on the page at `address`.
    pub fn protection(&self, address: usize, page_size: usize) -> c_int {
        // The loader rounds both ends of RELRO down.
        let page = |address: usize| address & !(page_size - 1);
        let relro = self.segments.iter().filter(|each| each.p_type == libc::PT_GNU_RELRO);
        if relro
            .map(|each| self.span(each))
            .any(|each| (page(each.start)..page(each.end)).contains(&address))
        {
            return libc::PROT_READ;
        }
        let flags = self.segment_at(libc::PT_LOAD, address).map_or(0, |segment| segment.p_flags);
        let grant = |flag: u32, protection: c_int| if flags & flag != 0 { protection } else { 0 };
        grant(libc::PF_R, libc::PROT_READ)
            | grant(libc::PF_W, libc::PROT_WRITE)
            | grant(libc::PF_X, libc::PROT_EXEC)
    }

    /// The value of a tag in the dynamic section, or 0.
    fn dynamic(&self, tag: usize) -> usize {
        let Some(segment) = self.segments.iter().find(|each| each.p_type == libc::PT_DYNAMIC)
        else {
            return 0;
        };
        let span = self.span(segment);
        let count = span.len() / size_of::<[usize; 2]>();
        // SAFETY: the segment is mapped, and holds pairs of words.
        let pairs = unsafe { core::slice::from_raw_parts(span.start as *const [usize; 2], count) };
        pairs
            .iter()
            .take_while(|pair| pair[0] != 0)
            .find(|pair| pair[0] == tag)
            .map_or(0, |each| each[1])
    }

    /// glibc has usually added the base to an address in the dynamic section; musl never has.
    fn dynamic_address(&self, tag: usize) -> usize {
        let value = self.dynamic(tag);
        let is_absolute = self.holds(value);
        if is_absolute { value } else { self.base.wrapping_add(value) }
    }

    pub fn table(&self, tag: usize) -> Option<*const u32> {
        (self.dynamic(tag) != 0).then(|| self.dynamic_address(tag) as *const u32)
    }

    pub fn symbols_and_strings(&self) -> (*const Symbol, *const c_char) {
        (self.dynamic_address(DT_SYMTAB) as _, self.dynamic_address(DT_STRTAB) as _)
    }

    /// Other than the one that the compiler gives every library.
    pub fn has_constructors(&self) -> bool {
        self.dynamic(DT_INIT_ARRAYSZ) > size_of::<usize>()
    }

    /// The first symbol that the object exports, which must have one.
    pub fn first_export(&self) -> *mut Symbol {
        // SAFETY: the second word of the hash table is that symbol's index.
        let index = unsafe { *(self.dynamic_address(DT_GNU_HASH) as *const u32).add(1) };
        (self.dynamic_address(DT_SYMTAB) as *mut Symbol).wrapping_add(index as usize)
    }

    /// Visits each reference to a function that the object does not define itself.
    pub fn each_import(&self, mut visit: impl FnMut(Import)) {
        const TYPE_BITS: u32 = if usize::BITS == 64 { 32 } else { 8 };
        type Entry = [usize; TABLE.3];

        let (symbols, strings) = self.symbols_and_strings();
        for (address, size, skipped) in
            [(TABLE.0, TABLE.1, self.dynamic(TABLE.2)), (DT_JMPREL, DT_PLTRELSZ, 0)]
        {
            let table = self.dynamic_address(address) as *const Entry;
            for index in skipped..self.dynamic(size) / size_of::<Entry>() {
                // SAFETY: the loader has just read these same tables.
                let (entry, symbol) = unsafe {
                    let entry = &*table.add(index);
                    (entry, &*symbols.add(entry[1] >> TYPE_BITS))
                };
                let kind = entry[1] & ((1 << TYPE_BITS) - 1);
                let is_call = Some(kind) == relocation::CALL;
                if symbol.st_shndx == 0 && (is_call || relocation::ABSOLUTE.contains(&kind)) {
                    let slot = self.base.wrapping_add(entry[0]);
                    let addend = entry.get(2).copied().unwrap_or(0);
                    visit(Import {
                        name: strings.wrapping_add(symbol.st_name as usize),
                        slot,
                        // A call is relative to the end of its instruction.
                        offset: if is_call { (slot + 4).wrapping_neg() } else { addend },
                        value_slot: &raw const symbol.st_value as usize,
                        value: symbol.st_value as usize,
                    });
                }
            }
        }
    }
}
