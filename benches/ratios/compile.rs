//! `pgrp cc` beside `cc`.

use crate::rounds::{print, race};
use crate::workshop::{Workshop, installed};

const ROUNDS: usize = 200;

const HEADERS: &str = "#include <signal.h>\n#include <stdio.h>\n#include <unistd.h>\n";
const PROGRAM: &str = "int main() { setpgrp(); return printf(\"%d\\n\", getpgrp()) < 0; }\n";
/// A member of the same name, which makes `pgrp cc` run the preprocessor first.
const MEMBER: &str = "struct operations { int (*setpgrp)(); } operations;\n";

pub fn report(workshop: &Workshop) {
    for (name, text, arguments) in [
        ("compile a small file", [HEADERS, PROGRAM].concat(), "-c"),
        ("compile and link it", [HEADERS, PROGRAM].concat(), "-osmall"),
        ("compile it with no headers", PROGRAM.into(), "-c"),
        ("compile a file that needs a survey", [HEADERS, MEMBER, PROGRAM].concat(), "-c"),
    ] {
        workshop.write("small.c", &text);
        let mut commands = [workshop.command(installed("bin/pgrp")), workshop.command("cc")];
        commands[0].arg("cc");
        for command in &mut commands {
            command.args(["-O2", "-std=gnu89", "-w", "small.c", arguments]);
        }
        let rounds = race(ROUNDS, commands);
        let ratios = rounds.iter().map(|[ours, plain]| ours / plain);
        print(&format!("{name}, pgrp cc / cc"), ratios, Some(1.10));
    }
}
