/* The blended iteration of Brugnano and Magherini, "Blended implementation of block implicit
 * methods for ODEs". With S = (I - gamma J)^-1, the residual r of the stage equations and
 * q = (gamma / H) A^-1 r, it adds S (q + S (r - q)). That needs no complex shift, converges however
 * stiff the problem, and treats all stages alike, so they are solved together and in parallel. */
#include "start/collocation.h"

#include "linear/linear.h"
#include "problem/worker.h"

enum {
    S = IMEX_RADAU_STAGES,
    BLOCK = 64,
    MOST_ITERATIONS = 150 * REAL_WIDTH * REAL_WIDTH,
    PATIENCE = 6 * REAL_WIDTH,
    SHORT_PATIENCE = 2 * REAL_WIDTH
};

#define SOLVED_SHARE 0.05 /* of the tolerance */

#define FAR_OFF 0.05 /* a second correction this large shows a step that is far too long */

/* Components are measured against themselves and this share of the largest. */
#define FLOOR_SHARE 0.01

/* Where the highest coefficient vanishes by symmetry, the error is about this share of the next. */
#define SECOND_SHARE 1e-3

/* Maxima, so that it does not matter who takes which part. */
typedef struct imex_collocation_sizes {
    alignas(IMEX_CACHE_LINE) imex_real state;
    imex_real error, correction;
} sizes;

typedef struct iteration {
    imex_collocation *self;
    const imex_accuracy *accuracy;
    imex_real floor;
} iteration;

static imex_real floor_of(const iteration *round, size_t i)
{
    if (!round->self->follows_atol)
        return round->floor;
    return imex_atol(round->accuracy, i) / round->accuracy->rtol +
           16 * REAL_EPSILON / round->self->tolerance * round->floor;
}

void imex_collocation_init(imex_collocation *self, size_t n, int workers, imex_arena *arena)
{
    self->tolerance = IMEX_START_TOLERANCE;
    imex_radau_init(&self->rule);
    self->y = imex_arena_vectors(arena, 1, n);
    self->growth = imex_arena_vectors(arena, S, n);
    self->work = imex_arena_vectors(arena, 2 * S, n);
    self->workers = workers;
    self->sizes = imex_arena_take(arena, (size_t)workers, sizeof *self->sizes);
}

/* work = H f at the stages. */
static imex_status evaluate(imex_worker *worker, void *data, size_t j, size_t end)
{
    imex_collocation *self = ((iteration *)data)->self;
    const size_t n = worker->context.size;
    const imex_real t = imex_span_time(
        self->span, j + 1 == S ? self->end : self->t + self->rule.nodes[j] * self->length);
    imex_real *f = self->work + j * n, *stage = f + S * n, *f_implicit = worker->problem.scratch;
    sizes *own = &self->sizes[worker->context.worker];
    (void)end;
    vector_combine(stage, self->y, 1, self->growth + j * n, n);
    own->state = real_max(vector_largest(stage, n), own->state);
    imex_status status = imex_evaluate_explicit(worker, t, stage, f);
    if (!status)
        status = imex_evaluate_implicit(worker, t, stage, f_implicit);
    for (size_t i = 0; i < n; i++)
        f[i] = self->length * (f[i] + f_implicit[i]);
    return status;
}

/* sum = weights . vectors, over `count` components. */
static void mix(imex_real *restrict sum, const imex_radau_row weights,
                const imex_real *restrict vectors, size_t stride, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        imex_real total = 0;
        for (size_t j = 0; j < S; j++)
            total += weights[j] * vectors[j * stride + i];
        sum[i] = total;
    }
}

static imex_real block_error(const iteration *round, size_t n, size_t first, size_t count)
{
    const imex_collocation *self = round->self;
    imex_real highest[BLOCK], second[BLOCK], error = 0;
    mix(highest, self->rule.top[0], self->growth + first, n, count);
    mix(second, self->rule.top[1], self->growth + first, n, count);
    for (size_t i = 0; i < count; i++) {
        const imex_real size = real_max(real_abs(highest[i]), SECOND_SHARE * real_abs(second[i]));
        const imex_real scale =
            real_abs(self->y[first + i]) + real_abs(self->growth[(S - 1) * n + first + i]);
        error = real_max(size / (scale + floor_of(round, first + i)), error);
    }
    return error;
}

/* work = r - q, then q. */
static imex_status blend(imex_worker *worker, void *data, size_t first, size_t end)
{
    const iteration *round = data;
    imex_collocation *self = round->self;
    const size_t n = worker->context.size;
    sizes *own = &self->sizes[worker->context.worker];
    for (imex_real r[S][BLOCK]; first < end; first += BLOCK) {
        const size_t count = end - first < BLOCK ? end - first : BLOCK;
        for (size_t j = 0; j < S; j++) {
            mix(r[j], self->rule.integrate[j], self->work + first, n, count);
            vector_add(r[j], -1, self->growth + j * n + first, count);
        }
        for (size_t j = 0; j < S; j++) {
            imex_real *q = self->work + (S + j) * n + first;
            mix(q, self->rule.differentiate[j], r[0], BLOCK, count);
            vector_scale(q, self->gamma / self->length, count);
            vector_combine(self->work + j * n + first, r[j], -1, q, count);
        }
        own->error = real_max(block_error(round, n, first, count), own->error);
    }
    return IMEX_OK;
}

static imex_status correct(imex_worker *worker, void *data, size_t first, size_t end)
{
    const iteration *round = data;
    imex_collocation *self = round->self;
    const size_t n = worker->context.size, count = end - first;
    imex_real *x = self->work + first * n, *growth = self->growth + first * n;
    imex_status status = imex_linear_correct(worker, self->matrix, x, count);
    vector_add(x, 1, x + S * n, count * n);
    if (!status)
        status = imex_linear_correct(worker, self->matrix, x, count);
    vector_add(growth, 1, x, count * n);
    imex_real largest = self->sizes[worker->context.worker].correction;
    for (size_t k = 0; k < count * n; k += n)
        for (size_t i = 0; i < n; i++) {
            const imex_real scale =
                real_abs(self->y[i]) + real_abs(growth[k + i]) + floor_of(round, i);
            largest = real_max(real_abs(x[k + i]) / scale, largest);
        }
    self->sizes[worker->context.worker].correction = largest;
    return status ? status
                  : imex_require_finite(worker, x, count * n, "the start's correction",
                                        imex_span_time(self->span, self->t));
}

/* The maxima since the last call. */
static sizes gather(imex_collocation *self, const imex_worker *worker)
{
    sizes all = {0};
    for (int w = 0; w < self->workers; w++) {
        all.state = real_max(self->sizes[w].state, all.state);
        all.error = real_max(self->sizes[w].error, all.error);
        all.correction = real_max(self->sizes[w].correction, all.correction);
        self->sizes[w] = (sizes){0};
    }
    imex_real everywhere[] = {all.state, all.error, all.correction};
    imex_ranks_largest(worker->space, everywhere, 3);
    return (sizes){everywhere[0], everywhere[1], everywhere[2]};
}

static imex_status iterate(imex_collocation *self, imex_worker *worker, sizes *found)
{
    iteration round = {self, &worker->setup->accuracy, 0};
    imex_status status =
        imex_for_ranges(worker, (imex_loop){evaluate, &round, .count = S, .grain = 1});
    const imex_real state = real_max(gather(self, worker).state, self->peak);
    round.floor = FLOOR_SHARE * state + REAL_TINY;
    if (!status)
        status = imex_for_components(worker, blend, &round);
    if (!status)
        status = imex_for_ranges(worker, (imex_loop){correct, &round, .count = S});
    *found = gather(self, worker);
    found->state = state;
    return status;
}

imex_status imex_collocation_solve(imex_collocation *self, imex_worker *worker, bool is_gamble,
                                   imex_real *error)
{
    imex_real least = 0, before = 0, last_rate = 0;
    for (int k = 0, stalls = 0; k < MOST_ITERATIONS && stalls < PATIENCE; k++) {
        sizes found;
        const imex_status status = iterate(self, worker, &found);
        *error = found.error;
        const bool improves = k == 0 || found.correction < least / 2;
        least = improves ? found.correction : least;
        stalls = improves ? 0 : stalls + 1;
        const bool on_noise = stalls >= SHORT_PATIENCE && found.correction <= self->tolerance;
        const bool hopeless = found.error > self->tolerance && found.error > 8 * found.correction;
        /* All later corrections together, at the worse of the last two rates. */
        const imex_real rate = k > 0 ? found.correction / before : 1,
                        worse = real_max(rate, last_rate);
        const imex_real left =
            worse < 0.5 ? found.correction * worse / (1 - worse) : found.correction;
        before = found.correction;
        last_rate = rate;
        if (status)
            return status;
        if (is_gamble && k == 1 && found.correction > FAR_OFF)
            break;
        if (left <= SOLVED_SHARE * self->tolerance || on_noise || hopeless) {
            self->peak = found.state; /* a rejected step too shows the scale of a start from rest */
            return IMEX_OK;
        }
    }
    return imex_fail(&worker->fault, IMEX_NO_CONVERGENCE, "its iteration does not converge");
}

void imex_collocation_shift(imex_collocation *self, size_t n, imex_real from, imex_real ratio)
{
    imex_radau_row origin, weights, unused;
    imex_radau_weights(&self->rule, from, origin, unused);
    for (size_t j = 0; j < S; j++) {
        imex_radau_weights(&self->rule, from + ratio * self->rule.nodes[j], weights, unused);
        vector_add(weights, -1, origin, S);
        mix(self->work + j * n, weights, self->growth, n, n);
    }
    imex_copy(self->growth, self->work, S * n);
}

void imex_collocation_evaluate(const imex_collocation *self, size_t n, imex_real t, imex_real *y,
                               imex_real *slope)
{
    imex_radau_row of_value, of_slope;
    imex_radau_weights(&self->rule, t == self->end ? 1 : (t - self->t) / self->length, of_value,
                       of_slope);
    mix(y, of_value, self->growth, n, n);
    vector_add(y, 1, self->y, n);
    vector_scale(of_slope, 1 / self->length, S);
    if (slope)
        mix(slope, of_slope, self->growth, n, n);
}
