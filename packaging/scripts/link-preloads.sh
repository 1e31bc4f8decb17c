#!/bin/sh
# usage: link-preloads.sh ROOT
#
# Remakes, for the targets that are installed under ROOT, the links by which `pgrp run` names the
# preload: see porter/cli/src/run/preloads.rs.
# shellcheck disable=SC2016 # $PLATFORM is the loader's
set -eu

root=$1
links=$root/share/pgrp/before-libasan.so
wide='x86_64 haswell xeon_phi' narrow='i386 i486 i586 i686'

# link TRIPLE-PATTERN LIBRARY [DIRECTORIES]: the default is a directory named after the triple.
link() {
    for record in "$root"/share/pgrp/targets/$1; do
        [ -f "$record" ] || continue
        libdir=$(sed -n 's/^libdir=//p' "$record")
        case $libdir in /*) file=${DESTDIR:-}$libdir ;; *) file=$root/$libdir libdir=../../../../$libdir ;; esac
        [ -f "$file/$2" ] || continue
        for directory in ${3:-${record##*/}}; do
            mkdir -p "$links/$directory"
            ln -sf "$libdir/$2" "$links/$directory/libpgrp-preload.so"
        done
    done
}

rm -rf "$links"
link '*' libpgrp-preload.so
# A later line replaces an earlier one's links. Either libc loads either libc's build.
link 'x86_64-*' libpgrp-idle.so "$narrow"
link 'i?86-*' libpgrp-idle.so "$wide"
link 'x86_64-*-musl' libpgrp-preload.so "$wide"
link 'x86_64-*-gnu' libpgrp-preload.so "$wide"' $PLATFORM'
link 'x86_64-*-musl' libpgrp-preload.so '$PLATFORM'
link 'i?86-*-musl' libpgrp-preload.so "$narrow"' ${PLATFORM}'
link 'i?86-*-gnu' libpgrp-preload.so "$narrow"
