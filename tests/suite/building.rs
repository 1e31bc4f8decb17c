//! `make`, CMake and Meson on other people's machines.

use super::vendoring::{copy_of_the_source, shell};
use crate::support::{Run, Scratch, have, make, read};

/// One build has them all, because each takes as long as the rest of this file.
#[test]
#[ignore = "slow"]
fn make_builds_an_untouched_source_whatever_surrounds_it() {
    let scratch = copy_of_the_source();
    scratch.executable("my tools/cc", "#!/bin/sh\nexec cc \"$@\"\n");
    scratch.executable("wrapper", "#!/bin/sh\necho \"$@\" >>\"$0.log\"\nexec \"$@\"\n");
    scratch.write(
        ".cargo/config.toml",
        "[build]\ntarget = 'wasm32-unknown-unknown'\nrustc-wrapper = './wrapper'\nbuild-dir = 'between'\n",
    );
    let script = r#"
        for folder in src crates/capi/src include/pgrp docs/man; do
            ln -s someone@somewhere.1 "repository/$folder/.#lib.rs"; : >"repository/$folder/#a: b.h#"
        done
        find repository -printf '%p %T@\n' >before
        unset RUSTC_WRAPPER
        export CDPATH=.:/usr PGRP_BUILD_DIR="$PWD/out"
        make -C repository lib bundle CARGO='cargo --color never' CC="'$PWD/my tools/cc' -g0" \
            LDFLAGS="'-Wl,-rpath,/a b'"
        find repository -printf '%p %T@\n' | cmp before -
        grep -q '/a b' out/native-lib/lib/libpgrp.so
        tar -tf out/*.tar.gz >packed; fails grep '#' packed
        cc -Iout/native-lib/include new.c out/native-lib/lib/libpgrp.a; ./a.out true"#;
    shell(&scratch, script).succeeds();
    let wrapped = read(scratch.path("wrapper.log"));
    for name in ["libc", "pgrp", "pgrp_old"] {
        assert!(wrapped.contains(&format!("--crate-name {name} ")), "{name}");
    }
    assert!(scratch.path("between").is_dir());
}

#[test]
fn a_folder_that_cannot_be_written_is_named_with_the_cure() {
    if have("make") {
        let ran = make().args(["lib", "PGRP_BUILD_DIR=/dev/null/out"]).run();
        assert!(ran.stderr.starts_with("pgrp: cannot write in /dev/null/out"), "{ran}");
    }
}

#[test]
fn a_parents_target_is_ours_only_if_it_names_an_architecture() {
    if !have("make") {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("Makefile", "all:\n\t@$(MAKE) -nBC \"$$top\" lib\n");
    for (target, flavour) in [
        ("my-app", "native"),
        ("arm64", "aarch64-unknown-linux-gnu"),
        ("s390x-misspelt", "s390x-misspelt"),
    ] {
        let plan = shell(&scratch, &format!("make TARGET={target} PARTS=bolts")).succeeds();
        assert!(plan.stdout.contains(&format!(".sh build/parts/{flavour}\n")), "{plan}");
    }
}

#[test]
fn an_old_rust_gets_one_line_that_names_the_version() {
    let scratch = Scratch::new();
    for (variable, tool, version) in [("RUSTC", "rustc", "1.63.0"), ("CARGO", "cargo", "1.65.0")] {
        let old = scratch.executable(tool, format!("#!/bin/sh\necho {tool} {version}\n"));
        let script = r#"cd "$top"; exec sh packaging/scripts/build-library.sh "$OLDPWD/parts""#;
        let needed = format!("Rust {}", env!("CARGO_PKG_RUST_VERSION"));
        shell(&scratch, script).env(variable, old).refuses(1, &[&needed, version]);
    }
}

/// A cargo that builds nothing. It notes what it was asked to build for, and fails.
const NOTING_CARGO: &str = r#"#!/bin/sh
case $1 in rustc) echo "$3 $MACOSX_DEPLOYMENT_TARGET" >"$0.asked"; exit 1 ;; esac
exec cargo "$@"
"#;

/// A rustc that claims to have every target's library.
const WILLING_RUSTC: &str = r#"#!/bin/sh
case $2 in target-libdir) exec echo / ;; esac
exec rustc "$@"
"#;

/// Has `script` configure a build for a Mac, and start it. `$clang` is a compiler that notes its arguments.
fn on_a_mac(script: &str) -> Scratch {
    let scratch = Scratch::new();
    std::fs::create_dir_all(scratch.path("My Xcode/the.sdk/usr/include")).unwrap();
    let noting = "#!/bin/sh\nprintf '[%s]' \"$@\" >\"$0.given\"\nexec clang \"$@\"\n";
    let mut shell = shell(&scratch, script);
    shell.env("clang", scratch.executable("My Xcode/clang", noting));
    shell.env("CARGO", scratch.executable("cargo", NOTING_CARGO));
    shell.env("RUSTC", scratch.executable("rustc", WILLING_RUSTC));
    shell.env("sdk", scratch.path("My Xcode/the.sdk")).env_remove("CFLAGS").succeeds();
    scratch
}

#[test]
fn cmake_passes_on_a_macs_sdk_and_its_one_architecture() {
    if !["cmake", "ninja", "clang"].into_iter().all(have) {
        return;
    }
    let scratch = on_a_mac(
        r#"configure() {
            cmake -G Ninja -S "$top" -B out -DCMAKE_SYSTEM_NAME=Darwin -DCMAKE_C_COMPILER="$clang" \
                -DCMAKE_C_COMPILER_TARGET=arm64-apple-darwin -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
                -DCMAKE_INSTALL_NAME_TOOL=true -DCMAKE_OSX_SYSROOT="$sdk" -DCMAKE_OSX_DEPLOYMENT_TARGET=12.0 \
                -DCMAKE_OSX_ARCHITECTURES="$1"
        }
        configure x86_64; fails ninja -C out; grep -qF "[-isysroot][$sdk]" "$clang.given"
        fails configure 'x86_64;arm64' 2>said; grep -q 'one architecture at a time' said"#,
    );
    assert_eq!(read(scratch.path("cargo.asked")), "x86_64-apple-darwin 12.0\n");
}

#[test]
fn meson_passes_on_a_macs_sdk_and_its_one_architecture() {
    if !["meson", "ninja", "clang"].into_iter().all(have) {
        return;
    }
    // These flags are no part of Meson's own trial of the compiler, which has to link.
    let scratch = on_a_mac(
        r#"CC="'$clang'" meson setup out "$top"
        flags="'--target=arm64-apple-darwin', '-isysroot', '$sdk', '-arch', 'x86_64'"
        meson configure out -Dc_args="[$flags]"
        fails ninja -C out; grep -qF "[-isysroot][$sdk]" "$clang.given"
        meson configure out -Dc_args="[$flags, '-arch', 'arm64']"
        fails ninja -C out >said; grep -q 'one architecture at a time' said"#,
    );
    assert!(read(scratch.path("cargo.asked")).starts_with("x86_64-apple-darwin "));
}
