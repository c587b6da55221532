#!/usr/bin/env bash
# `when` in model files, and output between steps.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

# With g = 2 and e = 1/2 the ball lands at t = 1, 2, 5/2, ... and comes to rest at 3.
test_a_ball_bounces() {
    local ball=("$SOURCE/examples/bouncing_ball.ode" --set g=2 --set e=0.5)
    within 1e-9 "$(final "${ball[@]}" --to 2.25)" "0.0625 0"
    within 1e-9 "$(final "${ball[@]}" --to 2.25 --method ensemble4 --steps 40)" "0.0625 0"
    exits 0 imexgen run "${ball[@]}" --to 1.75 --samples 7
    within 1e-9 "$(tail -n +2 out | cut -d, -f2 | xargs)" "1 0.9375 0.75 0.4375 0 0.1875 0.25 0.1875"
    exits 1 imexgen run "${ball[@]}" --to 4
    within 1e-6 "$(tail -n 1 out)" "3 0 0"
}

test_stop_ends_on_the_row_of_the_event() {
    printf '%s\n' 'state y = 1' "y' = y" 'when y > 2: stop' >m.ode
    exits 0 imexgen run m.ode --to 5
    within 1e-8 "$(tail -n 1 out)" "0.693147180559945 2"
    holds err "t = 0.693147"
}

test_a_comparison_has_a_direction() {
    local clock="state y = 0; state n = 0; y' = cos(t); n' = 0"
    gives 1e-7 "0.412118485241757 2" "$clock\nwhen y > 0.5: n = n + 1" --to 9
    gives 1e-7 "0.412118485241757 4" "$clock\nwhen y = 0.7: n = n + 1" --to 9
    gives 1e-7 "0.412118485241757 1" "$clock\nwhen y < -0.5: n = n + 1" --to 9
}

test_assignments_see_the_old_values() {
    gives 0 "2 1" "state a = 1; state b = 2; a' = 0; b' = 0\nwhen t > 1: a = b, b = a" --to 2
}

test_samples_change_no_step() {
    local model=$SOURCE/tests/model/test_set/vdpol.ode
    exits 0 imexgen run "$model" --to 2 --stats
    { tail -n 1 out && grep '^steps' err; } >plain
    exits 0 imexgen run "$model" --to 2 --stats --samples 1000
    [ "$(wc -l <out)" -eq 1002 ]
    { tail -n 1 out && grep '^steps' err; } | cmp - plain
}

test_bad_events_and_tolerances() {
    printf '%s\n' 'param k = 1' 'state y = 1' "y' = -y" >m.ode
    refuses "obreshkov" imexgen run m.ode --to 1 --method dimsim3 --rtol 1e-6
    refuses "rtol" imexgen run m.ode --to 1 --rtol 1e-6 --steps 4
    exits 1 imexgen run m.ode --to 100 --max-steps 3
    holds err "budget of 3 steps"
    echo "when y < 0.5: k = 2" >>m.ode
    refuses "m.ode:4:15:" imexgen run m.ode --to 1
}

run_tests
