#!/bin/sh
# usage: rustc-wrapper.sh RUSTC ARGUMENTS...
#
# Cargo's RUSTC_WRAPPER while the libraries are built: see `rust` in toolchain.sh.
#
# The libraries must have no panic in them, and each archive member must stand alone. That rests on
# a few options, which a packager may also set in RUSTFLAGS, in a profile or in a configuration file.
# rustc obeys the last of each option, and only a wrapper can put one after RUSTFLAGS.
# shellcheck disable=SC2086 # lists of words

is_for_the_target=false
for word; do
    case $word in
    --target) is_for_the_target=true ;;
    # Cargo is asking what the target is like.
    --print=*) is_for_the_target=false && break ;;
    esac
done

if $is_for_the_target; then
    set -- "$@" -Cpanic=abort -Cdebug-assertions=off -Coverflow-checks=off -Cembed-bitcode=yes
    if [ -n "${CARGO_PRIMARY_PACKAGE:-}" ]; then
        set -- "$@" -Clinker-plugin-lto=no $PGRP_RUSTC_OPTIONS
    elif [ "$CARGO_PKG_NAME" = pgrp ]; then
        set -- "$@" -Copt-level="$PGRP_OPT_LEVEL"
    else
        set -- "$@" -Copt-level=3
    fi
fi
exec ${PGRP_OUTER_WRAPPER:+"$PGRP_OUTER_WRAPPER"} "$@"
