#include "start/path.h"

#include "linear/linear.h"

enum { S = IMEX_RADAU_STAGES, MOST_ATTEMPTS = 20000 };

/* Of h; a solution that needs shorter steps is not smooth on that scale. */
#define LAYER_STEP 0.0625
/* Between f and the polynomial's slope, times h and relative to y. */
#define LAYER_JUMP (6.7 * REAL_SQRT_EPSILON)
#define LAYER_TOLERANCES 1000 /* or so many, if that is more */
#define SAFETY 0.8
#define MOST_GROWTH 4
#define MOST_SHRINKING 0.1
#define FAILURE_SHRINKING 0.3
#define FARTHEST_GUESS 2 /* lengths; beyond it the polynomial is a worse guess than a constant */
/* A factorisation serves steps this much longer or shorter than its best. */
#define GAMMA_SLACK 1.45

void imex_path_init(imex_path *self, const imex_setup *setup, int matrix, int workers,
                    imex_arena *arena)
{
    imex_collocation_init(&self->step, setup->problem.size, workers, arena);
    self->step.matrix = matrix;
    self->first_slope = imex_arena_vectors(arena, 1, setup->problem.size);
}

void imex_path_follow_tolerance(imex_path *self, const imex_accuracy *accuracy, imex_real share)
{
    self->step.tolerance = real_max(share * accuracy->rtol, IMEX_START_TOLERANCE);
    self->step.follows_atol = true;
}

imex_status imex_path_begin(imex_path *self, imex_worker *worker, imex_span span,
                            const imex_real *y0)
{
    imex_collocation *step = &self->step;
    const size_t n = worker->context.size;
    const imex_real scale = imex_linear_system(worker, self->step.matrix)->scale;
    step->span = span;
    step->t = step->end = step->length = step->peak = 0;
    imex_copy(step->y, y0, n);
    vector_zero(step->growth, S * n);
    /* The first try is the step that the method's own matrix suits. */
    self->next_length = (scale > 0 ? scale : 1) * worker->attempt.h / step->rule.gamma;
    self->attempts = 0;
    self->met_layer = false;
    /* No shorter step can mend a failure at y0 itself. */
    imex_status status = imex_evaluate_explicit(worker, span.origin, y0, self->first_slope);
    if (!status)
        status = imex_evaluate_implicit(worker, span.origin, y0, step->work);
    vector_add(self->first_slope, 1, step->work, n);
    self->first_rate =
        imex_largest(worker, self->first_slope, n) / (imex_largest(worker, y0, n) + REAL_TINY);
    return status;
}

static imex_status prepare_matrix(imex_path *self, imex_worker *worker)
{
    imex_collocation *step = &self->step;
    const imex_operator *op = imex_linear_system(worker, self->step.matrix)->op;
    const imex_real best = step->rule.gamma * step->length, ratio = op->factors.step / best;
    const bool keeps = worker->setup->problem.implicit_is_linear && op->factors.are_valid &&
                       ratio < GAMMA_SLACK && ratio * GAMMA_SLACK > 1;
    step->gamma = keeps ? op->factors.step : best;
    return imex_linear_refresh(worker, self->step.matrix, step->gamma,
                               imex_span_time(self->step.span, step->t), step->y);
}

static imex_status give_up(imex_worker *worker, imex_status status, const imex_collocation *step,
                           bool is_too_short)
{
    const char *cause = status ? worker->fault.message : "the solution is too rough";
    return imex_fail(&worker->fault, status ? status : IMEX_NO_CONVERGENCE,
                     "the %s is stuck at t = %.15g, %s: %.200s",
                     step->matrix == imex_linear_spare_matrix(worker->setup) ? "dense output"
                                                                             : "starting procedure",
                     (double)imex_span_time(step->span, step->t),
                     is_too_short ? "with steps at the rounding of t" : "after its most steps",
                     cause);
}

/* Sets the step's length, ending on the horizon if that is near, and the guess that goes with it.
 * `from` is where the step begins on the polynomial that is in hand, or -1 if that is of no use. */
static void propose(imex_path *self, size_t n, imex_real from, imex_real horizon)
{
    imex_collocation *step = &self->step;
    const bool is_last = (horizon - step->t) / self->next_length < 1.1;
    step->end = is_last ? horizon : step->t + self->next_length;
    const imex_real length = step->end - step->t;
    if (from >= 0 && real_abs(length) <= FARTHEST_GUESS * real_abs(step->length))
        imex_collocation_shift(step, n, from, length / step->length);
    else
        vector_zero(step->growth, S * n);
    /* In an initial layer the tangent would be far off. */
    const bool follows_tangent =
        step->t == 0 && from != 0 && self->attempts < 2 && self->first_rate * real_abs(length) < 1;
    for (size_t j = 0; j < S && follows_tangent; j++)
        vector_add(step->growth + j * n, step->rule.nodes[j] * length, self->first_slope, n);
    step->length = length;
}

static imex_real step_factor(imex_real error, imex_real tolerance)
{
    const imex_real ideal = pow((double)(tolerance / (error + REAL_TINY)), 1.0 / S);
    return real_min(real_max(SAFETY * ideal, MOST_SHRINKING), MOST_GROWTH);
}

static imex_status take_step(imex_path *self, imex_worker *worker, imex_real horizon)
{
    imex_collocation *step = &self->step;
    const size_t n = worker->context.size;
    vector_add(step->y, 1, step->growth + (S - 1) * n, n);
    step->t = step->end;
    step->peak = real_max(imex_largest(worker, step->y, n), step->peak);
    for (imex_real from = 1;;) {
        imex_real error = 0;
        propose(self, n, from, horizon);
        imex_status status = prepare_matrix(self, worker);
        if (!status &&
            (status = imex_linear_require_response(worker, step->matrix, 1, IMEX_LEAST_RESPONSE)))
            return status; /* shorter steps would serve the start, but not the method */
        if (!status)
            status = imex_collocation_solve(
                step, worker, self->attempts == 0 && step->length / worker->attempt.h > 2, &error);
        if (status && !imex_is_recoverable(status))
            return status;
        self->attempts++;
        self->next_length =
            step->length * (status ? FAILURE_SHRINKING : step_factor(error, step->tolerance));
        if (!status && error <= step->tolerance && self->attempts < MOST_ATTEMPTS)
            return IMEX_OK;
        const imex_real time_scale = real_abs(step->t) + REAL_EPSILON * real_abs(worker->attempt.h);
        const bool is_too_short = real_abs(self->next_length) <= 16 * REAL_EPSILON * time_scale;
        if (is_too_short || self->attempts >= MOST_ATTEMPTS)
            return give_up(worker, status, step, is_too_short);
        from = status ? -1 : 0;
    }
}

imex_status imex_path_reach(imex_path *self, imex_worker *worker, imex_real t, imex_real horizon)
{
    const imex_real direction = worker->attempt.h > 0 ? 1 : -1;
    imex_status status = IMEX_OK;
    while (!status && (self->step.length == 0 || (t - self->step.end) * direction > 0)) {
        status = take_step(self, worker, (horizon - t) * direction > 0 ? horizon : t);
        worker->statistics.start_steps +=
            !status && self->step.matrix != imex_linear_spare_matrix(worker->setup);
        self->met_layer |= real_abs(self->step.length) < LAYER_STEP * real_abs(worker->attempt.h) &&
                           self->step.end != horizon;
    }
    return status;
}

/* f_I(y) multiplies the error of y by the stiffness; y' - f_E is the less accurate where nothing is
 * stiff. A solve takes from each the components that it has right. */
imex_status imex_path_sample(imex_path *self, imex_worker *worker, imex_real t, imex_real *y,
                             imex_real *slope)
{
    const size_t n = worker->context.size;
    imex_real *f = self->step.work;
    imex_collocation_evaluate(&self->step, n, t, y, slope);
    if (!slope)
        return IMEX_OK;
    imex_status status = imex_evaluate_explicit(worker, imex_span_time(self->step.span, t), y, f);
    vector_add(slope, -1, f, n);
    if (!status)
        status = imex_evaluate_implicit(worker, imex_span_time(self->step.span, t), y, f);
    vector_add(f, -1, slope, n);
    if (!status)
        status = imex_linear_correct(worker, self->step.matrix, f, 1);
    const imex_real jump = real_max(LAYER_JUMP, LAYER_TOLERANCES * self->step.tolerance);
    for (size_t i = 0; i < n; i++) {
        self->met_layer |=
            real_abs(worker->attempt.h * f[i]) > jump * (real_abs(y[i]) + self->step.peak);
        slope[i] = worker->attempt.h * (slope[i] + f[i]);
    }
    self->met_layer = imex_across_max(worker->space, self->met_layer) > 0;
    return status;
}
