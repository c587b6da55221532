#!/usr/bin/env bash
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

test_show_writes_aligned_exact_text() {
    exits 0 imextab show hbrk4
    diff out - <<'TABLE'
format: 1
method: hbrk4
shape: collocation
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
    exits 0 imextab check dimsim5 --format json
    holds out '"nilpotent_at_infinity": true'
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

run_tests
