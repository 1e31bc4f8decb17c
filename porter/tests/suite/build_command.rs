//! `pgrp build` and `pgrp-cc`.

use crate::support::{Platform, Run, Scratch, have, read};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

/// `old.c` builds under the plain compiler, and then moves the wrong process.
fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("old.c", "int regroup(int pid) { return setpgrp(pid, pid) ? -1 : getpgrp(pid); }");
    shell(&scratch, r#"cp "$shapes/driver.c" . && mkdir tmp"#).succeeds();
    scratch
}

fn shell(scratch: &Scratch, script: &str) -> Command {
    let mut command = scratch.shell(&Platform::get().prefix, script);
    command.env("XDG_CACHE_HOME", scratch.path("home"));
    command.env("TMPDIR", scratch.path("tmp")).env("CCACHE_DIR", scratch.path("cache"));
    command
}

#[test]
fn each_compilers_name_leads_through_pgrp_and_nothing_is_left() {
    let scratch = project();
    scratch.write("Makefile", "old: old.o driver.o\n\tcc $^ -o $@\n%.o: %.c\n\t$(NAME) -w -c $<\n");
    let triple = shell(&scratch, "gcc -dumpmachine").succeeds().stdout;
    let prefixed = format!("{}-gcc", triple.trim());
    for name in ["cc", "gcc", "c99", "clang", &prefixed].into_iter().filter(|name| have(name)) {
        let script =
            format!("pgrp build make -B -j2 NAME={name} && ./old bsd && test -z \"$(ls tmp)\"");
        assert_eq!(
            shell(&scratch, &script).succeeds().stderr,
            "pgrp build: ported getpgrp and setpgrp in old.c\n",
            "{name}"
        );
    }
}

#[test]
fn it_serves_cxx() {
    let script = r#"cc -c driver.c
                    pgrp build c++ -w -x c++ "$top/porter/c-tests/legacy/methods.cc" -x none driver.o && ./a.out bsd"#;
    if have("c++") {
        shell(&project(), script).succeeds();
    }
}

#[test]
fn it_serves_its_own_names_and_adds_no_compiler() {
    let scratch = project();
    scratch.write("Makefile", "old: old.o driver.o\n\tcc $^ -o $@\n%.o: %.c\n\t$(NAME) -w -c $<\n");
    let script = r#"cc -c driver.c
                    pgrp-cc --dialect bsd -w old.c driver.o && ./a.out bsd
                    pgrp build pgrp build make -B NAME='pgrp cc' && ./old bsd
                    found=$(pgrp build sh -c 'command -v gcc-9 || true')
                    test -z "$found" || command -v gcc-9"#;
    shell(&scratch, script).succeeds();
}

#[test]
fn it_ends_as_the_command_does_and_points_out_a_bypass() {
    let scratch = project();
    assert_eq!(shell(&scratch, "pgrp build sh -c 'exit 7'").run().status.code(), Some(7));
    assert_eq!(shell(&scratch, "exec pgrp build sh -c 'kill $$'").run().status.signal(), Some(15));
    shell(&scratch, "pgrp build no-such-make").refuses(127, &["no-such-make"]);
    shell(&scratch, "pgrp build --dialect irix make").refuses(125, &["'irix'"]);
    shell(&scratch, "CC=/usr/bin/gcc pgrp build true").refuses(0, &["CC=/usr/bin/gcc", "CC=gcc"]);
    assert_eq!(scratch.path("tmp").read_dir().unwrap().count(), 0);
}

#[test]
fn its_last_lines_say_what_went_round_it() {
    let scratch = project();
    scratch.write(
        "Makefile",
        "CFLAGS = -w -std=gnu89\nLINK = $(CC)\nold: old.o driver.o\n\t$(LINK) $^ -o $@\n",
    );
    for (script, expected) in [
        ("pgrp build make driver.o", "nothing that was compiled needed porting"),
        (
            "make old.o; pgrp build make",
            "warning: old.o has a call of setpgrp that is not ported; remove it",
        ),
        ("pgrp build make", "warning: no compile went through pgrp; clean the tree"),
        (
            "rm old driver.o; pgrp build make LINK=/usr/bin/cc",
            "warning: ./old has a call of setpgrp",
        ),
        (
            "ar rc libold.a old.o; pgrp build cc driver.o -L. -lold",
            "warning: ./libold.a(old.o) has a call",
        ),
    ] {
        let said = shell(&scratch, script).succeeds().stderr;
        assert!(said.starts_with(&format!("pgrp build: {expected}")), "{script}: {said}");
    }
}

#[test]
fn a_step_that_compiles_nothing_gets_no_warning() {
    let scratch = project();
    let makefile = "CFLAGS = -w -std=gnu89\nold: old.o driver.o\ncopy: old\n\tcp old copy\n\
                    install: old\n\tinstall -s old installed\nclean:\n\trm old *.o\n";
    scratch.write("Makefile", makefile);
    shell(&scratch, "pgrp build make").succeeds();
    for goal in ["", "copy", "install", "clean CC=/usr/bin/cc"] {
        let said = shell(&scratch, &format!("pgrp build make {goal}")).succeeds().stderr;
        assert!(!said.contains("warning"), "{goal}: {said}");
    }
}

#[test]
fn a_compiler_that_a_makefile_names_by_path_is_noticed() {
    let scratch = project();
    scratch.write("Makefile", "CC = /usr/bin/cc\nall install: driver.o\n");
    for goal in ["all", "install"] {
        let script = format!("rm -f driver.o; pgrp build --old-bsd make {goal}");
        let said = shell(&scratch, &script).succeeds().stderr;
        assert!(said.contains("warning: no compile went") && said.contains("driver.o"), "{said}");
    }
}

#[test]
fn a_bypass_is_noticed_after_a_clean_and_in_another_directory() {
    let scratch = project();
    scratch
        .write("Makefile", "old:\n\t/usr/bin/cc -w -std=gnu89 *.c -o old\nclean:\n\trm -f old\n");
    scratch.write("old.c", "int regroup(int pid) { return pid; }");
    for script in [
        "pgrp build --old make clean old",
        "pgrp build --old sh -c 'make clean && make'",
        "make clean; cd tmp; pgrp build --old make -C ..",
    ] {
        let said = shell(&scratch, script).succeeds().stderr;
        assert!(said.contains("warning: no compile went"), "{script}: {said}");
    }
}

#[test]
fn a_failed_build_says_so_last_and_a_layer_is_named() {
    let scratch = project();
    scratch.write("fails.c", "#include <stdio.h>\nmain() { return stdout->_flag; }");
    let script = "fails pgrp build --old cc fails.c 2>said
                  tail -n 1 said | grep -q 'failed.*What takes an edit.*pgrp-old'
                  grep -q '^## What takes an edit' \"$top/docs/old.md\"";
    shell(&scratch, script).succeeds();
    scratch.write("empty.c", "int nothing;");
    let said = shell(&scratch, "pgrp build pgrp cc --old-bsd -c empty.c").succeeds().stderr;
    assert_eq!(said, "pgrp build: ran the compiler with --old-bsd\n");
}

#[test]
fn a_probe_and_another_tool_get_what_they_would_without_it() {
    let script = r#"printf '#include <unistd.h>\nint main(void) { return setpgrp(0, 0); }' | tee conftest.c >try.c
        echo 'cc try.c' >Configure
        if pgrp build cc conftest.c || pgrp build sh ./Configure; then exit 1; fi
        pgrp build --dialect bsd cc conftest.c; pgrp build cc try.c
        echo >empty.s; pgrp build ccache as empty.s"#;
    if have("ccache") {
        shell(&project(), script).succeeds();
    }
}

#[test]
fn ccache_never_mixes_plain_objects_with_ported_ones() {
    if have("ccache") {
        let script = r#"
            mkdir links && ln -s "$(command -v ccache)" links/cc
            for cc in 'ccache cc' cc; do
                $cc -std=gnu89 -w -c old.c && cp old.o plain.o
                pgrp build $cc -std=gnu89 -w -c old.c && pgrp build $cc old.o driver.c && ./a.out bsd
                $cc -std=gnu89 -w -c old.c && cmp old.o plain.o
                PATH=$PWD/links:$PATH
            done"#;
        shell(&project(), script).succeeds();
    }
}

#[test]
fn a_tree_that_cmake_or_meson_configured_still_builds_later() {
    let scratch = project();
    // Only `posix` returns the group.
    scratch
        .write("main.c", "#include <unistd.h>\nint main(void) { return setpgrp() != getpid(); }");
    scratch.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.13)\nproject(old C)\nadd_executable(old main.c)",
    );
    scratch.write("meson.build", "project('old', 'c')\nexecutable('old', 'main.c')\n");
    if have("cmake") {
        let script = "pgrp build --dialect posix cmake -B c . && cmake --build c && c/old
                      CC=$(gcc -dumpmachine)-gcc pgrp build --dialect posix cmake -B t . && cmake --build t && t/old";
        shell(&scratch, script).succeeds();
    }
    if have("meson") && have("ninja") {
        let script = "pgrp build --dialect posix meson setup m
                      pgrp build --dialect posix ninja -C m && m/old && ninja -C m clean all";
        shell(&scratch, script).succeeds();
    }
}

#[test]
fn autoconf_gets_the_dialects_answer_and_libtool_links() {
    if !["autoreconf", "automake", "libtoolize"].into_iter().all(have) {
        return;
    }
    let scratch = project();
    scratch.write(
        "configure.ac",
        "AC_INIT([old], [1])\nAM_INIT_AUTOMAKE([foreign])\nLT_INIT\nAC_FUNC_SETPGRP\nAC_FUNC_GETPGRP\n\
         AC_CHECK_FUNCS([setpgrp getpgrp setpgid])\nAC_CONFIG_HEADERS([config.h])\n\
         AC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n",
    );
    scratch.write(
        "Makefile.am",
        "lib_LTLIBRARIES = libold.la\nlibold_la_SOURCES = old.c\n\
         bin_PROGRAMS = old\nold_SOURCES = driver.c\nold_LDADD = libold.la\n",
    );
    let script = "autoreconf -i && ./configure && mv config.h plain.h
                  pgrp build ./configure && cmp config.h plain.h && pgrp build make -j2 && ./old bsd
                  pgrp build --dialect bsd ./configure";
    shell(&scratch, script).succeeds();
    let answers = ["plain.h", "config.h"].map(|file| read(scratch.path(file)));
    assert_eq!(answers.each_ref().map(|answer| answer.matches("ETPGRP_VOID 1").count()), [2, 0]);
    assert_eq!(answers.each_ref().map(|answer| answer.matches("ETPGRP 1").count()), [2, 2]);
}
