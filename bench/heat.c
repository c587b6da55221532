/* The flux is that of p = w + w^3 / 3, so the right-hand side is p_xx. */
#include "heat.h"

#include <math.h>

enum { N = HEAT_POINTS, REACH = 2, BAND = 2 * REACH };

#define SPACING (2 * M_PI / N)

static const double stencil[] = {-1.0 / 12, 16.0 / 12, -30.0 / 12, 16.0 / 12, -1.0 / 12};

/* Storing the points in the order 0, N-1, 1, N-2, ... folds the periodic matrix into a band. */
static int place(int point)
{
    point = (point + N) % N;
    return point < N / 2 ? 2 * point : 2 * (N - 1 - point) + 1;
}

static int derivative(int order, double t, const double *const *w, double *f,
                      const imex_context *context)
{
    (void)t, (void)context;
    double p[N + 2 * REACH];
    for (int i = -REACH; i < N + REACH; i++) {
        const double u = w[0][place(i)];
        p[i + REACH] = order == 0 ? u + u * u * u / 3 : (1 + u * u) * w[1][place(i)];
    }
    for (int i = 0; i < N; i++) {
        double sum = 0;
        for (int k = 0; k <= 2 * REACH; k++)
            sum += stencil[k] * p[i + k];
        f[place(i)] = sum * (1 / (SPACING * SPACING));
    }
    return IMEX_OK;
}

static int rhs(double t, const double *w, double *f, const imex_context *context)
{
    return derivative(0, t, &w, f, context);
}

static void fill_jacobian(const double *w, double *entries, int row_stride, int offset)
{
    for (int i = 0; i < N; i++)
        for (int k = -REACH; k <= REACH; k++) {
            const int row = place(i), column = place(i + k);
            entries[row * row_stride + offset + column] =
                stencil[k + REACH] * (1 + w[column] * w[column]) / (SPACING * SPACING);
        }
}

static int dense_jacobian(double t, const double *w, double *entries, const imex_context *context)
{
    (void)t, (void)context;
    fill_jacobian(w, entries, N, 0);
    return IMEX_OK;
}

static int banded_jacobian(double t, const double *w, double *entries, const imex_context *context)
{
    (void)t, (void)context;
    fill_jacobian(w, entries, 2 * BAND, BAND);
    return IMEX_OK;
}

imex_problem heat_problem(const imex_matrix_kind *kind)
{
    const size_t band = kind == IMEX_BANDED ? BAND : 0;
    return (imex_problem){.size = N,
                          .implicit_rhs = rhs,
                          .implicit_derivative = derivative,
                          .jacobian = band ? banded_jacobian : dense_jacobian,
                          .matrix = {.kind = kind, .lower = band, .upper = band}};
}

void heat_initial_state(double *w)
{
    for (int i = 0; i < N; i++)
        w[place(i)] = 5 * sin(i * SPACING);
}
