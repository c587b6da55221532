#!/usr/bin/env bash
# The other scripts are only as strict as the comparisons in tap.sh.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

test_only_numbers_that_are_near_pass() {
    local value
    within 1e-3 "-.5,1e-4" "-0.5 0"
    for value in nan -nan inf word "" 2e-3 "0 0"; do exits 1 within 1e-3 "$value" 0; done
    exceeds 10 9
    for value in nan word "" 9; do exits 1 exceeds "$value" 9; done
}

run_tests
