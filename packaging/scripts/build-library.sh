#!/bin/sh
# usage: build-library.sh PARTS
#
# Builds the archives and the shared library into the directory PARTS. They are for TARGET, or else
# for whatever CC and CFLAGS compile for. It writes only there, and in CARGO_TARGET_DIR.
set -eu
. packaging/scripts/common.sh
. packaging/scripts/toolchain.sh
# File names must sort alike for every builder.
export LC_ALL=C

parts=$(absolute "$1")
choose_toolchain
make_folder "${parts%/*}"
prepare_cargo

case $cc in *' -m32')
    probe=$(mktemp)
    echo 'int main(void) { return 0; }' | run "$cc" -x c - -o "$probe" 2>/dev/null ||
        die "'$cc' cannot link a program; install gcc-multilib (Debian) or glibc-devel.i686 (Fedora)"
    rm "$probe"
    ;;
esac

archive_name=libpgrp.a
case $triple in *-msvc) archive_name=pgrp.lib ;; esac

# The linker takes an archive's members whole, and rustc makes a member of each codegen unit.
member_per_module='-Ccodegen-units=256 -Clto=off'
one_member='-Ccodegen-units=1 -Clto=fat'

# compile_capi OPT-LEVEL OPTIONS [CARGO-ARGUMENTS...]: leaves the C entry points in $archive.
compile_capi() {
    level=$1 options=$2
    shift 2
    archive=$(artifact $archive_name \
        rust "$level" "-Copt-level=s $options" -p pgrp-capi --crate-type staticlib --no-default-features "$@")
}

# Each call is a member of its own, and the job handle is one more: see crates/capi/src/lib.rs.
check_archive() {
    members=$("${AR:-ar}" t "$parts/libpgrp.a" | tr -d '\r')
    symbols=$("${NM:-nm}" -g "$parts/libpgrp.a" | tr -d '\r')
    cure="check RUSTFLAGS, Cargo's profile, AR and NM"
    for function in $(exported_functions); do
        echo "$symbols" | grep -Eq " T _?$function\$" || die "libpgrp.a lacks $function; $cure"
        case $function in pgrp_job_*) continue ;; esac
        echo "$members" | grep -Fqx "$function.o" || die "$function is not a member of its own in libpgrp.a; $cure"
    done
}

# Where the tools cannot read another target's objects, the result is cargo's own archive.
keep_cargos_archive() {
    [ "$triple" != "$host" ] || die "cannot trim $archive to pgrp's own symbols; check RUSTFLAGS, AR and NM"
    compile_capi 3 "$one_member"
    cp "$archive" "$parts/libpgrp.a"
    echo "pgrp: warning: libpgrp.a for $triple could not be trimmed to pgrp's own symbols, so" \
        "link it last; set AR and NM to LLVM's tools to get it and the other libraries" >&2
}

build_old_layers() {
    layers=$(artifact libpgrp_old.a rust 3 "-Copt-level=3 $member_per_module" -p pgrp-old)
    sh packaging/scripts/trim-archive.sh "$parts/libpgrp-old.a" "$layers"
    cp "$parts/libpgrp-old.a" "$parts/libpgrp-old-bsd.a"
    others=$("${AR:-ar}" t "$parts/libpgrp-old.a" | grep -E '^pgrp_old_(c|either|has|sysv)_')
    # shellcheck disable=SC2086 # a list of words
    archiver ds "$parts/libpgrp-old-bsd.a" $others
    [ -n "$("${AR:-ar}" t "$parts/libpgrp-old-bsd.a")" ] || die "libpgrp-old-bsd.a is empty; check RUSTFLAGS"
}

link_shared() {
    eval "set -- \"\$@\" $cflags $ldflags"
    # A parent's flags may be meant for its programs.
    for flag; do
        shift
        case $flag in -static | -static-pie | -pie | -no-pie | -Wl,-pie) ;; *) set -- "$@" "$flag" ;; esac
    done
    run "$cc" -w -shared "$parts"/objects/pgrp_*.o "$@"
}

# It is linked here rather than by cargo, which cannot version symbols.
build_shared() {
    major=$(version | cut -d. -f1)
    strip=-s
    ! keeps_symbols "$parts" || strip=
    case $triple in
    *-linux-* | *bsd | *-dragonfly)
        awk -f packaging/scripts/version-script.awk crates/capi/baseline.txt >"$parts/objects/versions"
        set -- $strip -o "$parts/libpgrp.so" -Wl,-soname,"libpgrp.so.$major" -Wl,-z,relro -Wl,-z,now \
            -Wl,--version-script="$parts/objects/versions"
        # It has no start-up code, and GNU ld would pad it with two pages.
        case $cc in *zig*) ;; *) ! is_linux || set -- "$@" -nostartfiles -Wl,-z,noseparate-code ;; esac
        ;;
    *-apple-*)
        set -- -o "$parts/libpgrp.dylib" -Wl,-install_name,"@rpath/libpgrp.$major.dylib" \
            -Wl,-headerpad_max_install_names
        ;;
    # Under the usual name, the import library would be taken for -lpgrp, which means the archive.
    *-windows-gnu) set -- $strip -o "$parts/pgrp.dll" -Wl,--out-implib,"$parts/libpgrp-dll.a" ;;
    *) return ;;
    esac
    link_shared "$@"
}

# Each C runtime has its own errno and descriptors. MinGW's default is often msvcrt.dll, while MSVC's
# programs, Python and Node use the UCRT. Named this early, it leaves nothing to the default.
build_for_the_ucrt() {
    link_shared crates/capi/ucrt.c ${strip:+"$strip"} -o "$parts/pgrp-ucrt.dll" -Wl,--out-implib,"$parts/libpgrp-ucrt-dll.a" \
        -Wl,--wrap=_get_osfhandle -Wl,--exclude-symbols,__wrap__get_osfhandle \
        -Wl,--start-group -lmingw32 -lmingwex -lucrt -Wl,--end-group ||
        echo "pgrp: warning: $cc cannot link with the UCRT, so there is no pgrp-ucrt.dll" >&2
}

# The archives that have the plain names. .ci/run compiles their one C file with warnings on.
build_for_relinking() {
    for dialect in $(relink_dialects); do
        set -- "-DRELINK_$dialect"
        [ "${PGRP_BACKEND:-}" != unsupported ] || set -- "$@" -DPGRP_NO_JOB_CONTROL
        case $triple in *-windows-* | wasm*) ;; *) set -- "$@" -fPIC ;; esac
        run "$cc -O2 $cflags" -w -fno-lto "$@" -c crates/capi/relink/names.c -o "$parts/objects/names.o"
        archiver rcs "$parts/libpgrp-$dialect.a" "$parts"/objects/*.o
    done
}

# Optimised for size, the crate `pgrp` would leave functions that the calls' members have to share.
compile_capi 3 "$member_per_module" -- --cfg 'part="calls"'
rm -rf "$parts"
mkdir -p "$parts"
echo "$triple" >"$parts/triple"
cp "$archive" "$parts/calls.a"
compile_capi s "$one_member" -- --cfg 'part="jobs"'
if ! sh packaging/scripts/trim-archive.sh "$parts/libpgrp.a" "$parts/calls.a" "$archive"; then
    rm "$parts/calls.a"
    keep_cargos_archive
    exit
fi
rm "$parts/calls.a"
check_archive
! is_linux || build_old_layers
if [ -z "$cc" ]; then
    echo "pgrp: no C compiler is known for $triple, so only Rust's archives are built; set TARGET_CC" >&2
    exit
fi
mkdir "$parts/objects"
(cd "$parts/objects" && "${AR:-ar}" x ../libpgrp.a)
build_shared
case $triple in *-windows-gnu) build_for_the_ucrt ;; esac
build_for_relinking
rm -r "$parts/objects"
