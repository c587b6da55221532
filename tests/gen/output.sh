#!/usr/bin/env bash
# A full disk or a closed pipe: a status that is not 0, and no half-written file.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

export model=$SOURCE/examples/van_der_pol.ode

printing_commands() {
    printf 'eps\n1\n' >sets.csv
    "$@" imexgen list
    "$@" imexgen run "$model" --to 1 --method hermite4 --samples 2000 --plot y.svg
    "$@" imexgen run "$model" --to 1 --method hermite4 --sweep sets.csv
    "$@" imextab show hbpc8
    "$@" imextab check hbpc4
    "$@" imextab stability hbrk4
    [ ! -e y.svg ] || fail "a plot of a run that was cut short"
}

onto_a_full_disk() {
    local status=0
    "$@" >/dev/full 2>err || status=$?
    [ "$status" -eq 1 ] || fail "status $status: $*"
    holds err "cannot write the output: No space left"
}

test_a_full_standard_output() { printing_commands onto_a_full_disk; }

# The reader has gone before the first byte.
into_a_closed_pipe() {
    local status=0 reader writer
    [ -p pipe ] || mkfifo pipe
    exec {reader}<>pipe
    exec {writer}>pipe {reader}<&-
    "$@" 1>&"$writer" 2>err || status=$?
    exec {writer}>&-
    [ "$status" -eq 1 ] || [ "$status" -eq 141 ] || fail "status $status: $*"
}

test_a_closed_pipe() {
    printing_commands into_a_closed_pipe
    trap '' PIPE
    printing_commands into_a_closed_pipe
    holds err "cannot write the output: Broken pipe"
}

writing_commands() {
    "$@" imexgen emit hbpc8 -o disk
    "$@" imexgen run "$model" --to 2 --method hermite4 --plot disk/old.svg
    "$@" imextab stability hbrk4 --plot disk/old.svg
}

keeps_the_old_files() {
    exits 1 "$@"
    diff -r disk kept
}

with_a_size_limit() (
    ulimit -f "$1"
    shift
    "$@"
)

test_a_limit_on_the_size_of_files() {
    imexgen emit hbrk2 --name hbpc8 -o disk
    echo old >disk/old.svg
    cp -r disk kept
    imexgen run "$model" --to 0 --method hermite4 >out
    writing_commands keeps_the_old_files with_a_size_limit 1
    holds err "cannot write 'disk/old.svg': File too large"
    exits 1 with_a_size_limit 1 imexgen emit hbpc8
    holds err "cannot write a temporary file: File too large"
    exits 1 with_a_size_limit 20 imexgen run "$model" --to 1
    [ "$(find cache/imexgen -mindepth 1 | wc -l)" -eq 1 ] || fail "left in the cache: $(find cache)"
}

fill_a_disk() {
    mount -t tmpfs -o size=64k none disk
    cp kept/* disk
    cat /dev/zero >disk/filler 2>/dev/null || touch kept/filler
    cp disk/filler kept
    writing_commands keeps_the_old_files
    holds err "No space left"
}

test_a_full_disk() {
    imexgen emit hbrk2 --name hbpc8 -o kept
    echo old >kept/old.svg
    mkdir disk
    with_own_mounts fill_a_disk
}

test_files_of_the_users_own_are_spared() {
    cp "$model" a.ode
    cp "$model" bare
    echo 'int main(void) {} /* imexgen emit hbrk2 */' | tee a.c >b.h
    cksum a.* b* >sums
    refuses "'./a.c' is not a file of imexgen's" imexgen emit --model a.ode
    refuses "'./b.h' is not a file of imexgen's" imexgen emit hbrk2 --name b
    refuses "ends in .svg" imexgen run a.ode --to 1 --plot a.ode
    refuses "ends in .svg" imexgen run bare --to 1 --plot bare
    refuses "ends in .svg" imextab stability hbrk4 --plot a.png
    cksum a.* b* | same - sums
    for _ in new again; do imextab stability hbrk4 --plot figure >out; done
}

test_pipes_and_links_are_written_through_not_replaced() {
    imextab stability hbrk4 --plot plain.svg >out
    mkfifo pipe.svg
    timeout 60 cat pipe.svg >received &
    imextab stability hbrk4 --plot pipe.svg >out
    wait $!
    [ -p pipe.svg ]
    same received plain.svg
    touch target
    ln -s target link.svg
    imextab stability hbrk4 --plot link.svg >out
    [ -L link.svg ]
    same target plain.svg
}

run_tests
