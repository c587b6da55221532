#!/usr/bin/env bash
# The parallel families under a tolerance, from model files.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

models=$SOURCE/tests/model/test_set
export CFLAGS="${CFLAGS--O1} -DIMEX_WITHOUT_LANES" # these runs are shorter than their compilation

# follows METHOD FACTOR MODEL...: the bounds are those of docs/tolerances.md.
follows() {
    local method=$1 factor=$2 name model to ratio expected digits values
    for name in "${@:3}"; do
        read -r model to ratio _ expected < <(grep "^$name" "$models/solutions.tsv")
        for digits in {3..10}; do
            values=$(final "$models/$model.ode" --to "$to" --method "$method" --rtol "1e-$digits" --atol "$(awk "BEGIN { print $ratio * 1e-$digits }")")
            within "${factor}e-$digits" "$(relative_error "$values" "$expected")" 0 || fail "$method on $model at 1e-$digits"
        done
    done
}

test_ensemble_follows_the_tolerance() {
    follows ensemble8 1 hires rober orego vdpol
    follows ensemble4 10 hires orego
}

test_dimsim_follows_the_tolerance() { follows dimsim6 40 hires rober orego vdpol; }

test_a_pipeline_follows_the_tolerance() { follows hbpc8 10 hires orego; }

test_tsrk_follows_the_tolerance() { follows tsrk4:variant=local 10 hires; }

# A prototype that gathered at the last stage needed 1782 and 2655 attempts for errors of 3e-7 and 7e-9.
test_van_der_pol_takes_no_more_steps_than_the_plain_design() {
    local expected tolerance error attempts
    read -r _ _ _ _ expected < <(grep ^vdpol "$models/solutions.tsv")
    while read -r tolerance error attempts; do
        within "$error" "$(relative_error "$(final "$models/vdpol.ode" --to 2 --method ensemble8 --stats --rtol "$tolerance" --atol "$tolerance")" "$expected")" 0
        exceeds "$attempts" $(($(statistic steps) + $(statistic rejected)))
    done <<<$'1e-6 3e-7 1782\n1e-8 7e-9 2655'
}

test_the_start_takes_under_a_tenth_of_the_solves() {
    local tolerance
    for tolerance in 1e-3 1e-7 1e-10; do
        final "$SOURCE/examples/brusselator.ode" --to 10 --method ensemble8 --stats --rtol "$tolerance" --atol "$tolerance" >/dev/null
        exceeds "$(statistic start_solves)" 0
        exceeds "$(statistic linear_solves)" $((10 * $(statistic start_solves)))
    done
}

# With 100000 steps ensemble2 ends on a wrong branch.
test_cusp_is_solved_or_the_run_says_that_it_is_not() {
    local cusp=("$SOURCE/examples/cusp.ode" --to 1.1) expected
    expected=$(final "${cusp[@]}" --method obreshkov7 --rtol 1e-9)
    within 1e-3 "$(final "${cusp[@]}" --method ensemble2 --rtol 1e-3 --atol 1e-3)" "$expected"
    within 1e-6 "$(final "${cusp[@]}" --method dimsim5 --rtol 1e-6 --atol 1e-6)" "$expected"
    final "${cusp[@]}" --method ensemble2 --steps 20000 >/dev/null
    holds err "warning: the steps are far too long"
    final "$SOURCE/examples/van_der_pol.ode" --to 0.5 --method ensemble2 --steps 100 --stats >/dev/null
    lacks err warning
}

test_a_sweep_takes_a_tolerance_and_warns_of_long_steps() {
    printf "param k = 1\nstate y = 0\ny' = explicit(cos(k*t))\n" >m.ode
    printf 'k\n1\n20\n' >sets.csv
    imexgen run m.ode --to 10 --method ensemble6 --sweep sets.csv --threads 2 >rows
    within 1e-7 "$(tail -n 2 rows | cut -d, -f4 | paste -sd,)" "-0.5440211109 -0.0436648649"
    exits 0 imexgen run m.ode --to 10 --method ensemble6 --sweep sets.csv --steps 100
    holds err "warning: the steps are far too long"
}

test_quad_takes_a_tolerance() {
    needs_quad
    needs bc
    local method value
    printf "state y = 1\ny' = explicit(y) - 2*y^2\n" >m.ode
    for method in ensemble12 dimsim10 hbpc12:derivatives=3 tsrk9; do
        value=$(final m.ode --to 1 --method "$method" --precision quad --rtol 1e-20)
        within 1e-18 "$(bc -l <<<"scale = 40; $value - 1 / (2 - e(-1))")" 0
    done
}

run_tests
