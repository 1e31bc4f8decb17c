//! `PGRP_TRACE`.

use super::{Fixture, quietly};
use crate::routes::Idioms;
use crate::support::{Platform, Run, Scratch, read};

#[test]
fn a_line_has_the_call_its_result_and_the_cause() {
    let fixture = Fixture::new();
    fixture.scratch.write("trace", "earlier\n");
    let pid = fixture.old(&[("PGRP_TRACE", "trace")]).succeeds().pid;
    let calls = format!(
        "{pid} bsd getpgrp(2147483647) = -1 ESRCH\n\
         {pid} bsd setpgrp(0, -5) = -1 EINVAL: The group ID is negative; pass 0 or a positive ID.\n"
    );
    // Once from its constructor and once from main, and nothing from the libraries.
    assert_eq!(read(fixture.scratch.path("trace")), format!("earlier\n{calls}{calls}"));
}

#[test]
fn posix_calls_are_traced_and_keep_the_hosts_meaning() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let program = "main() { setpgid(0, 0); getpgid(0); getpgrp(); getsid(-1); setsid(); \
                   tcgetpgrp(-1); tcsetpgrp(0, 7); setpgrp(); return killpg(1, 0); }";
    platform.cc(&scratch).args(["-std=gnu89", "-w"]).arg(scratch.write("a.c", program)).succeeds();
    let mut command = platform.preloaded(&scratch, "a.out");
    let ran = command.env("PGRP_TRACE", "/dev/stderr").env("PGRP_DIALECT", "posix").succeeds();
    let lines: Vec<String> =
        ran.stderr.lines().map(|line| line.replace(&ran.pid.to_string(), "P")).collect();
    let expected = [
        "setpgid(0, 0) = 0",
        "getpgid(0) = P",
        "getpgrp() = P",
        "getsid(-1) = -1 ESRCH",
        "setsid() = -1 EPERM: The caller is a group leader, or a group bears its ID, so it cannot \
         start a session; fork, and make the call in the child. The lenient dialect allows it, \
         if the caller is alone in its group.",
        "tcgetpgrp(-1) = -1 EBADF",
        "tcsetpgrp(0, 7) = -1 ENOTTY",
        "setpgrp() = P",
        "killpg(1, 0) = 0",
    ];
    assert_eq!(lines, expected.map(|line| format!("P posix {line}")));
}

#[test]
fn a_failed_bsd42_call_gets_the_cause_that_applies() {
    let idioms = Idioms::new("");
    Platform::wrappers(idioms.cc(), "bsd42").succeeds();
    idioms.link().succeeds();
    let mut command = idioms.platform.preloaded(&idioms.scratch, "a.out");
    command.arg("bsd42_cannot").env("PGRP_DIALECT", "bsd42").env("PGRP_TRACE", "/dev/stderr");
    let trace = command.succeeds().stderr;
    assert!(trace.contains("= -1 EPERM: No such group"), "{trace}");
    assert!(trace.contains("setpgrp(0, 0) = -1 EPERM: The caller is a group leader"), "{trace}");
}

#[test]
fn it_never_harms_the_program() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    Platform::wrappers(platform.cc(&scratch), "bsd").succeeds();
    platform
        .harnessed(&scratch, "../porter/c-tests/preload/tracing.c")
        .arg("wrappers.o")
        .succeeds();
    quietly(platform.preloaded(&scratch, "a.out").arg("file_").env("PGRP_TRACE", "trace"));
    platform
        .preloaded(&scratch, "a.out")
        .arg("stderr_")
        .env("PGRP_TRACE", "/dev/stderr")
        .succeeds();
}
