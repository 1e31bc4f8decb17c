#!/bin/sh
# usage: build-library.sh PARTS
#
# Builds the archives and the shared library into the directory PARTS. They are for TARGET, or else
# for whatever CC and CFLAGS compile for. It writes only there, and in CARGO_TARGET_DIR.
# shellcheck disable=SC2086 # the compiler and its flags are lists of words
set -eu
. packaging/scripts/common.sh
. packaging/scripts/toolchain.sh

case $1 in /*) parts=$1 ;; *) parts=$PWD/$1 ;; esac
choose_toolchain

case $cc in *' -m32')
    probe=$(mktemp)
    echo 'int main(void) { return 0; }' | $cc -x c - -o "$probe" 2>/dev/null ||
        die "'$cc' cannot link a program; install gcc-multilib (Debian) or glibc-devel.i686 (Fedora)"
    rm "$probe"
    ;;
esac

archive=$built/libpgrp.a
case $triple in *-msvc) archive=$built/pgrp.lib ;; esac

# compile_capi CARGO-OPTIONS...: leaves the C entry points in $archive.
compile_capi() {
    rust -p pgrp-capi --crate-type staticlib --no-default-features "$@"
}

# Each call is a member of its own, and the job handle is one more: see crates/capi/src/lib.rs.
# False if cargo's archives could not be trimmed, and so the result is cargo's own.
build_archive() {
    cp "$archive" "$parts/calls.a"
    compile_capi --config 'profile.release.package.pgrp.opt-level="s"' -- --cfg 'part="jobs"' -Ccodegen-units=1 || exit
    packaging/scripts/trim-archive.sh "$parts/libpgrp.a" "$parts/calls.a" "$archive" && is_trimmed=true || is_trimmed=false
    rm "$parts/calls.a"
    ! $is_trimmed || return 0

    [ "$triple" != "$host" ] || die "cannot trim $archive to pgrp's own symbols; check AR and NM"
    compile_capi || exit
    cp "$archive" "$parts/libpgrp.a"
    echo "pgrp: warning: libpgrp.a for $triple could not be trimmed to pgrp's own symbols, so" \
        "link it last; set AR and NM to LLVM's tools to get it and the other libraries" >&2
    return 1
}

build_old_layers() {
    rust -p pgrp-old -- -Clto=off
    packaging/scripts/trim-archive.sh "$parts/libpgrp-old.a" "$built/libpgrp_old.a"
    cp "$parts/libpgrp-old.a" "$parts/libpgrp-old-bsd.a"
    others=$("${AR:-ar}" t "$parts/libpgrp-old.a" | grep -E '^pgrp_old_(c|either|has|sysv)_')
    "${AR:-ar}" ds "$parts/libpgrp-old-bsd.a" $others
}

# It is linked here rather than by cargo, which cannot version symbols.
build_shared() {
    major=$(version | cut -d. -f1)
    case $triple in
    *-linux-* | *bsd | *-dragonfly)
        awk -f packaging/scripts/version-script.awk crates/capi/baseline.txt >"$parts/objects/versions"
        set -- -s -o "$parts/libpgrp.so" -Wl,-soname,"libpgrp.so.$major" -Wl,-z,relro -Wl,-z,now \
            -Wl,--version-script="$parts/objects/versions"
        # It has no start-up code, and GNU ld would pad it with two pages.
        case $cc in *zig*) ;; *) ! is_linux || set -- "$@" -nostartfiles -Wl,-z,noseparate-code ;; esac
        ;;
    *-apple-*)
        set -- -o "$parts/libpgrp.dylib" -Wl,-install_name,"@rpath/libpgrp.$major.dylib" \
            -Wl,-headerpad_max_install_names
        ;;
    # Under the usual name, the import library would be taken for -lpgrp, which means the archive.
    *-windows-gnu) set -- -s -o "$parts/pgrp.dll" -Wl,--out-implib,"$parts/libpgrp-dll.a" ;;
    *) return ;;
    esac
    # A parent's flags may be meant for its programs.
    for flag in ${CFLAGS:-} ${LDFLAGS:-}; do
        case $flag in -static | -static-pie | -pie | -no-pie | -Wl,-pie) ;; *) set -- "$@" "$flag" ;; esac
    done
    $cc -w -shared "$parts"/objects/pgrp_*.o "$@"
}

# The archives that have the plain names. .ci/run compiles their one C file with warnings on.
build_for_relinking() {
    for dialect in $(relink_dialects); do
        set -- "-DRELINK_$dialect"
        [ "${PGRP_BACKEND:-}" != unsupported ] || set -- "$@" -DPGRP_NO_JOB_CONTROL
        case $triple in *-windows-* | wasm*) ;; *) set -- "$@" -fPIC ;; esac
        $cc -O2 ${CFLAGS:-} -w -fno-lto "$@" -c crates/capi/relink/names.c -o "$parts/objects/names.o"
        "${AR:-ar}" rcs "$parts/libpgrp-$dialect.a" "$parts"/objects/*.o
    done
}

compile_capi -- --cfg 'part="calls"' -Clto=off
rm -rf "$parts"
mkdir -p "$parts"
echo "$triple" >"$parts/triple"
build_archive || exit 0
! is_linux || build_old_layers
if [ -z "$cc" ]; then
    echo "pgrp: no C compiler is known for $triple, so only Rust's archives are built; set TARGET_CC" >&2
    exit
fi
mkdir "$parts/objects"
(cd "$parts/objects" && "${AR:-ar}" x ../libpgrp.a)
build_shared
build_for_relinking
rm -r "$parts/objects"
