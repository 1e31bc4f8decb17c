#!/bin/sh
# usage: install.sh [--movable] PARTS
#
# Installs what build.sh left in PARTS under DESTDIR, PREFIX and LIBDIR. With --movable, the
# pkg-config files find the prefix from their own location, as all the other files always do.
set -eu
. packaging/scripts/common.sh
umask 022

movable=false
if [ "$1" = --movable ]; then
    movable=true
    shift
fi
parts=$1
choose_directories
root=${DESTDIR:-}$PREFIX
lib=${DESTDIR:-}$LIBDIR
triple=$(cat "$parts/triple")
version=$(version)

holder=$(holder_of "$libdir")
[ "${holder:-$triple}" = "$triple" ] ||
    die "$LIBDIR holds the libraries for $holder; for $triple add LIBDIR=lib/$triple"

# put MODE DIRECTORY FILE...
put() {
    mode=$1 directory=$2
    shift 2
    mkdir -p "$directory"
    install -m "$mode" "$@" "$directory"
}

# put_as FILE DESTINATION
put_as() {
    mkdir -p "${2%/*}"
    install -m 644 "$1" "$2"
}

put 755 "$root/bin" "$parts/pgrp"
ln -sf pgrp "$root/bin/pgrp-cc"
put 644 "$root/include" include/pgrp.h
find include/pgrp -type d | while read -r headers; do
    put 644 "$root/$headers" "$headers"/*.h
done
put 644 "$root/share/doc/pgrp" LICENSE-APACHE LICENSE-MIT
put_as "$parts/completions.bash" "$root/share/bash-completion/completions/pgrp"
put_as "$parts/completions.zsh" "$root/share/zsh/site-functions/_pgrp"
put_as "$parts/completions.fish" "$root/share/fish/vendor_completions.d/pgrp.fish"
for page in docs/man/*.[137]; do
    put 644 "$root/share/man/man${page##*.}" "$page"
done
for function in $(functions); do
    ln -sf pgrp.3 "$root/share/man/man3/$function.3"
done

ln -sf pgrp.1 "$root/share/man/man1/pgrp-cc.1"

# The links that `pgrp build` puts on PATH: see crates/cli/src/stand_in.rs. These are the names whose
# paths a build is likely to record; any other gets a link for the length of the command.
compilers="cc c++ gcc g++ clang clang++ musl-gcc ccache sccache distcc"
for number in 9 10 11 12 13 14 15 16; do
    compilers="$compilers gcc-$number g++-$number clang-$((number + 5)) clang++-$((number + 5))"
done
links=$root/share/pgrp/compilers
for name in $compilers; do
    mkdir -p "$links/auto/$name"
    ln -sf ../../../../../bin/pgrp "$links/auto/$name/$name"
done
ln -sfn auto "$links/auto+old-bsd"
for dialect in $(dialects); do
    ln -sfn auto "$links/$dialect"
    ln -sfn auto "$links/$dialect+old-bsd"
done

put 644 "$lib" "$parts"/*.a
for library in "$parts"/libpgrp-*.so; do
    [ ! -f "$library" ] || put 644 "$lib" "$library"
done
if [ -f "$parts/libpgrp.so" ]; then
    put_as "$parts/libpgrp.so" "$lib/libpgrp.so.$version"
    ln -sf "libpgrp.so.$version" "$lib/libpgrp.so.${version%%.*}"
    ln -sf "libpgrp.so.${version%%.*}" "$lib/libpgrp.so"
fi

# How `pgrp` finds each target's libraries.
mkdir -p "$root/share/pgrp/targets" "$lib/pkgconfig" "$lib/cmake/pgrp"
printf 'libdir=%s\nbackend=%s\n' "$libdir" "${PGRP_BACKEND:-default}" >"$root/share/pgrp/targets/$triple"
packaging/scripts/link-preloads.sh "$root"

up=$(printf %s "$libdir" | sed 's|[^/][^/]*|..|g')
pc_escape() { printf %s "$1" | sed 's/[ #"'\''\\]/\\&/g'; }
pc_prefix=$(pc_escape "$PREFIX")
# shellcheck disable=SC2016 # these variables are pkg-config's and CMake's
case $libdir in
/*) pc_libdir=$(pc_escape "$libdir") cmake_prefix=$PREFIX ;;
*)
    pc_libdir='${prefix}/'$(pc_escape "$libdir") cmake_prefix='${_pgrp_libdir}/'$up
    ! $movable || pc_prefix='${pcfiledir}/../'$up
    ;;
esac
defines=
[ "${PGRP_BACKEND:-}" != unsupported ] || defines=-DPGRP_NO_JOB_CONTROL

# fill TEMPLATE DIRECTORY
fill() {
    sed -e "s|@VERSION@|$version|; s|@MAJOR@|${version%%.*}|; s|@DEFINES@|$defines|" \
        -e "s|@PREFIX@|$(literal "$pc_prefix")|; s|@LIBDIR@|$(literal "$pc_libdir")|" \
        -e "s|@CMAKE_PREFIX@|$(literal "$cmake_prefix")|" "packaging/templates/$1.in" >"$2/$1"
}
fill pgrp.pc "$lib/pkgconfig"
fill pgrp-overlay.pc "$lib/pkgconfig"
[ ! -f "$parts/libpgrp-old-bsd.a" ] || fill pgrp-old-bsd.pc "$lib/pkgconfig"
fill pgrp-config.cmake "$lib/cmake/pgrp"
fill pgrp-config-version.cmake "$lib/cmake/pgrp"
