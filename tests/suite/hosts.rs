//! The portable C tests and the `posix` backend, over stand-ins for other kernels: see c-tests/hosts.c.

use crate::kernel::Folder;
use crate::support::{Platform, Run, Scratch, source};
use std::path::Path;

const WRAPPED: &str = "getpgid getsid killpg open setpgid tcgetpgrp tcsetpgrp waitid";
/// These need Linux's PID namespaces.
const LEFT_OUT: &str = "killpg_reaches_group_1_from_within zero_is_an_id_inside_a_pid_namespace";

/// Builds the programs over a stand-in, with `library` and with these calls wrapped.
fn build_under(host: &str, library: &Path, wrapped: &str) -> Folder {
    let (platform, folder) = (Platform::with_backend("posix"), Folder::new());
    // A fortified `open` has another name.
    let flags = format!("-O0 -U_FORTIFY_SOURCE -DEMULATED -D{host}");
    let mut compile = platform.cc(&folder.scratch);
    compile.args(["-Wall", "-Wextra", "-Werror", "-c"]).args(flags.split(' '));
    compile.arg(source("c-tests/hosts.c")).succeeds();

    let mut build = folder.build(&platform, &flags);
    build.arg(folder.scratch.path("hosts.o")).arg(library);
    build.args(wrapped.split(' ').map(|name| format!("-Wl,--wrap={name}"))).succeeds();
    folder
}

fn pass_under(host: &str) -> Folder {
    let folder = build_under(host, &Platform::with_backend("posix").lib("libpgrp.a"), WRAPPED);
    pass(&folder, &[]);
    folder
}

/// The job handle is built for Linux's /proc here, so of its programs only `of_jobs` are run.
fn pass(folder: &Folder, of_jobs: &[&str]) {
    let platform = Platform::with_backend("posix");
    let is_chosen = |name: &String| !name.starts_with("job") || of_jobs.contains(&name.as_str());
    let programs = folder.programs().into_iter().filter(is_chosen);
    let mut run = folder.run(&platform);
    run.env("PGRP_TEST_BEYOND", LEFT_OUT).env("PGRP_TEST_OPERATIONS", "1000");
    run.args(programs).succeeds();
}

#[test]
#[ignore = "slow"]
fn xnu() {
    let scratch = Scratch::new();
    let script = r#"
        cd "$top"
        PGRP_BACKEND=posix RUSTFLAGS='--cfg xnu_signals' cargo rustc --locked --offline --quiet --release \
            -p pgrp-capi --crate-type staticlib --target-dir "$OLDPWD"
        cd "$OLDPWD"
        mv "$(find . -name libpgrp.a)" xnu.a"#;
    scratch.shell(scratch.root(), script).succeeds();
    let folder =
        build_under("XNU", &scratch.path("xnu.a"), &format!("{WRAPPED} _exit kill sigaddset"));
    pass(&folder, &["jobs", "job-events"]);
    folder.scratch.command("programs/job-truths").arg("a_job_that_needs_the_terminal").succeeds();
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
