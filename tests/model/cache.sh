#!/usr/bin/env bash
# The cache of imexgen run: what it tells apart, what it trusts and what it removes.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

# compiler FILE [COMMAND]: a stand-in that notes its call, runs the command and then compiles.
compiler() {
    mkdir -p "$(dirname "$1")"
    printf '#!/bin/sh\necho >>calls\n%s\nexec %s "$@"\n' "${2-}" "$real_compiler" >"$1"
    chmod +x "$1"
}

real_compiler=$(command -v "$CC")

before_each() {
    printf '%s\n' 'param k = 1' 'state y = 1' "y' = -k*y" >m.ode
    compiler counting
    export CC=./counting CFLAGS="${CFLAGS-} -O0"
    touch calls
}

# decays_to VALUE [FLAGS...]
decays_to() { within 1e-7 "$(final m.ode --to 1 --steps 50 --method hbrk4 "${@:2}")" "$1"; }

runs() { decays_to 0.36787944; }

has_compiled() { [ "$(wc -l <calls)" -eq "$1" ] || fail "$(wc -l <calls) calls of the compiler, not $1"; }

holds_only_entries() {
    [ "$(find cache/imexgen -mindepth 1 | wc -l)" -eq "$1" ] || fail "the cache holds $(find cache)"
}

test_the_cache_goes_by_content() {
    runs
    cp m.ode copy.ode
    within 1e-7 "$(final copy.ode --to 1 --steps 50 --method hbrk4 --set k=2)" 0.13533528
    has_compiled 1
    sed -i 's/k = 1/k = 2/' m.ode
    decays_to 0.13533528
    has_compiled 2
}

test_another_compiler_of_the_same_name_is_called() {
    compiler first/cc
    compiler second/cc
    export CC=cc
    PATH=$PWD/first:$PATH runs
    PATH=$PWD/second:$PATH runs
    PATH=$PWD/first:$PATH runs
    has_compiled 2
    touch -d yesterday first/cc
    PATH=$PWD/first:$PATH runs
    has_compiled 3
}

test_the_compiler_behind_a_launcher_counts() {
    export CC="env ./counting"
    runs
    compiler counting true
    runs
    has_compiled 2
}

test_a_damaged_entry_is_replaced() {
    runs
    local entry=(cache/imexgen/*.so)
    truncate -s 8192 "${entry[0]}"
    runs
    printf 'junk' | dd of="${entry[0]}" bs=1 seek=5000 conv=notrunc status=none
    runs
    chmod o+w "${entry[0]}"
    runs
    runs
    has_compiled 4
    holds_only_entries 1
}

test_a_folder_that_others_may_write_is_not_used() {
    umask 0
    runs
    [ ! -s err ]
    chmod g+w cache/imexgen
    runs
    holds err "others may write to the cache '$PWD/cache/imexgen'"
    has_compiled 2
}

test_what_another_user_owns_is_not_used() {
    [ "$(id -u)" -eq 0 ] || skip "only root can give files away"
    runs
    chown 1 cache/imexgen/*.so 2>/dev/null || skip "there is no other user"
    runs
    chown 1 cache/imexgen
    runs
    holds err "is another user's"
    has_compiled 3
}

test_without_a_cache_nothing_stays() {
    touch blocked
    mkdir temporary
    CACHE=$PWD/blocked TMPDIR=$PWD/temporary runs
    holds err "no cache folder"
    rmdir temporary
}

without_execution() {
    mount -t tmpfs -o noexec none cache
    TMPDIR=$PWD/temporary runs
    TMPDIR=$PWD/temporary runs
    has_compiled 1
    rmdir temporary
    TMPDIR=$PWD/cache exits 1 imexgen run m.ode --to 1 --steps 50 --method hbrk4
    holds err "(noexec); set XDG_CACHE_HOME or TMPDIR"
}

test_a_noexec_cache_is_loaded_through_tmpdir() {
    mkdir cache temporary
    with_own_mounts without_execution
}

test_flags_may_hide_names_and_leave_files() {
    CFLAGS="$CFLAGS -fvisibility=hidden -MD" runs
    holds_only_entries 1
}

# The stand-in would never end unless it got the signal too.
test_an_interrupted_run_leaves_nothing() {
    local signal
    env --default-signal true 2>/dev/null || skip "env cannot restore signals"
    for signal in INT TERM HUP; do
        compiler counting "kill -$signal \$PPID; exec sleep 1000"
        exits $((128 + $(kill -l $signal))) env --default-signal XDG_CACHE_HOME="$PWD/cache" \
            imexgen run m.ode --to 1 --method hbrk4
        holds_only_entries 0
    done
    has_compiled 3
}

test_runs_that_race_all_succeed() {
    local k racers=()
    for k in 1 2 3 4; do
        imexgen run m.ode --to 1 --steps 50 --method hbrk4 >"out$k" &
        racers+=($!)
    done
    for k in 1 2 3 4; do
        wait "${racers[k - 1]}"
        within 1e-7 "$(tail -n 1 "out$k")" "1 0.36787944"
    done
    holds_only_entries 1
}

test_pruning_takes_only_what_imexgen_made_and_no_longer_uses() {
    runs
    local used=(cache/imexgen/*.so) zeros=0000000000000000000000000000000
    (
        cd cache/imexgen
        mkdir imexgen-{killed,active,shared} mine
        touch {imexgen-{killed,active,shared},mine}/kernel.c imexgen-shared/notes notes.so ${zeros}{1.so,1.so.bak,2.so,3.so}
        ln -s ../../m.ode ${zeros}4.so
        truncate -s 300M ${zeros}3.so
        touch -h -d '40 days ago' ./*
        touch imexgen-active
        touch -d '20 days ago' ${zeros}2.so
        touch -d '25 days ago' ${zeros}3.so
    )
    runs
    CFLAGS="$CFLAGS -DOTHER" runs
    has_compiled 2
    [ -e "${used[0]}" ]
    (cd cache/imexgen && find . -mindepth 1 ! \( -name '*.so' -mtime -1 \)) |
        sed "s/^..//; s/$zeros/#/" | grep -v '^imexgen-[a-z]*$' | LC_ALL=C sort | same - <(printf '%s\n' \
        '#1.so.bak' '#2.so' '#4.so' imexgen-active/kernel.c imexgen-shared/notes mine mine/kernel.c notes.so)
    [ ! -e cache/imexgen/imexgen-killed ]
}

run_tests
