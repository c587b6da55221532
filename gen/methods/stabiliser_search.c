/* Chooses a stabiliser for a rule, its variant and its number of sweeps.
 *
 * A kernel has one table of shifts, so the predictor and the correctors share s and differ in the
 * scale of H. The denominator of the subdiagonal Pade approximant makes the predictor L-stable for
 * any number of derivatives, which the Taylor sum is only up to two. That leaves theta to search.
 */
#include "methods/stabiliser.h"

#include "methods/sweep_model.h"

#include <complex.h>
#include <math.h>

/* theta is a number of thousandths, and rises by about 2 per cent from one candidate to the next.
 */
enum { THETA_UNIT = 1000, MOST_THETA = 4000, THETA_GROWTH = 50 };

/* A pipeline's step is a matrix with a row for each sweep, and costs their cube. */
enum { MOST_SERIAL_SWEEPS = 100, MOST_PIPELINE_SWEEPS = 24 };

/* A ray is sampled from |z| = 0.25 to 1000, and the angle is found to 0.1 degrees. */
enum { RAY_SAMPLES = 60, BISECTIONS = 10 };
#define FIRST_RADIUS 0.25
#define RADIUS_GROWTH 1.15

/* The merit is the angle in degrees, less this times the contraction: a tenth is worth a degree. */
#define CONTRACTION_PRICE 10

/* Sweeps that converge inherit |R| = 1 at infinity from a symmetric rule, and a stiff error then
 * lasts for 1 / (1 - |R|) steps. `tuned` keeps that to ten; a hundred count as undamped. */
#define DAMPED_RADIUS 0.9
#define UNDAMPED_RADIUS 0.99

static bool is_stable_along(sweep_model *model, double degrees)
{
    complex_number z = -FIRST_RADIUS * cexp(I * degrees * acos(0) / 90);
    int sample = 0;
    for (; sample < RAY_SAMPLES && sweep_model_is_stable(model, z); sample++)
        z *= RADIUS_GROWTH;
    return sample == RAY_SAMPLES;
}

/* The stability angle if it is at least `needed`, and otherwise -1. */
static double find_angle(sweep_model *model, double needed)
{
    if (!is_stable_along(model, needed) || !is_stable_along(model, 0))
        return -1;
    double stable = needed, unstable = 90;
    while (unstable - stable > ldexp(90, -BISECTIONS)) {
        const double middle = (stable + unstable) / 2;
        *(is_stable_along(model, middle) ? &stable : &unstable) = middle;
    }
    return stable;
}

static long next_theta(long theta) { return theta + 1 + theta / THETA_GROWTH; }

static double contraction_at(sweep_model *model, long theta)
{
    model->theta = (double)theta / THETA_UNIT;
    return sweep_model_contraction(model);
}

static long fastest_theta(sweep_model *model)
{
    long fastest = MOST_THETA;
    double least = 1;
    for (long theta = 1; theta < MOST_THETA; theta = next_theta(theta)) {
        const double contraction = contraction_at(model, theta);
        if (contraction < least) {
            least = contraction;
            fastest = theta;
        }
    }
    return fastest;
}

/* Below the fastest theta the sweeps overshoot, and on a rule with |R| = 1 at infinity every other
 * one is unstable. So the candidates begin just above it. Returns 0 if none is stable. */
static long best_theta(sweep_model *model, double most_radius)
{
    long best = 0;
    double merit = -CONTRACTION_PRICE;
    for (long theta = next_theta(fastest_theta(model)); theta < MOST_THETA;
         theta = next_theta(theta)) {
        const double contraction = contraction_at(model, theta);
        const double needed = fmax(merit + CONTRACTION_PRICE * contraction, 0);
        const bool may_win =
            contraction < 1 && needed < 90 && sweep_model_stiff_radius(model) <= most_radius;
        const double angle = may_win ? find_angle(model, needed) : -1;
        if (angle > needed) {
            merit = angle - CONTRACTION_PRICE * contraction;
            best = theta;
        }
    }
    return best;
}

/* The rule on the nodes 0 and 1 is the diagonal Pade approximant, and has one unknown stage. With
 * its own denominator a sweep solves a linear problem exactly, unless it mixes two starting values.
 */
static bool is_solved_by_a_sweep(const tableau *method)
{
    const matrix *nodes = tableau_block(method, "c", 0);
    return nodes->columns == 2 && fmpq_poly_is_zero(&nodes->entries[0]) &&
           fmpq_poly_is_one(&nodes->entries[1]) &&
           (method->variant == VARIANT_SERIAL || method->variant == VARIANT_STAR);
}

static long most_sweeps(const tableau *method)
{
    return method->variant == VARIANT_SERIAL ? MOST_SERIAL_SWEEPS : MOST_PIPELINE_SWEEPS;
}

static bool store_best_theta(const tableau *method, double most_radius)
{
    sweep_model model;
    sweep_model_init(&model, method, most_sweeps(method));
    const long theta = best_theta(&model, most_radius);
    number *stored = tableau_block(method, "theta", 0)->entries;
    fmpq_poly_set_si(stored, theta);
    fmpq_poly_scalar_div_si(stored, stored, THETA_UNIT);
    sweep_model_clear(&model);
    return theta > 0;
}

bool stabiliser_is_undamped(const tableau *method)
{
    if (!tableau_find(method, "stabiliser", 0))
        return false;
    sweep_model model;
    sweep_model_init(&model, method, most_sweeps(method));
    const double radius = sweep_model_stiff_radius(&model);
    sweep_model_clear(&model);
    return !(radius <= UNDAMPED_RADIUS);
}

void stabiliser_warn_of_damping(tableau *method)
{
    if (stabiliser_is_undamped(method))
        text_add(&method->warnings,
                 "it hardly damps stiff components, so their errors persist, and it takes only "
                 "fixed steps; for a tolerance or a long stiff run use stabiliser=tuned\n");
}

bool stabiliser_search(tableau *method, stabiliser_kind kind, failure *why)
{
    const bool damps = kind == STABILISER_TUNED;
    if (damps && method->sweeps > most_sweeps(method))
        return fail_input(
            why, "so many sweeps undo the damping; use at most %ld, or stabiliser=undamped",
            most_sweeps(method));
    const bool is_solved = !damps && method->sweeps > 0 && is_solved_by_a_sweep(method);
    stabiliser_store_pade(method, tableau_derivatives(method) - !is_solved);
    if (!is_solved && method->sweeps > 0 &&
        !store_best_theta(method, damps ? DAMPED_RADIUS : INFINITY))
        return fail_input(why, "no stabiliser was found whose sweeps are stable and converge on "
                               "stiff problems; use fewer nodes and more derivatives, or hbrk");
    stabiliser_warn_of_damping(method);
    return true;
}
