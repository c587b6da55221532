/* Orders of tables from files, exact and rounded, and the search for a mistyped entry. */
#include "support/tables.h"

#define RK4_ROWS "0 0 0 0\n1/2 0 0 0\n0 1/2 0 0\n0 0 1 0\n"
#define RK4_WEIGHTS "1/6 1/3 1/3 1/6\n"

/* Butcher's almost Runge-Kutta method of order 4, and his DIMSIM of type 1 and order 2. */
#define ALMOST_RK                                                                                  \
    "c\n1 1/2 1 1\nA\n1/16\n-1/4 2\n0 2/3 1/6\nU\n1 1 1/2\n1 7/16 1/16\n1 -3/4 -1/4\n1 1/6 0\n"    \
    "B\n0 2/3 1/6 0\n0 0 0 1\n-1/3 0 -2/3 2\nV\n1 1/6 0\n0 0 0\n0 -1 0\n"
#define DIMSIM2 "c\n0 1\nA\n0 0\n2 0\nU\n1 0\n0 1\nB\n5/4 1/4\n3/4 -1/4\nV\n1/2 1/2\n1/2 1/2\n"

/* Chan and Tsai's explicit method with two derivatives. */
#define TWO_DERIVATIVES "c\n0 1/2\nB1\n0 0\n1/2 0\nB2\n0 0\n1/8 0\nb1\n1 0\nb2\n1/6 1/3\n"

static const struct {
    const char *source;
    long order, stage_order, embedded_order;
    bool is_exact;
} published[] = {
    {"dormand_prince.txt", 5, 1, 4, true},
    {"dormand_prince_arkode.txt", 5, 1, 4, false},
    {"ark324.txt", 3, 1, 2, false},
    {"ars443.txt", 3, 1, -1, true},
    {"rk4_butcher.txt", 4, 1, -1, true},
    {"gauss2.tex", 4, 2, -1, true},
    {"sdirk2.json", 2, 1, -1, true},
    {"kutta3.m", 3, 1, -1, true},
    {"feagin10.txt", 10, 1, -1, false},
    {"g = 1 - 0.5*2^0.5\nA\ng\n1-g g\nb\n1-g g\n", 2, 1, -1, true},
    {RADAU5, 5, 3, -1, true},
    {TWO_DERIVATIVES, 4, 2, -1, true},
    {ALMOST_RK, 4, 2, -1, true},
    {DIMSIM2, 2, 2, -1, true},
    {BDF3, 3, 3, -1, true},
    {BDF4, 4, 4, -1, true},
    {ADAMS2, 2, 2, -1, true},
    {"A\n" RK4_ROWS "U\n1\n1\n1\n1\nB\n" RK4_WEIGHTS "V\n1\n", 4, 1, -1, true},
    {"u\n0 0 0 0\nA\n" RK4_ROWS "B\n0\n0 0\n0 0 0\ntheta = 0\nv\n" RK4_WEIGHTS "w\n0 0 0 0\n", 4, 1,
     -1, true},
};

TEST(published_methods_have_their_orders)
{
    for (size_t k = 0; k < COUNT(published); k++) {
        tableau method;
        load(&method, published[k].source);
        const verdict found = check_as(&method, (order_request){0});
        require(
            found.order == published[k].order && found.stage_order == published[k].stage_order &&
                found.embedded_order == published[k].embedded_order &&
                (found.residual == 0) == published[k].is_exact &&
                found.found.of[OF_STEP].possible == found.order && found.repairs.count == 0,
            "%s: orders %ld, %ld, %ld; residual %g; %d repairs", published[k].source, found.order,
            found.stage_order, found.embedded_order, found.residual, found.repairs.count);
        tableau_clear(&method);
    }
}

static verdict check_source(const char *source, order_request asked)
{
    tableau method;
    load(&method, source);
    verdict found = check_as(&method, asked);
    verdict_clear(&found);
    tableau_clear(&method);
    return found;
}

TEST(coupling_counts)
{
    const verdict found = check_source("mismatched_pair.txt", (order_request){0});
    assert_true(found.order == 2 && found.part_orders[0] == 4 && found.part_orders[1] == 4);
}

/* Dormand and Prince give 3.99e-4; the classical method has sqrt(1745) / 2880. */
TEST(error_norms_and_residuals_are_the_known_ones)
{
    const verdict prince = check_source("dormand_prince.txt", (order_request){0});
    require_close("norm", prince.error_norm, 3.99e-4, 5e-7);
    require_close("largest", prince.largest_coefficient, 25360.0 / 2187, 1e-14);
    require_close("norm", check_source("rk4_butcher.txt", (order_request){0}).error_norm,
                  sqrt(1745) / 2880, 1e-15);
    require_close("residual", check_source("ark324.txt", (order_request){0}).residual, 1.3e-26,
                  5e-28);
    require_close("residual",
                  check_source("dormand_prince_arkode.txt", (order_request){0}).residual, 2e-15,
                  5e-16);
}

TEST(a_given_tolerance_replaces_the_digits)
{
    assert_int_equal(
        check_source("ark324.txt", (order_request){.has_tolerance = true, .tolerance = 1e-20})
            .order,
        3);
    assert_true(
        check_source("ark324.txt", (order_request){.has_tolerance = true, .tolerance = 1e-30})
            .order < 2);
    assert_true(
        check_source("dormand_prince_arkode.txt", (order_request){.has_tolerance = true}).order <
        2);
}

/* With c_2 wrong, the classical method integrates y' = t to first order only. */
TEST(nodes_that_are_not_the_row_sums_count)
{
    assert_int_equal(
        check_source("c\n0 1/3 1/2 1\nA\n" RK4_ROWS "b\n" RK4_WEIGHTS, (order_request){0}).order,
        1);
}

TEST(rounding_never_raises_the_order_and_enough_digits_keep_it)
{
    static const struct {
        const char *source;
        long order;
    } cases[] = {{"dormand_prince.txt", 5},
                 {"ars443.txt", 3},
                 {"rk4_butcher.txt", 4},
                 {RADAU5, 5},
                 {ALMOST_RK, 4},
                 {"hbrk8", 8},
                 {"obreshkov21", 21},
                 {"dimsim4", 4},
                 {"ensemble6", 6},
                 {"hbpc6:sweeps=2", 4}};
    for (size_t k = 0; k < COUNT(cases); k++)
        for (slong digits = 2; digits <= 40; digits += 1 + digits / 4) {
            tableau method;
            load(&method, cases[k].source);
            rewrite(&method, digits);
            const verdict found = check_briefly(&method);
            const long possible = found.found.of[OF_STEP].possible;
            require(found.order <= cases[k].order && possible >= cases[k].order &&
                        (digits < 16 || possible == found.order),
                    "%s to %ld digits: %ld to %ld", cases[k].source, (long)digits, found.order,
                    possible);
            tableau_clear(&method);
        }
}

TEST(digits_beyond_the_right_ones_are_a_near_miss)
{
    tableau method;
    load(&method, "ark324.txt");
    rewrite(&method, 40);
    const verdict found = check_briefly(&method);
    assert_true(found.order < 2 && found.near_order == 3 && found.near_reading.digits > 20 &&
                found.near_reading.digits < 27);
    tableau_clear(&method);
}

/* Changes one entry of the step, and returns its place. */
static repair mistype(const tableau *method, uint64_t *seed)
{
    for (;;) {
        block *each = method->blocks[random_below(seed, (int)method->block_count)];
        const slong index = random_below(seed, (int)(each->values.rows * each->values.columns));
        if (each->is_derived)
            continue;
        fmpq_t change;
        fmpq_init(change);
        fmpq_set_si(change, 1 + random_below(seed, 9), 1);
        rational_scale_by_ten(change, -2 - random_below(seed, 8));
        fmpq_poly_add_fmpq(&each->values.entries[index], &each->values.entries[index], change);
        fmpq_clear(change);
        return (repair){.block = each, .index = index};
    }
}

TEST(every_changed_entry_is_caught_and_most_are_located)
{
    static const char *const sources[] = {"dormand_prince.txt",
                                          "dormand_prince_arkode.txt",
                                          "ark324.txt",
                                          "ars443.txt",
                                          "gauss2.tex",
                                          "kutta3.m",
                                          RADAU5,
                                          TWO_DERIVATIVES,
                                          ALMOST_RK,
                                          "hbrk6",
                                          "obreshkov7",
                                          "dimsim3",
                                          "ensemble4",
                                          "hbpc4"};
    uint64_t seed = 6;
    int located = 0, trials = 0;
    FOR_EACH_NAME (source, sources)
        for (int trial = 0; trial < 12; trial++, trials++) {
            tableau method;
            load(&method, source);
            rewrite(&method, 0);
            const verdict intact = check_briefly(&method);
            const repair place = mistype(&method, &seed);
            verdict found = check_as(&method, (order_request){.wanted = intact.order});
            require(findings_score(&found.found) < findings_score(&intact.found), "%s: %s[%ld]",
                    source, place.block->label, (long)place.index);
            for (int k = 0; k < found.repairs.count; k++)
                located += found.repairs.found[k].block == place.block &&
                           found.repairs.found[k].index == place.index;
            verdict_clear(&found);
            tableau_clear(&method);
        }
    require(located >= trials * 9 / 10, "%d of %d", located, trials);
}

RUN_TESTS(cmocka_unit_test(published_methods_have_their_orders), cmocka_unit_test(coupling_counts),
          cmocka_unit_test(error_norms_and_residuals_are_the_known_ones),
          cmocka_unit_test(a_given_tolerance_replaces_the_digits),
          cmocka_unit_test(nodes_that_are_not_the_row_sums_count),
          cmocka_unit_test(rounding_never_raises_the_order_and_enough_digits_keep_it),
          cmocka_unit_test(digits_beyond_the_right_ones_are_a_near_miss),
          cmocka_unit_test(every_changed_entry_is_caught_and_most_are_located))
