//! The suite's own scripts, in which every failure counts: see support/script.rs.

use crate::support::{Ran, Run, Scratch};

fn run(script: &str) -> Ran {
    Scratch::new().shell("/nowhere".as_ref(), script).run()
}

#[test]
fn no_failure_is_overlooked() {
    for script in [
        "false && true\ntrue",
        "for each in 1; do false && true; done; true",
        "f() { false && true; true; }; f",
        "(false && true); true",
        "false | cat",
        "test -z \"$(false)\"",
        "echo \"$(false && true)\"",
        "for each in $(false); do :; done",
        "fails true; true",
        "cat <<'E'\nit's\nE\nfalse && true\ntrue",
    ] {
        assert!(!run(script).status.success(), "{script}");
    }
}

#[test]
fn conditions_and_quoted_text_keep_their_meaning() {
    let script = "if false && true; then echo wrong; fi; false && echo wrong || echo right
        echo 'a && b' \"$(echo \"c && d\")\"; fails false; seq 200000 | grep -q 1
        cat <<E\ne && f\nE";
    assert_eq!(run(script).stdout, "right\na && b c && d\ne && f\n");
}

#[test]
fn a_failure_names_its_command_and_its_lines() {
    let report = run("check() { test 1 = $1; }\ncheck 1\n  check 2\ncheck 3").to_string();
    for expected in ["status 1 from: test 1 = $1", "line 3 of the script: check 2"] {
        assert!(report.contains(expected), "{report}");
    }
}

#[test]
#[should_panic = "use `fails`"]
fn a_negation_is_refused() {
    run("true; ! true");
}
