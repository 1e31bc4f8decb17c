//! `--old`. The C programs are in porter/c-tests/old.

use crate::old_bsd::compilers;
use crate::support::{Platform, Run, STRICT_C, Scratch, have, random, read, setting, source};
use std::fs;

/// The name and the text of each C program in a directory.
pub fn programs_in(directory: &str) -> Vec<(String, String)> {
    let paths = fs::read_dir(source(directory)).unwrap().map(|entry| entry.unwrap().path());
    let mut all: Vec<_> = paths
        .map(|path| (path.file_name().unwrap().to_str().unwrap().into(), read(&path)))
        .collect();
    all.sort();
    assert!(!all.is_empty(), "{directory} is empty");
    all
}

/// Builds one program of porter/c-tests/old/habits and runs it. Each has one habit, and exits with 0 if
/// that keeps its meaning. Returns the build's diagnostics, or what went wrong.
fn try_habit(
    platform: &Platform,
    dialect: &str,
    options: &[&str],
    text: &str,
) -> Result<String, String> {
    let scratch = Scratch::new();
    scratch.write("t.c", text);
    let built = platform.pgrp_cc(&scratch, dialect).args(options).args(["-w", "t.c"]).run();
    if !built.status.success() {
        return Err(built.to_string());
    }
    let ran = platform.program(&scratch, "a.out").run();
    if ran.status.success() { Ok(built.stderr) } else { Err(ran.to_string()) }
}

/// A first line of `/* warns: WORDS */` asks for one warning, and otherwise there must be none.
#[test]
fn each_habit_of_old_c_keeps_its_meaning() {
    let mut faults = Vec::new();
    for platform in compilers() {
        for (name, text) in programs_in("porter/c-tests/old/habits") {
            let warning = text.strip_prefix("/* warns: ").and_then(|rest| rest.split(" */").next());
            let is_right = |said: &String| match warning {
                Some(words) => {
                    said.lines().count() == 1 && said.contains("t.c:2: ") && said.contains(words)
                }
                None => said.is_empty(),
            };
            let outcome = try_habit(&platform, "auto", &["--old", "-O2"], &text);
            if !outcome.as_ref().is_ok_and(is_right) {
                faults.push(format!(
                    "{name} with {}: {}",
                    platform.compiler[0],
                    outcome.unwrap_or_else(|it| it)
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Where a pointer is as narrow as an `int`, some of them do no harm.
#[test]
#[cfg(target_pointer_width = "64")]
fn plain_cc_fails_on_each_habit_by_itself() {
    let platform = Platform::get();
    let mut harmless = programs_in("porter/c-tests/old/habits");
    harmless.retain(|(_, text)| try_habit(&platform, "none", &["-std=gnu89"], text).is_ok());
    assert_eq!(harmless.iter().map(|(name, _)| name).collect::<Vec<_>>(), [""; 0]);
}

fn shell(scratch: &Scratch, script: &str) -> std::process::Command {
    scratch.shell(&Platform::get().prefix, script)
}

#[test]
fn a_program_of_each_system_runs_on_a_terminal() {
    let script = r#"
        cp "$top/porter/c-tests/old/system-v.c" "$top/examples/demo/oldersh.c" .
        cc "$top/c-tests/converse.c" -o converse; cc "$top/examples/demo/scenario.c" -o scenario
        echo 'all: system-v oldersh' >Makefile
        pgrp build --old make CC=$compiler
        ./scenario ./oldersh
        ./converse './system-v; exit' '' 'press a key' k 'got k'"#;
    for compiler in ["gcc", "clang", "musl-gcc"].into_iter().filter(|name| have(name)) {
        shell(&Scratch::new(), script).env("compiler", compiler).succeeds();
    }
}

#[test]
fn the_whole_program_decides_what_signal_does() {
    let script = r#"
        echo 'ring() { } main() { signal(1, ring); kill(getpid(), 1); return signal(1, 0) != 0; }' >main.c
        printf '#include <termio.h>\nstruct termio modes;\n' >sysv.c
        printf '#include <termio.h>\n#ifdef NEVER\nstruct termio modes;\n#endif\n' >unused.c
        echo 'hold() { sigblock(0); }' >bsd.c
        pgrp cc --old -w -c main.c sysv.c unused.c bsd.c
        for others in sysv.o unused.o 'sysv.o bsd.o'; do pgrp cc --old main.o $others; if ./a.out; then echo once; else echo stays; fi; done"#;
    assert_eq!(shell(&Scratch::new(), script).succeeds().stdout, "once\nstays\nstays\n");
}

#[test]
fn a_shared_library_keeps_the_hosts_functions() {
    let script = r#"
        printf '#include <string.h>\nint has_b(char *text) { return strstr(text, "b") != 0; }\n' >lib.c
        cc -fno-builtin -shared -fPIC lib.c -o lib.so
        echo 'strstr(word, text) { return 0; } main() { return !has_b("abc"); }' >t.c
        pgrp cc --old -w t.c ./lib.so; ./a.out"#;
    shell(&Scratch::new(), script).succeeds();
}

#[test]
fn old_libraries_and_their_headers_are_found() {
    let script = r#"
        printf '#include <curses.h>\nSGTTY modes; timeout() { }\nmain() { char b[2048]; return tgetent(b, "dumb") != 1 || gtty(-1, &modes) != -1; }' >t.c
        pgrp cc --old -w t.c -ltermlib -ljobs; ./a.out"#;
    shell(&Scratch::new(), script).succeeds();
}

#[test]
fn curses_has_its_old_bool_and_the_terminals_keys() {
    let scratch = Scratch::new();
    scratch.write(
        "t.c",
        r#"#include <curses.h>
        main() { bool key = 'k', erase; initscr(); erase = _tty.sg_erase; endwin(); printf("erase %d, key %c\n", erase, key); }"#,
    );
    let script = r#"
        cc "$top/c-tests/converse.c" -o converse; pgrp cc --old -w t.c -lcurses
        ./converse 'set -e; stty erase ^B; TERM=dumb ./a.out; stty erase ^?' '' 'erase 2, key k'"#;
    shell(&scratch, script).succeeds();
}

#[test]
fn a_missing_header_is_the_only_error() {
    let scratch = Scratch::new();
    scratch.write("t.c", "#include <stdio.h>\nchar *getline();\n#include <lost.h>\n");
    let ran = shell(&scratch, "pgrp cc --old -c t.c").run();
    assert!(!ran.status.success() && ran.stderr.starts_with("t.c:3:"), "{}", ran.stderr);
    assert!(ran.stderr.contains("lost.h") && !ran.stderr.contains("getline"), "{}", ran.stderr);
}

#[test]
fn what_is_not_covered_gets_one_line_or_the_compilers_own() {
    let scratch = Scratch::new();
    scratch.write("t.c", "main() { }\n");
    scratch.write("walk.c", "\nsay(f, a) char *f; { walk(f, (char *)&a); }\n");
    scratch.write("bad.c", "#include <stdio.h>\nchar *getline() { }\nint broken = ;\n");
    shell(&scratch, "pgrp cc --old -w -shared -fPIC t.c").refuses(0, &["shared library"]);
    shell(&scratch, "pgrp cc --old -w -c walk.c").refuses(0, &["walk.c:2", "<stdarg.h>"]);
    if have("musl-gcc") {
        shell(&scratch, "pgrp cc --old --compiler musl-gcc -w t.c").refuses(0, &["musl", "malloc"]);
    }
    assert!(shell(&scratch, "pgrp cc --old -w -c bad.c").run().stderr.starts_with("bad.c:3:"));
}

/// Each looks like something that a rule is for. `@` is a number.
const MODERN: [&str; 14] = [
    "struct e@ { int errno_, d_namlen, _cnt; } v@ = { 1, @, 3 }; n += v@.d_namlen + v@._cnt;",
    "char a@[] = \"XX\"; const char *p@ = \"XX\"; n += sizeof a@ + strlen(p@) + sizeof \"XX\";",
    "struct { char s[3]; } s@ = { .s = \"XX\" }; n += s@.s[1];",
    "\n#define IS@(c) ((c) == 'c')\nn += IS@('c') + IS@('@' & 1);",
    "\n#define SHOW@(s) printf(\"%s\\n\", #s)\nSHOW@(a \"b\");",
    "char b@[32]; n += sprintf(b@, \"%d\", n); puts(b@);",
    "int index = @; n += index;",
    "long (*time)(long) = labs; n += time(-@);",
    "FILE *out@ = stdout; fprintf(out@, \"%d\\n\", n);",
    "void *m@ = malloc(@ + 4); *(char *)m@ = 1; n += *((char *)m@) + +1; free(realloc(m@, 9));",
    "for (int i = 0; i < @; i++) n += sum(2, i, n % 7);",
    "errno = 0; n += close(-1) + errno + (strtol(\"@\", NULL, 10) > 3);",
    "typedef int T@; { T@ T@x = _Generic(n, int: 1, default: 2); n += T@x; }",
    "n += (int)sizeof(struct { char c; long l; }) + (int)lseek(-1, -@, SEEK_CUR);",
];

/// `PGRP_TEST_ROUNDS` makes it longer.
#[test]
fn modern_c_behaves_as_it_did() {
    let (scratch, mut random) = (Scratch::new(), random());
    for platform in Platform::get().each_compiler() {
        for _ in 0..setting("PGRP_TEST_ROUNDS", 4) {
            let mut text: String =
                ["errno", "stdarg", "stdio", "stdlib", "string", "time", "unistd"]
                    .map(|name| format!("#include <{name}.h>\n"))
                    .concat();
            text += "static int sum(int count, ...) { va_list l; int t = 0; va_start(l, count);
                     while (count--) { t += va_arg(l, int); } va_end(l); return t; }\nint main(void) { int n = sum(0);\n";
            for number in 1..random.usize(10..60) {
                let statement = random
                    .choice(MODERN)
                    .unwrap()
                    .replace("'@'", "'b'")
                    .replace('@', &number.to_string());
                text += &format!("{{ {statement} printf(\"%d\\n\", n); }}\n");
            }
            scratch.write("t.c", text + "return 0; }\n");
            let output = |dialect: &str, options: &[&str]| {
                platform
                    .pgrp_cc(&scratch, dialect)
                    .args(options)
                    .args(STRICT_C)
                    .args(["-std=gnu11", "t.c"])
                    .succeeds();
                platform.program(&scratch, "a.out").succeeds().stdout
            };
            assert_eq!(output("auto", &["--old"]), output("none", &[]));
        }
    }
}

#[test]
fn a_bare_option_r_takes_no_value() {
    let script = r#"
        echo 'int answer = 42;' >table.c
        echo 'int answer; main() { return answer != 42; }' >t.c
        pgrp cc --old -w -R -c table.c t.c
        pgrp cc --old -O -R table.o t.o
        ./a.out"#;
    shell(&Scratch::new(), script).succeeds();
}
