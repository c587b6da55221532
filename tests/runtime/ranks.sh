#!/usr/bin/env bash
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

on_ranks() {
    { [ -x "$BUILD/tests/runtime/ranks" ] && command -v mpirun >/dev/null; } || skip "no MPI"
    "$SOURCE/build-aux/mpirun-here" "$1" "$BUILD/tests/runtime/ranks" >out ||
        fail "$(grep -v '^ok' out; tail -n 1 out)"
    holds out "ok - tsrk3:variant=local matches threads, mode 2, on $1 ranks"
    for variant in async local; do
        same <("$SOURCE/build-aux/mpirun-here" "$1" "$BUILD/examples/advection_diffusion_mpi" $variant 0.005 50) \
            <("$BUILD/examples/advection_diffusion" $variant 0.005 50 "$1")
    done
}

test_two_ranks() { on_ranks 2; }

test_three_ranks() { on_ranks 3; }

test_four_ranks() { on_ranks 4; }

needs_petsc() {
    [ -x "$BUILD/examples/multigrid" ] || skip "no PETSc (Debian package: libpetsc-real-dev)"
    needs mpirun
    # The BLAS's threads would compete with the ranks, and mpirun would linger after a failure.
    export OPENBLAS_NUM_THREADS=1 OMPI_MCA_odls_base_sigkill_timeout=0
}

# multigrid RANKS OPTIONS...
multigrid() { "$SOURCE/build-aux/mpirun-here" "$1" "$BUILD/examples/multigrid" "${@:2}"; }

# value_of NAME FILE
value_of() { sed -n "s/^$1: //p" "$2"; }

# The trapezoidal rule gives the solution the integral cos(5) (1 - h^2)^2 / 2, and h is 1/16.
test_multigrid_follows_the_tolerance_on_one_rank_and_two() {
    needs_petsc
    local integral=0.1407252015
    multigrid 2 -da_refine 2 -rtol 1e-2 >loose
    multigrid 2 -da_refine 2 -rtol 1e-5 >tight
    multigrid 1 -da_refine 2 -rtol 1e-5 >alone
    within 1e-2 "$(value_of integral loose) $(value_of "largest error" loose)" "$integral 0"
    within 1e-5 "$(value_of integral tight) $(value_of "largest error" tight)" "$integral 0"
    within 1e-5 "$(value_of integral alone) $(value_of "largest error" alone)" "$(value_of integral tight) 0"
    exceeds "$(value_of "largest error" loose)" "$(value_of "largest error" tight | awk '{ print 30 * $1 }')"
}

# With -pc_type jacobi they grow almost fourfold.
test_multigrid_needs_no_more_iterations_on_a_finer_grid() {
    needs_petsc
    multigrid 1 -da_refine 2 -rtol 1e-2 >coarse
    multigrid 1 -da_refine 4 -rtol 1e-2 >fine
    holds fine "nodes: 65 by 65"
    exceeds "$(value_of "iterations per solve" coarse | awk '{ print 1.25 * $1 }')" "$(value_of "iterations per solve" fine)"
}

test_multigrid_gives_no_result_where_petsc_fails() {
    needs_petsc
    local cause options
    while read -r cause options; do
        # shellcheck disable=SC2086 # a list
        if multigrid 2 -da_refine 2 $options </dev/null >out 2>&1; then fail "success with $options"; fi
        holds out "$cause"
        lacks out integral
    done <<'CASES'
DIVERGED_ITS -ksp_max_it 1
CONVERGED_ITS -ksp_type preonly
KSPSetType -ksp_type unknown
CASES
}

test_the_core_needs_no_mpi() {
    nm "$BUILD/.libs/libimex.a" >symbols
    holds symbols imex_solve
    exits 1 grep MPI_ symbols
}

run_tests
