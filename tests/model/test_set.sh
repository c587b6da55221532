#!/usr/bin/env bash
# Five stiff problems with published solutions, at every tolerance.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

models=$SOURCE/tests/model/test_set

# relative_error VALUES EXPECTED: the largest of any component.
relative_error() {
    are_numbers "$1" || return
    awk -v values="$1" -v expected="$2" 'BEGIN {
        if (split(values, a, ",") != split(expected, b, " ")) exit 1
        for (k in b) if (!((error = (a[k] / b[k] - 1) ^ 2) <= largest)) largest = error
        print sqrt(largest)
    }'
}

solves() {
    local model to ratio aim expected order digits atol error steps=0 rejected=0
    read -r model to ratio aim expected < <(grep "^$1" "$models/solutions.tsv")
    for order in 5 7 11; do
        for digits in {3..12}; do
            atol=$(awk "BEGIN { print $ratio * 1e-$digits }")
            error=$(relative_error "$(final "$models/$model.ode" --to "$to" --stats \
                --method "obreshkov$order" --rtol "1e-$digits" --atol "$atol")" "$expected")
            within "100e-$digits" "$error" 0 || fail "at order $order and rtol 1e-$digits"
            if ((order == 11 && digits == 10 && 4 * $(statistic steps) > 5 * aim)); then
                fail "$(statistic steps) steps, and the aim is $aim"
            fi
            steps=$((steps + $(statistic steps))) rejected=$((rejected + $(statistic rejected)))
        done
        ((10 * rejected <= steps)) || fail "order $order: $rejected rejections in $steps steps"
        steps=0 rejected=0
    done
    within 1e-4 "$(relative_error "$(final "$models/$model.ode" --to "$to")" "$expected")" 0
}

test_hires() { solves hires; }
test_rober() { solves rober; }
test_orego() { solves orego; }
test_vdpol() { solves vdpol; }
test_pollu() { solves pollu; }

run_tests
