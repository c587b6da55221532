#!/usr/bin/env bash
# What a user's program brings along: its LAPACK and its locale.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

# A program that solves y' = -y with a band of so many diagonals on either side, or for 0 dense.
# Its own LAPACK reads 64-bit integers, and says when it is called.
before_each() {
    cat >program.c <<'C'
#include "ensemble2.h"
#include <locale.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void dgetf2_(const int64_t *m, void *n, void *a, void *leading, void *pivots, int64_t *info)
{
    (void)n, (void)a, (void)leading, (void)pivots;
    puts("LAPACK");
    *info = *m < 0 ? -1 : 1;
}

void dgbtrf_(const int64_t *m, void *n, void *lower, void *upper, void *a, void *leading,
             void *pivots, int64_t *info)
{
    (void)lower, (void)upper;
    dgetf2_(m, n, a, leading, pivots, info);
}

void dgbtf2_(void) { puts("LAPACK"); }

static int decay(double t, const double *y, double *f, const imex_context *context)
{
    for (size_t i = 0; i < context->size; i++)
        f[i] = 0 * t - y[i];
    return IMEX_OK;
}

int main(int argc, char **argv)
{
    const size_t width = (size_t)atoi(argv[argc - 1]);
    const imex_matrix band = {.kind = IMEX_BANDED, .lower = width, .upper = width};
    const imex_problem problem = {.size = 200, .implicit_rhs = decay, .implicit_is_linear = 1,
                                  .matrix = width ? band : (imex_matrix){0}};
    char text[IMEX_REAL_TEXT_SIZE];
    imex_report report;
    double y[200] = {1};
    setlocale(LC_ALL, "");
    imex_solve(&ensemble2, &problem, &(imex_options){.steps = 1000, .report = &report}, 0, 1, y);
    printf("%s\n%s\n%.1f\n", report.message, imex_real_text(text, y[0]), 0.5);
    return (int)report.status;
}
C
    link_program program -I"$SOURCE/generated" program.c "$SOURCE/generated/ensemble2.c"
}

test_a_lapack_with_64_bit_integers_is_named_and_narrow_bands_do_without() {
    local width
    for width in 0 129; do
        exits 4 ./program "$width"
        holds out "64-bit integers"
        [ "$(grep -cx LAPACK out)" = 1 ]
    done
    for width in 1 64 128; do
        exits 0 ./program "$width"
        lacks out LAPACK
        within 1e-6 "$(sed -n 2p out)" 0.367879441
    done
}

test_a_real_is_written_with_a_point_in_any_locale() {
    localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 2>/dev/null || skip "no German locale"
    LOCPATH=$PWD LC_ALL=de_DE.UTF-8 ./program 1 >out
    holds out 0,5
    holds out 0.36787
}

run_tests
