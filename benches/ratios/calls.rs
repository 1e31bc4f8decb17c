//! The cost of one query and one move.

use crate::rounds::{interleave, print};
use crate::workshop::{Workshop, installed, output};
use rustix::process::Pid;
use std::hint::black_box;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

/// The argument that makes this program the Rust counterpart of calls.c.
pub const WORKER: &str = "rust-worker";
/// Where a process happens to be laid out in memory moves its ratios by several percent.
const PROCESSES: usize = 60;
const ROUNDS: usize = 15;
/// Even, so that a loop of moves ends where it began.
const CALLS: usize = 4000;

pub fn report(workshop: &Workshop) {
    workshop.write("calls.c", include_str!("calls.c"));
    workshop.shell(
        r#"build() { cc -O2 -Wall -Wextra -Werror -I"$prefix/include" calls.c "$@"; }
        build -o shared -L"$prefix/lib" -lpgrp -Wl,-rpath,"$prefix/lib"
        build -o static -L"$prefix/lib" -lpgrp -static
        build -o preloaded -DPRELOADED"#,
    );
    // A group of our own for the workers to call home.
    let mut home = Command::new("cat").stdin(Stdio::piped()).process_group(0).spawn().unwrap();
    for call in ["query", "move"] {
        for route in ["shared", "static", "preloaded", "Rust"] {
            let mut worker = workshop.command(workshop.path(route));
            let rival = if route == "Rust" { "rustix" } else { "glibc" };
            if route == "Rust" {
                worker = Command::new(std::env::current_exe().unwrap());
                worker.arg(WORKER);
            } else if route == "preloaded" {
                worker.env("LD_PRELOAD", installed("lib/libpgrp-preload.so"));
            }
            worker.args([call, &ROUNDS.to_string(), &CALLS.to_string()]);
            worker.process_group(home.id() as i32);
            let printed: String = (0..PROCESSES).map(|_| output(&mut worker)).collect();
            let times = |line: &str| line.split(' ').map(|time| time.parse().unwrap()).collect();
            let rounds: Vec<Vec<f64>> = printed.lines().map(times).collect();
            let ratios = |other: usize| rounds.iter().map(move |round| round[0] / round[other]);
            print(&format!("{call}, {route} / {rival}"), ratios(1), Some(1.02));
            print(&format!("{call}, {route} / bare system call"), ratios(2), None);
        }
    }
    home.wait().unwrap();
}

/// A function that holds only the system call.
#[inline(never)]
fn bare(mut number: libc::c_long, first: libc::c_long, second: libc::c_long) -> libc::c_long {
    // SAFETY: the two calls that we make take only numbers.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!(
            "syscall", inout("rax") number, in("rdi") first, in("rsi") second,
            out("rcx") _, out("r11") _, options(nostack),
        );
        #[cfg(not(target_arch = "x86_64"))]
        (number = libc::syscall(number, first, second));
    }
    number
}

/// Each contestant is called through a pointer: inlined into a bare loop, a system call looks far
/// cheaper than it is.
pub fn rust_worker() {
    let queries: [fn(i32) -> bool; 3] = [
        |home| pgrp::getpgid(0) == Ok(home),
        |home| rustix::process::getpgid(None).is_ok_and(|group| group.as_raw_pid() == home),
        |home| bare(libc::SYS_getpgid, 0, 0) == home.into(),
    ];
    let moves: [fn(i32) -> bool; 3] = [
        |group| pgrp::setpgid(0, group).is_ok(),
        |group| rustix::process::setpgid(None, Pid::from_raw(group)).is_ok(),
        |group| bare(libc::SYS_setpgid, 0, group.into()) == 0,
    ];
    let home = pgrp::getpgrp().unwrap();
    let is_move = std::env::args().any(|word| word == "move");
    let (contestants, groups) = if is_move { (moves, [0, home]) } else { (queries, [home; 2]) };
    let run = |at: usize| {
        let call = black_box(contestants[at]);
        assert!((0..CALLS).all(|index| call(groups[index % 2])));
    };
    for [ours, rustix, bare] in interleave(ROUNDS, run) {
        println!("{ours} {rustix} {bare}");
    }
}
