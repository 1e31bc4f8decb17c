//! The last line of a scan that gives no command.

use super::Report;
use crate::support::{Platform, Run, Scratch};

/// Scans a modern tree whose src/tty.c cannot compile, with these other files.
fn scanned(files: &[(&str, &str)]) -> (i32, String) {
    let scratch = Scratch::new();
    scratch.write("src/main.c", "#include <stdint.h>\n");
    scratch.write("src/tty.c", "struct sgttyb modes;\n");
    files.iter().for_each(|(name, text)| _ = scratch.write(name, text));
    let last = scratch
        .shell(&Platform::get().prefix, "pgrp scan . >said || true; tail -n 1 said")
        .succeeds()
        .stdout;
    (Report::of(&scratch, &["."]).status(), last)
}

#[test]
fn a_file_that_any_kind_of_build_has_gets_a_command() {
    for files in [
        &[("Makefile.am", "t_SOURCES = src/main.c \\\n src/tty.c")][..],
        &[("src/Makefile.in", "OBJECTS = main.$(OBJEXT) tty.$(OBJEXT)")],
        &[("Makefile", "all:"), ("src/Kbuild", "lib-y += main.o tty.o")],
        &[("unix/Makefile", "VPATH = ../src\nt: main.o tty.o")],
        &[("CMakeLists.txt", "include(a)"), ("cmake/a.cmake", "add_library(t ${TOP}/src/tty.c)")],
        &[("Makefile", "include $(top)/a.mk"), ("a.mk", "include b.mk"), ("b.mk", "O = tty.o")],
        &[("Makefile", "t: all.o main.o"), ("all.c", "#include \"src/tty.c\"")],
        &[
            ("configure", ""),
            ("Makefile", "t: main.o"),
            ("src/main.c", "#include <stdint.h>\n#include <all.h>"),
            ("include/all.h", "#include \"reap.h\""),
            ("include/reap.h", "union wait status;"),
        ],
    ] {
        let (status, last) = scanned(files);
        assert!(status == 1 && last.contains("--old-bsd"), "{files:?}: {last}");
    }
}

#[test]
fn a_build_that_cannot_be_followed_gets_no_verdict() {
    for makefile in
        ["all: ; ./make.sh", "S = main.c $(wildcard $(DIRECTORIES)/*.c)", "S = main.c */*.c"]
    {
        let (status, last) = scanned(&[("Makefile", makefile)]);
        assert!(status == 125 && last.contains("no verdict. To settle it"), "{makefile}: {last}");
    }
}

#[test]
fn a_file_that_the_build_leaves_out_gets_no_command_and_no_all_clear() {
    for files in [
        &[("Makefile.am", "t_SOURCES = src/main.c\nEXTRA_DIST = \\\n src/tty.c\n# tty.c")][..],
        &[("Makefile", "t: main.o\ndist:\n\t-ln src/tty.c dist")],
        &[
            ("src/tty.c", "#include \"made.mdh\"\nint f(void) { return setpgrp(0, 0); }"),
            ("port.h", "#define setpgrp setpgid"),
        ],
        &[("Makefile", "t: main.o"), ("win32/Makefile", "t: tty.o")],
        &[("Makefile", "t: main.o"), ("unix/Makefile", "t: tty.o"), ("unix/tty.c", "")],
    ] {
        let (status, last) = scanned(files);
        assert!(status == 0 && last.contains("only the build can tell"), "{files:?}: {last}");
    }
    assert!(
        scanned(&[("src/tty.c", "")]).1.ends_with("the plain compiler and loader are enough.\n")
    );
}

#[test]
fn an_undecided_place_that_needs_a_layer_names_it() {
    let (_, last) = scanned(&[("Makefile", "t: main.o")]);
    assert!(last.contains("add --old-bsd if that fails"), "{last}");
    let (_, last) = scanned(&[("src/tty.c", "#if A\nint f(void) { setpgrp(0, 0); }\n#endif")]);
    assert!(last.ends_with("run it under pgrp build.\n"), "{last}");
}

#[test]
fn old_c_with_no_job_control_gets_no_all_clear() {
    let old = ("src/tty.c", "#include <stdio.h>\nchar *getline(line) char *line; { }");
    let (status, last) = scanned(&[old, ("src/main.c", "")]);
    assert!(status == 0 && last.ends_with("use pgrp build --old.\n"), "{last}");
    assert!(scanned(&[old]).1.ends_with("are enough.\n"), "a tree that knows C99 is maintained");
}
