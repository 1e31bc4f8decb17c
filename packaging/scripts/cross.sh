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
armv7-unknown-linux-gnueabihf run
riscv64gc-unknown-linux-gnu run
powerpc64le-unknown-linux-gnu run
x86_64-pc-windows-gnu run
wasm32-wasip1 run
loongarch64-unknown-linux-gnu linked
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
# These are only type-checked.
CHECKED='
x86_64-unknown-linux-gnux32 i686-unknown-linux-musl riscv32gc-unknown-linux-gnu
sparc64-unknown-linux-gnu powerpc-unknown-linux-gnu powerpc64-unknown-linux-gnu
mips-unknown-linux-gnu mipsisa32r6-unknown-linux-gnu mipsisa64r6-unknown-linux-gnuabi64
m68k-unknown-linux-gnu armv7-unknown-linux-uclibceabihf
aarch64-apple-tvos aarch64-apple-watchos aarch64-apple-visionos x86_64-pc-nto-qnx710
x86_64-unknown-dragonfly x86_64-unknown-haiku powerpc64-ibm-aix x86_64-pc-cygwin
'

# Prints the command that runs a program for target $1.
runner() {
    case $1 in
    "$(host_triple | cut -d- -f1)"-*-linux-*) echo ;;
    # Natively: under qemu-i386 7.2 the signal-handler test fails even with no call of ours.
    i686-*-linux-gnu) [ -f /lib/ld-linux.so.2 ] || die "$1 needs the libc6-i386 package" ;;
    # A static emulator, which LD_PRELOAD passes through to the program.
    *-linux-gnu*)
        gnu=$(gnu_triple "$1")
        echo "qemu-$(echo "${gnu%%-*}" | sed s/powerpc/ppc/)-static -L /usr/$gnu"
        ;;
    *-windows-gnu) echo wine ;;
    wasm32-wasip1) if have wasmtime; then echo wasmtime; else echo "python3 $PWD/packaging/scripts/run-wasi.py"; fi ;;
    esac
}

# suite COMPILER FILTER...
suite() {
    compiler=$1
    shift
    echo "== $triple${compiler:+, with $compiler}"
    export PGRP_TEST_CC="$compiler"
    run "$cargo" test --locked --quiet --workspace --test suite -- --include-ignored "$@"
}

need() {
    have "$1" || die "$triple needs $1; .ci/run names the packages"
}

# Prints the C cases that fail under qemu 7.2 or wine 8 through no fault of ours.
beyond_the_emulator() {
    case $PGRP_TEST_RUNNER in qemu-*)
        # It refuses a child that has no exit signal.
        echo no_terminal_is_lost_by_accident a_sessions_leader_sheds_its_terminal_and_hangs_no_one_up \
            a_refused_terminal_leaves_the_group_alone
        ;;
    esac
    case $PGRP_TEST_RUNNER in wine)
        # It does not deliver a console's break event.
        echo a_break_reaches_the_job_and_not_the_caller
        ;;
    esac
    case $PGRP_TEST_RUNNER in qemu-riscv64-*)
        # It drops a handler's mask.
        echo an_orphaned_stopped_group_gets_sighup_then_sigcont a_vector_has_a_mask_and_flags
        ;;
    esac
}

tested() {
    PGRP_TEST_RUNNER=$(runner "$triple")
    export PGRP_TEST_RUNNER
    [ -z "$PGRP_TEST_RUNNER" ] || need "${PGRP_TEST_RUNNER%% *}"
    PGRP_TEST_BEYOND=$(beyond_the_emulator)
    export PGRP_TEST_BEYOND
    [ -z "$PGRP_TEST_BEYOND" ] || printf '== %s: its emulator cannot run these:\n%s\n' "$triple" "$PGRP_TEST_BEYOND"
    case $triple in
    # The other tests are those of `make test`.
    "$(host_triple)") suite "$cc" foreign:: ;;
    *-linux-*)
        set -- enosys:: foreign:: kernel:: old_bsd:: routes:: shapes::
        case $triple in i686-* | aarch64-*) set -- "$@" old::each_habit ;; esac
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
    suite "$cc" foreign:: shapes:: old_bsd::links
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

# check PACKAGES TRIPLE...: in one run of cargo, which then works on several at once.
check() {
    packages=$1 first=$2 others=
    shift 2
    for triple; do others="$others --target $triple"; done
    # shellcheck disable=SC2086 # a list of words
    cargo_for "$first" check $others --locked --quiet --release $packages
    printf '== %s: type-checked\n' "$first" "$@"
}

# one TRIPLE LEVEL
one() (
    triple=$1
    cc=$(c_compiler "$triple")
    make -s TARGET="$triple"
    unset PGRP_TEST_RUNNER
    export PGRP_TEST_TARGET="$triple" PGRP_TEST_NO_SKIPS=1
    case $2 in
    run) tested ;;
    linked) linked ;;
    built) built ;;
    esac
)

# Several at once, because a build of Rust's core keeps only one processor busy.
every_target() {
    make -s all lib
    run "$cargo" test --locked --quiet --workspace --test suite --no-run
    # shellcheck disable=SC2016 # for the inner shell to expand
    echo "$TARGETS" | awk 'NF { print $1 }' | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" sh -c '
        log=$(TARGET=$1 "$0" 2>&1) && status=0 || status=255
        printf "%s\n" "$log"
        exit $status' "$0"
}

every_checked_target() {
    checked() { echo "$CHECKED" | tr ' ' '\n' | grep "$@" -e '-linux-gnu' -e '-linux-musl'; }
    # shellcheck disable=SC2046 # lists of words
    check '-p pgrp-capi -p pgrp-preload -p pgrp-old' $(checked)
    # shellcheck disable=SC2046
    check '-p pgrp-capi' $(checked -v)
}

choose_cargo
if [ -n "${TARGET:-}" ]; then
    level=$(echo "$TARGETS" | awk -v wanted="$TARGET" '$1 == wanted { print $2 }')
    one "$TARGET" "${level:=built}"
    echo "== $TARGET: $level"
else
    every_target
    every_checked_target
fi
