#!/usr/bin/env bash
# The step that obreshkov takes with a small model, with its generated LU.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

# random_model SEED: y' = A (y - s) + s' with a sparse, stiff A, so that y_i = s_i = sin(t + i).
random_model() {
    awk -v seed="$1" 'function random() { return (seed = (seed * 16807) % 2147483647) / 2147483647 }
    BEGIN {
        for (i = 1; i <= 9; i++) {
            printf "state y%d = sin(%d)\ny%d\047 = cos(t + %d)", i, i, i, i
            scale = 10 ^ int(5 * random())
            for (j = 1; j <= 9; j++)
                if (i == j || random() < 0.25)
                    printf " + %d*(y%d - sin(t + %d))", scale * (i == j ? -9 : 1), j, j
            print ""
        }
    }'
}

# Newton would hide a wrong LU, but for the iterations: with a right one the second only confirms.
test_the_generated_lu_solves_random_patterns() {
    local seed exact
    exact=$(awk 'BEGIN { for (i = 1; i <= 9; i++) printf "%s%.17g", (i > 1 ? " " : ""), sin(3 + i) }')
    for seed in 20260 77001; do
        random_model $seed >m.ode
        within 1e-8 "$(final m.ode --to 3 --stats)" "$exact"
        (($(statistic newton_iterations) <= 2 * ($(statistic steps) + $(statistic rejected)))) ||
            fail "seed $seed: $(cat err)"
    done
}

# Solutions: 2 atan(tan(1/2) e^t), (1 + t/2)^2, sqrt(1 + 2 t) and log(1 + t^2/2).
test_every_order_follows_closed_forms() {
    local order
    for order in 3 5 9 11; do
        gives 2e-8 "1.9562949710075417 2.25 1.7320508075688772 0.4054651081081644" \
            "param n = 1/2\nstate a = 1; state b = 1; state c = 1; state d = 0
a' = explicit(sin(a)); b' = b^n; c' = 1/c; d' = t*exp(-d)" --to 1 --rtol 1e-9 --method obreshkov$order
    done
}

# z grows by itself, so the guard's first pivot is negative; the whole is stable.
test_doubtful_pivots_fall_back() {
    gives 1e-7 "0.1411200080598672 -0.9899924966004454" "state z = 0; state w = 1
z' = cos(t) + 1e5*(z - sin(t)) - 4e5*(w - cos(t))
w' = -sin(t) + 4e5*(z - sin(t)) - 9e5*(w - cos(t))" --to 3 --stats
    (($(statistic steps) < 200)) || fail "$(cat err)"
}

test_a_compiler_without_vector_types_takes_the_ordinary_step() {
    CFLAGS=-DIMEX_WITHOUT_LANES gives 1e-8 0.5 "state y = 1\ny' = -y^2" --to 1
}

test_the_emitted_code_compiles_without_warnings() {
    imexgen emit obreshkov3 --model "$SOURCE/tests/model/test_set/rober.ode" --name kernel
    "$CC" -std=c11 -Wall -Wextra -Wconversion -Wpedantic -Werror -fsyntax-only -I"$SOURCE/runtime" kernel.c
}

test_a_batch_gives_each_instance_its_own_bits() {
    printf '%s\n' "param a = 1; param b = 0; state y = 1; state z = 0" \
        "y' = a*y^2; z' = b*(atan(y) - z)" >m.ode
    imexgen emit obreshkov9 --model m.ode --name kernel
    cat >main.c <<'C'
#include "kernel.h"
#include <math.h>
#include <stdio.h>
#include <string.h>
#define REQUIRE(x) if (!(x)) return printf("line %d, %zu instances\n", __LINE__, count), 1
int main(void)
{
    for (size_t count = 0; count <= 23; count++) {
        double p[23][2], y[23][2], alone[23][2];
        imex_report reports[23], own[23], all;
        imex_problem problem = kernel_model.problem;
        imex_options options = {.max_steps = count == 20 ? 12 : 0};
        imex_status first = IMEX_OK;
        long steps = 0;
        for (size_t k = 0; k < count; k++) { /* instance 13 blows up at t = 1/2 */
            const imex_setting settings[] = {{"a", k == 13 ? 2 : 0.9 - k}, {"b", pow(3, k % 9)}, {0}};
            REQUIRE(!imex_model_setup(&kernel_model, settings, 0, p[k], &problem, y[k]));
            memcpy(alone[k], y[k], sizeof *y);
            options.report = &own[k];
            const imex_status status = imex_solve(&kernel, &problem, &options, 0, 1, alone[k]);
            REQUIRE(status || fabs(alone[k][0] * (1 - p[k][0]) - 1) < 1e-7);
            REQUIRE(count == 20 || !status == (k != 13));
            first = first ? first : status;
            steps += own[k].statistics.steps;
        }
        options.report = &all;
        options.threads = 1 + count % 3;
        const imex_batch batch = {.count = count, .y = *y, .users = p, .user_size = sizeof *p, .reports = reports};
        REQUIRE(imex_solve_batch(&kernel, &problem, &options, 0, 1, &batch) == first);
        REQUIRE(memcmp(y, alone, count * sizeof *y) == 0 && all.statistics.steps == steps);
        REQUIRE(count <= 13 || count == 20 || strstr(all.message, "instance 13: "));
        for (size_t k = 0; k < count; k++)
            REQUIRE(reports[k].status == own[k].status && reports[k].t == own[k].t &&
                    !memcmp(&reports[k].statistics, &own[k].statistics, sizeof all.statistics) &&
                    !strcmp(reports[k].message, own[k].message));
    }
}
C
    link_program batch main.c kernel.c -lm
    ./batch
}

run_tests
