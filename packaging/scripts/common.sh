# shellcheck shell=sh
# Shared by the other scripts, which make runs from the top of the source tree.

# With this, cd may go elsewhere, and prints where it went.
unset CDPATH

die() {
    echo "pgrp: $*" >&2
    exit 1
}

have() {
    command -v "$1" >/dev/null 2>&1
}

absolute() {
    case $1 in /* | [A-Za-z]:[/\\]* | '') printf '%s\n' "$1" ;; *) printf '%s\n' "$PWD/$1" ;; esac
}

# Sets `out`, the folder for all that make builds.
choose_output() {
    out=${PGRP_BUILD_DIR:-build}
    make_folder "$out"
}

make_folder() {
    mkdir -p "$1" 2>/dev/null && [ -w "$1" ] && return
    die "cannot write in $1; for a read-only source, set PGRP_BUILD_DIR to another folder"
}

# Prints the words of $1 quoted for eval. As in a Makefile, quotes keep a word with blanks together.
# Nothing is expanded.
as_words() {
    words=$(printf '%s\n' "$1" | xargs printf '%s\n') || die "a quote is not closed in: $1"
    printf '%s\n' "$words" | quote_lines
}

quote_lines() {
    sed -e '/^$/d' -e "/[^A-Za-z0-9_.,:+=\/@-]/ { s/'/'\\\\''/g; s/.*/'&'/; }" | paste -sd ' ' -
}

# The same for a command. One that is only a program's path needs no quotes.
as_command() {
    if have "$1"; then printf '%s\n' "$1" | quote_lines; else as_words "$1"; fi
}

# run WORDS ARGUMENTS...: WORDS is from as_command and as_words.
run() {
    eval "shift; $1" '"$@"'
}

have_command() {
    eval "set -- $1"
    have "$1"
}

# Each argument is a file that a checkout reaches through a symbolic link.
need_links() {
    for linked; do
        [ -f "$linked" ] || die "$linked is missing, so this source has lost its symbolic links; 'make lib' needs none"
    done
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

# Every function of the library.
exported_functions() {
    sed -n 's/^PGRP_[^(]*[ *]\(pgrp_[A-Za-z0-9_]*\)(.*/\1/p' crates/capi/baseline.txt
}

# archiver KEYS ARCHIVE FILE...: ar, with no dates or owners in the archive. Apple's has no key for that.
archiver() {
    keys=$1
    shift
    "${AR:-ar}" "${keys}D" "$@" 2>/dev/null || ZERO_AR_DATE=1 "${AR:-ar}" "$keys" "$@"
}

# release_date FORMAT: the time in SOURCE_DATE_EPOCH, or else the present, in UTC.
release_date() {
    case ${SOURCE_DATE_EPOCH:-} in
    '') date -u "$1" ;;
    *[!0-9]*) die "SOURCE_DATE_EPOCH must be a number of seconds, not '$SOURCE_DATE_EPOCH'" ;;
    *) date -u -d "@$SOURCE_DATE_EPOCH" "$1" 2>/dev/null || date -u -r "$SOURCE_DATE_EPOCH" "$1" ;;
    esac
}

# Gives all below directory $1 the release's date, and modes that owe nothing to a umask.
normalise() {
    stamp=$(release_date +%Y-%m-%dT%H:%M:%SZ)
    chmod -R u+w,go-w,a+rX,a-s "$1"
    find "$1" -exec touch -h -d "$stamp" {} +
}

# copy_sources DIRECTORY PATH...: without what building the examples has left among them. A symbolic
# link becomes a copy, because some packagers drop links.
copy_sources() {
    destination=$1
    shift
    sh packaging/scripts/list-sources.sh "$@" |
        grep -Ev '^examples/(.*/)?(target|build|Cargo\.lock|__pycache__|[^/]*\.egg-info)(/|$)' |
        while read -r source; do
            if [ -d "$source" ]; then mkdir -p "$destination/$source"; else cp "$source" "$destination/$source"; fi
        done
    chmod -R u+w "$destination"
}

# pack DIRECTORY NAME TARBALL: whoever unpacks it as root must not get files with the builder's user ID.
pack() {
    normalise "$1/$2"
    (
        cd "$1" || exit
        find "$2" | sort >names
        case $(tar --version 2>&1) in
        *GNU*) tar --format=gnu --owner=0 --group=0 --numeric-owner --no-recursion -cf packed.tar -T names ;;
        *bsdtar*) tar --format=ustar --uid 0 --gid 0 --numeric-owner -n -cf packed.tar -T names ;;
        *) tar -cf packed.tar "$2" ;;
        esac
    )
    gzip -9n <"$1/packed.tar" >"$3"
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
