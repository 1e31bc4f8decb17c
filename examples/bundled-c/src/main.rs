//! Calls the old C, whose `setpgrp` and `getpgrp` are pgrp's.

// Only the C refers to this crate, so Rust has to be told to link it.
use pgrp_sys as _;

unsafe extern "C" {
    safe fn make_leader(pid: i32) -> i32;
}

fn main() {
    let own = std::process::id() as i32;
    println!("process {own} leads group {}", make_leader(own));
    println!("a process that does not exist gives {}", make_leader(i32::MAX));
}
