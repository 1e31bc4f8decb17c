//! The preload and the command as files: what they define, need and weigh.

use crate::support::{
    DIALECTS, Platform, Run, Scratch, cargo_build_release, needed, read, source, symbols,
};
use std::process::Command;

#[test]
fn the_preload_is_small_and_needs_only_libc() {
    let preload = Platform::get().lib("libpgrp-preload.so");
    let size = preload.metadata().unwrap().len();
    // Where pages can be 64 KiB, a shared library is padded to match.
    let padding = if cfg!(target_arch = "x86_64") { 0 } else { 64 };
    assert!(size <= (48 + padding) * 1024, "it has {size} bytes");
    assert!(matches!(&needed(&preload)[..], [only] if only.starts_with("libc.so")));
}

/// This also shows that there is no heap, panic or unwinding: each would need an import.
#[test]
fn the_preload_imports_only_async_signal_safe_functions() {
    // The first line is safe; the second is used only by the constructor.
    let allowed = "__errno_location syscall bcmp memcmp memcpy memset strlen \
                   dl_iterate_phdr environ __environ getauxval mmap";
    for import in symbols(&Platform::get().lib("libpgrp-preload.so"), "-D -u") {
        assert!(allowed.split(' ').any(|name| name == import), "{import}");
    }
}

#[test]
fn the_preload_asks_for_no_glibc_after_2_17() {
    let listing = Command::new("readelf")
        .arg("-V")
        .arg(Platform::get().lib("libpgrp-preload.so"))
        .succeeds()
        .stdout;
    let versions = listing
        .split("Name: GLIBC_2.")
        .skip(1)
        .map(|rest| rest.split(['.', ' ']).next().unwrap().parse::<u32>().unwrap());
    assert!(versions.max().is_some_and(|latest| latest <= 17), "{listing}");
}

#[test]
fn the_preload_exports_nothing() {
    assert_eq!(symbols(&Platform::get().lib("libpgrp-preload.so"), "-D --defined-only"), [""; 0]);
}

#[test]
fn the_command_the_manual_and_the_tests_know_the_same_dialects_and_options() {
    let pgrp = Platform::get().prefix.join("bin/pgrp");
    let help = |name: &str| Command::new(&pgrp).args([name, "--help"]).succeeds().stdout;
    let choices = help("run").split("possible values: ").nth(1).unwrap().to_owned();
    let mut choices: Vec<&str> = choices.split(']').next().unwrap().split(", ").collect();
    choices.sort();
    assert_eq!(choices, DIALECTS);
    for dialect in DIALECTS {
        assert!(
            read(source("docs/dialects.md")).contains(&format!("\n| `{dialect}` |")),
            "{dialect}"
        );
    }
    for name in ["build", "cc", "run", "scan"] {
        let help = help(name);
        assert!(help.contains(" --"), "pgrp {name} shows no option");
        for word in help.split([' ', '[', '\n']) {
            let is_option = word.starts_with("--") && word != "--help";
            assert!(
                !is_option
                    || read(source(&format!("docs/{name}.md"))).contains(&format!("| `{word}")),
                "{word}"
            );
        }
    }
}

#[test]
fn the_readmes_preload_line_mends_the_program_and_not_its_library() {
    let (readme, fixture) = (read(source("README.md")), crate::preload::Fixture::new());
    let line = readme.lines().find(|line| line.starts_with("LD_PRELOAD=")).unwrap();
    let script = format!("LD_LIBRARY_PATH=$prefix/lib {line}");
    let said = fixture.scratch.shell(&fixture.platform.prefix, &script).succeeds().stdout;
    assert_eq!(said, crate::preload::PROGRAM_MENDED);
}

#[test]
fn cargo_alone_gives_a_working_command() {
    Platform::get();
    // The lock keeps make from copying these files while cargo replaces them.
    let lock = std::fs::File::open(source("Makefile")).unwrap();
    lock.lock().unwrap();
    let release = cargo_build_release(&["--workspace"]);
    let script = r#"
        cc -std=gnu89 -w "$shapes/bsd-no-header.c" "$shapes/driver.c" -o broken
        "$prefix/pgrp" run ./broken bsd
        "$prefix/pgrp" cc "$shapes/bsd-unistd.c" "$shapes/driver.c" && ./a.out bsd
        "$prefix/pgrp" cc "$top/examples/launcher.c" && ./a.out true"#;
    Scratch::new().shell(&release, script).succeeds();
}

#[test]
fn the_command_is_built_for_this_machine_whatever_target_cargo_is_configured_for() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    // The lock keeps make from building the same files meanwhile.
    let lock = std::fs::File::open(source("Makefile")).unwrap();
    lock.lock().unwrap();
    scratch.write("config.toml", "[build]\ntarget = 'wasm32-unknown-unknown'\n");
    let script = r#"here=$PWD; cd "$top"; unset PGRP_BACKEND TARGET
        CARGO="cargo --config '$here/config.toml'" sh porter/scripts/build-tools.sh "$here"
        "$here/tools/pgrp" --version"#;
    let said = scratch.shell(&platform.prefix, script).succeeds().stdout;
    assert_eq!(said, format!("pgrp {}\n", pgrp::version()));
}
