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

test_the_core_needs_no_mpi() {
    nm "$BUILD/.libs/libimex.a" >symbols
    holds symbols imex_solve
    exits 1 grep MPI_ symbols
}

run_tests
