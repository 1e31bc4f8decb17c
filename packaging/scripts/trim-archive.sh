#!/bin/sh
# usage: trim-archive.sh [--keep-crates] OUTPUT CARGO-ARCHIVE...
#
# Cargo's static library also holds Rust's core and a libm. This keeps just the members that define
# a symbol of ours, and names each after it. AR and NM must know the object format.
#
# In a plain `cargo build` the job handle is spread over many members. --keep-crates keeps those too.
set -eu
# shellcheck source=packaging/scripts/common.sh
. "$(dirname "$0")/common.sh"

keeps_crates=false
[ "$1" != --keep-crates ] || { keeps_crates=true && shift; }
output=$1 work=$1.$$
shift
mkdir -p "$work"
trap 'rm -rf "$work"' EXIT

# The crates that ours depend on are there as LLVM's bitcode, which no member may need.
is_bitcode() {
    case $(od -An -N4 -tx1 "$1" | tr -d ' ') in 4243c0de | dec0170b) true ;; *) false ;; esac
}

keep_our_members() {
    for member in $("${AR:-ar}" t cargo.a | tr -d '\r' | grep '^pgrp[._-]'); do
        "${AR:-ar}" x cargo.a "$member"
        symbols=
        is_bitcode "$member" || symbols=$("${NM:-nm}" -g "$member" 2>/dev/null) || exit 1
        name=$(echo "$symbols" | sed -n -E -e 's/.* [BT] _?(pgrp_.*)/\1/p' \
            -e 's/.* [DT] (__wrap_|sys_)(.*)/pgrp_old_c_\2/p' \
            -e 's/.* T (cfree|major|minor)$/pgrp_old_c_\1/p' | head -n 1)
        ! $keeps_crates || name=pgrp_${member%.o}
        [ -n "$name" ] || { rm "$member" && continue; }
        if ! $keeps_crates && echo "$symbols" | grep -Eq ' U _?(_R|_ZN|rust_)'; then
            echo "pgrp: $name depends on Rust's runtime; check RUSTFLAGS. It needs:" >&2
            echo "$symbols" | grep -E ' U _?(_R|_ZN|rust_)' >&2
            exit 1
        fi
        # These warn of the libm that has just been left out: see crates/capi/src/libm_warnings.rs.
        ! grep -q gnu.warning.sqrt "$member" || objcopy -R '.gnu.warning.*' -R '!*.pgrp_*' "$member"
        mv "$member" "$name.o"
    done
}

for archive; do
    cp "$archive" "$work/cargo.a"
    (cd "$work" && keep_our_members)
done
(cd "$work" && set -- pgrp_*.o && [ -f "$1" ] && archiver rcs trimmed.a "$@") ||
    die "no member of cargo's archive has a symbol of ours that ${NM:-nm} can read"
mv "$work/trimmed.a" "$output"
