# shellcheck shell=sh
# Shared by the other scripts, which make runs from the top of the source tree.

die() {
    echo "pgrp: $*" >&2
    exit 1
}

have() {
    command -v "$1" >/dev/null 2>&1
}

# Prints the first of its arguments that is a command, or else the last.
first_of() {
    for candidate; do
        have "$candidate" && break
    done
    echo "$candidate"
}

# Prints $1 as the replacement in sed's s|||.
literal() {
    printf %s "$1" | sed 's/[\\&|]/\\&/g'
}

version() {
    sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml
}

# The dialects that have a relinking archive.
relink_dialects() {
    sed -n 's/^#.*if defined RELINK_//p' crates/capi/relink/meanings.h
}

dialects() {
    sed -n 's/^#.*if defined PGRP_DIALECT_\([A-Z0-9]*\)$/\1/p' include/pgrp/names.h | tr '[:upper:]' '[:lower:]'
}

# The functions that header $1 declares.
functions() {
    sed -n 's/^[a-z].*[ *]\(pgrp_[a-z0-9_]*\)(.*/\1/p' "include/$1"
}

# pack DIRECTORY NAME TARBALL: whoever unpacks it as root must not get files with the builder's user ID.
pack() {
    case $(tar --version 2>&1) in
    *GNU*) tar -C "$1" --owner=0 --group=0 --numeric-owner -czf "$3" "$2" ;;
    *bsdtar*) tar -C "$1" --uid 0 --gid 0 --numeric-owner -czf "$3" "$2" ;;
    *) tar -czf "$3" -C "$1" "$2" ;;
    esac
    echo "$3"
}

# Prints the target whose libraries are in directory $1, as a record spells it.
holder_of() {
    grep -Flx "libdir=$1" "${DESTDIR:-}$PREFIX"/share/pgrp/targets/* 2>/dev/null | sed 's|.*/||'
}

# Settles PREFIX and LIBDIR, and sets `libdir` to LIBDIR as the target's record spells it.
choose_directories() {
    if [ -z "${PREFIX:-}" ]; then
        PREFIX=/usr/local
        # The system's own lib directory is no place for another target's libraries.
        LIBDIR=${LIBDIR:-lib${TARGET:+/$TARGET}}
    fi
    case $PREFIX in
    /*) PREFIX=${PREFIX%/} ;;
    *) die "PREFIX must be an absolute path, not '$PREFIX'" ;;
    esac
    if [ -z "${LIBDIR:-}" ] && [ -n "${TARGET:-}" ]; then
        # It goes beside any other target, and stays where it went.
        case $(holder_of lib)/$(holder_of "lib/$TARGET") in
        / | "$TARGET"/*) ;;
        *) LIBDIR=lib/$TARGET ;;
        esac
    fi
    case ${LIBDIR:=lib} in
    /*) LIBDIR=${LIBDIR%/} ;;
    *) LIBDIR=$PREFIX/${LIBDIR%/} ;;
    esac
    # shellcheck disable=SC2034 # for the caller
    libdir=${LIBDIR#"$PREFIX"/}
}
