//! The first promise: what 704dcbd released stays. Add to these lists; never take from them.
//! crates/capi/baseline.txt does the same for the C symbols.

use crate::preload::{Fixture, LIBRARY_MENDED, PROGRAM_MENDED, UNTOUCHED};
use crate::support::{Platform, Run, Scratch, make, read};
use core::ffi::{CStr, c_int};
use pgrp::{Cause, Error, Pid, Result};

const DIALECTS: &str = "posix sysv svr4 bsd bsd42 vms";

const PATHS: &str = "bin/pgrp include/pgrp.h include/pgrp/auto.h include/pgrp/names.h
    include/pgrp/overlay.h include/pgrp/overlay/signal.h include/pgrp/overlay/unistd.h
    lib/libpgrp.a lib/libpgrp.so lib/libpgrp.so.0 lib/libpgrp-preload.so lib/libpgrp-bsd.a
    lib/libpgrp-bsd42.a lib/libpgrp-posix.a lib/libpgrp-svr4.a lib/libpgrp-sysv.a
    lib/pkgconfig/pgrp.pc lib/pkgconfig/pgrp-overlay.pc lib/cmake/pgrp/pgrp-config.cmake
    lib/cmake/pgrp/pgrp-config-version.cmake share/pgrp/targets
    share/bash-completion/completions/pgrp share/zsh/site-functions/_pgrp
    share/fish/vendor_completions.d/pgrp.fish share/doc/pgrp/LICENSE-APACHE
    share/doc/pgrp/LICENSE-MIT share/man/man1/pgrp.1 share/man/man3/pgrp.3
    share/man/man3/pgrp_setpgid.3 share/man/man7/pgrp-dialects.7";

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
fn installed_paths() {
    let prefix = Platform::get().prefix;
    let gone: Vec<&str> =
        PATHS.split_whitespace().filter(|path| !prefix.join(path).exists()).collect();
    assert_eq!(gone, [""; 0]);
}

#[test]
fn flags_of_the_compiler_and_the_overlay() {
    let script = r#"
        echo 'int main(void) { return 0; }' >empty.c
        for dialect in auto $dialects; do pgrp cc --dialect $dialect --compiler cc -c empty.c; done
        for shell in bash zsh fish; do pgrp completions $shell | grep -q dialect; done
        pgrp --version
        overlay="$prefix/include/pgrp/overlay"
        echo 'int f(void) { return setpgid(0, 0) + (int)(long)setpgrp; }' >use.c
        binds() {
            cc -w -std=gnu89 -I"$overlay" -include "$overlay.h" -D$1 -c use.c
            nm -u use.o | grep -q "$2$"
        }
        for dialect in ${dialects% vms}; do
            binds PGRP_DIALECT_$(echo $dialect | tr a-z A-Z) pgrp_${dialect}_setpgrp
        done
        binds PGRP_DIALECT_VMS pgrp_vms_setpgid
        binds 'PGRP_DIALECT_SYSV -DPGRP_NO_JOB_CONTROL' pgrp_setpgid
        pgrp cc -w -std=gnu89 -DPGRP_DIALECT_SVR4 -c use.c && nm -u use.o | grep -q pgrp_svr4_setpgrp"#;
    Scratch::new().shell(&Platform::get().prefix, script).env("dialects", DIALECTS).succeeds();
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
    for goal in "all install uninstall test demo cross bench dist deb generate clean".split(' ') {
        assert!(!make().args(["-n", goal]).succeeds().stderr.contains("No rule"), "{goal}");
    }
}
