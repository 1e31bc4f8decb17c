//! What a source says is what the compiler's own preprocessor makes of it, in every mode.

use crate::support::{Platform, Run, Scratch, have, source};

const OLD: &str = "int regroup(int pid) { return setpgrp(pid, pid) ? -1 : getpgrp(pid); }\n";

/// `check ARGUMENTS` builds with the shapes' driver, which asks the kernel who moved.
fn with_each_compiler(files: &[(&str, &str)], script: &str) {
    let prelude = r#"cc -c "$shapes/driver.c"
        port() { pgrp cc --compiler "$compiler" -w "$@"; }
        check() { rm -f a.out; port "$@" -x none driver.o; ./a.out bsd; }
    "#;
    for platform in Platform::get().each_compiler() {
        let scratch = Scratch::new();
        scratch.write("old.c", OLD);
        files.iter().for_each(|(name, text)| _ = scratch.write(name, text));
        let mut command = scratch.shell(&platform.prefix, &[prelude, script].concat());
        assert_eq!(command.env("compiler", &platform.compiler[0]).succeeds().stderr, "");
    }
}

#[test]
fn a_header_counts_however_it_is_found() {
    let files = [
        ("own/system.h", "#ifndef setpgrp\n#define setpgrp() setsid()\n#endif\n"),
        ("own/old.h", OLD),
        (
            "main.c",
            "#include <sys/wait.h>\n#include <unistd.h>\n#ifdef NAME\n#include NAME\n#endif\n\
             int main(void) { if (fork()) { int s; wait(&s); return s != 0; }\n\
             setpgrp(); return getsid(0) != getpid(); }\n",
        ),
        ("silent.c", "#include NAME\n"),
        (
            "pasted.c",
            "#define G(a) a##pg##rp\nint regroup(int p) { G(set)(p, p); return G(get)(p); }",
        ),
    ];
    let script = r#"
        for way in -Iown '-idirafter own' '-isystem own' '-iquote own' -Wp,-Iown '-iprefix ./ -iwithprefix own'; do
            port $way -DNAME='"system.h"' main.c; ./a.out
            port $way -DNAME='"old.h"' -c silent.c; check silent.o
        done
        CPATH=own port -DNAME='<system.h>' -x c - <main.c; ./a.out
        port -include unistd.h -include own/system.h main.c; ./a.out
        port -c pasted.c; check pasted.o"#;
    with_each_compiler(&files, script);
}

#[test]
fn preprocessed_text_is_ported_whoever_made_it() {
    let script = r#"
        cp old.c bare.i; check bare.i
        "$compiler" -E -include unistd.h old.c -o plain.i; check plain.i
        port -E -P old.c -o ours.i; "$compiler" -w ours.i driver.o "$prefix/lib/libpgrp.a"; ./a.out bsd"#;
    with_each_compiler(&[], script);
}

#[test]
fn the_preprocessor_runs_once_in_each_of_its_modes() {
    let traditional = "#define JOIN(a,b) a/**/b\n\
                       int JOIN(re,group)(int pid) { return setpgrp(pid, pid) ? -1 : getpgrp(pid); }\n";
    let script = r#"
        check -x c - <old.c
        printf '#undef unix\nint unix;\n' | cat - old.c >plain-name.c; check -include unistd.h plain-name.c
        check -save-temps old.c
        check -g3 old.c
        if [ "$compiler" != clang ]; then check -traditional-cpp traditional.c; fi"#;
    with_each_compiler(&[("traditional.c", traditional)], script);
}

#[test]
fn a_ported_source_has_the_plain_compilers_dependencies() {
    let script = r#"
        for flags in '-MD' '-MMD -MP -o out.o' '-MD -MF old.d -MT goal' '-Wp,-MD,old.d' '-Wp,-MMD,old.d -o out.o'; do
            rm -f ./*.d; "$compiler" -std=gnu89 -w -include stdio.h -c $flags old.c; cat ./*.d >expected
            rm -f ./*.d; port -include stdio.h -c $flags old.c; cat ./*.d | cmp - expected
        done"#;
    with_each_compiler(&[], script);
}

#[test]
fn a_ported_object_is_reproducible() {
    let script = "port -g -c old.c -o first.o; port -g -c old.c -o second.o; cmp first.o second.o";
    with_each_compiler(&[], script);
}

#[test]
fn an_error_in_a_ported_source_names_its_own_line() {
    let script = r#"
        printf '\n\nint broken = ;\n' >>old.c
        fails port -c old.c 2>said
        grep -q '^old.c:4:' said"#;
    with_each_compiler(&[], script);
}

#[test]
fn a_ported_file_differs_only_in_its_calls() {
    let text = b"#include <stdio.h>\n#include <unistd.h>\n#define ONE 1\n#define MOST(a, b) ((a) > (b) ? (a) : (b))\n\
        #pragma pack(push, ONE)\nstruct record { char kind; int value; };\n#pragma pack(pop)\n\
        #ifdef MEMBER\nstruct calls { int (*getpgrp)(int); };\n\
        int both(struct calls *c) { return c->getpgrp(1) + GET(0) + getpgrp(); }\n#endif\n\
        int move(int p) { return SET(p, MOST(p, p)); }\n\
        int main(void) { return printf(\"%d %s \xc3\xa9\", (int)sizeof(struct record), __FILE__) < 0; }\n";
    let script = r#"
        case $compiler in clang) own='-MJ entry' ;; *) own='-finput-charset=latin1 -Wno-pragmas' ;; esac
        for member in '' -DMEMBER; do
            flags="-Wall -Werror -g $own $member"
            "$compiler" $flags -DSET=setpgid -DGET=getpgid t.c -o plain
            mkdir -p tmp; TMPDIR=$PWD/tmp pgrp cc --compiler "$compiler" $flags -DSET=setpgrp -DGET=getpgrp t.c
            test "$(./a.out)" = "$(./plain)"; nm a.out | grep -q pgrp_bsd_setpgrp
            if grep -q -e "$PWD/tmp/pgrp" -e '"file": "[^t]' a.out entry 2>/dev/null; then exit 1; fi
        done"#;
    with_each_compiler(&[("t.c", str::from_utf8(text).unwrap())], script);
}

#[test]
fn a_cxx_namespace_may_take_in_the_name() {
    let script = r#"printf '#include <unistd.h>\nnamespace os { using ::setpgrp; }\n' >t.cc
        echo 'extern "C" int regroup(int p) { return os::setpgrp(p, p) ? -1 : p; }' >>t.cc
        check -fno-exceptions t.cc"#;
    if have("c++") {
        with_each_compiler(&[], script);
    }
}

#[test]
fn no_input_is_lost_and_no_wrong_object_is_left() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let shell = |script| scratch.shell(&platform.prefix, script);
    scratch.write("old.c", OLD);
    shell("pgrp cc old.c -o old.c").refuses(125, &["old.c is both"]);
    shell("ln old.c link.o; pgrp cc -c old.c -o link.o").refuses(125, &["link.o is both"]);
    assert_eq!(crate::support::read(scratch.path("old.c")), OLD);

    // The plain compile succeeds, and then pgrp is ended while it asks the preprocessor.
    scratch.write("hidden.c", "#include \"old.c\"\n");
    for signal in ["TERM", "KILL"] {
        scratch.executable(
            "cc",
            format!("#!/bin/sh\ncase $* in *-E*) kill -{signal} $PPID;; esac\nexec gcc \"$@\"\n"),
        );
        assert!(!shell("pgrp cc --compiler ./cc -w -std=gnu89 -c hidden.c").run().status.success());
        assert!(!scratch.path("hidden.o").exists());
    }
    if have("bash") {
        shell(r#"bash -c "trap '' CHLD; exec pgrp cc -w -std=gnu89 -c hidden.c"; nm hidden.o | grep -q pgrp_bsd"#).succeeds();
    }
}

#[test]
fn our_header_needs_no_flag() {
    let files = [
        (
            "new.c",
            "#include \"own.h\"\nint regroup(int p) { return pgrp_bsd_setpgrp(p, p) ? -1 : p; }",
        ),
        ("own.h", "#include <pgrp.h>\n"),
    ];
    with_each_compiler(&files, "check new.c; port -c new.c; check new.o; port -M new.c >deps");
}

#[test]
fn sources_in_one_command_behave_as_they_do_apart() {
    let files = [
        (
            "a/own.c",
            "static int setpgrp(int a, int b) { return a + b; }\nint f(void) { return setpgrp(1, 2); }",
        ),
        ("b/own.c", "#include <unistd.h>\nint g(void) { return setpgrp() + getpgrp(); }\n"),
    ];
    let script = r#"
        check a/own.c old.c b/own.c
        cp b/own.c modern.c; cp a/own.c static.c
        for each in static modern old; do port -c $each.c -o $each.apart; done
        port -c static.c modern.c old.c
        for each in static modern old; do cmp $each.o $each.apart; done"#;
    with_each_compiler(&files, script);
}

#[test]
fn what_cannot_be_served_gets_one_line() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    scratch.write("old.c", OLD);
    scratch.write("hello.c", "int main(void) { return 0; }\n");
    let shell = |script| scratch.shell(&platform.prefix, script);
    shell("mkfifo fifo.c; pgrp cc -c fifo.c").refuses(125, &["FIFO", "standard input"]);
    shell("pgrp cc -Werror -x c-header -include unistd.h old.c").refuses(125, &["precompiled"]);
    if have("tcc") {
        shell("pgrp cc --compiler tcc -c old.c").refuses(125, &["GCC or Clang", "tcc"]);
        shell("pgrp cc --compiler tcc hello.c; ./a.out").succeeds();
    }
    assert!(!scratch.path("old.o").exists());
}

/// Each would outlast the time limit if its cost were quadratic.
#[test]
fn long_and_unbalanced_text_is_read() {
    let prose = format!("#if 0\n{}\n#endif\n{OLD}", "setpgrp ( { [\n".repeat(300_000));
    let members =
        format!("{OLD}{}", "extern struct { int setpgrp; } *getpgrp(), *p;\n".repeat(50_000));
    let script = "check prose.c; port -E members.c >printed";
    with_each_compiler(&[("prose.c", &prose), ("members.c", &members)], script);
}

#[test]
fn old_declarations_and_vendors_names_build_under_c23() {
    if !have("clang-19") {
        return;
    }
    let (platform, scratch) = (Platform::get(), Scratch::new());
    platform.cc(&scratch).arg("-c").arg(source("porter/c-tests/shapes/driver.c")).succeeds();
    scratch.write("bsd.c", format!("extern int setpgrp(), getpgrp();\n{OLD}"));
    scratch.write(
        "sysv.c",
        "#include <sys/types.h>\nextern int setpgrp();\nextern pid_t getpgrp(void);\n\
         int regroup(int pid) { return setpgrp() < 0 ? -1 : getpgrp(); }\n",
    );
    scratch.write("vendor.c", OLD.replace("pgrp", "pgrp2"));
    let script = r#"
        cc="clang-19 -std=gnu23 -Werror"
        both() {
            pgrp cc --dialect $1 --compiler "$cc" $2.c driver.o; ./a.out $3
            $cc $(pkg-config --cflags pgrp-overlay) -DPGRP_DIALECT_$(echo $1 | tr a-z A-Z) $2.c driver.o \
                "$prefix/lib/libpgrp.a"; ./a.out $3
        }
        for dialect in auto bsd bsd42; do both $dialect bsd bsd; both $dialect vendor bsd; done
        for dialect in auto posix sysv vms lenient; do both $dialect sysv sysv; done"#;
    scratch.shell(&platform.prefix, script).succeeds();
}
