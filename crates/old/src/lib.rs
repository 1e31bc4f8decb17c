//! The functions behind include/pgrp/old-bsd.h and old.h. Each has the meaning that its own system
//! gave it. libpgrp-old.a has them all, and libpgrp-old-bsd.a only BSD's.
//!
//! Those for job control use no heap, cannot panic, and are async-signal-safe. One archive serves glibc and musl, so
//! a structure whose layout the two could differ on is either the kernel's or is passed on unread.
//!
//! As in crates/capi, each symbol has a module, and so a member of the archive, to itself: a program
//! may define any of these functions for itself. Whatever they share is inline, or is a symbol too.

#![no_std]
#![cfg_attr(not(target_os = "linux"), allow(unused_macros))]

pgrp::panic_handler!();

/// Defines C functions, each in a module of its own. Each is unsafe to call, because its
/// pointers and handlers must be as the C function's manual asks.
macro_rules! entries {
    ($($(#[$attribute:meta])* fn $name:ident($($parameter:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        $(#[$attribute])*
        pub mod $name {
            use super::*;

            use_our_own_byte_functions!();

            #[unsafe(no_mangle)]
            #[inline(never)]
            pub unsafe extern "C" fn $name($($parameter: $type),*) -> $result $body
        }
    )*};
}

#[cfg(target_os = "linux")]
#[path = "."]
mod linux {
    #[macro_use]
    mod bytes;

    mod bsd;
    mod c_library;
    mod descriptor;
    mod guarded;
    mod ioctl;
    mod pointer;
    mod process;
    mod requests;
    mod system;
    mod sysv;
    mod termios;
}
