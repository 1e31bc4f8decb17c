//! What the scan makes of source. The expected meanings are model-labelled.

use super::Report;
use crate::support::{Run, Scratch};

/// An old function's body, what each finding needs, and whether `pgrp cc` warns.
pub const BODIES: &[(&str, &str, bool)] = &[
    ("if (fork()) exit(0); setpgrp();", "svr4", true),
    ("pid = setpgrp(); kill(-pid, 1);", "svr4", true),
    ("setpgrp(0, 0); open(line, 2); setpgrp(0, getpid());", "bsd42 -", true),
    ("setpgrp(getpid(), (int)0);", "bsd42", true),
    ("setpgrp(pid, pid); return getpgrp(pid) == pid;", "- -", false),
    ("sighold(2); sigblock(0);", "old old-bsd", false),
];

pub fn function(body: &str) -> String {
    format!("\nstep(line, name) char *line, *name;\n{{\n int fd, pid, group; {body}\n}}\n")
}

fn scanned(name: &str, text: impl AsRef<[u8]>) -> Report {
    let scratch = Scratch::new();
    scratch.write(name, text);
    Report::of(&scratch, &["."])
}

#[test]
fn old_source_is_told_to_use_old_and_modern_source_never_is() {
    for (body, needs, _) in BODIES {
        let report = scanned("t.c", function(body));
        assert_eq!(
            (report.field("needs"), &report.json["advice"]),
            (needs.to_string(), &"pgrp cc --old -c ./t.c".into())
        );

        // One file that knows of today's systems speaks for the tree.
        let scratch = Scratch::new();
        scratch.write("t.c", function(body));
        scratch.write("sub/types.h", "#include <stdint.h>");
        let report = Report::of(&scratch, &["."]);
        assert!(
            !report.ran.stdout.contains("--old")
                && report.field("needs").replace([' ', '-'], "").is_empty(),
            "{}",
            report.ran
        );
    }
    assert_eq!(scanned("t.c", "int lead(void) { return setpgrp() + sigpause(1); }").status(), 0);
    assert_eq!(scanned("t.c", "#include <sys/termio.h>\nint f(void);").field("needs"), "old");
}

#[test]
fn a_modern_tree_is_trusted_with_one_note() {
    let scratch = Scratch::new();
    scratch.write(
        "t.c",
        "#include <stdint.h>\n#if OWN\nint f(void) { return gtty(0, 0) + setpgrp(0, 7); }\n#endif",
    );
    scratch.write("INSTALL", "cat > try.c <<EOF\nint main() { return 0; }\nEOF");
    scratch.shell(scratch.root(), "echo data | gzip >disk.img.gz").succeeds();
    let report = Report::of(&scratch, &["."]);
    let counts = ["findings", "skipped", "notes"].map(|name| report.list(name).len());
    assert_eq!((report.status(), counts), (0, [2, 1, 1]), "{}", report.ran);

    scratch.write("bsd.c", "struct sgttyb modes;");
    scratch.write("list.mk", "OBJECTS = bsd.o");
    for (makefile, status) in [
        ("t: t.o bsd.o", 1),
        ("SOURCES = $(wildcard *.c)", 1),
        ("include list.mk", 1),
        ("t: t.o", 0),
    ] {
        scratch.write("Makefile", makefile);
        assert_eq!(Report::of(&scratch, &["."]).status(), status, "{makefile}");
    }
    scratch.write("sure.c", "int g(void) { return setpgrp(0, 7); }");
    assert_eq!(Report::of(&scratch, &["."]).status(), 1);
}

#[test]
fn a_macro_of_the_trees_own_is_no_finding() {
    let (alone, old) = ("void f(void) { sigblock(2); }", "f(a) { sigblock(2); }");
    let [new, included] = [alone, old].map(|text| format!("#include \"own.h\"\n{text}"));
    let (new, on_windows) =
        (new.as_str(), format!("#ifdef _WIN32\n#include \"own.h\"\n#endif\n{alone}"));
    let definition = "#define sigblock(number) hold(number)\n";
    let guarded = format!("#if !defined(OWN_H)\n#define OWN_H\n{definition}#endif");
    let for_another_system = format!("#ifdef __osf__\n{definition}#endif");
    for (definer, text, user, found) in [
        ("own.h", definition, new, ""),
        ("own.h", &guarded, new, ""),
        ("own.h", definition, &included, ""),
        ("own.h", definition, old, "sigblock"),
        ("own.h", definition, alone, "sigblock"),
        ("own.h", definition, &on_windows, "sigblock"),
        ("include/own.h", definition, new, ""),
        ("win32/own.h", definition, new, "sigblock"),
        ("own.c", definition, new, "sigblock"),
        ("own.h", &for_another_system, new, "sigblock"),
        ("own.h", "#define sigblock(number) sigblock(1 << number)", new, "sigblock"),
    ] {
        let scratch = Scratch::new();
        scratch.write(definer, text);
        scratch.write("t.c", user);
        assert_eq!(Report::of(&scratch, &["."]).field("name"), found, "{definer}: {text}: {user}");
    }
}

#[test]
fn a_file_that_may_hold_source_is_never_passed_over() {
    let scratch = Scratch::new();
    let script = r#"echo 'move(p) { setpgrp(p, p); }' >move.c; mkdir packed
        gzip <move.c >packed/move.c.gz; tar --format=v7 -cf packed/tape move.c; ar rc packed/old.a move.c
        printf '%s\n' 'Subject: mover' "sed 's/^X//' >move.c <<END" X END >packed/part01; echo >packed/clean.c"#;
    scratch.shell(scratch.root(), script).succeeds();
    let report = Report::of(&scratch, &["packed"]);
    assert_eq!((report.status(), report.ran.stdout.matches("unpack it").count()), (125, 4));
    assert_eq!(Report::of(&scratch, &["packed/move.c.gz"]).status(), 125);
}

#[test]
fn each_interface_is_found_but_not_its_lookalikes() {
    let old = r#"#include <sgtty.h>
        union /* ! */ wait how; struct sgttyb modes; struct sigvec vector; char *name = "/dev/ptyXX";
        #define HOLD() sigblock(sigmask(2))
        f() { sigpause(0); sigsetmask(0); sigvec(1, 0, 0); gtty(0, &modes); ioctl(0, TIOCLGET, 0); }"#;
    let report = scanned("t.c", old);
    let names = "sgtty.h union wait struct sgttyb struct sigvec /dev/pty sigblock sigmask sigpause sigsetmask sigvec gtty TIOCLGET";
    assert_eq!(
        (report.field("name"), report.field("line")),
        (names.into(), "1 2 2 2 2 3 3 4 4 4 4 4".into())
    );
    assert!(
        report
            .list("findings")
            .iter()
            .all(|finding| finding["needs"] == "old-bsd" && finding["form"].is_null())
    );

    let modern = r#"/* setpgrp(0, 0); union wait */ char *text = "sigblock(0)"; int stty, sigmask;
        struct calls { int (*setpgrp)(int, int); }; extern int setpgrp(); static gtty(a, b) { return 0; }
        f(p) struct calls *p; { p->setpgrp(1, 2); sigpause(SIGINT); gtty(1, 2); tcsetpgrp(0, 1);
            ioctl(0, TIOCNOTTY); setsid(); open(tty, O_RDWR); pthread_sigmask(0, 0, 0); }"#;
    let report = scanned("t.c", modern);
    assert_eq!((report.field("name"), report.status()), (String::new(), 0));
}

#[test]
fn every_branch_is_read_and_fallbacks_need_nothing() {
    let detach = |condition: &str, first: &str| {
        let text = format!(
            "f() {{\n#if {condition}\n if (1) {{ {first};\n#else\n if (2) {{ setpgrp();\n#endif\n }} }}"
        );
        let report = scanned("t.c", text);
        (report.field("needs"), report.status())
    };
    assert_eq!(detach("defined(POSIX)", "setsid()"), ("svr4".into(), 1));
    assert_eq!(detach("defined(HAVE_SETSID) || X > 1", "setsid()"), ("-".into(), 0));
    assert_eq!(detach("BSD", "setpgrp(0, 7)"), ("- svr4".into(), 1));
    assert_eq!(detach("!SETPGRP_VOID", "setpgrp(0, 7)"), ("- svr4".into(), 1));
    assert_eq!(detach("0", "don't setpgrp(0, 7)"), ("svr4".into(), 1));

    let modern = |condition| {
        scanned("t.c", format!("int f(void) {{\n#ifdef {condition}\nsetpgrp(0, 7);\n#endif\n}}"))
    };
    assert_eq!(modern("__osf__").status(), 0);
    let undecided = modern("OWN");
    assert_eq!(undecided.json["advice"], "pgrp cc -c ./t.c");
    assert!(undecided.list("notes")[0].as_str().unwrap().contains("only the build can decide"));
}

#[test]
fn the_largest_source_fits_in_memory_and_its_report_on_a_screen() {
    let scratch = Scratch::new();
    scratch.write("t.c", "SIGCLD ".repeat((32 << 20) / 7));
    let script = "ulimit -v 262144; pgrp scan t.c; echo 'f() { gtty(1, 2); }' | tee a.c >b.c; pgrp scan --all a.c b.c || true";
    let said = scratch.shell(&crate::support::Platform::get().prefix, script).succeeds().stdout;
    assert!(
        said.lines().count() < 12 && said.contains("4793490 places") && said.contains("b.c:1:"),
        "{said}"
    );
}

#[test]
fn any_encoding_line_ending_and_suffix() {
    let text = "/* caf\u{e9} */\nf()\n{ // x\n\tif (fork()) exit(0);\n\x0csetpgrp\n();\n}\x1a";
    let wide = |big: bool, mark: &str| -> Vec<u8> {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(|unit| if big { unit.to_be_bytes() } else { unit.to_le_bytes() })
            .collect()
    };
    let ebcdic = b"\x86\x4d\x5d\x15\xc0\x15\x15\x89\x86\x4d\x86\x96\x99\x92\x4d\x5d\x5d\x85\xa7\x89\xa3\x4d\xf0\x5d\x5e\x15\
                   \xa2\x85\xa3\x97\x87\x99\x97\x4d\x5d\x5e\xd0";
    for (name, bytes) in [
        ("T.C", text.replace('\n', "\r\n").into_bytes()),
        ("t.Cpp", text.replace('\n', "\r").into_bytes()),
        ("T.H;1", text.chars().map(|character| character as u8).collect()),
        ("t.c.in", format!("\u{feff}{text}").into_bytes()),
        ("a.c", wide(false, "\u{feff}")),
        ("b.c", wide(true, "")),
        ("c.c", text.chars().flat_map(|character| (character as u32).to_le_bytes()).collect()),
        ("d.c", ebcdic.to_vec()),
    ] {
        let report = scanned(name, bytes);
        assert_eq!(
            [report.field("file"), report.field("line"), report.field("needs")].join(" "),
            format!("./{name} 5 svr4")
        );
    }
}
