//! The library alone, as another project takes it: from a git URL, and from the bundle.

use crate::support::{Run, Scratch, assert_no_dead_link, have, make, read};
use std::path::Path;
use std::process::Command;

/// A project with `new.c`, `old.c` and `signals.c`, beside a folder `repository` of today's files.
pub fn copy_of_the_source() -> Scratch {
    let scratch = Scratch::new();
    let script = r#"
        mkdir repository
        for each in "$top"/*; do
            case $each in */build | */target) ;; *) cp -R "$each" repository ;; esac
        done
        cp "$top/examples/launcher.c" new.c; cp "$top/c-tests/legacy/bsd-calls.c" old.c
        cp "$top/c-tests/legacy/bsd-signals.c" signals.c"#;
    shell(&scratch, script).succeeds();
    scratch
}

/// The same, with those files committed.
pub fn project() -> Scratch {
    let scratch = copy_of_the_source();
    let script = "
        cd repository; git init -q; git add .
        git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm test";
    shell(&scratch, script).succeeds();
    scratch
}

pub fn shell(scratch: &Scratch, script: &str) -> Command {
    let mut command = scratch.shell(Path::new("/nowhere"), script);
    for name in ["CARGO_TARGET_DIR", "PGRP_BACKEND", "PGRP_BUILD_DIR", "TARGET"] {
        command.env_remove(name);
    }
    command
}

/// Unpacks it as `pgrp`.
pub fn add_the_bundle(scratch: &Scratch) {
    let mut bundle = make();
    let path = scratch.path("repository").join(
        bundle.current_dir(scratch.path("repository")).arg("bundle").succeeds().stdout.trim(),
    );
    assert!(path.metadata().unwrap().len() < 2_000_000);
    shell(scratch, r#"cp "$bundle" bundle.tar.gz; mkdir pgrp; tar -xzf bundle.tar.gz -C pgrp --strip-components=1"#).env("bundle", path).succeeds();
}

#[test]
#[ignore = "slow"]
fn a_repacked_bundle_builds_checks_and_installs_with_an_empty_cargo_and_a_parents_flags() {
    if !have("git") {
        return;
    }
    let scratch = project();
    add_the_bundle(&scratch);
    assert_no_dead_link(&scratch.path("pgrp"));
    assert!(scratch.path("pgrp/c-tests/windows/jobs.c").is_file());
    let script = r#"
        find pgrp -name '*.orig' -delete; find pgrp -type f -exec chmod a-x {} +
        fails make -C pgrp test 2>refused; grep -q 'needs the whole source' refused
        export CARGO_HOME="$PWD/empty" CARGO_NET_OFFLINE=true CARGO_BUILD_TARGET=wasm32-unknown-unknown
        make -C pgrp install PREFIX="$PWD/p" CFLAGS='-Werror -Wmissing-prototypes -flto' LDFLAGS=-static 2>said
        test ! -e p/bin
        cc new.c -Ip/include -Lp/lib -lpgrp -o new; LD_LIBRARY_PATH=p/lib ./new true
        PGRP_TEST_OPERATIONS=125 make -sC pgrp check CFLAGS='-O0 -DEMULATED' >checked
        tail -n 1 checked | grep -qE '^[1-9][0-9]+ passed, 0 failed, [0-9]+ skipped$'
        make -C pgrp uninstall PREFIX="$PWD/p"; test -z "$(find p ! -type d)""#;
    shell(&scratch, script).succeeds();
    let said = read(scratch.path("said"));
    let compiled =
        said.lines().filter_map(|line| line.trim().strip_prefix("Compiling ")?.split(' ').next());
    assert_eq!(compiled.filter(|name| !name.starts_with("pgrp")).collect::<Vec<_>>(), ["libc"]);
    assert!(!said.contains("warning"), "{said}");
}

#[test]
#[ignore = "slow"]
fn cmake_installs_working_libraries_whatever_a_packager_has_set() {
    if !["git", "cmake", "pkg-config"].into_iter().all(have) {
        return;
    }
    let script = r#"
        mkdir .cargo
        printf '[build]\nrustflags = ["-Ccodegen-units=1", "-Coverflow-checks=on", "-Copt-level=z"]\n' >.cargo/config.toml
        for setting in LTO=thin PANIC=unwind INCREMENTAL=true DEBUG_ASSERTIONS=true DEBUG=2; do
            export "CARGO_PROFILE_RELEASE_$setting"
        done
        LDFLAGS=-Wl,-rpath,/packagers cmake -S repository -B out -DCMAKE_INSTALL_LIBDIR=lib
        cmake --build out; cmake --install out --prefix p
        grep -q /packagers p/lib/libpgrp.so
        cc new.c -Ip/include p/lib/libpgrp.a -o new; ./new true
        echo 'int main(void) { return pgrp_getpgrp() < 0; }' >call.c
        cc -include p/include/pgrp.h call.c p/lib/libpgrp.a -o call; ./call; fails grep -q pgrp_job_spawn call
        cc -w signals.c $(PKG_CONFIG_PATH=p/lib/pkgconfig pkg-config --cflags --libs pgrp-old-bsd) -o signals
        LD_LIBRARY_PATH=p/lib ./signals
        grep -q debug_info p/lib/libpgrp.so"#;
    shell(&project(), script).succeeds();
}

#[test]
#[ignore = "slow"]
fn a_source_without_its_symbolic_links_makes_no_bundle() {
    if have("git") {
        let script = "find repository -type l -delete
                      fails make -C repository bundle 2>said; grep -q 'symbolic links' said";
        shell(&project(), script).succeeds();
    }
}

#[test]
#[ignore = "slow"]
fn the_bundle_is_reproducible() {
    if have("git") {
        let script = r#"export SOURCE_DATE_EPOCH=1000000000
            (umask 077; git clone -q repository other)
            make -sC repository bundle; TZ=Asia/Tokyo make -sC other bundle
            cmp repository/build/*.tar.gz other/build/*.tar.gz
            test "$(TZ=UTC tar -tvf other/build/*.tar.gz | awk '{ print $4 }' | sort -u)" = 2001-09-09"#;
        shell(&project(), script).succeeds();
    }
}

const CHECK: &str = "out/new true; out/old; out/signals";

#[test]
#[ignore = "slow"]
fn cmake_takes_it_as_a_subdirectory_and_by_fetch_content() {
    if !["git", "cmake", "ninja"].into_iter().all(have) {
        return;
    }
    let scratch = project();
    add_the_bundle(&scratch);
    let fetch = |from: &str| {
        format!(
            "include(FetchContent)\nFetchContent_Declare(pgrp {from})\nFetchContent_MakeAvailable(pgrp)"
        )
    };
    for (generator, way) in [
        ("Ninja", "add_subdirectory(pgrp)".into()),
        ("Ninja", fetch("URL file://${CMAKE_SOURCE_DIR}/bundle.tar.gz")),
        (
            "Unix Makefiles",
            fetch("GIT_REPOSITORY file://${CMAKE_SOURCE_DIR}/repository GIT_TAG HEAD"),
        ),
    ] {
        scratch.write(
            "CMakeLists.txt",
            format!(
                "cmake_minimum_required(VERSION 3.20)\nproject(user C)\n{way}
             add_executable(new new.c)\ntarget_link_libraries(new pgrp::pgrp)
             add_executable(old old.c)\ntarget_link_libraries(old pgrp::overlay)
             add_executable(signals signals.c)\ntarget_link_libraries(signals pgrp::old-bsd)"
            ),
        );
        let script = format!(
            r#"rm -rf out; find pgrp | sort >before; cmake -G "$generator" -B out; cmake --build out
               {CHECK}; find pgrp | sort | cmp before -"#
        );
        shell(&scratch, &script).env("generator", generator).succeeds();
    }
}

#[test]
#[ignore = "slow"]
fn meson_takes_it_as_a_subproject() {
    if !["git", "meson", "ninja"].into_iter().all(have) {
        return;
    }
    let scratch = project();
    add_the_bundle(&scratch);
    scratch.write(
        "meson.build",
        "project('user', 'c')
        executable('new', 'new.c', dependencies: dependency('pgrp', fallback: 'pgrp'))
        executable('old', 'old.c', dependencies: dependency('pgrp-overlay'))
        executable('signals', 'signals.c', dependencies: dependency('pgrp-old-bsd'))",
    );
    for way in [
        "mv pgrp subprojects",
        r#"printf '[wrap-git]\nurl = file://%s/repository\nrevision = HEAD\n' "$PWD" >subprojects/pgrp.wrap"#,
    ] {
        shell(&scratch, &format!("rm -rf out subprojects; mkdir subprojects; {way}\nmeson setup --wrap-mode=forcefallback out; meson compile -C out; {CHECK}")).succeeds();
    }
    let edit = r#"ninja -C out -n | grep 'no work'
        echo 'compile_error!("edited");' >>subprojects/pgrp/src/calls.rs
        fails ninja -C out >said; grep -q edited said"#;
    shell(&scratch, edit).succeeds();
}

#[test]
#[ignore = "slow"]
fn a_crate_that_bundles_old_c_gets_the_headers_and_the_symbols() {
    let scratch = Scratch::new();
    // Inside another workspace, as the manual describes.
    let script = r#"
        mkdir -p vendor/pgrp; cp -R "$top/examples/bundled-c" user
        (cd "$top"; cp -R Cargo.toml build.rs src crates include benches examples "$OLDPWD/vendor/pgrp")
        printf '[workspace]\nresolver = "3"\nmembers = ["user"]\nexclude = ["vendor"]\n' >Cargo.toml
        sed '/^\[workspace/d; s|\.\./\.\./crates|../vendor/pgrp/crates|' "$top/examples/bundled-c/Cargo.toml" >user/Cargo.toml
        cargo run --quiet --offline --example bundled-c"#;
    let said = shell(&scratch, script).succeeds().stdout;
    let numbers: Vec<i32> = said.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert!(matches!(numbers[..], [own, group, -1] if own == group), "{said}");
}
