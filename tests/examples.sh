#!/usr/bin/env bash
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

test_van_der_pol() {
    exits 0 "$BUILD/examples/van_der_pol"
    holds out "(1.596980783012, -1.029102882956)"
}

test_allen_cahn() {
    exits 0 "$BUILD/examples/allen_cahn"
    holds out "RMS error 6.6e-11"
}

# The reference is from SciPy's DOP853 at a tolerance of 1e-13.
test_cusp_converges() {
    "$BUILD/examples/cusp" 1 2>&1 | grep -q 'without KLU' && skip "no KLU"
    local reference="-1.335038235173 -0.141920661299 2.189999851123"
    within 1e-4 "$("$BUILD/examples/cusp" | cut -d: -f2 | xargs)" "$reference"
    within 1e-6 "$("$BUILD/examples/cusp" 160000 | cut -d: -f2 | xargs)" "$reference"
}

test_sweep() {
    imexgen emit --model "$SOURCE/examples/van_der_pol.ode" --name oscillator
    link_program sweep "$SOURCE/examples/sweep.c" oscillator.c -I"$SOURCE/generated" "$SOURCE/generated/hermite8.c" -lm
    # From SciPy's DOP853 at a tolerance of 1e-13.
    within 1e-9 "$(./sweep | awk '{ print $NF }' | xargs)" "1.68607972656 1.61334496082 1.59882913791"
}

test_the_demonstration_shows_order_6() {
    imexgen emit hbpc6:derivatives=3,nodes=1/3:1 --name demo
    cp "$SOURCE/examples/convergence.c" .
    link_program convergence -Wno-unused-parameter convergence.c demo.c -lm
    within 0.15 "$(./convergence | awk 'END { print $3 }')" 6
}

run_tests
