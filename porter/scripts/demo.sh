#!/bin/sh
# usage: demo.sh PGRP OUTPUT-DIRECTORY
set -eu
unset CDPATH

here=$(cd "$(dirname "$0")/../../examples/demo" && pwd)
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
unset MAKEFLAGS MAKELEVEL
rm -rf "$2/tree" "$2/older"
mkdir -p "$2/tree" "$2/older"
cd "$2/tree"
cc -Wall -Wextra -Werror "$here/scenario.c" -o ../scenario
cp "$here/oldsh.c" .
printf 'oldsh: oldsh.c\n\tcc -std=gnu89 -w oldsh.c -o oldsh\n' >Makefile

show() {
    echo "  \$ $1"
    eval "$1" 2>&1 | sed 's/^/    /'
}

echo "1. A small BSD shell, built as it stands, compiles and goes wrong:"
show make
if ../scenario ./oldsh; then
    echo "    (This system's own setpgrp is the BSD one, so there was nothing to mend.)"
fi
[ ! -f oldsh ] || mv oldsh ../broken

printf '\n2. A scan says why, and ends with the command to use:\n'
show 'pgrp scan .'
show "$(pgrp scan . | tail -n 1)"
../scenario ./oldsh

if [ "$(uname -s)" != Linux ]; then
    printf '\nSKIPPED: the rest shows pgrp run and --old, which need Linux.\n'
    exit
fi

printf '\n3. So does a scan of the broken binary from step 1, which is not rebuilt:\n'
cd ..
show 'pgrp scan broken'
advice=$(pgrp scan broken | tail -n 1)
echo "  \$ $advice"
eval "./scenario $advice"

printf '\n4. The same shell in the C of 1984 does not compile at all, until it has --old:\n'
cd older
cp "$here/oldersh.c" .
printf 'oldersh: oldersh.c\n\tcc -w oldersh.c -o oldersh\n' >Makefile
show 'make 2>&1 | grep error: | head -n 1'
show 'pgrp build --old make'
../scenario ./oldersh >steps || { cat steps && exit 1; }
sed '$d' steps
echo "    It runs, with job control."
