#!/bin/sh
# usage: demo.sh PGRP OUTPUT-DIRECTORY
set -eu

here=$(dirname "$0")
pgrp=$1 out=$2
mkdir -p "$out"
cc -Wall -Wextra -Werror "$here/scenario.c" -o "$out/scenario"

show() {
    echo "  \$ $*"
    "$@"
}

echo "1. A small BSD shell, built with cc, compiles and goes wrong:"
show cc -std=gnu89 -w "$here/oldsh.c" -o "$out/broken"
if "$out/scenario" "$out/broken"; then
    echo "    (This system's own setpgrp is the BSD one, so there was nothing to mend.)"
fi

printf '\n2. The same source, built with pgrp cc:\n'
show "$pgrp" cc -std=gnu89 -w "$here/oldsh.c" -o "$out/ported"
"$out/scenario" "$out/ported"

printf '\n3. The broken binary from step 1, not rebuilt:\n'
echo "  \$ $pgrp run $out/broken"
"$out/scenario" "$pgrp" run "$out/broken"
