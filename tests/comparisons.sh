#!/usr/bin/env bash
# The other scripts are only as strict as the comparisons in tap.sh.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

test_only_numbers_that_are_near_pass() {
    local value
    within 1e-3 "-.5,1e-4" "-0.5 0"
    for value in nan -nan inf word "" 2e-3 "0 0"; do exits 1 within 1e-3 "$value" 0; done
    exits 1 within 1e-3 "" ""
    exceeds 10 9
    for value in nan word "" 9; do exits 1 exceeds "$value" 9; done
}

test_only_equal_text_is_the_same_and_none_is_not() {
    echo a | same - <(echo a)
    exits 1 same <(echo a) <(echo b)
    exits 1 same <(echo a) <(printf a)
    exits 1 same /dev/null /dev/null
    exits 1 same <(echo) <(echo)
    exits 1 same absent absent
}

test_text_is_sought_only_where_there_is_some() {
    echo word >file
    lacks file other
    exits 1 lacks file word
    exits 1 lacks /dev/null word
    exits 1 holds file ""
}

test_no_failed_command_goes_unseen() {
    cat >script <<'SCRIPT'
. "$SOURCE/tests/support/tap.sh"
late() { echo 1; return 1; }
test_pipe() { late | cat; true; }
test_argument() { within 0 "$(late)" 1; }
test_process() { same <(late) <(late); }
test_midway() { value=$(false; echo 1); }
test_loop() { while read -r _; do :; done < <(false); }
test_asked() { late || true; exits 1 late; }
run_tests
SCRIPT
    bash script >results
    [ "$(grep -c '^not ok' results)" -eq 5 ]
    [ "$(grep '^ok' results)" = "ok - test_asked" ]
}

run_tests
