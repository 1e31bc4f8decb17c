//! Real modern programs and libraries around the old one.

use super::{Fixture, PROGRAM_MENDED, UNTOUCHED, quietly};
use crate::support::{Platform, Run, Scratch, have, have_curses, skip, which};
use std::fs;
use std::os::unix::fs::{PermissionsExt, chown};
use std::path::Path;
use std::process::Command;

fn behind_sh(fixture: &Fixture, legacy: &str, script: &str) -> Command {
    let mut shell = fixture.scratch.command("sh");
    shell.args(["-c", script]).env("PGRP_LEGACY", legacy);
    shell.env("LD_PRELOAD", fixture.platform.lib("libpgrp-preload.so"));
    shell
}

#[test]
fn the_list_applies_behind_make_and_sh_and_as_an_interpreter() {
    let fixture = Fixture::new();
    fixture.scratch.write("Makefile", "all:\n\t@cd lib && ../link && ../copy\n");
    let script = "ln -s old link && cp old copy && make --no-print-directory";
    assert_eq!(
        quietly(&mut behind_sh(&fixture, "old", script)),
        [PROGRAM_MENDED, UNTOUCHED].concat()
    );

    fixture.scratch.executable("lib/script", "#!./old cd\n");
    // `old` takes the script for a directory, and fails after its report.
    assert_eq!(behind_sh(&fixture, "old", "lib/script").run().stdout, PROGRAM_MENDED);
    assert_eq!(behind_sh(&fixture, "lib/script", "lib/script").run().stdout, UNTOUCHED);
}

#[test]
fn the_list_applies_to_a_program_executed_by_descriptor() {
    if have("python3") {
        let script = r#"python3 -c 'import os; os.execve(os.open("old", 0), ["x"], os.environ)'"#;
        assert_eq!(quietly(&mut behind_sh(&Fixture::new(), "old", script)), PROGRAM_MENDED);
    }
}

#[test]
fn a_listed_file_may_be_built_later() {
    let fixture = Fixture::new();
    let ran = behind_sh(&fixture, "later", "cp old later && ./later").succeeds();
    assert_eq!((&*ran.stdout, ran.stderr.lines().count()), (PROGRAM_MENDED, 1), "{ran}");
}

#[test]
fn the_loader_can_be_run_by_hand() {
    let fixture = Fixture::new();
    let script = r#"$(readelf -l old | sed -n 's/.*interpreter: \(.*\)]/\1/p') ./old"#;
    assert_eq!(quietly(&mut behind_sh(&fixture, "old", script)), PROGRAM_MENDED);
}

#[test]
fn python_keeps_the_hosts_getpgrp() {
    if !have("python3") {
        return;
    }
    let fixture = Fixture::new();
    let script = "import os; os.setpgrp(); print(os.getpgrp() == os.getpgid(0) == os.getpid())";
    for variables in [&[][..], &[("PGRP_LEGACY", "old")]] {
        let report = quietly(fixture.old(variables).args(["exec", "python3", "-c", script]));
        assert_eq!(report, [PROGRAM_MENDED, "True\n"].concat());
    }
}

#[test]
fn ncurses_keeps_the_hosts_getpgrp() {
    if !have_curses() {
        return;
    }
    let (platform, scratch) = (Platform::get(), Scratch::new());
    Platform::wrappers(platform.cc(&scratch), "bsd").succeeds();
    let build = || platform.harnessed(&scratch, "../porter/c-tests/preload/curses.c");
    build().args(["wrappers.o", "-lncurses"]).arg(platform.lib("libpgrp-bsd.a")).succeeds();
    platform.program(&scratch, "a.out").succeeds();

    build().args(["wrappers.o", "-lncurses"]).succeeds();
    let traced = |legacy: &str| {
        let mut command = platform.preloaded(&scratch, "a.out");
        command.env("PGRP_LEGACY", legacy).env("PGRP_TRACE", "/dev/stderr").run()
    };
    let ran = traced("a.out");
    assert!(ran.status.success() && ran.stderr.matches("getpgrp(").count() == 1, "{ran}");
    // With everything called legacy, ncurses's own calls show, so the test did reach them.
    let ran = traced("/");
    assert!(ran.stderr.contains(" tcgetpgrp(") && ran.stderr.contains(" getpgrp("), "{ran}");
}

#[test]
fn a_set_id_process_ignores_the_variables() {
    // Its loader ignores LD_PRELOAD, so link the library in, as /etc/ld.so.preload would load it.
    let library = Platform::get().lib("libpgrp-preload.so");
    let fixture =
        Fixture::built_with(&format!("-Wl,--no-as-needed {}", library.display()), "-fPIC");
    let old = fixture.scratch.path("old");
    let run = || quietly(fixture.scratch.command(&old).env("PGRP_TRACE", "trace"));
    assert_eq!(run(), PROGRAM_MENDED);
    fs::remove_file(fixture.scratch.path("trace")).unwrap();

    let make_set_id = |file: &Path, group: u32| {
        chown(file, None, Some(group)).is_ok()
            && fs::set_permissions(file, fs::Permissions::from_mode(0o2755)).is_ok()
    };
    // `id` shows whether the kernel honours the bit here.
    let id = fixture.scratch.executable("id", fs::read(which("id").unwrap()).unwrap());
    let takes_effect = |&group: &u32| {
        make_set_id(&id, group)
            && quietly(fixture.scratch.command(&id).arg("-g")).trim() == group.to_string()
    };
    let own = rustix::process::getegid().as_raw();
    let groups = rustix::process::getgroups().unwrap().into_iter().map(|group| group.as_raw());
    let Some(group) = groups.chain([65534]).filter(|&group| group != own).find(takes_effect) else {
        return skip("a set-group-ID program takes root or a second group, and no nosuid mount");
    };
    assert!(make_set_id(&old, group));
    assert_eq!(run(), UNTOUCHED);
    assert!(!fixture.scratch.path("trace").exists());
}

/// glibc lets only one library go first, and before 2.34 that could be libpthread.
#[test]
fn a_library_that_goes_first_may_move_the_environment() {
    let fixture = Fixture::new();
    let script = r#"
        echo 'int first;' >first.c
        echo '__attribute__((constructor)) static void grow(void) { setenv("NEW", "1", 1); }' >grow.c
        echo 'main() { execl("./old", "old", (char *)0); return 2; }' >parent.c
        cc -shared -fPIC first.c -Wl,-z,initfirst -o libfirst.so
        for first in '' -Wl,-z,initfirst; do
            cc -w -std=gnu89 -shared -fPIC grow.c $first -o libgrow.so
            for order in '-lgrow -lfirst' '-lfirst -lgrow'; do
                cc -w -std=gnu89 parent.c -L. -Wl,--no-as-needed,-rpath,"$PWD" $order -o parent
                LD_PRELOAD=$prefix/lib/libpgrp-preload.so ./parent
            done
        done"#;
    let report = quietly(&mut fixture.scratch.shell(&fixture.platform.prefix, script));
    assert_eq!(report, UNTOUCHED.repeat(4));
}
