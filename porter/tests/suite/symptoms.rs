//! Each row of the symptom table in docs/dialects.md: the plain compiler shows the symptom, and each
//! dialect that the row names cures it.

use crate::routes::Idioms;
use crate::support::{Platform, Run, Scratch, have, read, source};

/// A phrase of the row, and the case of c-tests/dialects.c or the shape that has the symptom.
const ROWS: [(&str, &str); 12] = [
    ("too many arguments", "bsd-unistd.c"),
    ("too few arguments", "sysv-plain.c"),
    ("splits its pipelines", "bsd_moves"),
    ("still splits some", "bsd42_joins"),
    ("daemon dies", "svr4_daemon"),
    ("`setsid` fails after", "lenient_lets_setsid"),
    ("under systemd", "lenient_serves"),
    ("calls exec first", "lenient_settles"),
    ("After `setpgrp(0, 0)`", "bsd42_takes"),
    ("After `setpgrp()`", "svr4_takes"),
    ("and gets 0", "posix_returns"),
    ("is undefined", "bsd-hpux-names.c"),
];

#[test]
fn each_cure_works() {
    let (docs, idioms) = (read(source("docs/dialects.md")), Idioms::new(""));
    let (platform, scratch) = (&idioms.platform, &idioms.scratch);
    // The header of a BSD, for the row that needs one.
    scratch.write(
        "bsd/unistd.h",
        "#pragma GCC system_header\nint setpgrp(int, int), getpgrp(void);\n",
    );
    idioms.cc().arg("-c").arg(source("porter/c-tests/shapes/driver.c")).succeeds();
    let works = |dialect: &str, case: &str| {
        let mut cc = platform.pgrp_cc(scratch, dialect);
        if let Some((form, _)) = case.split_once('-') {
            cc.arg("-std=gnu89")
                .args((form == "sysv").then_some("-isystembsd"))
                .arg(source("porter/c-tests/shapes").join(case));
            let built = cc.arg("driver.o").run();
            return built.status.success()
                && scratch.command("./a.out").arg(form).run().status.success();
        }
        Platform::wrappers(cc, case).succeeds();
        idioms.link().arg("-l:libpgrp.a").succeeds();
        platform.program(scratch, "a.out").arg(case).run().status.success()
    };
    let table = docs.split("\n\n").find(|block| block.starts_with("| Symptom")).unwrap();
    for row in table.lines().skip(2) {
        let (_, case) = ROWS.iter().find(|(phrase, _)| row.contains(phrase)).expect(row);
        assert!(!works("none", case), "{row}");
        for cure in row.rsplit('|').nth(1).unwrap().split('`').skip(1).step_by(2) {
            assert!(works(cure, case), "{row}: {cure}");
        }
    }
}

#[test]
fn lenient_serves_real_interpreters_that_lead_a_session() {
    for (tool, arguments) in [
        ("perl", r#"-e 'setpgrp(0, 0) or die'"#),
        // This call is in a module that perl opens with dlopen.
        ("perl", "-MPOSIX -e 'POSIX::setsid() == $$ or die'"),
        ("/usr/bin/python3", "-c 'import os; os.setpgid(0, 0); os.setpgrp(); os.setsid()'"),
    ] {
        if have(tool) && have("setsid") {
            let script = format!(
                "if setsid -w {tool} {arguments} 2>/dev/null; then exit 1; fi
                 setsid -w pgrp run --dialect lenient {tool} {arguments}"
            );
            assert_eq!(
                Scratch::new().shell(&Platform::get().prefix, &script).succeeds().stderr,
                ""
            );
        }
    }
}
