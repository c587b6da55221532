#!/usr/bin/env bash
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

test_an_error_shows_its_place() {
    printf '%s\n' 'param mu = 1' 'state θ = 1' "θ' = -mue*θ" >orbit.ode
    exits 2 imexgen run orbit.ode --to 1 --steps 1
    same err - <<'TEXT'
orbit.ode:3:7: unknown name 'mue'; did you mean 'mu'?
  θ' = -mue*θ
        ^
TEXT
}

test_bad_models() {
    local model text
    while IFS='|' read -r model text; do
        printf '%b\n' "$model" >m.ode
        refuses "$text" imexgen emit --model m.ode
    done <<'CASES'
|m.ode:1:1: the model has no state
state y = 1|m.ode:1:7: the state 'y' has no equation
state y = 1\nlet y = 2|m.ode:2:5: 'y' is already declared on line 1
state y = 1; y' = 1; y' = 2|m.ode:1:22: the state 'y' has two equations
state t = 1|is built in
stat y = 1|did you mean 'state'?
state y|the initial value
state y = 1; y = 2|expected a prime
state y = 1; y'' = 2|only the first
param a = 1; state y = 1; a' = 2|'a' is not a state
let a = b; let b = 2*a; state y = 1; y' = a|m.ode:1:22: 'a' is defined in terms of itself
state y = z; state z = y; y' = 0; z' = 0|circular
state y = 1; param a = y; y' = a|depends on t or a state
state y = 1; y' = 2*explicit(y)|m.ode:1:21: explicit(...) must be a whole term
state y = 1; y' = explicit(explicit(y))|must be a whole term
state y = 1; let g = explicit(y); y' = g|must be a whole term
state y = 0; y' = abs(t - 1)|abs is not smooth
state y = 1; y' = sign(y)|need smooth functions
state y = 1; y' = sinn(y)|did you mean 'sin'?
state y = 1; y' = sin(y, y)|takes one argument
state y = 1; y' = y(1 - y)|a product needs '*'
state y = 1; y' = 2y|an operator is missing
state y = 1,5|decimals are written with a point
state y = 1\ny' = (y + 1\nstate z = 1|m.ode:2:6: this bracket is never closed
state y = 1; y' = y +|expected a number
state y = 1; y' = y/(2 - 2)|divisor is zero
state y = 1e999999999; y' = 0|beyond the range
state y = 9^999*9^999; y' = 0|beyond the range
state y = 1; y' = y % 2|a comment begins with #
state \xe9 = 1|not UTF-8
state u[i = 1..4] = 0; u[i]' = u[i+1]|m.ode:1:32: index 1 of 'u' reaches 5, outside 1..4
state u[i = 1..4] = 0; boundary u[0] = 0; u[i]' = u[i-2]|reaches -1
state u[i = 1..4] = 0; boundary u[0] = 0; boundary u[i] = 1; u[i]' = u[i-1]|an earlier boundary
state u[i = 1..4] = 0; boundary u[1] = 0; u[i]' = 0|belong to the state
state u[i = 1..4] = 0; boundary u[i] = u[i-1]; u[i]' = u[i-1]|nested
state u[i = 1..4] = 0; u[i = 1..3]' = 0|'u[4]' has no equation
state u[i = 1..4] = 0; u[5]' = 0|outside 1..4
state u[i = 1..4] = 0; u[i]' = u|has 1 index, not 0
state u[i = 1..4] = 0; u[i]' = u[i/2]|whole number
state u[i = 1..0] = 0|is empty
state u[4] = 0|needs a range
state u[i = 1..99999, j = 1..99999] = 0|more than 100000000 unknowns
state u[i = 1..99999] = 0; u[i]' = sum(j = 1..99999, explicit(u[j]))|whole term
CASES
}

test_limits_are_named_before_the_stack_ends() {
    { printf 'state y = '; head -c 100000 /dev/zero | tr '\0' '('; } >deep.ode
    refuses "nested more than 200 deep" imexgen emit --model deep.ode
    { printf 'state y = '; head -c 100000 /dev/zero | tr '\0' -; } >signs.ode
    refuses "nested more than 200 deep" imexgen emit --model signs.ode
    seq 50000 | awk '{ print "let a" $1 " = a" $1 + 1 }' >lets.ode
    refuses "put each let before its uses" imexgen emit --model lets.ode
    { echo "state u[i = 1..2 periodic] = 1; let a0[i] = u[i]; u[i]' = a25[i]"
        seq 25 | awk '{ print "let a" $1 "[i] = a" $1 - 1 "[2*i]*a" $1 - 1 "[2*i + 1]" }'; } >wide.ode
    refuses "operations" imexgen emit --model wide.ode
    refuses "larger than the limit" imexgen emit --model /dev/zero --name z
    refuses "Is a directory" imexgen emit --model . --name d
    refuses "No such file" imexgen run absent.ode --to 1 --steps 1
}

run_tests
