#!/bin/sh
# usage: sh run.sh [PROGRAM...]
#
# Runs the test programs in the folder that `make check` has built, and counts their cases.
# PGRP_TEST_RUNNER may name an emulator.
set -u
unset CDPATH
cd "$(dirname "$0")" || exit
log=$(mktemp "${TMPDIR:-/tmp}/pgrp-check.XXXXXX") || exit
trap 'rm -f "$log"' EXIT
passed=0 failed=0 skipped=0

# After su, PATH may have a directory that is closed to us. A missing command would then give
# EACCES, where the tests expect ENOENT.
PATH=$(printf '%s\n' "$PATH" | tr : '\n' | while IFS= read -r directory; do
    [ ! -x "$directory/." ] || printf %s: "$directory"
done)
PATH=${PATH%:}

# Prints a program's output, and counts the verdicts in it.
count() {
    while IFS= read -r line; do
        printf '%s\n' "$line"
        case $line in
        'ok '*) passed=$((passed + 1)) ;;
        'FAILED '*) failed=$((failed + 1)) ;;
        'skipped '*) skipped=$((skipped + 1)) ;;
        esac
    done
}

[ $# -gt 0 ] || set -- programs/*
for program; do
    program=${program#programs/}
    echo "== $program"
    # dialects-bsd has the cases whose names start with bsd_.
    case $program in dialects-*) cases=${program#*-}_ ;; *) cases= ;; esac
    # shellcheck disable=SC2086 # a list of words, and perhaps no word
    ${PGRP_TEST_RUNNER:-} "programs/$program" $cases </dev/null >"$log" 2>&1
    status=$?
    if [ $status != 0 ]; then
        grep -q '^FAILED ' "$log" || printf '\nFAILED %s, with status %s\n' "$program" $status >>"$log"
    elif ! grep -Eq '^(ok|FAILED|skipped) ' "$log"; then
        case $program in
        # It does not use the harness, and is one case.
        enosys*) echo "ok $program" ;;
        *) printf '\nFAILED %s, which gave no verdict\n' "$program" ;;
        esac >>"$log"
    fi
    count <"$log"
done
echo "$passed passed, $failed failed, $skipped skipped"
[ $failed = 0 ] && [ $passed -gt 0 ]
