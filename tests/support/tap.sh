# shellcheck shell=bash
# Sourced by the shell tests. `run_tests` runs each function named test_* in an empty folder of its
# own. Any command that fails unasked fails the test, also in a pipe or a substitution; so do not
# pipe into `grep -q` or `head`, which may break the pipe. make check exports SOURCE, BUILD and CC.
set -u -o pipefail
PATH=$BUILD:$PATH
SKIP=77

fail() {
    echo "$*" >&2
    return 1
}

skip() {
    echo "$*"
    exit "$SKIP"
}

needs() {
    local program
    for program in "$@"; do command -v "$program" >/dev/null || skip "no $program"; done
}

needs_quad() { [ -e "$BUILD/libimex_quad.la" ] || skip "no quad precision"; }

needs_shared_libraries() { [ -e "$BUILD/.libs/libimex.so" ] || skip "no shared libraries"; }

# The shell drops the status of <(...), and of $(...) in an argument, so failures go to a file too.
be_strict() {
    set -eEu -o pipefail
    shopt -s inherit_errexit
    trap 'echo "status $? at line $LINENO: $BASH_COMMAND" >>"$FAILURES"' ERR
}

# The compilers that emitted code must please.
compilers() {
    echo "$CC"
    command -v clang || true
}

# with_own_mounts FUNCTION: what it mounts, nothing else sees.
with_own_mounts() {
    unshare --map-root-user --mount true 2>/dev/null || skip "no mount namespaces"
    unshare --map-root-user --mount bash -c "$(declare -f); be_strict; $1"
}

# A script may define its own.
before_each() { :; }

# exits STATUS COMMAND...: leaves the command's output in the files out and err.
exits() {
    local expected=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ "$status" -eq "$expected" ] || fail "status $status, not $expected: $* -> $(cat err)"
}

# holds FILE TEXT
holds() { { [ -n "$2" ] && grep -qF -- "$2" "$1"; } || fail "'$2' is not in: $(head -c 2000 "$1")"; }

# lacks FILE TEXT: an empty or missing file proves nothing.
lacks() {
    [ -s "$1" ] || fail "$1 is empty" || return
    ! grep -F -- "$2" "$1" >&2 || fail "'$2' is in $1"
}

# same FILE FILE: equal, and not empty. Either may be a pipe, or - for standard input.
same() {
    local first second
    first=$(cat -- "$1" && echo .) && second=$(cat -- "$2" && echo .) || return
    [[ $first == *[![:space:]]*. ]] || fail "nothing to compare: $1 is empty" || return
    [ "$first" = "$second" ] || fail "$1 and $2 differ: $(diff <(echo "${first%.}") <(echo "${second%.}") || :)"
}

# refuses TEXT COMMAND...: status 2, the text in the message, and no result.
refuses() {
    local text=$1
    shift
    exits 2 "$@" && holds err "$text" || return
    [ ! -s out ] || fail "output despite the error: $*"
}

# are_numbers TEXT: awk would read a word as 0, and some awks find a NaN equal to everything.
are_numbers() {
    local number='[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?'
    [[ $1 =~ ^$number([[:space:],]+$number)*$ ]] || fail "not only finite numbers: '${1:0:2000}'"
}

# exceeds VALUE BOUND
exceeds() {
    are_numbers "$1" && are_numbers "$2" || return
    awk -v value="$1" -v bound="$2" 'BEGIN { exit !(value + 0 > bound + 0) }' || fail "$1 is not above $2"
}

# within TOLERANCE "VALUES" "EXPECTED"
within() {
    are_numbers "$1" && are_numbers "$2" && are_numbers "$3" || return
    awk -v tolerance="$1" -v values="$2" -v expected="$3" 'BEGIN {
        count = split(values, a, /[ ,]+/)
        if (count != split(expected, b, /[ ,]+/)) exit 1
        for (k = 1; k <= count; k++) if (!((a[k] - b[k]) ^ 2 <= tolerance ^ 2)) exit 1
    }' || fail "$2 is not within $1 of $3"
}

# has_layout FILE...: the headers agree with each "struct field offset", "struct sizeof size" and
# "name is value".
has_layout() {
    {
        echo '#include <imex_taylor.h>'
        awk '{ at = $2 == "sizeof" ? "sizeof(" $1 ")" : $2 == "is" ? $1 : "offsetof(" $1 ", " $2 ")"
               print "_Static_assert(" at " == " $3 ", \"" $0 "\");" }' "$@"
    } >layout.c
    holds layout.c "offsetof(imex_options, "
    "$CC" -std=c11 -I"$SOURCE/runtime" -fsyntax-only layout.c
}

# link_program OUTPUT SOURCES...
link_program() {
    # shellcheck disable=SC2086 # a list
    "$BUILD/libtool" --quiet --tag=CC --mode=link "$CC" -static -std=c11 -O1 ${CFLAGS-} -Wall -Wextra \
        -Wpedantic -Werror -pthread -I. -I"$SOURCE/runtime" -o "$@" "$BUILD/${RUNTIME-libimex}.la"
}

run_tests() {
    local name folder output status
    for name in $(compgen -A function test_); do
        folder=$(mktemp -d)
        export FAILURES=$folder.failures
        output=$(
            exec 2>&1
            be_strict
            cd "$folder"
            [[ ${SKIPPED-} != *" $name "* ]] || skip "long"
            before_each
            "$name"
        )
        status=$?
        [ ! -e "$FAILURES" ] || status=1 output+=${output:+$'\n'}$(head -n 5 "$FAILURES")
        case $status in
        0) echo "ok - $name" ;;
        "$SKIP") echo "ok - $name # SKIP $output" ;;
        *) printf 'not ok - %s\n# %s\n' "$name" "${output//$'\n'/$'\n'# }" ;;
        esac
        rm -rf "$folder" "$FAILURES"
    done
}
