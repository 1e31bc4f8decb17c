//! What a preload must share with the code that it mends.

use object::elf;
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub struct Abi {
    pub machine: u16,
    pub is_64: bool,
    pub is_big_endian: bool,
    /// `None` for a library that names no libc.
    pub libc: Option<&'static str>,
}

impl Abi {
    pub fn suits(&self, other: &Self) -> bool {
        *other == Self { libc: other.libc.and(self.libc), ..*self }
    }

    pub fn is_x86(&self) -> bool {
        matches!((self.machine, self.is_64), (elf::EM_386, false) | (elf::EM_X86_64, true))
    }

    /// The architecture's usual name, and the start of its Rust triple.
    fn names(&self) -> Option<(&'static str, &'static str)> {
        Some(match (self.machine, self.is_64, self.is_big_endian) {
            (elf::EM_386, false, false) => ("i386", "i686"),
            (elf::EM_X86_64, true, false) => ("x86-64", "x86_64"),
            (elf::EM_ARM, false, false) => ("Arm", "armv7"),
            (elf::EM_AARCH64, true, false) => ("AArch64", "aarch64"),
            (elf::EM_S390, true, true) => ("s390x", "s390x"),
            (elf::EM_RISCV, true, false) => ("RISC-V", "riscv64gc"),
            (elf::EM_PPC64, true, false) => ("ppc64le", "powerpc64le"),
            (elf::EM_LOONGARCH, true, false) => ("LoongArch", "loongarch64"),
            _ => return None,
        })
    }

    /// The target whose preload would suit, if there is one.
    pub fn triple(&self) -> Option<String> {
        let libc = match self.libc {
            Some("glibc") | None => "gnu",
            Some("musl") => "musl",
            Some(_) => return None,
        };
        let calling = if self.machine == elf::EM_ARM { "eabihf" } else { "" };
        Some(format!("{}-unknown-linux-{libc}{calling}", self.names()?.1))
    }
}

impl fmt::Display for Abi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.names() {
            Some((name, _)) => write!(f, "the {name} architecture"),
            None => {
                write!(
                    f,
                    "{}-bit ELF architecture {}",
                    if self.is_64 { 64 } else { 32 },
                    self.machine
                )
            }
        }?;
        self.libc.map_or(Ok(()), |libc| write!(f, " with {libc}"))
    }
}

pub fn libc_named(soname: &[u8]) -> Option<&'static str> {
    match soname {
        b"libc.so.6" | b"libc.so.6.1" => Some("glibc"),
        _ if soname == b"libc.so" || soname.starts_with(b"libc.musl") => Some("musl"),
        _ => soname.starts_with(b"libc.so.").then_some("another libc"),
    }
}
