//! `--old-bsd`. The C programs are in porter/c-tests/old-bsd.

use crate::support::{Platform, Run, STRICT_C, Scratch, have, source, symbols};
use std::process::Command;

fn layered(platform: &Platform, scratch: &Scratch) -> Command {
    let mut command = scratch.command(platform.prefix.join("bin/pgrp"));
    command.args(["cc", "--old-bsd", "--compiler", &platform.compiler.join(" ")]);
    command
}

/// GCC and Clang, for another target too.
pub fn compilers() -> Vec<Platform> {
    let platform = Platform::get();
    let mut all = platform.each_compiler();
    if let Some(target) =
        platform.compiler[0].strip_suffix("-gcc").filter(|prefix| prefix.contains("linux"))
        && have("clang")
    {
        all.push(Platform {
            compiler: vec!["clang".into(), format!("--target={target}")],
            ..platform
        });
    }
    all
}

fn cases_hold(files: &[&str], variants: &[&str]) {
    for platform in compilers() {
        let scratch = Scratch::new();
        let plain = ["c-tests/harness.c", "porter/c-tests/old-bsd/witness.c"].map(source);
        platform.cc(&scratch).args(STRICT_C).arg("-c").args(plain).succeeds();
        for flags in variants {
            let mut build = layered(&platform, &scratch);
            build.args(STRICT_C).args(["-std=gnu11", "harness.o", "witness.o"]);
            build.args(files.iter().map(|file| source("porter/c-tests/old-bsd").join(file)));
            assert_eq!(build.args(flags.split_whitespace()).succeeds().stderr, "");
            platform.program(&scratch, "a.out").succeeds();
        }
    }
}

const LARGE: &str = "-D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=1";

#[test]
fn waiting_and_signals() {
    cases_hold(&["signals.c"], &["", LARGE]);
}

#[test]
fn terminal_modes() {
    cases_hold(&["modes.c", "beside-termios.c"], &["", "-DTERMIOS_FIRST"]);
}

#[test]
fn terminals_and_their_names() {
    cases_hold(&["terminals.c"], &["", "-D_FILE_OFFSET_BITS=64", LARGE]);
}

#[test]
fn what_linux_has_in_another_way() {
    cases_hold(&["truths.c"], &[""]);
}

#[test]
fn an_old_program_takes_a_terminal_and_runs_a_job() {
    let (scratch, window) = (Scratch::new(), source("porter/c-tests/old-bsd/window.c"));
    for platform in compilers() {
        assert!(!platform.pgrp_cc(&scratch, "bsd42").arg(&window).run().status.success());
        for flags in ["-O0", "-O2 -ansi -D_DEFAULT_SOURCE", "-O2 -ansi -D_XOPEN_SOURCE=500"] {
            layered(&platform, &scratch).arg("-w").args(flags.split(' ')).arg(&window).succeeds();
            platform.program(&scratch, "a.out").succeeds();
        }
    }
}

#[test]
fn links_or_says_why_not() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let ran =
        layered(&platform, &scratch).arg("-w").arg(source("porter/c-tests/old-bsd/window.c")).run();
    assert_eq!(ran.status.success(), platform.is_linux(), "{ran}");
    assert_eq!(ran.stderr.contains("only for Linux"), !platform.is_linux(), "{ran}");
}

/// The tests below run this machine's own tools.
fn on_this_machine(script: &str) {
    let platform = Platform::get();
    if platform.target.is_empty() {
        let scratch = Scratch::new();
        scratch.copy(source("porter/c-tests/old-bsd/window.c"), "window.c");
        scratch.write(
            "own.c",
            "void *calloc(n, m) long n, m; { return memset(malloc(n * m), 0, n * m); }\n",
        );
        scratch.write("user.c", "main(n) { char *volatile p = calloc(n, 99); return *p; }\n");
        scratch.shell(&platform.prefix, script).succeeds();
    }
}

#[test]
fn each_route_supplies_it() {
    if !["pkg-config", "cmake", "musl-gcc", "clang-19"].into_iter().all(have) {
        return;
    }
    on_this_machine(
        r#"check() { ./window; rm window; }
        pgrp build --old-bsd make window; check
        pgrp-cc --old-bsd --dialect bsd42 -c window.c; pgrp-cc -w --old-bsd window.o -o window; check
        for compiler in musl-gcc clang-19; do pgrp cc --old-bsd --compiler $compiler window.c -o window; check; done
        cc window.c $(pkg-config --cflags --libs pgrp-old-bsd) -Wl,-rpath,"$prefix/lib" -o window; check
        printf '%s\n' 'cmake_minimum_required(VERSION 3.13)' 'project(old C)' 'find_package(pgrp REQUIRED)' \
            'add_executable(window window.c)' 'target_link_libraries(window pgrp::old-bsd)' \
            'add_executable(own own.c user.c)' 'target_link_libraries(own pgrp::old-bsd)' >CMakeLists.txt
        cmake -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_C_FLAGS=-O2 .; make; check; timeout 60 ./own"#,
    );
}

#[test]
fn the_language_takes_old_c_and_the_command_line_has_the_last_word() {
    on_this_machine(
        r#"echo 'int shared, restrict; main() { return other(1, 2); }' >one.c
        echo 'int shared; other(a, b) { return b - 2; }' >two.c
        pgrp cc --old-bsd one.c two.c; ./a.out
        fails pgrp cc --old-bsd -fno-common one.c two.c
        pgrp cc --old-bsd -std=c99 one.c two.c; ./a.out"#,
    );
}

#[test]
fn the_headers_serve_cxx() {
    if !have("c++") {
        return;
    }
    on_this_machine(
        r#"printf '#include <%s.h>\n' sgtty signal sys/wait stdlib termios fcntl sys/stat setjmp >new.cc
        echo 'int main() { union wait how; how.w_status = 0; wait(&how); return WEXITSTATUS(how) + sigblock(0); }' >>new.cc
        pgrp cc --old-bsd --compiler c++ -Wall -Werror new.cc; ./a.out
        printf '#include <signal.h>\nextern "C" sighandler_t signal(int, sighandler_t) noexcept;' >t.cc
        pgrp cc --old-bsd --compiler c++ -c t.cc"#,
    );
}

#[test]
fn modes_that_linux_holds_in_another_way() {
    if !have("script") || !have("strace") {
        return;
    }
    on_this_machine(
        r#"mkdir new; printf '#include_next <termios.h>\n#undef B9600\n#define B9600 9600U\n' >new/termios.h
        printf '#include <%s.h>\n' sgtty termios >t.c
        echo 'main() { struct sgttyb m; int eight = LPASS8; gtty(0, &m); m.sg_ispeed = m.sg_ospeed = B9600;
            m.sg_flags = m.sg_flags & ~CBREAK | CRMOD | EVENP; return stty(0, &m) || ioctl(0, TIOCLBIS, &eight); }' >>t.c
        pgrp cc --old-bsd -w -isystem new t.c
        script -qec 'stty -icanon -icrnl -isig; strace -v -e ioctl -o calls ./a.out; stty -a >modes' /dev/null
        grep -q 'speed 9600' modes; grep -q ' icrnl' modes; grep -q '^isig' modes
        test "$(grep TCSETS calls | grep -o 'CS[78]' | tr -d '\n')" = CS7CS8"#,
    );
}

#[test]
fn a_programs_own_functions_and_headers_stay_its_own() {
    on_this_machine(
        r#"mkdir own; echo '#define OWN 0' >own/sgtty.h
        echo 'stty(a) { return 40 + a; } static sigblock() { return 1; } one() { return sigblock(); }' >one.c
        printf '#include <sgtty.h>\nmain() { return stty(2) - 42 + one() - 1 + sigblock(0) + OWN; }' >two.c
        printf '#include <signal.h>\n#include <sys/ioctl.h>\nvoid sigpause(); struct sgttyb gtty;' >three.c
        pgrp cc --old-bsd -Iown one.c two.c three.c
        ./a.out
        pgrp cc --old-bsd -w -O2 own.c user.c
        timeout 60 ./a.out"#,
    );
}

/// This also shows that there is no heap, panic or unwinding: each would need an import.
#[test]
fn the_archive_has_only_its_own_names_and_safe_imports() {
    let platform = Platform::get();
    if !platform.target.is_empty() {
        return;
    }
    let archive = platform.lib("libpgrp-old-bsd.a");
    assert!(
        symbols(&archive, "-g --defined-only").iter().all(|symbol| symbol.starts_with("pgrp_old_"))
    );
    let safe = "access chmod chown clock_gettime ioctl open open64 sigaction sigtimedwait stat \
                stat64 strlen syscall accept connect getsockopt ppoll recv recvfrom recvmsg send sendto \
                __errno_location __stat64_time64 __stat_time64";
    for import in symbols(&archive, "-u") {
        assert!(
            import.starts_with("pgrp_old_") || safe.split(' ').any(|name| name == import),
            "{import}"
        );
    }
}
