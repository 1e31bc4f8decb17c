//! What a compiler's predefined macros say of it and its target.

use memchr::memmem;
use pgrp::table;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Facts {
    /// Whether it is GCC, Clang, or another compiler that has their symbol labels.
    pub is_gcc_or_clang: bool,
    pub is_clang: bool,
    pub is_cxx: bool,
    pub is_objective: bool,
    /// As in C++ and C23, where `f()` declares a function that takes no arguments.
    pub empty_list_is_void: bool,
    /// Whether the language is C90 with GNU's extensions.
    pub is_gnu89: bool,
    /// Whether it is older than C99, with or without those.
    pub is_c90: bool,
    /// Whether it is without them, as with `-std=c11`.
    pub is_strict: bool,
    /// Whether `inline` has C99's meaning, and not GCC's older one.
    pub has_iso_inline: bool,
    pub is_linux: bool,
    /// Known only once the source has included one of its headers.
    pub is_glibc: bool,
    /// Whether the arguments of a call all lie on the stack, as they did on the old machines.
    pub has_arguments_in_a_row: bool,
    /// Whether an argument with no members takes a place.
    pub passes_empty_structures: bool,
    /// include/pgrp/overlay.h decides in the same way.
    pub has_job_control: bool,
    /// What the target puts before a C function's name.
    pub label_prefix: &'static str,
}

impl Facts {
    /// Reads the output of `-dD` or `-dM`.
    pub fn read(text: &[u8]) -> Self {
        let defines =
            |start: &str| memmem::find(text, format!("#define {start}").as_bytes()).is_some();
        let has = |name: &str| defines(&format!("{name} "));
        Self {
            is_gcc_or_clang: has("__PRAGMA_REDEFINE_EXTNAME"),
            is_clang: has("__clang__"),
            is_cxx: has("__cplusplus"),
            is_objective: has("__OBJC__"),
            empty_list_is_void: has("__cplusplus") || defines("__STDC_VERSION__ 202"),
            is_gnu89: !["__STDC_VERSION__", "__STRICT_ANSI__", "__cplusplus"].into_iter().any(has),
            is_c90: !has("__STDC_VERSION__") || defines("__STDC_VERSION__ 1994"),
            is_strict: has("__STRICT_ANSI__"),
            has_iso_inline: has("__GNUC_STDC_INLINE__"),
            is_linux: has("__linux__"),
            has_arguments_in_a_row: has("__i386__"),
            is_glibc: has("__GLIBC__"),
            passes_empty_structures: ["__s390__", "__sparc__", "__PPC__"].into_iter().any(has)
                && !has("__PPC64__"),
            has_job_control: table::UNIX_MACROS.into_iter().any(has)
                && !table::UNIX_IN_NAME_ONLY_MACROS.into_iter().any(has)
                && !has("PGRP_NO_JOB_CONTROL"),
            label_prefix: if defines("__USER_LABEL_PREFIX__ _") { "_" } else { "" },
        }
    }

    /// GCC's C, for Linux.
    #[cfg(test)]
    pub(crate) fn of_gcc() -> Self {
        Self {
            is_gcc_or_clang: true,
            is_gnu89: true,
            is_c90: true,
            is_linux: true,
            is_glibc: true,
            has_job_control: true,
            ..Self::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unix_in_name_only_has_no_job_control() {
        assert!(Facts::read(b"#define __unix__ 1\n").has_job_control);
        assert!(!Facts::read(b"#define __unix__ 1\n#define __EMSCRIPTEN__ 1\n").has_job_control);
    }
}
