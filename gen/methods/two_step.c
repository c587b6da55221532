#include "methods/two_step.h"

void two_step_add_blocks(tableau *method, slong stages)
{
    method->shape = SHAPE_TWO_STEP;
    tableau_add_vector(method, "c", 0, stages);
    tableau_add_scalar(method, "theta");
    tableau_add_vector(method, "v", 0, stages);
    tableau_add_vector(method, "w", 0, stages);
    for (int ghost = 0; ghost < 2; ghost++) {
        tableau_add_vector(method, ghost ? "u_ghost" : "u", 0, stages);
        tableau_add_matrix(method, ghost ? "A_ghost" : "A", 0, stages, stages);
        tableau_add_matrix(method, ghost ? "B_ghost" : "B", 0, stages, stages);
    }
}

/* Rows that share their conditions' form: u, A and B with the nodes; or theta, v and w with 1. */
typedef struct rows {
    const matrix *nodes, *targets, *u, *now, *before;
    slong conditions; /* for each row */
    slong gap;        /* entry (i, j) of `now` may be nonzero for j + gap <= i */
    bool is_ghost, moves_diagonal;
} rows;

/* The unknowns are the entries of `now`, then of `before`, then the common diagonal. Returns -1 for
 * an entry that stays. */
static slong unknown_of(const rows *self, slong i, slong j, bool is_before)
{
    const slong s = self->nodes->columns, size = self->now->rows * s;
    if (is_before)
        return self->is_ghost && i == 0 && j == s - 1 ? -1 : size + i * s + j;
    return j + self->gap <= i ? i * s + j : i == j && self->moves_diagonal ? 2 * size : -1;
}

/* Equation 2.5 or 2.6, times (nu - 1)!: the weights of the unknowns, and what is still missing. */
static void fill_condition(fmpq *weights, fmpq_t missing, const rows *self, slong i, slong nu)
{
    fmpq_t x, entry;
    fmpq_init(x);
    fmpq_init(entry);
    fmpq_poly_get_coeff_fmpq(x, &self->targets->entries[i], 0);
    fmpq_pow_si(missing, x, nu);
    fmpq_poly_get_coeff_fmpq(entry, &self->u->entries[i], 0);
    (nu % 2 ? fmpq_add : fmpq_sub)(missing, missing, entry);
    fmpq_set_si(x, 1, (ulong)nu);
    fmpq_mul(missing, missing, x);
    for (slong k = 0; k < 2 * self->nodes->columns; k++) {
        const slong j = k / 2, unknown = unknown_of(self, i, j, k % 2);
        fmpq_poly_get_coeff_fmpq(x, &self->nodes->entries[j], 0);
        fmpq_sub_si(x, x, k % 2);
        fmpq_pow_si(x, x, nu - 1);
        fmpq_poly_get_coeff_fmpq(entry, matrix_entry(k % 2 ? self->before : self->now, i, j), 0);
        fmpq_submul(missing, entry, x);
        if (unknown >= 0)
            fmpq_set(weights + unknown, x);
    }
    fmpq_clear(x);
    fmpq_clear(entry);
}

/* The least solution of C x = r is C^T (C C^T)^-1 r. */
static bool solve_least(fmpq_mat_t change, const fmpq_mat_t weights, const fmpq_mat_t missing)
{
    const slong count = fmpq_mat_nrows(weights);
    fmpq_mat_t transposed, gram, multipliers;
    fmpq_mat_init(transposed, fmpq_mat_ncols(weights), count);
    fmpq_mat_init(gram, count, count);
    fmpq_mat_init(multipliers, count, 1);
    fmpq_mat_transpose(transposed, weights);
    fmpq_mat_mul(gram, weights, transposed);
    const bool is_regular = fmpq_mat_solve(multipliers, gram, missing);
    fmpq_mat_mul(change, transposed, multipliers);
    fmpq_mat_clear(transposed);
    fmpq_mat_clear(gram);
    fmpq_mat_clear(multipliers);
    return is_regular;
}

static bool correct(const rows *self)
{
    const slong s = self->nodes->columns, count = self->now->rows * self->conditions,
                unknowns = 2 * self->now->rows * s + 1;
    fmpq_mat_t weights, missing, change;
    fmpq_mat_init(weights, count, unknowns);
    fmpq_mat_init(missing, count, 1);
    fmpq_mat_init(change, unknowns, 1);
    for (slong k = 0; k < count; k++)
        fill_condition(fmpq_mat_entry(weights, k, 0), fmpq_mat_entry(missing, k, 0), self,
                       k / self->conditions, k % self->conditions + 1);
    const bool ok = solve_least(change, weights, missing);
    for (slong k = 0; k + 1 < unknowns && ok; k++) {
        number *entry = &(k % 2 ? self->before : self->now)->entries[k / 2];
        const slong unknown = unknown_of(self, k / 2 / s, k / 2 % s, k % 2);
        if (unknown >= 0)
            fmpq_poly_add_fmpq(entry, entry, fmpq_mat_entry(change, unknown, 0));
    }
    fmpq_mat_clear(weights);
    fmpq_mat_clear(missing);
    fmpq_mat_clear(change);
    return ok;
}

bool two_step_correct(tableau *method, diagonal_rule diagonal)
{
    const matrix *nodes = tableau_block(method, "c", 0), *a = tableau_block(method, "A", 0);
    const slong stage_order = FLINT_MAX(method->order - 1, 1);
    matrix one;
    matrix_init_identity(&one, 1);
    const bool ok =
        correct(&(rows){nodes, nodes, tableau_block(method, "u", 0), a,
                        tableau_block(method, "B", 0), stage_order, 1, false,
                        diagonal == DIAGONAL_MOVES && !fmpq_poly_is_zero(a->entries)}) &&
        correct(&(rows){nodes, nodes, tableau_block(method, "u_ghost", 0),
                        tableau_block(method, "A_ghost", 0), tableau_block(method, "B_ghost", 0),
                        stage_order, 2, true, false}) &&
        correct(&(rows){nodes, &one, tableau_block(method, "theta", 0),
                        tableau_block(method, "v", 0), tableau_block(method, "w", 0), method->order,
                        -nodes->columns, false, false});
    matrix_clear(&one);
    return ok;
}

bool two_step_is_zero_stable(const tableau *method, failure *why)
{
    const double theta =
        number_approximate(tableau_block(method, "theta", 0)->entries, &method->field);
    return (theta > -1 && theta <= 1) ||
           fail_input(
               why,
               "with theta = %g errors grow at any step size; it must be above -1, and at most 1",
               theta);
}
