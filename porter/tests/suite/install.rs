//! Each way of installing, and each build system, used from outside the checkout.

use crate::support::{Platform, Run, Scratch, have, make, needed, read, source};
use std::path::Path;
use std::process::Command;

/// Ports one old source and mends one old binary, with the `pgrp` on PATH.
const MAIN_JOB: &str = r#"
    pgrp cc "$shapes/bsd-unistd.c" "$shapes/driver.c" && ./a.out bsd
    cc -std=gnu89 -w "$shapes/bsd-no-header.c" "$shapes/driver.c" -o broken
    fails ./broken bsd
    rm -f trace; pgrp run --trace=trace ./broken bsd
    grep -q ' bsd setpgrp(' trace"#;

fn make_built(goal: &str) -> Command {
    Platform::get();
    let mut command = make();
    // As under sudo, where root has no cargo.
    command.args([goal, "CARGO=/no/cargo"]);
    command
}

fn files(root: &Path) -> Vec<String> {
    let found =
        Command::new("find").arg(root).args(["!", "-type", "d", "-printf", "%P\n"]).succeeds();
    found.stdout.lines().map(Into::into).collect()
}

#[test]
fn install_honours_its_variables_and_uninstall_undoes_it() {
    let scratch = Scratch::new();
    let stage = scratch.path("a stage");
    scratch.write("a stage/opt/p/share/man/man3/pgrp_other.3", "someone else's");
    let variables = [
        format!("DESTDIR={}", stage.display()),
        "PREFIX=/opt/p".into(),
        "LIBDIR=/opt/p/x/lib64".into(),
    ];
    make_built("install").args(&variables).succeeds();

    let prefix = stage.join("opt/p");
    let installed = files(&prefix);
    let expected = "bin/pgrp include/pgrp.h include/pgrp/overlay.h share/man/man1/pgrp.1 \
                    share/bash-completion/completions/pgrp share/zsh/site-functions/_pgrp";
    let libraries = "libpgrp.so libpgrp.so.0 libpgrp.a libpgrp-bsd.a libpgrp-bsd42.a libpgrp-posix.a \
                     libpgrp-sysv.a libpgrp-svr4.a libpgrp-preload.so pkgconfig/pgrp.pc \
                     pkgconfig/pgrp-overlay.pc cmake/pgrp/pgrp-config.cmake";
    let libraries = libraries.split(' ').map(|name| format!("x/lib64/{name}"));
    for file in expected.split(' ').map(String::from).chain(libraries) {
        assert!(installed.contains(&file), "{file}");
    }
    assert!(
        read(prefix.join("x/lib64/pkgconfig/pgrp.pc"))
            .starts_with("prefix=/opt/p\nlibdir=${prefix}/x/lib64\n")
    );
    scratch.shell(&scratch.copy(&prefix, "moved"), MAIN_JOB).succeeds();

    make_built("uninstall").args(&variables).succeeds();
    assert_eq!(files(&stage), ["opt/p/share/man/man3/pgrp_other.3"]);
}

#[test]
fn install_refuses_a_relative_prefix_and_another_targets_directory() {
    let scratch = Scratch::new();
    scratch.write("share/pgrp/targets/vax-dec-ultrix", "libdir=lib\nbackend=default\n");
    let prefix = format!("PREFIX={}", scratch.root().display());
    let ran = make_built("install").arg(&prefix).run();
    assert!(!ran.status.success() && ran.stderr.contains("vax-dec-ultrix"), "{ran}");
    assert!(make_built("install").arg("PREFIX=here").run().stderr.contains("absolute"));
    assert_eq!((files(scratch.root()).len(), source("here").exists()), (1, false));

    // Beside it, the command picks the libraries that suit.
    make_built("install").args([&prefix, "LIBDIR=native"]).succeeds();
    scratch.shell(scratch.root(), MAIN_JOB).succeeds();
    make_built("uninstall").args([&prefix, "LIBDIR=native"]).succeeds();
    assert!(scratch.path("bin/pgrp").exists() && !scratch.path("native/libpgrp.a").exists());
}

#[test]
fn the_tarball_works_wherever_it_is_unpacked() {
    let scratch = Scratch::new();
    let tarball = source(make_built("dist").succeeds().stdout.trim());
    scratch.command("tar").args(["--strip-components=1", "-xf"]).arg(tarball).succeeds();
    scratch.shell(scratch.root(), MAIN_JOB).succeeds();
    crate::support::assert_no_dead_link(&scratch.path("share/doc/pgrp"));
    if have("pkg-config") {
        let script = r#"cc "$shapes/bsd-unistd.c" "$shapes/driver.c" $(pkg-config --cflags --libs pgrp-overlay)
                        LD_LIBRARY_PATH=lib ./a.out bsd"#;
        scratch.shell(scratch.root(), script).succeeds();
    }
}

#[test]
fn the_debian_package_works() {
    if !have("dpkg-shlibdeps") {
        return;
    }
    let scratch = Scratch::new();
    let said = make_built("deb").succeeds().stdout;
    let packages: Vec<_> =
        said.split('\'').filter(|word| word.ends_with(".deb")).map(source).collect();
    let [_, _, package] = &packages[..] else { panic!("{said}") };
    for (each, file) in
        packages.iter().zip(["usr/share/doc/libpgrp0", "usr/include/pgrp.h", "usr/bin/pgrp"])
    {
        assert!(!scratch.path("root").join(file).exists());
        scratch.command("dpkg-deb").arg("-x").arg(each).arg("root").succeeds();
        assert!(scratch.path("root").join(file).exists());
    }
    if have("lintian") {
        scratch
            .command("lintian")
            .args(["--allow-root", "--fail-on", "error"])
            .args(&packages)
            .succeeds();
    }
    scratch.shell(&scratch.path("root/usr"), MAIN_JOB).succeeds();
    let depends = scratch.command("dpkg-deb").arg("-f").arg(package).arg("Depends").succeeds();
    assert!(depends.stdout.starts_with("libc6"), "{depends}");

    for (name, address, maintainer) in [
        ("A & B", "a@example.invalid", "A & B <a@example.invalid>\n"),
        ("", "C <c@example.invalid>", "C <c@example.invalid>\n"),
    ] {
        let mut deb = make_built("deb");
        deb.env("DEBFULLNAME", name)
            .env("DEBEMAIL", address)
            .env("SOURCE_DATE_EPOCH", "1000000000")
            .succeeds();
        let field = scratch.command("dpkg-deb").arg("-f").arg(package).arg("Maintainer").succeeds();
        assert_eq!(field.stdout, maintainer);
    }
    let dates = r#"test "$(TZ=UTC dpkg-deb -c "$package" | awk '{ print $4 }' | sort -u)" = 2001-09-09
        dpkg-deb -x "$package" dated; zgrep -q '09 Sep 2001' dated/usr/share/doc/pgrp/changelog.gz"#;
    scratch.shell(scratch.root(), dates).env("package", package).succeeds();
}

/// A fresh install, beside a project that has `new` and `old` programs to build.
fn consumer(script: &str, build_file: Option<(&str, &str)>) -> Scratch {
    let scratch = Scratch::new();
    make_built("install").arg(format!("PREFIX={}", scratch.path("p").display())).succeeds();
    scratch.copy(source("examples/launcher.c"), "new.c");
    scratch.copy(source("porter/c-tests/shapes/bsd-address-taken.c"), "old.c");
    scratch.copy(source("porter/c-tests/shapes/driver.c"), "driver.c");
    build_file.map(|(name, text)| scratch.write(name, text));
    let check = "\nfor kind in shared static; do $kind/new true; $kind/old bsd; done";
    let mut shell = scratch.shell(&scratch.path("p"), &[script, check].concat());
    shell.env("LD_LIBRARY_PATH", scratch.path("p/lib")).succeeds();
    let is_shared = |path: &str| needed(&scratch.path(path)).contains(&"libpgrp.so.0".into());
    assert!(is_shared("shared/new") && !is_shared("static/new") && !is_shared("static/old"));
    scratch
}

#[test]
fn pkg_config_works_shared_and_static() {
    let script = "build() {
            mkdir $1
            cc $2 new.c $(pkg-config $2 --cflags --libs pgrp) -o $1/new
            cc $2 -DPGRP_DIALECT_BSD old.c driver.c $(pkg-config $2 --cflags --libs pgrp-overlay) -o $1/old
        }
        build shared; build static --static";
    if have("pkg-config") {
        consumer(script, None);
    }
}

#[test]
fn cmake_finds_both_targets() {
    let lists = "cmake_minimum_required(VERSION 3.13)
        project(consumer C)
        find_package(pgrp 0.1 REQUIRED)
        find_package(pgrp REQUIRED)
        add_executable(new new.c)
        target_link_libraries(new pgrp::pgrp)
        add_executable(old old.c driver.c)
        target_compile_definitions(old PRIVATE PGRP_DIALECT_BSD)
        target_link_libraries(old pgrp::overlay)";
    let script = r#"cp -RP p 'moved p'
        cmake -B shared -DCMAKE_PREFIX_PATH="$PWD/moved p" . && cmake --build shared
        cmake -B static -Dpgrp_USE_STATIC_LIBS=ON -DCMAKE_EXE_LINKER_FLAGS=-static . && cmake --build static"#;
    if have("cmake") {
        consumer(script, Some(("CMakeLists.txt", lists)));
    }
}

#[test]
fn meson_finds_both_dependencies() {
    let build = "project('consumer', 'c')
        executable('new', 'new.c', dependencies: dependency('pgrp'))
        executable('old', 'old.c', 'driver.c', c_args: '-DPGRP_DIALECT_BSD', dependencies: dependency('pgrp-overlay'))";
    let script = "meson setup shared && meson compile -C shared
        meson setup -Dprefer_static=true static && meson compile -C static";
    if have("meson") && have("pkg-config") {
        consumer(script, Some(("meson.build", build)));
    }
}

#[test]
fn another_make_is_told_to_use_gmake() {
    if have("bmake") {
        for goal in [None, Some("check"), Some("install")] {
            let mut bmake = Scratch::new().command("bmake");
            let ran = bmake.current_dir(source("")).args(goal).run();
            assert!(!ran.status.success(), "{ran}");
            assert_eq!(ran.stderr, "pgrp: this is not GNU make; run gmake instead\n");
        }
    }
}

#[test]
fn bash_completes_dialects() {
    if have("bash") {
        let script = r#"bash -c '. "$prefix/share/bash-completion/completions/pgrp"
            COMP_WORDS=(pgrp run --dialect bs) COMP_CWORD=3; _pgrp pgrp bs --dialect; echo "${COMPREPLY[*]}"'"#;
        assert_eq!(
            Scratch::new().shell(&Platform::get().prefix, script).succeeds().stdout,
            "bsd bsd42\n"
        );
    }
}
