//! The constructor.

use super::environment::{Arguments, Environment};
use super::rebind::Rebinder;
use super::settings::{self, Settings};
use super::{elf, later};
use core::ffi::{c_char, c_int};

#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: extern "C" fn(c_int, *const *const c_char, *mut *mut c_char) = start;

/// glibc passes `main`'s three arguments. musl passes nothing, and either may load either build.
extern "C" fn start(argc: c_int, argv: *const *const c_char, envp: *mut *mut c_char) {
    unsafe extern "C" {
        static mut environ: *mut *mut c_char;
    }
    // The environment of a set-ID process comes from someone less trusted.
    if elf::auxiliary_value(libc::AT_SECURE) != 0 {
        return;
    }
    let is_glibc = argc >= 0 && argv.wrapping_add(argc as usize + 1).addr() == envp.addr();
    // SAFETY: the arguments lie as the kernel lays them out, so they are real. The program has not
    // started, so nothing else is using the environment.
    let (arguments, mut environment) = unsafe {
        match is_glibc {
            true => (Arguments::new(argc, argv), Environment::new([environ, envp])),
            false => (Arguments::UNKNOWN, Environment::new([environ; 2])),
        }
    };

    let settings = Settings::read(&mut environment);
    if let Some(settings) = settings {
        let mut rebinder =
            Rebinder::new(settings, arguments, (!is_glibc).then(later::wrapped_dlopen));
        rebinder.visit_new_objects();
        if rebinder.has_failed_to_trace() {
            environment.remove(settings::TRACE);
        }
        later::watch(rebinder);
    }
    // Only named legacy code gives us work in the programs that this one starts. After a bad
    // setting they would merely repeat the message.
    if settings.is_none_or(|settings| settings.legacy.is_none() && settings.program.is_none()) {
        settings::withdraw(&mut environment);
    }
}
