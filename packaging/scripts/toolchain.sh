# shellcheck shell=sh
# The Rust and C tools for a target. Needs common.sh.

host_triple() {
    "${RUSTC:-rustc}" -vV | sed -n 's/^host: //p'
}

# Prints Linux target $1 as Debian's cross compilers spell it.
gnu_triple() {
    echo "${1%%-*}-linux-${1##*-}" | sed 's/^armv[^-]*/arm/; s/^\(riscv..\)[^-]*/\1/'
}

# Prints the C compiler for target $1, or nothing if we know of none.
c_compiler() {
    arch=${1%%-*}
    zig='python3 -m ziglang'
    have zig && zig=zig
    if [ -n "${TARGET_CC:-}" ]; then
        as_command "$TARGET_CC"
        return
    fi
    case $1 in
    "$(host_triple)") as_command "${CC:-cc}" ;;
    x86_64-*-linux-musl) echo musl-gcc ;;
    loongarch64-*-linux-gnu) echo "$zig cc -target $arch-linux-gnu" ;;
    i?86-*-linux-gnu)
        case $(host_triple):$(first_of i686-linux-gnu-gcc cc) in
        x86_64-*-linux-*:cc) echo "$(as_command "${CC:-cc}") -m32" ;;
        *) echo i686-linux-gnu-gcc ;;
        esac
        ;;
    *-linux-gnu*) echo "$(gnu_triple "$1")-gcc" ;;
    *-windows-gnu) echo "$arch-w64-mingw32-gcc" ;;
    wasm32-wasip1) echo "$(first_of clang-19 clang) --target=wasm32-wasi" ;;
    *-apple-darwin) echo "$zig cc -target $arch-macos" ;;
    *-freebsd | *-netbsd | *-openbsd) echo "$zig cc -target $arch-${1##*-}" ;;
    esac
}

# cargo_for TRIPLE SUBCOMMAND ARGUMENTS...: with the target's installed standard library, or else
# with one built from source, by this toolchain or by Debian's.
cargo_for() {
    for_triple=$1 subcommand=$2
    shift 2
    set -- "$subcommand" --target "$for_triple" "$@"
    rustlib=$("${RUSTC:-rustc}" --print target-libdir --target "$for_triple" 2>/dev/null) ||
        die "rustc knows no target '$for_triple'; see rustc --print target-list"
    if [ -d "$rustlib" ]; then
        run "$cargo" "$@"
    elif [ -d "$("${RUSTC:-rustc}" --print sysroot)/lib/rustlib/src/rust/library" ]; then
        run "RUSTC_BOOTSTRAP=1 $cargo" -Zbuild-std=core "$@"
    elif [ -d /usr/lib/rustlib/src/rust/library ] && [ -x /usr/bin/cargo ]; then
        RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo -Zbuild-std=core "$@"
    else
        die "no Rust library for $for_triple; run 'rustup target add $for_triple'," \
            "or on Debian install rustc-web, cargo-web and rust-web-src"
    fi
}

# Prints the target that `cc` and `cflags` compile for, if that is not this machine's kind.
foreign_triple() {
    macros=$(run "$cc $cflags" -w -E -dM -x c /dev/null 2>/dev/null) || return 0
    machine=$(run "$cc $cflags" -dumpmachine 2>/dev/null) || return 0
    # GCC's answer takes no account of -m32.
    case $macros in *'#define __i386__ '*) machine=i686-${machine#*-} ;; esac
    machine=$(sh packaging/scripts/spell-target.sh "$machine")
    case $machine in
    # One archive suits both of Linux's libcs.
    "${host%%-*}"-unknown-linux-*) case $host in *-linux-*) ;; *) echo "$machine" ;; esac ;;
    "$host") ;;
    *) ! "${RUSTC:-rustc}" --print target-list | grep -Fqx "$machine" || echo "$machine" ;;
    esac
}

# need_rust MANIFEST: an older cargo would fail on the manifest, in many lines that name no version.
need_rust() {
    needed=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' "$1")
    for found in "$("${RUSTC:-rustc}" -V)" "$(run "$cargo" -V)"; do
        number=${found#* } && number=${number%% *}
        minor=${number#*.} && minor=${minor%%.*}
        case $minor in '' | *[!0-9]*) die "cannot run rustc and cargo; install Rust $needed or later" ;; esac
        [ "$minor" -ge "${needed#*.}" ] ||
            die "this build needs Rust $needed or later, and found ${found%% *} $number; rustup can install a newer one"
    done
}

# Sets `cargo`, for `run`.
choose_cargo() {
    cargo=$(as_command "${CARGO:-cargo}")
    have_command "$cargo" || die "${CARGO:-cargo} is not on PATH; run 'make' as the user who has Rust, then try again"
    # What we ask of rustc must be answered by the same toolchain.
    case $cargo in *' +'*) toolchain=${cargo#* +} && export RUSTUP_TOOLCHAIN="${toolchain%% *}" ;; esac
    need_rust "${PGRP_MANIFEST:-Cargo.toml}"
}

# Reads Apple's options in `cc` and `cflags`. rustc makes one architecture at a time, and takes the
# oldest macOS to run on from a variable.
follow_apples_options() {
    eval "set -- $cc $cflags"
    architecture='' previous=
    for word; do
        if [ "$previous" = -arch ]; then
            [ "${architecture:=$word}" = "$word" ] || die "the compiler's flags ask for $architecture and $word," \
                "and pgrp builds for one architecture at a time; build each apart, and join them with lipo"
        fi
        case $word in -mmacos*-version-min=*) export MACOSX_DEPLOYMENT_TARGET="${word#*=}" ;; esac
        previous=$word
    done
}

# Sets `host` and `triple`, and for `run` its C compiler `cc` with `cflags` and `ldflags`.
# shellcheck disable=SC2034 # for the caller
choose_toolchain() {
    choose_cargo
    # It is a parent's, for its own crates.
    unset CARGO_BUILD_TARGET
    host=$(host_triple)
    cflags=$(as_words "${CFLAGS:-}")
    ldflags=$(as_words "${LDFLAGS:-}")
    if [ -n "${TARGET:-}" ]; then
        triple=$TARGET cc=$(c_compiler "$TARGET")
    else
        cc=$(as_command "${CC:-cc}")
        triple=$(foreign_triple)
        triple=${triple:-$host} cc=$(as_command "${TARGET_CC:-${CC:-cc}}")
        case $triple:${CFLAGS:-} in i686-*-m32*) cc="$cc -m32" ;; esac
    fi
    follow_apples_options
    [ -z "$cc" ] || have_command "$cc" || die "no C compiler $cc for $triple; install it, or set TARGET_CC"
    if [ "$triple" != "$host" ]; then
        # Unlike the host's own tools, LLVM's read every object format.
        export AR="${AR:-$(first_of llvm-ar llvm-ar-19 ar)}" NM="${NM:-$(first_of llvm-nm llvm-nm-19 nm)}"
    fi
}

# Prints the JSON string that ends the match of basic expression $1, in what cargo has printed.
json_string() {
    sed -n "s/.*$1\".*/\\1/p" | tail -n 1 | sed 's/\\\(.\)/\1/g'
}

# artifact NAME COMMAND...: runs a COMMAND that builds with cargo, and prints where that put file NAME.
artifact() {
    wanted=$1
    shift
    messages=$("$@") || exit
    path=$(printf '%s\n' "$messages" | grep '"reason":"compiler-artifact"' | json_string "\"\\([^\"]*[\\/\\\\]$wanted\\)")
    [ -f "$path" ] || die "cargo did not say where it put $wanted"
    printf '%s\n' "$path"
}

# Prepares for `rust`. Cargo is to work in `library_dir`, apart from its usual results, which a plain
# `cargo build` must find as it left them.
prepare_cargo() {
    metadata=$(run "$cargo" metadata --no-deps --format-version 1)
    target_dir=$(printf '%s\n' "$metadata" | json_string '"target_directory":"\([^"]*\)')
    [ -n "$target_dir" ] || die "cargo did not name its target directory"
    library_dir=$target_dir/library-$triple
    [ "$triple" != "$host" ] || library_dir=$target_dir/library${PGRP_BACKEND:+-$PGRP_BACKEND}
    make_folder "$library_dir"
    case $host in
    # Windows cannot start a script as a program. There, the check of the archive is all that we have.
    *-windows-*) wrapper= ;;
    *)
        users_wrapper=$(users_rustc_wrapper)
        install_rustc_wrapper
        ;;
    esac
}

is_linux() {
    case $triple in
    *-linux-gnu* | *-linux-musl*) true ;;
    *) false ;;
    esac
}

# A copy of rustc-wrapper.sh that can be run, even if the source has lost its execute bits.
install_rustc_wrapper() {
    wrapper=$library_dir/rustc-wrapper
    cmp -s packaging/scripts/rustc-wrapper.sh "$wrapper" && [ -x "$wrapper" ] && return
    # Cargo cannot tell that the options have changed.
    rm -rf "${library_dir:?}/$triple"
    cp -f packaging/scripts/rustc-wrapper.sh "$wrapper"
    chmod +x "$wrapper"
}

# Prints the wrapper that cargo would give rustc, from the environment or from its configuration.
# Stable cargo tells that only to a build script.
users_rustc_wrapper() {
    probe=$library_dir/probe
    mkdir -p "$probe/src"
    printf '[package]\nname = "pgrp-probe"\nedition = "2021"\n[workspace]\n' >"$probe/Cargo.toml"
    echo '#![no_std]' >"$probe/src/lib.rs"
    echo 'fn main() { std::fs::write("answer", std::env::var("RUSTC_WRAPPER").unwrap_or_default()).unwrap() }' >"$probe/build.rs"
    run "$cargo" check --quiet --offline --manifest-path "$probe/Cargo.toml" --target "$host" --target-dir "$probe/target" &&
        cat "$probe/answer"
}

# rust OPT-LEVEL OPTIONS ARGUMENTS...: `cargo rustc ARGUMENTS` for the chosen target. The crate `pgrp`
# gets OPT-LEVEL and the package gets rustc's OPTIONS, whatever a packager has set. It prints
# cargo's messages, for `artifact`.
# shellcheck disable=SC2086,SC2030 # OPTIONS is a list of words, and the variables are for cargo alone
rust() (
    export PGRP_OPT_LEVEL="$1" PGRP_RUSTC_OPTIONS="$2" CARGO_INCREMENTAL=0
    shift 2
    case " $* " in *' -- '*) ;; *) set -- "$@" -- ;; esac
    # With one setting of `lto`, all the libraries share their dependencies.
    set -- --config 'profile.release.lto="fat"' --config 'profile.release.panic="abort"' \
        --config "profile.release.package.pgrp.opt-level=$(toml_opt_level "$PGRP_OPT_LEVEL")" \
        --locked --release --message-format=json-render-diagnostics --target-dir "$library_dir" "$@" $PGRP_RUSTC_OPTIONS
    case $triple in
    # Arm's tables would need libgcc_s, and nothing of ours unwinds.
    arm*-linux-gnu*) target_option=-Cforce-unwind-tables=no ;;
    # Without this, rustc makes no shared library for musl.
    *-musl*) target_option=-Ctarget-feature=-crt-static ;;
    *) target_option= ;;
    esac
    if [ -n "$target_option" ]; then
        # Cargo takes its flags from the first of these three places that has any.
        [ -z "${CARGO_ENCODED_RUSTFLAGS+set}" ] ||
            CARGO_ENCODED_RUSTFLAGS=${CARGO_ENCODED_RUSTFLAGS:+$CARGO_ENCODED_RUSTFLAGS$(printf '\037')}$target_option
        [ -z "${RUSTFLAGS+set}" ] || RUSTFLAGS="$RUSTFLAGS $target_option"
        set -- --config "target.$triple.rustflags=['$target_option']" "$@"
    fi
    [ -z "$wrapper" ] || export PGRP_OUTER_WRAPPER="$users_wrapper" RUSTC_WRAPPER="$wrapper"
    cargo_for "$triple" rustc "$@"
)

toml_opt_level() {
    case $1 in [0-9]) echo "$1" ;; *) echo "'$1'" ;; esac
}

# Whether to leave binaries unstripped: as Cargo's variable says, or else if the libraries in
# directory $1 were compiled with debug information, or with a flag that forbids stripping.
# shellcheck disable=SC2031 # `rust` changes only its own copies
keeps_symbols() {
    case ${CARGO_PROFILE_RELEASE_STRIP:-}:${CARGO_ENCODED_RUSTFLAGS:-${RUSTFLAGS:-}} in
    *strip=none* | none:* | false:*) true ;;
    :*) "${AR:-ar}" p "$1/libpgrp.a" pgrp_setpgid.o 2>/dev/null | grep -q debug_info ;;
    *) false ;;
    esac
}
