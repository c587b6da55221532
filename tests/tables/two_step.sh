#!/usr/bin/env bash
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

shares_of() { imextab stability "$@" | sed -n 's/^.*stable share.*: //p' | xargs; }

mean_share_of() { shares_of "$1" | cut -d' ' -f4; }

test_the_papers_tables_are_made_exact_by_a_small_change() {
    for method in tsrk3 tsrk3:variant=local tsrk4 tsrk4:variant=local tsrk2 tsrk7:variant=local,theta=1/3; do
        exits 0 imextab check $method --order "${method:4:1}"
        holds out '(exact)'
    done
    imextab show tsrk3:variant=local --digits 12 | tail -n +4 | grep '[0-9]' | tr -cs '0-9.-' ' ' >ours
    sed 's/^0.932350179294266 0.2821133184774526 .*/0.932350179294266 0.2821133184774526 0.03601525/' \
        "$SOURCE/tests/tables/files/two_step_misprint.txt" | imextab show - --digits 12 | tail -n +4 |
        grep '[0-9]' | tr -cs '0-9.-' ' ' >theirs
    within 5e-8 "$(xargs <ours)" "$(xargs <theirs)"
}

# The paper's shares are from a separate computation on the same grid.
test_stable_shares_are_the_known_ones_and_the_designs_do_better() {
    [ "$(shares_of tsrk3 --plot regions.svg)" = "0.447 0.182 0.026 0.218" ]
    holds regions.svg 'κ = 100'
    [ "$(shares_of tsrk3:variant=local)" = "0.667 0.572 0.553 0.597" ]
    exceeds "$(mean_share_of tsrk3:table=designed)" 0.218
    exceeds "$(mean_share_of tsrk3:variant=local,table=designed)" 0.597
}

test_design_is_seeded_improves_and_gives_a_table_that_runs() {
    imextab design tsrk2 --evaluations 1 >out 2>err || { holds err 'without NLopt' && skip "no NLopt"; }
    exits 0 imextab design tsrk2:variant=local --evaluations 1500 --seed 5 -o found.txt
    holds err 'evaluations, best merit'
    exceeds "$(awk 'END { print $NF - 0.02 }' err)" "$(mean_share_of tsrk2:variant=local)"
    imextab design tsrk2:variant=local --evaluations 1500 --seed 5 2>/dev/null | same - found.txt
    exits 0 imextab check found.txt --order 2
    holds out '(exact)'
    gives 1e-3 "0.5403023 0.8414710" "state a = 1\nstate b = 0\na' = -b\nb' = a" \
        --to 1 --steps 200 --method found.txt --threads 2
}

# The second, tenth and last states are from a separate classical Runge-Kutta code, with 2000 steps.
test_a_model_runs_in_blocks_with_any_storage() {
    local -A known=(
        [lorenz96]="-1.685980294677 -0.950314430750 2.025331397472"
        [heat]="0.326516743954 1.974584707899 -0.326516743954"
        [burgers]="1.993489248810 2.163466468684 1.947400030106"
    )
    for model in lorenz96 heat burgers; do
        expected=$(final "$SOURCE/examples/$model.ode" --to 0.01 --rtol 1e-11)
        within 1e-9 "$(awk -F, '{ print $2, $10, $NF }' <<<"$expected")" "${known[$model]}"
        for method in tsrk3 tsrk3:variant=local; do
            within 1e-6 "$(final "$SOURCE/examples/$model.ode" --to 0.01 --steps 1000 --method $method --threads 2 --blocks 3)" "$expected"
        done
    done
}

test_bad_parameters_are_named() {
    refuses 'make them distinct' imextab show tsrk3:nodes=1:1:1
    refuses 'errors grow at any step size' imextab show tsrk3:theta=2
    refuses 'u takes 3 values' imextab show tsrk3:u=1:2
    refuses 'table=paper has order 3' imextab show tsrk4:table=paper
    refuses 'design starts from a tsrk method' imextab design hbpc4
}

run_tests
