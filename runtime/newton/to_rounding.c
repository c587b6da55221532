/* The policy with fixed steps: damped, and keeping a factorisation for as long as that converges.
 *
 * Nothing checks a stage afterwards, so it is solved to rounding level, and
 * failure is reported. A stiff residual's noise can lie well above that level: the iteration also
 * ends when it stalls on tiny corrections, but only with a matrix that has passed a test. */
#include "newton/newton.h"

#include "newton/iterate.h"
#include "newton/secant.h"

enum {
    OWN_VECTORS = 7,
    DEFAULT_ITERATIONS = 100 * REAL_WIDTH,
    FEW_ITERATIONS = 2,
    MOST_HALVINGS = 30
};

_Static_assert(OWN_VECTORS + IMEX_SECANT_VECTORS == IMEX_NEWTON_VECTORS,
               "the scratch is laid out here");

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

    /* A round is the iterations with one matrix. */
    int age;           /* steps taken in this round */
    bool starts_fresh; /* J was evaluated where this round began */
    int halvings, stalls;
    int above_noise; /* iterations that a better matrix could have saved */
    imex_real previous_merit, previous_error, previous_rate, least_error;

} newton;

/* What a correction shows. It has settled if it is small enough to be rounding noise. */
typedef enum trend {
    WORSE,     /* unsettled, and no smaller than the last */
    CONVERGED, /* what is left is within the tolerance */
    STALLED,   /* settled, and no longer falling */
    CREEPING,  /* settled, and falling slowly */
    OUTGROWN,  /* unsettled, and in need of a J from here */
    CONTRACTING
} trend;

static imex_newton_state new_round(newton *self, imex_newton_state needs)
{
    self->age = 0;
    self->starts_fresh = true;
    return needs;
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

static imex_newton_state move(newton *self)
{
    vector_combine(self->at.x, self->previous_x, -1, self->step, self->at.length);
    return IMEX_NEEDS_RESIDUAL;
}

/* The last step did harm. Blames first the matrix, then the step's length. */
static imex_newton_state retreat(newton *self, bool has_left_domain)
{
    if (!self->starts_fresh || self->age > 1) {
        imex_copy(self->at.x, self->previous_x, self->at.length);
        return new_round(self, IMEX_NEEDS_BOTH);
    }
    if (self->halvings++ < MOST_HALVINGS) {
        vector_scale(self->step, 0.5, self->at.length);
        return move(self);
    }
    return has_left_domain
               ? IMEX_HAS_FAILED
               : imex_iterate_give_up(&self->at,
                                      "found no step that improves it; take smaller time steps");
}

static imex_newton_state recover(imex_iterate *at, void *data, imex_newton_state failed)
{
    newton *self = data;
    (void)at;
    return self->age > 0 ? retreat(self, failed == IMEX_NEEDS_RESIDUAL) : IMEX_HAS_FAILED;
}

static imex_newton_state advance(newton *self, imex_real merit)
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
    return move(self);
}

static imex_status probe(newton *self, imex_response *response)
{
    imex_real *last_secant = self->secants.storage + (IMEX_SECANT_VECTORS - 2) * self->at.length;
    self->secants.count %= IMEX_SECANT_DEPTH;
    return imex_iterate_probe(&self->at, last_secant, response);
}

static bool has_large_residual(const newton *self, imex_measure measure)
{
    return measure.residual > LARGE_RESIDUAL * self->tolerance;
}

/* Tests the matrix once in a time step, and replaces an old one that fails. If it may stay, the
 * result is IMEX_NEEDS_CORRECTION. */
static imex_newton_state test_matrix(newton *self, imex_measure measure)
{
    const long attempt = self->at.worker->attempt.number;
    imex_experience *past = &self->at.system->experience;
    if (past->trusted_in == attempt || !imex_has_nonlinear_part(self->at.worker))
        return IMEX_NEEDS_CORRECTION;
    imex_response response;
    imex_status status = probe(self, &response);
    if (status && !imex_is_recoverable(status))
        return imex_iterate_end(&self->at, status);
    if (past->taken_in != attempt && (status || response.defect > SLOW_RATE))
        return new_round(self, IMEX_NEEDS_MATRIX);
    if (!status && has_large_residual(self, measure) && response.largest < IMEX_LEAST_RESPONSE)
        return imex_iterate_give_up(&self->at, DOES_NOT_MOVE);
    past->trusted_in = attempt;
    status = imex_iterate_require_response(
        &self->at, has_large_residual(self, measure) ? IMEX_LEAST_RESPONSE : 0);
    return status ? imex_iterate_end(&self->at, status) : IMEX_NEEDS_CORRECTION;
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

static imex_newton_state take_last_step(newton *self, bool on_noise)
{
    if (on_noise)
        self->secants.count = 0;
    imex_secants_step(&self->secants, self->at.correction, self->step);
    imex_iterate_subtract(&self->at, self->step, self->remainder);
    imex_experience *past = &self->at.system->experience;
    past->peak = real_max(imex_largest(self->at.worker, self->at.x, self->at.n), past->peak);
    count_cost(past, self->above_noise);
    return IMEX_IS_SOLVED;
}

/* A wrong J can hide a residual in ways that no one mode shows. But an x that is as near as the
 * correction claims has a residual of at most that distance times the gain. */
static imex_newton_state conclude(newton *self, imex_measure measure, bool on_noise)
{
    if (has_large_residual(self, measure) && self->at.system->op->diagnosis.is_inexact) {
        imex_response response;
        const imex_status status = probe(self, &response);
        const imex_real distance = real_max(measure.error, self->tolerance);
        if (status && !imex_is_recoverable(status))
            return imex_iterate_end(&self->at, status);
        if (!status && !(measure.residual <= PLAIN_NOISE * distance * real_max(response.gain, 1)))
            return imex_iterate_give_up(&self->at, DOES_NOT_MOVE);
    }
    return take_last_step(self, on_noise);
}

static trend find_trend(newton *self, imex_measure measure, imex_real rate)
{
    if (measure.unsettled != 0 && rate >= 1)
        return WORSE;
    if (is_within_tolerance(self, measure.error))
        return CONVERGED;
    if (has_stalled_on_noise(self, measure))
        return STALLED;
    if (measure.unsettled == 0)
        return rate > SLOW_RATE ? CREEPING : CONTRACTING;
    /* The secants get a turn before a matrix from this very solve is given up. */
    const bool is_slow = rate > SLOW_RATE && (!self->starts_fresh || self->age > 2);
    /* An old matrix, or a secant, could leap from here to another root. */
    const bool is_far_off = measure.error > FAR_OFF && self->age > 0;
    return (is_slow || is_far_off) && imex_has_nonlinear_part(self->at.worker) ? OUTGROWN
                                                                               : CONTRACTING;
}

static imex_newton_state judge(imex_iterate *at, void *data)
{
    newton *self = data;
    const imex_measure measure = imex_iterate_measure(at);
    if (self->age == 0)
        begin_round(self, measure);
    self->above_noise += measure.error > PLAIN_NOISE * self->tolerance;
    const imex_real merit = merit_of(self);
    const trend found = find_trend(self, measure, self->age > 0 ? merit / self->previous_merit : 0);

    /* A small correction may also come from a matrix that is too large. */
    if (found == STALLED || found == CREEPING ||
        (found == CONVERGED && has_large_residual(self, measure))) {
        const imex_newton_state state = test_matrix(self, measure);
        if (state != IMEX_NEEDS_CORRECTION)
            return state;
    }
    switch (found) {
    case WORSE:
        return retreat(self, false);
    case CONVERGED:
    case STALLED:
        return conclude(self, measure, found == STALLED);
    case OUTGROWN:
        return new_round(self, IMEX_NEEDS_MATRIX);
    default:
        return advance(self, merit);
    }
}

static bool is_outdated(const imex_worker *worker, const imex_system *system)
{
    const imex_factors *factors = &system->op->factors;
    return !factors->are_valid || factors->step != system->scale * worker->attempt.h ||
           system->experience.extra_iterations > imex_linear_refresh_cost(worker);
}

imex_status imex_newton_to_rounding(imex_worker *worker, const imex_equation *equation,
                                    imex_real *x, imex_real *remainder)
{
    const imex_options *options = &worker->setup->options;
    const size_t length = worker->context.size * (size_t)equation->vectors;
    imex_real *space = worker->newton_scratch;
    newton self = {
        .at = imex_iterate_begin(worker, equation, x),
        .previous_x = space + 3 * length,
        .previous_correction = space + 4 * length,
        .step = space + 5 * length,
        .weights = space + 6 * length,
        .secants = {length, 0, space + OWN_VECTORS * length, space + 6 * length, worker->space},
        .remainder = remainder,
        .tolerance = real_max(options->newton_tolerance, DEFAULT_TOLERANCE),
    };
    const int most =
        options->max_newton_iterations ? options->max_newton_iterations : DEFAULT_ITERATIONS;
    return imex_iterate_solve(&self.at, &(imex_newton_policy){judge, recover, &self, most, 0},
                              is_outdated(worker, self.at.system)
                                  ? new_round(&self, IMEX_NEEDS_BOTH)
                                  : IMEX_NEEDS_RESIDUAL);
}
