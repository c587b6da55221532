#!/usr/bin/env bash
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

test_show_writes_aligned_exact_text() {
    exits 0 imextab show hbrk4
    same out - <<'TABLE'
format: 1
method: hbrk4
shape: multiderivative
c
  0  1
B1
    0    0
  1/2  1/2
B2
     0      0
  1/12  -1/12
b1
  1/2  1/2
b2
  1/12  -1/12
bhat1
  1/3  2/3
bhat2
  0  -1/6
TABLE
}

test_show_writes_json_strings() {
    exits 0 imextab show hbpc6:variant=low --format json
    holds out '"variant": "low",'
    holds out '"c": ["0", "1/2", "1"],'
    holds out '["101/480", "4/15", "11/480"],'
    exits 0 imextab show hbpc6 --format=json --digits 5
    holds out '["0.21042", "0.26667", "0.022917"],'
}

test_show_names_lambda_or_rounds_it() {
    exits 0 imextab show dimsim2 --format json
    holds out '"minimal_polynomial": "2*lambda^2-6*lambda+3",'
    holds out '["lambda-5/4", "lambda+3/4"]'
    exits 0 imextab show dimsim2 --digits 400
    # (3 - sqrt 3) / 2
    holds out 'lambda: 0.63397459621556135323627682924706381652859737309480968597209651'
    exits 0 imextab stability dimsim3 --format json
    holds out '"vanishes_at_infinity": true'
}

test_check_reports_the_true_order() {
    exits 0 imextab check hbrk9:derivatives=3 --format json --order 10
    holds out '"order": 10,'
    holds out '"stage_order": 9,'
    holds out '"embedded_order": 8,'
    holds out '"exact": true,'
    holds out '"residual": 0.0'
}

test_check_fails_below_the_order_asked_for() {
    exits 1 imextab check hbpc8:sweeps=2 --order 8
    holds out 'order: 4'
    holds err 'limited by 2 sweeps'
}

FILES=$SOURCE/tests/tables/files

test_check_points_to_the_mistyped_entry() {
    exits 1 imextab check "$FILES/dormand_prince_typo.txt" --order 5
    holds out 'order: 1'
    holds out 'row 5 of A misses its c by 0.0055'
    holds out 'likely mistyped: A(5,3) is 64484/6561; with 64448/6561 the order is 5'
    exits 0 imextab check "$FILES/two_step_misprint.txt" --format json
    holds out '"order": 1,'
    holds out '"block": "B", "row": 3, "column": 3, "value": "0.03601525", "order": 3'
}

test_check_states_its_tolerance_and_its_doubt() {
    imextab show "$FILES/dormand_prince.txt" --digits 10 >ten.txt
    exits 0 imextab check ten.txt --order 5
    holds out 'from entries rounded to 10 digits'
    imextab show "$FILES/dormand_prince.txt" --digits 3 | exits 1 imextab check - --order 5
    holds err 'the digits are too few to decide'
}

test_files_may_be_saved_as_windows_saves_them() {
    imextab show "$FILES/ars443.txt" >expected
    sed 's/$/\r/; s/-/−/g' "$FILES/ars443.txt" | iconv -f UTF-8 -t UTF-16 >wide.txt
    imextab show wide.txt | same - expected
    { printf '\xef\xbb\xbf' && cat "$FILES/ars443.txt"; } | imextab show - | same - expected
}

test_every_stock_method_round_trips_and_passes() {
    for header in "$SOURCE"/generated/*.h; do
        method=$(basename "$header" .h)
        imextab show "${method/_/:variant=}" | tee first | imextab show - --format json >second.json
        imextab show second.json | same - first
        exits 0 imextab check second.json --order "${method//[a-z_]/}"
        holds out "$([ "$method" = radau9 ] && echo 'rounded to 45 digits' || echo '(exact)')"
    done
}

test_latex_is_butchers_layout_and_reads_back() {
    exits 0 imextab show "$FILES/gauss2.tex" --format latex
    holds out '-\frac{1}{6}\sqrt{3}+\frac{1}{2} & \frac{1}{4} & -\frac{1}{6}\sqrt{3}+\frac{1}{4}'
    for file in gauss2.tex ark324.txt dormand_prince_arkode.txt; do
        imextab show "$FILES/$file" --format latex | imextab show - | same - <(imextab show "$FILES/$file")
    done
    exits 0 imextab show dimsim2 --format latex
    holds out 'B_{\mathrm{explicit}} = \left(\begin{array}{cc}'
}

test_c_arrays_compile_to_the_nearest_doubles() {
    { echo '# ends */ early' && cat "$FILES/kutta3.m"; } >3-stage.m
    { imextab show hbrk6 --format c; imextab show 3-stage.m --format c; } >tables.h
    echo '#include "tables.h"
          int main(void) { return hbrk6_B1[1][0] != 101.0 / 480 || method_3_stage_b[1] != 2.0 / 3; }' >main.c
    "$CC" main.c -o main
    ./main
}

test_stability_reports_and_draws() {
    { echo '# <b> & more' && cat "$FILES/ars443.txt"; } >pair.txt
    exits 0 imextab stability pair.txt --plot regions.svg --format json
    holds out '"a_stable": true,'
    holds out '"l_stable": true,'
    holds out '"alpha": 90.0,'
    holds regions.svg '&#60;b&#62; &#38; more'
    holds regions.svg 'α = 75°'
    exits 0 imextab stability "$FILES/gauss2.tex"
    holds out 'denominator: 1 - 1/2 z + 1/12 z^2'
    refuses 'too large' imextab stability hbpc8:sweeps=10000
}

test_the_table_of_properties_is_current() {
    "$SOURCE/build-aux/tabulate" imextab hbrk6 hbpc4 hermite6 obreshkov7 dimsim4 ensemble4 >rows
    [ "$(grep -cE '(hbrk6|hbpc4|hermite6|obreshkov7|dimsim4|ensemble4)' rows)" -eq 6 ]
    exits 1 grep -vxFf "$SOURCE/docs/properties.md" rows
}

test_check_reports_on_step_control() {
    exits 0 imextab check dimsim3
    holds out 'step control: a change of step keeps order 3 for every ratio'
    holds out 'the estimate has order 3 for every ratio'
    imextab show tsrk4 --digits 16 | exits 0 imextab check - --format json
    holds out '"change_order": 4, "keeps_order": true, "estimate_order": 4'
    exits 0 imextab check hbrk4 --format json
    holds out '"step_control": null'
}

# Adams and Bashforth's rule of order 2 has one stage, at the start of the step.
test_a_table_is_told_what_it_lacks_under_step_control() {
    printf 'u = 0\nA = 0\nB = 0\ntheta = 0\nv = 3/2\nw = -1/2\n' >adams.txt
    printf 'u\n0 0\nA\n0 0\n0 0\nB\n0 0\n0 0\ntheta = 0\nv\n1 1/2\nw\n-1/2 0\n' >twice.txt
    printf 'c\n0 1\nlambda: 1\nB explicit\n1 0\n0 1\nB implicit\n1 0\n0 1\nV\n1 0\n0 1\n' >eulers.txt
    while IFS='|' read -r file in_check in_emit; do
        exits 0 imextab check "$file"
        holds out "$in_check"
        exits 0 imexgen emit "$file"
        holds err "$in_emit"
    done <<'CASES'
adams.txt|keeps only order 1 for every ratio|keeps only order 1
twice.txt|step control: none, as two of its nodes are equal|are equal, so it takes only fixed steps
eulers.txt|none, as its order is below its number of stages|stages, so it takes only fixed steps
CASES
}

run_tests
