#!/bin/sh
# usage: spell-target.sh TARGET
#
# Prints a target as rustc spells it, if it is how GCC, Debian or uname spell one. Else prints it as is.
set -eu

given=$(printf %s "$1" | tr '[:upper:]' '[:lower:]' | sed 's/^ *//; s/ *$//; s/^x86-64/x86_64/')
arch=${given%%-*}
case ${given#"$arch"} in
'' | -linux | -linux-gnu | -pc-linux | -pc-linux-gnu | -unknown-linux | -unknown-linux-gnu) libc=gnu ;;
-musl | -linux-musl | -pc-linux-musl | -alpine-linux-musl | -unknown-linux-musl) libc=musl ;;
-linux-gnueabihf) libc=gnu arch=armhf ;;
-w64-mingw32) exec echo "$arch-pc-windows-gnu" ;;
-apple-darwin* | -apple-macos*) exec echo "$(echo "$arch" | sed 's/^arm64$/aarch64/')-apple-darwin" ;;
*) exec echo "$given" ;;
esac
case $arch in
musl) arch=$(uname -m) libc=musl ;;
i586) [ "$given" = "i586-unknown-linux-$libc" ] || arch=i686 ;;
i[346]86 | x86 | ia32 | 32) arch=i686 ;;
x86_64 | amd64 | x64) arch=x86_64 ;;
aarch64 | arm64) arch=aarch64 ;;
armhf | armv7l) arch=armv7 libc=${libc}eabihf ;;
riscv64) arch=riscv64gc ;;
ppc64el | ppc64le | powerpc64le) arch=powerpc64le ;;
loong64 | loongarch64) arch=loongarch64 ;;
s390x) ;;
*) exec echo "$given" ;;
esac
echo "$arch-unknown-linux-$libc"
