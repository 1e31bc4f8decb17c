//! The first promise: what 704dcbd, d702c19 and a4c4ec8 released stays. Add to these lists; never take from them.
//! crates/capi/baseline.txt does the same for the C symbols.

use crate::preload::{Fixture, LIBRARY_MENDED, PROGRAM_MENDED, UNTOUCHED};
use crate::scan::Report;
use crate::support::{Platform, Run, STRICT_C, Scratch, make, read, source};
use core::ffi::{CStr, c_char, c_int};
use core::time::Duration;
use pgrp::job::{Job, Placement, RawCommand};
use pgrp::{Cause, Error, Pid, Result};

const DIALECTS: &str = "posix sysv svr4 bsd bsd42 vms lenient";

const PATHS: &str = "bin/pgrp include/pgrp.h include/pgrp/auto.h include/pgrp/names.h
    include/pgrp/overlay.h include/pgrp/overlay/signal.h include/pgrp/overlay/unistd.h
    lib/libpgrp.a lib/libpgrp.so lib/libpgrp.so.0 lib/libpgrp-preload.so lib/libpgrp-bsd.a
    lib/libpgrp-bsd42.a lib/libpgrp-posix.a lib/libpgrp-svr4.a lib/libpgrp-sysv.a
    lib/pkgconfig/pgrp.pc lib/pkgconfig/pgrp-overlay.pc lib/cmake/pgrp/pgrp-config.cmake
    lib/cmake/pgrp/pgrp-config-version.cmake share/pgrp/targets
    share/bash-completion/completions/pgrp share/zsh/site-functions/_pgrp
    share/fish/vendor_completions.d/pgrp.fish share/doc/pgrp/LICENSE-APACHE
    share/doc/pgrp/LICENSE-MIT share/man/man1/pgrp.1 share/man/man3/pgrp.3
    share/man/man3/pgrp_setpgid.3 share/man/man7/pgrp-dialects.7
    bin/pgrp-cc include/pgrp/job.h include/pgrp/old.h include/pgrp/old include/pgrp/old-bsd.h
    include/pgrp/old-bsd include/pgrp/old-bsd-overlay.h include/pgrp/port.h include/pgrp/vendors.h
    lib/libpgrp-old.a lib/libpgrp-old-bsd.a lib/libpgrp-idle.so lib/pkgconfig/pgrp-old-bsd.pc
    lib/cmake/pgrp/pgrp-targets.cmake share/pgrp/compilers/auto/cc/cc
    share/pgrp/compilers/auto+old/cc/cc share/pgrp/compilers/auto+old-bsd/cc/cc
    share/man/man1/pgrp-build.1 share/man/man1/pgrp-cc.1 share/man/man1/pgrp-run.1
    share/man/man1/pgrp-scan.1 share/man/man3/pgrp-job.3 share/man/man3/pgrp_job_spawn.3
    share/man/man7/pgrp-old.7 share/man/man7/pgrp-old-bsd.7";

/// `works COMPILER...` builds and runs a program that has BSD's calls.
const OLD_PROJECT: &str = r#"cp "$shapes/bsd-unistd.c" old.c; cp "$shapes/driver.c" .
    works() { rm -f a.out; "$@" old.c driver.c; ./a.out bsd; }
"#;

#[track_caller]
fn script(text: &str) -> String {
    let scratch = Scratch::new();
    let mut shell = scratch.shell(&Platform::get().prefix, &[OLD_PROJECT, text].concat());
    shell.env("XDG_CACHE_HOME", scratch.path("cache")).env("dialects", DIALECTS).succeeds().stdout
}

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

#[test]
fn installed_paths() {
    let prefix = Platform::get().prefix;
    let gone: Vec<&str> =
        PATHS.split_whitespace().filter(|path| !prefix.join(path).exists()).collect();
    assert_eq!(gone, [""; 0]);
}

#[test]
fn flags_of_the_compiler() {
    script(
        r#"echo 'int main(void) { return 0; }' >empty.c
        for dialect in auto $dialects; do pgrp cc --dialect $dialect --compiler cc -c empty.c; rm empty.o; done
        works pgrp cc
        works pgrp-cc"#,
    );
}

#[test]
fn flags_of_the_old_layers() {
    script(
        r#"printf '#include <sys/wait.h>\nunion wait status;\nmain() { return sigblock(0); }\n' >bsd.c
        printf '#include <varargs.h>\nf(va_alist) va_dcl { return 0; }\nmain() { return f(1); }\n' >c.c
        for command in 'cc --old-bsd' 'cc --old' 'build --old-bsd cc' 'build --old cc'; do
            pgrp $command -w bsd.c; ./a.out; rm a.out
        done
        for command in 'cc --old' 'build --old cc'; do pgrp $command -w c.c; ./a.out; rm a.out; done"#,
    );
}

#[test]
fn flags_of_build() {
    script(
        "works pgrp build cc
        works pgrp build --dialect bsd -- cc
        for dialect in auto $dialects; do pgrp build --dialect $dialect touch ran; rm ran; done",
    );
}

#[test]
fn flags_statuses_and_fields_of_scan() {
    let scratch = Scratch::new();
    scratch.copy(source("c-tests/shapes/bsd-unistd.c"), "old.c");
    scratch.write("new.c", "int main(void) { return 0; }\n");
    scratch.write("packed.tar.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\0");
    let [old, new, packed] =
        ["old.c", "new.c", "packed.tar.gz"].map(|file| Report::of(&scratch, &["--all", file]));
    assert_eq!([old.status(), new.status(), packed.status()], [1, 0, 125]);
    for (object, fields) in [
        (&old.json, "advice notes findings skipped"),
        (&old.list("findings")[0], "file line name form needs reason"),
        (&packed.list("skipped")[0], "file reason"),
    ] {
        fields
            .split(' ')
            .for_each(|field| assert!(object.get(field).is_some(), "{field}: {object}"));
    }
    assert!(old.json["advice"].is_string() && new.json["advice"].is_null());
}

#[test]
fn completions_and_the_version() {
    script("for shell in bash zsh fish; do pgrp completions $shell | grep -q dialect; done");
    assert_eq!(script("pgrp --version"), format!("pgrp {}\n", pgrp::version()));
}

#[test]
fn macros_of_the_overlay() {
    script(
        r#"overlay="$prefix/include/pgrp/overlay"
        echo 'int f(void) { return setpgid(0, 0) + (int)(long)setpgrp; }' >use.c
        binds() {
            cc -w -std=gnu89 -I"$overlay" -include "$overlay.h" -D$1 -c use.c
            nm -u use.o | grep -q "$2$"
        }
        for dialect in ${dialects/ vms/}; do
            binds PGRP_DIALECT_$(echo $dialect | tr a-z A-Z) pgrp_${dialect}_setpgrp
        done
        binds PGRP_DIALECT_VMS pgrp_vms_setpgid
        binds 'PGRP_DIALECT_SYSV -DPGRP_NO_JOB_CONTROL' pgrp_setpgid
        pgrp cc -w -std=gnu89 -DPGRP_DIALECT_SVR4 -c use.c && nm -u use.o | grep -q pgrp_svr4_setpgrp"#,
    );
}

#[test]
fn flags_and_variables_of_the_preload() {
    let fixture = Fixture::new();
    let run =
        |script: &str| fixture.scratch.shell(&fixture.platform.prefix, script).succeeds().stdout;
    for dialect in DIALECTS.split(' ') {
        let report = if dialect.starts_with("bsd") { PROGRAM_MENDED } else { UNTOUCHED };
        let as_flag = run(&format!("pgrp run --dialect {dialect} -- ./old"));
        let as_variable = fixture.old(&[("PGRP_DIALECT", dialect)]).succeeds().stdout;
        // Once svr4 has made a session, the library's own setpgrp fails as well.
        let expected = if dialect == "svr4" { "program=host" } else { report };
        assert!(as_flag.starts_with(expected) && as_variable == as_flag, "{dialect}: {as_flag}");
    }
    assert_eq!(run("pgrp run --legacy lib --trace=by-flag ./old"), LIBRARY_MENDED);
    let variables = [("PGRP_LEGACY", "lib"), ("PGRP_TRACE", "by-variable")];
    assert_eq!(fixture.old(&variables).succeeds().stdout, LIBRARY_MENDED);
    for trace in ["by-flag", "by-variable"] {
        assert!(read(fixture.scratch.path(trace)).contains(" bsd setpgrp(0, -5)"));
    }
}

/// tests/suite/install.rs uses each of make's variables.
#[test]
fn make_goals() {
    let goals = "all install uninstall test demo cross bench dist deb generate clean
                 lib install-lib bundle";
    let plan = |goal: &str| make().args(["-nB", goal]).succeeds().stdout;
    let (all, lib) = (plan("all"), plan("lib"));
    for goal in goals.split_whitespace() {
        // A goal that has lost its recipe still succeeds, with only its prerequisites' commands.
        let planned = plan(goal);
        let is_a_prerequisites =
            !["all", "lib"].contains(&goal) && [&all, &lib].contains(&&planned);
        assert!(!planned.is_empty() && !is_a_prerequisites, "{goal}");
    }
    assert_ne!(all, lib);
}
