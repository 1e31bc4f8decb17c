//! What the Rust API adds to the operations, which the C tests cover.

use crate::support::{Run, Scratch, source};
use pgrp::{Cause, Error};
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

#[test]
fn a_child_can_start_a_session_between_fork_and_exec() {
    let mut command = Command::new("cat");
    let start = || pgrp::svr4::setpgrp().map(drop).map_err(|_| io::ErrorKind::Other.into());
    // SAFETY: pgrp's functions are async-signal-safe.
    let mut child = unsafe { command.pre_exec(start) }.stdin(Stdio::piped()).spawn().unwrap();
    let pid = child.id() as pgrp::Pid;

    // OpenBSD answers no question about another session.
    let leader = if cfg!(target_os = "openbsd") { Err(Error::EPERM) } else { Ok(pid) };
    let kernels = rustix::process::getsid(Some(rustix::process::Pid::from_child(&child)));
    assert_eq!(kernels.ok().map(|session| session.as_raw_nonzero().get()), leader.ok());
    assert_eq!((pgrp::getsid(pid), pgrp::bsd::getpgrp(pid)), (leader, leader));
    assert_eq!(pgrp::bsd::setpgrp(pid, 0), Err(Error::EPERM));
    assert_eq!(pgrp::explain_setpgid(pid, 0, Error::EPERM), Cause::OtherSession);
    assert_eq!(pgrp::ensure_group(pid, 0), leader.map(drop));
    assert!(child.wait().unwrap().success());
}

#[test]
#[ignore = "slow"]
fn a_failure_in_libc_leaves_errno_alone() {
    let scratch = Scratch::new();
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\npgrp.path = {:?}\n",
        source("")
    );
    scratch.write("Cargo.toml", manifest);
    scratch.write("src/main.rs", include_str!("../dependent/errno.rs"));
    let mut cargo = scratch.command(env!("CARGO"));
    cargo
        .args(["run", "--offline", "--target-dir", "target"])
        .env("PGRP_BACKEND", "posix")
        .succeeds();
}
