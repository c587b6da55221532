/* Rounds of the subplex method, each from a seeded disturbance of the best table so far. The first
 * rounds disturb it so much that they search the whole space. */
#include "design/search.h"

#include "methods/two_step.h"
#include "random.h"

#ifdef HAVE_NLOPT
#include <math.h>
#include <nlopt.h>
#include <string.h>

enum { REPORTS = 20, ROUND_EVALUATIONS = 60, DECIMALS = 8 };

typedef struct search {
    const search_request *asked;
    design_space space;
    long evaluations;
    double best[MOST_FREE], best_merit;
} search;

static double objective(unsigned count, const double *values, double *gradient, void *data)
{
    search *self = data;
    (void)gradient;
    const double merit =
        design_space_set(&self->space, values) ? design_merit(&self->space.table) : -1;
    if (merit > self->best_merit) {
        self->best_merit = merit;
        memcpy(self->best, values, count * sizeof *values);
    }
    if (++self->evaluations % (self->asked->evaluations / REPORTS + 1) == 0)
        self->asked->report(self->evaluations, self->best_merit);
    return isfinite(merit) ? merit : -1;
}

static void run_round(search *self, nlopt_opt optimiser, double disturbance, uint64_t *seed)
{
    const design_space *space = &self->space;
    double values[MOST_FREE], steps[MOST_FREE], merit = 0;
    for (int k = 0; k < space->count; k++) {
        const double least = space->free[k].least, most = space->free[k].most,
                     chance = random_share(seed);
        values[k] = self->best[k] + disturbance * (least + chance * (most - least) - self->best[k]);
        steps[k] = (most - least) * fmax(0.02, disturbance / 4);
    }
    nlopt_set_initial_step(optimiser, steps);
    nlopt_set_maxeval(optimiser, (int)FLINT_MIN(ROUND_EVALUATIONS * space->count,
                                                self->asked->evaluations - self->evaluations));
    const long before = self->evaluations;
    nlopt_optimize(optimiser, values, &merit);
    self->evaluations += self->evaluations == before;
}

static void run_rounds(search *self, nlopt_opt optimiser)
{
    double least[MOST_FREE], most[MOST_FREE];
    uint64_t seed = (uint64_t)self->asked->seed;
    for (int k = 0; k < self->space.count; k++) {
        self->best[k] = *self->space.free[k].entry;
        least[k] = self->space.free[k].least;
        most[k] = self->space.free[k].most;
    }
    nlopt_set_lower_bounds(optimiser, least);
    nlopt_set_upper_bounds(optimiser, most);
    nlopt_set_max_objective(optimiser, objective, self);
    nlopt_set_xtol_abs1(optimiser, 1e-3);
    run_round(self, optimiser, 0, &seed);
    for (int round = 0; self->evaluations < self->asked->evaluations; round++) {
        const double left = 1 - (double)self->evaluations / (double)self->asked->evaluations;
        run_round(self, optimiser, round % 2 ? 0.02 * left : pow(left, 3), &seed);
    }
}

static void set_rounded(const tableau *method, const char *stem, tableau_part part, slong index,
                        double value)
{
    number *entry = &tableau_find_part(method, stem, part)->values.entries[index];
    fmpq_poly_set_si(entry, lround(value * pow(10, DECIMALS)));
    fmpq_poly_scalar_div_si(entry, entry, lround(pow(10, DECIMALS)));
}

static void store(const tableau *method, const two_parts *table)
{
    const int s = table->stages;
    for (int k = 0; k < 2 * s * s; k++) {
        const int which = k % 2, j = k / 2 % s, i = k / 2 / s;
        const tableau_part part = which == GHOST ? PART_GHOST : PART_NONE;
        set_rounded(method, "c", part, j, table->c[j]);
        set_rounded(method, "u", part, i, table->u[which][i]);
        set_rounded(method, "A", part, k / 2, table->a[which][i][j]);
        set_rounded(method, "B", part, k / 2, table->b[which][i][j]);
        set_rounded(method, "theta", part, 0, table->u[VALID][s]);
        set_rounded(method, "v", part, j, table->a[VALID][s][j]);
        set_rounded(method, "w", part, j, table->b[VALID][s][j]);
    }
}

bool design_search(tableau *method, const search_request *asked, failure *why)
{
    two_parts start;
    search self = {.asked = asked, .best_merit = -INFINITY};
    two_parts_from(&start, method);
    design_space_init(&self.space, &start, (int)method->order);
    nlopt_opt optimiser = nlopt_create(NLOPT_LN_SBPLX, (unsigned)self.space.count);
    if (!optimiser)
        return fail_work(why, "out of memory");
    run_rounds(&self, optimiser);
    nlopt_destroy(optimiser);
    const bool is_found = design_space_set(&self.space, self.best);
    if (is_found)
        store(method, &self.space.table);
    return (is_found && two_step_correct(method, DIAGONAL_STAYS)) ||
           fail_work(why, "no table was found; raise --evaluations");
}
#else
bool design_search(tableau *method, const search_request *asked, failure *why)
{
    (void)method, (void)asked;
    return fail_work(why, "this imextab was built without NLopt (Debian package: libnlopt-dev)");
}
#endif
