//! A command that has no need of pgrp gives what the plain compiler gives, byte for byte.

use crate::support::{Platform, Run, Scratch, have};

/// `same ARGUMENTS` runs both in a fresh copy of `in`, and compares all that they leave.
const SAME: &str = r#"
    attempt() {
        name=$1; shift
        rm -rf work "$name" && cp -R in work
        (cd work; status=0; "$@" <modern.c >stdout 2>stderr || status=$?; echo $status >status)
        mv work "$name"
    }
    same() {
        attempt plain "$compiler" "$@"
        attempt ours pgrp cc --compiler "$compiler" "$@"
        diff -r plain ours || { echo "$compiler $*"; false; }
    }"#;

fn project() -> Scratch {
    let scratch = Scratch::new();
    let hello = "#include <stdio.h>\nint main() { int unused; return puts(\"hello\") < 0; }\n";
    scratch.write("in/hello.c", hello);
    scratch.write("in/bare.c", "int main() { return 0; }\n");
    scratch.write(
        "in/modern.c",
        "#include <unistd.h>\n#warning noticed\nstruct ops { int setpgrp; };\n\
         int lead(void) { int unused; return setpgrp() + getpgrp() + setsid(); }\n",
    );
    scratch.write("in/broken.c", "#include <unistd.h>\nint f(void) { return setpgrp() +; }\n");
    scratch.write("in/lost.c", "#include \"absent.h\"\nint f(void) { return getpgrp(); }\n");
    scratch.write("in/script.ld", "SECTIONS { setpgrp(1, 2) = __GNUC__; }\n");
    scratch.write("in/all.h", "#include <unistd.h>\n");
    scratch
}

#[track_caller]
fn with_each_compiler(script: &str) {
    for platform in Platform::get().each_compiler() {
        let scratch = project();
        let mut command = scratch.shell(&platform.prefix, &[SAME, script].concat());
        command.env("compiler", &platform.compiler[0]).succeeds();
    }
}

#[test]
fn output_diagnostics_and_dependencies_are_the_plain_compilers() {
    with_each_compiler(
        "
        for source in hello.c modern.c broken.c lost.c absent.c; do
            same -Wall -g -O2 -c -MD -MP $source
            same -Wall -S -MMD -MF deps -o out.s $source
            same -E $source
            same -E -dM $source
            same -M $source
            same -Wall -Werror -fsyntax-only $source
        done",
    );
}

#[test]
fn a_link_is_the_plain_compilers() {
    with_each_compiler(
        "
        same -Wall -g hello.c modern.c -o program
        same -shared -fPIC modern.c
        same -nostdlib -shared -Wl,--whole-archive bare.c",
    );
}

#[test]
fn other_inputs_and_modes_are_the_plain_compilers() {
    with_each_compiler(
        "
        same -c -save-temps -H modern.c
        same -Wall -c -x c - -o piped.o
        same -E -P -x c script.ld
        same -traditional-cpp bare.c",
    );
}

#[test]
fn a_bad_command_gets_the_plain_compilers_error() {
    with_each_compiler(
        "
        same -c hello.c -o no/such/directory.o
        same",
    );
}

#[test]
fn precompiled_headers_are_made_and_used() {
    let scratch = project();
    let old = r#"cp "$shapes/driver.c" in; cd in; cc -c driver.c
                 echo 'int regroup(int pid) { return setpgrp(pid, pid) ? -1 : getpgrp(pid); }' >old.c"#;
    let gcc =
        "pgrp cc all.h; pgrp cc -H -Winvalid-pch -include all.h -c bare.c 2>&1 | grep -q '^! '
               pgrp cc -include all.h old.c driver.o && ./a.out bsd";
    scratch.shell(&Platform::get().prefix, &format!("{old}\n{gcc}")).succeeds();
    if have("clang") {
        let clang = "cd in; rm all.h.gch; export CC=clang; pgrp cc all.h -o all.pch
                     clang -include-pch all.pch -c hello.c -o plain.o
                     pgrp cc -include-pch all.pch -c hello.c; cmp hello.o plain.o
                     pgrp cc -include-pch all.pch old.c driver.o && ./a.out bsd";
        scratch.shell(&Platform::get().prefix, clang).succeeds();
    }
}

#[test]
fn a_missing_archive_matters_only_to_a_link_that_needs_it() {
    let scratch = project();
    scratch.copy(Platform::get().prefix, "bare");
    let script = r#"rm bare/lib/libpgrp.a; cd in; ../bare/bin/pgrp cc hello.c && ./a.out
                    pgrp cc -c "$shapes/bsd-unistd.c" -o old.o"#;
    assert_eq!(scratch.shell(&Platform::get().prefix, script).succeeds().stderr, "");
    for link in ["hello.c old.o", "-shared old.o"] {
        let script = format!("cd in; ../bare/bin/pgrp cc {link}");
        scratch.shell(&Platform::get().prefix, &script).refuses(125, &["libpgrp.a is missing"]);
    }
}
