#!/usr/bin/env bash
# From a tableau file to a kernel.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

FILES=$SOURCE/tests/tables/files

# Nonlinear in both parts, with the time in both, and the solution a = cos t, b = sin t.
write_circle() {
    cat >m.ode <<'MODEL'
state a = 1
state b = 0
a' = explicit(-b*(a^2 + b^2)) - 2*(a^2 - cos(t)^2)
b' = explicit(cos(t) + a*b - sin(t)*cos(t)) - (b^3 - sin(t)^3) - (b - sin(t))
MODEL
}

error_of() { final m.ode --to 1 "$@" | awk -F, '{print sqrt(($1 - cos(1))^2 + ($2 - sin(1))^2)}'; }

# has_order P FILE STEPS
has_order() {
    local coarse fine
    coarse=$(error_of --method "$2" --steps "$3")
    fine=$(error_of --method "$2" --steps $((2 * $3)))
    within 0.25 "$(awk "BEGIN {print log($coarse / $fine) / log(2)}")" "$1"
}

test_each_published_table_shows_its_order() {
    write_circle
    has_order 3 "$FILES/ark324.txt" 80
    has_order 3 "$FILES/ars443.txt" 80
    has_order 5 "$FILES/dormand_prince.txt" 40
    has_order 4 "$FILES/rk4_butcher.txt" 40
    has_order 2 "$FILES/sdirk2.json" 80
    has_order 4 "$FILES/gauss2.tex" 20
    has_order 2 "$FILES/mismatched_pair.txt" 160
}

test_unusual_tables_show_their_orders() {
    write_circle
    printf 'A\n0\nb\n1\n' >euler.txt
    has_order 1 euler.txt 200
    printf 'A\n1/4\n1/2 1/4\nb\n1/2 1/2\n' >both.txt # two steps of the midpoint rule
    has_order 2 both.txt 40
    printf 'AE\n1/2\nbE\n1\nAI\n1/2\nbI\n1\n' >midpoints.txt
    has_order 2 midpoints.txt 40
    printf 'A\n0\n1/4 1/4\n1/3 1/3 1/3\nb\n1/3 1/3 1/3\n' >trapezoid_bdf.txt
    has_order 2 trapezoid_bdf.txt 40
    printf 'c\n0 1/2\nB1\n0 0\n1/2 0\nB2\n0 0\n1/8 0\nb1\n1 0\nb2\n1/6 1/3\n' >chan_tsai.txt
    has_order 4 chan_tsai.txt 40
    holds err 'no collocation method'
}

test_an_embedding_gives_step_control() {
    write_circle
    for file in dormand_prince_arkode.txt ark324.txt; do
        within 2e-8 "$(error_of --method "$FILES/$file" --rtol 1e-8 --samples 3)" 0
    done
    refuses 'takes only fixed steps' imexgen run m.ode --to 1 --method "$FILES/kutta3.m"
    printf 'A\n1\nb\n1/2 1/2\nbhat\n1/2 1/2\n' >blind.txt
    refuses 'takes only fixed steps' imexgen run m.ode --to 1 --method blind.txt
}

test_a_pair_takes_long_steps_on_stiff_problems() {
    for stiff in '-1e8*(y - cos(t))' '-1e8*(y^3 - cos(t)^3)'; do
        gives 1e-5 0.5403023058681398 "state y = 1\ny' = explicit(-sin(t)) $stiff" \
            --to 1 --method "$FILES/ark324.txt" --rtol 1e-5 --stats
        [ "$(statistic steps)" -lt 1000 ] || fail "$(cat err)"
    done
}

test_a_shown_method_runs_as_the_built_in_one() {
    export CFLAGS="${CFLAGS-} -O0"
    write_circle
    for method in hbrk6 hbpc6:sweeps=2,variant=pipelined hermite6 obreshkov5 dimsim3 ensemble5; do
        imextab show $method --format json >exact.json
        imextab show $method --digits 20 >rounded.txt
        expected=$(final m.ode --to 1 --steps 9 --method $method)
        within 1e-3 "$expected" "0.5403023 0.8414710"
        within 0 "$(final m.ode --to 1 --steps 9 --method exact.json)" "$expected"
        within 1e-13 "$(final m.ode --to 1 --steps 9 --method rounded.txt)" "$expected"
    done
}

test_emit_names_the_kernel_after_the_file_and_keeps_text_harmless() {
    # shellcheck disable=SC2016 # it is meant as text
    { echo '# a */ "title" \ `m4_exit` @NAME@ ??/' && cat "$FILES/ark324.txt"; } >my-pair.v2.txt
    exits 0 imexgen emit my-pair.v2.txt
    echo '#include "my_pair.h"
          int main(void) { return imex_method_order(&my_pair) != 3; }' >main.c
    link_program main main.c my_pair.c
    ./main
}

test_faulty_tables_are_named() {
    exits 0 imexgen emit "$FILES/dormand_prince_typo.txt"
    holds err 'A(5,3) is 64484/6561; with 64448/6561 the order is 5'
    { echo 'order: 5' && cat "$FILES/dormand_prince_typo.txt"; } >claim.txt
    refuses 'its order is 1, below 5' imexgen emit claim.txt
    printf 'A\n1/2 -1/2\n1/2 1/2\nb\n1/2 1/2\n' >lobatto.txt
    refuses 'no kernel can run' imexgen emit lobatto.txt
    printf 'AI\n0\nAE\n1\nb\n1\n' >swapped.txt
    refuses 'are the parts swapped?' imexgen emit swapped.txt
    refuses "cannot open 'missing.txt'" imexgen emit missing.txt
}

run_tests
