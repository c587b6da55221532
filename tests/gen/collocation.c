#include "methods/collocation.h"
#include "methods/nodes.h"
#include "methods/splitting.h"
#include "support/exact.h"

/* Schütz, Seal and Zeifang, equations (2) to (4), as printed. */
TEST(the_hbpc_papers_tableaux)
{
    static const char *const cases[][4] = {
        {"hbrk4", "0 1", "0 0 1/2 1/2", "0 0 1/12 -1/12"},
        {"hbpc6", "0 1/2 1", "0 0 0  101/480 8/30 55/2400  7/30 16/30 7/30",
         "0 0 0  65/4800 -25/600 -25/8000  5/300 0 -5/300"},
        {"hbrk8", "0 1/3 2/3 1",
         "0 0 0 0  6893/54432 313/2016 89/2016 397/54432  223/1701 20/63 13/63 20/1701 "
         "31/224 81/224 81/224 31/224",
         "0 0 0 0  1283/272160 -851/30240 -269/30240 -163/272160  43/8505 -16/945 -19/945 -8/8505 "
         "19/3360 -9/1120 9/1120 -19/3360"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        tableau method;
        derive(&method, cases[k][0]);
        require_block(&method, "c", cases[k][1]);
        require_block(&method, "B1", cases[k][2]);
        require_block(&method, "B2", cases[k][3]);
        tableau_clear(&method);
    }
}

/* Dittmann, Appendix A. */
TEST(the_hermite_papers_weights)
{
    static const char *const cases[][7] = {
        {"hermite6", "1/2 1/2", "1/10 -1/10", "1/120 1/120"},
        {"hermite8", "1/2 1/2", "3/28 -3/28", "1/84 1/84", "1/1680 -1/1680"},
        {"hermite10", "1/2 1/2", "1/9 -1/9", "1/72 1/72", "1/1008 -1/1008", "1/30240 1/30240"},
        {"hermite12", "1/2 1/2", "5/44 -5/44", "1/66 1/66", "1/792 -1/792", "1/15840 1/15840",
         "1/665280 -1/665280"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        tableau method;
        derive(&method, cases[k][0]);
        assert_int_equal(tableau_derivatives(&method), 3 + k);
        for (size_t d = 1; d <= 3 + k; d++)
            require_block(&method, (char[]){'b', (char)('0' + d), '\0'}, cases[k][d]);
        tableau_clear(&method);
    }
}

TEST(one_derivative_gives_radau_iia)
{
    tableau method;
    derive(&method, "hbrk2:derivatives=1,nodes=1:1/3");
    require_block(&method, "B1", "5/12 -1/12 3/4 1/4");
    assert_int_equal(method.order, 3);
    assert_string_equal(text_string(&method.name), "hbrk2:derivatives=1,nodes=1/3:1");
    tableau_clear(&method);
}

/* Entry (row, column) of the matrix that couples the Taylor coefficients at the nonzero nodes. */
static void coupling_entry(arb_t entry, const tableau *method, const slong *node_of, slong row,
                           slong column)
{
    const slong m = tableau_derivatives(method);
    arb_zero(entry);
    if (row % m == 0) {
        const matrix *weights = tableau_block(method, "B", column % m + 1);
        number_enclose(entry, matrix_entry(weights, node_of[row / m], node_of[column / m]),
                       &method->field, 200);
        for (slong k = 2; k <= column % m; k++)
            arb_mul_si(entry, entry, k, 200);
    } else if (column == row - 1) {
        arb_one(entry);
        arb_div_si(entry, entry, row % m, 200);
    }
}

/* The largest entry of A - Re(from_modes diag(shifts) to_modes). */
static double splitting_error(const char *name)
{
    tableau method;
    fmpq_mat_t nodes;
    splitting parts;
    acb_t total, term;
    slong node_of[8] = {0}, stages = 0;
    derive(&method, name);
    nodes_init_from(nodes, &method);
    for (slong j = 0; j < fmpq_mat_ncols(nodes); j++)
        if (!fmpq_is_zero(fmpq_mat_entry(nodes, 0, j)))
            node_of[stages++] = j;
    slong counts[8];
    collocation_read_counts(counts, &method);
    splitting_init(&parts, nodes, counts, 53);
    acb_init(total);
    acb_init(term);
    const slong size = stages * tableau_derivatives(&method);
    double largest = 0;
    for (slong k = 0; k < size * size; k++) {
        coupling_entry(acb_realref(total), &method, node_of, k / size, k % size);
        for (slong q = 0; q < parts.count; q++) {
            acb_mul(term, acb_mat_entry(parts.from_modes, k / size, q),
                    acb_mat_entry(parts.shifts, 0, q), 200);
            acb_submul(total, term, acb_mat_entry(parts.to_modes, q, k % size), 200);
        }
        largest = worse(largest, fabs(arf_get_d(arb_midref(acb_realref(total)), ARF_RND_NEAR)));
    }
    acb_clear(total);
    acb_clear(term);
    splitting_clear(&parts);
    fmpq_mat_clear(nodes);
    tableau_clear(&method);
    return largest;
}

TEST(the_splitting_diagonalises_the_coupling)
{
    uint64_t seed = 7;
    for (int trial = 0; trial < 40; trial++) {
        const int count = 1 + random_below(&seed, 4), derivatives = 1 + random_below(&seed, 3);
        text name = {0};
        text_format(&name, "hbrk%d:derivatives=%d,nodes=", count * derivatives, derivatives);
        add_random_nodes(&name, &seed, count);
        require_close(name.bytes, splitting_error(name.bytes), 0, 1e-30);
        text_clear(&name);
    }
}

RUN_TESTS(cmocka_unit_test(the_hbpc_papers_tableaux), cmocka_unit_test(the_hermite_papers_weights),
          cmocka_unit_test(one_derivative_gives_radau_iia),
          cmocka_unit_test(the_splitting_diagonalises_the_coupling))
