#!/usr/bin/env bash
# Models on grids take their fast paths, and those change no result.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

write_cube() {
    cat >cube.ode <<'ODE'
param N = 20
let a[i, j, k] = exp(-(i^2 + j^2 + k^2)/N^2)
state u[i = 1..N periodic, j = 1..N, k = 1..N] = a[i, j, k]
state v[i = 1..N periodic, j = 1..N, k = 1..N] = 1
boundary u[i, 0, k] = u[i, 1, k]; boundary u[i, N+1, k] = u[i, N, k]
boundary u[i, j = 1..N, 0] = sin(t + i); boundary u[i, j = 1..N, N+1] = 0
boundary v[i, j, k] = 1
let flux[i, j, k] = (a[i, j, k] + a[i, j, k+1])/2*(u[i, j, k+1] - u[i, j, k])
let r[i, j, k] = u[i, j, k]^2*v[i, j, k]
u[i, j, k]' = flux[i, j, k] - flux[i, j, k-1] + u[i-1, j, k] + u[i, j+1, k] + u[i, j-1, k] - 3*u[i, j, k]
            + explicit(k/N - r[i, j, k])
v[i, j, k]' = v[i, j, k-1] - 2*v[i, j, k] + v[i+1, j, k] + explicit(r[i, j, k]*cos(k - t))
ODE
}

# vectorises MODEL LOOPS: so many are marked, and GCC takes them all.
vectorises() {
    local line
    imexgen emit --model "$1" --name m
    CCACHE_DISABLE=1 gcc -O2 -fopt-info-vec-optimized=report -I"$SOURCE/runtime" -c m.c
    awk '/IMEX_INDEPENDENT/ { print NR + 1 }' m.c >loops
    [ "$(wc -l <loops)" -eq "$2" ] || fail "$1 has $(wc -l <loops) marked loops"
    while read -r line; do
        grep -q ":$line:.*loop vectorized" report || fail "$1: line $line stays scalar"
    done <loops
    rm report
}

# One loop for f_E, and for f_I one for the interior and one for each face that does not wrap.
test_gcc_vectorises_the_interior_and_the_faces_at_O2() {
    needs gcc
    write_cube
    vectorises cube.ode 4
    [ "$(grep -c IMEX_DISPATCHED m.c)" -eq 2 ]
    vectorises "$SOURCE/examples/allen_cahn.ode" 4
    vectorises "$SOURCE/examples/cusp.ode" 2
}

test_the_bits_depend_on_neither_vectors_nor_threads() {
    write_cube
    local flags=(cube.ode --set N=11 --to 0.1 --steps 4 --method ensemble3)
    final "${flags[@]}" >wide
    final "${flags[@]}" --threads 2 | same wide -
    CFLAGS=-O0 final "${flags[@]}" | same wide -
}

test_tables_are_filled_no_more_often_than_they_change() {
    printf '%s\n' 'param s = 1' 'state u[i = 1..30, j = 1..20] = 1' \
        "u[i, j]' = explicit(exp(-s*i*j/600)*u[i, j] + tanh(j - t))" >m.ode
    imexgen emit ensemble2 --model m.ode --name m
    cat >main.c <<'C'
#include <math.h>
#include <stdio.h>
static long exps, tanhs;
#define exp(x) (exps++, exp(x))
#define tanh(x) (tanhs++, tanh(x))
#include "m.c"
static double y[m_size], f[m_size], scratch[m_row], p[1];

static void run(imex_solver *solver)
{
    exps = tanhs = 0;
    imex_solver_start(solver, 0, 1, y);
    imex_solver_finish(solver, y);
    printf("%ld %g ", exps, (double)tanhs / imex_solver_report(solver)->statistics.explicit_calls);
}

int main(void)
{
    imex_problem problem;
    imex_solver *solver;
    imex_model_setup(&m_model, NULL, 0, p, &problem, y);
    imex_solver_create(&solver, &m, &problem, &(imex_options){.steps = 10});
    run(solver);
    run(solver);
    p[0] = 2;
    run(solver);
    imex_solver_destroy(solver);
    exps = 0;
    for (int k = 0; k < 2; k++)
        problem.explicit_rhs(0, y, f, &(imex_context){.user = p, .scratch = scratch});
    printf("%ld", exps);
}
C
    link_program program main.c -lm
    within 0 "$(./program)" "600 20 0 20 600 20 1200"
}

# The event's copy of the state lies where the table does.
test_tables_outlast_an_event() {
    printf '%s\n' 'state u[i = 1..40] = 1' "u[i]' = -sqrt(i)*u[i]/4" 'when t > 1/2: u[i] = 3*u[i]' >m.ode
    within 1e-8 "$(final m.ode --to 1 --rtol 1e-10 --method radau9 | cut -d, -f1,16,36)" \
        "$(awk 'BEGIN { printf "%.17g %.17g %.17g", 3 * exp(-1/4), 3 * exp(-1), 3 * exp(-3/2) }')"
}

run_tests
