//! What `--old` says of a source: its trace, and its warnings about signals.

use crate::support::{Platform, Run, Scratch, have};

/// Runs a script beside t.c with each compiler, and checks where each line on standard error points.
#[track_caller]
fn says(text: &str, script: &str, expected: &[&str]) {
    for platform in Platform::get().each_compiler() {
        let scratch = Scratch::new();
        scratch.write("t.c", text);
        let said = scratch
            .shell(&platform.prefix, script)
            .env("CC", &platform.compiler[0])
            .succeeds()
            .stderr;
        let lines: Vec<&str> = said.lines().collect();
        assert_eq!(lines.len(), expected.len(), "{said}");
        assert!(lines.iter().zip(expected).all(|(line, start)| line.starts_with(start)), "{said}");
    }
}

const TWO_HABITS: &str = "int plain(void) { return 0; }
step(p) char *p; { ((short *)p)++; }
#include <stdio.h>
char *getline() { }
";

#[test]
fn the_trace_has_each_rewrite_with_its_line_and_its_rule() {
    let expected = [
        "pgrp cc: t.c:2: cast-as-target at `p`: ",
        "pgrp cc: t.c:4: host-gives-way at `getline`: ",
        "pgrp cc: t.c:4: own-version at `getline`: ",
    ];
    says(TWO_HABITS, "pgrp cc --old --trace -w -c t.c", &expected);
    says(TWO_HABITS, "pgrp cc -w -c t.c --trace --old", &expected);
    says(TWO_HABITS, "pgrp cc --old -w -c t.c", &[]);
}

#[test]
fn a_build_shows_its_trace_even_if_it_hides_the_compilers_messages() {
    let script = "pgrp build --old --trace sh -c '$CC -w -c t.c 2>/dev/null'";
    let expected = [
        "pgrp build: t.c:2: cast",
        "pgrp build: t.c:4: ",
        "pgrp build: t.c:4: ",
        "pgrp build: ported",
    ];
    says(TWO_HABITS, script, &expected);
}

#[test]
fn the_trace_has_a_ported_call_and_not_one_that_is_left_alone() {
    let text = "#include <unistd.h>\nint own(void) { return getpgrp(); }\nint lead(int p) { return setpgrp(p, p); }\n";
    says(text, "pgrp cc --trace -c t.c", &["pgrp cc: t.c:3: dialect at `setpgrp`: "]);
}

#[test]
fn a_signal_by_bsds_number_gets_a_warning() {
    let text = "#include <signal.h>
#define SUSPEND 18
by_number() { killpg(getpgrp(0), 18); }
by_own_name() { signal(SUSPEND, SIG_IGN); }
by_name() { killpg(getpgrp(0), SIGCONT); signal(SIGCHLD, SIG_DFL); }
the_same_here() { killpg(getpgrp(0), 15); }
beside_a_number() { signal(SIGUSR1, SIG_IGN); alarm(10); }
";
    let expected =
        ["pgrp cc: warning: t.c:3: signal 18 was SIGTSTP", "pgrp cc: warning: t.c:4: signal 18"];
    says(text, "pgrp cc --old -w -c t.c", &expected);
    says(text, "pgrp cc --old-bsd -w -c t.c", &expected);
}

#[test]
fn a_table_in_bsds_order_gets_a_warning() {
    let text = r#"#include <signal.h>
char *names[] = { 0, "HUP", "INT", "QUIT", "ILL", "TRAP", "IOT", "EMT", "FPE", "KILL", "BUS", "SEGV" };
struct { int number; char *name; } keyed[] = { SIGKILL, "KILL", SIGBUS, "BUS", SIGSEGV, "SEGV" };
"#;
    says(text, "pgrp cc --old -w -c t.c", &["pgrp cc: warning: t.c:2: this table"]);
}

#[test]
fn rules_that_overlap_stop_the_compile() {
    let scratch = Scratch::new();
    scratch.write("t.c", "#include <varargs.h>\nsay(inline, va_alist) char *inline; va_dcl { }\n");
    scratch
        .shell(&Platform::get().prefix, "pgrp cc --old -c t.c")
        .refuses(125, &["t.c:2", "varargs", "inline"]);
    assert!(!scratch.path("t.o").exists());
}

#[test]
fn a_loop_with_a_declaration_gets_no_warning() {
    let text = "int sum(int n) { for (int i = n; i > 0; i--) n += i; return n; }\n";
    says(text, "pgrp cc --old -Wall -Werror -c t.c", &[]);
}

#[test]
fn a_build_names_only_the_files_that_it_changed() {
    let script = r#"printf '#include <stdio.h>\nint main(void) { fputs("", stderr); }\n' >hello.c
        cp t.c conftest.c
        pgrp build --old $CC -w -c hello.c conftest.c
        pgrp build --old $CC -w -c hello.c t.c 2>&1 | grep -x 'pgrp build: ported old C in t.c'"#;
    says(TWO_HABITS, script, &["pgrp build: ran the compiler with --old"]);
}

#[test]
fn a_build_gives_a_headers_warning_once() {
    let script = r##"echo "#define CTL(c) ('c' & 037)" >keys.h
        mkdir sub; sed 's,keys.h,../keys.h,' t.c >sub/t.c; cp t.c conftest.c
        pgrp build --old sh -c '$CC -c conftest.c 2>/dev/null; $CC -c t.c; $CC -c t.c; cd sub; $CC -c t.c'"##;
    let expected = ["pgrp cc: warning: ", "pgrp build: ported old C in t.c"];
    says("#include \"keys.h\"\nint key = CTL(D);\n", script, &expected);
}

#[test]
fn clang_gets_a_warning_where_a_pragma_has_a_popped_macro() {
    if have("clang") {
        let scratch = Scratch::new();
        let text = "#define N 2\n#pragma push_macro(\"N\")\n#undef N\n#pragma pop_macro(\"N\")\n#pragma pack(N)\n";
        scratch.write("t.c", [text, TWO_HABITS].concat());
        let mut shell =
            scratch.shell(&Platform::get().prefix, "pgrp cc --old --compiler clang -w -c t.c");
        shell.refuses(0, &["t.c:5", "pop_macro"]);
    }
}
