//! The `posix` backend over stand-ins for other kernels: see c-tests/hosts.c.

use crate::support::{Platform, Run, STRICT_C, Scratch, source};

#[test]
fn the_helpers_and_dialects_hold_under_each_kernels_rules() {
    let (platform, scratch) = (Platform::with_backend("posix"), Scratch::new());
    let renames = ["setpgid", "getpgid", "getsid", "waitid"]
        .map(|name| format!("--redefine-sym={name}=host_{name}"));
    scratch.command("objcopy").args(renames).arg(platform.lib("libpgrp.a")).arg("lib.a").succeeds();
    let cases = |prefix: &str| {
        let mut command = platform.program(&scratch, "a.out");
        command.arg(prefix);
        command
    };
    for host in ["XNU", "FREEBSD_NETBSD", "OPENBSD", "ILLUMOS"] {
        let mut build = platform.cc(&scratch);
        build.args(STRICT_C).args(["-c", &format!("-D{host}")]).arg(source("c-tests/hosts.c"));
        build.succeeds();
        platform.harnessed(&scratch, "helpers.c").args(["hosts.o", "lib.a"]).succeeds();
        cases("").succeeds();

        for dialect in ["posix", "svr4", "bsd42", "lenient", "vms"] {
            Platform::wrappers(platform.pgrp_cc(&scratch, dialect), dialect).succeeds();
            let mut build = platform.harnessed(&scratch, "dialects.c");
            build.args(["wrappers.o", "hosts.o", "lib.a"]).succeeds();
            cases(&format!("{dialect}_")).succeeds();
        }
        cases("vms_takes").env("IN_GROUP_0", "1").succeeds();
    }
}
