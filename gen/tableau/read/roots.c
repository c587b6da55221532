/* The irrational numbers of a file, each of which may enlarge its field. */
#include "tableau/read/expression.h"

#include "exact/extension.h"

enum { BITS = 1024, MOST_ROOT_BITS = 20000 };

static bool is_same(const known_root *known, const matrix *lower, slong index)
{
    bool same = known->index == index && known->lower.columns == lower->columns;
    for (slong j = 0; j < lower->columns && same; j++)
        same = fmpq_poly_equal(&known->lower.entries[j], &lower->entries[j]);
    return same;
}

static void follow_growth(evaluator *self, const number *old_lambda)
{
    self->field_grew = true;
    for (int k = 0; k < self->root_count; k++) {
        known_root *each = &self->roots[k];
        for (slong j = 0; j < each->lower.columns; j++)
            number_substitute(&each->lower.entries[j], old_lambda, self->field);
        if (k + 1 < self->root_count)
            number_substitute(&each->value, old_lambda, self->field);
    }
}

/* Takes over `lower`. */
static const char *take_root(evaluator *self, number *x, matrix *lower, slong index,
                             const arb_t ball)
{
    int k = 0;
    while (k < self->root_count && !is_same(&self->roots[k], lower, index))
        k++;
    if (k < self->root_count || k == MOST_ROOTS) {
        matrix_clear(lower);
        if (k == MOST_ROOTS)
            return "is one root too many; the limit is 32 different ones, so use decimals";
        fmpq_poly_set(x, &self->roots[k].value);
        return NULL;
    }
    known_root *added = &self->roots[self->root_count++];
    const slong degree = fmpq_poly_degree(self->field->minimal);
    fmpq_poly_t old_lambda;
    *added = (known_root){.lower = *lower, .index = index};
    fmpq_poly_init(&added->value);
    fmpq_poly_init(old_lambda);
    const bool fits = field_adjoin(self->field, &added->value, old_lambda, lower, ball);
    if (fmpq_poly_degree(self->field->minimal) > degree)
        follow_growth(self, old_lambda);
    fmpq_poly_set(x, &added->value);
    fmpq_poly_clear(old_lambda);
    return fits ? NULL : "takes the table's numbers beyond degree 64, the limit; use decimals";
}

const char *evaluator_radical(evaluator *self, number *x, slong n)
{
    const int sign = number_sign(x, self->field);
    if (sign == 0 || n == 1)
        return NULL;
    if (sign < 0 && n % 2 == 0)
        return "takes an even root of a negative number";
    if (n > FIELD_MOST_DEGREE || number_bits(x) > MOST_ROOT_BITS)
        return "takes too high a root, or that of too long a number";
    matrix lower;
    arb_t ball;
    matrix_init(&lower, 1, n);
    arb_init(ball);
    fmpq_poly_scalar_mul_si(lower.entries, x, -sign);
    number_enclose(ball, x, self->field, BITS);
    arb_abs(ball, ball);
    arb_root_ui(ball, ball, (ulong)n, BITS);
    const char *fault = take_root(self, x, &lower, -1, ball);
    fmpq_poly_scalar_mul_si(x, x, sign);
    arb_clear(ball);
    return fault;
}

const char *evaluator_zero(evaluator *self, number *x, const fmpq_poly_t polynomial, slong k)
{
    const slong degree = fmpq_poly_degree(polynomial);
    if (degree < 1 || number_bits(polynomial) > MOST_ROOT_BITS ||
        !fmpq_poly_is_squarefree(polynomial))
        return "needs a polynomial of moderate size whose zeros are simple";
    fmpz_poly_t whole;
    fmpz_poly_init(whole);
    fmpq_poly_get_numerator(whole, polynomial);
    acb_ptr zeros = _acb_vec_init(degree);
    arb_fmpz_poly_complex_roots(zeros, whole, 0, BITS);
    const char *fault = "asks for a real zero that the polynomial does not have";
    if (k >= 0 && k < degree && acb_is_real(zeros + k)) {
        matrix lower;
        matrix_init(&lower, 1, degree);
        for (slong j = 0; j < degree; j++) {
            fmpq_poly_set_fmpz(&lower.entries[j], whole->coeffs + j);
            fmpq_poly_scalar_div_fmpz(&lower.entries[j], &lower.entries[j], whole->coeffs + degree);
        }
        fault = take_root(self, x, &lower, k, acb_realref(zeros + k));
    }
    _acb_vec_clear(zeros, degree);
    fmpz_poly_clear(whole);
    return fault;
}

void evaluator_clear(evaluator *self)
{
    for (int k = 0; k < self->root_count; k++) {
        matrix_clear(&self->roots[k].lower);
        fmpq_poly_clear(&self->roots[k].value);
    }
}
