//! Installing for the target under test, and porting for it.

use crate::support::{Platform, Run, STRICT_C, Scratch, have, make, source};

#[test]
fn the_demo_links() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    if !platform.has_job_control() || platform.runner.is_some() {
        return;
    }
    for file in ["examples/demo/scenario.c", "c-tests/converse.c"] {
        platform.cc(&scratch).args(STRICT_C).arg(source(file)).succeeds();
    }
    platform
        .pgrp_cc(&scratch, "auto")
        .args(["-std=gnu89", "-w"])
        .arg(source("examples/demo/oldsh.c"))
        .succeeds();
}

#[test]
fn a_user_can_install_and_build_for_it() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let prefix = scratch.path("prefix");
    let install = |variables: &[String]| {
        make().arg("install").arg(format!("PREFIX={}", prefix.display())).args(variables).succeeds()
    };
    // Beside this machine's own libraries, so that the command has to choose.
    install(&[]);
    install(&[format!("TARGET={}", platform.target), "LIBDIR=other".into()]);

    let mut builds = vec![r#"pgrp cc --compiler "$compiler" $sources -o a.exe"#];
    if have("pkg-config") {
        builds.push(
            r#"export PKG_CONFIG_PATH="$prefix/other/pkgconfig" LD_RUN_PATH="$prefix/other"
               $compiler $sources $(pkg-config --cflags --libs pgrp-overlay) -o a.exe"#,
        );
    }
    let files = match platform.has_job_control() {
        true => ["porter/c-tests/shapes/bsd-unistd.c", "porter/c-tests/shapes/driver.c"].as_slice(),
        false => &["c-tests/legacy/no-job-control.c"],
    };
    for file in files {
        scratch.copy(source(file), "");
    }
    for build in builds {
        let mut shell = scratch.shell(&prefix, build);
        shell.env("compiler", platform.compiler.join(" "));
        shell.env("sources", "-DHEADER -DBSD_FORM *.c").succeeds();
        if platform.runner.is_some() {
            platform.program(&scratch, "a.exe").arg("bsd").succeeds();
        }
        std::fs::remove_file(scratch.path("a.exe")).unwrap();
    }
}

#[test]
fn a_ported_source_keeps_its_own_dependencies() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    scratch.write("own.h", "struct job { int pid; };\n");
    scratch
        .write("old.c", "int f(struct job *j) { return setpgrp(j->pid, 0) + getpgrp(j->pid); }\n");
    let script = r#"pgrp cc --compiler "$compiler" -w -include own.h -MMD -MF old.d -c old.c -o old.o
        cat old.d"#;
    let mut shell = scratch.shell(&platform.prefix, script);
    let rule = shell.env("compiler", platform.compiler.join(" ")).succeeds().stdout;
    let names = rule.split_whitespace().skip(1).filter(|name| *name != "\\");
    let names: Vec<&str> = names.map(|name| name.trim_start_matches("./")).collect();
    assert_eq!(names, ["old.c", "own.h"]);
}
