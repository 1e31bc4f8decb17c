//! `pgrp build` and `pgrp cc` beside `cc`.

use crate::race::race;
use crate::rounds::print;
use crate::workshop::{Workshop, installed};
use std::process::Stdio;

const ROUNDS: usize = 200;
const BUILDS: usize = 12;
const FILES: usize = 40;

const HEADERS: &str = "#include <signal.h>\n#include <stdio.h>\n#include <unistd.h>\n";
const PLAIN: &str = "int main() { return puts(\"hello\") < 0; }\n";
const MODERN: &str = "int main() { setpgrp(); return printf(\"%d\\n\", getpgrp()) < 0; }\n";
/// With no header of its own for the calls, so that the plain compiler takes it too.
const OLD: &str = "#include <stdio.h>\nint main() { return setpgrp(0, getpgrp(0)); }\n";

/// Some 200 lines of loops, branches and calls. One file in ten also makes the BSD calls.
pub fn ordinary_source(file: usize) -> String {
    let mut text = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n".to_owned();
    for function in 0..12 {
        text += &format!(
            "/* Counts the fields of a line. */\n\
             int count_{file}_{function}(const char *line, int *widths, int room)\n{{\n\
             \tint count = 0, width = {function};\n\n\
             \tfor (; *line && count < room; line++) {{\n\
             \t\tif (strchr(\" ,;\", *line)) {{\n\
             \t\t\twidths[count++] = width % {};\n\t\t\twidth = 0;\n\
             \t\t}} else if (*line == '$')\n\t\t\twidth += atoi(line + 1);\n\
             \t\telse if (++width > 80)\n\t\t\tfprintf(stderr, \"wide: %d\\n\", count);\n\
             \t}}\n\treturn count;\n}}\n\n",
            function + 7
        );
    }
    if file.is_multiple_of(10) {
        text += &format!("int lead_{file}(int pid) {{ return setpgrp(pid, getpgrp(0)); }}\n");
    }
    text
}

pub fn report(workshop: &Workshop) {
    (0..FILES).for_each(|file| workshop.write(&format!("{file}.c"), &ordinary_source(file)));
    let objects: String = (0..FILES).map(|file| format!(" {file}.o")).collect();
    workshop.write("whole.c", PLAIN);
    workshop.write("Makefile", &format!("CFLAGS = -O2 -std=gnu89 -w\nwhole: whole.o{objects}\n"));
    for (words, target) in [("build make", Some(1.06)), ("build --old make", None)] {
        let ratios = race_builds(workshop, words, &[]);
        print(&format!("build {FILES} files, pgrp {words} / make"), ratios, target);
    }
    report_old_c(workshop);

    for (name, text, arguments, target) in [
        ("compile a small file", [HEADERS, PLAIN].concat(), "-c", None),
        ("compile and link it", [HEADERS, PLAIN].concat(), "-osmall", Some(1.2)),
        ("compile one with the host's calls", [HEADERS, MODERN].concat(), "-c", None),
        ("compile one with the BSD calls", OLD.into(), "-c", None),
    ] {
        workshop.write("small.c", &text);
        let mut commands = [workshop.command(installed("bin/pgrp")), workshop.command("cc")];
        commands[0].arg("cc");
        for command in &mut commands {
            command.args(["-O2", "-std=gnu89", "-w", "small.c", arguments]);
        }
        let ratios = race(ROUNDS, commands).into_iter().map(|[ours, plain]| ours / plain);
        print(&format!("{name}, pgrp cc / cc"), ratios, target);
    }
}

/// The ratios of `pgrp WORDS` to plain `make`. Both get the `variables`.
fn race_builds(workshop: &Workshop, words: &str, variables: &[&str]) -> impl Iterator<Item = f64> {
    let mut commands = [workshop.command(installed("bin/pgrp")), workshop.command("make")];
    commands[0].args(words.split(' '));
    for command in &mut commands {
        command.arg("-sB").args(variables).env_remove("MAKEFLAGS").stderr(Stdio::null());
    }
    race(BUILDS, commands).into_iter().map(|[ours, plain]| ours / plain)
}

/// `--old` beside a compiler that has no optimiser on either, and its growth with the text.
fn report_old_c(workshop: &Workshop) {
    let ratios = race_builds(workshop, "build --old make", &["CFLAGS=-O0 -std=gnu89 -w"]);
    print("the same, with -O0 for both", ratios, Some(1.5));

    let commands = [2000, 20_000].map(|count| {
        let habit = |number| format!(
            "a{number}(f, x) char *f; {{ extern errno; char *p = \"XX\", *malloc(); printf(f, x); return b{number}(errno); }}\n\
             static b{number}(n) {{ return n; }}\n"
        );
        workshop.write(&format!("{count}.c"), &[HEADERS.into(), (0..count).map(habit).collect::<String>()].concat());
        let mut command = workshop.command(installed("bin/pgrp"));
        command.args(["cc", "--old", "-w", "-fsyntax-only", &format!("{count}.c")]);
        command
    });
    let ratios = race(5, commands).into_iter().map(|[usual, tenfold]| tenfold / usual);
    print("rewrite and check ten times the old C", ratios, None);
}
