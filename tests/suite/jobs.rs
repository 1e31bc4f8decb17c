//! The job handle on Linux, and its examples. kernel.rs runs the cases that any Unix can.

use crate::support::{
    Platform, Run, STRICT_C, Scratch, baseline_names, read, setting, source, symbols,
};
use pgrp::job::{Job, Options, Placement};
use std::time::Duration;

/// Runs Linux's own programs, and `portable` too, as that version of the kernel would.
fn pass_on(backend: &str, kernel: &str, portable: &[&str]) {
    let (platform, scratch) = (Platform::with_backend(backend), Scratch::new());
    let mut build = platform.cc(&scratch);
    build.args(STRICT_C).arg(source("c-tests/linux/older-kernel.c")).args(["-o", "as"]).succeeds();
    let is_real = kernel == "this";
    let abilities = match is_real && backend.is_empty() {
        true => scratch.command("./as").arg(kernel).succeeds().stdout,
        false => String::new(),
    };
    for file in
        ["linux/jobs.c", "linux/job-sandboxes.c", "linux/job-callers.c"].iter().chain(portable)
    {
        let mut build = platform.harnessed(&scratch, file);
        build.arg("-O0").args(backend.is_empty().then_some("-DSPARE_GROUPS"));
        build.arg(platform.lib("libpgrp.a")).succeeds();
        let mut command = scratch.command(if is_real { "env" } else { "./as" });
        command.args((!is_real).then_some(kernel)).arg("./a.out");
        command.envs(abilities.lines().filter_map(|line| line.split_once('=')));
        // The real kernel gets the longer run.
        let rounds = setting("PGRP_TEST_ROUNDS", if abilities.is_empty() { 1 } else { 3 });
        command.env("PGRP_TEST_ROUNDS", rounds.to_string()).succeeds();
    }
}

#[test]
fn on_this_kernel() {
    pass_on("", "this", &["job-truths.c"]);
}

#[test]
#[ignore = "slow"]
fn on_linux_6_8() {
    pass_on("", "6.8", &["jobs.c", "job-events.c", "job-truths.c"]);
}

#[test]
#[ignore = "slow"]
fn on_linux_5_0() {
    pass_on("", "5.0", &["jobs.c", "job-contract.c"]);
}

#[test]
#[ignore = "slow"]
fn on_the_posix_backend() {
    pass_on("posix", "this", &[]);
}

#[test]
#[ignore = "slow"]
fn real_programs_end_as_well_as_under_killpg() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    platform.harnessed(&scratch, "linux/beside-killpg.c").arg(platform.lib("libpgrp.a")).succeeds();
    platform.program(&scratch, "a.out").succeeds();
}

#[test]
fn threads_that_run_jobs_are_clean_under_thread_sanitizer() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let mut build = platform.cc(&scratch);
    build.args(STRICT_C).args(["-fsanitize=thread", "-pthread"]);
    build.arg(source("c-tests/linux/job-threads.c")).arg(platform.lib("libpgrp.a")).succeeds();
    assert_eq!(scratch.command("setarch").args(["-R", "./a.out"]).succeeds().stderr, "");
}

#[test]
fn the_child_calls_no_wrapper_in_the_callers_memory() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let mut build = platform.cc(&scratch);
    build
        .args(STRICT_C)
        .arg(source("c-tests/linux/wrapped-calls.c"))
        .arg(platform.lib("libpgrp.a"));
    build.succeeds();
    platform.program(&scratch, "a.out").succeeds();
}

#[test]
fn a_job_runs_under_each_sanitizer() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    for compiler in platform.each_compiler() {
        for sanitizer in ["-fsanitize=address", "-fsanitize=thread"] {
            let mut build = compiler.cc(&scratch);
            build.arg(sanitizer).arg(source("examples/launcher.c")).arg(platform.lib("libpgrp.a"));
            build.succeeds();
            // Older sanitizers cannot bear a recent kernel's address randomisation.
            let ran =
                scratch.command("setarch").args(["-R", "./a.out", "sh", "-c", "exit 3"]).run();
            assert_eq!((ran.status.code(), &*ran.stderr), (Some(3), ""), "{sanitizer}: {ran}");
        }
    }
}

/// A panic would need `abort`.
#[test]
fn the_handle_is_one_member_that_cannot_panic() {
    let scratch = Scratch::new();
    scratch
        .command("ar")
        .arg("x")
        .arg(Platform::get().lib("libpgrp.a"))
        .arg("pgrp_job_adopt.o")
        .succeeds();
    let member = scratch.path("pgrp_job_adopt.o");
    let is_a_jobs = |name: &String| name.starts_with("pgrp_job_");
    let functions: Vec<String> = baseline_names().into_iter().filter(is_a_jobs).collect();
    assert_eq!(symbols(&member, "-g --defined-only"), functions);
    let imports = symbols(&member, "-u");
    assert!(!imports.iter().any(|name| name == "abort" || name.contains("pgrp")), "{imports:?}");
}

#[test]
fn a_static_program_that_uses_no_job_has_none_of_it() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let file = scratch
        .write("t.c", "#include <pgrp.h>\nint main(void) { return pgrp_ensure_group(0, 0); }");
    platform.cc(&scratch).arg(file).arg(platform.lib("libpgrp.a")).succeeds();
    let names = symbols(&scratch.path("a.out"), "-a");
    assert!(
        names.contains(&"pgrp_ensure_group".into())
            && !names.iter().any(|name| name.contains("job"))
    );
}

#[test]
fn a_rust_job_is_shared_between_threads() {
    let job = Job::spawn([c"sh", c"-c", c"sleep 600 | sleep 600"], Placement::Session).unwrap();
    let kernels = rustix::process::getsid(rustix::process::Pid::from_raw(job.id())).unwrap();
    assert_eq!(kernels.as_raw_nonzero().get(), job.id());
    std::thread::scope(|scope| {
        scope.spawn(|| job.end(Duration::from_secs(600)).unwrap());
        assert_eq!(job.wait(None), Ok(libc::SIGTERM));
    });
    assert_eq!((job.is_running(), job.signal(0)), (Ok(false), Err(pgrp::Error::ESRCH)));
}

#[test]
fn a_rust_job_names_its_processes_and_ends_when_it_is_dropped() {
    let options = Options::new().end_on_drop(Duration::from_secs(600));
    let job = options.spawn([c"sh", c"-c", c"sleep 600 & exit 3"]).unwrap();
    assert_eq!((job.wait(None), job.signal_leader(0)), (Ok(3 << 8), Err(pgrp::Error::ESRCH)));
    let mut ids = [0; 2];
    assert_eq!((job.processes(&mut []), job.processes(&mut ids), ids[1]), (Ok(1), Ok(1), 0));
    let orphan = rustix::process::Pid::from_raw(ids[0]);
    assert_eq!(rustix::process::getpgid(orphan).unwrap().as_raw_nonzero().get(), job.id());
    drop(job);
    let status = std::fs::read_to_string(format!("/proc/{}/stat", ids[0]));
    assert!(
        status.is_err() || status.is_ok_and(|text| text.contains(") Z ") || text.contains(") X "))
    );
}

#[test]
fn the_manuals_c_example_gives_the_status_or_ends_the_command() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let manual = read(source("docs/jobs.md"));
    let example = manual.split("```c\n").nth(1).unwrap().split_once("```").unwrap().0;
    let mut build = platform.cc(&scratch);
    build.args(STRICT_C).arg(scratch.write("limit.c", example)).arg(platform.lib("libpgrp.a"));
    build.succeeds();
    // `cat` ends only when every process of the job has.
    let script =
        "./a.out sh -c 'sleep 9999 & exit 3' | cat; ./a.out sh -c 'sleep 9999 | sleep 9999' | cat";
    let said = scratch.shell(&platform.prefix, script).succeeds().stdout;
    assert_eq!(said, "exit status 3\nended by signal 15\n");
}
