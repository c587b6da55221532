#include "allen_cahn.h"

#include <math.h>

#define ALPHA 0.1
#define BETA 3.0

/* The solution is 2 + sin_x cos_y; index 0 and side + 1 are on the boundary. */
typedef struct waves {
    double sin_x[ALLEN_CAHN_MOST_SIDE + 2], cos_x[ALLEN_CAHN_MOST_SIDE + 2];
    double sin_y[ALLEN_CAHN_MOST_SIDE + 2], cos_y[ALLEN_CAHN_MOST_SIDE + 2];
} waves;

static void set_waves(waves *at, int side, double t)
{
    *at = (waves){0};
    for (int k = 0; k <= side + 1; k++) {
        const double place = (double)k / (side + 1) - t;
        at->sin_x[k] = sin(2 * M_PI * place);
        at->cos_x[k] = cos(2 * M_PI * place);
        at->sin_y[k] = sin(3 * M_PI * place);
        at->cos_y[k] = cos(3 * M_PI * place);
    }
}

static double exact(const waves *at, int i, int j)
{
    return 2 + at->sin_x[i + 1] * at->cos_y[j + 1];
}

static double coupling(const allen_cahn *grid)
{
    return ALPHA * (grid->side + 1) * (grid->side + 1);
}

static double reaction(double u) { return BETA * (u - u * u * u); }

static double reaction_slope(double u) { return BETA * (1 - 3 * u * u); }

static int explicit_rhs(double t, const double *u, double *f, const imex_context *context)
{
    const allen_cahn *grid = context->user;
    const int m = grid->side;
    const double decay =
        4 * coupling(grid) * (pow(sin(M_PI / (m + 1)), 2) + pow(sin(1.5 * M_PI / (m + 1)), 2));
    const double share = grid->reaction_is_implicit ? 0 : 1;
    waves at;
    set_waves(&at, m, t);
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++) {
            const double w = exact(&at, i, j);
            const double w_t = 3 * M_PI * at.sin_x[i + 1] * at.sin_y[j + 1] -
                               2 * M_PI * at.cos_x[i + 1] * at.cos_y[j + 1];
            f[i * m + j] = w_t + decay * (w - 2) - reaction(w) + share * reaction(u[i * m + j]);
        }
    return IMEX_OK;
}

static int implicit_rhs(double t, const double *u, double *f, const imex_context *context)
{
    const allen_cahn *grid = context->user;
    const int m = grid->side;
    const double share = grid->reaction_is_implicit ? 1 : 0;
    waves at;
    set_waves(&at, m, t);
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++) {
            const double *here = &u[i * m + j];
            const double around =
                (i > 0 ? here[-m] : exact(&at, -1, j)) + (i + 1 < m ? here[m] : exact(&at, m, j)) +
                (j > 0 ? here[-1] : exact(&at, i, -1)) + (j + 1 < m ? here[1] : exact(&at, i, m));
            f[i * m + j] = coupling(grid) * (around - 4 * *here) + share * reaction(*here);
        }
    return IMEX_OK;
}

static double own_slope(const allen_cahn *grid, double u)
{
    return -4 * coupling(grid) + (grid->reaction_is_implicit ? reaction_slope(u) : 0);
}

static int jacobian(double t, const double *u, double *entries, const imex_context *context)
{
    (void)t;
    const allen_cahn *grid = context->user;
    const int m = grid->side;
    for (int k = 0; k < m * m; k++) {
        double *diagonal = entries + (size_t)k * (2 * m + 1) + m;
        diagonal[0] = own_slope(grid, u[k]);
        diagonal[-m] = diagonal[m] = coupling(grid);
        diagonal[-1] = k % m > 0 ? coupling(grid) : 0;
        diagonal[1] = k % m + 1 < m ? coupling(grid) : 0;
    }
    return IMEX_OK;
}

void allen_cahn_multiply(const allen_cahn *grid, const double *u, const double *v, double *product)
{
    const int m = grid->side;
    const double factor = coupling(grid);
    static const double outside[ALLEN_CAHN_MOST_SIDE];

    for (int i = 0; i < m; i++, u += m, v += m, product += m) {
        const double *above = i > 0 ? v - m : outside, *below = i + 1 < m ? v + m : outside;
        product[0] = factor * (above[0] + below[0] + v[1] - 4 * v[0]);
        for (int j = 1; j < m - 1; j++)
            product[j] = factor * (above[j] + below[j] + v[j - 1] + v[j + 1] - 4 * v[j]);
        product[m - 1] = factor * (above[m - 1] + below[m - 1] + v[m - 2] - 4 * v[m - 1]);
        for (int j = 0; j < m && grid->reaction_is_implicit; j++)
            product[j] += reaction_slope(u[j]) * v[j];
    }
}

imex_problem allen_cahn_problem(allen_cahn *grid)
{
    const size_t side = (size_t)grid->side;
    return (imex_problem){.size = side * side,
                          .explicit_rhs = explicit_rhs,
                          .implicit_rhs = implicit_rhs,
                          .jacobian = jacobian,
                          .implicit_is_linear = !grid->reaction_is_implicit,
                          .matrix = {.kind = IMEX_BANDED, .lower = side, .upper = side},
                          .user = grid};
}

/* The neighbours of point k and itself, rising; returns their number. */
static int stencil(int m, int k, int columns[5])
{
    const int all[] = {k - m, k % m > 0 ? k - 1 : -1, k, k % m + 1 < m ? k + 1 : -1, k + m};
    int count = 0;
    for (int s = 0; s < 5; s++)
        if (all[s] >= 0 && all[s] < m * m)
            columns[count++] = all[s];
    return count;
}

static int sparse_jacobian(double t, const double *u, double *entries, const imex_context *context)
{
    (void)t;
    const allen_cahn *grid = context->user;
    for (int k = 0, columns[5]; k < grid->side * grid->side; k++)
        for (int s = 0, count = stencil(grid->side, k, columns); s < count; s++)
            *entries++ = columns[s] == k ? own_slope(grid, u[k]) : coupling(grid);
    return IMEX_OK;
}

imex_problem allen_cahn_sparse_problem(allen_cahn *grid, allen_cahn_pattern *pattern)
{
    imex_problem problem = allen_cahn_problem(grid);
    int *starts = pattern->row_starts;
    starts[0] = 0;
    for (int k = 0; k < grid->side * grid->side; k++)
        starts[k + 1] = starts[k] + stencil(grid->side, k, pattern->columns + starts[k]);
    problem.matrix =
        (imex_matrix){.kind = IMEX_SPARSE, .row_starts = starts, .columns = pattern->columns};
    problem.jacobian = sparse_jacobian;
    return problem;
}

void allen_cahn_solution(const allen_cahn *grid, double t, double *u)
{
    waves at;
    set_waves(&at, grid->side, t);
    for (int k = 0; k < grid->side * grid->side; k++)
        u[k] = exact(&at, k / grid->side, k % grid->side);
}

double allen_cahn_rms_error(const allen_cahn *grid, double t, const double *u)
{
    waves at;
    double squares = 0;
    set_waves(&at, grid->side, t);
    for (int k = 0; k < grid->side * grid->side; k++)
        squares += pow(u[k] - exact(&at, k / grid->side, k % grid->side), 2);
    return sqrt(squares) / grid->side;
}
