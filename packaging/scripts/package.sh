#!/bin/sh
# usage: package.sh dist|deb PARTS
#
# Leaves a movable tarball, or the Debian packages, in build/.
set -eu
. packaging/scripts/common.sh
umask 022
# File names must sort alike for every builder.
export LC_ALL=C

parts=$2
version=$(version)
choose_output
work=$(absolute "$out")/package.$$
trap 'rm -rf "$work"' EXIT

make_dist() {
    name=pgrp-$version-$(cat "$parts/triple")
    DESTDIR=$work PREFIX=/$name LIBDIR='' sh packaging/scripts/install.sh --movable "$parts"
    # With all that the README links to.
    copy_sources "$work/$name/share/doc/pgrp" README.md CHANGELOG.md CONTRIBUTING.md docs examples
    pack "$work" "$name" "$out/$name.tar.gz"
}

# As dch and dh_make find it, with git's settings before the account's.
maintainer() {
    address=${DEBEMAIL:-${EMAIL:-$(git config user.email 2>/dev/null || true)}}
    name=${DEBFULLNAME:-}
    case $address in *'<'*'>')
        name=${name:-$(echo "${address%%<*}" | sed 's/ *$//')}
        address=${address##*<} address=${address%>}
        ;;
    esac
    name=${name:-${NAME:-$(git config user.name 2>/dev/null || true)}}
    name=${name:-$(getent passwd "$(id -u)" | cut -d: -f5 | cut -d, -f1)}
    if [ -z "$address" ]; then
        address=$(id -un)@$(cat /etc/mailname 2>/dev/null || uname -n)
        echo "pgrp: the maintainer's address is $address; set DEBEMAIL to choose another" >&2
    fi
    printf '%s <%s>\n' "${name:-$(id -un)}" "$address"
}

# move PACKAGE PATH...: from the command's package, which starts with everything.
move() {
    package=$1
    shift
    for path; do
        mkdir -p "$work/debian/$package/${path%/*}"
        mv "$path" "$work/debian/$package/$path"
    done
}

split_into_packages() (
    cd "$work/debian/pgrp"
    mv usr/share/zsh/site-functions usr/share/zsh/vendor-completions
    rm -r usr/share/doc
    find usr/share/man -type f -exec gzip -9n {} +
    find usr/share/man -type l | while read -r link; do
        ln -s "$(readlink "$link").gz" "$link.gz"
        rm "$link"
    done
    move "$runtime" "usr/$lib"/libpgrp.so.*
    move libpgrp-dev usr/include "usr/$lib"/*.a "usr/$lib/libpgrp.so" "usr/$lib/cmake" "usr/$lib/pkgconfig" \
        usr/share/man/man3 usr/share/man/man7
)

# In KiB, as Debian counts it. What du says depends on the file system.
installed_size() {
    find "$1" -printf '%y %s\n' | awk '{ sum += $1 == "d" ? 1 : int(($2 + 1023) / 1024) } END { print sum }'
}

# finish PACKAGE TEMPLATE [BINARY...]
finish() {
    package=$1 template=packaging/templates/debian/$2 root=$work/debian/$1
    shift 2
    documents=$root/usr/share/doc/$package
    mkdir -p "$root/DEBIAN" "$documents"
    cat packaging/templates/debian/copyright LICENSE-MIT >"$documents/copyright"
    printf 'pgrp (%s) unstable; urgency=medium\n\n  * Built from the source of this version.\n\n -- %s  %s\n' \
        "$version" "$person" "$date" | gzip -9n >"$documents/changelog.gz"
    [ ! -f "$template.lintian" ] || install -D -m 644 "$template.lintian" "$root/usr/share/lintian/overrides/$package"

    depends=
    if [ $# -gt 0 ]; then
        echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
        depends=$(cd "$work" && dpkg-shlibdeps -O "$@")
    fi
    sed -e "s|@VERSION@|$version|g; s|@ARCH@|$arch|; s|@DEPENDS@|${depends#*=}|; s|@RUNTIME@|$runtime|" \
        -e "s|@SIZE@|$(installed_size "$root/usr")|; s|@MAINTAINER@|$(literal "$person")|" \
        "$template.in" >"$root/DEBIAN/control"
    (cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
    normalise "$root"
    dpkg-deb --root-owner-group --build "$root" "$out/${package}_${version}_$arch.deb"
}

make_deb() {
    [ -z "${TARGET:-}" ] || die "a Debian package is only for this machine; use make dist for $TARGET"
    have dpkg-shlibdeps || die "make deb needs the dpkg-dev package"
    lib=lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
    arch=$(dpkg --print-architecture) runtime=libpgrp${version%%.*} person=$(maintainer)
    date=$(release_date '+%a, %d %b %Y %H:%M:%S +0000')
    DESTDIR=$work/debian/pgrp PREFIX=/usr LIBDIR=$lib sh packaging/scripts/install.sh "$parts"
    touch "$work/debian/control"
    split_into_packages

    mkdir "$work/debian/$runtime/DEBIAN"
    echo "libpgrp ${version%%.*} $runtime (>= $version)" >"$work/debian/$runtime/DEBIAN/shlibs"
    finish "$runtime" runtime "debian/$runtime/usr/$lib/libpgrp.so.$version"
    finish libpgrp-dev development
    finish pgrp command debian/pgrp/usr/bin/pgrp "debian/pgrp/usr/$lib/libpgrp-preload.so"
}

case $1 in
dist) make_dist ;;
deb) make_deb ;;
*) die "usage: package.sh dist|deb PARTS" ;;
esac
