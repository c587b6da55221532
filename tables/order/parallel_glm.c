/* Theorem 2.1 of Roberts, Sarshar and Sandu, "Parallel implicit-explicit general linear methods",
 * for A = 0, A-hat = lambda I and U = I. Then (7a) and (7b) hold for exactly one W and W-hat, and
 * it is (7c) and (7d) that can fail. */
#include "order/conditions.h"

#include <math.h>

/* C, with so many columns (equation 6). */
static void init_vandermonde(matrix *c, const tableau *method, slong columns)
{
    const matrix *nodes = tableau_block(method, "c", 0);
    matrix_init(c, nodes->columns, columns);
    for (slong i = 0; i < c->rows; i++) {
        number *row = matrix_entry(c, i, 0);
        fmpq_poly_one(row);
        for (slong k = 1; k < columns; k++) {
            number_multiply(&row[k], &row[k - 1], &nodes->entries[i], &method->field);
            fmpq_poly_scalar_div_si(&row[k], &row[k], k);
        }
    }
}

/* The shift K, and E = exp(K). */
static void init_toeplitz(matrix *shift, matrix *exponential, slong size)
{
    matrix_init(shift, size, size);
    matrix_init_identity(exponential, size);
    for (slong i = 0; i + 1 < size; i++) {
        fmpq_poly_one(matrix_entry(shift, i, i + 1));
        for (slong j = i + 1; j < size; j++)
            fmpq_poly_scalar_div_si(matrix_entry(exponential, i, j),
                                    matrix_entry(exponential, i, j - 1), j - i);
    }
}

/* W E - B C K - V W, where W = C - A C K and A = diagonal I. */
static void init_residual(matrix *residual, const tableau *method, const char *weights,
                          const number *diagonal, slong columns)
{
    const field *in = &method->field;
    matrix c, shift, exponential, slopes, w, term;
    init_vandermonde(&c, method, columns);
    init_toeplitz(&shift, &exponential, columns);
    matrix_init_product(&slopes, &c, &shift, in);
    matrix_init_product(&w, &c, &shift, in);
    matrix_scale(&w, diagonal, in);
    matrix_subtract(&w, &c, &w);
    matrix_init_product(residual, &w, &exponential, in);
    const matrix *factors[][2] = {{tableau_block(method, weights, 0), &slopes},
                                  {tableau_block(method, "V", 0), &w}};
    for (int k = 0; k < 2; k++) {
        matrix_init_product(&term, factors[k][0], factors[k][1], in);
        matrix_subtract(residual, residual, &term);
        matrix_clear(&term);
    }
    matrix *temporaries[] = {&c, &shift, &exponential, &slopes, &w};
    for (size_t k = 0; k < sizeof temporaries / sizeof(matrix *); k++)
        matrix_clear(temporaries[k]);
}

/* Column k of the two residuals is the condition of order k. */
static bool column_passes(verdict *found, const judge *self, const matrix residuals[2], slong k)
{
    double largest = 0, size = 0;
    for (int part = 0; part < 2; part++)
        for (slong i = 0; i < residuals[part].rows; i++) {
            if (!judge_accepts(self, matrix_entry(&residuals[part], i, k), &size)) {
                text_format(&found->limit,
                            "condition (7%c) of order %ld, which row %ld misses by %.3g",
                            'c' + part, (long)k, (long)i + 1, size);
                return false;
            }
            largest = fmax(largest, size);
        }
    found->residual = fmax(found->residual, largest);
    return true;
}

/* The least k <= size with N^k e_j = 0, or 0 if there is none. */
static slong steps_to_vanish(const matrix *n, slong j, const field *in)
{
    matrix vector, next;
    matrix_init(&vector, n->rows, 1);
    fmpq_poly_one(&vector.entries[j]);
    slong steps = 0;
    for (; steps < n->rows && !matrix_is_zero(&vector); steps++) {
        matrix_init_product(&next, n, &vector, in);
        matrix_clear(&vector);
        vector = next;
    }
    const bool vanished = matrix_is_zero(&vector);
    matrix_clear(&vector);
    return vanished ? steps : 0;
}

/* -lambda M(infinity) = B-hat - lambda V. A chain of full length is a basis, and settles it. */
static bool is_nilpotent_at_infinity(const tableau *method)
{
    const number *lambda = tableau_block(method, "lambda", 0)->entries;
    const slong s = tableau_stages(method);
    matrix n;
    matrix_init(&n, s, s);
    matrix_add(&n, &n, tableau_block(method, "V", 0));
    matrix_scale(&n, lambda, &method->field);
    matrix_subtract(&n, tableau_block(method, "B_implicit", 0), &n);
    slong steps = steps_to_vanish(&n, 0, &method->field);
    for (slong j = 1; j < s && steps > 0 && steps < s; j++)
        steps = steps_to_vanish(&n, j, &method->field);
    matrix_clear(&n);
    return steps > 0 && !fmpq_poly_is_zero(lambda);
}

void check_parallel_glm(verdict *found, const judge *self)
{
    const tableau *method = self->method;
    const slong columns = tableau_stages(method) + 3;
    fmpq_poly_t zero;
    matrix residuals[2];
    fmpq_poly_init(zero);
    init_residual(&residuals[0], method, "B_explicit", zero, columns);
    init_residual(&residuals[1], method, "B_implicit", tableau_block(method, "lambda", 0)->entries,
                  columns);
    slong passed = 0;
    while (passed < columns && column_passes(found, self, residuals, passed))
        passed++;
    if (passed == columns)
        text_add(&found->limit, "the orders that were tried");
    found->order = found->stage_order = passed > 0 ? passed - 1 : 0;
    found->has_nilpotency = true;
    found->nilpotent = is_nilpotent_at_infinity(method);
    matrix_clear(&residuals[0]);
    matrix_clear(&residuals[1]);
    fmpq_poly_clear(zero);
}
