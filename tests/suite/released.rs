//! What has been released of the Rust API and the job handle stays. Add to these lists; never remove from them.
//! crates/capi/baseline.txt does the same for the C symbols.

use crate::support::{Platform, Run, STRICT_C, Scratch};
use core::ffi::{CStr, c_char, c_int};
use core::time::Duration;
use pgrp::job::{Job, Placement, RawCommand};
use pgrp::{Cause, Error, Pid, Result};

/// Most of this is checked by compiling it.
#[test]
fn rust_items() {
    let _: [fn(Pid, Pid) -> Result<()>; 5] = [
        pgrp::setpgid,
        pgrp::ensure_group,
        pgrp::bsd::setpgrp,
        pgrp::bsd42::setpgrp,
        pgrp::vms::setpgid,
    ];
    let _: [fn(Pid) -> Result<Pid>; 3] = [pgrp::getpgid, pgrp::getsid, pgrp::bsd::getpgrp];
    let _: [fn() -> Result<Pid>; 4] =
        [pgrp::getpgrp, pgrp::setsid, pgrp::posix::setpgrp, pgrp::svr4::setpgrp];
    let _: fn() -> core::result::Result<(), Error> = pgrp::sysv::setpgrp;
    let _: fn(c_int) -> Result<i32> = pgrp::tcgetpgrp;
    let _: [fn(c_int, Pid) -> Result<()>; 2] = [pgrp::tcsetpgrp, pgrp::set_foreground];
    let _: fn(Pid, c_int) -> Result<()> = pgrp::killpg;
    let _: fn(Pid, Pid, Error) -> Cause = pgrp::explain_setpgid;
    const _: (bool, &str, &CStr, c_int) = (
        pgrp::has_job_control(),
        pgrp::version(),
        Cause::Unknown.as_c_str(),
        Error::from_raw_os_error(1).raw_os_error(),
    );

    fn is_value<T: Copy + Eq + Send + Sync + core::hash::Hash + core::fmt::Debug + ToString>(_: T) {
    }
    let errors = [Error::EPERM, Error::ESRCH, Error::EACCES, Error::EINVAL, Error::ENOSYS];
    let _: &dyn core::error::Error = &errors[0];
    is_value(errors[0]);
    use Cause::*;
    is_value(NoError);
    let _ = [ChildHasExeced, NegativeGroup, NegativeProcess, UnsupportedId, SessionLeader];
    let _ = [OtherSession, NoSuchGroup, NotAChild, NoJobControl, Unknown];
    assert_eq!(
        errors.map(Error::raw_os_error),
        [libc::EPERM, libc::ESRCH, libc::EACCES, libc::EINVAL, libc::ENOSYS]
    );
}

#[test]
fn rust_items_of_the_later_dialects() {
    let _: fn(Pid, Pid) -> Result<()> = pgrp::lenient::setpgid;
    let _: fn() -> Result<()> = pgrp::lenient::setpgrp;
    let _: fn() -> Result<Pid> = pgrp::ensure_session;
    assert_eq!(pgrp::lenient::setpgid(0, -1), Err(Error::EINVAL));
}

#[test]
fn rust_items_of_the_job_handle() {
    let _: fn([&CStr; 2], Placement) -> Result<Job> = Job::spawn;
    let _: unsafe fn(&RawCommand, Placement) -> Result<Job> = Job::spawn_raw;
    let _: fn(Pid) -> Result<Job> = Job::adopt;
    let _: fn(&Job) -> Pid = Job::id;
    let _: fn(&Job, c_int) -> Result<()> = Job::signal;
    let _: fn(&Job) -> Result<bool> = Job::is_running;
    let _: fn(&Job, Option<Duration>) -> Result<c_int> = Job::wait;
    let _: fn(&Job, Duration) -> Result<()> = Job::end;
    fn is_shared<T: Send + Sync + core::fmt::Debug>() {}
    is_shared::<Job>();
    // A dependent may match every variant, and name every field.
    let (Placement::Group | Placement::Foreground | Placement::Session) = Placement::default();
    let list: *const *const c_char = core::ptr::null();
    let _ = RawCommand { arguments: list, environment: list, directory: Some(c""), stdio: [-1; 3] };
    assert_eq!(Placement::default(), Placement::Group);

    #[cfg(feature = "std")]
    {
        use pgrp::job::Pipes;
        use std::{io, process::Command};
        let _: fn(Command, Placement) -> io::Result<(Job, Pipes)> = Job::start;
        let _ = Pipes { stdin: None, stdout: None, stderr: None };
        assert_eq!(io::Error::from(Error::EPERM).raw_os_error(), Some(libc::EPERM));
    }
}

/// The baseline has the functions' signatures.
#[test]
fn flags_of_the_job_handle() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let text = "#include <pgrp/job.h>\n\
                _Static_assert(PGRP_JOB_SESSION == 1 && PGRP_JOB_FOREGROUND == 2, \"the values\");\n\
                pgrp_job *job;\n";
    platform.cc(&scratch).args(STRICT_C).arg("-c").arg(scratch.write("t.c", text)).succeeds();
}
