#!/bin/sh
# usage: check.sh [--build-only [--with-linux]] PREFIX FOLDER [LINKER-ARGUMENTS...]
#
# Builds the programs of c-tests/portable.txt in FOLDER, against the library in PREFIX, and runs them
# if they are for this machine. Any LINKER-ARGUMENTS take the place of libpgrp.a.
# --with-linux adds the programs of c-tests/linux that use the harness, as linux-NAME.
set -eu
. packaging/scripts/common.sh
. packaging/scripts/toolchain.sh

build_only='' with_linux=
[ "$1" != --build-only ] || { build_only=1 && shift; }
[ "$1" != --with-linux ] || { with_linux=1 && shift; }
prefix=$1 folder=$2
shift 2
[ $# -gt 0 ] || set -- "$prefix/lib/libpgrp.a"
choose_toolchain
[ -n "$cc" ] || die "no C compiler is known for $triple; set TARGET_CC"

lacks_job_control() {
    run "$cc $cflags" -E -dM -x c "$prefix/include/pgrp/names.h" 2>/dev/null | grep -q '^#define PGRP_NO_JOB_CONTROL'
}

case ${PGRP_BACKEND:-}:$triple in
unsupported:*) backend=unsupported ;;
linux:* | :*-linux-*) backend=linux ;;
*) backend=posix ;;
esac
! lacks_job_control || backend=unsupported
version=$(version) features=
[ $backend != linux ] || features=-DSPARE_GROUPS

name_of() {
    case $1 in linux/*) echo "linux-${1#*/}" ;; *) echo "${1##*/}" ;; esac
}

list_programs() {
    cat c-tests/portable.txt
    [ -z "$with_linux" ] || grep -l 'test_case cases\[\]' c-tests/linux/*.c | sed 's|^c-tests/||; s|\.c$||'
}

# compile NAME [FLAGS...]: makes the object of c-tests/NAME.c.
compile() {
    source=$1
    shift
    run "$cc -O2 -I\"\$prefix/include\" $features $cflags" -DEXPECTED_VERSION="\"$version\"" "$@" \
        -c "c-tests/$source.c" -o "$objects/$(name_of "$source").o"
}

link() {
    eval "$cc -O2 $cflags" '"$@"' "$ldflags"
}

# Compiles the old code that dialects.c calls, through the overlay for dialect $1.
compile_wrappers() {
    case $1 in
    # HP-UX has a name of its own, in every dialect.
    hpux) set -- -DPGRP_DIALECT_POSIX -DSET=setpgrp3 -DGET=getpgrp ;;
    *) set -- "-DPGRP_DIALECT_$(echo "$1" | tr '[:lower:]' '[:upper:]')" ;;
    esac
    case $1 in *_BSD*) set -- "$1" -DBSD_FORM ;; esac
    overlay=$prefix/include/pgrp/overlay
    compile legacy/wrappers -std=gnu89 -w -I"$overlay" -include "$overlay.h" "$@"
}

objects=$folder/objects programs=$folder/programs
rm -rf "$objects" "$programs"
mkdir -p "$objects" "$programs"
cp -f c-tests/run.sh "$folder"

# build_alone NAME: for a program that has its own main.
build_alone() {
    compile "$1"
    name=${1##*/}
    shift
    link "$objects/$name.o" "$@" -o "$programs/$name"
}

if [ $backend = unsupported ]; then
    [ "${PGRP_BACKEND:-}" != unsupported ] || features=-DWITHOUT_JOBS
    build_alone enosys "$@"
    case ${PGRP_BACKEND:-}:$triple in :*-windows-*)
        build_alone job-contract "$@"
        build_alone windows/jobs "$@"
        ;;
    esac
else
    compile harness -pthread
    list_programs | while read -r file dialect; do
        case $file in '#'* | '') continue ;; esac
        name=$(name_of "$file")
        [ -f "$objects/$name.o" ] || compile "$file" -pthread
        [ -z "$dialect" ] || compile_wrappers "$dialect"
        link -pthread "$objects/$name.o" ${dialect:+"$objects/wrappers.o"} "$objects/harness.o" \
            "$@" -o "$programs/$name${dialect:+-$dialect}"
    done
fi
rm -r "$objects"

if [ -n "$build_only" ] || [ -n "${TARGET:-}" ] || [ "$triple" != "$host" ]; then
    echo "No test has run. Copy $folder to a system of $triple, and run 'sh run.sh' in it."
else
    sh "$folder/run.sh"
fi
