/* Chooses the solver with the least work over the life of its factors. That of the direct ones is
 * predicted from their fill; one that iterates is tried on a test vector. */
#include "linear/automatic/solvers.h"

#include "linear/box/box.h"
#include "linear/box/transforms.h"

#define TEST_TOLERANCE 1e-3
#define STALE_CHANGE 3 /* of gamma, after which the choice is made again */

enum {
    MOST_TEST_ITERATIONS = 400,
    STEPS_OF_A_SIZE = 6,
    ASSUMED_STEPS = 1000,
    NEWTON_SOLVES = 3,
    STALE_JACOBIANS = 4
};

typedef struct contest {
    imex_worker *worker;
    const imex_held_jacobian *jacobian;
    const imex_factor *factor;
    double solves; /* with one factorisation */
    double digits; /* that each must gain */
    const imex_choice *best;
    double least; /* its work */
} contest;

static contest open_contest(imex_worker *worker, const imex_held_jacobian *jacobian,
                            const imex_factor *factor)
{
    const imex_setup *setup = worker->setup;
    const bool is_shared = worker->linear.shared->is_shared,
               is_linear = setup->problem.implicit_is_linear;
    const bool is_direct =
        is_linear && setup->method->start_node_count > 0; /* its stages need no Newton */
    const double given = setup->options.steps ? (double)setup->options.steps : ASSUMED_STEPS;
    const double steps = setup->accuracy.is_controlled ? (is_shared ? STEPS_OF_A_SIZE : 2)
                         : is_linear                   ? given
                                                       : 4 * STEPS_OF_A_SIZE;
    const double stages = is_shared || is_linear ? setup->method->matrices : 1;
    const double digits = is_shared ? (is_direct ? 3 : 2) : is_direct ? REAL_DIGITS : 6;
    return (contest){worker, jacobian, factor,  steps * stages * (is_direct ? 1 : NEWTON_SOLVES),
                     digits, NULL,     INFINITY};
}

static void enter(contest *self, const imex_choice *choice, double to_factorise, double to_solve)
{
    if (to_factorise + self->solves * to_solve >= self->least)
        return;
    self->best = choice;
    self->least = to_factorise + self->solves * to_solve;
}

static void enter_direct(contest *self, const imex_choice *choice)
{
    const struct imex_analysed *analysed = imex_analyse_way(self->worker, choice->way);
    if (!analysed)
        return;
    const imex_work work = analysed->work;
    if (self->factor->is_complex)
        enter(self, choice, 3 * work.factorise, 2 * work.solve);
    else
        enter(self, choice, work.factorise,
              imex_solves_many(self->worker->setup, self->factor) ? work.solve_in_lanes
                                                                  : work.solve);
}

/* The test has waves of all lengths, and stops once it has lost. */
static void enter_iterative(contest *self, const imex_choice *choice)
{
    imex_worker *worker = self->worker;
    const imex_chosen *own = self->factor->storage;
    const imex_work work = imex_analyse_way(worker, choice->way)->work;
    const size_t n = worker->context.size, parts = self->factor->is_complex ? 2 : 1;
    const double of_preconditioner = choice->way == IMEX_BY_TRANSFORMS
                                         ? imex_transforms_work(own->of_way[choice->way].own)
                                         : (double)parts * work.solve;
    const double of_iteration =
        of_preconditioner +
        (double)parts * (2 * (double)n + 0.3 * (double)worker->linear.shared->entry_count);
    const double of_test_iteration = of_iteration * self->digits / -log10(TEST_TOLERANCE);
    const double affordable = (self->least - work.factorise) / (self->solves * of_test_iteration);
    imex_real *x = worker->linear.scratch + IMEX_PAIRS_AT * n;
    for (size_t i = 0; i < parts * n; i++)
        x[i] = vector_dither(i);
    const imex_krylov_outcome test = imex_choice_iterate(
        choice, worker, self->factor, (imex_right_sides){x, 1, TEST_TOLERANCE, NULL},
        (long)fmin(affordable, MOST_TEST_ITERATIONS));
    if (test.residual <= TEST_TOLERANCE)
        enter(self, choice, work.factorise, (double)test.iterations * of_test_iteration);
}

static imex_status factorise(const contest *self, const imex_choice *choice)
{
    return imex_choice_factorise(choice, self->worker, self->jacobian, self->factor);
}

/* Leaves the factors of the transforms, if they may be used; *usable says which solver they make.
 */
static imex_status try_transforms(const contest *self, const imex_choice **usable)
{
    const imex_box *box = self->worker->setup->problem.matrix.box;
    const imex_chosen *own = self->factor->storage;
    *usable = NULL;
    if (!box || !box->sides[1])
        return IMEX_OK;
    const imex_choice *choice = imex_choice_named("transforms");
    const imex_status status =
        imex_factorise_by(choice->way, self->worker, self->jacobian, self->factor);
    if (status)
        return status == IMEX_UNSUPPORTED ? IMEX_OK : status;
    const void *factors = own->of_way[choice->way].own;
    bool is_fragile = true;
    const imex_status probed = imex_find_fragile_tails(
        &is_fragile, self->worker, self->factor->t, self->factor->y,
        imex_transforms_stiffness(factors), self->worker->linear.backend_scratch);
    if (!is_fragile)
        *usable =
            imex_transforms_are_exact(factors) ? choice : imex_choice_named("krylov-transforms");
    return probed;
}

static imex_status hold_contest(contest *self, const imex_choice *by_transforms)
{
    const imex_choice *incomplete = imex_choice_named("krylov-ilu");
    enter_direct(self, imex_choice_named("banded"));
    enter_direct(self, imex_choice_named("klu"));
    enter_direct(self, imex_choice_named("umfpack"));
    if (by_transforms && !imex_ready_products(self->worker, self->jacobian, self->factor))
        enter_iterative(self, by_transforms);
    if (!factorise(self, incomplete))
        enter_iterative(self, incomplete);
    if (!self->best)
        return IMEX_NO_MEMORY;
    return self->best->iterates ? IMEX_OK : factorise(self, self->best);
}

static bool is_stale(const imex_chosen *own, const imex_held_jacobian *jacobian,
                     const imex_factor *factor, imex_real gamma)
{
    return !own->choice || !factor->is_renewed || gamma > STALE_CHANGE * own->gamma ||
           gamma * STALE_CHANGE < own->gamma || jacobian->number > own->jacobian + STALE_JACOBIANS;
}

/* The factors of the losers would otherwise stay for the whole run. Those of the transforms hold
 * the fit. */
static void note_choice(imex_chosen *own, const contest *outcome, imex_real gamma)
{
    own->choice = outcome->best;
    own->gamma = gamma;
    own->jacobian = outcome->jacobian->number;
    for (imex_way way = IMEX_BY_BAND; way < IMEX_WAYS; way++)
        if (way != own->choice->way)
            imex_sparse_storage_release(&own->of_way[way], imex_factoriser_of(way));
}

/* Repeats the last choice; false if that no longer works. */
static bool repeat(const contest *self, const imex_choice *last, const imex_choice *by_transforms,
                   imex_status *status)
{
    if (last->way == IMEX_BY_TRANSFORMS)
        return last == by_transforms &&
               !imex_ready_products(self->worker, self->jacobian, self->factor);
    *status = factorise(self, last);
    return *status != IMEX_UNSUPPORTED;
}

imex_status imex_choose(imex_worker *worker, const imex_held_jacobian *jacobian,
                        const imex_factor *factor)
{
    imex_chosen *own = factor->storage;
    const imex_real gamma = real_hypot(factor->gamma.re, factor->gamma.im);
    contest self = open_contest(worker, jacobian, factor);
    const imex_choice *by_transforms = NULL;
    imex_status status = try_transforms(&self, &by_transforms);
    if (status)
        return status;
    if (by_transforms && !by_transforms->iterates)
        self.best = by_transforms;
    else if (!is_stale(own, jacobian, factor, gamma) &&
             repeat(&self, own->choice, by_transforms, &status))
        return status;
    else
        status = hold_contest(&self, by_transforms);
    if (!status)
        note_choice(own, &self, gamma);
    return status;
}
