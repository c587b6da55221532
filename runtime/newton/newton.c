/* Damped Newton iteration that keeps its factorisation for as long as that converges.
 *
 * With fixed steps nothing checks a stage afterwards, so it is solved to rounding level, and
 * failure is reported. A stiff residual's noise can lie well above that level: the iteration also
 * ends when it stalls on tiny corrections, but only with a matrix that has passed a test. */
#include "newton/newton.h"

#include "control/tolerance.h"
#include "newton/iterate.h"
#include "newton/secant.h"
#include "parallel/ranks.h"

enum {
    OWN_VECTORS = 7,
    DEFAULT_ITERATIONS = 100 * REAL_WIDTH,
    FEW_ITERATIONS = 2,
    MOST_HALVINGS = 30
};

#define DEFAULT_TOLERANCE (4 * REAL_EPSILON)
#define SLOW_RATE 0.25  /* a slower contraction is worth a new Jacobian */
#define FAR_OFF 0.1     /* a relative correction this large needs the Jacobian where it is made */
#define FIRST_RATE 0.01 /* the first rate is often far better than the next: trust no less */
#define PLAIN_NOISE 1e3 /* tolerances; a stall below it needs no second look */
#define LARGE_RESIDUAL 1e4 /* tolerances; above it, a small correction may be a wrong matrix */
#define LEFT_OVER 0.02 /* tolerances; unlike rounding, what is left has one sign in every step */

#define DOES_NOT_MOVE "does not move: the Jacobian is far larger than that of implicit_rhs"

typedef struct newton {
    imex_iterate at;
    imex_secants secants;
    imex_real *previous_x, *previous_correction, *step, *weights;
    imex_real *remainder;
    imex_real tolerance;
    int iterations_left;

    /* A round is the iterations with one matrix. */
    int age;           /* steps taken in this round */
    bool starts_fresh; /* J was evaluated where this round began */
    int halvings, stalls;
    int above_noise; /* iterations that a better matrix could have saved */
    imex_real previous_merit, previous_error, previous_rate, least_error;
    bool solved;
} newton;

size_t imex_newton_scratch_vectors(const imex_setup *setup)
{
    return (size_t)setup->method->unknown_vectors * (OWN_VECTORS + IMEX_SECANT_VECTORS);
}

static newton prepare(imex_worker *worker, const imex_equation *equation, imex_real *x)
{
    const imex_options *options = &worker->setup->options;
    const size_t n = worker->context.size, length = n * (size_t)equation->vectors;
    imex_real *space = worker->newton_scratch;
    return (newton){
        .at = {worker, equation, imex_linear_system(worker, equation->matrix), n, length, x, space,
               space + length, space + 2 * length},
        .previous_x = space + 3 * length,
        .previous_correction = space + 4 * length,
        .step = space + 5 * length,
        .weights = space + 6 * length,
        .secants = {length, 0, space + OWN_VECTORS * length, space + 6 * length, worker->space},
        .tolerance = real_max(options->newton_tolerance, DEFAULT_TOLERANCE),
        .iterations_left =
            options->max_newton_iterations ? options->max_newton_iterations : DEFAULT_ITERATIONS,
    };
}

static imex_status give_up(const newton *self, const char *reason)
{
    return imex_fail(self->at.worker, IMEX_NO_CONVERGENCE,
                     "Newton's iteration for the stage at t = %.15g %s",
                     (double)self->at.equation->t, reason);
}

/* Begins a round with a Jacobian taken at x. */
static imex_status refresh(newton *self)
{
    const imex_equation *equation = self->at.equation;
    self->age = 0;
    self->starts_fresh = true;
    return imex_linear_refresh(self->at.worker, equation->matrix,
                               self->at.system->scale * self->at.worker->h, equation->t,
                               self->at.x);
}

/* Progress is judged in one norm for a whole round. A component that is smaller than the
 * corrections still being made is measured against those, as it may be about to grow. */
static void begin_round(newton *self, imex_measure measure)
{
    for (size_t i = 0; i < self->at.length; i++)
        self->weights[i] = 1 / (self->at.scale[i] + measure.unsettled);
    self->secants.count = self->halvings = self->stalls = self->above_noise = 0;
    self->previous_error = self->least_error = measure.error;
    self->previous_rate = FIRST_RATE;
}

static imex_real merit_of(const newton *self)
{
    imex_real sum = 0;
    for (size_t i = 0; i < self->at.length; i++) {
        const imex_real term = self->at.correction[i] * self->weights[i];
        sum += term * term;
    }
    return real_sqrt(imex_across_sum(self->at.worker->space, sum));
}

static imex_status move(newton *self)
{
    vector_combine(self->at.x, self->previous_x, -1, self->step, self->at.length);
    return imex_iterate_evaluate(&self->at);
}

/* The last step did harm. Blames first the matrix, then the step's length. */
static imex_status retreat(newton *self)
{
    imex_status status = IMEX_NO_CONVERGENCE;
    if (!self->starts_fresh || self->age > 1) {
        imex_copy(self->at.x, self->previous_x, self->at.length);
        status = imex_iterate_evaluate(&self->at);
        return status ? status : refresh(self);
    }
    (void)give_up(self, "found no step that improves it; take smaller time steps");
    while (imex_is_recoverable(status) && self->halvings++ < MOST_HALVINGS) {
        vector_scale(self->step, 0.5, self->at.length);
        status = move(self);
    }
    return status;
}

static imex_status advance(newton *self, imex_real merit)
{
    const size_t length = self->at.length;
    if (self->age > 0)
        imex_secants_add(&self->secants, self->step, self->previous_correction,
                         self->at.correction);
    imex_secants_step(&self->secants, self->at.correction, self->step);
    imex_copy(self->previous_x, self->at.x, length);
    imex_copy(self->previous_correction, self->at.correction, length);
    self->previous_merit = merit;
    self->age++;
    const imex_status status = move(self);
    return imex_is_recoverable(status) ? retreat(self) : status;
}

static imex_status probe(newton *self, imex_response *response)
{
    imex_real *last_secant = self->secants.storage + (IMEX_SECANT_VECTORS - 2) * self->at.length;
    self->secants.count %= IMEX_SECANT_DEPTH;
    return imex_iterate_probe(&self->at, last_secant, response);
}

/* A wrong J can hide a residual in ways that no one mode shows. But an x that is as near as the
 * correction claims has a residual of at most that distance times the gain. */
static imex_status require_explained(newton *self, imex_measure measure)
{
    imex_response response;
    const imex_status status = probe(self, &response);
    if (status)
        return imex_is_recoverable(status) ? IMEX_OK : status;
    const imex_real distance = real_max(measure.error, self->tolerance);
    return measure.residual <= PLAIN_NOISE * distance * real_max(response.gain, 1)
               ? IMEX_OK
               : give_up(self, DOES_NOT_MOVE);
}

/* Tests the matrix once in a time step, and replaces an old one that fails. */
static imex_status test_matrix(newton *self, bool large_residual, bool *replaced)
{
    imex_worker *worker = self->at.worker;
    imex_experience *past = &self->at.system->experience;
    if (past->trusted_in == worker->step || !imex_has_nonlinear_part(worker))
        return IMEX_OK;
    imex_response response;
    const imex_status status = probe(self, &response);
    if (status && !imex_is_recoverable(status))
        return status;
    *replaced = past->taken_in != worker->step && (status || response.defect > SLOW_RATE);
    if (*replaced)
        return refresh(self);
    if (!status && large_residual && response.largest < IMEX_LEAST_RESPONSE)
        return give_up(self, DOES_NOT_MOVE);
    past->trusted_in = worker->step;
    return large_residual ? imex_iterate_require_response(&self->at, IMEX_LEAST_RESPONSE) : IMEX_OK;
}

/* What would be left after this correction, at the worse of the last two rates. */
static bool is_within_tolerance(newton *self, imex_real error)
{
    if (error <= self->tolerance)
        return true;
    if (self->age == 0)
        return false;
    const imex_real rate = error / self->previous_error;
    const imex_real worse = real_max(rate, self->previous_rate);
    self->previous_rate = rate;
    self->previous_error = error;
    return worse < 1 && worse * error <= (1 - worse) * LEFT_OVER * self->tolerance;
}

static bool has_stalled_on_noise(newton *self, imex_measure measure)
{
    const bool improves = self->age == 0 || measure.error < self->least_error / 2;
    self->least_error = real_min(measure.error, self->least_error);
    self->stalls = improves || measure.unsettled > 0 ? 0 : self->stalls + 1;
    return self->stalls >= (measure.error <= PLAIN_NOISE * self->tolerance ? 1 : 3);
}

/* An ageing matrix is replaced once the iterations that it has added would have paid for that. */
static void count_cost(imex_experience *past, int iterations)
{
    if (!past->usual_iterations)
        past->usual_iterations = iterations > FEW_ITERATIONS ? iterations : FEW_ITERATIONS;
    if (iterations > past->usual_iterations)
        past->extra_iterations += iterations - past->usual_iterations;
}

static void conclude(newton *self, bool on_noise)
{
    const size_t length = self->at.length;
    if (on_noise)
        self->secants.count = 0;
    imex_secants_step(&self->secants, self->at.correction, self->step);
    for (size_t i = 0; i < length; i++) {
        const imex_real before = self->at.x[i];
        self->at.x[i] = before - self->step[i];
        if (self->remainder)
            self->remainder[i] = (before - self->at.x[i]) - self->step[i];
    }
    imex_experience *past = &self->at.system->experience;
    past->peak = real_max(imex_largest(self->at.worker, self->at.x, self->at.n), past->peak);
    count_cost(past, self->above_noise);
    self->solved = true;
}

static imex_status iterate(newton *self)
{
    imex_status status = imex_iterate_correct(&self->at);
    if (status)
        return imex_is_recoverable(status) && self->age > 0 ? retreat(self) : status;
    const imex_measure measure = imex_iterate_measure(&self->at);
    if (self->age == 0)
        begin_round(self, measure);
    self->above_noise += measure.error > PLAIN_NOISE * self->tolerance;
    const imex_real merit = merit_of(self);
    const imex_real rate = self->age > 0 ? merit / self->previous_merit : 0;
    const bool settled = measure.unsettled == 0;
    if (!settled && rate >= 1)
        return retreat(self);

    const bool converged = is_within_tolerance(self, measure.error);
    const bool stalled = !converged && has_stalled_on_noise(self, measure);
    const bool large_residual = measure.residual > LARGE_RESIDUAL * self->tolerance;
    const bool suspect = converged ? large_residual : settled && (stalled || rate > SLOW_RATE);
    bool replaced = false;
    status = suspect ? test_matrix(self, large_residual, &replaced) : IMEX_OK;
    if (status || replaced)
        return status;
    if (converged || stalled) {
        if (large_residual && self->at.system->op->is_inexact)
            status = require_explained(self, measure);
        if (!status)
            conclude(self, stalled);
        return status;
    }
    /* The secants get a turn before a matrix from this very solve is given up. */
    const bool is_slow = !settled && rate > SLOW_RATE && (!self->starts_fresh || self->age > 2);
    /* An old matrix, or a secant, could leap from here to another root. */
    const bool is_far_off = !settled && measure.error > FAR_OFF && self->age > 0;
    return (is_slow || is_far_off) && imex_has_nonlinear_part(self->at.worker)
               ? refresh(self)
               : advance(self, merit);
}

static bool is_outdated(const imex_worker *worker, const imex_system *system)
{
    return !system->op->factored || system->op->step != system->scale * worker->h ||
           system->experience.extra_iterations > imex_linear_refresh_cost(worker);
}

imex_status imex_newton_finely(imex_worker *worker, const imex_equation *equation, imex_real *x,
                               imex_real *remainder)
{
    newton self = prepare(worker, equation, x);
    self.remainder = remainder;
    imex_status status = imex_iterate_evaluate(&self.at);
    if (!status && is_outdated(worker, self.at.system))
        status = refresh(&self);
    while (!status && !self.solved) {
        if (self.iterations_left-- == 0)
            return give_up(&self, "did not converge; take smaller time steps");
        worker->statistics.newton_iterations++;
        status = iterate(&self);
    }
    return status;
}

imex_status imex_newton(imex_worker *worker, const imex_equation *equation, imex_real *x)
{
    if (imex_is_adaptive(&worker->setup->options))
        return imex_newton_controlled(worker, equation, x);
    return imex_newton_finely(worker, equation, x, NULL);
}
