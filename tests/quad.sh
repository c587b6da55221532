#!/usr/bin/env bash
# --precision quad, against closed forms that bc evaluates to 50 digits.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

examples=$SOURCE/examples

calculate() { sed -E 's/([0-9])e\+?(-?[0-9]+)/\1*10^(\2)/g' <<<"scale = 50; $1" | BC_LINE_LENGTH=0 bc -l; }

# agrees DIGITS VALUE FORMULA
agrees() {
    are_numbers "$2" || return
    [ "$(calculate "(10^$1 * (($2) - ($3)))^2 < 1")" = 1 ] ||
        fail "$2 is not within 1e-$1 of $(calculate "$3")"
}

# order_from COARSE FINE EXACT
order_from() { calculate "x = $3; scale = 99; l((($1 - x) / ($2 - x))^2) / l(4)"; }

in_quad() {
    CFLAGS="${CFLAGS-} -O0" final "$@" --precision quad
}

# The solution is exp(sin t - t). hbpc12's error is that of its sweeps, of order 2 + 11.
test_high_orders_show_in_full() {
    local method order steps coarse fine
    echo "state y = 1; y' = explicit(cos(t)*y) - y^2*exp(t - sin(t))" >m.ode
    while read -r method order steps; do
        coarse=$(in_quad m.ode --to 1 --method "$method" --steps "$steps")
        fine=$(in_quad m.ode --to 1 --method "$method" --steps $((2 * steps)))
        within 0.35 "$(order_from "$coarse" "$fine" "e(s(1) - 1)")" "$order"
    done <<'CASES'
hermite12 12 128
hermite16 16 32
hbpc12 13 64
obreshkov15 15 8
dimsim10 10 512
ensemble12 12 256
CASES
}

test_with_more_sweeps_hbpc12_shows_the_order_of_its_rule() {
    local -a run=("$examples/power_law.ode" --to 0.25 --method hbpc12:sweeps=14 --steps)
    within 0.1 "$(order_from "$(in_quad "${run[@]}" 32)" "$(in_quad "${run[@]}" 64)" "e(2/7 * l(1/8))")" 12
}

test_the_power_law_to_28_digits() {
    local exact="e(2/7 * l(1/8))"
    agrees 28 "$(in_quad "$examples/power_law.ode" --to 0.25 --method hermite16 --steps 256)" "$exact"
    agrees 28 "$(in_quad "$examples/power_law.ode" --to 0.25 --method obreshkov15 --rtol 1e-29)" "$exact"
}

test_numbers_are_rounded_once_and_read_back() {
    printf '%s\n' "param a = 1; param b = 1e-300/3; state y = a + pi; state z = b*1e300; state w = 0" "y' = 0; z' = 0; w' = 1" >m.ode
    IFS=, read -r y z w < <(in_quad m.ode --from 1/3 --to 0.7 --set a=0.1 --steps 1 --method hermite2)
    agrees 33 "$y" "0.1 + 4 * a(1)"
    agrees 33 "$z" "1/3"
    agrees 33 "$w" "0.7 - 1/3"
    [ "$(tail -n 1 rows | cut -d, -f1)" = 0.7 ]
    printf 'a\n1/7\n' >sets.csv
    agrees 33 "$(in_quad m.ode --to 1 --sweep sets.csv --steps 1 --method hermite2 | cut -d, -f3)" "1/7 + 4 * a(1)"
}

test_every_function_keeps_its_digits() {
    local sum="sqrt(t) + exp(t) + log(t) + log10(t) + sin(t) + cos(t) + tan(t) + asin(t) + acos(t) + 2*atan(t)
        + sinh(t) + cosh(t) + tanh(t) + asinh(t) + acosh(1 + t) + atanh(t) + t^(1/3) + abs(p) + floor(p) + ceil(p) + min(p, 1) + max(p, 1)"
    echo "param p = -1/3; state y = $sum; y' = 0" >m.ode
    agrees 32 "$(in_quad m.ode --from 0.3 --to 0.3 --method hermite2)" "sqrt(.3) + 2*e(.3) + l(.3) + l(.3)/l(10) + s(.3) + c(.3) + s(.3)/c(.3) + 2*a(1) + 2*a(.3) + (e(.6) - 1)/(e(.6) + 1) + l(.3 + sqrt(1.09)) + l(1.3 + sqrt(.69)) + l(13/7)/2 + e(l(.3)/3)"
}

# The lowest mode decays at the rate 4 (N + 1)^2 sin(pi / (2 N + 2))^2.
test_a_stiff_band_with_the_start_and_threads() {
    echo "state u[i = 1..31] = sin(pi*i/32); boundary u[i] = 0; u[i]' = 32^2*(u[i-1] - 2*u[i] + u[i+1])" >m.ode
    local exact="e(-4096 * s(a(1)/16)^2 / 100)" threads
    agrees 30 "$(in_quad m.ode --to 0.01 --method obreshkov15 --steps 4 | cut -d, -f16)" "$exact"
    for threads in 1 2; do
        in_quad m.ode --to 0.01 --method ensemble12 --steps 60 --threads $threads >on$threads
    done
    same on1 on2
    agrees 26 "$(cut -d, -f16 on2)" "$exact"
}

test_a_stiff_layer_samples_and_events() {
    echo "state y = 1; y' = -1e6*(y - sin(t)) + explicit(cos(t))" >m.ode
    agrees 24 "$(in_quad m.ode --to 1 --method ensemble12 --steps 200)" "s(1)"
    agrees 27 "$(in_quad m.ode --to 1 --method obreshkov15 --rtol 1e-28 --samples 3)" "s(1)"
    agrees 26 "$(sed -n 3p rows | cut -d, -f2)" "s(1/3)"
    echo "state y = 1; y' = -y; when y < 1/2: stop" >m.ode
    in_quad m.ode --to 1 --method obreshkov15 --rtol 1e-30 >out
    agrees 29 "$(tail -n 1 rows | cut -d, -f1)" "l(2)"
}

test_tables_keep_their_digits_or_warn() {
    echo "state y = 1; y' = -y" >m.ode
    # One step of the two-stage Gauss rule is (1 + z/2 + z^2/12) / (1 - z/2 + z^2/12).
    agrees 32 "$(in_quad m.ode --to 1 --steps 1 --method "$SOURCE/tests/tables/files/gauss2.tex")" "7/19"
    in_quad m.ode --to 1 --steps 1 --method "$SOURCE/tests/tables/files/dormand_prince_arkode.txt" >out
    holds err "limits the accuracy"
}

test_the_precisions_cannot_be_mixed_up() {
    imexgen emit hbrk2 --precision quad --name precise
    imexgen emit hbrk2
    printf '#include "%s.h"\n' hbrk2 precise >first.c
    printf '#include "%s.h"\n' precise hbrk2 >second.c
    exits 1 "$CC" -I"$SOURCE/runtime" -fsyntax-only first.c
    holds err "precise is in quad"
    exits 1 "$CC" -I"$SOURCE/runtime" -fsyntax-only second.c
    holds err "hbrk2 is in doubles"
}

test_quad_kernels_compile_cleanly_and_hold_no_double() {
    local method compiler count=0
    for method in hbpc6 hbrk6 obreshkov5 dimsim3 ensemble3 tsrk3:variant=local "$SOURCE/tests/tables/files/ars443.txt"; do
        imexgen emit "$method" --model "$examples/arenstorf.ode" --precision quad --name "k$((count += 1))"
    done
    exits 1 grep -e '[^(]0x1' ./*.c
    for compiler in $(compilers); do
        "$compiler" -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -fsyntax-only -I"$SOURCE/runtime" ./*.c
    done
}

# Clang warns of a loop that it was told to vectorise and could not, and only when it optimises.
test_loops_that_stay_scalar_give_no_warning() {
    needs clang
    local -a sources
    imexgen emit ensemble3 --precision quad
    mapfile -t sources < <(grep -rl --include='*.c' IMEX_INDEPENDENT "$SOURCE/runtime")
    [ "${#sources[@]}" -gt 0 ]
    clang -std=c11 -D_XOPEN_SOURCE=700 -DIMEX_QUAD -O3 -Wall -Wextra -Werror -I"$SOURCE/runtime" -c "${sources[@]}" ensemble3.c
}

before_each() {
    needs_quad
    needs bc
}

run_tests
