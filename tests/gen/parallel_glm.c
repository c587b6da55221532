/* Against Roberts, Sarshar and Sandu, "Parallel implicit-explicit general linear methods". */
#include "methods/dimsim_angle.h"
#include "support/exact.h"

TEST(the_printed_ensemble_tableaux)
{
    static const char *const cases[][4] = {
        {"ensemble2", "0 1", "1/2 1/2  -1/2 3/2", "3/2 -1/2  1/2 1/2"},
        {"ensemble3", "0 1/2 1", "1/6 2/3 1/6  1/6 -1/3 7/6  7/6 -10/3 19/6",
         "7/6 2/3 -5/6  -5/6 11/3 -11/6  -11/6 14/3 -11/6"},
        {"ensemble4", "0 1/3 2/3 1",
         "1/8 3/8 3/8 1/8  -1/8 5/8 -3/8 7/8  -7/8 27/8 -37/8 25/8  -25/8 93/8 -123/8 63/8",
         "9/8 3/8 3/8 -7/8  7/8 -19/8 45/8 -25/8  25/8 -93/8 131/8 -55/8  55/8 -195/8 237/8 -89/8"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        tableau method;
        derive(&method, cases[k][0]);
        require_block(&method, "c", cases[k][1]);
        require_block(&method, "B_explicit", cases[k][2]);
        require_block(&method, "B_implicit", cases[k][3]);
        if (k == 1)
            require_block(&method, "V", "1 0 0  0 1 0  0 0 1");
        tableau_clear(&method);
    }
}

/* The coefficients of lambda^3 .. lambda^0, and a denominator. */
typedef long cubic[5];

static void require_cubics(const tableau *method, const char *label, const cubic *expected,
                           slong count)
{
    const matrix *values = tableau_block(method, label, 0);
    fmpq_poly_t entry;
    fmpq_poly_init(entry);
    for (slong k = 0; k < values->rows * values->columns; k++) {
        fmpq_poly_zero(entry);
        for (slong power = 0; power <= 3; power++)
            fmpq_poly_set_coeff_si(entry, power, expected[k % count][3 - power]);
        fmpq_poly_scalar_div_si(entry, entry, expected[k % count][4]);
        fmpq_poly_rem(entry, entry, method->field.minimal);
        require(fmpq_poly_equal(entry, &values->entries[k]), "entry %ld of %s", k, label);
    }
    fmpq_poly_clear(entry);
}

static double lambda_of(const tableau *method)
{
    return number_approximate(tableau_block(method, "lambda", 0)->entries, &method->field);
}

TEST(the_printed_second_order_dimsim)
{
    tableau method;
    derive(&method, "dimsim2");
    require_close("lambda", lambda_of(&method), (3 - sqrt(3)) / 2, 2e-16);
    require_cubics(
        &method, "B_explicit",
        (const cubic[]){{0, 0, 4, -3, 4}, {0, 0, 4, -3, 4}, {0, 0, 4, -5, 4}, {0, 0, 4, 3, 4}}, 4);
    require_cubics(
        &method, "B_implicit",
        (const cubic[]){{0, 8, -2, -3, 4}, {0, -8, 10, -3, 4}, {0, 8, 2, -5, 4}, {0, -8, 6, 3, 4}},
        4);
    require_cubics(&method, "V", (const cubic[]){{0, 0, 4, -3, 2}, {0, 0, -4, 5, 2}}, 2);
    tableau_clear(&method);
}

TEST(the_printed_third_order_dimsim)
{
    static const cubic explicit[] = {{0, 6, -15, 7, 2},     {0, 0, 6, -5, 3}, {0, -18, 51, -26, 6},
                                     {0, 72, -180, 89, 24}, {0, 0, 6, -7, 3}, {0, -24, 68, -27, 8},
                                     {0, 18, -45, 28, 6},   {0, 0, 2, -5, 1}, {0, -18, 51, -7, 6}};
    static const cubic implicit[] = {
        {72, -156, 34, 21, 6},    {-72, 192, -88, -5, 3},  {36, -114, 80, -13, 3},
        {288, -624, 112, 89, 24}, {-72, 192, -79, -7, 3},  {288, -912, 592, -81, 24},
        {36, -78, 8, 14, 3},      {-72, 192, -64, -15, 3}, {72, -228, 130, -7, 6}};
    static const cubic v[] = {{0, 72, -174, 79, 6}, {0, -72, 192, -94, 3}, {0, 72, -210, 115, 6}};
    tableau method;
    derive(&method, "dimsim3");
    require_close("lambda", lambda_of(&method), 1.210138312730603, 1e-15);
    require_cubics(&method, "B_explicit", explicit, 9);
    require_cubics(&method, "B_implicit", implicit, 9);
    require_cubics(&method, "V", v, 3);
    tableau_clear(&method);
}

/* The tables give two decimals. */
static void require_largest(const char *family, int order, const char *nodes, double expected,
                            double lambda)
{
    static const char *const labels[] = {"B_explicit", "B_implicit", "V"};
    text name = {0};
    tableau method;
    text_format(&name, "%s%d:nodes=%s", family, order, nodes);
    derive(&method, name.bytes);
    double largest = 0;
    FOR_EACH_NAME (label, labels)
        largest = fmax(largest, matrix_largest(tableau_block(&method, label, 0), &method.field));
    require_close(name.bytes, largest, expected, 0.00501 + 4e-15 * expected);
    require_close(name.bytes, lambda_of(&method), lambda, 5e-6);
    tableau_clear(&method);
    text_clear(&name);
}

TEST(table_1)
{
    static const double rows[][3] = {{0.633975, 1.38, 1.38},
                                     {1.21014, 20.38, 7.31},
                                     {0.872421, 90.86, 7.07},
                                     {1.30128, 5885.22, 29.74},
                                     {1.80569, 933038.32, 368.93},
                                     {1.35220, 10318974.86, 303.07},
                                     {1.73680, 2557191349.96, 3534.00},
                                     {1.38470, 41543982719.05, 2907.22},
                                     {1.69561, 14146161438042.40, 41813.39}};
    for (int k = 0; k < (int)COUNT(rows); k++) {
        require_largest("dimsim", k + 2, "unit", rows[k][1], rows[k][0]);
        require_largest("dimsim", k + 2, "integer", rows[k][2], rows[k][0]);
    }
}

TEST(table_2)
{
    static const double rows[][2] = {{1.50, 1.50},      {4.67, 1.92},       {29.62, 3.54},
                                     {203.87, 6.37},    {1380.73, 13.07},   {9868.32, 23.62},
                                     {69256.88, 47.97}, {506662.23, 87.98}, {3639853.98, 177.82}};
    for (int k = 0; k < (int)COUNT(rows); k++) {
        require_largest("ensemble", k + 2, "unit", rows[k][0], 1);
        require_largest("ensemble", k + 2, "integer", rows[k][1], 1);
    }
}

static double shortfall_of(const char *name, long *root)
{
    tableau method;
    fmpz_poly_t minimal;
    derive(&method, name);
    fmpz_poly_init(minimal);
    fmpq_poly_get_numerator(minimal, method.field.minimal);
    *root = method.field.root + 1;
    const double shortfall = dimsim_shortfall(minimal, *root);
    assert_int_equal(strstr(text_string(&method.warnings), "not A-stable") != NULL, shortfall > 0);
    fmpz_poly_clear(minimal);
    tableau_clear(&method);
    return shortfall;
}

/* Butcher found A-stable members for the orders 2 to 10 but 9. At order 9, root 6 exceeds 1 by only
 * 3.3e-8. The roots above order 10 are from a separate 50-digit computation of the locus. */
TEST(stability_angles)
{
    static const char *const a_stable[] = {"dimsim2", "dimsim3", "dimsim4:root=3", "dimsim5",
                                           "dimsim6", "dimsim7", "dimsim8",        "dimsim10"};
    static const char *const not_quite[] = {"dimsim4", "dimsim9", "dimsim9:root=6"};
    long root = 0;
    FOR_EACH_NAME (name, a_stable)
        assert_true(shortfall_of(name, &root) == 0);
    FOR_EACH_NAME (name, not_quite)
        assert_true(shortfall_of(name, &root) > 0);
    require_close("sine", sin(shortfall_of("dimsim12:root=7", &root) * M_PI / 180), 0.009, 5e-4);
    static const struct {
        const char *name;
        long root;
    } widest[] = {{"dimsim11", 7}, {"dimsim12", 8}, {"dimsim14", 9}, {"dimsim20", 14}};
    for (size_t k = 0; k < COUNT(widest); k++) {
        shortfall_of(widest[k].name, &root);
        assert_int_equal(root, widest[k].root);
    }
}

RUN_TESTS(cmocka_unit_test(the_printed_ensemble_tableaux),
          cmocka_unit_test(the_printed_second_order_dimsim),
          cmocka_unit_test(the_printed_third_order_dimsim), cmocka_unit_test(table_1),
          cmocka_unit_test(table_2), cmocka_unit_test(stability_angles))
