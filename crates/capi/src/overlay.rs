//! Symbols that only the overlay and the relinking archives refer to.

macro_rules! entry {
    ($name:ident($($argument:ident),*) = $meaning:path $(, warning $section:literal)?) => {
        #[allow(non_snake_case)]
        mod $name {
            use crate::prelude::*;

            #[unsafe(no_mangle)]
            pub extern "C" fn $name($($argument: pgrp_pid_t),*) -> Status {
                to_c($meaning($($argument),*))
            }

            $(
                // GNU ld prints this wherever an object refers to the symbol.
                #[cfg(target_os = "linux")]
                #[unsafe(link_section = $section)]
                #[used]
                static WARNING: [u8; super::ESCAPED.len()] = *super::ESCAPED.first_chunk().unwrap();
            )?
        }
    };
}

#[cfg(target_os = "linux")]
const ESCAPED: &[u8] = b"pgrp cannot count the arguments of this setpgrp or getpgrp, so it \
    takes none; choose with pgrp cc --dialect, or -DPGRP_DIALECT_BSD or one of its like\0";

entry!(pgrp_overlay_setpgrp2(pid, pgid) = pgrp::table::overlay::setpgrp2);
entry!(pgrp_overlay_getpgrp2(pid) = pgrp::table::overlay::getpgrp2);
entry!(pgrp_overlay_setpgrp3() = pgrp::table::overlay::setpgrp3);
entry!(pgrp_overlay_BSDsetpgrp(pid, pgid) = pgrp::table::overlay::BSDsetpgrp);
entry!(pgrp_overlay_BSDgetpgrp(pid) = pgrp::table::overlay::BSDgetpgrp);

// Where a use lands that escaped the macros of the `auto` dialect.
entry!(pgrp_overlay_setpgrp() = pgrp::sysv::setpgrp, warning ".gnu.warning.pgrp_overlay_setpgrp");
entry!(pgrp_overlay_getpgrp() = pgrp::getpgrp, warning ".gnu.warning.pgrp_overlay_getpgrp");
