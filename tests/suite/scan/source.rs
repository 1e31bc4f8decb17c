//! The idioms of source. The expected meanings are model-labelled.

use super::Report;
use crate::support::Scratch;

/// A function's body, what each finding needs, and whether `pgrp cc` warns.
pub const IDIOMS: &[(&str, &str, bool)] = &[
    ("if (fork()) exit(0); setpgrp();", "svr4", true),
    (
        "if ((pid = fork()) < 0) exit(1); if (pid > 0) _exit(0); (void) setpgrp(); serve();",
        "svr4",
        true,
    ),
    (
        "switch (fork()) { case 0: break; case -1: exit(1); default: exit(0); } if (setpgrp() < 0) exit(1);",
        "svr4",
        true,
    ),
    ("setpgrp(); chdir(\"/\"); umask(0);", "svr4", false),
    (
        "if (!fork()) { setpgrp(); fd = open(line, 2); dup2(fd, 0); execl(\"sh\", 0); }",
        "svr4",
        true,
    ),
    ("setpgrp(); close(0); open(\"/dev/ttyp1\", 2);", "svr4", true),
    ("setpgrp(); fd = open(name, 2);", "svr4", false),
    ("pid = setpgrp(); kill(-pid, 1);", "posix", true),
    ("if (getpid() != setpgrp()) exit(1);", "posix", true),
    ("if (setpgrp() <= 0) exit(1);", "posix", true),
    ("group = setpgrp();", "posix", false),
    ("setpgrp(); setsid();", "lenient", false),
    ("setpgrp(0, 0); open(line, 2); setpgrp(0, getpid());", "bsd42 -", true),
    ("setpgrp(getpid(), (int)0);", "bsd42", false),
    ("ioctl(fd, TIOCNOTTY, 0); fd = open(line, 2); setpgrp(0, getpid());", "old-bsd old-bsd", true),
    ("if (getpgrp(0) == 0) exit(1);", "-", true),
    ("if (fork() == 0) { setpgrp(); serve(); } else exit(0);", "svr4", true),
    ("pid = fork(); if (pid) { puts(name); exit(0); } setpgrp(); execl(name, 0);", "svr4", false),
    ("setpgrp(); for (fd = 0; fd < 20; fd++) (void) close(fd);", "svr4", false),
    // Jobs, and what Linux does anyway.
    ("if (!fork()) { setpgrp(); execl(\"sh\", 0); _exit(1); }", "-", false),
    (
        "if ((pid = fork()) < 0) exit(1); if (pid == 0) { setpgrp(); execl(\"sh\", 0); } wait(0); exit(0);",
        "-",
        false,
    ),
    (
        "if (!fork()) { setpgrp(); dup2(open(\"/dev/null\", 2), 0); dup2(open(name, 0101, 0), 1); execl(\"sh\", 0); }",
        "-",
        false,
    ),
    ("if (!fork()) { setpgrp(0, 0); execl(\"sh\", 0); }", "-", false),
    ("if (fork() == 0) { serve(); exit(0); } setpgrp(); execl(name, 0);", "-", false),
    ("if ((pid = fork()) == 0) { if (fd) exit(0); setpgrp(); serve(); }", "-", false),
    ("if ((pid = fork()) > 0) { wait(0); exit(0); } setpgrp(); serve();", "-", false),
    ("if (!fork()) { setpgrp(); open(\"scripts/pretty\", 0); execl(name, 0); }", "-", false),
    ("fd = setpgrp(); if (fd != 0) exit(1);", "-", false),
    ("if (fork()) exit(0); setsid(); setpgrp();", "-", false),
    (
        "if (fork()) exit(0); setpgrp(0, getpid()); ioctl(open(\"/dev/tty\", 2), TIOCNOTTY, 0); open(\"/dev/null\", 2);",
        "-",
        false,
    ),
    ("setpgrp(pid, pid); return getpgrp(pid) == pid;", "- -", false),
];

pub fn function(body: &str) -> String {
    format!(
        "#define TIOCNOTTY 0x5422\nstep(line, name) char *line, *name;\n{{\n int fd, pid, group; {body}\n}}\n"
    )
}

fn scanned(name: &str, text: impl AsRef<[u8]>) -> Report {
    let scratch = Scratch::new();
    scratch.write(name, text);
    Report::of(&scratch, &["."])
}

#[test]
fn each_idiom_has_its_cure() {
    for (body, needs, _) in IDIOMS {
        let report = scanned("t.c", function(body).replace("#define TIOCNOTTY", "//"));
        assert_eq!(report.field("needs"), *needs, "{body}");
        let is_served = report.field("needs") == "-" && report.field("form") == "sysv";
        assert_eq!(
            (report.status(), report.json["advice"].is_null()),
            (i32::from(!is_served), is_served),
            "{body}"
        );
    }
    let kept = scanned("t.c", function("group = getpgrp(0); if (!group) exit(1);"));
    assert!(kept.field("reason").contains("nothing can restore"), "{}", kept.ran);
    let called = "slave(tty) char *tty; { return open(tty, 2); }\nchild() { setpgrp(); slave(0); }";
    assert_eq!(scanned("t.c", called).field("needs"), "svr4");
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
        report.list("findings").iter().all(|it| it["needs"] == "old-bsd" && it["form"].is_null())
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
    assert_eq!(detach("BSD", "setpgrp(0, 7)"), ("- -".into(), 1));
    assert_eq!(detach("!SETPGRP_VOID", "setpgrp(0, 7)"), ("- -".into(), 0));
    assert_eq!(detach("0", "don't setpgrp(0, 7)"), ("-".into(), 0));

    let scratch = Scratch::new();
    scratch.write("src/t.c", "#ifndef NEW\nunion wait how;\n#endif\nf() { setpgrp(0, 7); }");
    scratch.write("lib/port.h", "#ifndef PORT_H\n#define PORT_H\n#define setpgrp setpgid\n#endif");
    assert_eq!(Report::of(&scratch, &["."]).field("needs"), "old-bsd -");
    scratch.write("configure", "");
    let report = Report::of(&scratch, &["."]);
    assert!(
        report.status() == 0 && report.list("notes")[0].as_str().unwrap().contains("--old-bsd"),
        "{}",
        report.ran
    );
}

#[test]
fn any_encoding_line_ending_and_suffix() {
    let text = "/* caf\u{e9} */\nf()\n{ // x\n\tif (fork()) exit(0);\n\x0csetpgrp\n();\n}\x1a";
    let wide = |big: bool, mark: &str| -> Vec<u8> {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(|it| if big { it.to_be_bytes() } else { it.to_le_bytes() })
            .collect()
    };
    let ebcdic = b"\x86\x4d\x5d\x15\xc0\x15\x15\x89\x86\x4d\x86\x96\x99\x92\x4d\x5d\x5d\x85\xa7\x89\xa3\x4d\xf0\x5d\x5e\x15\
                   \xa2\x85\xa3\x97\x87\x99\x97\x4d\x5d\x5e\xd0";
    for (name, bytes) in [
        ("T.C", text.replace('\n', "\r\n").into_bytes()),
        ("t.Cpp", text.replace('\n', "\r").into_bytes()),
        ("T.H;1", text.chars().map(|it| it as u8).collect()),
        ("t.c.in", format!("\u{feff}{text}").into_bytes()),
        ("a.c", wide(false, "\u{feff}")),
        ("b.c", wide(true, "")),
        ("c.c", text.chars().flat_map(|it| (it as u32).to_le_bytes()).collect()),
        ("d.c", ebcdic.to_vec()),
    ] {
        let report = scanned(name, bytes);
        assert_eq!(
            [report.field("file"), report.field("line"), report.field("needs")].join(" "),
            format!("./{name} 5 svr4")
        );
    }
}
