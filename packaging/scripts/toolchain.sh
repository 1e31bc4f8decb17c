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
        echo "$TARGET_CC"
        return
    fi
    case $1 in
    "$(host_triple)") echo "${CC:-cc}" ;;
    x86_64-*-linux-musl) echo musl-gcc ;;
    loongarch64-*-linux-gnu) echo "$zig cc -target $arch-linux-gnu" ;;
    i?86-*-linux-gnu)
        case $(host_triple):$(first_of i686-linux-gnu-gcc cc) in
        x86_64-*-linux-*:cc) echo "${CC:-cc} -m32" ;;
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
        "$CARGO" "$@"
    elif [ -d "$("${RUSTC:-rustc}" --print sysroot)/lib/rustlib/src/rust/library" ]; then
        RUSTC_BOOTSTRAP=1 "$CARGO" -Zbuild-std=core "$@"
    elif [ -d /usr/lib/rustlib/src/rust/library ] && [ -x /usr/bin/cargo ]; then
        RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo -Zbuild-std=core "$@"
    else
        die "no Rust library for $for_triple; run 'rustup target add $for_triple'," \
            "or on Debian install rustc-web, cargo-web and rust-web-src"
    fi
}

# Prints the target that CC and CFLAGS compile for, if that is not this machine's kind.
foreign_triple() {
    # shellcheck disable=SC2086 # lists of words
    macros=$(${CC:-cc} ${CFLAGS:-} -w -E -dM -x c /dev/null 2>/dev/null) || return 0
    # shellcheck disable=SC2086
    machine=$(${CC:-cc} ${CFLAGS:-} -dumpmachine 2>/dev/null) || return 0
    # GCC's answer takes no account of -m32.
    case $macros in *'#define __i386__ '*) machine=i686-${machine#*-} ;; esac
    machine=$(packaging/scripts/spell-target.sh "$machine")
    case $machine in
    # One archive suits both of Linux's libcs.
    "${host%%-*}"-unknown-linux-*) case $host in *-linux-*) ;; *) echo "$machine" ;; esac ;;
    "$host") ;;
    *) ! "${RUSTC:-rustc}" --print target-list | grep -Fqx "$machine" || echo "$machine" ;;
    esac
}

# Sets `host`, `triple`, its C compiler `cc`, and the directories `target_dir`, `library_dir` and `built`.
# shellcheck disable=SC2034 # for the caller
choose_toolchain() {
    have "${CARGO:=cargo}" || die "cargo is not on PATH; run 'make' as the user who has Rust, then try again"
    # It is a parent's, for its own crates.
    unset CARGO_BUILD_TARGET
    host=$(host_triple)
    if [ -n "${TARGET:-}" ]; then
        triple=$TARGET cc=$(c_compiler "$TARGET")
    else
        triple=$(foreign_triple)
        triple=${triple:-$host} cc=${TARGET_CC:-${CC:-cc}}
        case $triple:${CFLAGS:-} in i686-*-m32*) cc="$cc -m32" ;; esac
    fi
    [ -z "$cc" ] || have "${cc%% *}" || die "no C compiler '$cc' for $triple; install it, or set TARGET_CC"
    if [ "$triple" != "$host" ]; then
        # Unlike the host's own tools, LLVM's read every object format.
        export AR="${AR:-$(first_of llvm-ar llvm-ar-19 ar)}" NM="${NM:-$(first_of llvm-nm llvm-nm-19 nm)}"
    fi
    # Apart from cargo's own results, which a plain `cargo build` is to find as it left them.
    target_dir=${CARGO_TARGET_DIR:-target}
    library_dir=$target_dir/library-$triple
    [ "$triple" != "$host" ] || library_dir=$target_dir/library${PGRP_BACKEND:+-$PGRP_BACKEND}
    built=$library_dir/$triple/release
}

is_linux() {
    case $triple in
    *-linux-gnu* | *-linux-musl*) true ;;
    *) false ;;
    esac
}

# rust ARGUMENTS...: `cargo rustc` for the chosen target.
rust() {
    # The job handle needs whole-program optimisation. With one setting, all share their dependencies.
    set -- --config 'profile.release.lto="fat"' --locked --release --target-dir "$library_dir" "$@"
    case $triple in
    # Arm's tables would need libgcc_s, and nothing of ours unwinds.
    arm*-linux-gnu*) set -- --config "target.$triple.rustflags=['-Cforce-unwind-tables=no']" "$@" ;;
    # Without this, rustc makes no shared library for musl.
    *-musl*) set -- --config "target.$triple.rustflags=['-Ctarget-feature=-crt-static']" "$@" ;;
    esac
    cargo_for "$triple" rustc "$@"
}
