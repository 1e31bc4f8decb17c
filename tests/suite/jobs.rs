//! The job handle on Linux, and its examples. kernel.rs runs the cases that any Unix can.

use crate::support::{Platform, Run, STRICT_C, Scratch, have, source, symbols};
use pgrp::job::{Job, Placement};
use std::time::Duration;

#[test]
fn stress_on_each_backend_and_on_older_kernels() {
    for (backend, kernel) in [("", "this"), ("", "6.8"), ("", "5.0"), ("posix", "this")] {
        let (platform, scratch) = (Platform::with_backend(backend), Scratch::new());
        platform
            .cc(&scratch)
            .args(STRICT_C)
            .arg(source("c-tests/linux/older-kernel.c"))
            .args(["-o", "as"])
            .succeeds();
        let is_real = kernel == "this";
        let keeps_the_group = is_real
            && backend.is_empty()
            && scratch.command("./as").arg(kernel).run().status.success();
        for file in ["jobs.c", "linux/jobs.c"] {
            platform.harnessed(&scratch, file).arg(platform.lib("libpgrp.a")).succeeds();
            let mut command = scratch.command(if is_real { "env" } else { "./as" });
            command.args((!is_real).then_some(kernel)).arg("./a.out");
            command.env("KEEPS_THE_GROUP", if keeps_the_group { "1" } else { "0" }).succeeds();
        }
    }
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
fn the_python_example_leaves_nothing_behind() {
    // `cat` ends only when every process of both pipelines has.
    let script = r#"run() { python3 -B "$top/examples/pipeline.py" "$prefix/lib/libpgrp.so" "$@"; }
        run 0.3 'setsid sleep 9999 | (trap "" TERM; sleep 9999)' | cat
        run 600 'sleep 9999 & exit 3' | cat"#;
    if have("python3") && have("setsid") {
        let said = Scratch::new().shell(&Platform::get().prefix, script).succeeds().stdout;
        assert_eq!(
            said,
            "spawned: timed out\nadopted: timed out\nspawned: exit status 3\nadopted: exit status 3\n"
        );
    }
}
