#include "support/problems.h"
#include "support/testing.h"

#include <stdio.h>

enum { FIELDS = 6, LINE = 256 };

static test_problem problem_named(const char *name)
{
    if (strcmp(name, "pareschi_russo") == 0)
        return pareschi_russo(1);
    return strcmp(name, "forced") == 0 ? forced() : van_der_pol(1e-3);
}

static const char *default_nodes(const char *name)
{
    return strtol(strpbrk(name, "0123456789"), NULL, 10) > 4 ? ":nodes=integer" : ":nodes=unit";
}

static void check_row(char *const field[FIELDS], double tolerance)
{
    test_problem problem = problem_named(field[0]);
    char *option = strchr(field[2], ':');
    if (option &&
        (strcmp(option, ":variant=star") == 0 || strcmp(option, default_nodes(field[2])) == 0))
        *option = '\0';
    double y[2];
    assert_true(problem.t1 == strtod(field[1], NULL));
    solve(field[2], &problem, strtol(field[3], NULL, 10), y);
    for (int i = 0; i < 2; i++)
        require_close(field[2], y[i], strtod(field[4 + i], NULL), tolerance);
}

static void check_family(const char *family, int expected_rows, double tolerance)
{
    FILE *table = fopen(TEST_SOURCE "/support/known-answers.tsv", "r");
    require(table, "cannot open known-answers.tsv");
    int rows = 0;
    for (char line[LINE]; fgets(line, sizeof line, table);) {
        char *field[FIELDS], *rest = NULL;
        for (int k = 0; k < FIELDS; k++)
            field[k] = strtok_r(k ? NULL : line, "\t", &rest);
        if (field[FIELDS - 1] && strncmp(field[2], family, strlen(family)) == 0) {
            check_row(field, tolerance);
            rows++;
        }
    }
    (void)fclose(table);
    assert_int_equal(rows, expected_rows);
}

TEST(hbrk_matches) { check_family("hbrk", 7, 1e-12); }

TEST(hbpc_matches) { check_family("hbpc", 23, 1e-12); }

TEST(hermite_matches) { check_family("hermite", 12, 1e-12); }

TEST(ensemble_matches) { check_family("ensemble", 10, 1e-11); }

TEST(dimsim_matches) { check_family("dimsim", 10, 1e-11); }

RUN_TESTS(cmocka_unit_test(hbrk_matches), cmocka_unit_test(hbpc_matches),
          cmocka_unit_test(hermite_matches), cmocka_unit_test(ensemble_matches),
          cmocka_unit_test(dimsim_matches))
