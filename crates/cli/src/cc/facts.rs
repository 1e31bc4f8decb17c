//! What a compiler's predefined macros say of it and its target.

use memchr::memmem;

pub struct Facts {
    /// GCC, Clang, or one that has their symbol labels.
    pub is_served: bool,
    pub is_clang: bool,
    pub is_cxx: bool,
    pub is_objective: bool,
    pub is_linux: bool,
    /// include/pgrp/overlay.h decides in the same way.
    pub has_job_control: bool,
    /// What the target puts before a C function's name.
    pub label_prefix: &'static str,
}

impl Facts {
    /// From the output of `-dD` or `-dM`.
    pub fn read(text: &[u8]) -> Self {
        let has = |name: &str| memmem::find(text, format!("#define {name}").as_bytes()).is_some();
        let any = |names: &str| names.split(' ').any(|name| has(&format!("{name} ")));
        Self {
            is_served: any("__PRAGMA_REDEFINE_EXTNAME"),
            is_clang: any("__clang__"),
            is_cxx: any("__cplusplus"),
            is_objective: any("__OBJC__"),
            is_linux: any("__linux__"),
            has_job_control: any("__unix__ __APPLE__ __HAIKU__ _AIX")
                && !any("__EMSCRIPTEN__ __Fuchsia__ PGRP_NO_JOB_CONTROL"),
            label_prefix: if has("__USER_LABEL_PREFIX__ _") { "_" } else { "" },
        }
    }
}
