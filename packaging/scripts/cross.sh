#!/bin/sh
# Takes TARGET, or else each target in the table, as far as this machine can.
set -eu
. packaging/scripts/common.sh
. packaging/scripts/toolchain.sh

# Each target, and how far it goes. A test compares this with docs/platforms.md.
TARGETS='
x86_64-unknown-linux-gnu run
x86_64-unknown-linux-musl run
i686-unknown-linux-gnu run
aarch64-unknown-linux-gnu run
s390x-unknown-linux-gnu run
x86_64-pc-windows-gnu run
wasm32-wasip1 run
x86_64-unknown-freebsd linked
x86_64-unknown-netbsd linked
x86_64-unknown-openbsd linked
aarch64-apple-darwin linked
x86_64-apple-darwin linked
x86_64-unknown-illumos built
aarch64-linux-android built
wasm32-unknown-emscripten built
x86_64-pc-windows-msvc built
'

# Prints the command that runs a program for target $1.
runner() {
    arch=${1%%-*}
    case $1 in
    "$(host_triple | cut -d- -f1)"-*-linux-*) echo ;;
    # Natively: under qemu-i386 7.2 the signal-handler test fails even with no call of ours.
    i686-*-linux-gnu) [ -f /lib/ld-linux.so.2 ] || die "$1 needs the libc6-i386 package" ;;
    # A static emulator, which LD_PRELOAD passes through to the program.
    *-linux-gnu) echo "qemu-$arch-static -L /usr/$arch-linux-gnu" ;;
    *-windows-gnu) echo wine ;;
    wasm32-wasip1) if have wasmtime; then echo wasmtime; else echo "python3 $PWD/packaging/scripts/run-wasi.py"; fi ;;
    esac
}

# suite COMPILER FILTER...
suite() {
    compiler=$1
    shift
    echo "== $triple${compiler:+, with $compiler}"
    PGRP_TEST_CC=$compiler "$CARGO" test --locked --quiet --test suite -- "$@"
}

need() {
    have "$1" || die "$triple needs $1; .ci/run names the packages"
}

run() {
    PGRP_TEST_RUNNER=$(runner "$triple")
    export PGRP_TEST_RUNNER
    [ -z "$PGRP_TEST_RUNNER" ] || need "${PGRP_TEST_RUNNER%% *}"
    case $triple in
    *-linux-*)
        set -- enosys:: foreign:: kernel:: routes:: shapes::
        suite "$cc" "$@" preload:: --skip preload::tree
        case $triple in *-musl) suite "$cc -static" "$@" ;; esac
        ;;
    *-windows-*)
        # Outside the tree, because it holds a link to the root directory.
        WINEPREFIX=$(mktemp -d)
        export WINEPREFIX WINEDEBUG=-all
        trap 'wineserver --wait; rm -rf "$WINEPREFIX"' EXIT
        wineboot --init >/dev/null 2>&1
        suite "$cc" enosys:: foreign::
        ;;
    *) suite "$cc" enosys:: foreign:: ;;
    esac
}

linked() {
    suite "$cc" foreign:: shapes::
    case $triple in x86_64-apple-*)
        # Outside UNIX03 mode, the host's setpgrp takes two arguments. Zig leaves out one header
        # that only this mode includes, for the clock's rate.
        mkdir -p build/darwin/machine
        : >build/darwin/machine/_limits.h
        suite "$cc -D__DARWIN_UNIX03=0 -idirafter $PWD/build/darwin" shapes::
        ;;
    esac
}

built() {
    suite "" foreign::the_archive
}

# one TRIPLE LEVEL
one() (
    triple=$1
    cc=$(c_compiler "$triple")
    make -s TARGET="$triple"
    unset PGRP_TEST_RUNNER
    export PGRP_TEST_TARGET="$triple" PGRP_TEST_NO_SKIPS=1
    case $2 in
    run) run ;;
    linked) linked ;;
    built) built ;;
    esac
)

rows=$TARGETS
if [ -n "${TARGET:-}" ]; then
    rows=$(echo "$TARGETS" | awk -v wanted="$TARGET" '$1 == wanted')
    rows=${rows:-$TARGET built}
fi
# shellcheck disable=SC2086 # a list of words
set -- $rows
while [ $# -gt 0 ]; do
    one "$1" "$2"
    echo "== $1: $2"
    shift 2
done
