/* The elimination that stands in for LAPACK's in quad. */
#include "base/real.h"
#include "linear/lu.h"
#include "support/testing.h"

enum { MOST_SIZE = 30, MOST_SIDES = 9 };

typedef struct linear_system {
    imex_lu *lu;
    imex_real a[MOST_SIZE][MOST_SIZE][2];
} linear_system;

/* Nothing favours the diagonal, so rows must be swapped. A wide band has zeros too. */
static void fill(linear_system *self, uint64_t *seed)
{
    const imex_lu *lu = self->lu;
    for (size_t i = 0; i < lu->n; i++)
        for (size_t j = 0; j < lu->n; j++) {
            const bool is_stored = i <= j + lu->lower && j <= i + lu->upper;
            const bool may_vanish =
                lu->lower > 3 && lu->upper > 3 && i + 1 != j && j + 1 != i && i + 1 != lu->n;
            const bool is_zero = may_vanish && random_below(seed, 3) == 0;
            for (size_t part = 0; part < lu->parts && is_stored && !is_zero; part++)
                imex_lu_entry(lu, i, j)[part] = self->a[i][j][part] =
                    (imex_real)random_real(seed) / 3;
        }
}

/* Partial pivoting leaves a residual of a few roundings of |A| |x|, however ill-conditioned A is.
 */
static void require_solution(const linear_system *self, const imex_real *x, const imex_real *b)
{
    const size_t n = self->lu->n, parts = self->lu->parts;
    imex_real largest = 0;
    for (size_t k = 0; k < n * parts; k++)
        largest = real_max(real_abs(x[k]), largest);
    for (size_t i = 0; i < n; i++) {
        imex_real re = -b[parts * i], im = parts == 2 ? -b[2 * i + 1] : 0;
        for (size_t j = 0; j < n; j++) {
            const imex_real *a = self->a[i][j], x_im = parts == 2 ? x[2 * j + 1] : 0;
            re += a[0] * x[parts * j] - a[1] * x_im;
            im += a[0] * x_im + a[1] * x[parts * j];
        }
        const double residual = (double)(real_hypot(re, im) / largest);
        require(residual < 1e-31, "size %zu, band %zu and %zu, %zu parts: residual %g", n,
                self->lu->lower, self->lu->upper, parts, residual);
    }
}

TEST(random_systems_are_solved_to_quad_rounding)
{
    uint64_t seed = 5;
    for (int round = 0; round < 200; round++) {
        imex_arena arena = {0};
        const int n = 1 + random_below(&seed, MOST_SIZE),
                  sides = 1 + random_below(&seed, MOST_SIDES);
        const int lower = random_below(&seed, n), upper = random_below(&seed, n);
        linear_system self = {
            .lu = round % 4 < 2 ? imex_lu_create_dense(n, round % 2, &arena)
                                : imex_lu_create_banded(n, lower, upper, round % 2, &arena)};
        const size_t length = n * self.lu->parts;
        imex_real b[MOST_SIDES * 2 * MOST_SIZE] = {0}, x[COUNT(b)],
                                     scratch[IMEX_LU_LANES * MOST_SIZE];
        fill(&self, &seed);
        for (size_t k = 0; k < COUNT(b); k++)
            x[k] = b[k] = random_real(&seed);
        assert_int_equal(imex_lu_factorise(self.lu), IMEX_OK);
        imex_lu_solve(self.lu, x, sides, scratch);
        for (int k = 0; k < sides; k++)
            require_solution(&self, x + k * length, b + k * length);
        imex_arena_release(&arena);
    }
}

TEST(a_singular_matrix_is_refused)
{
    imex_arena arena = {0};
    imex_lu *lu = imex_lu_create_dense(2, false, &arena);
    memcpy(lu->values, (imex_real[]){1, 2, 2, 4}, sizeof(imex_real[4]));
    assert_int_equal(imex_lu_factorise(lu), IMEX_SINGULAR);
    imex_arena_release(&arena);
}

RUN_TESTS(cmocka_unit_test(random_systems_are_solved_to_quad_rounding),
          cmocka_unit_test(a_singular_matrix_is_refused))
