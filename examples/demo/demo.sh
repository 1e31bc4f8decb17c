#!/bin/sh
# usage: demo.sh PGRP OUTPUT-DIRECTORY
set -eu

here=$(cd "$(dirname "$0")" && pwd)
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
unset MAKEFLAGS MAKELEVEL
rm -rf "$2/tree"
mkdir -p "$2/tree"
cd "$2/tree"
cc -Wall -Wextra -Werror "$here/scenario.c" -o ../scenario
cp "$here/oldsh.c" .
printf 'oldsh: oldsh.c\n\tcc -std=gnu89 -w oldsh.c -o oldsh\n' >Makefile

show() {
    echo "  \$ $1"
    eval "$1" | sed 's/^/    /'
}

echo "1. A small BSD shell, built as it stands, compiles and goes wrong:"
show make
if ../scenario ./oldsh; then
    echo "    (This system's own setpgrp is the BSD one, so there was nothing to mend.)"
fi
mv oldsh ../broken

printf '\n2. A scan says why, and ends with the command to use:\n'
show 'pgrp scan .'
show "$(pgrp scan . | tail -n 1)"
../scenario ./oldsh

printf '\n3. So does a scan of the broken binary from step 1, which is not rebuilt:\n'
cd ..
show 'pgrp scan broken'
advice=$(pgrp scan broken | tail -n 1)
echo "  \$ $advice"
eval "./scenario $advice"
