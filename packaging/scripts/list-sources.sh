#!/bin/sh
# usage: list-sources.sh PATH...
#
# Prints the files and folders below each PATH, without what editors and merges leave beside them.
# No source of ours is hidden, or has a character in its name that make would take for syntax.
export LC_ALL=C
exec find -L "$@" \( -name '.*' -o -name '*[!A-Za-z0-9_.-]*' -o -name '*.orig' \) -prune \
    -o \( -type f -o -type d \) -print
