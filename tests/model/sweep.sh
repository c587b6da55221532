#!/usr/bin/env bash
# imexgen run --sweep. The solution is y = c / (1 - a c t).
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

CACHE=$(mktemp -d)
trap 'rm -rf "$CACHE"' EXIT

sweep() {
    printf '%s\n' "param a = -1; param b = 1; param c = 2*b; state y = c" "y' = a*y^2" >m.ode
    printf '%b' "$1" >sets.csv
    shift
    imexgen run m.ode --to 1 --sweep sets.csv "$@"
}

test_rows_follow_the_closed_form_in_order() {
    sweep "b,a\n$(awk 'BEGIN { for (k = 1; k <= 5000; k++) print k / 1000 ",-" k % 7 }')" --threads 2 >out
    awk -F, 'NR == 1 { bad = $0 != "b,a,status,t,y"; next }
        $1 != (NR - 1) / 1000 || $3 != "ok" || $4 != 1 ||
            !(($5 * (1 - 2 * $2 * $1) / (2 * $1) - 1) ^ 2 < 1e-14) { bad = 1 }
        END { exit bad || NR != 5001 }' out || fail "$(head -n 5 out)"
}

test_a_failure_leaves_the_other_rows() {
    exits 1 sweep 'a\n-1\n\n1\n1/4\n' --set b=2/3
    holds err "sets.csv:4: the integration failed after t = 0.7"
    [ "$(cut -d, -f2 out | xargs)" = "status ok failed ok" ]
    within 1e-7 "$(tail -n 1 out | cut -d, -f4)" 2
}

test_spreadsheets_are_read_alike() {
    local file
    sweep 'a,b\n-0.5,3\n' >expected
    within 1e-7 "$(tail -n 1 expected | cut -d, -f5)" 1.5
    for file in '\xef\xbb\xbf"a", "b"\r\n"-1/2",3e0\r\n,\r\n' 'sep=;\na;b;\n\xe2\x88\x920,5;3;' \
        '# sets\n\na\tb\n-.5\t+3'; do
        sweep "$file" | same - expected
    done
}

test_bad_sets_are_refused() {
    refuses "sets.csv:1: unknown parameter 'aa'" sweep 'aa\n1\n'
    refuses "'a' has two columns" sweep 'a,a\n1,1\n'
    refuses "sets.csv:3: the row has no value for 'b'" sweep 'a,b\n1,1\n1\n'
    refuses "'a' needs a number" sweep 'a,b\n,1\n'
    refuses "'a' needs a number" sweep 'a\n1e999\n'
    refuses "not '#DIV/0!'" sweep 'a\n1\n#DIV/0!\n'
    refuses "a decimal comma needs semicolons" sweep 'a\n0,5\n'
    refuses "both points and commas" sweep 'a;b\n1.000;0,5\n'
    refuses "rows of numbers" sweep 'a\n'
    refuses "also given with --set" sweep 'a\n1\n' --set a=2
    refuses "only final states" sweep 'a\n1\n' --samples 3
    refuses "sets.csv:3: the parameter 'c' is not a finite number" sweep 'b\n1\n1e308\n'
}

test_no_two_columns_share_a_name() {
    printf '%s\n' "param status = 1; param a = 1; state y = status" "y' = -a*y" >parameter.ode
    printf '%s\n' "param a = 1; state status = 1" "status' = -a*status" >state.ode
    refuses "its own column 'status'" imexgen run parameter.ode --to 1 --sweep - <<<$'status\n1'
    refuses "its own column 'status'" imexgen run state.ode --to 1 --sweep - <<<$'a\n1'
}

test_events_and_fixed_steps() {
    printf '%s\n' "param g = 1; state h = 1" "h' = -g" "when h < 0: stop" >fall.ode
    printf 'g\n4\n1/2\n' >sets.csv
    imexgen run fall.ode --to 1 --sweep sets.csv --method ensemble3 --steps 10 >out
    [ "$(cut -d, -f2 out | xargs)" = "status event ok" ]
    within 1e-12 "$(tail -n 2 out | cut -d, -f3- | xargs)" "0.25 0 1 0.5"
}

run_tests
