#!/bin/sh
# usage: install-for-parent.sh DIRECTORY PREFIX LIBDIR
#
# For CMake and Meson: installs what for-parent.sh has built under DIRECTORY, as `make install-lib` would.
set -eu
unset CDPATH

absolute() {
    case $1 in /* | '') echo "$1" ;; *) echo "$PWD/$1" ;; esac
}

parts=$(absolute "$1")/parts PREFIX=$(absolute "${2:-/}") LIBDIR=$3 DESTDIR=$(absolute "${DESTDIR:-}")
export PREFIX LIBDIR DESTDIR
cd "$(dirname "$0")/../.."
unset TARGET
exec sh packaging/scripts/install.sh --library "$parts"
