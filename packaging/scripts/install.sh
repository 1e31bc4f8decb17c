#!/bin/sh
# usage: install.sh [--movable] [--library] PARTS
#
# Installs what has been built in PARTS under DESTDIR, PREFIX and LIBDIR. With --library it leaves out
# the tools. With --movable, the pkg-config files find the prefix from their own location, as all the
# other files always do.
set -eu
. packaging/scripts/common.sh
umask 022

movable=false with_tools=true
while [ $# -gt 1 ]; do
    case $1 in --movable) movable=true ;; --library) with_tools=false ;; esac
    shift
done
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

install_headers_and_manual() {
    put 644 "$root/include" include/pgrp.h
    find include/pgrp -type d | while read -r headers; do
        put 644 "$root/$headers" "$headers"/*.h
    done
    put 644 "$root/share/doc/pgrp" LICENSE-APACHE LICENSE-MIT
    put 644 "$root/share/man/man3" docs/man/*.3
    put 644 "$root/share/man/man7" docs/man/*.7
    for function in $(functions pgrp.h); do
        ln -sf pgrp.3 "$root/share/man/man3/$function.3"
    done
    for function in $(functions pgrp/job.h); do
        ln -sf pgrp-job.3 "$root/share/man/man3/$function.3"
    done
}

install_libraries() {
    major=${version%%.*}
    put 644 "$lib" "$parts"/*.a
    if [ -f "$parts/libpgrp.so" ]; then
        put_as "$parts/libpgrp.so" "$lib/libpgrp.so.$version"
        ln -sf "libpgrp.so.$version" "$lib/libpgrp.so.$major"
        ln -sf "libpgrp.so.$major" "$lib/libpgrp.so"
    elif [ -f "$parts/libpgrp.dylib" ]; then
        put_as "$parts/libpgrp.dylib" "$lib/libpgrp.$major.dylib"
        ln -sf "libpgrp.$major.dylib" "$lib/libpgrp.dylib"
        # A program then finds it with no search path.
        $movable || ! have install_name_tool || install_name_tool -id "$LIBDIR/libpgrp.$major.dylib" "$lib/libpgrp.$major.dylib"
    elif [ -f "$parts/pgrp.dll" ]; then
        put 755 "$lib" "$parts"/*.dll
    fi
    # How `pgrp`, and a later install, find each target's libraries.
    mkdir -p "$root/share/pgrp/targets" "$lib/pkgconfig" "$lib/cmake/pgrp"
    printf 'libdir=%s\nbackend=%s\n' "$libdir" "${PGRP_BACKEND:-default}" >"$root/share/pgrp/targets/$triple"
}

install_tools() {
    put 755 "$root/bin" "$parts/tools/pgrp"
    ln -sf pgrp "$root/bin/pgrp-cc"
    put_as "$parts/tools/completions.bash" "$root/share/bash-completion/completions/pgrp"
    put_as "$parts/tools/completions.zsh" "$root/share/zsh/site-functions/_pgrp"
    put_as "$parts/tools/completions.fish" "$root/share/fish/vendor_completions.d/pgrp.fish"
    # An earlier release had a link here.
    rm -f "$root/share/man/man1/pgrp-cc.1"
    put 644 "$root/share/man/man1" docs/man/*.1
    for library in "$parts"/tools/*.so; do
        [ ! -f "$library" ] || put 644 "$lib" "$library"
    done
    sh packaging/scripts/link-preloads.sh "$root"
}

# The links that `pgrp build` puts on PATH, for the usual names: see porter/cli/src/build/links.rs.
install_compiler_links() {
    compilers="cc c++ gcc g++ clang clang++ musl-gcc ccache sccache distcc"
    for number in 9 10 11 12 13 14 15 16; do
        compilers="$compilers gcc-$number g++-$number clang-$((number + 5)) clang++-$((number + 5))"
    done
    links=$root/share/pgrp/compilers
    for name in $compilers; do
        mkdir -p "$links/auto/$name"
        ln -sf ../../../../../bin/pgrp "$links/auto/$name/$name"
    done
    for dialect in auto $(dialects); do
        for options in "$dialect" "$dialect+old-bsd" "$dialect+old"; do
            [ "$options" = auto ] || ln -sfn auto "$links/$options"
        done
    done
}

install_headers_and_manual
install_libraries
if $with_tools; then
    install_tools
    install_compiler_links
fi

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
put 644 "$lib/cmake/pgrp" packaging/templates/pgrp-targets.cmake
