//! `pgrp run` and `pgrp cc` with no dialect.

use super::source::{BODIES, function};
use crate::preload::quietly;
use crate::support::{Platform, Run, Scratch, have};

/// Each program succeeds if its calls have their own meaning. `unsure` has BSD's.
const BUILD: &str = r#"
    mkdir bin; build() { name=$1; shift; echo "$@" | cc -std=gnu89 -w -O2 -x c - -o bin/$name; }
    build sysv 'main() { printf("", 4242); kill(getpid(), 0); getppid(); return setpgrp() != 0 || getpgrp() != getpid(); }'
    build bsd 'main() { return getpgrp(0x7fffffff) != -1; }'
    build unsure 'int getpgrp(), (*volatile get)() = getpgrp; main() { return get(0x7fffffff) != -1; }'
    build mixed 'main() { getppid(); getpgrp(); return setpgrp(0, -5) != -1; }'
    cp bin/sysv bin/bsd ."#;

#[test]
fn run_gives_each_file_what_its_calls_show() {
    if !cfg!(target_arch = "x86_64") {
        return;
    }
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let shell = |script: &str| scratch.shell(&platform.prefix, script);
    shell(BUILD).succeeds();
    for script in [
        "pgrp run ./sysv",
        "pgrp run ./bsd",
        "pgrp run --trace=log ./sysv; grep -q 'sysv setpgrp() = 0' log",
        "pgrp run --legacy sysv --legacy bsd sh -c './sysv && ./bsd'",
        "mkdir both; cp sysv bsd both; pgrp run --legacy both sh -c 'both/sysv && both/bsd'",
        "pgrp run --dialect bsd bin/unsure",
    ] {
        quietly(&mut shell(script));
    }
    for (script, works, said) in [
        ("pgrp run bin/unsure", true, "cannot tell"),
        ("pgrp run bin/mixed", true, "both forms"),
        ("pgrp run --dialect bsd ./sysv; :", true, "contradicts"),
        ("pgrp run --dialect sysv ./bsd", false, "contradicts"),
        ("pgrp run sh -c 'true; ./bsd'", false, "--legacy ./bsd"),
    ] {
        let ran = shell(script).run();
        assert_eq!((ran.status.success(), ran.stderr.lines().count()), (works, 1), "{ran}");
        assert!(ran.stderr.contains(said), "{ran}");
    }
}

#[test]
fn run_leaves_real_interpreters_as_they_are() {
    for (tool, arguments) in [
        ("bash", "-c 'set -m; env | grep -c PGRP_DIALECT & wait'"),
        ("dash", "-c 'env | grep -c PGRP_DIALECT; true'"),
        ("perl", "-e 'setpgrp(0, 0); print getpgrp() == $$'"),
        ("/usr/bin/python3", "-c 'import os; os.setpgrp(); print(os.getpgrp() == os.getpid())'"),
    ] {
        if have(tool) {
            let output = |before| {
                Scratch::new()
                    .shell(&Platform::get().prefix, &format!("{before} {tool} {arguments}; :"))
                    .succeeds()
            };
            let (plain, ours) = (output(""), output("pgrp run"));
            assert_eq!((ours.stdout, ours.stderr), (plain.stdout, plain.stderr), "{tool}");
        }
    }
}

#[test]
fn cc_warns_of_old_code_until_an_option_is_given() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    for &(body, _, warns) in BODIES {
        scratch.write("t.c", function(body));
        let cc = |options: &str| {
            let script = format!("pgrp cc {options} -std=gnu89 -w -c t.c");
            scratch.shell(&platform.prefix, &script).succeeds().stderr
        };
        let said = cc("");
        assert_eq!(said.lines().count(), usize::from(warns), "{body}: {said}");
        assert!(!warns || (said.contains("t.c:4") && said.contains("--old")), "{said}");
        assert_eq!([cc("--old"), cc("--dialect sysv -Dsetpgrp=f -Dgetpgrp=g")], ["", ""], "{body}");
        scratch.write("t.c", format!("#include <stdint.h>{}", function(body)));
        assert_eq!(cc(""), "", "{body}");
    }
}
