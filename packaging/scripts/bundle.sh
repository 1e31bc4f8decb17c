#!/bin/sh
# Leaves in build/ a tarball of the library's source and libc, which builds with no network.
set -eu
. packaging/scripts/common.sh
. packaging/scripts/toolchain.sh
umask 022
# File names must sort alike for every builder.
export LC_ALL=C

need_links crates/sys/src/lib.rs crates/sys/include/pgrp.h
choose_cargo
name=pgrp-$(version)
choose_output
work=$(absolute "$out")/bundle.$$
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/$name/.cargo"

copy_sources "$work/$name" CHANGELOG.md CMakeLists.txt CONTRIBUTING.md Cargo.lock GNUmakefile LICENSE-APACHE LICENSE-MIT \
    Makefile README.md build.rs c-tests crates/capi crates/old crates/sys docs examples include meson.build packaging src
# The manifest, without the paragraphs that are for the tests and the tools.
awk 'BEGIN { RS = ""; ORS = "\n\n" } !/\[dev-dependencies\]|\[\[bench\]\]|package\.pgrp-preload\]/' Cargo.toml |
    sed '/^members = /s/, "porter.*/]/; /path = "porter/d' >"$work/$name/Cargo.toml"

cd "$work/$name"
run "$cargo" vendor --quiet --offline --respect-source-config >/dev/null 2>&1 ||
    run "$cargo" vendor --quiet --respect-source-config >/dev/null
# Cargo insists on each file that this lists, and packagers drop some, such as Cargo.toml.orig.
checksums=vendor/libc/.cargo-checksum.json
sed 's/"files":{[^}]*}/"files":{}/' $checksums >$checksums.new
mv $checksums.new $checksums
printf '[source.crates-io]\nreplace-with = "bundled"\n\n[source.bundled]\ndirectory = "vendor"\n' >.cargo/config.toml
cd "$OLDPWD"
pack "$work" "$name" "$out/$name-src.tar.gz"
