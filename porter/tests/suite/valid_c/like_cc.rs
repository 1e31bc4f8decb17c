//! For valid C, `--old` is the user's compiler: it has that language, those warnings and those tools.

use crate::support::{Platform, Run, Scratch, have};

/// Runs a script with `$CC` set to GCC, and then to Clang.
#[track_caller]
fn with_each_compiler(script: &str) {
    for platform in Platform::get().each_compiler() {
        Scratch::new().shell(&platform.prefix, script).env("CC", &platform.compiler[0]).succeeds();
    }
}

#[test]
fn the_language_is_the_compilers_own() {
    with_each_compiler(
        r#"printf '#include <stdio.h>\nstruct s { char t[8]; } f(void) { return (struct s){ "text" }; }\n' >t.c
        echo 'int main(void) { printf("%ld %s", __STDC_VERSION__, f().t); }' >>t.c
        $CC t.c -o plain
        for layer in --old --old-bsd; do pgrp cc $layer t.c; test "$(./a.out)" = "$(./plain)"; done"#,
    );
}

#[test]
fn under_c23_only_a_source_that_is_not_c23_gets_c17() {
    with_each_compiler(
        r#"echo 'long new(void) { return __STDC_VERSION__; }' >new.c
        echo 'long old(n) { return __STDC_VERSION__ + n; }' >old.c
        echo 'long new(), old(); int main(void) { return new() <= 201710 || old(0) != 201710; }' >t.c
        for layer in --old --old-bsd; do
            pgrp cc $layer -std=gnu2x -w new.c old.c t.c
            case $($CC -std=gnu2x -w -c t.c 2>&1 || echo refused) in *refused) ./a.out ;; esac
            pgrp cc $layer -std=gnu2x -E old.c | grep -q 'return 201710L'
            pgrp cc $layer -std=gnu2x -E new.c | grep -q 'return 202'
        done
        echo 'int typo = ;' >>new.c
        fails pgrp cc --old -std=gnu2x -c new.c 2>said
        grep -q '^new.c:2:' said"#,
    );
}

#[test]
fn a_source_with_no_old_habit_gets_the_compilers_very_words() {
    with_each_compiler(
        r#"printf '%s\n' '#include <stdio.h>' '#warning set SPOOL' '#define SIZE 1' '#define SIZE 2' '#define SAME(a) (a == a)' \
            'int f(int n) { if (n == n) return fprintf(stderr, "%s", n) + printf("%d"); return SAME(n); }' >t.c
        $CC -Wall -c t.c 2>plain
        pgrp cc --old -Wall -c t.c 2>said
        diff plain said
        echo 'step(p) char *p; { ((short *)p)++; }' >>t.c
        pgrp cc --old -Wall -c t.c 2>said
        for words in 'warning: .*set SPOOL' 'SIZE.* redefined' 't.c:6:.*-Wformat'; do grep -q "$words" said; done
        fails pgrp cc --old -Werror -c t.c
        pgrp cc --old -w -c t.c 2>said
        test ! -s said"#,
    );
}

#[test]
fn coverage_counts_the_programs_lines() {
    let script = r#"printf '%s\n' '#include <stdio.h>' 'step(p) char *p; { ((short *)p)++; }' 'main() { step(stdin); }' >t.c
        pgrp cc --old --compiler gcc -w --coverage -c t.c
        pgrp cc --old --compiler gcc --coverage t.o
        ./a.out
        gcov t.c | grep 'Lines executed' | sort -u"#;
    let said = Scratch::new().shell(&Platform::get().prefix, script).succeeds().stdout;
    assert_eq!(said, "Lines executed:100.00% of 2\n");
}

#[test]
fn ccache_keeps_both_a_rewritten_source_and_any_other() {
    if have("ccache") {
        with_each_compiler(
            r#"export CCACHE_DIR=$PWD/cache
            echo 'int one(void) { return 1; }' >new.c
            echo 'step(p) char *p; { ((short *)p)++; }' >old.c
            build() { ccache --zero-stats; for file in new old; do pgrp build --old ccache $CC -w -g -c $file.c; done; }
            count() { ccache --print-stats | awk "/^($1)\t/ { n += \$2 } END { print n }"; }
            build; build
            test "$(count 'direct_cache_hit|preprocessed_cache_hit')" -ge 2
            test "$(count cache_miss)" = 0
            fails grep -q 'pgrp-.*\.i' old.o"#,
        );
    }
}

#[test]
fn configure_finds_the_same_language_and_old_c_then_builds() {
    if have("autoconf") {
        let script = r#"printf '%s\n' 'AC_INIT([t], [1])' AC_PROG_CC 'echo "$ac_prog_cc_stdc $CC" >found' \
                'AC_CONFIG_FILES([Makefile])' AC_OUTPUT >configure.ac
            printf '%s\n' 'CC = @CC@' 't: t.o' >Makefile.in
            printf '%s\n' 'char *malloc();' 'int main(void) { return !malloc(1); }' >t.c
            autoconf; ./configure; mv found plain
            pgrp build --old ./configure 2>said
            diff plain found
            fails grep conftest said
            pgrp build --old make; ./t"#;
        Scratch::new().shell(&Platform::get().prefix, script).succeeds();
    }
}

#[test]
fn past_a_limit_the_source_is_refused() {
    let scratch = Scratch::new();
    let shell = |script| scratch.shell(&Platform::get().prefix, script);
    let nested =
        |depth, inside| format!("\nint f(void) {{ return {}{inside}; }}", "- ".repeat(depth));
    scratch.write("fits.c", nested(500, "1"));
    scratch.write("deep.c", nested(600, "1"));
    scratch.write("call.c", nested(600, "setpgrp(0, 0)"));
    scratch.write("type.c", format!("int {}p;", "*".repeat(65)));
    scratch
        .write("large.i", format!("#define __PRAGMA_REDEFINE_EXTNAME 1\n{}", " ".repeat(64 << 20)));
    shell("pgrp cc --old -c fits.c; pgrp cc -include unistd.h -fsyntax-only deep.c").succeeds();
    shell("pgrp cc --old -c deep.c").refuses(125, &["deep.c:2", "too deeply", "512"]);
    shell("pgrp cc -c call.c").refuses(125, &["call.c:2", "too deeply"]);
    shell("pgrp cc --old -c type.c").refuses(125, &["type.c:1", "64 in a type"]);
    shell("pgrp cc --old -c large.i").refuses(125, &["large.i", "64 MiB"]);
}
