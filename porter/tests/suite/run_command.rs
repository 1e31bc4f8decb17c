//! `pgrp run`.

use crate::preload::{BOTH_MENDED, Fixture, LIBRARY_MENDED, PROGRAM_MENDED, UNTOUCHED, quietly};
use crate::support::{Run, have, read};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

fn shell(fixture: &Fixture, script: &str) -> Command {
    fixture.scratch.shell(&fixture.platform.prefix, script)
}

#[test]
fn options_and_variables_choose_what_is_mended() {
    let fixture = Fixture::new();
    fixture.scratch.executable("script", "#!/bin/sh\ncd lib && ../old\n");
    for (script, report) in [
        // The program's old library gets a warning.
        ("pgrp run ./old 2>warning", PROGRAM_MENDED),
        ("PATH=/nowhere:$PWD:$PATH pgrp run -- old 2>warning", PROGRAM_MENDED),
        // These contradict the code, which gets a warning.
        ("pgrp run --dialect SysV ./old 2>warning", UNTOUCHED),
        ("PGRP_DIALECT=sysv pgrp run ./old 2>warning", UNTOUCHED),
        ("PGRP_DIALECT=sysv pgrp run --dialect=bsd ./old 2>warning", PROGRAM_MENDED),
        ("pgrp run --legacy lib ./old", LIBRARY_MENDED),
        ("PGRP_LEGACY=lib pgrp run ./old", LIBRARY_MENDED),
        ("pgrp run --legacy old --legacy lib/libold.so ./script", BOTH_MENDED),
        ("pgrp run --dialect sysv --legacy lib env pgrp run ./old 2>warning", PROGRAM_MENDED),
    ] {
        assert_eq!(quietly(&mut shell(&fixture, script)), report, "{script}");
    }
}

#[test]
fn the_trace_goes_to_a_file_or_to_stderr() {
    let fixture = Fixture::new();
    quietly(&mut shell(&fixture, "pgrp run --trace=log ./old 2>warning"));
    assert_eq!(read(fixture.scratch.path("log")).lines().count(), 4);
    let both = shell(&fixture, "pgrp run --trace ./old 2>&1").succeeds().stdout;
    assert_eq!(both.matches(" bsd setpgrp(0, -5) = -1 EINVAL").count(), 2, "{both}");
    assert!(both.ends_with(PROGRAM_MENDED), "{both}");
}

#[test]
fn the_process_is_the_programs_own() {
    let fixture = Fixture::new();
    let pgrp = || fixture.scratch.command(fixture.platform.prefix.join("bin/pgrp"));
    let ran = pgrp().args(["run", "sh", "-c", "echo $$ $0 $1; exit 7", "--trace", "-h"]).run();
    assert_eq!((ran.status.code(), ran.stdout), (Some(7), format!("{} --trace -h\n", ran.pid)));
    assert_eq!(pgrp().args(["run", "sh", "-c", "kill $$"]).run().status.signal(), Some(15));

    let script = r#"
        look() { "$@" grep -E '^(Sig(Ign|Blk)|NSpgid|NSsid)' /proc/self/status; "$@" ls /proc/self/fd <&-; "$@" env | grep -v ^_=; }
        test "$(look pgrp run)" = "$(look env)"
        trap '' PIPE INT
        test "$(look pgrp run)" = "$(look env)""#;
    shell(&fixture, script).succeeds();
}

#[test]
fn it_refuses_where_a_preload_would_do_nothing() {
    let fixture = Fixture::new();
    fixture.scratch.executable("script", "#!/bin/sh\n./old\n");
    fixture.scratch.write("empty.c", "int main(void) { return 0; }");
    let mut foreign = std::fs::read(fixture.scratch.path("old")).unwrap();
    foreign[18] = 8;
    fixture.scratch.executable("foreign", foreign);
    fixture.scratch.copy(&fixture.platform.prefix, "a b");
    fixture.scratch.copy(&fixture.platform.prefix, "a:b");
    for (script, status, words) in [
        ("cc -static empty.c; pgrp run ./a.out", 125, &["statically linked", "pgrp cc"][..]),
        ("cc -static-pie -fPIE empty.c; pgrp run ./a.out", 125, &["statically linked"]),
        ("pgrp run --legacy a.out true", 125, &["statically linked"]),
        ("pgrp run ./foreign", 125, &["architecture 8", "TARGET="]),
        (r"printf '\314\0d\0%60s' '' >a.out; pgrp run ./a.out", 125, &["a.out binary", "--old"]),
        ("cc -Wl,-I/lib/ld-gone.so empty.c; pgrp run ./a.out", 127, &["loader /lib/ld-gone.so"]),
        ("pgrp run ./script", 125, &["script", "--legacy"]),
        ("pgrp run --legacy script ./script", 125, &["script", "binary"]),
        ("pgrp run --legacy typo ./old", 125, &["'typo'", "No such file"]),
        ("pgrp run --legacy a:b ./old", 125, &["colon"]),
        ("pgrp run --dialect auto ./old", 125, &["needs source", "bsd42"]),
        ("PGRP_DIALECT=x pgrp run ./old", 125, &["unknown dialect 'x'"]),
        ("pgrp run --trace=no/such ./old", 125, &["no/such"]),
        ("'a b/bin/pgrp' run --trace=unmade ./old", 125, &["LD_PRELOAD cannot spell"]),
        ("a:b/bin/pgrp run ./old", 125, &["LD_PRELOAD cannot spell"]),
        ("pgrp run no-such-program", 127, &["no-such-program"]),
        ("pgrp run ''", 127, &["No such file"]),
        ("pgrp run ./empty.c", 126, &["Permission denied"]),
        ("PATH=$prefix/bin:$PWD pgrp run empty.c", 126, &["Permission denied"]),
        ("pgrp run ./lib", 126, &["Permission denied"]),
    ] {
        shell(&fixture, script).refuses(status, words);
    }
    assert!(!fixture.scratch.path("unmade").exists());
    if have("musl-gcc") {
        shell(&fixture, "musl-gcc empty.c; pgrp run ./a.out").refuses(125, &["musl", "glibc"]);
    }
}

#[test]
fn a_truncated_file_is_an_error() {
    let fixture = Fixture::new();
    let whole = std::fs::read(fixture.scratch.path("old")).unwrap();
    for length in [4, 5, 17, 63, 64, 200, 800, 4096, 9000] {
        fixture.scratch.executable("cut", &whole[..length]);
        shell(&fixture, "pgrp run ./cut").refuses(125, &["truncated"]);
    }
}

#[test]
fn a_set_id_file_is_refused_only_if_its_ids_would_change() {
    let fixture = Fixture::new();
    let own = "cp old own; chmod ug+s own; pgrp run ./own 2>warning";
    assert_eq!(quietly(&mut shell(&fixture, own)), PROGRAM_MENDED);

    // Root makes such a file; anyone else has one in passwd.
    let other = "cp old other; if chgrp $(($(id -g) ^ 2)) other 2>/dev/null; then chmod g+s other
                 else ln -sf \"$(command -v passwd)\" other; fi";
    shell(&fixture, other).succeeds();
    if shell(&fixture, "grep -q 'NoNewPrivs:.1' /proc/self/status").run().status.success() {
        return assert_eq!(
            shell(&fixture, "pgrp run ./other --help").run().stderr.find("set-ID"),
            None
        );
    }
    shell(&fixture, "pgrp run ./other --help")
        .refuses(125, &["set-ID", "copy", "rebuild it with `pgrp cc`"]);
    shell(&fixture, "pgrp run --legacy old ./other --help").refuses(125, &["set-ID"]);
}

#[test]
fn the_program_stays_legacy_when_it_runs_again_and_no_other_becomes_so() {
    let fixture = Fixture::new();
    let script = "cp old copy; ln -s old 'a:link'
        pgrp run ./a:link exec /proc/self/exe cd lib exec sh -c \"../old; ../copy
            LD_PRELOAD='$prefix/lib/libpgrp-preload.so' ../copy\" 2>warning";
    let expected = [&PROGRAM_MENDED.repeat(3), UNTOUCHED, PROGRAM_MENDED].concat();
    assert_eq!(quietly(&mut shell(&fixture, script)), expected);
}

#[test]
fn it_says_when_nothing_will_happen_and_runs_the_program() {
    let fixture = Fixture::new();
    let build = r#"echo 'char *library_meaning(); main() { puts(library_meaning()); return 0; }' >user.c
        cc -std=gnu89 -w user.c -Llib -lold -Wl,-rpath,'$ORIGIN/lib' -o user; mkdir empty"#;
    shell(&fixture, build).succeeds();
    for (script, output, cure) in [
        ("pgrp run nice ./old", UNTOUCHED, "--legacy"),
        ("pgrp run ./old", PROGRAM_MENDED, "--legacy ./old --legacy /"),
        ("pgrp run --legacy empty ./old", UNTOUCHED, "--legacy"),
        ("pgrp run ./user", "host\n", "lib/libold.so"),
        ("pgrp run --legacy user sh -c ./user", "host\n", "lib/libold.so"),
    ] {
        let ran = shell(&fixture, script).succeeds();
        assert_eq!((&*ran.stdout, ran.stderr.lines().count()), (output, 1), "{ran}");
        assert!(ran.stderr.contains(cure), "{ran}");
    }
    let cured = "pgrp run $(pgrp run ./user 2>&1 | grep -o -e '--legacy .*') ./user";
    assert_eq!(quietly(&mut shell(&fixture, cured)), "bsd\n");
}

#[test]
fn a_program_that_appears_in_a_legacy_directory_gets_what_its_calls_show() {
    let fixture = Fixture::new();
    fixture.scratch.write("new.c", "#include <stdio.h>\n#include <unistd.h>\nint main(void) { printf(\"%d\", 4242); return getpgrp() != getpgid(0); }");
    let script = r#"mkdir made; cp old made; cc -O2 new.c -o new
        pgrp run --legacy made sh -ec 'cp new made; made/new; cp old made/later; made/later'"#;
    if cfg!(target_arch = "x86_64") {
        assert_eq!(quietly(&mut shell(&fixture, script)), format!("4242{PROGRAM_MENDED}"));
    }
}

#[test]
fn lenient_covers_a_script_and_all_that_it_starts() {
    let fixture = Fixture::new();
    let join = "#include <stdio.h>\n#include <unistd.h>
        int main(void) { return setpgid(0, getppid()) || !setpgid(0, -1) || puts(\"joined\") < 0; }";
    fixture.scratch.write("join.c", join);
    fixture.scratch.executable("script", "#!/bin/sh\nsh -c './join; exit $?'; exit $?\n");
    let script = "cc join.c -o join; fails ./script; pgrp run --dialect lenient ./script";
    assert_eq!(quietly(&mut shell(&fixture, script)), "joined\n");
}
