# Turns crates/capi/baseline.txt into a version script for the linker.
/^PGRP_/ {
    if ($1 != node) {
        if (node) printf "} %s;\n", parent
        printf "%s {\n  global:\n", $1
        parent = node
        node = $1
    }
    match($0, /pgrp_[A-Za-z0-9_]*\(/)
    printf "    %s;\n", substr($0, RSTART, RLENGTH - 1)
}
END { printf "  local: *;\n} %s;\n", parent }
