//! `pgrp scan` beside `grep -rl`, its growth, and what reading a program adds to `pgrp run`.

use crate::compile::ordinary_source;
use crate::race::race;
use crate::rounds::print;
use crate::workshop::{Workshop, installed};
use std::fs::File;
use std::process::Command;

const ROUNDS: usize = 20;

/// Through a shell, because either may well exit with 1. grep stops early if it writes to /dev/null.
fn pair(workshop: &Workshop, directory: &str) -> [Command; 2] {
    [r#""$0" scan "$1""#, r#"grep -rl setpgrp "$1""#].map(|script| {
        let mut command = workshop.command("sh");
        command.args(["-c", &format!("{script}; :")]).arg(installed("bin/pgrp")).arg(directory);
        command.stdout(File::create(workshop.path("said")).unwrap());
        command
    })
}

/// In KiB.
fn peak_memory(mut command: Command) -> f64 {
    #[expect(clippy::zombie_processes, reason = "wait4 reaps it")]
    let child = command.spawn().unwrap();
    // SAFETY: zeroes are a valid structure, and the kernel fills it.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as i32, &mut 0, 0, &mut usage);
        usage.ru_maxrss as f64
    }
}

fn growth(workshop: &Workshop, name: &str, paths: [&str; 2]) {
    let commands = || paths.map(|path| pair(workshop, path)).map(|[ours, _]| ours);
    let ratios = race(ROUNDS, commands()).into_iter().map(|[small, large]| large / small);
    print(&format!("scan, time for ten times {name}"), ratios, Some(11.0));
    let [small, large] = commands().map(peak_memory);
    print(&format!("scan, memory for ten times {name}"), [large / small].into_iter(), Some(11.0));
}

pub fn report(workshop: &Workshop) {
    for (directory, count) in [("few", 400), ("many", 4000)] {
        workshop.shell(&format!("mkdir {directory}"));
        (0..count).for_each(|file| {
            workshop.write(&format!("{directory}/{file}.c"), &ordinary_source(file))
        });
    }
    for (name, directory, target) in [
        ("the binaries in /usr/bin", "/usr/bin", 1.0),
        ("the headers in /usr/include", "/usr/include", 2.0),
        // grep only searches. The scan must also parse each of these 400 files to its end.
        ("4,000 sources, a tenth with calls", "many", 3.0),
    ] {
        let ratios =
            race(ROUNDS, pair(workshop, directory)).into_iter().map(|[ours, grep]| ours / grep);
        print(&format!("scan {name} / grep -rl"), ratios, Some(target));
    }

    growth(workshop, "the files", ["few", "many"]);
    for (name, count) in [("short", 300), ("long", 3000)] {
        let calls = "if (fork() == 0) setpgrp(0, getpgrp(pid));\n".repeat(count);
        workshop.write(&format!("{name}.c"), &format!("main(pid) {{\n{calls}}}\n"));
        workshop.shell(&format!("cc -std=gnu89 -w {name}.c -o {name}"));
    }
    growth(workshop, "the calls in one source", ["short.c", "long.c"]);
    growth(workshop, "the calls in one binary", ["short", "long"]);

    // `env` is the least that any command which starts another can cost.
    let mut commands = [workshop.command(installed("bin/pgrp")), workshop.command("env")];
    commands[0].arg("run");
    for command in &mut commands {
        command.args(["bash", "-c", ":"]);
    }
    let ratios = race(1000, commands).into_iter().map(|[ours, plain]| ours / plain);
    print("pgrp run bash, which reads it / env bash", ratios, Some(2.0));
}
