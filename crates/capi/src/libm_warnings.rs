//! Cargo's own archive carries weak copies of libm's functions, which set no `errno`, and which win
//! if it is linked before `-lm`. So each entry point has sections that make GNU ld warn of those.
//! `make` leaves the copies out, and so these too.

#[cfg(not(libm_warnings))]
#[inline]
pub fn add() {}

#[cfg(libm_warnings)]
#[inline(always)]
pub fn add() {
    // SAFETY: there is no instruction here. The linker reads the sections, and leaves them out.
    unsafe {
        core::arch::asm!(
            ".ifndef .Lpgrp_has_warned",
            ".set .Lpgrp_has_warned, 1",
            ".irp name, cbrt, fdim, fma, fmod, rint, sqrt",
            ".irp suffix, , f",
            r#".pushsection .gnu.warning.\name\suffix, "e", %progbits"#,
            r#".asciz "pgrp: cargo's libpgrp.a has its own \name\suffix, which replaces libm's unless -lm comes first; use the archive from `make lib`""#,
            ".popsection",
            ".endr",
            ".endr",
            ".endif",
            options(nomem, nostack, preserves_flags),
        );
    }
}
