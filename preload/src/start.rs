//! The constructor.

use super::environment::Environment;
use super::settings::{self, Settings};
use super::{elf, rebind};
use core::ffi::{c_char, c_int};

#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: extern "C" fn(c_int, *mut *mut c_char, *mut *mut c_char) = start;

extern "C" fn start(_argc: c_int, _argv: *mut *mut c_char, envp: *mut *mut c_char) {
    // The environment of a set-ID process comes from someone less trusted.
    if elf::auxiliary_value(libc::AT_SECURE) != 0 {
        return;
    }
    // SAFETY: no other code has run yet, so nothing else is using the environment.
    let mut environment = unsafe { Environment::new(initial_environment(envp)) };

    let settings = Settings::read(&mut environment);
    if let Some(settings) = &settings {
        rebind::all(settings, &mut environment);
    }
    // Only a list of legacy code gives us work in the programs that this one starts. After a bad
    // setting they would merely repeat the message.
    if settings.is_none_or(|settings| settings.legacy.is_none()) {
        settings::withdraw(&mut environment);
    }
}

/// glibc passes the environment to constructors, and has not set `environ` yet.
#[cfg(target_env = "gnu")]
fn initial_environment(envp: *mut *mut c_char) -> *mut *mut c_char {
    envp
}

/// musl passes nothing, and has.
#[cfg(not(target_env = "gnu"))]
fn initial_environment(_: *mut *mut c_char) -> *mut *mut c_char {
    unsafe extern "C" {
        static mut environ: *mut *mut c_char;
    }
    // SAFETY: the process has one thread.
    unsafe { environ }
}
