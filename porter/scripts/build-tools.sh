#!/bin/sh
# usage: build-tools.sh PARTS
#
# Builds the command for this machine, and the preload for the library's target, into PARTS/tools.
set -eu
. packaging/scripts/common.sh
. packaging/scripts/toolchain.sh

need_links porter/cli/baseline.txt
tools=$(absolute "$1")/tools
choose_toolchain
prepare_cargo
strip=symbols
! keeps_symbols "$1" || strip=none

# Prints the compiler as one program, which is all that rustc takes.
linker_script() {
    echo '#!/bin/sh'
    case $cc in *zig*)
        echo "pgrp: warning: zig cc cannot make the preload start first, so it will not mend" \
            "libraries' constructors; set TARGET_CC to GCC or Clang" >&2
        # shellcheck disable=SC2016 # for the script to expand
        echo 'for word; do shift; case $word in *initfirst | *separate-code) ;; *) set -- "$@" "$word" ;; esac; done'
        ;;
    esac
    printf 'exec %s "$@"\n' "$cc"
}

build_preload() {
    if [ "$triple" != "$host" ]; then
        linker_script >"$library_dir/linker"
        chmod +x "$library_dir/linker"
        set -- -- -Clinker="$library_dir/linker"
    fi
    preload=$(artifact libpgrp_preload.so \
        rust 3 "-Copt-level=s -Ccodegen-units=1 -Clto=fat -Cstrip=$strip" -p pgrp-preload "$@")
    cp "$preload" "$tools/libpgrp-preload.so"
}

# An empty library for x86's other word size, whose loader would complain if it found none.
build_idle() {
    case $triple in x86_64-*) width=32 ;; i?86-*) width=64 ;; *) return ;; esac
    run "$(as_command "${CC:-cc}")" -m$width -nostdlib -shared -s -Wl,-z,noseparate-code,-z,noexecstack -x c /dev/null \
        -Wl,-soname,libpgrp-idle.so -o "$tools/libpgrp-idle.so" 2>/dev/null ||
        echo "pgrp: warning: cc -m$width fails, so $width-bit programs will complain under pgrp run" >&2
}

# It is for this machine, whatever target Cargo's configuration names.
compile_command() (
    unset PGRP_BACKEND
    export CARGO_PROFILE_RELEASE_STRIP="$strip"
    run "$cargo" build --locked --release --message-format=json-render-diagnostics --target "$host" -p pgrp-cli
)

rm -rf "$tools"
mkdir -p "$tools"
if is_linux && [ -n "$cc" ]; then
    build_preload
    build_idle
fi
program=$(artifact pgrp compile_command)
cp "$program" "$tools"
for shell in bash zsh fish; do
    "$tools/pgrp" completions $shell >"$tools/completions.$shell"
done
