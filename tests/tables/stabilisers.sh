#!/usr/bin/env bash
# The implicit term of hbpc and hermite, from its search to its kernel.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

export CFLAGS="${CFLAGS-} -O0"

field() { sed -n "s/^  \"$1\": //p" out | tr -d '"[],'; }

test_the_default_is_the_papers_and_keeps_format_1() {
    exits 0 imextab show hbpc6:stabiliser=paper
    imextab show hbpc6 | same out -
    holds out 'format: 1'
    lacks out stabiliser
}

test_on_two_nodes_undamped_is_the_diagonal_pade_approximant() {
    exits 0 imextab stability hermite6:stabiliser=undamped --format json
    [ "$(field numerator)" = "1 1/2 1/10 1/120" ]
    [ "$(field denominator)" = "1 -1/2 1/10 -1/120" ]
    [ "$(field a_stable)" = true ]
    exits 0 imexgen emit hermite6:stabiliser=undamped
    holds err 'hardly damps'
    imextab show hermite6:stabiliser=undamped >table.txt
    exits 0 imexgen emit table.txt
    holds err 'hardly damps'
}

# The angles of the papers' stabiliser are all below 87 degrees.
test_the_search_keeps_the_order_and_widens_the_angle() {
    for method in hermite4:stabiliser=tuned hbpc4:variant=pipelined,stabiliser=undamped \
        hbpc6:variant=serial,stabiliser=undamped hbpc4:stabiliser=tuned; do
        imextab show $method >table
        holds table 'format: 2'
        exits 0 imextab check - --order "$(tr -dc 0-9 <<<$method)" <table
        exits 0 imextab stability table --format json
        exceeds "$(field alpha_proved)" 89.5
    done
}

# The predictor alone is (1 + z/3) / (1 - 2z/3 + z^2/6).
test_the_kernel_has_the_stability_function_that_was_proved() {
    local method=hbpc6:variant=serial,sweeps=2,stabiliser=undamped expected
    exits 0 imextab stability $method --format json
    expected=$({ field numerator && field denominator; } | awk '
        { for (k = NF; k > 0; k--) sum[NR] = -3 * sum[NR] + (split($k, q, "/") > 1 ? q[1] / q[2] : $k) }
        END { printf "%.17g", sum[1] / sum[2] }')
    gives 1e-13 "$expected" "state y = 1\ny' = -3*y" --to 1 --steps 1 --method $method
    gives 1e-15 0.1111111111111111111 "state y = 1\ny' = -2*y" --to 1 --steps 1 --method hermite4:sweeps=0,stabiliser=undamped
}

test_a_shown_method_runs_as_the_built_in_one() {
    local method=hbpc6:sweeps=2,stabiliser=undamped expected
    local run=("$SOURCE/examples/pareschi_russo.ode" --to 1 --steps 9 --set eps=0.01 --method)
    imextab show $method --format json >exact.json
    imextab show $method --digits 20 >rounded.txt
    expected=$(final "${run[@]}" $method)
    within 0 "$(final "${run[@]}" exact.json)" "$expected"
    within 1e-13 "$(final "${run[@]}" rounded.txt)" "$expected"
    imextab show hermite2:stabiliser=tuned | imextab show - | grep -A2 '^stabiliser' >one_derivative
    holds one_derivative theta
}

# The reference is collocation in steps that resolve the layer.
test_undamped_keeps_the_order_where_the_papers_loses_it() {
    local run=("$SOURCE/examples/van_der_pol.ode" --to 0.5) exact orders=()
    exact=$(final "${run[@]}" --rtol 1e-13 --atol 1e-14)
    for method in hermite4 hermite4:stabiliser=undamped; do
        orders+=("$(for steps in 40 80; do final "${run[@]}" --method $method --steps $steps; done |
            awk -F, -v z="${exact#*,}" '{ miss[NR] = ($2 - z) ^ 2 } END { print log(miss[1] / miss[2]) / log(4) }')")
    done
    exceeds 2 "${orders[0]}"
    within 0.2 "${orders[1]}" 4
}

# Mazzia and Magherini's solution.
test_tuned_sweeps_cross_robertsons_problem() {
    local values
    values=$(final "$SOURCE/tests/model/test_set/rober.ode" --to 1e11 --rtol 1e-6 --atol 1e-14 \
        --max-steps 2000 --method hermite4:stabiliser=tuned)
    within 2e-13 "${values%%,*}" 0.2083340149701255e-7
    [ ! -s err ]
}

# If it took one, hermite4 would be off by 1500 atol at t = 1e10.
test_an_undamped_stabiliser_refuses_a_tolerance_and_still_reports_long_steps() {
    imextab show hermite4:stabiliser=undamped >table.txt
    for method in hermite4:stabiliser=undamped table.txt; do
        refuses 'takes only fixed steps: it does not damp' \
            imexgen run "$SOURCE/tests/model/test_set/rober.ode" --to 1e10 --rtol 1e-6 --method $method
    done
    printf "state y = 0\ny' = cos(20*t)\n" | exits 0 imexgen run - --to 10 --steps 45 --method table.txt
    holds err 'the steps are far too long'
}

test_tuned_sweeps_follow_the_tolerance_in_fewer_steps() {
    local expected digits values steps
    read -r _ _ _ _ expected < <(grep ^hires "$SOURCE/tests/model/test_set/solutions.tsv")
    for digits in {3..10}; do
        local run=("$SOURCE/tests/model/test_set/hires.ode" --to 321.8122 --rtol "1e-$digits" --atol "1e-$((digits + 3))" --stats)
        final "${run[@]}" --method hbpc8 >/dev/null
        steps=$(statistic steps)
        values=$(final "${run[@]}" --method hbpc8:stabiliser=tuned)
        within "1e-$digits" "$(relative_error "$values" "$expected")" 0
        exceeds "$steps" "$(statistic steps)"
    done
}

test_faulty_stabilisers_are_named() {
    refuses 'the choices are paper, tuned and undamped' imextab show hermite4:stabiliser=optimal
    refuses 'no stabiliser was found' imextab show hbpc60:stabiliser=undamped
    refuses 'use at most 24' imextab show hbpc4:sweeps=25,stabiliser=tuned
    imextab show hermite4 >rule
    for blocks in '1 -1/4\ntheta: 1' '1 0\ntheta: 1' '1/2 -1/12\ntheta: 0'; do
        { cat rule && printf 'stabiliser\n%b\n' "$blocks"; } >table.txt
        refuses 'a kernel needs theta above 0' imexgen emit table.txt
    done
    { cat rule && printf 'stabiliser\n1/2 -1/12\n'; } | refuses 'theta is missing' imextab check -
    { cat rule && printf 'stabiliser\n1 2 3\ntheta: 1\n'; } | refuses 'stabiliser' imextab check -
    { imextab show hbrk4 && printf 'stabiliser\n1/2 -1/12\ntheta: 1\n'; } | refuses 'sweeps: 3' imextab check -
}

run_tests
