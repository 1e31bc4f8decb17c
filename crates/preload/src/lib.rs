//! libpgrp-preload.so exports no code or data. Its constructor finds the legacy objects in the process and
//! points their relocations for `setpgrp` and `getpgrp` at the dialect's functions. All other code
//! keeps the host's, and a call costs nothing extra.
//!
//! The constructor runs before libc's own, in a program that may define its own `getenv`, `stat` or
//! `malloc`. So this crate makes system calls directly, and uses no heap.

#![no_std]

pgrp::panic_handler!();

#[cfg(target_os = "linux")]
#[path = "."]
mod linux {
    mod calls;
    mod elf;
    mod environment;
    mod judge;
    mod later;
    mod legacy;
    mod lookup;
    mod output;
    mod patch;
    mod rebind;
    mod settings;
    mod stack;
    mod start;
    mod sys;
    mod text;
    mod trace;
}
