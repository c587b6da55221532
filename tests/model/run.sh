#!/usr/bin/env bash
# imexgen run: its output and its failures.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

decay() { printf '%s\n' 'param k = 1' 'state y = 1' "y' = -k*y" >m.ode; }

test_rows_and_statistics() {
    printf '%s\n' 'state y = 0.1' "y' = 0" >m.ode
    exits 0 imexgen run m.ode --from 1 --to 2 --steps 4 --samples 2 --stats
    [ "$(cat out)" = $'t,y\n1,0.1\n1.5,0.1\n2,0.1' ]
    holds err "steps: 4"
    holds err "rejected: 0"
    holds err "inline_steps: "
    holds err "inline_declined: "
    holds err "seconds: "
}

test_bad_flags() {
    decay
    refuses "--to 10" imexgen run m.ode
    refuses "a number such as" imexgen run m.ode --to soon --steps 1
    refuses "did you mean 'k'?" imexgen run m.ode --to 1 --steps 1 --set K=2
    refuses "PARAM=NUMBER" imexgen run m.ode --to 1 --steps 1 --set k
    refuses "try hbpc6" imexgen run m.ode --to 1 --steps 1 --method hbpc7
    echo "state y = sqrt(-1); y' = 0" >m.ode
    refuses "m.ode:1:11: the initial value of 'y' is not" imexgen run m.ode --to 1 --steps 1
}

test_a_failure_ends_on_the_last_good_row() {
    printf '%s\n' 'state y = 0' "y' = sqrt(0.55 - t)" >m.ode
    exits 1 imexgen run m.ode --to 1 --steps 10 --method hermite4
    holds err "failed after t = 0.5:"
    [ "$(tail -n 1 out | cut -d, -f1)" = 0.5 ]
}

test_a_state_far_below_the_default_atol_gets_a_warning() {
    echo "param a = 1e-15; state y = a; y' = y" >m.ode
    exits 0 imexgen run m.ode --to 30
    holds err "give an --atol"
    within 1e-9 "$(final m.ode --to 30 --atol 1e-25)" 0.010686474581524462
    [ ! -s err ]
    exits 0 imexgen run m.ode --to 30 --set a=1e-3
    [ ! -s err ]
}

test_a_missing_or_failing_compiler() {
    decay
    CC=./absent exits 1 imexgen run m.ode --to 1 --steps 1
    holds err "cannot run the C compiler"
    CC="false; touch hit" exits 1 imexgen run m.ode --to 1 --steps 1
    CC=false exits 1 imexgen run m.ode --to 1 --steps 1
    holds err "failed with status 1"
    CFLAGS=-Ofast exits 1 imexgen run m.ode --to 1 --steps 1
    holds err "needs IEEE arithmetic"
    [ ! -e hit ]
    [ -z "$(ls cache/imexgen)" ]
}

test_the_locale_changes_no_byte() {
    localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 2>/dev/null || skip "no German locale (package locales)"
    decay
    imexgen run m.ode --to 0.5 --steps 9 --set k=1.5 --plot a.svg >plain
    env LOCPATH="$PWD" LC_ALL=de_DE.UTF-8 XDG_CACHE_HOME="$PWD/other" \
        imexgen run m.ode --to 0.5 --steps 9 --set k=1.5 --plot b.svg >german
    same plain german
    same a.svg b.svg
}

test_a_plot_stays_small_however_many_steps() {
    decay
    imexgen run m.ode --to 1 --steps 100000 --plot p.svg >out
    holds p.svg "</svg>"
    [ "$(wc -c <p.svg)" -lt 40000 ]
    [ "$(wc -c <p.svg)" -gt 10000 ]
}

run_tests
