#!/bin/sh
# usage: for-parent.sh DIRECTORY [FILE...]
#
# For CMake and Meson: builds the library under DIRECTORY, and writes nowhere else. Each FILE is
# then copied up into DIRECTORY, but only if it has changed. DIRECTORY/sources.d lists the sources,
# as a compiler's dependency file does.
set -eu
unset CDPATH

directory=$(cd "$1" && pwd)
shift
cd "$(dirname "$0")/../.."
# These may be the parent's, and about something else.
unset TARGET MAKEFLAGS
TARGET=${PGRP_TARGET:-} TARGET_CC=${CC:-cc} CARGO_TARGET_DIR=$directory/cargo \
    sh packaging/scripts/build-library.sh "$directory/parts"
{
    printf 'libpgrp.a:'
    sh packaging/scripts/list-sources.sh Cargo.toml Cargo.lock build.rs src crates/capi crates/old packaging/scripts |
        while read -r source; do [ -d "$source" ] || printf '%s\n' "$PWD/$source"; done |
        sed 's/[ #]/\\&/g; s/\$/$$/g; s/^/ /' | tr -d '\n'
    echo
} >"$directory/sources.d"
for file; do
    cmp -s "$directory/parts/${file##*/}" "$directory/${file##*/}" || cp "$directory/parts/${file##*/}" "$directory"
done
