//! Valid C keeps its meaning under `--old`, even in a file that has old habits elsewhere.

mod generator;
mod like_cc;

use crate::old::programs_in;
use crate::support::{Platform, Run, Scratch, random, setting};
use generator::Generator;

/// Habits that only `--old` takes. Each gives some rule a reason to look at the rest of the file.
const OLD_HABITS: &str = r#"
#ifdef WITH_HABITS
void step(p) char *p; { ((short *)p)++; }
char *format(b) char *b; { char *sprintf(); extern int errno; return sprintf(b, "%d", errno); }
void too_few(f) FILE *f; { fseek(f); labs(); }
#endif
"#;

/// Builds t.c with `cc`, and with `--old` both without and with the habits. All must print the same.
#[track_caller]
fn keeps_its_meaning(platform: &Platform, name: &str, text: &str, language: &str) {
    let scratch = Scratch::new();
    scratch.write("t.c", text);
    let output = |dialect: &str, options: &[&str]| {
        let built =
            platform.pgrp_cc(&scratch, dialect).args(options).args(["-w", "-pthread", "t.c"]).run();
        assert!(built.status.success(), "{text}\n{name}: {built}");
        let ran = platform.program(&scratch, "a.out").run();
        (ran.status.code(), ran.stdout, ran.stderr)
    };
    let plain = output("none", &[language]);
    assert!(plain.0 == Some(0) && !plain.1.is_empty(), "{name} under cc: {plain:?}");
    assert_eq!(output("auto", &["--old"]), plain, "{text}\n{name}");
    assert_eq!(output("auto", &["--old", "-DWITH_HABITS"]), plain, "{text}\n{name}, with habits");
}

#[test]
fn each_program_that_once_changed_keeps_its_meaning() {
    for platform in Platform::get().each_compiler() {
        for (name, text) in programs_in("porter/c-tests/old/valid") {
            keeps_its_meaning(&platform, &name, &(text + OLD_HABITS), "-std=gnu11");
        }
    }
}

/// `PGRP_TEST_ROUNDS` makes it longer, and `PGRP_TEST_SEED` chooses other programs.
#[test]
fn random_programs_keep_their_meaning() {
    let mut generator = Generator::new(random());
    for platform in Platform::get().each_compiler() {
        for round in 0..setting("PGRP_TEST_ROUNDS", 3) {
            let text = generator.program(OLD_HABITS);
            keeps_its_meaning(&platform, &format!("round {round}"), &text, "-std=gnu89");
        }
    }
}

fn script(text: &str) {
    Scratch::new().shell(&Platform::get().prefix, text).succeeds();
}

#[test]
fn main_may_come_from_an_archive() {
    script(
        r#"echo 'int work(void); int main(void) { return work(); }' >main.c
        echo 'int work(void) { return 0; }' >t.c
        cc -c main.c
        ar rcs libmain.a main.o
        pgrp cc --old t.c -L. -lmain
        ./a.out"#,
    );
}

#[test]
fn another_file_may_call_main() {
    script(
        r#"echo 'int again(void); int main(int count, char **words) { return count ? again() : words != 0; }' >main.c
        echo 'int main(int, char **); int again(void) { return main(0, 0); }' >t.c
        pgrp cc --old main.c t.c
        ./a.out 2>said
        test ! -s said"#,
    );
}

#[test]
fn files_may_share_names_that_the_layer_redirects() {
    script(
        r#"echo 'int access = 1, sleep; int accept(int a) { return a + 2; } static int stat = 4; int four(void) { return stat; }' >one.c
        echo 'extern int access, sleep; int accept(int), four(void); int main(void) { return accept(access + sleep) + four() - 7; }' >two.c
        pgrp cc --old one.c two.c
        ./a.out"#,
    );
}

#[test]
fn a_program_may_be_linked_statically() {
    script(
        r#"printf '#include <stdio.h>\nint main(void) { return puts("static") < 0; }\n' >t.c
        pgrp cc --old -static t.c
        ./a.out"#,
    );
}
