//! The constructor.

use super::environment::{Arguments, Environment};
use super::settings::{self, Settings};
use super::{elf, rebind};
use core::ffi::{c_char, c_int};
use core::mem::MaybeUninit;

#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: extern "C" fn(c_int, *const *const c_char, *mut *mut c_char) = start;

extern "C" fn start(argc: c_int, argv: *const *const c_char, envp: *mut *mut c_char) {
    // The environment of a set-ID process comes from someone less trusted.
    if elf::auxiliary_value(libc::AT_SECURE) != 0 {
        return;
    }
    // SAFETY: no other code has run yet, so nothing else is using the environment.
    let (arguments, mut environment) = unsafe { inherited(argc, argv, envp) };

    let mut room = [const { MaybeUninit::uninit() }; _];
    let settings = Settings::read(&mut environment, &mut room);
    if let Some(settings) = &settings {
        rebind::all(settings, arguments, &mut environment);
    }
    // Only a list of legacy code gives us work in the programs that this one starts. After a bad
    // setting they would merely repeat the message.
    if settings.is_none_or(|settings| settings.legacy.is_none()) {
        settings::withdraw(&mut environment);
    }
}

/// glibc passes `main`'s three arguments to constructors, and has not set `environ` yet. musl passes
/// nothing, and has.
///
/// # Safety
///
/// Only for the constructor, when no other code is using the environment.
unsafe fn inherited(
    argc: c_int,
    argv: *const *const c_char,
    envp: *mut *mut c_char,
) -> (Arguments, Environment) {
    unsafe extern "C" {
        static mut environ: *mut *mut c_char;
    }
    // SAFETY: as above.
    unsafe {
        if cfg!(target_env = "gnu") {
            (Arguments::new(argc, argv), Environment::new(envp))
        } else {
            (Arguments::UNKNOWN, Environment::new(environ))
        }
    }
}
