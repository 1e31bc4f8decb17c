#!/bin/sh
# usage: build.sh PARTS
#
# Builds the command for this machine, and the libraries for TARGET, into the directory PARTS.
set -eu
. packaging/scripts/common.sh
. packaging/scripts/toolchain.sh

have "$CARGO" || die "cargo is not on PATH; run 'make' as the user who has Rust, then try again"
parts=$PWD/$1
host=$(host_triple)
triple=${TARGET:-$host}
target_dir=${CARGO_TARGET_DIR:-target}
# Another backend gets another directory, so that it cannot replace cargo's usual libraries.
library_dir=$target_dir
[ "$triple" != "$host" ] || library_dir=$target_dir${PGRP_BACKEND:+/backend-$PGRP_BACKEND}
cc=$(c_compiler "$triple")
[ -z "$cc" ] || have "${cc%% *}" || die "no C compiler '$cc' for $triple; install it, or set TARGET_CC"

case $cc in *' -m32')
    probe=$(mktemp)
    echo 'int main(void) { return 0; }' | $cc -x c - -o "$probe" 2>/dev/null ||
        die "'$cc' cannot link a program; install gcc-multilib (Debian) or glibc-devel.i686 (Fedora)"
    rm "$probe"
    ;;
esac

# rust ARGUMENTS...: `cargo rustc` for the target.
rust() {
    set -- --locked --release --target-dir "$library_dir" "$@"
    case $triple in
    # Arm's tables would need libgcc_s, and nothing of ours unwinds.
    arm*-linux-gnu*) set -- --config "target.$triple.rustflags=['-Cforce-unwind-tables=no']" "$@" ;;
    esac
    case $triple in
    # Without this, rustc makes no shared library for musl.
    *-musl*) cargo_for "$triple" rustc --config "target.$triple.rustflags=['-Ctarget-feature=-crt-static']" "$@" ;;
    "$host") "$CARGO" rustc "$@" ;;
    *) cargo_for "$triple" rustc "$@" ;;
    esac
}

# Prints the compiler as one program, which is all that rustc takes.
linker_script() {
    echo '#!/bin/sh'
    case $triple:$cc in *-linux-*:*zig*)
        echo "pgrp: warning: zig cc cannot make the preload start first, so it will not mend" \
            "libraries' constructors; set TARGET_CC to GCC or Clang" >&2
        # shellcheck disable=SC2016 # for the script to expand
        echo 'for word; do shift; case $word in *initfirst | *separate-code) ;; *) set -- "$@" "$word" ;; esac; done'
        ;;
    esac
    echo "exec $cc \"\$@\""
}

build_rust() {
    built=$library_dir/$triple/release
    case $triple in *-musl*) ;; "$host") built=$library_dir/release ;; esac
    rust -p pgrp-capi --crate-type staticlib
    ! is_linux || rust -p pgrp-old-bsd
    set --
    if [ "$triple" != "$host" ]; then
        linker_script >"$library_dir/$triple/linker"
        chmod +x "$library_dir/$triple/linker"
        set -- -- -Clinker="$library_dir/$triple/linker"
        # Unlike the host's own tools, LLVM's read every object format.
        export AR="${AR:-$(first_of llvm-ar llvm-ar-19 ar)}" NM="${NM:-$(first_of llvm-nm llvm-nm-19 nm)}"
    fi
    if has_preload; then
        rust -p pgrp-preload "$@"
    fi
    (unset PGRP_BACKEND && "$CARGO" build --locked --release --target-dir "$target_dir" -p pgrp-cli)
}

is_linux() {
    case $triple in
    *-linux-gnu* | *-linux-musl*) true ;;
    *) false ;;
    esac
}

has_preload() {
    is_linux && [ -n "$cc" ]
}

# The libraries that take a C compiler: the shared one, and the archives of plain names.
# shellcheck disable=SC2086 # the compiler and its flags are lists of words
build_c() {
    mkdir "$parts/objects"
    (cd "$parts/objects" && "${AR:-ar}" x ../libpgrp.a)

    # Linked here rather than by cargo, which cannot version symbols.
    case $triple in *-linux-* | *bsd | *-dragonfly)
        awk -f packaging/scripts/version-script.awk crates/capi/baseline.txt >"$parts/objects/versions"
        $cc ${LDFLAGS:-} -shared -s -o "$parts/libpgrp.so" "$parts"/objects/pgrp_*.o \
            -Wl,-soname,"libpgrp.so.$(version | cut -d. -f1)" -Wl,-z,relro -Wl,-z,now \
            -Wl,--version-script="$parts/objects/versions"
        ;;
    esac

    for dialect in $(relink_dialects); do
        set -- "-DRELINK_$dialect"
        [ "${PGRP_BACKEND:-}" != unsupported ] || set -- "$@" -DPGRP_NO_JOB_CONTROL
        case $triple in *-windows-* | wasm*) ;; *) set -- "$@" -fPIC ;; esac
        $cc -O2 ${CFLAGS:-} -Wall -Wextra -Werror "$@" -c crates/capi/relink/names.c \
            -o "$parts/objects/names.o"
        "${AR:-ar}" rcs "$parts/libpgrp-$dialect.a" "$parts"/objects/*.o
    done
    rm -r "$parts/objects"
}

# An empty library for x86's other word size, whose loader would complain if it found none.
build_idle() {
    case $triple in x86_64-*) width=32 ;; i?86-*) width=64 ;; *) return ;; esac
    ${CC:-cc} -m$width -nostdlib -shared -s -Wl,-z,noseparate-code,-z,noexecstack -x c /dev/null \
        -o "$parts/libpgrp-idle.so" 2>/dev/null ||
        echo "pgrp: warning: cc -m$width fails, so $width-bit programs will complain under pgrp run" >&2
}

build_rust
rm -rf "$parts"
mkdir -p "$parts"
echo "$triple" >"$parts/triple"
cp "$target_dir/release/pgrp" "$parts"
for shell in bash zsh fish; do
    "$parts/pgrp" completions $shell >"$parts/completions.$shell"
done
if has_preload; then
    cp "$built/libpgrp_preload.so" "$parts/libpgrp-preload.so"
    build_idle
fi

archive=$built/libpgrp.a
case $triple in *-msvc) archive=$built/pgrp.lib ;; esac
if ! packaging/scripts/trim-archive.sh "$archive" "$parts/libpgrp.a"; then
    [ "$triple" != "$host" ] || die "cannot trim $archive to pgrp's own symbols; check AR and NM"
    cp "$archive" "$parts/libpgrp.a"
    echo "pgrp: warning: libpgrp.a for $triple could not be trimmed to pgrp's own symbols, so" \
        "link it last; set AR and NM to LLVM's tools to get it and the other libraries" >&2
    exit
fi
if is_linux; then
    packaging/scripts/trim-archive.sh "$built/libpgrp_old_bsd.a" "$parts/libpgrp-old-bsd.a"
fi
if [ -n "$cc" ]; then
    build_c
else
    echo "pgrp: no C compiler is known for $triple, so only Rust's archives are built; set TARGET_CC" >&2
fi
