//! The crate as a dependency, and the examples.

use crate::support::{Platform, Run, STRICT_C, Scratch, have, read, source};

/// Runs `launcher` without a terminal and with one, and checks the job that it makes.
fn launches_a_job(scratch: &Scratch, launcher: &str) {
    let prefix = Platform::get().prefix;
    // Fields 1, 5 and 8 are the process, its group and the terminal's foreground group.
    scratch.executable(
        "job",
        "#!/bin/sh\nset -- $(cat /proc/$$/stat)\necho $(($1 == $5)) $(($5 == $8))\nexit 3\n",
    );
    let ran = scratch.shell(&prefix, &format!("{launcher} ./job")).run();
    assert_eq!((ran.status.code(), &*ran.stdout), (Some(3), "1 0\n"), "{ran}");
    assert_eq!(
        scratch.shell(&prefix, &format!("{launcher} ./no-such")).run().status.code(),
        Some(127)
    );
    if have("script") {
        let script = format!(
            "SHELL=/bin/sh script -qec '{launcher} ./job; {launcher} ./job; true' /dev/null"
        );
        assert_eq!(scratch.shell(&prefix, &script).succeeds().stdout, "1 1\r\n1 1\r\n");
    }
    if have("bash") {
        scratch.executable(
            "reader",
            "#!/bin/sh\necho ready; read word; echo got-$word; read word; echo got-$word\n",
        );
        // In the background the job reads, and so stops again.
        let script = r#"cc "$top/c-tests/converse.c" -o converse; z=$(printf '\032'); n='
'
            ./converse 'PS1=% TERM=dumb HISTFILE=/dev/null exec bash --norc -ib' "$launcher ./reader$n" ready "$z" Stopped \
                "fg$n" ./reader "one$n" got-one "$z" Stopped "bg$n" Stopped "fg$n" "fg" "" ./reader "two$n" got-two '' % "exit$n" exit"#;
        scratch.shell(&prefix, script).env("launcher", launcher).succeeds();
    }
}

#[test]
fn the_c_launcher_works() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let mut build = platform.cc(&scratch);
    build
        .args(STRICT_C)
        .arg(source("examples/launcher.c"))
        .arg(platform.lib("libpgrp.a"))
        .succeeds();
    launches_a_job(&scratch, "./a.out");
}

#[test]
fn the_python_binding_raises_oserror() {
    if !have("python3") {
        return;
    }
    let script = r#"export PYTHONDONTWRITEBYTECODE=1 PYTHONPATH="$top/examples"
        python3 "$top/examples/binding.py" "$prefix"
        python3 -c '
import binding, errno, os, pathlib, sys
pgrp = binding.load(pathlib.Path(sys.argv[1]))
assert pgrp.getpgrp() == pgrp.bsd_getpgrp(0) == os.getpgrp() and pgrp.version() == sys.argv[2]
assert len(vars(pgrp)) == 23
for call, error in (lambda: pgrp.getsid(2**31 - 1), ProcessLookupError), (lambda: pgrp.killpg(2**32, 0), OverflowError):
    try:
        call()
        sys.exit("no error")
    except error:
        pass' "$prefix" "$version""#;
    let ran = Scratch::new()
        .shell(&Platform::get().prefix, script)
        .env("version", pgrp::version())
        .succeeds();
    assert!(
        ran.stdout.contains("[Errno 22]") && ran.stdout.contains("group ID is negative"),
        "{ran}"
    );
}

const NO_STD: &str = r#"#![no_std]
#![no_main]
#[link(name = "c")]
unsafe extern "C" {
    safe fn getpgrp() -> i32;
}
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }
#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    // A job needs neither a global allocator nor unwinding.
    let job = pgrp::job::Job::spawn([c"true"], pgrp::job::Placement::Group);
    let ended = job.and_then(|job| job.wait(None).and(job.end(core::time::Duration::ZERO)));
    (pgrp::getpgrp() != Ok(getpgrp()) || ended.is_err()).into()
}
"#;

/// A project that depends on pgrp in the way given, with the examples and a `no_std` program.
fn dependent(scratch: &Scratch, dependency: &str) {
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[profile.release]\npanic = 'abort'\n\
         [dependencies]\npgrp = {{ {dependency} }}\n"
    );
    scratch.write("user/Cargo.toml", manifest);
    scratch.write("user/src/bin/bare.rs", NO_STD);
    scratch.copy(source("examples/launcher.rs"), "user/src/bin/launcher.rs");
    for (page, program) in [("README.md", "leader"), ("docs/jobs.md", "limit")] {
        let text = read(source(page));
        let example = text.split("```rust\n").nth(1).unwrap().split_once("```").unwrap().0;
        scratch.write(format!("user/src/bin/{program}.rs"), example);
    }
    scratch.copy(source("tests/dependent/jobs.rs"), "user/src/bin/jobs.rs");
}

const BUILD_BOTH: &str = "
    cargo run --offline --release --target-dir target --bin bare
    cargo build --offline --release --target-dir target --bin launcher --features pgrp/std";

#[test]
#[ignore = "slow"]
fn the_packaged_crate_works_and_its_source_stays_as_it_was() {
    let scratch = Scratch::new();
    dependent(&scratch, "path = '../crate'");
    let script = r#"
        (cd "$top" && cargo package -p pgrp --offline --allow-dirty --no-verify --target-dir "$OLDPWD/out")
        mkdir crate && tar -C crate --strip-components=1 -xf out/package/pgrp-*.crate
        find crate -printf '%p %T@\n' >before
        cd user"#;
    let unchanged = "\ncd .. && find crate -printf '%p %T@\\n' | cmp before -";
    scratch.shell(scratch.root(), &[script, BUILD_BOTH, unchanged].concat()).succeeds();
    launches_a_job(&scratch, "user/target/release/launcher");

    // `cat` ends only when every process of the job has.
    let script = "cd user; cargo build --offline --release --target-dir target --bin leader --bin limit --bin jobs --features pgrp/std
        target/release/jobs
        target/release/leader | grep -qE '^([0-9]+) is in group \\1$'
        target/release/limit sh -c 'sleep 9999 & exit 3' | cat
        target/release/limit sh -c 'sleep 9999 | sleep 9999' | cat";
    let said = scratch.shell(scratch.root(), script).succeeds().stdout;
    assert_eq!(said, "exit status: 3\nsignal: 15 (SIGTERM)\n");
}

#[test]
#[ignore = "slow"]
fn a_git_dependency_works_offline_once_vendored() {
    if !have("git") {
        return;
    }
    let scratch = Scratch::new();
    dependent(&scratch, &format!("git = 'file://{}/repository'", scratch.root().display()));
    // Cargo's home is private, so that the clone does not outlive the test. It borrows the crates
    // that are already downloaded, through a vendored copy.
    let script = r#"
        mkdir repository home user/.cargo
        for each in "$top"/*; do
            case $each in */build | */target) ;; *) cp -R "$each" repository ;; esac
        done
        git -C repository init -q && git -C repository add .
        git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm test
        mkdir -p seed/src && touch seed/src/lib.rs
        printf '[package]\nname="seed"\n[workspace]\n[dependencies]\nlibc={version="0.2",default-features=false}' >seed/Cargo.toml
        (cd seed && cargo vendor --offline "$PWD/vendor" >../home/config.toml)
        export CARGO_HOME="$PWD/home" CARGO_NET_OFFLINE=false
        cd user
        cargo vendor --respect-source-config >config && mv config .cargo/config.toml
        rm -rf ../repository ../home ../seed"#;
    scratch.shell(scratch.root(), &[script, BUILD_BOTH].concat()).succeeds();
    scratch.command("user/target/release/launcher").arg("true").succeeds();
}
