#!/bin/sh
# usage: for-parent.sh DIRECTORY [FILE...]
#
# For CMake and Meson: builds the library under DIRECTORY, and writes nowhere else. Each FILE is
# then copied up into DIRECTORY, but only if it has changed.
set -eu

directory=$(cd "$1" && pwd)
shift
cd "$(dirname "$0")/../.."
# These may be the parent's, and about something else.
unset TARGET MAKEFLAGS
TARGET=${PGRP_TARGET:-} TARGET_CC=${CC:-cc} CARGO_TARGET_DIR=$directory/cargo \
    packaging/scripts/build-library.sh "$directory/parts"
for file; do
    cmp -s "$directory/parts/${file##*/}" "$directory/${file##*/}" || cp "$directory/parts/${file##*/}" "$directory"
done
