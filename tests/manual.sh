#!/usr/bin/env bash
# Follows each page of the manual in a folder of its own, against an installation. A fenced block is,
# by its language:
#   sh       run, unless the line before it is <!-- not run: why -->
#   text     the output of the commands before it; "..." stands for any lines, or for the rest of one
#   plain    a picture or a formula, which is left alone
#   c        a file, if it begins with its name in a comment; otherwise an excerpt from examples/
#   ode      a model, which must be accepted; saved too, if it begins with its name
#   tableau  a table, which must pass imextab check
#   usage    a synopsis, whose flags the tools must have
# shellcheck source=tests/support/installed.sh
. "$SOURCE/tests/support/installed.sh"

split_into_blocks() {
    mkdir blocks
    awk '/^```/ && !file { file = sprintf("blocks/%02d.%s", ++count, last ~ /^<!-- not run: / ? "skip" : substr($0, 4)); next }
         /^```/ { file = ""; next }
         file { print >file }
         { last = $0 }' "$1"
}

# Numbers may differ in the digits that depend on the processor.
shows() {
    awk 'function matches(shown, found,    a, b, count, k) {
             count = split(shown, a, /[ ,]+/)
             if (split(found, b, /[ ,]+/) != count && a[count] != "...") return 0
             for (k = 1; k <= count && a[k] != "..."; k++)
                 if (a[k] "" != b[k] "" && !(a[k] == a[k] + 0 && b[k] == b[k] + 0 && (a[k] - b[k]) ^ 2 < 1e-14 * a[k] ^ 2)) return 0
             return 1
         }
         BEGIN { next_line = 1 }
         NR == FNR { shown[++count] = $0; next }
         shown[next_line] == "..." && next_line < count && matches(shown[next_line + 1], $0) { next_line += 2; next }
         shown[next_line] == "..." { next }
         next_line > count || !matches(shown[next_line++], $0) { differs = 1 }
         END { exit differs || next_line + (shown[next_line] == "...") <= count }' "$1" output ||
        fail "the page shows $(cat "$1"); the output is $(head -n 40 output)"
}

squeezed() { cat "$@" | tr -d ' \n'; }

follow_block() {
    local name flag
    name=$(sed -n '1s,^\(/\*\|#\) \([a-z_]*\.\(c\|ode\)\)\( \*/\)\?$,\2,p' "$1")
    [ -z "$name" ] || cp "$1" "$name"
    case $1 in
    *.sh) bash -eu -o pipefail "$1" >output 2>err || fail "$(cat "$1" output err)" ;;
    *.text) shows "$1" ;;
    *.c) [ -n "$name" ] || [[ $(squeezed examples/*.c) == *"$(squeezed "$1")"* ]] || fail "no example holds $(cat "$1")" ;;
    *.ode) imexgen emit --model "$1" --name model -o blocks/emitted ;;
    *.tableau) imextab check "$1" --order 1 >output ;;
    *.usage)
        { imexgen --help && imextab --help; } >output
        while read -r flag; do holds output "    $flag "; done < <(grep -oE -- '[ []-[-a-z]+' "$1" | cut -c2-)
        ;;
    *.plain | *.skip) ;;
    *) fail "a block of no known kind: $(cat "$1")" ;;
    esac
}

follow() {
    local block link
    case $1 in
    *quad* | *tutorial*) needs_quad ;;
    *languages*) needs c++ gfortran python3 cmake && needs_shared_libraries ;;
    *mpi*) [ -e "$PKG_CONFIG_PATH/imex-mpi.pc" ] || skip "no MPI" ;;
    *methods*) needs gnuplot ;;
    esac
    cp -R "$SOURCE/examples" .
    chmod -R u+w examples
    ln -s "$SOURCE/tests" .
    export XDG_CACHE_HOME=$PWD/cache
    split_into_blocks "$1"
    for block in blocks/*.*; do
        [ ! -e "$block" ] || follow_block "$block"
    done
    while read -r link; do
        follow_link "$1" "${link%%#*}" "$([[ $link != *\#* ]] || echo "${link#*#}")"
    done < <({ grep -o '\]([^) ]*)' "$1" || [ $? -eq 1 ]; } | sed 's/^..//; s/.$//')
}

# follow_link PAGE FILE HEADING
follow_link() {
    local target=$1
    [ -z "$2" ] || target=$(dirname "$1")/$2
    [ -e "$target" ] || fail "there is no $2"
    [ -z "$3" ] || sed -n 's/^##* //p' "$target" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-' | grep -xF -- "$3" >/dev/null ||
        fail "$target has no heading $3"
}

for page in "$SOURCE"/*.md "$SOURCE"/docs/*.md; do
    eval "test_$(basename "$page" .md | tr -c 'a-zA-Z\n' _)() { follow $(printf %q "$page"); }"
done

run_tests
