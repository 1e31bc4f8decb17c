//! `pgrp cc` and `pgrp build` take the spellings and the surroundings that a compiler takes.

use crate::support::{Platform, Run, Scratch};

/// Runs a script beside an old.c that needs porting.
fn script(text: &str) {
    let scratch = Scratch::new();
    scratch
        .write("old.c", "#ifndef LEFT_OUT\nregroup(pid) { return setpgrp(pid, pid); }\n#endif\n");
    scratch.shell(&Platform::get().prefix, text).succeeds();
}

#[test]
fn a_long_option_for_dependencies_writes_the_same_file() {
    script(
        r#"mkdir obj
        for option in --write-dependencies --write-user-dependencies; do
            gcc -std=gnu89 -w $option -c old.c -o obj/old.o
            mv obj/old.d plain.d
            pgrp cc --compiler gcc -std=gnu89 -w $option -c old.c -o obj/old.o
            cmp obj/old.d plain.d
        done
        gcc --user-dependencies old.c >plain.d
        pgrp cc --compiler gcc --user-dependencies old.c | cmp - plain.d"#,
    );
}

#[test]
fn a_long_option_takes_its_value_as_the_short_one_does() {
    script(
        r#"pgrp cc --compiler gcc --old -w --define-macro LEFT_OUT --undefine-macro=LEFT_OUT --include-directory . -c old.c
        nm old.o | grep -q pgrp_old_setpgrp
        pgrp cc --compiler gcc -std=gnu89 -w --preprocess --no-line-commands old.c >printed
        fails grep '^# 1' printed"#,
    );
}

#[test]
fn a_source_or_a_header_may_end_in_control_z() {
    script(
        r#"printf '#define ZERO 0\r\nint zero = ZERO;\r\n\032\032\032' >dos.h
        printf '#include "dos.h"\r\nmain()\r\n{\r\nreturn zero + "\032"[0] - 26;\r\n}\r\n\032' >dos.c
        pgrp cc --old -w dos.c
        ./a.out"#,
    );
}

#[test]
fn a_stale_tmpdir_is_passed_over() {
    script(
        r#"TMPDIR=$PWD/gone pgrp build --trace cc -std=gnu89 -w -c old.c
        TMPDIR=$PWD/old.c pgrp cc --old -w -c old.c"#,
    );
}

#[test]
fn a_usage_error_has_pgrps_own_status() {
    script("pgrp cc --dialect || test $? = 125");
}
