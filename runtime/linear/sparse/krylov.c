#include "linear/sparse/krylov.h"

typedef struct iteration {
    const imex_krylov *system;
    size_t n, length;
    const imex_real *weights;
    imex_real *x, *r, *shadow, *p, *v, *t, *z; /* z is a preconditioned direction */
    imex_real rho;
} iteration;

typedef struct measures {
    imex_real sum, other;
} measures;

#define QUARTET_AT(x) (*(const vector_quartet *)(x))

/* The weighted products (a, b) and (a, a), summed in an order that does not depend on the
 * processor. */
IMEX_DISPATCHED static measures project(const imex_real *a, const imex_real *b,
                                        const imex_real *weights, size_t length)
{
    vector_quartet mixed[2] = {{0}}, own[2] = {{0}};
    measures found = {0, 0};
    size_t i = 0;
    for (; i + 8 <= length; i += 8)
#pragma GCC unroll 2
        for (size_t q = 0; q < 2; q++) {
            const vector_quartet weight = QUARTET_AT(weights + i + 4 * q),
                                 weighted = QUARTET_AT(a + i + 4 * q) * weight;
            mixed[q] += weighted * (QUARTET_AT(b + i + 4 * q) * weight);
            own[q] += weighted * weighted;
        }
    for (; i < length; i++) {
        found.sum += (a[i] * weights[i]) * (b[i] * weights[i]);
        found.other += (a[i] * weights[i]) * (a[i] * weights[i]);
    }
    const vector_quartet sums = mixed[0] + mixed[1], others = own[0] + own[1];
    return (measures){found.sum + (sums[0] + sums[1]) + (sums[2] + sums[3]),
                      found.other + (others[0] + others[1]) + (others[2] + others[3])};
}

/* Moves x along z, whose image is given, and returns the size of the residual. */
IMEX_DISPATCHED static imex_real advance(const iteration *self, imex_real step,
                                         const imex_real *image)
{
    vector_add(self->x, step, self->z, self->length);
    vector_add(self->r, -step, image, self->length);
    return imex_vector_largest(self->r, self->weights, self->length);
}

static void multiply_complex(const iteration *self, imex_real *image)
{
    const imex_shift gamma = self->system->factor->gamma;
    const size_t n = self->n;
    imex_real *part = self->system->scratch + IMEX_KRYLOV_VECTORS * n, *product = part + n;
    imex_copy(image, self->z, self->length);
    for (size_t which = 0; which < 2; which++) {
        for (size_t i = 0; i < n; i++)
            part[i] = self->z[2 * i + which];
        vector_zero(product, n);
        imex_diagonals_multiply(self->system->jacobian, product, product, 1, part);
        for (size_t i = 0; i < n; i++) {
            image[2 * i + which] -= gamma.re * product[i];
            image[2 * i + 1 - which] += (which ? gamma.im : -gamma.im) * product[i];
        }
    }
}

/* z = M^-1 direction, and image = (I - gamma J) z. */
static void apply(const iteration *self, imex_real *image, const imex_real *direction)
{
    const imex_krylov *system = self->system;
    imex_copy(self->z, direction, self->length);
    system->preconditioner->solve(system->factors, self->z, 1,
                                  system->scratch + IMEX_KRYLOV_VECTORS * self->n);
    if (system->factor->is_complex)
        multiply_complex(self, image);
    else
        imex_diagonals_multiply(system->jacobian, image, self->z, -system->factor->gamma.re,
                                self->z);
}

static void restart(iteration *self)
{
    imex_copy(self->shadow, self->r, self->length);
    imex_copy(self->p, self->r, self->length);
    self->rho = project(self->r, self->r, self->weights, self->length).sum;
}

IMEX_DISPATCHED static void turn(iteration *self, imex_real alpha, imex_real omega)
{
    const measures now = project(self->r, self->shadow, self->weights, self->length);
    const imex_real beta = now.sum / self->rho * (alpha / omega);
    /* A residual that is orthogonal to its shadow is a breakdown; they began with a size near 1. */
    if (!real_is_finite(beta) || real_abs(now.sum) <= REAL_EPSILON * now.other) {
        restart(self);
        return;
    }
    self->rho = now.sum;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < self->length; i++)
        self->p[i] = self->r[i] + beta * (self->p[i] - omega * self->v[i]);
}

static imex_krylov_outcome iterate(iteration *self, imex_real tolerance, long most)
{
    imex_krylov_outcome at = {0, 1};
    restart(self);
    while (at.iterations < most) {
        apply(self, self->v, self->p);
        const imex_real alpha =
            self->rho / project(self->v, self->shadow, self->weights, self->length).sum;
        at = (imex_krylov_outcome){at.iterations + 1, advance(self, alpha, self->v)};
        if (!(at.residual > tolerance))
            break;
        apply(self, self->t, self->r);
        const measures of_t = project(self->t, self->r, self->weights, self->length);
        const imex_real omega = of_t.sum / of_t.other;
        at = (imex_krylov_outcome){at.iterations + 1, advance(self, omega, self->t)};
        if (!(at.residual > tolerance))
            break;
        turn(self, alpha, omega);
    }
    return at;
}

/* Both parts of an unknown have its weight. */
static const imex_real *pair_weights(imex_real *pairs, const imex_real *weights, size_t n)
{
    for (size_t i = 0; i < 2 * n; i++)
        pairs[i] = weights[i / 2];
    return pairs;
}

/* The right-hand side becomes the residual of x = 0. */
IMEX_DISPATCHED static void begin(const iteration *self, imex_real factor)
{
    imex_real *restrict x = self->x, *restrict r = self->r;
    const size_t length = self->length;
    for (size_t i = 0; i < length; i++) {
        r[i] = factor * x[i];
        x[i] = 0;
    }
}

imex_krylov_outcome imex_krylov_solve(const imex_krylov *system, imex_real *x, imex_real tolerance,
                                      long most_iterations)
{
    const size_t n = system->jacobian->n, length = system->factor->is_complex ? 2 * n : n;
    imex_real *r = system->scratch;
    iteration self = {system,
                      n,
                      length,
                      length > n ? pair_weights(r + 6 * length, system->weights, n)
                                 : system->weights,
                      x,
                      r,
                      r + length,
                      r + 2 * length,
                      r + 3 * length,
                      r + 4 * length,
                      r + 5 * length,
                      0};
    const imex_real size = imex_vector_largest(x, self.weights, length);
    if (!(size > REAL_MIN)) /* if it is not finite, the caller finds what is wrong in x */
        return (imex_krylov_outcome){0, 0};
    begin(&self, 1 / size);
    const imex_krylov_outcome outcome = iterate(&self, tolerance, most_iterations);
    vector_scale(x, size, length);
    return outcome;
}
