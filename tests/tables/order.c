/* Orders of the built-in families. */
#include "stability/stability.h"
#include "support/tables.h"

static verdict check(const tableau *method, const char *tolerance)
{
    return check_as(method, (order_request){.has_tolerance = true,
                                            .tolerance = strtod(tolerance, NULL),
                                            .is_brief = true});
}

TEST(known_orders)
{
    static const struct {
        const char *name;
        long order, stage_order;
    } cases[] = {
        {"hbrk8", 8, 8},
        {"hbrk9:derivatives=3", 10, 9},
        {"hbrk3:derivatives=1", 4, 3},             /* Lobatto IIIA */
        {"hbrk2:derivatives=1,nodes=1/3:1", 3, 2}, /* Radau IIA */
        {"hbrk1:derivatives=1,nodes=1/2", 2, 1},   /* the midpoint rule */
        {"hbrk3:derivatives=3,nodes=0", 3, 3},     /* Taylor */
        {"hbrk40", 40, 40},
        {"obreshkov1", 1, 1},
        {"obreshkov8", 8, 8},
        {"obreshkov41", 41, 41},
        {"hbpc8", 8, 8},
        {"hbpc8:sweeps=0", 2, 8},
        {"hbpc8:sweeps=2", 4, 8},
        {"hbpc8:sweeps=3,variant=pipelined", 4, 8},
        {"hbpc8:variant=low", 2, 8},
        {"hermite12", 12, 12},
        {"hermite12:sweeps=5", 11, 12},
        {"ensemble1", 1, 1},
        {"ensemble9:lambda=2/3", 9, 9},
        {"ensemble20", 20, 20},
        {"dimsim1", 1, 1},
        {"dimsim20", 20, 20},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        tableau method;
        derive(&method, cases[k].name);
        const verdict found = check(&method, "0");
        require(found.order == cases[k].order && found.stage_order == cases[k].stage_order,
                "%s: order %ld, stage order %ld", cases[k].name, found.order, found.stage_order);
        assert_true(found.residual == 0);
        tableau_clear(&method);
    }
}

static void perturb(const tableau *method, uint64_t *seed)
{
    const int embedded = tableau_block(method, "bhat", 1) ? (int)tableau_derivatives(method) : 0;
    const matrix *values =
        &method->blocks[1 + random_below(seed, (int)method->block_count - 1 - embedded)]->values;
    number *entry = &values->entries[random_below(seed, (int)(values->rows * values->columns))];
    fmpq_t change;
    fmpq_init(change);
    rational_read(change, "1e-40");
    fmpq_poly_add_fmpq(entry, entry, change);
    fmpq_clear(change);
}

TEST(random_methods_pass_and_no_changed_weight_does)
{
    uint64_t seed = 9;
    for (int trial = 0; trial < 100; trial++) {
        const int count = 2 + random_below(&seed, 4), derivatives = 1 + random_below(&seed, 4);
        text name = {0};
        tableau method;
        text_format(&name, "hbrk%d:derivatives=%d,nodes=", count * derivatives, derivatives);
        add_random_nodes(&name, &seed, count);
        derive(&method, name.bytes);
        const verdict intact = check(&method, "0");
        require(intact.order == method.order && intact.stage_order >= count * derivatives, "%s",
                name.bytes);
        perturb(&method, &seed);
        require(check(&method, "0").stage_order < derivatives, "%s", name.bytes);
        const verdict lenient = check(&method, "1e-30");
        require(lenient.order == method.order && lenient.residual > 0, "%s", name.bytes);
        tableau_clear(&method);
        text_clear(&name);
    }
}

TEST(random_general_linear_methods_pass_and_no_changed_entry_does)
{
    uint64_t seed = 10;
    for (int trial = 0; trial < 60; trial++) {
        const int order = 2 + random_below(&seed, 5);
        const bool is_dimsim = trial % 2;
        const int choice = 1 + random_below(&seed, order);
        text name = {0};
        tableau method;
        text_format(&name, "%s%d:%s=%d,nodes=", is_dimsim ? "dimsim" : "ensemble", order,
                    is_dimsim ? "root" : "lambda", choice);
        add_random_nodes(&name, &seed, order);
        derive(&method, name.bytes);
        const verdict intact = check(&method, "0");
        require(intact.order >= order && intact.residual == 0, "%s", name.bytes);
        stability stiff;
        failure why;
        assert_true(order > 4 || (stability_analyse(&stiff, &method, &why) &&
                                  stiff.vanishes_at_infinity == (is_dimsim || choice == 1)));
        if (order <= 4)
            stability_clear(&stiff);
        perturb(&method, &seed);
        require(check(&method, "0").order < order, "%s", name.bytes);
        tableau_clear(&method);
        text_clear(&name);
    }
}

RUN_TESTS(cmocka_unit_test(known_orders),
          cmocka_unit_test(random_methods_pass_and_no_changed_weight_does),
          cmocka_unit_test(random_general_linear_methods_pass_and_no_changed_entry_does))
