#include "support/random_system.h"

#include "support/methods.h"
#include "support/testing.h"

#include <complex.h>

void random_system_init(random_system *system, uint64_t *seed, size_t n, size_t lower, size_t upper,
                        double size, double shift)
{
    *system = (random_system){.n = n,
                              .lower = lower,
                              .upper = upper,
                              .a = calloc(n * n, sizeof(double)),
                              .row_starts = calloc(n + 1, sizeof(int)),
                              .columns = calloc(n * n, sizeof(int))};
    require(system->a && system->row_starts && system->columns, "out of memory");
    int count = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i + upper < n ? i + upper + 1 : n; j-- > (i > lower ? i - lower : 0);) {
            const double value = random_below(seed, 5) ? size * random_real(seed) : 0;
            system->a[i * n + j] = value + (i == j ? shift : 0);
            if (system->a[i * n + j] != 0)
                system->columns[count++] = (int)j;
        }
        system->row_starts[i + 1] = count;
    }
}

void random_system_clear(random_system *system)
{
    free(system->a);
    free(system->row_starts);
    free(system->columns);
}

void random_system_apply(const random_system *system, const double *y, double *f)
{
    for (size_t i = 0; i < system->n; i++) {
        f[i] = 0;
        for (int k = system->row_starts[i]; k < system->row_starts[i + 1]; k++)
            f[i] += system->a[i * system->n + system->columns[k]] * y[system->columns[k]];
    }
}

static int rhs(double t, const double *y, double *f, const imex_context *context)
{
    (void)t;
    random_system_apply(context->user, y, f);
    return IMEX_OK;
}

static int derivative(int order, double t, const double *const *y, double *f,
                      const imex_context *context)
{
    return rhs(t, y[order], f, context);
}

static int multiply(const imex_shifted_system *shifted, const double *v, double *product,
                    const imex_context *context)
{
    return rhs(shifted->t, v, product, context);
}

static int jacobian(double t, const double *y, double *entries, const imex_context *context)
{
    (void)t, (void)y;
    const random_system *system = context->user;
    const size_t n = system->n, width = system->lower + 1 + system->upper;
    for (size_t i = 0; i < n; i++)
        for (int k = system->row_starts[i]; k < system->row_starts[i + 1]; k++) {
            const size_t j = (size_t)system->columns[k];
            size_t place = system->kind == IMEX_DENSE ? i * n + j : (size_t)k;
            if (system->kind == IMEX_BANDED)
                place = i * width + system->lower + j - i;
            entries[place] = system->a[i * n + j];
        }
    return IMEX_OK;
}

/* Gauss-Jordan on [I - gamma A | I], which leaves the inverse in the right half. */
static int invert(const imex_shifted_system *shifted, const imex_context *context)
{
    random_system *system = context->user;
    const size_t n = system->n;
    double complex(*m)[2 * n] = shifted->storage;
    system->prepared++;
    for (size_t k = 0; k < n * n; k++) {
        m[k / n][n + k % n] = k / n == k % n;
        m[k / n][k % n] =
            (k / n == k % n) - (shifted->gamma + I * shifted->gamma_imag) * system->a[k];
    }
    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t i = k; i < n; i++)
            best = cabs(m[i][k]) > cabs(m[best][k]) ? i : best;
        const double complex pivot = m[best][k];
        if (pivot == 0)
            return IMEX_SINGULAR;
        for (size_t j = 0; j < 2 * n; j++) {
            const double complex kept = m[best][j];
            m[best][j] = m[k][j];
            m[k][j] = kept / pivot;
        }
        for (size_t i = 0; i < n; i++)
            for (size_t j = 2 * n; i != k && j-- > k;)
                m[i][j] -= m[i][k] * m[k][j];
    }
    return IMEX_OK;
}

static void apply_inverse(const imex_shifted_system *shifted, double *x, size_t n, size_t parts)
{
    const double complex *m = shifted->storage;
    double complex b[n];
    for (size_t i = 0; i < n; i++)
        b[i] = x[parts * i] + (parts == 2 ? I * x[2 * i + 1] : 0);
    for (size_t i = 0; i < n; i++) {
        double complex total = 0;
        for (size_t j = 0; j < n; j++)
            total += m[(2 * i + 1) * n + j] * b[j];
        x[parts * i + parts - 1] = cimag(total);
        x[parts * i] = creal(total);
    }
}

static int solve_real(const imex_shifted_system *shifted, double *x, const imex_context *context)
{
    apply_inverse(shifted, x, context->size, 1);
    return shifted->gamma_imag == 0 ? IMEX_OK : -1;
}

static int solve_complex(const imex_shifted_system *shifted, double *x, const imex_context *context)
{
    apply_inverse(shifted, x, context->size, 2);
    return IMEX_OK;
}

static int solve_diagonal(const imex_shifted_system *shifted, double *x,
                          const imex_context *context)
{
    const random_system *system = context->user;
    for (size_t i = 0; i < system->n; i++)
        x[i] /= 1 + fabs(shifted->gamma * system->a[i * system->n + i]);
    return IMEX_OK;
}

static void release(void *storage, void *user)
{
    (void)storage;
    ((random_system *)user)->released++;
}

static imex_matrix matrix_for(const random_system *system, solver_choice choice, bool exact)
{
    switch (choice) {
    case USE_BANDED:
        return (imex_matrix){.kind = IMEX_BANDED, .lower = system->lower, .upper = system->upper};
    case USE_SPARSE:
        return (imex_matrix){
            .kind = IMEX_SPARSE, .row_starts = system->row_starts, .columns = system->columns};
    case USE_CUSTOM:
    case USE_CUSTOM_REAL:
        return (imex_matrix){.kind = IMEX_CUSTOM,
                             .prepare = invert,
                             .solve = solve_real,
                             .solve_complex = choice == USE_CUSTOM ? solve_complex : NULL,
                             .storage_size = 2 * system->n * system->n * sizeof(double complex),
                             .release = release};
    case USE_GMRES:
        return (imex_matrix){
            .kind = IMEX_GMRES, .multiply = exact ? multiply : NULL, .krylov_size = 64};
    case USE_GMRES_PRECONDITIONED:
        return (imex_matrix){.kind = IMEX_GMRES,
                             .multiply = exact ? multiply : NULL,
                             .solve = solve_diagonal,
                             .krylov_size = 4};
    default:
        return (imex_matrix){.kind = IMEX_DENSE};
    }
}

imex_problem random_system_problem(random_system *system, solver_choice choice, bool exact)
{
    const imex_matrix matrix = matrix_for(system, choice, exact);
    const bool is_stored = matrix.kind != IMEX_CUSTOM && matrix.kind != IMEX_GMRES;
    system->kind = matrix.kind;
    return (imex_problem){.size = system->n,
                          .implicit_rhs = rhs,
                          .implicit_derivative = derivative,
                          .derivative_order = 8,
                          .jacobian = exact && is_stored ? jacobian : NULL,
                          .matrix = matrix,
                          .user = system};
}

int solver_choices(void)
{
    const imex_problem problem = {.size = 1, .implicit_rhs = rhs, .matrix = {.kind = IMEX_SPARSE}};
    imex_solver *solver = NULL;
    const imex_status status = imex_solver_create(&solver, method_named("hermite2"), &problem,
                                                  &(imex_options){.steps = 1});
    imex_solver_destroy(solver);
    return SOLVER_CHOICES - (status == IMEX_UNSUPPORTED);
}
