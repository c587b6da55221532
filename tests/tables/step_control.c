/* The check of step control, on the derivation's numbers and on spoilt ones. */
#include "order/step_control.h"
#include "support/tables.h"

static const char *const methods[] = {"ensemble1",
                                      "ensemble2",
                                      "ensemble4",
                                      "ensemble5:lambda=2/3",
                                      "ensemble3:nodes=1/4:1/2:2",
                                      "dimsim2",
                                      "dimsim4",
                                      "dimsim6",
                                      "tsrk2",
                                      "tsrk3",
                                      "tsrk3:variant=local",
                                      "tsrk4",
                                      "tsrk6"};

/* The polynomial through s slopes is exact for y of degree s, and for no higher one. */
TEST(each_family_keeps_its_order_for_every_ratio)
{
    FOR_EACH_NAME (name, methods) {
        tableau method;
        control_numbers numbers;
        load(&method, name);
        control_numbers_init(&numbers, &method);
        const control_verdict found = control_check(&method, &numbers);
        require(control_holds(&found) && found.change_order == method.order &&
                    found.estimate_order == method.order,
                "%s: change %ld, estimate %ld", name, found.change_order, found.estimate_order);
        control_numbers_clear(&numbers);
        tableau_clear(&method);
    }
}

/* Adds 10^-30 times the sign, which no test in floating point would see. */
static void nudge(fmpq_t value, int sign)
{
    fmpq_t tiny;
    fmpq_init(tiny);
    fmpq_set_si(tiny, sign, 1);
    rational_scale_by_ten(tiny, -30);
    fmpq_add(value, value, tiny);
    fmpq_clear(tiny);
}

static void nudge_coefficient(fmpq_poly_t polynomial, slong power, int sign)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_poly_get_coeff_fmpq(value, polynomial, power);
    nudge(value, sign);
    fmpq_poly_set_coeff_fmpq(polynomial, power, value);
    fmpq_clear(value);
}

static void require_caught(const tableau *method, const control_numbers *numbers, const char *what,
                           slong row, slong place)
{
    const control_verdict found = control_check(method, numbers);
    require(!control_holds(&found), "%s: %s[%ld,%ld] passed", text_string(&method->name), what,
            (long)row, (long)place);
}

static void spoil_row(const tableau *method, const control_numbers *numbers, slong k)
{
    const history *past = &numbers->past;
    nudge(past->nodes + k, 1);
    require_caught(method, numbers, "nodes", 0, k);
    nudge(past->nodes + k, -1);
    for (slong power = 0; power <= k; power++) {
        nudge_coefficient(past->basis + k, power, 1);
        require_caught(method, numbers, "basis", k, power);
        nudge_coefficient(past->basis + k, power, -1);
        nudge_coefficient(past->integrals + k, power + 1, 1);
        require_caught(method, numbers, "integrals", k, power + 1);
        nudge_coefficient(past->integrals + k, power + 1, -1);
    }
    for (int row = 0; row < 2 && method->shape == SHAPE_TWO_STEP; row++) {
        nudge(numbers->quadratures[row] + k, 1);
        require_caught(method, numbers, "quadratures", row, k);
        nudge(numbers->quadratures[row] + k, -1);
    }
}

TEST(any_one_wrong_number_is_caught)
{
    static const char *const names[] = {"ensemble2", "ensemble5", "dimsim4", "tsrk3",
                                        "tsrk4:variant=local"};
    FOR_EACH_NAME (name, names) {
        tableau method;
        control_numbers numbers;
        load(&method, name);
        control_numbers_init(&numbers, &method);
        for (slong k = 0; k < numbers.past.count; k++)
            spoil_row(&method, &numbers, k);
        const control_verdict restored = control_check(&method, &numbers);
        assert_true(control_holds(&restored));
        control_numbers_clear(&numbers);
        tableau_clear(&method);
    }
}

/* With the last node at 2 and a ratio of 1/2, the new last stage lies on the old one. */
TEST(an_estimate_that_vanishes_at_some_ratio_is_noticed)
{
    for (int last = 1; last <= 2; last++) {
        tableau method;
        control_numbers numbers;
        load(&method, last == 1 ? "ensemble2:nodes=0:1" : "ensemble2:nodes=0:2");
        control_numbers_init(&numbers, &method);
        assert_int_equal(control_check(&method, &numbers).may_be_blind, last == 2);
        control_numbers_clear(&numbers);
        tableau_clear(&method);
    }
}

RUN_TESTS(cmocka_unit_test(each_family_keeps_its_order_for_every_ratio),
          cmocka_unit_test(any_one_wrong_number_is_caught),
          cmocka_unit_test(an_estimate_that_vanishes_at_some_ratio_is_noticed))
