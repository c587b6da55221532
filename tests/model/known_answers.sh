#!/usr/bin/env bash
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

test_every_known_answer_through_run() {
    cp "$SOURCE"/examples/{pareschi_russo,van_der_pol}.ode .
    printf '%s\n' 'state a = 1' 'state b = 1/2' "a' = explicit(b + cos(3*t))" \
        "b' = explicit(-a) - 5*(b - sin(t)*a) - b^3" >forced.ode
    local model to method steps a b rows=0
    while read -r model to method steps a b; do
        [ "$method" != exact ] || { method=hermite12 steps=200; }
        within 1e-11 "$(CFLAGS="${CFLAGS-} -O0" final "$model.ode" --to "$to" --method "$method" --steps "$steps")" "$a $b"
        rows=$((rows + 1))
    done < <(grep -v -e '^#' -e '^model' "$SOURCE/tests/support/known-answers.tsv")
    [ "$rows" -eq 64 ]
}

run_tests
