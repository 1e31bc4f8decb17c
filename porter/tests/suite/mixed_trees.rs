//! Process trees with programs of several word sizes and libcs, on x86-64.

use crate::preload::{Fixture, PROGRAM_MENDED, quietly};
use crate::support::{Platform, Run, Scratch, have, make, skip, source};
use std::path::{Path, PathBuf};

const TARGETS: [&str; 2] = ["i686-unknown-linux-gnu", "x86_64-unknown-linux-musl"];

/// Makes `modern-KIND` and `oldsh-KIND`. A modern program fails if it has BSD's calls.
const BUILD: &str = r#"
    cat >modern.c <<'C'
extern int setpgrp(), getpgrp(), puts(const char *);
int main(void) { return getpgrp(0x7fffffff) < 0 || setpgrp(0, -5) < 0 || puts("modern") < 0; }
C
    # Without gcc-multilib, the kernel's headers are only under the native name.
    for each in native:cc 'i386:cc -m32 -idirafter /usr/include/x86_64-linux-gnu' musl:musl-gcc; do
        ${each#*:} -std=gnu89 modern.c -o modern-${each%%:*}
        ${each#*:} -std=gnu89 -w "$top/examples/demo/oldsh.c" -o oldsh-${each%%:*}
    done
    gcc -std=gnu89 -fsanitize=address modern.c -o modern-asan
    cc "$top/examples/demo/scenario.c" -o scenario"#;

fn can_build_each_kind(scratch: &Scratch) -> bool {
    let probe = "echo 'int main(void) { return 0; }' | cc -m32 -x c - && ./a.out";
    if !scratch.shell(Path::new("/"), probe).run().status.success() {
        skip("cc -m32 makes no program that runs here");
        return false;
    }
    have("musl-gcc")
}

/// A prefix with the native target and then each of `TARGETS`, given no other variable.
fn install_all(scratch: &Scratch) -> Option<PathBuf> {
    Platform::get();
    let prefix = scratch.path("p");
    let lock = std::fs::File::open(source("Makefile")).unwrap();
    lock.lock().unwrap();
    for target in ["", "i386", "x86_64-linux-musl"] {
        let mut install = make();
        install.arg("install").arg(format!("PREFIX={}", prefix.display()));
        let ran = install.arg(format!("TARGET={target}")).run();
        if ran.stderr.contains("no Rust library") {
            skip(&ran.stderr);
            return None;
        }
        assert!(ran.status.success(), "{ran}");
    }
    Some(prefix)
}

#[test]
fn bystanders_of_each_kind_notice_nothing_with_only_the_native_target() {
    let fixture = Fixture::new();
    if !can_build_each_kind(&fixture.scratch) {
        return;
    }
    let shell = |script: &str| fixture.scratch.shell(&fixture.platform.prefix, script);
    shell(BUILD).succeeds();
    // With no list, the program's old library gets a warning.
    for options in ["2>warning", "--legacy old", "--legacy old --legacy lib/libold.so --trace=log"]
    {
        for kind in ["native", "i386", "musl", "asan"] {
            let script = format!("pgrp run {options} ./old exec ./modern-{kind}");
            let report = quietly(shell(&script).env("ASAN_OPTIONS", "detect_leaks=0"));
            assert!(
                report.starts_with("program=bsd") && report.ends_with("\nmodern\n"),
                "{script}"
            );
        }
    }
    let bare = "LD_PRELOAD=$prefix/lib/libpgrp-preload.so PGRP_LEGACY=old ./old exec ./modern-musl";
    assert_eq!(quietly(&mut shell(bare)), [PROGRAM_MENDED, "modern\n"].concat());

    for (kind, target) in ["i386", "musl"].into_iter().zip(TARGETS) {
        let command = format!("make install TARGET={target} PREFIX=");
        shell(&format!("pgrp run ./oldsh-{kind}")).refuses(125, &[&command, "rustup target add"]);
    }
}

#[test]
fn one_run_mends_each_kind_between_modern_programs() {
    let scratch = Scratch::new();
    let Some(prefix) = can_build_each_kind(&scratch).then(|| install_all(&scratch)).flatten()
    else {
        return;
    };
    scratch.shell(&prefix, BUILD).succeeds();
    scratch.executable(
        "tree",
        "modern() { for each in native i386 musl; do ./modern-$each; done; }
         for kind in i386 musl native; do modern; ./scenario ./oldsh-$kind || exit; done; modern",
    );
    assert!(!scratch.shell(&prefix, "sh tree").run().status.success());
    let legacy = "--legacy oldsh-i386 --legacy oldsh-musl --legacy oldsh-native";
    let said = quietly(&mut scratch.shell(&prefix, &format!("pgrp run {legacy} sh tree")));
    assert_eq!(
        (said.matches("RIGHT").count(), said.matches("modern\n").count()),
        (3, 12),
        "{said}"
    );

    // Old i386 code keeps its stack aligned to only 4 bytes.
    let script = r#"echo 'int setpgrp(); int move(void) { int a[1]; return setpgrp(0, -5) + (a[0] = 1); }' >old.c
        echo '__attribute__((constructor)) static void early(void) { move(); }' >>old.c
        echo 'int main(void) { return ((int (*)())dlsym(dlopen("./libold.so", 2), "move"))(); }' >user.c
        cc -m32 -w -std=gnu89 user.c -o user
        for padding in 0 4 8 12; do
            printf '.section .init,"ax"\n.globl _init\n.weak __gmon_start__\n_init: sub $%s, %%esp\n' $padding >init.s
            printf 'call __gmon_start__\nadd $%s, %%esp\nret\n' $padding >>init.s
            cc -m32 -w -std=gnu89 -mpreferred-stack-boundary=2 -shared -nostartfiles -Wl,-z,notext,-z,noexecstack old.c init.s -o libold.so
            pgrp run --trace=log --legacy libold.so ./user
        done"#;
    scratch.shell(&prefix, script).succeeds();

    // Each as the program itself, which starts glibc's own shell.
    for kind in ["i386", "musl"] {
        let script = format!("./scenario --first 'sh -i' \"$prefix/bin/pgrp\" run ./oldsh-{kind}");
        quietly(&mut scratch.shell(&prefix, &script));
    }
    let bare =
        format!("LD_PRELOAD=$prefix/lib/{}/libpgrp-preload.so PGRP_LEGACY=oldsh-musl", TARGETS[1]);
    let said = quietly(&mut scratch.shell(&prefix, &format!("{bare} sh -c ./modern-musl")));
    assert_eq!(said, "modern\n");

    // Without i386's libraries, its programs are bystanders again.
    make()
        .arg("uninstall")
        .arg(format!("PREFIX={}", prefix.display()))
        .arg("TARGET=i686")
        .succeeds();
    scratch.shell(&prefix, "pgrp run ./oldsh-i386").refuses(125, &[TARGETS[0]]);
    let said = quietly(&mut scratch.shell(&prefix, "pgrp run --legacy oldsh-native ./modern-i386"));
    assert_eq!(said, "modern\n");
}

#[test]
fn common_spellings_of_a_target_are_taken() {
    for (triple, spellings) in [
        (TARGETS[0], "i386 I686 x86 i386-linux-gnu i686-pc-linux-gnu i386-unknown-linux-gnu"),
        (TARGETS[1], "x86_64-linux-musl x86_64-alpine-linux-musl amd64-musl"),
        ("aarch64-unknown-linux-gnu", "arm64 aarch64-linux-gnu"),
        ("armv7-unknown-linux-gnueabihf", "armhf arm-linux-gnueabihf"),
        ("i586-unknown-linux-gnu", ""),
        ("aarch64-linux-android", ""),
        ("wasm32-wasip1", ""),
    ] {
        for spelling in spellings.split_whitespace().chain([triple]) {
            let planned = make().args(["-nB", &format!("TARGET={spelling}")]).succeeds().stdout;
            assert!(planned.contains(&format!("build/parts/{triple}\n")), "{spelling}: {planned}");
        }
    }
}
