//! `--old`. The C programs are in porter/c-tests/old.

use crate::old_bsd::compilers;
use crate::support::{
    Platform, Run, STRICT_C, Scratch, have, have_curses, random, read, setting, source,
};
use std::{env, fs, thread};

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
fn faults_of_habits(platform: &Platform, options: &[&str]) -> Vec<String> {
    let fault = |(name, text): (String, String)| {
        let warning = text.strip_prefix("/* warns: ").and_then(|rest| rest.split(" */").next());
        let is_right = |said: &String| match warning {
            Some(words) => {
                said.lines().count() == 1 && said.contains("t.c:2: ") && said.contains(words)
            }
            None => said.is_empty(),
        };
        let outcome = try_habit(platform, "auto", &[&["--old", "-O2"], options].concat(), &text);
        (!outcome.as_ref().is_ok_and(is_right)).then(|| {
            let said = outcome.unwrap_or_else(|it| it);
            format!("{name} with {} {options:?}: {said}", platform.compiler[0])
        })
    };
    programs_in("porter/c-tests/old/habits").into_iter().filter_map(fault).collect()
}

/// No option, and then each of `PGRP_TEST_STANDARDS`, which `make test-current` sets.
fn standards() -> Vec<Option<String>> {
    let named = env::var("PGRP_TEST_STANDARDS").unwrap_or_default();
    [None]
        .into_iter()
        .chain(named.split_whitespace().map(|it| Some(format!("-std={it}"))))
        .collect()
}

#[test]
fn each_habit_of_old_c_keeps_its_meaning() {
    let with_each_standard = |platform: Platform| -> Vec<String> {
        let of_one =
            |standard: Option<String>| faults_of_habits(&platform, standard.as_deref().as_slice());
        standards().into_iter().flat_map(of_one).collect()
    };
    let faults: Vec<String> = thread::scope(|scope| {
        let start = |platform| scope.spawn(move || with_each_standard(platform));
        let threads: Vec<_> = compilers().into_iter().map(start).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Runs a script with `$CC` set to each compiler, and with `$std` set to each standard.
fn in_each_language(scratch: &Scratch, script: &str) {
    for platform in Platform::get().each_compiler() {
        for standard in standards() {
            let mut shell = shell(scratch, script);
            shell.env("CC", &platform.compiler[0]).env("std", standard.unwrap_or_default());
            shell.succeeds();
        }
    }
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
    if !have_curses() {
        return;
    }
    let script = r#"
        printf '#include <curses.h>\nSGTTY modes; timeout() { }\nmain() { char b[2048]; return tgetent(b, "dumb") != 1 || gtty(-1, &modes) != -1; }' >t.c
        pgrp cc --old $std -w t.c -ltermlib -ljobs; ./a.out"#;
    in_each_language(&Scratch::new(), script);
}

#[test]
fn curses_has_its_old_bool_and_the_terminals_keys() {
    if !have_curses() {
        return;
    }
    let scratch = Scratch::new();
    scratch.write(
        "t.c",
        r#"#include <curses.h>
        extern bool two;
        main() { bool key = 'i' + two, erase; initscr(); erase = _tty.sg_erase; endwin(); printf("erase %d, key %c\n", erase, key); }"#,
    );
    let script = r#"
        test -f converse || cc "$top/c-tests/converse.c" -o converse
        printf '#include <curses.h>\nbool two = 2;\n' >data.c
        pgrp cc --old $std -w t.c data.c -lcurses
        ./converse 'set -e; stty erase ^B; TERM=dumb ./a.out; stty erase ^?' '' 'erase 2, key k'"#;
    in_each_language(&scratch, script);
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
        pgrp cc --old $std -w -R -c table.c t.c
        pgrp cc --old -O -R table.o t.o
        ./a.out"#;
    in_each_language(&Scratch::new(), script);
}

#[test]
fn termio_sets_each_speed() {
    let scratch = Scratch::new();
    scratch.write(
        "t.c",
        "#include <termio.h>
        int speeds[] = { B115200, B9600, B4000000, B57600, B38400 };
        set(line, n) { struct termio m; ioctl(line, TCGETA, &m); m.c_cflag = speeds[n] | CS8 | CREAD; return ioctl(line, TCSETA, &m); }",
    );
    scratch.write(
        "main.c",
        "#include <pty.h>
        int set(int, int);
        int main(void) {
            speed_t speeds[] = { B115200, B9600, B4000000, B57600, B38400 };
            struct termios m;
            int master, line, n;
            if (openpty(&master, &line, 0, 0, 0) || tcgetattr(line, &m) || cfsetspeed(&m, B300) || tcsetattr(line, TCSANOW, &m))
                return 9;
            for (n = 0; n < 5; n++)
                if (set(line, n) || tcgetattr(line, &m) || cfgetospeed(&m) != speeds[n] || cfgetispeed(&m) != speeds[n])
                    return n + 1;
            return 0;
        }",
    );
    // The second time, the functions of termios have the layer's speeds too.
    let script = "cc -c main.c; pgrp cc --old $std -w t.c main.o; ./a.out
        pgrp cc --old $std -D_DEFAULT_SOURCE -w t.c main.c; ./a.out";
    in_each_language(&scratch, script);
}

#[test]
fn old_macros_are_found_wherever_they_are_defined() {
    let script = r##"
        mkdir -p src include
        echo "#define CTL(c) ('c' & 037)" >include/keys.h
        echo '#include <keys.h>' >all.h
        cd src
        printf '#include "../all.h"\n#include <stdlib.h>\nvoid f() { return 1; }\n' >t.c
        echo 'main() { return CTL(D) + NAME(a) + f() != 102 || strcmp(__FILE__, "t.c"); }' >>t.c
        for place in .. "$OLDPWD"; do
            pgrp cc --old $std -w "-I$place/include" -Dvoid=int "-DNAME(c)='c'" t.c; ./a.out
        done"##;
    in_each_language(&Scratch::new(), script);
}

#[test]
fn gnus_inline_and_c99s_both_link() {
    let script = r#"
        echo 'extern inline int old(void) { return 1; } inline int new(void) { return 2; }' >both.h
        printf '#include "both.h"\nint old(void) { return 1; } extern int new(void);\n' >one.c
        printf '#include "both.h"\ninline int sum(void) { return old() + new(); }\n' >two.c
        printf '#include "both.h"\nint sum(void); int main(void) { return sum() + old() + new() - 6; }\n' >t.c
        for layer in --old --old-bsd '--old-bsd -O2'; do pgrp cc $layer -Wall -Werror one.c two.c t.c; ./a.out; done"#;
    for platform in Platform::get().each_compiler() {
        shell(&Scratch::new(), script).env("CC", &platform.compiler[0]).succeeds();
    }
}

#[test]
fn gnus_inline_links_from_a_header_and_beside_the_real_function() {
    let script = r#"
        echo 'inline int twice(int n) { return 2 * n; } inline int unused(void) { return lost(); }' >t.h
        printf '#include "t.h"\nint main(void) { return twice(2) - 4; }\n' >new.c
        printf '#include "t.h"\nmain() { return twice(2) - 4; }\n' >old.c
        for build in '--old new.c' '--old old.c' '--old-bsd old.c'; do pgrp cc $build; ./a.out; done
        echo 'extern inline int one(void) { return 1; } int main(void) { return one() - 1; }' >t.c
        echo 'int one(void) { return 1; }' >one.c
        for layer in --old --old-bsd; do pgrp cc $layer t.c one.c; ./a.out; done"#;
    for platform in Platform::get().each_compiler() {
        shell(&Scratch::new(), script).env("CC", &platform.compiler[0]).succeeds();
    }
}

#[test]
fn gnu89_with_an_early_posix_keeps_c99s_functions() {
    let script = r#"
        printf '#define _POSIX_SOURCE\n#include <math.h>\nmain() { return round(2.6) != 3; }\n' >t.c
        pgrp cc --old -std=gnu89 -w t.c; ./a.out"#;
    for platform in Platform::get().each_compiler() {
        shell(&Scratch::new(), script).env("CC", &platform.compiler[0]).succeeds();
    }
}

#[test]
fn a_program_keeps_the_names_that_later_c_took() {
    let script = r#"
        echo '#include <stddef.h>
        typedef union { long l; } max_align_t;
        static int unreachable(int n) { return n; }
        int main(void) { return unreachable(sizeof(max_align_t) != sizeof(long)); }' >t.c
        pgrp cc --old $std t.c; ./a.out"#;
    in_each_language(&Scratch::new(), script);
}
