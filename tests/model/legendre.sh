#!/usr/bin/env bash
# The families radau and gauss, through the tools.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

before_each() { export CFLAGS="${CFLAGS-} -O0"; }

verdict() { grep -E '^(order|stage order|[AL]-stable):' | xargs; }

# Hairer and Wanner, "Solving ordinary differential equations II", section IV.5.
test_order_and_stability_hold_also_as_shown() {
    local method order stages damps
    while read -r method order stages damps; do
        imextab show "$method" >table
        for operand in "$method" table; do
            same <({ imextab check "$operand" && imextab stability "$operand"; } | verdict) \
                <(echo "order: $order stage order: $stages A-stable: yes L-stable: $damps")
        done
    done <<'CASES'
radau1 1 1 yes
radau5 5 3 yes
radau9 9 5 yes
radau13 13 7 yes
gauss2 2 1 no
gauss6 6 3 no
gauss8 8 4 no
CASES
    imextab show gauss60 | imextab check - --order 60 >out
}

# The Padé approximant of degrees 3 and 4.
test_the_stability_function_is_exact_beyond_three_stages() {
    imextab stability radau7 >out
    holds out "numerator: 1 + 3/7 z + 1/14 z^2 + 1/210 z^3"
    holds out "denominator: 1 - 4/7 z + 1/7 z^2 - 2/105 z^3 + 1/840 z^4"
    lacks out allowance
}

# The closed forms (296 - 169 sqrt 6) / 1800 and 2/9 - sqrt 15 / 15.
test_three_stages_are_exact() {
    imextab show radau5 >out
    holds out "-169/1800*sqrt(6)+37/225"
    imextab show gauss6 >out
    holds out "-1/15*sqrt(15)+2/9"
}

test_more_stages_have_as_many_right_digits_as_are_asked_for() {
    needs bc
    local node
    node=$(imextab show gauss8 --digits 200 | awk 'last == "c" { print $4 } { last = $0 }')
    [ "$(bc <<<"scale = 220; (2 * 10^200 * ((1 + sqrt(3/7 + 2/7 * sqrt(6/5))) / 2 - $node))^2 <= 1")" = 1 ]
}

test_a_wrong_order_is_told_what_would_work() {
    refuses "try radau3, radau5, or gauss4" imexgen emit radau4
    refuses "try gauss2, or radau1" imextab show gauss1
    refuses "try radau99, or gauss100" imextab check radau100
    refuses "try radau5" imexgen emit radau
}

test_pollu_follows_the_tolerance() {
    local models=$SOURCE/tests/model/test_set digits
    for digits in 3 5 7 10; do
        final "$models/pollu.ode" --to 60 --method radau9 --rtol "1e-$digits" --atol "1e-$((digits + 6))" | tr , '\n' >found
        grep ^pollu "$models/solutions.tsv" | cut -f5 | tr ' ' '\n' >published
        within "2e-$digits" "$(paste found published | awk '{ print $1 / $2 }' | xargs)" "$(sed 's/.*/1/' published | xargs)"
    done
}

test_a_sweep_runs_backward() {
    echo "param k = 1; state y = 1; y' = -k*y" >m.ode
    printf 'k\n1\n2\n' | imexgen run m.ode --from 1 --to 0 --method radau5 --sweep - >out
    within 1e-7 "$(tail -n 2 out | awk -F, '{ print $NF }' | xargs)" "2.718281828 7.389056099"
}

# The solution is exp(sin t - t).
test_quad_reaches_28_digits() {
    needs_quad
    needs bc
    local method value
    echo "state y = 1; y' = explicit(cos(t)*y) - y^2*exp(t - sin(t))" >m.ode
    for method in radau19 gauss16; do
        value=$(final m.ode --to 1 --method $method --rtol 1e-28 --precision quad)
        [ "$(bc -l <<<"scale = 50; (10^28 * ($value - e(s(1) - 1)))^2 < 1")" = 1 ] || fail "$method gives $value"
    done
}

run_tests
