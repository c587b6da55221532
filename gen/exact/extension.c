/* The primitive element theorem: in the algebra Q(lambda)[x] / (polynomial), the powers of
 * x + k lambda are a basis for all but a few k. */
#include "exact/extension.h"

enum { BITS = 1024, MOST_ALGEBRA_SIZE = 2 * FIELD_MOST_DEGREE };

void number_substitute(number *x, const number *value, const field *in)
{
    fmpq_poly_compose(x, x, value);
    fmpq_poly_rem(x, x, in->minimal);
}

/* An element of the algebra is one row of numbers. Multiplies it by x + shift. */
static void multiply_by_generator(matrix *element, const number *shift, const matrix *lower,
                                  const field *in)
{
    fmpq_poly_t top, term;
    fmpq_poly_init(top);
    fmpq_poly_init(term);
    fmpq_poly_set(top, &element->entries[element->columns - 1]);
    for (slong j = element->columns; j-- > 0;) {
        number *entry = &element->entries[j];
        number_multiply(entry, entry, shift, in);
        number_multiply(term, top, &lower->entries[j], in);
        fmpq_poly_sub(entry, entry, term);
        if (j > 0)
            fmpq_poly_add(entry, entry, entry - 1);
    }
    fmpq_poly_clear(top);
    fmpq_poly_clear(term);
}

static void store_column(fmpq_mat_t columns, slong column, const matrix *element)
{
    const slong degree = fmpq_mat_nrows(columns) / element->columns;
    for (slong i = 0; i < fmpq_mat_nrows(columns); i++)
        fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(columns, i, column), &element->entries[i / degree],
                                 i % degree);
}

/* Writes the generator's first dependent power, and lambda, as polynomials in the generator.
 * False if its lower powers are no basis. */
static bool express_in_generator(fmpq_poly_struct results[2], const number *shift,
                                 const matrix *lower, const field *in)
{
    const slong size = fmpq_poly_degree(in->minimal) * lower->columns;
    fmpq_mat_t powers, sides, solution;
    matrix element;
    fmpq_mat_init(powers, size, size);
    fmpq_mat_init(sides, size, 2);
    fmpq_mat_init(solution, size, 2);
    matrix_init(&element, 1, lower->columns);
    number_set_lambda(element.entries, in);
    store_column(sides, 1, &element);
    fmpq_poly_one(element.entries);
    for (slong k = 0; k < size; k++) {
        store_column(powers, k, &element);
        multiply_by_generator(&element, shift, lower, in);
    }
    store_column(sides, 0, &element);
    const bool is_basis = fmpq_mat_solve_fraction_free(solution, powers, sides);
    for (slong k = 0; k < 2 * size && is_basis; k++)
        fmpq_poly_set_coeff_fmpq(&results[k % 2], k / 2, fmpq_mat_entry(solution, k / 2, k % 2));
    if (is_basis)
        fmpq_poly_set_coeff_si(&results[0], size, -1);
    matrix_clear(&element);
    fmpq_mat_clear(powers);
    fmpq_mat_clear(sides);
    fmpq_mat_clear(solution);
    return is_basis;
}

/* The field of the polynomial's zero in the ball. False unless the ball meets exactly one. */
static bool set_to_zero_in(field *self, const fmpq_poly_t polynomial, const arb_t ball)
{
    fmpz_poly_t whole;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(whole);
    fmpz_poly_factor_init(factors);
    fmpq_poly_get_numerator(whole, polynomial);
    fmpz_poly_factor(factors, whole);
    int found = 0;
    for (slong f = 0; f < factors->num; f++) {
        const slong degree = fmpz_poly_degree(&factors->p[f]);
        acb_ptr roots = _acb_vec_init(degree);
        arb_fmpz_poly_complex_roots(roots, &factors->p[f], 0, BITS);
        for (slong k = 0; k < degree && acb_is_real(roots + k); k++)
            if (arb_overlaps(acb_realref(roots + k), ball) && found++ == 0)
                field_set_root(self, &factors->p[f], k);
        _acb_vec_clear(roots, degree);
    }
    fmpz_poly_clear(whole);
    fmpz_poly_factor_clear(factors);
    return found == 1;
}

/* Where `old_lambda` generates the field too, rewrites x as a polynomial in it. */
static void express_in_old(number *x, const number *old_lambda, const field *in)
{
    const slong degree = fmpq_poly_degree(in->minimal);
    fmpq_mat_t powers, side;
    matrix power;
    fmpq_mat_init(powers, degree, degree);
    fmpq_mat_init(side, degree, 1);
    matrix_init_identity(&power, 1);
    for (slong k = 0; k < degree; k++) {
        store_column(powers, k, &power);
        number_multiply(power.entries, power.entries, old_lambda, in);
    }
    store_column(side, 0, &(matrix){1, 1, x});
    fmpq_mat_t solution;
    fmpq_mat_init(solution, degree, 1);
    fmpq_mat_solve_fraction_free(solution, powers, side);
    for (slong k = 0; k < degree; k++)
        fmpq_poly_set_coeff_fmpq(x, k, fmpq_mat_entry(solution, k, 0));
    matrix_clear(&power);
    fmpq_mat_clear(powers);
    fmpq_mat_clear(side);
    fmpq_mat_clear(solution);
}

/* Returns the k for which x + k lambda generates `larger`, or 0. */
static slong find_generator(field *larger, number *old_lambda, const matrix *lower,
                            const arb_t ball, const field *in)
{
    matrix work; /* the generator's polynomial, lambda, and k lambda */
    arb_t generator;
    matrix_init(&work, 1, 3);
    arb_init(generator);
    slong k = 0;
    do {
        number_set_lambda(&work.entries[2], in);
        fmpq_poly_scalar_mul_si(&work.entries[2], &work.entries[2], ++k);
    } while (!express_in_generator(work.entries, &work.entries[2], lower, in));
    number_enclose(generator, &work.entries[2], in, BITS);
    arb_add(generator, generator, ball, BITS);
    const bool found = set_to_zero_in(larger, work.entries, generator);
    fmpq_poly_rem(old_lambda, &work.entries[1], larger->minimal);
    matrix_clear(&work);
    arb_clear(generator);
    return found ? k : 0;
}

bool field_adjoin(field *self, number *root, number *old_lambda, const matrix *lower,
                  const arb_t ball)
{
    const slong degree = fmpq_poly_degree(self->minimal);
    if (degree * lower->columns > MOST_ALGEBRA_SIZE)
        return false;
    field larger;
    field_init(&larger);
    const slong k = find_generator(&larger, old_lambda, lower, ball, self);
    const bool ok = k > 0 && fmpq_poly_degree(larger.minimal) <= FIELD_MOST_DEGREE;
    if (ok) {
        number_set_lambda(root, &larger);
        for (slong times = 0; times < k; times++)
            fmpq_poly_sub(root, root, old_lambda);
    }
    if (ok && fmpq_poly_degree(larger.minimal) == degree) {
        express_in_old(root, old_lambda, &larger);
    } else if (ok) {
        const field smaller = *self;
        *self = larger;
        larger = smaller;
    }
    field_clear(&larger);
    return ok;
}
