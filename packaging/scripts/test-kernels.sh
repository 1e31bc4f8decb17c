#!/bin/sh
# usage: test-kernels.sh PREFIX FOLDER
#
# Boots Debian's kernels under qemu, and runs the programs of `make check` and of c-tests/linux on each.
# One emulated CPU finds races that two real ones hide. docs/platforms.md describes the variables.
# shellcheck disable=SC2086 # lists of words
set -eu
. packaging/scripts/common.sh

prefix=$1
choose_output
mkdir -p "$2" "${KERNEL_CACHE:=$out/kernels}"
folder=$(absolute "$2") cache=$(absolute "$KERNEL_CACHE")
root=$folder/root

release_with() {
    case $1 in
    5.10) echo bullseye ;;
    6.1) echo bookworm ;;
    6.12) echo trixie ;;
    *) die "no kernel $1 is known; choose from 5.10, 6.1 and 6.12, or put one at $cache/vmlinuz-$1" ;;
    esac
}

# One boot has Alpine's shell.
shell_for() {
    if [ "$1" = 6.12 ]; then echo busybox; else echo dash; fi
}

# download RELEASE FILE: from the mirror that apt uses, and with none of the system's own lists.
download() (
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cd "$work" || exit
    # shellcheck disable=SC2016 # these are apt's
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    echo "deb [arch=amd64 signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $1 main" >sources.list
    mkdir -p lists/partial
    private="-o Dir::Etc::SourceList=$work/sources.list -o Dir::Etc::SourceParts=- -o Dir::State::Lists=$work/lists
        -o Dir::State::Status=/dev/null -o Dir::Cache=$work -o Acquire::Languages=none -o APT::Sandbox::User=$(id -un)"
    apt-get $private -qq --error-on=any update &&
        package=$(apt-cache $private depends linux-image-cloud-amd64 | awk '/Depends: linux-image/ { print $2; exit }') &&
        apt-get $private -qq download "$package" &&
        dpkg-deb --fsys-tarfile ./*.deb | tar -x ./boot &&
        cp boot/vmlinuz-* "$2.$$" && mv "$2.$$" "$2"
)

# Another release's kernel may have left the mirror, but this machine's own may not.
have_kernel() {
    [ ! -f "$cache/vmlinuz-$1" ] || return 0
    release=$(release_with "$1") || exit
    ! download "$release" "$cache/vmlinuz-$1" || return 0
    ! grep -qx "VERSION_CODENAME=$release" /etc/os-release || die "cannot download Linux $1"
    echo "SKIPPED: Linux $1, which could not be downloaded from Debian $release"
    return 1
}

# Copies programs into the guest's /bin, with the libraries that they need.
add_to_guest() {
    cp "$@" "$root/bin"
    for library in $(ldd "$@" 2>/dev/null | grep -o '[[:space:]]/[^ ]*' | sort -u); do
        cp -L --parents "$library" "$root"
    done
}

build_guest() {
    rm -rf "$root"
    mkdir -p "$root/bin" "$root/dev" "$root/etc" "$root/proc" "$root/tmp" "$root/usr"
    ln -s ../bin "$root/usr/bin"
    CFLAGS="${CFLAGS:-} -DSLOW_CPU" sh packaging/scripts/check.sh --build-only --with-linux "$prefix" "$root/check" >/dev/null
    run "$(as_command "${CC:-cc}")" c-tests/linux/older-kernel.c -o "$folder/older-kernel"
    add_to_guest "$(command -v busybox)" "$(command -v dash)" "$folder/older-kernel"
    # glibc loads this to cancel a thread.
    cp -L "$(${CC:-cc} -print-file-name=libgcc_s.so.1)" "$(dirname "$(find "$root" -name libc.so.6)")"
    cp packaging/scripts/guest-init.sh "$root/init"
    printf 'root:x:0:0::/:/bin/sh\nplain:x:1000:1000::/tmp:/bin/sh\n' >"$root/etc/passwd"
    {
        echo "users='${USERS:-root plain}' programs='${PROGRAMS:-}'"
        # Emulated, the random tests would take minutes at their usual length.
        echo 'export PGRP_TEST_ROUNDS=1 PGRP_TEST_OPERATIONS=2000'
        env | sed -n "s/^\(PGRP_TEST_\(SEED\|ROUNDS\|OPERATIONS\|BEYOND\)\)=\(.*\)/export \1='\3'/p"
    } >"$root/etc/settings"
    chmod -R a+rX "$root"
    chmod 755 "$root/init"
    chmod 1777 "$root/tmp"
}

# Prints the guest's verdicts, and succeeds if each user's run had no failure.
boot() {
    log=$folder/$1.log shell=${GUEST_SH:-$(shell_for "$1")}
    echo "== Linux $1, with $shell as sh"
    ln -sf "$shell" "$root/bin/sh"
    (cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$folder/initrd"
    # On a busy host, the kernel's check of its timer can fail, and that ends the boot.
    timeout --foreground 900 qemu-system-x86_64 -accel tcg -smp 1 -m 768 -nic none -nographic -no-reboot \
        -kernel "$cache/vmlinuz-$1" -initrd "$folder/initrd" -append 'console=ttyS0 quiet panic=-1 no_timer_check' \
        </dev/null >"$log" || true
    grep -a -E '^(== as |FAILED |skipped |[0-9]+ passed, )|: failed' "$log" || true
    grep -a -q -E '^(every run passed|a run failed)' "$log" || { echo "It did not finish, after:" && tail -n 3 "$log"; }
    grep -a -q '^every run passed' "$log"
}

[ "$(uname -sm)" = 'Linux x86_64' ] || die "the guests are x86-64 Linux, so this machine must be too"
for tool in qemu-system-x86_64 busybox dash cpio; do
    have $tool || die "$tool is missing; on Debian install qemu-system-x86, busybox-static and cpio"
done
build_guest
booted=false failed=
for kernel in ${KERNELS:-5.10 6.1 6.12}; do
    have_kernel "$kernel" || continue
    booted=true
    boot "$kernel" || failed="$failed $folder/$kernel.log"
done
$booted || die "no kernel could be downloaded"
[ -z "$failed" ] || die "a test failed, or a guest did not finish; see$failed"
