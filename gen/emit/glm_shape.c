#include "emit/shapes.h"

#include "methods/nodes.h"

static void sum_row(number *sum, const matrix *values, slong i)
{
    fmpq_poly_zero(sum);
    for (slong j = 0; j < values->columns; j++)
        fmpq_poly_add(sum, sum, matrix_entry(values, i, j));
}

/* The weights of the first stage and of the others' differences from it. */
static void define_in_differences(definitions *self, const char *name, const matrix *values,
                                  const field *in)
{
    fmpq_poly_t sum;
    fmpq_poly_init(sum);
    for (slong i = 0; i < values->rows; i++) {
        sum_row(sum, values, i);
        for (slong j = 0; j < values->columns; j++)
            define_number(self, (cell){name, i, j}, j == 0 ? sum : matrix_entry(values, i, j), in);
    }
    fmpq_poly_clear(sum);
}

static slong count_nonzero(const matrix *values)
{
    slong count = 0;
    for (slong k = 0; k < values->rows * values->columns; k++)
        count += !fmpq_poly_is_zero(&values->entries[k]);
    return count;
}

/* B h f + B-hat g = B (h f + g) + (B-hat - B) g. On integer nodes an ensemble's difference is
 * sparse, which saves a third of the products. */
static void define_slope_weights(definitions *self, const tableau *method)
{
    const matrix *of_f = tableau_block(method, "B_explicit", 0),
                 *of_g = tableau_block(method, "B_implicit", 0);
    matrix difference;
    matrix_init(&difference, of_g->rows, of_g->columns);
    for (slong k = 0; k < of_g->rows * of_g->columns; k++)
        fmpq_poly_sub(&difference.entries[k], &of_g->entries[k], &of_f->entries[k]);
    const bool is_whole = count_nonzero(&difference) + of_g->rows < count_nonzero(of_g);
    define_count(self, "WHOLE", is_whole);
    define_in_differences(self, "EXPLICIT", of_f, &method->field);
    define_in_differences(self, "IMPLICIT", is_whole ? &difference : of_g, &method->field);
    matrix_clear(&difference);
}

/* Equal rows that add up to 1. */
static bool is_rank_one(const matrix *values)
{
    fmpq_poly_t sum;
    fmpq_poly_init(sum);
    sum_row(sum, values, 0);
    bool holds = fmpq_poly_is_one(sum) && values->rows > 1;
    for (slong k = values->columns; k < values->rows * values->columns && holds; k++)
        holds = fmpq_poly_equal(&values->entries[k], &values->entries[k % values->columns]);
    fmpq_poly_clear(sum);
    return holds;
}

/* The weights that interpolate from the nodes to x: a row of the identity if x is a node. */
static void define_interpolation(definitions *self, const char *name, slong row,
                                 const fmpq_mat_t nodes, const fmpq_t x)
{
    fmpq_t weight, term;
    fmpq_init(weight);
    fmpq_init(term);
    for (slong j = 0; j < fmpq_mat_ncols(nodes); j++) {
        fmpq_one(weight);
        for (slong k = 0; k < fmpq_mat_ncols(nodes); k++) {
            if (k == j)
                continue;
            fmpq_sub(term, fmpq_mat_entry(nodes, 0, k), x);
            fmpq_mul(weight, weight, term);
            fmpq_sub(term, fmpq_mat_entry(nodes, 0, k), fmpq_mat_entry(nodes, 0, j));
            fmpq_div(weight, weight, term);
        }
        define_rational(self, (cell){name, row, j}, weight);
    }
    fmpq_clear(weight);
    fmpq_clear(term);
}

void define_parallel_glm(definitions *self, const tableau *method)
{
    const field *in = &method->field;
    fmpq_mat_t nodes;
    nodes_init_from(nodes, method);
    define_count(self, "STAGES", tableau_stages(method));
    define_word(self, "ENDING", glm_ending_names[method->ending]);
    define_count(self, "RANK_ONE", is_rank_one(tableau_block(method, "V", 0)));
    define_matrix(self, "NODE", tableau_block(method, "c", 0), in);
    define_matrix(self, "LAMBDA", tableau_block(method, "lambda", 0), in);
    define_slope_weights(self, method);
    define_matrix(self, "CARRY", tableau_block(method, "V", 0), in);
    define_history(self, method);
    fmpq_t x;
    fmpq_init(x);
    define_interpolation(self, "AT_ZERO", 0, nodes, x);
    fmpq_one(x);
    define_interpolation(self, "AT_ONE", 0, nodes, x);
    for (slong i = 0; i < fmpq_mat_ncols(nodes); i++) {
        fmpq_add_si(x, fmpq_mat_entry(nodes, 0, i), 1);
        define_interpolation(self, "AT_NEXT", i, nodes, x);
    }
    fmpq_clear(x);
    fmpq_mat_clear(nodes);
}
