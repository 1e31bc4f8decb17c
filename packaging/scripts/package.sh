#!/bin/sh
# usage: package.sh dist|deb PARTS
#
# Leaves a movable tarball, or a Debian package, in build/.
set -eu
. packaging/scripts/common.sh
umask 022

parts=$2
version=$(version)
work=$PWD/build/package.$$
trap 'rm -rf "$work"' EXIT

make_dist() {
    name=pgrp-$version-$(cat "$parts/triple")
    DESTDIR=$work PREFIX=/$name LIBDIR='' packaging/scripts/install.sh --movable "$parts"
    cp -R README.md docs "$work/$name/share/doc/pgrp"
    # Whoever unpacks it as root must not get files that belong to the builder's user ID.
    tar -C "$work" --owner=0 --group=0 --numeric-owner -czf "build/$name.tar.gz" "$name"
    echo "build/$name.tar.gz"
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

make_deb() {
    [ -z "${TARGET:-}" ] || die "a Debian package is only for this machine; use make dist for $TARGET"
    have dpkg-shlibdeps || die "make deb needs the dpkg-dev package"
    lib=lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
    arch=$(dpkg --print-architecture)
    root=$work/debian/pgrp
    DESTDIR=$root PREFIX=/usr LIBDIR=$lib packaging/scripts/install.sh "$parts"

    share=$root/usr/share
    mv "$share/zsh/site-functions" "$share/zsh/vendor-completions"
    rm "$share/doc/pgrp"/LICENSE-*
    cat packaging/templates/debian/copyright LICENSE-MIT >"$share/doc/pgrp/copyright"
    find "$share/man" -type f -exec gzip -9n {} +
    for function in $(functions); do
        rm "$share/man/man3/$function.3"
        ln -s pgrp.3.gz "$share/man/man3/$function.3.gz"
    done
    rm "$share/man/man1/pgrp-cc.1"
    ln -s pgrp.1.gz "$share/man/man1/pgrp-cc.1.gz"

    mkdir "$root/DEBIAN"
    echo "libpgrp ${version%%.*} pgrp (>= $version)" >"$root/DEBIAN/shlibs"
    echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
    touch "$work/debian/control"
    depends=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/pgrp" \
        "$root/usr/$lib/libpgrp.so.$version" "$root/usr/$lib/libpgrp-preload.so")
    sed -e "s|@VERSION@|$version|; s|@ARCH@|$arch|; s|@DEPENDS@|${depends#*=}|" \
        -e "s|@SIZE@|$(du -sk "$root/usr" | cut -f1)|; s|@MAINTAINER@|$(literal "$(maintainer)")|" \
        packaging/templates/debian/control.in >"$root/DEBIAN/control"
    (cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
    dpkg-deb --root-owner-group --build "$root" "build/pgrp_${version}_$arch.deb"
}

case $1 in
dist) make_dist ;;
deb) make_deb ;;
*) die "usage: package.sh dist|deb PARTS" ;;
esac
