#!/usr/bin/env bash
# The tools with little address space, with a threaded BLAS, without /proc and on another processor.
# None of this can run under a sanitizer.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

before_each() {
    unset OPENBLAS_NUM_THREADS OPENBLAS_DEFAULT_NUM_THREADS GOTO_NUM_THREADS OMP_NUM_THREADS
    export XDG_CACHE_HOME=$PWD/cache CFLAGS=-O0
    printf '%s\n' 'state y = 1' "y' = -y" >m.ode
}

# The processor time ends a command that would spin for ever.
with_little_memory() (
    ulimit -v 200000 -t 30
    exec "$@"
)

works_or_says_why() {
    local status=0
    with_little_memory "$@" >out 2>err || status=$?
    [ "$status" -eq 0 ] || { [ "$status" -eq 1 ] && holds err memory; } || fail "status $status: $*"
}

test_no_command_hangs_in_little_memory() {
    exits 0 with_little_memory imexgen --version
    exits 0 with_little_memory imexgen list
    exits 0 with_little_memory imexgen emit "$SOURCE/tests/tables/files/ars443.txt" --model m.ode
    exits 0 with_little_memory imextab show hbrk4
    exits 0 with_little_memory imextab check hbrk4
    works_or_says_why imextab stability hbpc4 --plot regions.svg
    works_or_says_why imextab stability tsrk2
    with_little_memory imextab design tsrk2 --evaluations 9 >out 2>err || grep -qE 'memory|without NLopt' err
    OPENBLAS_NUM_THREADS=2 works_or_says_why imexgen --version
    echo "state u[i = 1..300] = 1; u[i]' = -u[i]*sum(j = 1..300, u[j])/300" >dense.ode
    works_or_says_why imexgen run dense.ode --to 1 --steps 4 --method ensemble2
    works_or_says_why imexgen run dense.ode --to 1 --steps 4 --method ensemble2 --threads 2
}

# As the compiler, it notes what imexgen is like, and what imexgen hands on.
write_spy() {
    cat >spy <<SCRIPT
#!/bin/sh
ls /proc/\$PPID/task | wc -l >threads
{ env | grep -v '^_=' | sort; grep Cpus_allowed_list /proc/self/status; } >inherited
exit 1
SCRIPT
    chmod +x spy
    export CC=./spy
}

test_the_blas_has_one_thread_unless_the_user_chose_and_children_see_nothing() {
    ldd "$BUILD/imexgen" >libraries
    grep -q openblas libraries || skip "no OpenBLAS"
    write_spy
    exits 1 env ./spy
    mv inherited expected
    exits 1 env imexgen run m.ode --to 1 --method hbrk2
    same inherited expected
    [ "$(cat threads)" -eq 1 ]
    [[ $(nproc) -gt 1 && $(realpath "$(awk '/openblas/ { print $3 }' libraries)") == *pthread* ]] ||
        skip "OpenBLAS could start no threads"
    OMP_NUM_THREADS=2 exits 1 imexgen run m.ode --to 1 --method hbrk2
    [ "$(cat threads)" -eq 2 ]
}

without_proc() {
    mount -t tmpfs none /proc
    for _ in compiled kept; do
        within 1e-7 "$(PATH=$PWD/moved$BINDIR:$PATH final m.ode --to 1 --steps 50 --method hbrk4)" 0.36787944
        [ ! -s err ]
    done
    [ "$(find cache/imexgen -type f | wc -l)" -eq 1 ]
    touch "moved$BINDIR/imexgen"
    "moved$BINDIR/imexgen" run m.ode --to 1 --steps 1 --method hbrk4 >out
    [ "$(find cache/imexgen -type f | wc -l)" -eq 2 ]
    find moved -name library.m4 -delete
    exits 1 "moved$BINDIR/imexgen" emit hbrk4
    holds err "$PWD/moved/"
}

test_without_proc_a_moved_imexgen_finds_its_files_and_knows_itself() {
    cp -a "$STAGE" moved
    with_own_mounts without_proc
}

test_native_code_is_kept_for_each_processor() {
    [ "$(uname -m)" = x86_64 ] || skip "not x86-64"
    needs qemu-x86_64
    local processor kept=
    for CFLAGS in -O0 "-O0 -mtune=native"; do
        for processor in max Nehalem; do
            qemu-x86_64 -cpu $processor "$BUILD/imexgen" run m.ode --to 1 --steps 1 --method hbrk2 >out
        done
        kept+=" $(find cache/imexgen -type f | wc -l)"
    done
    [ "$kept" = " 1 3" ] || fail "entries: $kept"
}

run_tests
