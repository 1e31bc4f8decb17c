//! What cargo alone does: its outputs, its dependencies, and the choice of backend.

use crate::support::{Run, Scratch, cargo_build_release, needed, source, symbols};
use std::process::Command;

fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(source("")).args(arguments.split(' ')).arg("--locked");
    command.env_remove("PGRP_BACKEND");
    command
}

#[test]
fn a_plain_release_build_gives_libraries() {
    let release = cargo_build_release(&[]);
    let shared = release.join("libpgrp.so");
    assert!(symbols(&shared, "-D --defined-only").iter().all(|name| name.starts_with("pgrp_")));
    assert_eq!(needed(&shared), ["libc.so.6"]);
    assert!(!symbols(&shared, "-D -u").contains(&"rust_eh_personality".into()));

    let script = r#"printf '#include <math.h>\n#include <pgrp.h>\n' >t.c
        echo 'int main(int n, char **v) { return pgrp_getpgrp() < ROOT(n); }' >>t.c
        link() { cc -I"$top/include" t.c "$@" 2>&1; }
        test -z "$(link -DROOT=sqrt -L"$prefix" -lpgrp -lm)"; LD_LIBRARY_PATH=$prefix ./a.out
        test -z "$(link -DROOT=cos "$prefix/libpgrp.a" -lm)"
        link -DROOT=sqrt "$prefix/libpgrp.a" -lm | grep -q 'warning: pgrp: .*make lib'"#;
    Scratch::new().shell(&release, script).succeeds();
}

#[test]
fn building_the_library_needs_only_libc() {
    let tree =
        cargo("tree -p pgrp-capi -p pgrp-preload -e normal,build --prefix none").succeeds().stdout;
    let mut names = tree.lines().filter_map(|line| line.split(' ').next());
    assert!(
        names.all(|name| ["", "libc", "pgrp", "pgrp-capi", "pgrp-preload"].contains(&name)),
        "{tree}"
    );
}

#[test]
fn build_rs_chooses_by_target_and_refuses_what_cannot_work() {
    let scratch = Scratch::new();
    scratch.command("rustc").args(["--edition", "2024"]).arg(source("build.rs")).succeeds();
    for (target, wanted, outcome) in [
        ("linux unix", "", "backend=\"linux\""),
        ("android unix", "", "backend=\"linux\""),
        ("linux unix", "posix", "backend=\"posix\""),
        ("freebsd unix", "", "backend=\"posix\""),
        ("emscripten unix", "", "backend=\"unsupported\""),
        ("windows", "", "backend=\"unsupported\""),
        ("unheard", "", "errno=\"absent\""),
        ("unheard c", "", "error=pgrp does not know how unheard reaches errno: add"),
        ("unheard unix", "", "error=pgrp does not know how unheard reaches errno: add"),
        ("linux unix", "bsd", "error=PGRP_BACKEND=bsd is unknown; on linux choose from: linux,"),
        ("macos unix", "linux", "error=PGRP_BACKEND=linux is impossible"),
        ("wasi", "posix", "error=PGRP_BACKEND=posix is impossible"),
    ] {
        let mut script = scratch.command(scratch.path("build"));
        script.env_clear().env("PGRP_BACKEND", wanted);
        script.env("CARGO_CFG_TARGET_OS", target.split(' ').next().unwrap());
        script.envs(target.ends_with(" unix").then_some(("CARGO_CFG_UNIX", "")));
        script.envs(target.ends_with(" c").then_some(("CARGO_FEATURE_C_RUNTIME", "1")));
        let printed = script.succeeds().stdout;
        assert!(printed.contains(outcome), "{target}: {printed}");
        assert_eq!(printed.contains("error="), outcome.contains("error="), "{target}: {printed}");
    }
}
