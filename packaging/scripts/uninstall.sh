#!/bin/sh
# Removes the libraries in LIBDIR and, unless another target's remain, everything else of ours.
set -eu
. packaging/scripts/common.sh

choose_directories
root=${DESTDIR:-}$PREFIX
lib=${DESTDIR:-}$LIBDIR

rm -f "$lib/libpgrp.a" "$lib/libpgrp.so" "$lib"/libpgrp.so.[0-9]* "$lib/libpgrp-preload.so" \
    "$lib/libpgrp-idle.so" "$lib/pkgconfig/pgrp.pc" "$lib/pkgconfig/pgrp-overlay.pc" \
    "$lib/libpgrp-old.a" "$lib/libpgrp-old-bsd.a" "$lib/pkgconfig/pgrp-old-bsd.pc" \
    "$lib/libpgrp.dylib" "$lib"/libpgrp.[0-9]*.dylib "$lib/pgrp.dll" "$lib/libpgrp-dll.a" \
    "$lib/pgrp-ucrt.dll" "$lib/libpgrp-ucrt-dll.a"
for dialect in $(relink_dialects); do
    rm -f "$lib/libpgrp-$dialect.a"
done
rm -rf "$lib/cmake/pgrp"

remaining=
for record in "$root"/share/pgrp/targets/*; do
    [ -f "$record" ] || continue
    if grep -Fqx "libdir=$libdir" "$record"; then
        rm "$record"
    else
        remaining="$remaining LIBDIR=$(sed -n 's/^libdir=//p' "$record")"
    fi
done
if [ -n "$remaining" ]; then
    sh packaging/scripts/link-preloads.sh "$root"
    echo "pgrp: the command and headers stay, for the libraries still in:$remaining" >&2
    exit 0
fi

rm -f "$root/bin/pgrp" "$root/bin/pgrp-cc" \
    "$root/include/pgrp.h" "$root/share/bash-completion/completions/pgrp" \
    "$root/share/zsh/site-functions/_pgrp" "$root/share/fish/vendor_completions.d/pgrp.fish"
for page in docs/man/*.[137]; do
    rm -f "$root/share/man/man${page##*.}/${page##*/}"
done
for function in $(functions pgrp.h) $(functions pgrp/job.h); do
    rm -f "$root/share/man/man3/$function.3"
done
rm -rf "$root/include/pgrp" "$root/share/pgrp" "$root/share/doc/pgrp"
