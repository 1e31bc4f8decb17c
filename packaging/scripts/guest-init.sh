#!/bin/sh
# The first process of a guest of test-kernels.sh.
export PATH=/bin
users='' programs=''
# shellcheck source=/dev/null
. /etc/settings
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t devtmpfs dev /dev
mkdir /dev/pts
mount -t devpts pts /dev/pts
ln -s /proc/self/fd /dev/fd
# The kernel's own messages would break into the verdicts.
dmesg -n 1
stty -onlcr
# shellcheck disable=SC2046,SC2163 # it prints what this kernel can do, as assignments
export $(older-kernel this)

verdict='every run passed'
for user in $users; do
    printf '\n== as %s, on %s\n' "$user" "$(uname -r)"
    su "$user" -c "sh /check/run.sh $programs" || verdict='a run failed'
done
echo "$verdict"
# This waits until the console has sent all of that.
stty -onlcr
reboot -f
