//! Nothing that a directory holds stops a scan.

use super::{Report, random, setting};
use crate::support::{Platform, Run, Scratch, read, source};
use std::fs;

const OLD: &str = "f(pid) { getppid(); return setpgrp(pid, 7); }";

#[test]
fn odd_files_are_named_and_skipped() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    scratch.write("old.c", OLD);
    let script = r#"mkdir odd; cd odd; mkfifo pipe.c; ln -s loop.c loop.c; ln -s . self; ln -s / out
        echo 'int main(void) { return 0; }' | cc -x c - -static -o static; head -c 300 static >cut
        truncate -s 33M huge.c; printf '!<arch>\nrubbish' >bad.a; echo 'f() {}' >closed.c; chmod 0 closed.c"#;
    scratch.shell(&platform.prefix, script).succeeds();
    let report = Report::of(&scratch, &["."]);
    assert_eq!((report.status(), report.field("file")), (1, "./old.c".into()));
    let is_closed = fs::read(scratch.path("odd/closed.c")).is_err();
    let closed = is_closed.then_some(("closed.c", "denied"));
    let expected = [
        ("bad.a", "damaged"),
        ("cut", "damaged"),
        ("huge.c", "32 MiB"),
        ("out", "elsewhere"),
        ("pipe.c", "regular"),
        ("static", "unreadable"),
    ];
    for (file, why) in expected.into_iter().chain(closed) {
        let entry =
            report.list("skipped").iter().find(|entry| entry["file"] == format!("./odd/{file}"));
        assert!(
            entry.is_some_and(|entry| entry["reason"].as_str().unwrap().contains(why)),
            "{file}: {}",
            report.ran
        );
    }
    for path in ["odd", "odd/static", "odd/pipe.c", "odd/loop.c"] {
        assert_eq!(Report::of(&scratch, &[path]).status(), 125, "{path}");
    }
    scratch.shell(&platform.prefix, "pgrp scan old.c typo").refuses(125, &["'typo'"]);
    assert_eq!(scratch.shell(&platform.prefix, "pgrp scan").run().status.code(), Some(125));
}

#[test]
fn a_large_directory_has_each_file_once_under_any_number_of_names() {
    let scratch = Scratch::new();
    for number in 0..300 {
        let path = scratch.write(format!("many/{number}.c"), OLD);
        fs::hard_link(&path, path.with_extension("h")).unwrap();
    }
    std::os::unix::fs::symlink("0.c", scratch.path("many/link.c")).unwrap();
    assert_eq!(Report::of(&scratch, &["many", "many"]).list("findings").len(), 300);
}

#[test]
fn a_name_cannot_put_control_codes_on_the_terminal() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let name = "a\x1b[2J\n\u{9b}\x7f\u{202e}'.c";
    scratch.write(name, OLD);
    assert_eq!(Report::of(&scratch, &[name]).list("findings")[0]["file"], name);
    for script in ["pgrp scan .", "pgrp scan --json .", "pgrp scan \"$(echo ./*.c)/x\" 2>&1"] {
        let said = scratch.shell(&platform.prefix, script).run().stdout;
        let is_shown =
            |character: char| character == '\n' || character.is_ascii_graphic() || character == ' ';
        assert!(said.contains("[2J") && said.chars().all(is_shown), "{said:?}");
    }
    scratch
        .shell(
            &platform.prefix,
            r#"bash -c "$(fails pgrp scan . | tail -n 1) -std=gnu89"; test -f a*.o"#,
        )
        .succeeds();
}

/// `PGRP_TEST_ROUNDS` makes it longer.
#[test]
fn damage_never_stops_a_reader() {
    let (platform, scratch, mut random) = (Platform::get(), Scratch::new(), random());
    let script = r#"cp "$top/examples/demo/oldsh.c" .; cc="cc -std=gnu89 -w -O2 oldsh.c"
        $cc -s -o program; $cc -c -o object; ar rc archive object; $cc -shared -fPIC -fno-plt -s -o library
        echo "$old" >old.c; cc -std=gnu89 -w -m32 -fPIC -shared -nostdlib -s old.c -o narrow || cp program narrow"#;
    scratch.shell(&platform.prefix, script).env("old", OLD).succeeds();
    let binaries = ["program", "object", "archive", "library", "narrow"]
        .map(|file| fs::read(scratch.path(file)).unwrap());
    let texts = ["examples/demo/oldsh.c", "porter/c-tests/old-bsd/window.c"]
        .map(|file| read(source(file)).into_bytes());
    let scraps = [
        "(",
        ")",
        "{",
        "}",
        "\n#if A || (\n",
        "\n#else\n",
        "\n#endif\n",
        "\n#define setpgrp(",
        "/*",
        "\"",
        "\\",
        "setpgrp(",
        "= getpgrp(0)",
        "fork(",
        "TIOCNOTTY",
        "open(",
        "close",
        "\r",
        "\0",
    ];
    for _ in 0..setting("PGRP_TEST_ROUNDS", 4) {
        for index in 0..500 {
            let is_text = index % 3 == 0;
            let mut bytes = if is_text { random.choice(&texts) } else { random.choice(&binaries) }
                .unwrap()
                .clone();
            for _ in 0..random.usize(1..24) {
                // A binary's tables are at its two ends.
                let edge = random.usize(..bytes.len().min(2500));
                let at =
                    [edge, bytes.len() - 1 - edge, random.usize(..bytes.len())][random.usize(..3)];
                match is_text {
                    true => drop(bytes.splice(
                        at..(at + random.usize(..9)).min(bytes.len()),
                        random.choice(scraps).unwrap().bytes(),
                    )),
                    false => bytes[at..]
                        .iter_mut()
                        .take(random.usize(1..9))
                        .for_each(|byte| *byte = [0, 0xff, random.u8(..)][index / 3 % 3]),
                }
            }
            bytes.truncate(if index % 7 == 0 { random.usize(..bytes.len()) } else { bytes.len() });
            scratch.write(format!("damaged/{index}{}", if is_text { ".c" } else { "" }), bytes);
        }
        let report = Report::of(&scratch, &["damaged"]);
        assert!(
            report.status() == 1
                && report.list("findings").len() > 500
                && !report.list("skipped").is_empty()
        );
    }
}

#[test]
fn an_object_with_no_code_yet_is_not_called_clean() {
    for platform in Platform::get().each_compiler() {
        let scratch = Scratch::new();
        let mut build = platform.cc(&scratch);
        build
            .args(["-std=gnu89", "-w", "-flto", "-c"])
            .arg(scratch.write("source/old.c", OLD))
            .succeeds();
        let report = Report::of(&scratch, &["old.o"]);
        assert!(
            report.status() == 125 && report.ran.stdout.contains("link-time"),
            "{}",
            report.ran
        );
    }
}
