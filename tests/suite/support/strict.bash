# Read before each script of the suite, so that no failure in it goes unseen: see script.rs.
set -o errexit -o errtrace -o pipefail +o braceexpand
shopt -s inherit_errexit xpg_echo

# Notes the command that failed, and the script's lines that led to it. A failure inside $(...) ends
# only that subshell, so the note is what fails the test.
note_failure() {
    local status=$1 command=$2 lines number
    mapfile -t -O 1 lines <<<"$BASH_EXECUTION_STRING"
    printf 'status %s from: %s\n' "$status" "$command"
    for number in "${BASH_LINENO[@]}"; do
        printf '    line %s of the script: %s\n' "$number" "${lines[number]#"${lines[number]%%[! ]*}"}"
    done
} >>"$PGRP_TEST_FAILURES"
trap 'note_failure $? "$BASH_COMMAND"' ERR

# Succeeds if its command fails. `! command` would never stop a script.
fails() {
    if "$@"; then return 1; fi
}

# In a pipeline, `grep -q` could leave the writer to die of SIGPIPE. With this it reads on.
grep() {
    if [[ $1 == -q* && -p /dev/stdin ]]; then
        command grep -s"${1#-q}" "${@:2}" >/dev/null
    else
        command grep "$@"
    fi
}
