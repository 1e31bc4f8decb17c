#!/bin/sh
# usage: inherited-target.sh TARGET PARTS
#
# A parent make hands down the variables on its command line, and its TARGET is often a program's name.
# Prints TARGET if it starts with an architecture, or if it has already been built in the folder PARTS.
set -eu

for built in "$2/$1" "$2/$1"-linux "$2/$1"-posix "$2/$1"-unsupported; do
    [ ! -d "$built" ] || exec echo "$1"
done
if "${RUSTC:-rustc}" --print target-list 2>/dev/null | cut -d- -f1 | grep -Fqx -e "${1%%-*}"; then
    echo "$1"
else
    echo "pgrp: TARGET=$1 names no architecture, so it is taken to be a parent Makefile's own" >&2
fi
