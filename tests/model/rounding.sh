#!/usr/bin/env bash
# What rounding, and a solver that stops early, do to a run on a grid.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

export CFLAGS="${CFLAGS--O1}"

# seed_of RATE: one point of 40 x 40 is 1, and the reaction is RATE.
seed_of() {
    cat >seed.ode <<ODE
state u[i = 1..40 periodic, j = 1..40 periodic] = floor(1/i)*floor(1/j)
u[i, j]' = (u[i-1, j] + u[i+1, j] + u[i, j-1] + u[i, j+1] - 4*u[i, j])/100 + explicit($1)
ODE
}

farthest() { final seed.ode --stats --method ensemble4 "$@" | cut -d, -f821; }

# The linearised equation bounds Fisher's: 4 exp(0.96 t) I_20(t/50)^2, with Bessel's I, is below 1e-30.
test_the_tail_ahead_of_a_front_is_not_buried_in_rounding() {
    seed_of 'u[i, j]*(1 - u[i, j])'
    for steps in '--rtol 1e-4' '--steps 400'; do
        # shellcheck disable=SC2086 # two words
        within 1e-25 "$(farthest --to 45 $steps)" 0
    done
    if imexgen run seed.ode --method ensemble4 --to 45 --steps 400 --solver transforms >rows 2>err; then
        exceeds "$(tail -n 1 rows | awk -F, '{ print $822 ^ 2 }')" 1e-12
    fi
}

test_tails_that_decay_take_transforms_unless_the_tolerance_asks_for_them() {
    seed_of '-u[i, j]/10'
    within 1e-15 "$(farthest --to 1 --rtol 1e-4)" 0
    [ "$(statistic solver)" = transforms ]
    within 1e-25 "$(farthest --to 1 --rtol 1e-4 --atol 1e-20)" 0
    [[ $(statistic solver) != *transforms ]]
}

# An eighth difference of the rounding of f_I is above this tolerance.
test_rounding_in_the_estimate_does_not_hold_the_steps_down() {
    local run=("$SOURCE/examples/burgers.ode" --set N=2000 --to 0.15 --rtol 1e-10 --method) expected
    expected=$(final "${run[@]}" obreshkov7)
    within 1e-9 "$(final "${run[@]}" ensemble8 --max-steps 600)" "$expected"
}

test_an_iteration_corrects_the_predicted_stage_and_costs_few_steps() {
    cat >plate.ode <<'ODE'
state u[i = 1..24, j = 1..24] = sin(pi*i/25)*sin(pi*j/25)
boundary u[i, j] = 0
let a[i, j] = 60*(1 + 0.8*sin(i/8)*cos(j/5))
u[i, j]' = a[i, j]*(u[i-1, j] + u[i+1, j] + u[i, j-1] + u[i, j+1] - 4*u[i, j]) + explicit(cos(3*t) - u[i, j]^3)
ODE
    local run=(plate.ode --to 4 --rtol 1e-6 --atol 1e-6 --method ensemble8 --stats --solver) expected steps
    expected=$(final "${run[@]}" banded)
    steps=$(statistic steps)
    within 1e-6 "$(final "${run[@]}" krylov-transforms)" "$expected"
    exceeds $((steps * 5 / 4)) "$(statistic steps)"
    exceeds $((5 * $(statistic linear_solves))) "$(statistic linear_iterations)"
}

run_tests
