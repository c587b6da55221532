/* The Schur-Cohn recursion (Miller, "On the location of zeros of certain classes of polynomials
 * with applications to numerical analysis"), with coefficients that are polynomials in r. Its
 * leading coefficients must not be negative; where one only touches zero, continuity settles it. */
#include "stability/ray.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

typedef struct complex_polynomial {
    polynomial re, im;
} complex_polynomial;

typedef struct row {
    slong degree;
    complex_polynomial *of_w;
} row;

static row create_row(slong degree)
{
    return (row){degree, memory_zeroed((size_t)degree + 1, sizeof(complex_polynomial))};
}

static void free_row(row *self)
{
    for (slong k = 0; k <= self->degree; k++) {
        matrix_clear(&self->of_w[k].re);
        matrix_clear(&self->of_w[k].im);
    }
    free(self->of_w);
}

/* `scale` clears the denominators, which would slow every product. */
static void restrict_to_ray(complex_polynomial *result, const polynomial *p, direction along,
                            const fmpz_t scale)
{
    fmpz *power = _fmpz_vec_init(3), *next = power + 2;
    matrix re, im;
    matrix_init(&re, 1, p->columns);
    matrix_init(&im, 1, p->columns);
    fmpz_set(power, scale);
    for (slong k = 0; k < p->columns; k++) {
        fmpq_poly_scalar_mul_fmpz(&re.entries[k], &p->entries[k], power);
        fmpq_poly_scalar_mul_fmpz(&im.entries[k], &p->entries[k], power + 1);
        fmpz_mul_si(next, power, -along.left);
        fmpz_submul_ui(next, power + 1, (ulong)along.up);
        fmpz_mul_si(power + 1, power + 1, -along.left);
        fmpz_addmul_ui(power + 1, power, (ulong)along.up);
        fmpz_swap(power, next);
    }
    polynomial_take(&result->re, re);
    polynomial_take(&result->im, im);
    _fmpz_vec_clear(power, 3);
}

static void find_denominator(fmpz_t denominator, const characteristic *p)
{
    fmpz_one(denominator);
    for (slong k = 0; k <= p->degree; k++)
        for (slong j = 0; j < p->of_w[k].columns; j++)
            fmpz_lcm(denominator, denominator, p->of_w[k].entries[j].den);
}

/* sum += sign x conj(y) */
static void add_conjugate_product(complex_polynomial *sum, int sign, const complex_polynomial *x,
                                  const complex_polynomial *y, const field *in)
{
    polynomial_add_product(&sum->re, sign, &x->re, &y->re, in);
    polynomial_add_product(&sum->re, sign, &x->im, &y->im, in);
    if (x == y)
        return;
    polynomial_add_product(&sum->im, sign, &x->im, &y->re, in);
    polynomial_add_product(&sum->im, -sign, &x->re, &y->im, in);
}

/* The leading coefficient from two steps before divides it, which keeps the degrees low. */
static row transform(const row *p, const polynomial *divisor, const field *in)
{
    const slong n = p->degree;
    const row next = create_row(n - 1);
    for (slong j = 0; j < n; j++) {
        complex_polynomial *entry = &next.of_w[j];
        add_conjugate_product(entry, 1, &p->of_w[j + 1], &p->of_w[n], in);
        add_conjugate_product(entry, -1, &p->of_w[0], &p->of_w[n - 1 - j], in);
        if (divisor->columns > 0) {
            polynomial_divide(&entry->re, NULL, &entry->re, divisor, in);
            polynomial_divide(&entry->im, NULL, &entry->im, divisor, in);
        }
    }
    return next;
}

static bool is_zero(const row *p)
{
    for (slong k = 0; k <= p->degree; k++)
        if (p->of_w[k].re.columns + p->of_w[k].im.columns > 0)
            return false;
    return true;
}

static void differentiate(row *derivative, const row *p, const field *in)
{
    fmpq_poly_t power;
    fmpq_poly_init(power);
    for (slong k = 1; k <= p->degree; k++) {
        fmpq_poly_set_si(power, k);
        polynomial_add_product(&derivative->of_w[k - 1].re, 1, &p->of_w[k].re,
                               &(polynomial){1, 1, power}, in);
        polynomial_add_product(&derivative->of_w[k - 1].im, 1, &p->of_w[k].im,
                               &(polynomial){1, 1, power}, in);
    }
    fmpq_poly_clear(power);
}

/* Consumes the row. */
static answer recurse(double *witness, row p, const field *in)
{
    polynomial divisor = {0};
    answer found = ANSWER_YES;
    for (int steps = 0; p.degree > 0 && found == ANSWER_YES; steps++) {
        row next = transform(&p, &divisor, in);
        const polynomial *leading = &next.of_w[next.degree].re;
        if (steps > 0)
            polynomial_set(&divisor, &p.of_w[p.degree].re);
        if (is_zero(
                &next)) { /* p is its own reflection in the circle; Cohn's rule goes on with p' */
            differentiate(&next, &p, in);
            matrix_clear(&divisor);
            steps = -1;
        } else {
            *witness = 0;
            found = leading->columns ? polynomial_is_nonnegative(witness, leading, in) : ANSWER_NO;
        }
        free_row(&p);
        p = next;
    }
    free_row(&p);
    matrix_clear(&divisor);
    return found;
}

answer ray_is_stable(double *witness, const characteristic *p, direction along)
{
    fmpz_t denominator;
    fmpz_init(denominator);
    find_denominator(denominator, p);
    const row first = create_row(p->degree);
    for (slong k = 0; k <= p->degree; k++)
        restrict_to_ray(&first.of_w[k], &p->of_w[k], along, denominator);
    fmpz_clear(denominator);
    const answer found = recurse(witness, first, p->field);
    *witness *= hypot((double)along.left, (double)along.up);
    return found;
}

double ray_cost(const characteristic *p, direction along)
{
    fmpz_t denominator;
    fmpz_init(denominator);
    find_denominator(denominator, p);
    const double n = (double)p->degree, degree = (double)characteristic_z_degree(p),
                 d = (double)fmpq_poly_degree(p->field->minimal);
    const double length = 2 * n * degree, bits = 2 * n *
                                                 ((double)fmpz_bits(denominator) + 4 * d +
                                                  degree * log2((double)(along.left + along.up)));
    fmpz_clear(denominator);
    const double products = n * n * length * bits * d * (d > 1 ? d * length / 100 : 1);
    return 4e-9 * products + 2e-8 * length * length * length / (along.left ? 1 : 8);
}
