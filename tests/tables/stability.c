#include "stability/regions.h"
#include "support/tables.h"

/* Two stages and order 3: A-stable for the larger gamma only (Hairer and Wanner, "Solving ordinary
 * differential equations II", section IV.6). */
#define SDIRK3(sign) "g = (3" sign "sqrt(3))/6\nA\ng\n1-2g g\nb\n1/2 1/2\n"

static stability analyse(const tableau *method)
{
    stability found;
    failure why;
    require(stability_analyse(&found, method, &why), "%s", why.message);
    return found;
}

static void require_verdict(const char *source, slong digits, bool a_stable, bool l_stable)
{
    tableau method;
    load(&method, source);
    if (digits)
        rewrite(&method, digits);
    stability found = analyse(&method);
    require(found.a_stable == (a_stable ? ANSWER_YES : ANSWER_NO) &&
                found.l_stable == (l_stable ? ANSWER_YES : ANSWER_NO) &&
                (found.sector.degrees == 90) == a_stable,
            "%s, %ld digits: A %d, L %d, alpha %.17g", source, (long)digits, found.a_stable,
            found.l_stable, found.sector.degrees);
    stability_clear(&found);
    tableau_clear(&method);
}

TEST(known_methods_get_their_verdicts_exact_or_rounded)
{
    static const struct {
        const char *source;
        bool a_stable, l_stable;
    } cases[] = {
        {"gauss2.tex", true, false}, {"sdirk2.json", true, true},    {"ark324.txt", true, true},
        {"ars443.txt", true, true},  {"kutta3.m", false, false},     {RADAU5, true, true},
        {SDIRK3("+"), true, false},  {SDIRK3("-"), false, false},    {"hbrk6", true, false},
        {"obreshkov8", true, false}, {"obreshkov11", true, true},    {"dimsim3", true, true},
        {"dimsim4", false, false},   {"dimsim4:root=3", true, true}, {BDF3, false, false},
        {ADAMS2, false, false},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        for (slong digits = 0; digits <= 16; digits += 16)
            require_verdict(cases[k].source, digits, cases[k].a_stable, cases[k].l_stable);
}

/* Each has the eigenvalues of the theta method. */
TEST(a_hair_below_one_half_is_not_a_stable)
{
    require_verdict("ensemble5", 0, true, true);
    require_verdict("ensemble5:lambda=1/2", 0, true, false);
    require_verdict(
        "ensemble5:lambda=499999999999999999999999999999/1000000000000000000000000000000", 0, false,
        false);
}

/* |R| = 1 on the whole imaginary axis, but there is a pole at -2. The leapfrog rule's roots are
 * each other's reflections in the circle. An unused stage has no pole. */
TEST(the_axis_alone_does_not_decide)
{
    require_verdict("A\n-1/2\nb\n-1\n", 0, false, false);
    require_verdict("u = 0\nA = 0\nB = 0\ntheta = 1\nv = 2\nw = 0\n", 0, false, false);
    require_verdict("A\n-1 0\n0 1\nb\n0 1\n", 0, true, true);
    require_verdict("u = 1\nA = 1\nB = 0\ntheta = 1\nv = 2\nw = 0\n", 0, true,
                    false); /* the midpoint rule over 2h */
}

/* The spectral radius exceeds 1 by only 3.3e-8. */
TEST(what_doubles_cannot_see_is_found) { require_verdict("dimsim9:root=6", 0, false, false); }

/* The angles of the backward differentiation formulas, 86.03 and 73.35 degrees, in closed form. */
TEST(angles_are_bracketed)
{
    const char *const sources[] = {BDF3, BDF4};
    const double angles[] = {atan(329 * sqrt(7.0 / 5) / 27), atan(699 * sqrt(1.5) / 256)};
    for (int k = 0; k < 2; k++) {
        tableau method;
        load(&method, sources[k]);
        stability found = analyse(&method);
        const double degrees = angles[k] * 180 / M_PI;
        require_close("alpha", found.sector.degrees, degrees, 1e-6);
        assert_true(found.sector.proved <= degrees && found.sector.proved > degrees - 0.011);
        stability_clear(&found);
        tableau_clear(&method);
    }
}

/* The coefficients of Pade's approximant with degrees m - 1 and m. */
TEST(obreshkov_has_the_subdiagonal_pade_approximant)
{
    enum { M = 6 };
    tableau method;
    load(&method, "obreshkov11");
    stability found = analyse(&method);
    for (int side = 0; side < 2; side++) {
        const polynomial *p = &found.polynomial.of_w[side];
        double expected = side ? 1 : -1;
        assert_int_equal(polynomial_degree(p), M - 1 + side);
        for (int j = 0; j < p->columns; j++) {
            require_close("coefficient", number_approximate(&p->entries[j], &method.field),
                          expected, 1e-15);
            expected *= (side ? -1.0 : 1.0) * (M - 1 + side - j) / ((j + 1) * (2 * M - 1 - j));
        }
    }
    stability_clear(&found);
    tableau_clear(&method);
}

static answer sign_of(const char *shift)
{
    field rationals;
    matrix p;
    fmpq_t value;
    double witness = 0;
    field_init(&rationals);
    fmpq_init(value);
    matrix_init(&p, 1, 3);
    fmpq_poly_set_si(&p.entries[2], 9); /* (3r - 1)^2 + shift */
    fmpq_poly_set_si(&p.entries[1], -6);
    assert_true(rational_read(value, shift));
    fmpq_add_si(value, value, 1);
    fmpq_poly_set_fmpq(p.entries, value);
    const answer found = polynomial_is_nonnegative(&witness, &p, &rationals);
    assert_true(found == ANSWER_YES || fabs(witness - 1.0 / 3) < 1e-15);
    matrix_clear(&p);
    fmpq_clear(value);
    field_clear(&rationals);
    return found;
}

TEST(touching_zero_is_told_from_crossing_it)
{
    assert_int_equal(sign_of("0"), ANSWER_YES);
    assert_int_equal(sign_of("1e-60"), ANSWER_YES);
    assert_int_equal(sign_of("-1e-60"), ANSWER_NO);
}

/* The exact proof alone, without the search that usually comes first. */
TEST(the_proof_finds_a_narrow_instability)
{
    for (int root = 2; root <= 3; root++) {
        tableau method;
        load(&method, root == 2 ? "dimsim4" : "dimsim4:root=3");
        stability found = analyse(&method);
        double witness = 0;
        assert_int_equal(ray_is_stable(&witness, &found.polynomial, (direction){0, 1}),
                         root == 2 ? ANSWER_NO : ANSWER_YES);
        assert_true(root == 3 || (witness > 0 && witness < 0.6));
        stability_clear(&found);
        tableau_clear(&method);
    }
}

/* Roberts, Sarshar and Sandu, section 5.1: the disc |1 + w| < 1, whatever the angle. The classical
 * Runge-Kutta method reaches the real zero of z^3 + 4 z^2 + 12 z + 24. */
TEST(regions_have_their_known_sizes)
{
    static const char *const sources[] = {"ensemble8", "rk4_butcher.txt"};
    for (int k = 0; k < 2; k++) {
        tableau method;
        regions measured;
        load(&method, sources[k]);
        stability found = analyse(&method);
        regions_measure(&measured, NULL, &method, &found);
        require_close("extent", measured.real_extent, k ? 2.785293563 : 2, 1e-4);
        assert_int_equal(measured.count, k ? 0 : 3);
        for (int sector = 0; sector < measured.count; sector++)
            require_close("area", measured.sectors[sector].area, M_PI, 0.02);
        stability_clear(&found);
        tableau_clear(&method);
    }
}

RUN_TESTS(cmocka_unit_test(known_methods_get_their_verdicts_exact_or_rounded),
          cmocka_unit_test(a_hair_below_one_half_is_not_a_stable),
          cmocka_unit_test(the_axis_alone_does_not_decide),
          cmocka_unit_test(what_doubles_cannot_see_is_found),
          cmocka_unit_test(angles_are_bracketed),
          cmocka_unit_test(obreshkov_has_the_subdiagonal_pade_approximant),
          cmocka_unit_test(touching_zero_is_told_from_crossing_it),
          cmocka_unit_test(the_proof_finds_a_narrow_instability),
          cmocka_unit_test(regions_have_their_known_sizes))
