//! The installed files: what they define, need and weigh.

use crate::support::{
    Platform, Run, Scratch, baseline, baseline_names, have, needed, read, source, symbols,
};
use std::path::Path;
use std::process::Command;

fn size(file: &Path) -> u64 {
    file.metadata().unwrap().len()
}

#[test]
fn the_libraries_define_the_baseline_and_nothing_else() {
    for backend in ["", "posix", "unsupported"] {
        let platform = Platform::with_backend(backend);
        assert_eq!(symbols(&platform.lib("libpgrp.a"), "-g --defined-only"), baseline_names());
        assert_eq!(symbols(&platform.lib("libpgrp.so"), "-D --defined-only"), baseline_names());
    }
    let shared = Platform::get().lib("libpgrp.so");
    let listing =
        Command::new("readelf").args(["-W", "--dyn-syms", "-d"]).arg(shared).succeeds().stdout;
    assert!(listing.contains("soname: [libpgrp.so.0]"));
    for [version, name, _] in baseline() {
        assert!(listing.contains(&format!(" {name}@@{version}\n")), "{name}");
    }
}

#[test]
fn the_headers_have_the_baselines_signatures() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let mut program = "#include <pgrp/job.h>\n#include <unistd.h>\n".to_owned();
    for [_, name, signature] in baseline() {
        // The overlay's symbols are declared under the names that they stand for.
        let declared = name.strip_prefix("pgrp_overlay_").unwrap_or(&name);
        let kind = signature.replace(&name, "");
        program += &format!(
            "_Static_assert(__builtin_types_compatible_p(__typeof__({declared}), {kind}), \"{name}\");\n"
        );
    }
    let overlay = platform.prefix.join("include/pgrp/overlay");
    platform
        .cc(&scratch)
        .args(["-DPGRP_DIALECT_SYSV", "-I"])
        .arg(&overlay)
        .arg("-include")
        .arg(overlay.with_extension("h"))
        .arg("-fsyntax-only")
        .arg(scratch.write("abi.c", program))
        .succeeds();
}

#[test]
fn the_libraries_are_small_and_need_only_libc() {
    let platform = Platform::get();
    for (name, limit) in [("libpgrp.so", 72), ("libpgrp.a", 160)] {
        let file = platform.lib(name);
        // Where pages can be 64 KiB, a shared library is padded to match.
        let padding = if cfg!(target_arch = "x86_64") { 0 } else { 64 };
        assert!(size(&file) <= (limit + padding) * 1024, "{name} has {} bytes", size(&file));
        if name.ends_with(".so") {
            let is_libc = |name: &String| name.starts_with("libc.so");
            assert!(needed(&file).iter().all(is_libc) && !needed(&file).is_empty(), "{name}");
        }
    }
}

/// This also shows that there is no heap, panic or unwinding: each would need an import.
#[test]
fn only_async_signal_safe_functions_are_imported() {
    // POSIX lists these, but for errno's accessor and four that are bare system calls.
    let posix = "getpgid getpid getppid getsid kill poll pthread_sigmask setpgid setsid sigaddset \
                 sigemptyset sigfillset tcgetpgrp tcsetpgrp waitid";
    for (backend, allowed) in [("", ""), ("posix", posix), ("unsupported", "")] {
        let allowed: Vec<&str> =
            allowed.split(' ').chain(["__errno_location", "syscall"]).collect();
        // The job handle makes no such promise.
        let scratch = Scratch::new();
        let copy = scratch.copy(Platform::with_backend(backend).lib("libpgrp.a"), "libpgrp.a");
        scratch.command("ar").args(["d", "libpgrp.a", "pgrp_job_adopt.o"]).succeeds();
        for import in symbols(&copy, "-u") {
            assert!(allowed.contains(&&*import), "{backend} imports {import}");
        }
    }
}

#[test]
fn the_archive_links_beside_libm_another_rust_library_and_a_copy_of_itself() {
    let scratch = Scratch::new();
    scratch.write(
        "other.rs",
        "#[unsafe(no_mangle)] extern \"C\" fn other() -> usize { format!(\"{}\", 42).len() }",
    );
    scratch.write(
        "vendor.c",
        "#include <pgrp.h>\nint VENDOR(void) { return pgrp_getpgrp() + EXTRA; }",
    );
    scratch.write(
        "main.c",
        "#include <math.h>\n#include <unistd.h>\nint one(void), two(void); size_t other(void);\n\
         int main(int argc, char **argv) {\n\
             return !(fmod(6 + argc, 4) == 3 && other() == 2 && one() == getpgrp() && two() == one() + 1);\n\
         }",
    );
    let script = r#"
        rustc --edition 2024 --crate-type staticlib other.rs
        cp "$prefix/lib/libpgrp.a" libone.a && cp libone.a libtwo.a
        cc -I"$prefix/include" -c vendor.c -DVENDOR=one -DEXTRA=0 -o one.o && ar rs libone.a one.o
        cc -I"$prefix/include" -c vendor.c -DVENDOR=two '-DEXTRA=pgrp_has_job_control()' -o two.o
        ar rs libtwo.a two.o
        cc main.c libone.a libtwo.a -lm libother.a -pthread -ldl && ./a.out"#;
    scratch.shell(&Platform::get().prefix, script).succeeds();
    assert!(symbols(&scratch.path("a.out"), "-D -u").contains(&"fmod".into()));
}

#[test]
fn the_header_is_clean_in_every_standard() {
    let scratch = Scratch::new();
    let file = scratch.write(
        "use.c",
        "#include <pgrp.h>\n#include <pgrp/job.h>\n#include <pgrp.h>\nint main(void) { return !pgrp_version(); }\n",
    );
    for platform in Platform::get().each_compiler() {
        let cxx: &[&str] = if have("c++") { &["c++98", "c++11", "c++20"] } else { &[] };
        for standard in [&["c89", "c99", "c11", "c17", "c2x"], cxx].concat() {
            let mut build = platform.cc(&scratch);
            build.args(["-pedantic", "-Wall", "-Wextra", "-Werror", &format!("-std={standard}")]);
            build.args(["-x", if standard.contains('+') { "c++" } else { "c" }]).arg(&file);
            build.args(["-x", "none"]).arg(platform.lib("libpgrp.a")).succeeds();
        }
    }
}

#[test]
fn the_manual_is_clean_and_complete() {
    let man = Platform::get().prefix.join("share/man");
    for name in baseline_names().iter().filter(|name| !name.contains("_overlay_")) {
        assert!(read(man.join(format!("man3/{name}.3"))).contains(&format!(".SS {name}\n")));
    }
    if have("mandoc") {
        let pages = source("docs/man").read_dir().unwrap().map(|entry| entry.unwrap().path());
        assert_eq!(Command::new("mandoc").args(["-T", "lint"]).args(pages).succeeds().stdout, "");
    }
}
