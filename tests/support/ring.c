#include "support/ring.h"

#include <math.h>
#include <string.h>

enum { N = RING_POINTS, SWEEPS = 60 };

#define DIFFUSION 3.0

arc ring_arc(int k, int count)
{
    const size_t first = (size_t)(k * N / count), end = (size_t)((k + 1) * N / count);
    return (arc){first, end - first, {(first + N - 1) % N, end % N}, .fails_after = INFINITY};
}

void ring_start(const arc *part, double *y)
{
    for (size_t i = 0; i < part->size; i++)
        y[i] = sin(2 * M_PI * (double)(part->first + i) / N) + 0.25;
}

/* The whole ring, with its ends repeated. */
static void pad(double *padded, const double *y, const imex_context *context)
{
    const arc *part = context->user;
    memcpy(padded + 1 + part->first, y, part->size * sizeof *y);
    if (part->gather)
        part->gather(padded + 1, y, part->size);
    if (context->ghosts && part->size < N) {
        padded[part->first] = context->ghosts[0];
        padded[1 + part->first + part->size] = context->ghosts[1];
    } else {
        padded[0] = padded[N];
        padded[N + 1] = padded[1];
    }
}

static int implicit_dot(int order, double t, const double *const *y, double *f,
                        const imex_context *context)
{
    const arc *part = context->user;
    double padded[N + 2] = {0};
    pad(padded, y[order], context);
    for (size_t i = 0; i < part->size; i++) {
        const double *p = padded + 1 + part->first + i;
        f[i] = DIFFUSION * (p[-1] - 2 * p[0] + p[1]) - (order ? 3 : 1) * y[0][i] * y[0][i] * p[0];
    }
    f[0] = t > part->fails_after && part->answer == IMEX_OK ? NAN : f[0];
    return t > part->fails_after ? part->answer : IMEX_OK;
}

static int explicit_dot(int order, double t, const double *const *y, double *f,
                        const imex_context *context)
{
    const arc *part = context->user;
    double padded[N + 2] = {0};
    pad(padded, y[order], context);
    for (size_t i = 0; i < part->size; i++)
        f[i] = (order ? -sin(t) : cos(t)) - padded[part->first + i];
    return IMEX_OK;
}

static int implicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    return implicit_dot(0, t, &y, f, context);
}

static int explicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    return explicit_dot(0, t, &y, f, context);
}

static int both(double t, const double *y, double *f, const imex_context *context)
{
    double other[N] = {0};
    explicit_rhs(t, y, other, context);
    const int answer = implicit_rhs(t, y, f, context);
    for (size_t i = 0; i < context->size; i++)
        f[i] += other[i];
    return answer;
}

imex_problem ring_problem(arc *part)
{
    return (imex_problem){.size = part->size,
                          .explicit_rhs = explicit_rhs,
                          .explicit_derivative = explicit_dot,
                          .implicit_rhs = implicit_rhs,
                          .implicit_derivative = implicit_dot,
                          .matrix.kind = part->size < N ? IMEX_GMRES : IMEX_DENSE,
                          .user = part};
}

imex_partition ring_partition(arc *part)
{
    return (imex_partition){.size = part->size,
                            .ghost_count = part->size < N ? 2 : 0,
                            .ghosts = part->ghosts,
                            .rhs = both,
                            .user = part};
}

/* Gauss-Seidel on the gathered ring. */
int ring_solve(const imex_shifted_system *system, double *x, const imex_context *context)
{
    const arc *part = context->user;
    const double coupling = system->gamma * DIFFUSION;
    double y[N + 2] = {0}, b[N + 2] = {0}, solution[N] = {0};
    pad(y, system->y, context);
    pad(b, x, context);
    for (int k = 0; k < SWEEPS * N; k++) {
        const int i = k % N;
        solution[i] = (b[1 + i] + coupling * (solution[(i + N - 1) % N] + solution[(i + 1) % N])) /
                      (1 + 2 * coupling + 3 * system->gamma * y[1 + i] * y[1 + i]);
    }
    memcpy(x, solution + part->first, part->size * sizeof *x);
    return IMEX_OK;
}
