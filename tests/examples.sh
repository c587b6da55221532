#!/usr/bin/env bash
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

test_van_der_pol() {
    exits 0 "$BUILD/examples/van_der_pol"
    holds out "(1.7629560, -0.8359456)"
}

test_allen_cahn() {
    exits 0 "$BUILD/examples/allen_cahn"
    holds out "RMS error 6.6e-11"
}

# The reference is from SciPy's DOP853 at a tolerance of 1e-13.
test_cusp_converges() {
    [[ $KLU == *HAVE_KLU* ]] || skip "no KLU"
    local reference="-1.335038235173 -0.141920661299 2.189999851123"
    within 1e-4 "$("$BUILD/examples/cusp" | cut -d: -f2 | xargs)" "$reference"
    within 1e-6 "$("$BUILD/examples/cusp" 160000 | cut -d: -f2 | xargs)" "$reference"
}

error_of() { "$BUILD/examples/advection_diffusion" "$@" | awk '{ print $NF }'; }

test_advection_diffusion_keeps_order_3_on_1_to_16_partitions() {
    for variant in async local; do
        for count in 1 2 3 8 16; do
            within 0.1 "$(echo "$(error_of $variant 0.005 100 $count) $(error_of $variant 0.005 200 $count)" |
                awk '{ print log($1 / $2) / log(2) }')" 3
        done
    done
}

test_local_is_stable_at_steps_where_async_is_not() {
    within 1e-4 "$(error_of local 0.2 100 4)" 0
    local error
    error=$(error_of async 0.2 100 4)
    [ "$error" = inf ] || exceeds "$error" 1
    within 1e-5 "$(error_of async 0.2 400 4)" 0
}

test_sweep() {
    imexgen emit --model "$SOURCE/examples/van_der_pol.ode" --name oscillator
    link_program sweep "$SOURCE/examples/sweep.c" oscillator.c -I"$SOURCE/generated" "$SOURCE/generated/hermite8.c" -lm
    # From SciPy's DOP853 at a tolerance of 1e-13.
    within 1e-9 "$(./sweep | awk '{ print $NF }' | xargs)" "1.68607972656 1.61334496082 1.59882913791"
}

test_the_demonstration_shows_order_6() {
    [ -e "$BUILD/.libs/libimex.a" ] || skip "no static libraries"
    XDG_CACHE_HOME=$PWD/cache exits 0 env -u MAKEFLAGS make -C "$BUILD" demo
    holds out t,y,z
    within 0.15 "$("$BUILD/demo/convergence" | awk 'END { print $3 }')" 6
}

test_the_figures_show_the_papers_orders() {
    needs gnuplot
    XDG_CACHE_HOME=$PWD/cache "$SOURCE/examples/figures/draw" . tsrk_6_1 2>err
    holds tsrk_6_1.svg "Lorenz-96, two partitions"
    for variant in async local; do
        within 0.1 "$(awk -F, -v curve=$variant '$1 == curve { before = last; last = $3 }
            END { print log(before / last) / log(2) }' tsrk_6_1.csv)" 3
    done
    refuses "the choices are hbpc_2" "$SOURCE/examples/figures/draw" . hbpc_1
}

run_tests
