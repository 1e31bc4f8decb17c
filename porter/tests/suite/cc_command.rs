//! `pgrp cc` stands wherever `cc` does.

use crate::support::{Platform, Run, Scratch, have, needed, read, symbols};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

/// A directory with the shapes' `driver.c`, and an `old.c` that plain cc rejects.
fn project() -> Scratch {
    let scratch = Scratch::new();
    shell(&scratch, r#"cp "$shapes/driver.c" . && cp "$shapes/bsd-unistd.c" old.c"#).succeeds();
    scratch
}

fn shell(scratch: &Scratch, script: &str) -> Command {
    scratch.shell(&Platform::get().prefix, script)
}

/// `port` is `pgrp cc`, and `check ARGUMENTS` builds with the driver and runs. Neither may say anything.
#[track_caller]
fn quietly_with_each_compiler(script: &str) {
    let prelude = r#"port() { pgrp cc --compiler "$compiler" -Werror "$@"; }
        check() { rm -f program; port "$@" driver.c -o program; ./program bsd; }
    "#;
    for platform in Platform::get().each_compiler() {
        let scratch = project();
        let mut command = shell(&scratch, &[prelude, script].concat());
        let ran = command.env("compiler", &platform.compiler[0]).succeeds();
        assert_eq!(ran.stderr, "", "{ran}");
    }
}

#[test]
fn the_output_of_each_stage_is_ported() {
    quietly_with_each_compiler(
        "port -E old.c -o old.i; check old.i
        port -S old.c; check old.s
        port -c old.c; check old.o",
    );
}

#[test]
fn x_names_the_language_of_a_pipe_or_of_any_file() {
    quietly_with_each_compiler(
        "port -x c -c -o piped.o - <old.c; check piped.o
        cp old.c old.txt; check -x c old.txt",
    );
}

#[test]
fn assembly_passes_through() {
    quietly_with_each_compiler(
        r#"printf '\t.section .note.GNU-stack,"",%%progbits\n' >plain.s
        printf '#if 1\n#include "plain.s"\n#endif\n' >cooked.S
        port -c plain.s; test -f plain.o
        port -c cooked.S; test -f cooked.o
        check old.c plain.s cooked.S"#,
    );
}

#[test]
fn a_partial_link_and_a_static_one_work() {
    quietly_with_each_compiler(
        "port -c old.c; port -r old.o -o partial.o; check partial.o
        check -static old.c",
    );
}

#[test]
fn a_syntax_check_accepts_old_calls_and_no_other_fault() {
    quietly_with_each_compiler(
        "port -fsyntax-only old.c
        echo 'int broken = ;' >>old.c; fails port -fsyntax-only old.c 2>said",
    );
}

#[test]
fn dependencies_name_the_source_and_the_goal() {
    quietly_with_each_compiler(
        r#"port -M old.c | grep -q '^old.o: .*old.c'
        port -c -MD -MF members.d -MT goal "$shapes/bsd-members.c"; grep -q ^goal: members.d"#,
    );
}

#[test]
fn a_response_file_is_read() {
    quietly_with_each_compiler(
        r#"echo "-c 'old.c' -o \"with blank.o\"" >arguments
        port @arguments; check 'with blank.o'"#,
    );
}

#[test]
fn a_header_is_precompiled_and_a_linker_script_preprocessed() {
    quietly_with_each_compiler(
        r#"echo 'int x;' >header.h; port header.h -o header.pch; test -s header.pch
        echo '{ global: NAME; };' >script.in
        test "$(port -E -P -x c -DNAME=x script.in)" = '{ global: x; };'"#,
    );
}

#[test]
fn questions_about_the_compiler_get_its_own_answers() {
    quietly_with_each_compiler(
        r#"test "$(port --version)" = "$("$compiler" --version)"
        test "$(port -dumpmachine)" = "$("$compiler" -dumpmachine)"
        pgrp cc --compiler "$compiler" -v 2>&1 | grep -q '^Target: '"#,
    );
}

#[test]
fn the_result_needs_nothing_and_exports_nothing_of_ours() {
    let scratch = project();
    let script = "pgrp cc old.c driver.c -o program && pgrp cc -shared -fPIC old.c -o libold.so
                  cc driver.c ./libold.so && ./a.out bsd
                  pgrp cc -O2 -flto old.c driver.c && ./a.out bsd";
    shell(&scratch, script).succeeds();
    assert_eq!(needed(&scratch.path("program")), ["libc.so.6"]);
    assert_eq!(symbols(&scratch.path("libold.so"), "-D --defined-only"), ["regroup"]);
}

#[test]
fn modern_code_compiles_to_what_it_always_did() {
    let script = r#"cc -O2 -c "$shapes/sysv-plain.c" -o plain.o && pgrp cc -O2 -c "$shapes/sysv-plain.c"
                    cmp plain.o sysv-plain.o"#;
    shell(&Scratch::new(), script).succeeds();
}

#[test]
fn the_programs_own_unistd_h_comes_first() {
    let scratch = project();
    scratch
        .write("own/unistd.h", "#include_next <unistd.h>\n#undef setpgrp\n#define setpgrp() 7\n");
    scratch.write("main.c", "#include <unistd.h>\nint main(void) { return setpgrp() != 7; }\n");
    shell(&scratch, "pgrp cc -Iown main.c && ./a.out").succeeds();
    // An option that lacks its value must not take one of our words for it.
    let ran = shell(&scratch, "pgrp cc -c main.c -o").run();
    assert!(!ran.status.success() && ran.stderr.contains("-o"), "{ran}");
}

#[test]
fn cxx_works_through_the_compiler_option() {
    for compiler in ["c++", "clang++"].into_iter().filter(|name| have(name)) {
        let script = r#"cc -c driver.c
            port() { pgrp cc --compiler="$compiler" -Wall -Wextra -Werror "$@" driver.o && ./a.out bsd; }
            port "$top/porter/c-tests/legacy/methods.cc"
            echo 'extern "C" int regroup(int);' | cat - old.c >old.cc
            port old.cc
            pgrp cc --dialect BSD --compiler "$compiler" old.cc driver.o && ./a.out bsd"#;
        assert_eq!(shell(&project(), script).env("compiler", compiler).succeeds().stderr, "");
    }
}

#[test]
fn configure_gets_true_answers() {
    if !have("autoconf") {
        return;
    }
    let scratch = project();
    scratch.write(
        "configure.ac",
        "AC_INIT([old], [1])\nAC_PROG_CC\nAC_PROG_CPP\nAC_CHECK_HEADERS([unistd.h absent.h])\n\
         AC_CHECK_FUNCS([setpgrp getpgrp killpg absent])\nAC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n",
    );
    scratch.write("Makefile.in", "CC = @CC@\n# @DEFS@\nold: old.o driver.o\n");
    shell(&scratch, "autoconf").succeeds();
    for compiler in ["pgrp cc", "pgrp cc --dialect bsd"] {
        shell(&scratch, "./configure && make -B && ./old bsd").env("CC", compiler).succeeds();
        let found = read(scratch.path("Makefile"));
        assert!(
            ["SETPGRP", "GETPGRP", "KILLPG", "UNISTD_H"].iter().all(|name| found.contains(name)),
            "{found}"
        );
        assert!(!found.contains("ABSENT"), "{found}");
    }
}

#[test]
fn cmake_takes_it_as_its_compiler() {
    if !have("cmake") {
        return;
    }
    let scratch = project();
    let lists =
        "cmake_minimum_required(VERSION 3.13)\nproject(old C)\nadd_executable(old old.c driver.c)";
    scratch.write("CMakeLists.txt", lists);
    shell(&scratch, "CC='pgrp cc' cmake -B out . && cmake --build out && out/old bsd").succeeds();
}

#[test]
fn arguments_and_the_exit_status_pass_through() {
    let scratch = project();
    scratch.executable("fake", "#!/bin/sh\nprintf '%s|' \"$@\" >seen\nexit 42\n");
    let odd = OsStr::from_bytes(b"caf\xe9 \n.o");
    let pgrp = || scratch.command(Platform::get().prefix.join("bin/pgrp"));
    let mut command = pgrp();
    command.args([
        "cc",
        "--compiler",
        "./fake first",
        "-c",
        "-h",
        "x",
        "",
        "--help",
        "--dialect",
        "--",
    ]);
    assert_eq!(command.arg(odd).run().status.code(), Some(42));
    assert_eq!(
        std::fs::read(scratch.path("seen")).unwrap(),
        b"first|-c|-h|x||--help|--dialect|--|caf\xe9 \n.o|"
    );

    scratch.executable("dying", "#!/bin/sh\nkill -TERM $$\n");
    assert_eq!(pgrp().args(["cc", "--compiler", "./dying", "-v"]).run().status.signal(), Some(15));

    let odd = OsStr::from_bytes(b"caf\xe9.c");
    scratch.write(odd, read(crate::support::source("porter/c-tests/shapes/bsd-members.c")));
    pgrp().arg("cc").arg(odd).arg("driver.c").succeeds();
    scratch.command("./a.out").arg("bsd").succeeds();
}

#[test]
fn it_never_calls_itself() {
    let scratch = project();
    scratch.executable("wrapper/cc", "#!/bin/sh\nexec pgrp cc \"$@\"\n");
    let script = r#"
        check() { rm -f old old.o && "$@" && ./old bsd; }
        echo 'old: old.o driver.o' >Makefile
        mkdir link && ln -s "$prefix/bin/pgrp" link/cc && ln -s "$prefix/bin/pgrp" renamed
        check make CC="pgrp cc"
        check make CC="env '$prefix/bin/pgrp' cc --dialect bsd"
        check make CC="./renamed cc"
        check make CC=wrapper/cc
        check env PATH="$PWD/wrapper:$PATH" make
        check env PATH="$PWD/link:$PATH" make CC="pgrp cc"
        test "$(CC='echo chosen' pgrp cc --version)" = 'chosen --version'"#;
    shell(&scratch, script).succeeds();
}

#[test]
fn it_works_from_a_moved_prefix_and_says_what_is_missing() {
    let scratch = project();
    let moved = scratch.copy(Platform::get().prefix, "moved, with: blanks");
    std::os::unix::fs::symlink(moved.join("bin/pgrp"), scratch.path("link")).unwrap();
    shell(&scratch, "./link cc old.c driver.c && ./a.out bsd && rm a.out").succeeds();

    let refuses =
        |script: &str, status, words: &[&str]| shell(&scratch, script).refuses(status, words);
    refuses(
        "pgrp cc --dialect irix old.c",
        125,
        &["'irix'", "auto, posix, sysv, svr4, bsd, bsd42, vms, lenient"],
    );
    refuses("pgrp cc --compiler no-such-cc old.c", 127, &["no-such-cc", "--compiler"]);
    refuses("pgrp cc --compiler ./old.c old.c", 126, &["old.c", "Permission denied"]);
    refuses("pgrp cc --compiler 'pgrp cc' old.c", 125, &["real compiler"]);
    refuses(
        "rm moved*/lib/libpgrp.a; ./link cc old.c",
        125,
        &["libpgrp.a is missing", "make install"],
    );
    refuses("cp link alone; ./alone cc old.c", 125, &["make install", "cargo install"]);
    refuses("./alone run true", 125, &["make install"]);
    assert!(!scratch.path("a.out").exists());
}

#[test]
fn it_never_links_our_archive_into_a_foreign_program() {
    let scratch = project();
    scratch.executable("foreign-cc", "#!/bin/sh\necho mips-sgi-irix6.5\n");
    let words = ["mips-sgi-irix6.5", "make install TARGET="];
    shell(&scratch, "pgrp cc --compiler ./foreign-cc old.c").refuses(125, &words);
    if cfg!(target_arch = "x86_64") {
        shell(&scratch, "pgrp cc -m32 old.c").refuses(125, &["i686"]);
    }
    if have("clang") {
        shell(&scratch, "pgrp cc --compiler clang --target=arm64-apple-macos old.c")
            .refuses(125, &["apple"]);
    }
}

#[test]
fn a_library_for_macos_is_not_left_without_our_symbols() {
    if !have("clang-19") || !have("ld64.lld-19") {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("ours.c", "int pgrp_getpgid(int); int f(void) { return pgrp_getpgid(0); }");
    scratch.write("other.c", "int other(int); int f(void) { return other(0); }");
    let cc = "pgrp cc --compiler clang-19 --target=arm64-apple-macos";
    shell(&scratch, &format!("{cc} -c ours.c other.c")).succeeds();
    for kind in ["-bundle", "-dynamiclib", "-shared"] {
        let link = format!("{cc} -fuse-ld=lld -nostdlib {kind} -undefined dynamic_lookup -o out");
        shell(&scratch, &format!("{link} other.o; rm out")).succeeds();
        // This prefix has no archive for macOS.
        shell(&scratch, &format!("{link} ours.o")).refuses(125, &["libpgrp.a", "apple"]);
        assert!(!scratch.path("out").exists());
    }
}
