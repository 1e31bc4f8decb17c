//! The libraries for the target under test, and linking with them.

use crate::kernel::Folder;
use crate::support::{
    Platform, Run, STRICT_C, Scratch, baseline_names, needed, read, source, which,
};
use std::process::Command;

#[test]
fn the_archive_defines_the_baseline_and_nothing_else() {
    let nm = ["llvm-nm", "llvm-nm-19"].into_iter().find_map(which).unwrap_or("nm".into());
    let archive = Platform::get().lib("libpgrp.a");
    let listing = Command::new(nm).args(["-g", "--defined-only"]).arg(archive).succeeds().stdout;
    let names = listing.lines().filter_map(|line| line.split(' ').nth(2));
    let mut defined: Vec<&str> = names.map(|name| name.trim_start_matches('_')).collect();
    defined.sort();
    assert_eq!(defined, baseline_names());
}

/// `zig cc` offers a program libpthread and more besides, unasked and ahead of libc. Without `-O2`
/// it adds a sanitizer, which uses them.
#[test]
fn every_entry_point_links_with_libc_alone() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let link = |first: Option<&str>| {
        let mut build = platform.cc(&scratch);
        build.arg(source("c-tests/enosys.c")).arg(platform.lib("libpgrp.a")).args(first);
        build.args(["-O2", "-v", "-o", "a.exe"]).succeeds().stderr
    };
    let log = link(None);
    let program = std::fs::read(scratch.path("a.exe")).unwrap();
    if program.starts_with(b"\x7fELF") {
        link(log.split_whitespace().find(|word| word.contains("/libc.so.")));
        let needed = needed(&scratch.path("a.exe"));
        let is_libc = |library: &String| library.starts_with("libc.") || library.starts_with("ld");
        assert!(needed.iter().all(is_libc), "{needed:?}");
    }
    // In that libc it is a stub, which blocks nothing.
    if platform.target.ends_with("-freebsd") {
        assert!(!String::from_utf8_lossy(&program).contains("pthread_sigmask"));
    }
}

#[test]
fn the_portable_tests_link() {
    let platform = Platform::get();
    if platform.has_job_control() && platform.runner.is_none() {
        Folder::new().build(&platform, "").succeeds();
    }
}

/// Turns a line of a `layout!`, or the definition of a constant, into the same claim in C.
fn claim_in_c(line: &str) -> Option<String> {
    let line = line.trim().strip_suffix(';')?;
    if let Some(definition) = line.strip_prefix("const ") {
        let (name, value) = (definition.split_once(':')?.0, definition.split_once(" = ")?.1);
        return Some(format!("{name} == {}", value.replace('_', "")));
    }
    let (subject, bytes) =
        line.split_once(" == ").filter(|(_, bytes)| bytes.parse::<u32>().is_ok())?;
    let (structure, field) = subject.split_once('.').unwrap_or((subject, ""));
    let structure = match structure {
        "siginfo_t" | "ChildReport" => "siginfo_t".into(),
        tag => format!("struct {tag}"),
    };
    Some(match field {
        "" => format!("sizeof({structure}) == {bytes}"),
        _ => format!("offsetof({structure}, {field}) == {bytes}"),
    })
}

/// rustc has checked our definitions against the same lines.
#[test]
fn the_jobs_structures_are_those_of_the_systems_headers() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let systems = ["apple", "freebsd", "netbsd", "openbsd"];
    let Some(system) = systems.into_iter().find(|name| platform.target.contains(name)) else {
        return;
    };
    let mut backend = read(source(&format!("src/job/unix/host/bsd/{system}.rs")));
    if system == "openbsd" {
        backend += &read(source("src/job/unix/openbsd_siginfo.rs"));
    }
    let claims: Vec<String> = backend.lines().filter_map(claim_in_c).collect();
    assert!(claims.len() > 8, "{claims:?}");

    let mut headers =
        vec!["stddef", "signal", "sys/param", "sys/time", "sys/event", "sys/proc", "sys/sysctl"];
    headers.extend((system == "freebsd").then_some("sys/user"));
    let includes = headers.iter().map(|name| format!("#include <{name}.h>\n"));
    let checks = claims.iter().map(|claim| format!("_Static_assert({claim}, \"{claim}\");\n"));
    let program = scratch.write("layout.c", includes.chain(checks).collect::<String>());
    platform.cc(&scratch).arg("-c").arg(program).succeeds();
}

#[test]
fn a_program_links_with_the_shared_library() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let mut build = platform.cc(&scratch);
    build.args(["-O2", "-o", "a.exe"]).arg(source("c-tests/enosys.c"));
    if platform.target.contains("windows") {
        build.arg(platform.lib("libpgrp-dll.a")).succeeds();
        assert!(!platform.program(&scratch, "a.exe").run().status.success());
        scratch.copy(platform.lib("pgrp.dll"), "pgrp.dll");
        platform.program(&scratch, "a.exe").succeeds();
    } else if platform.has_job_control() && !platform.compiler.contains(&"-static".into()) {
        let is_apple = platform.target.contains("apple");
        build.arg(platform.lib(if is_apple { "libpgrp.dylib" } else { "libpgrp.so" })).succeeds();
        let program =
            String::from_utf8_lossy(&std::fs::read(scratch.path("a.exe")).unwrap()).into_owned();
        assert!(program.contains(if is_apple { "libpgrp.0.dylib" } else { "libpgrp.so.0" }));
    }
}

#[test]
fn a_ucrt_caller_shares_errno_and_descriptors_with_its_own_dll() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    if !platform.target.ends_with("-windows-gnu") {
        return;
    }
    let mut build = platform.cc(&scratch);
    build.args(STRICT_C).args(["-D_UCRT", "-o", "a.exe"]).arg(source("c-tests/windows/ucrt.c"));
    build
        .args("-Wl,--start-group -lmingw32 -lmingwex -lucrt -Wl,--end-group".split(' '))
        .succeeds();
    let [ucrt, _] =
        ["pgrp-ucrt.dll", "pgrp.dll"].map(|name| scratch.copy(platform.lib(name), name));
    for file in [ucrt, scratch.path("a.exe")] {
        let bytes = std::fs::read(&file).unwrap();
        assert!(!String::from_utf8_lossy(&bytes).contains("msvcrt.dll"), "{}", file.display());
    }
    platform.program(&scratch, "a.exe").arg("pgrp-ucrt.dll").succeeds();
    // Debian's MinGW gives the other one msvcrt.dll.
    let other = platform.program(&scratch, "a.exe").arg("pgrp.dll").run();
    assert!(
        other.stdout.contains("FAILED errno") && other.stdout.contains("FAILED pipe"),
        "{other}"
    );
}

#[test]
fn the_docs_claim_what_make_cross_verifies() {
    let script = read(source("packaging/scripts/cross.sh"));
    let verified: Vec<&str> = script.split('\'').nth(1).unwrap().trim().lines().collect();
    let docs = read(source("docs/platforms.md"));
    let rows =
        docs.split("\n\n").find(|block| block.starts_with("| Target |")).unwrap().lines().skip(2);
    let claim = |row: &str| {
        let cells: Vec<&str> = row.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect();
        format!("{} {}", cells[1], cells[3].split([' ', ',']).next().unwrap())
    };
    assert_eq!(rows.map(claim).collect::<Vec<_>>(), verified);
    for checked in script.split('\'').nth(3).unwrap().split_whitespace() {
        assert!(docs.contains(&format!("`{checked}`")), "{checked}");
    }
}
