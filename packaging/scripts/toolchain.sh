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
