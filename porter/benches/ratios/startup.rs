//! What the preload adds to the life of a program that does nothing.

use crate::race::race;
use crate::rounds::{print, quartiles, verdict};
use crate::workshop::{Workshop, installed};
use std::path::PathBuf;
use std::process::Command;

const ROUNDS: usize = 3000;
const FEW: usize = 20;
const MANY: usize = 10 * FEW;

/// `old` fails unless it is mended. `shell` and each library import `getpgrp`, so the preload has
/// to ask what file they are; `plain` imports neither call.
const BUILD: &str = r#"
    echo 'int main(int n) { return n > 1 && (setpgrp(0, -1) != -1 || getpgrp(-1) != -1); }' >old.c
    echo 'int main(void) { return 0; }' >plain.c
    echo 'int group(void) { return getpgrp(); }' >library.c
    : >empty.c
    build() { cc -std=gnu89 -w -O2 -Wl,-z,relro,-z,now "$@"; }
    build old.c -o old && build plain.c -o plain && cp old shell
    build -shared -fPIC empty.c -o empty.so && build -shared -fPIC library.c -o library.so
    LD_PRELOAD="$prefix/lib/libpgrp-preload.so" ./old check"#;

struct Launcher<'a>(&'a Workshop);

impl Launcher<'_> {
    /// The program under our preload, and under the empty one.
    fn pair(&self, program: &str, legacy: &[String]) -> [Command; 2] {
        let list: Vec<PathBuf> = legacy.iter().map(|name| self.0.path(name)).collect();
        let list = std::env::join_paths(list).unwrap();
        ["ours.so", "empty.so"].map(|preload| {
            let mut command = self.0.command(self.0.path(program));
            command.env("LD_PRELOAD", self.0.path(preload));
            command.envs((!list.is_empty()).then_some(("PGRP_LEGACY", &list)));
            command
        })
    }

    /// How the time that we add grows from the small case to the large.
    fn growth(&self, name: &str, rounds: usize, [a, b]: [Command; 2], [c, d]: [Command; 2]) {
        let rounds = race(rounds, [a, b, c, d]);
        let ratios = |at: usize| rounds.iter().map(move |round| round[at] / round[at + 1]);
        print(&format!("start-up, {FEW} {name} / empty preload"), ratios(0), None);
        print(&format!("start-up, {MANY} {name} / empty preload"), ratios(2), None);
        let added = |at: usize| quartiles(rounds.iter().map(|round| round[at] - round[at + 1]))[1];
        let (growth, name) = (added(2) / added(0), format!("added time, {MANY} / {FEW} {name}"));
        println!("{name:<58} {growth:.3}x  {:11}  10.0 {}", "", verdict(growth <= 10.0));
    }
}

pub fn report(workshop: &Workshop) {
    workshop.shell(BUILD);
    // Beside the empty one, so that the two paths take equally long to open.
    std::fs::copy(installed("lib/libpgrp-preload.so"), workshop.path("ours.so")).unwrap();
    let launcher = Launcher(workshop);
    let old = ["old".to_owned()];
    for (name, program, legacy, target) in [
        ("legacy program", "old", &[][..], 1.03),
        // Four system calls remain: a stat of the entry and of the program, and mprotect there and back.
        ("legacy program in a list", "old", &old, 1.05),
        ("untouched program", "plain", &old, 1.03),
        ("untouched program with getpgrp", "shell", &old, 1.03),
    ] {
        let [ours, empty] = launcher.pair(program, legacy);
        let rounds = race(ROUNDS, [ours, empty, workshop.command(workshop.path(program))]);
        let ratios = |other: usize| rounds.iter().map(move |round| round[0] / round[other]);
        print(&format!("start-up, {name} / empty preload"), ratios(1), Some(target));
        print(&format!("start-up, {name} / no preload"), ratios(2), None);
    }

    // As `pgrp run ./old` leaves the environment, with the empty library behind the same links.
    let links = installed("share/pgrp/before-libasan.so");
    for (name, target) in [("ours", "ours.so"), ("none", "empty.so")] {
        let make = r#"for each in $(ls "$links"); do mkdir -p "$to/$each"; ln -s "$PWD/$target" "$to/$each/libpgrp-preload.so"; done"#;
        workshop.shell(&format!(
            "links='{}' to={name}/before-libasan.so target={target}; {make}",
            links.display()
        ));
    }
    if links.join("$PLATFORM").exists() {
        let commands = ["ours", "none"].map(|name| {
            let mut command = workshop.command(workshop.path("shell"));
            command.env(
                "LD_PRELOAD",
                workshop.path(name).join("before-libasan.so/$PLATFORM/libpgrp-preload.so"),
            );
            command.env("PGRP_PROGRAM", workshop.path("old"));
            command
        });
        let ratios = race(ROUNDS, commands).into_iter().map(|[ours, empty]| ours / empty);
        print("start-up, the same below pgrp run / empty preload", ratios, Some(1.03));
    }

    let libraries = |count: usize| (0..count).map(|n| format!("lib{n}.so")).collect::<Vec<_>>();
    for name in libraries(MANY) {
        std::fs::copy(workshop.path("library.so"), workshop.path(&name)).unwrap();
    }
    let [few, many] = [FEW, MANY].map(|count| {
        let paths = libraries(count).join(" ./");
        workshop.shell(&format!("cc plain.c -Wl,--no-as-needed ./{paths} -o with{count}"));
        launcher.pair(&format!("with{count}"), &old)
    });
    launcher.growth("libraries", ROUNDS / 5, few, many);
    let [few, many] = [FEW, MANY].map(|count| launcher.pair("shell", &libraries(count)));
    launcher.growth("list entries", ROUNDS, few, many);
}
