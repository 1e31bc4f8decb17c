#!/bin/sh
# Runs the tests of the library and of the command with the compilers, C library and tools of Debian unstable.
# They are built outside its root. Arguments are filters, in place of the usual modules.
set -eu
. packaging/scripts/common.sh

root=$(absolute "${PGRP_CURRENT_ROOT:-build/current}")
packages='autoconf automake bsdutils ccache clang g++ gcc libc6-dev libclang-rt-dev libncurses-dev libtool make pkgconf strace'

# The other modules test the build and the packages, and would have cargo build.
# XNU's stand-in builds a library of its own, and the root has no crates to build with.
library_tests='enosys:: hosts:: jobs:: kernel:: --skip hosts::xnu'
porter_tests='build_command:: cc_command:: cc_exact:: cc_invisible:: cc_surroundings:: enosys:: old:: old_bsd::
    old_messages:: preload:: routes:: run_command:: scan::acting scan::advice shapes:: symptoms:: valid_c::'
# What a Makefile or a configure script adds.
standards='c89 gnu89 gnu99 gnu11 gnu17 gnu23'

skip() {
    echo "SKIPPED: the tests on Debian unstable, because $*" >&2
    exit 0
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo -n "$@"; fi
}

# Whatever the command mounts or starts ends with it, and no other process ever sees those mounts.
isolated() {
    as_root unshare --mount --propagation private --pid --fork --kill-child "$@"
}

# shellcheck disable=SC2016 # apt expands it.
make_root() {
    PATH=$PATH:/usr/sbin
    have debootstrap || skip "debootstrap is not installed"
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | head -n 1)
    [ -n "$mirror" ] || skip "apt knows no mirror of Debian"
    # Only what an earlier run has started is removed.
    [ ! -f "$root.log" ] || as_root rm -rf --one-file-system "$root"
    mkdir -p "$root"
    [ -z "$(ls -A "$root")" ] || die "$root is not empty, and is no root that this script has made"
    isolated debootstrap --variant=minbase unstable "$root" "$mirror" >"$root.log" 2>&1 ||
        skip "debootstrap failed; see $root.log"
    as_root cp /etc/hosts /etc/resolv.conf "$root/etc/"
    as_root touch "$root/done"
}

# Runs a command at the top of the source tree, which it cannot change. The tests ask this machine's Rust for its target.
# shellcheck disable=SC2016 # The inner shell expands these.
inside() {
    isolated sh -ec '
        root=$1 rust=$2 && shift 2
        mount --bind "$root" "$root"
        mount --rbind /dev "$root/dev"
        mount -t proc proc "$root/proc"
        mkdir -p "$root$PWD" "$root/opt/rust"
        mount --bind -o ro "$rust" "$root/opt/rust"
        mount --bind -o ro "$PWD" "$root$PWD"
        chroot "$root" env -i -C "$PWD" PATH=/usr/sbin:/usr/bin:/opt/rust/bin HOME=/tmp "$@" || exit
    ' sh "$root" "$(rustc --print sysroot)" "$@"
}

install_packages() {
    [ "$(cat "$root/packages" 2>/dev/null)" != "$packages" ] || return 0
    # shellcheck disable=SC2086 # Each word is a package.
    inside DEBIAN_FRONTEND=noninteractive apt-get install -y -o Dpkg::Options::=--force-unsafe-io --no-install-recommends $packages \
        >>"$root.log" 2>&1 || skip "its packages cannot be installed; see $root.log"
    echo "$packages" | as_root tee "$root/packages" >/dev/null
}

# Builds all that the tests would have make build, and lists the test programs as cargo does.
build_tests() {
    for backend in '' posix unsupported; do
        "${MAKE:-make}" -s all lib TARGET= PGRP_BACKEND=$backend >&2
    done
    ${CARGO:-cargo} test --locked --workspace --no-run --message-format=json-render-diagnostics
}

# run_suite SOURCE FILTER...
run_suite() {
    program=$(printf '%s\n' "$built" | grep -F "\"src_path\":\"$PWD/$1\"" | sed -n 's/.*"executable":"\([^"]*\)".*/\1/p')
    shift
    as_root cp "$program" "$root/tmp/suite"
    inside PGRP_TEST_STANDARDS="$standards" /tmp/suite --quiet --include-ignored "$@"
}

cd -P .
isolated true 2>/dev/null || skip "making its root takes the superuser's rights"
[ -f "$root/done" ] || make_root
install_packages
built=$(build_tests)

inside sh -c 'gcc --version | head -n 1; clang --version | head -n 1; ldd --version | head -n 1'
status=0
# shellcheck disable=SC2048,SC2086 # Each word is a filter.
{
    run_suite tests/suite/main.rs ${*:-$library_tests} || status=1
    run_suite porter/tests/suite/main.rs ${*:-$porter_tests} || status=1
}
exit $status
