#!/usr/bin/env bash
# Bad names and flags: status 2, and a message that says what would work.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

test_bad_method_names() {
    local name text
    while IFS='|' read -r name text; do
        refuses "$text" imexgen emit "$name"
        refuses "$text" imextab check "$name"
    done <<'CASES'
hbpc7|hbpc7: the order must be a multiple of the number of derivatives (2); try hbpc6 or hbpc8
hbrk8:derivatives=3|try hbrk6:derivatives=3 or hbrk9:derivatives=3
hbrk1|try hbrk2
hermite5|try hermite4 or hermite6
hbcp8|did you mean 'hbpc'?
HERMITE4|did you mean 'hermite'?
|the choices are hbrk, hbpc
hbpc|try hbpc4
hbpc0|from 1 to 100
hbpc102|from 1 to 100
hbpc-4|from 1 to 100
hbpc99999999999999999999999|from 1 to 100
hbpc8,sweeps=3|a colon goes between
hbpc8:|is not key=value
hbpc8:sweep=3|did you mean 'sweeps'?
hbpc8:sweeps|sweeps needs a value
hbpc8:sweeps=-1|from 0 to 10000
hbpc8:sweeps=2.5|whole number
hbpc8:sweeps=1,sweeps=2|given twice
hbpc8:variant=pipeline|did you mean 'pipelined'?
hbrk8:sweeps=3|the choices are derivatives and nodes
hbrk8:derivatives=0|from 1 to 100
hbrk6:nodes=0,1/2,1|colons separate nodes
hbrk8:nodes=0:1/3:1|write hbrk6
hbrk4:nodes=0.5:1/2|must be distinct
hbrk4:nodes=0:1/0|not a rational number
hbrk4:nodes=0:1e-999|over 40 digits
hbrk4:nodes=gauss|equispaced, or distinct rationals
tsrk4_local|the method tsrk3:variant=local
dimsim41|from 1 to 40
dimsim4:root=5|from 1 to 4
dimsim4:lambda=1|the choices are nodes, root and ending
ensemble3:nodes=equispaced|unit, integer, or rationals
ensemble3:nodes=0:1|write ensemble2
ensemble2:nodes=-5000:1|between -1000 and 1000
ensemble3:lambda=sqrt2|not a rational number
ensemble3:ending=20|stage and update
CASES
    [ "$(ls)" = $'err\nout' ] || fail "files were written: $(ls)"
}

test_bad_commands_and_flags() {
    refuses "--help" imexgen
    refuses "did you mean 'emit'?" imexgen emti hbpc4
    refuses "emit hbpc8" imexgen emit
    refuses "takes one [METHOD|FILE]" imexgen emit hbpc4 hbpc6
    refuses "did you mean '--name'?" imexgen emit hbpc4 --nmae x
    refuses "-o DIR" imexgen emit hbpc4 -o
    refuses "given twice" imexgen emit hbpc4 -o a -o b
    refuses "double" imexgen emit hbpc4 --precision single
    refuses "text, json, latex and c" imextab show hbpc4 --format yaml
    refuses "from 1 to" imextab show hbpc4 --digits 0
    refuses "1e-12" imextab check hbpc4 --tol x
}

test_names_that_cannot_work_in_c() {
    local name
    # shellcheck disable=SC2016
    for name in 4th a-b ../up 'a b' 'x$(id)' "a'b" int class exp stdio imex_solve; do
        refuses "try --name" imexgen emit hbpc4 --name "$name"
    done
}

test_help_and_list() {
    exits 0 imexgen --help
    holds out "imexgen emit [METHOD|FILE]"
    exits 0 imextab check --help
    holds out "--order P"
    exits 0 imexgen list
    holds out "variant=star, pipelined, serial or low"
    holds out "hermite12"
}

run_tests
