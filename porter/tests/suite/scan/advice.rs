//! The command that a scan ends with, run as a newcomer would.

use crate::support::{Platform, Run, Scratch, have};

/// `scan` prints the scan's last line, and `follow` runs it.
const SHELL: &str = r#"
    scan() { { pgrp scan "$@" || test $? = 1; } | tail -n 1; }
    follow() { eval "$(scan "$@")"; }
    cp "$shapes/bsd-no-header.c" old.c; cp "$shapes/driver.c" .
"#;

fn shell(script: &str) {
    Scratch::new().shell(&Platform::get().prefix, &[SHELL, script].concat()).succeeds();
}

#[test]
fn for_a_makefile_even_after_a_plain_build() {
    shell(
        r#"mkdir -p 'a tree/src'; mv ./*.c 'a tree/src'
        printf 'CFLAGS = -std=gnu89 -w\nold: old.o driver.o\n' >'a tree/src/Makefile'
        make -C 'a tree/src'; fails 'a tree/src/old' bsd
        follow .; 'a tree/src/old' bsd"#,
    );
}

#[test]
fn for_a_makefile_that_names_its_compiler_by_path() {
    shell(
        r#"printf 'CC = /usr/bin/cc -w\nCFLAGS = -std=gnu89\nold: old.o driver.o\n' >Makefile
        follow .; ./old bsd"#,
    );
}

#[test]
fn for_other_builds_and_for_none() {
    if have("cmake") {
        shell(
            r#"printf '%s\n' 'project(old C)' 'add_compile_options(-std=gnu89)' 'add_executable(old old.c driver.c)' >CMakeLists.txt
            follow .; pgrp-build/old bsd"#,
        );
    }
    shell(
        r#"echo 'printf "CFLAGS = -std=gnu89\nold: old.o driver.o\n" >Makefile' >configure
        follow .; ./old bsd
        rm Makefile old ./*.o; : >Makefile.in; echo '-include Makefile' >GNUmakefile
        follow .; ./old bsd"#,
    );
    shell(r#"rm ./*.c; cp "$top/porter/c-tests/old-bsd/window.c" WINDOW.C; follow .; ./a.out"#);
}

#[test]
fn for_binaries_libraries_objects_and_archives() {
    shell(
        r#"cc -std=gnu89 -w -O2 -fPIC -c old.c driver.c; mkdir bin; cc -s old.o driver.o -o bin/old
        fails bin/old bsd; eval "$(scan bin) bsd"
        eval "$(scan old.o) driver.o -L'$prefix/lib'"; ./a.out bsd
        ar rc libold.a old.o; fails pgrp scan libold.a >report
        grep -q '^libold.a(old.o):0x.* setpgrp' report
        cc -shared old.o -o libnew.so; cc driver.o ./libnew.so -o PROGRAM; PATH=$PATH:.
        eval "$(scan libnew.so) bsd""#,
    );
}

#[test]
fn for_any_name_and_for_several_builds() {
    shell(r#"rm driver.c; mv old.c mover; follow mover; test -f mover.o"#);
    shell(
        r#"mkdir a b; echo 'all: old.o' | tee a/Makefile >b/Makefile; cp old.c a; mv old.c b; follow .; test -f a/old.o"#,
    );
    shell(r#"cc -std=gnu89 -w -shared -fPIC old.c -o libold.so; follow libold.so </dev/null"#);
}

#[test]
fn for_modern_source_that_needs_what_linux_lacks() {
    shell(
        r#"rm ./*.c; printf '%s\n' '#include <stdint.h>' '#include <sgtty.h>' '#include <sys/ioctl.h>' \
            'int main(void) { struct sgttyb m; for (int i = 0; i < TRIES; i++) ioctl(0, TIOCGETP, &m); }' >t.c
        printf 'CC = cc -DTRIES=2 # a comment\nt: t.o\n' >Makefile
        fails make; follow .; ./t
        rm Makefile t t.o; sed -i s/TRIES/2/ t.c; follow .; ./a.out
        echo 'echo "t: t.o" >Makefile' >configure; follow .; ./t"#,
    );
}

#[test]
fn for_an_old_program_that_has_heard_of_later_things() {
    shell(
        r#"rm ./*.c; echo 't: t.o' >Makefile
        for sign in '#ifdef __linux__' '#ifdef HAVE_STDINT_H /* <stdint.h> */'; do
            printf '%s\n' "$sign" '#endif' '#include <sys/wait.h>' 'main() {' '#ifndef SYSV' 'union wait how;' '#endif' \
                'wait(&how); exit(setpgrp(0, getpid())); }' >t.c
            fails make; follow .; ./t; rm t t.o
        done"#,
    );
}

#[test]
fn colour_is_only_for_a_terminal() {
    if have("script") {
        shell(
            r#"escapes() { grep -q "$(printf '\033')"; }
            pgrp scan . >piped || test $? = 1
            TERM=xterm NO_COLOR= script -qc 'pgrp scan .' /dev/null >coloured
            TERM=xterm NO_COLOR=1 script -qc 'pgrp scan .' /dev/null >plain
            for report in piped coloured plain; do grep -q setpgrp $report; done
            fails escapes <piped
            escapes <coloured
            fails escapes <plain"#,
        );
    }
}
