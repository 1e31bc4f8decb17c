//! The portable C tests and the `posix` backend, over stand-ins for other kernels: see c-tests/hosts.c.

use crate::kernel::Folder;
use crate::support::{Platform, Run, source};

const WRAPPED: &str = "getpgid getsid killpg open setpgid tcgetpgrp tcsetpgrp waitid";
/// These need Linux's PID namespaces.
const LEFT_OUT: &str = "killpg_reaches_group_1_from_within zero_is_an_id_inside_a_pid_namespace";

fn pass_under(host: &str) -> Folder {
    let (platform, folder) = (Platform::with_backend("posix"), Folder::new());
    // A fortified `open` has another name.
    let flags = format!("-O0 -U_FORTIFY_SOURCE -DEMULATED -D{host}");
    let mut compile = platform.cc(&folder.scratch);
    compile.args(["-Wall", "-Wextra", "-Werror", "-c"]).args(flags.split(' '));
    compile.arg(source("c-tests/hosts.c")).succeeds();

    let mut build = folder.build(&platform, &flags);
    build.arg(folder.scratch.path("hosts.o")).arg(platform.lib("libpgrp.a"));
    build.args(WRAPPED.split(' ').map(|name| format!("-Wl,--wrap={name}"))).succeeds();

    // The job handle is built for Linux's kernel here, whatever the backend.
    let programs = folder.programs().into_iter().filter(|name| !name.starts_with("job"));
    let mut run = folder.run(&platform);
    run.env("PGRP_TEST_BEYOND", LEFT_OUT).env("PGRP_TEST_OPERATIONS", "1000");
    run.args(programs).succeeds();
    folder
}

#[test]
#[ignore = "slow"]
fn xnu() {
    pass_under("XNU");
}

#[test]
#[ignore = "slow"]
fn freebsd() {
    pass_under("FREEBSD");
}

#[test]
#[ignore = "slow"]
fn netbsd() {
    pass_under("NETBSD");
}

#[test]
#[ignore = "slow"]
fn openbsd() {
    pass_under("OPENBSD");
}

#[test]
#[ignore = "slow"]
fn illumos() {
    let scratch = pass_under("ILLUMOS").scratch;
    scratch.command("programs/dialects-vms").arg("vms_takes").env("IN_GROUP_0", "1").succeeds();
}
