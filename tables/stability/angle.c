/* A search finds unstable points, each certified, which bound the angle from above. By the maximum
 * principle a stable edge and no pole inside bound it from below. Where that proof fails it names a
 * point that the search missed. Angles here are counted from the imaginary axis, in radians. */
#include "stability/angle.h"

#include <math.h>

enum { RADII = 512, ROUNDS = 6, REFINEMENTS = 24 };

#define LOG_LEAST (-7.0)
#define LOG_MOST 14.0
#define LOG_HUGE 60.0
#define MOST_AXIS_SECONDS 200.0
#define MOST_EDGE_SECONDS 10.0
#define PROOF_MARGIN (0.01 * M_PI / 180)

typedef struct search {
    probe points;
    bool has_witness;
    double shortfall, log_radius; /* of the witness */
} search;

static bool is_unstable(search *self, double log_radius, double shortfall)
{
    const double radius = exp(log_radius);
    return probe_is_unstable(&self->points, -radius * sin(shortfall),
                             shortfall < M_PI_2 ? radius * cos(shortfall) : 0);
}

/* Follows the circle towards the negative axis for as long as it is unstable. */
static bool improve_from(search *self, double log_radius, double from)
{
    if (self->shortfall == M_PI_2 || from < self->shortfall || !is_unstable(self, log_radius, from))
        return false;
    double to = M_PI_2;
    if (is_unstable(self, log_radius, to))
        from = to;
    for (int k = 0; k < 200 && to - from > 1e-10 * to; k++) {
        const double middle = from > 0 && to > 4 * from ? sqrt(from * to)
                              : from > 0                ? (from + to) / 2
                                                        : to / 256;
        *(is_unstable(self, log_radius, middle) ? &from : &to) = middle;
    }
    *self = (search){self->points, true, from, log_radius};
    return true;
}

static bool improve(search *self, double log_radius)
{
    return improve_from(self, log_radius, self->shortfall * (1 + 1e-9));
}

static void refine(search *self)
{
    double step = (LOG_MOST - LOG_LEAST) / RADII;
    for (int halvings = 0, moves = 0;
         self->has_witness && halvings < REFINEMENTS && moves < 4 * REFINEMENTS;)
        if (improve(self, self->log_radius + step) || improve(self, self->log_radius - step)) {
            moves++;
        } else {
            step /= 2;
            halvings++;
        }
}

/* Coarse before fine, so that few radii need a bisection. */
static void survey(search *self)
{
    for (slong k = 0; k < self->points.pole_count && self->points.has_poles; k++) {
        const double x = arf_get_d(arb_midref(acb_realref(self->points.poles + k)), ARF_RND_NEAR);
        const double y =
            fabs(arf_get_d(arb_midref(acb_imagref(self->points.poles + k)), ARF_RND_NEAR));
        if (x < 0)
            improve_from(self, log(hypot(x, y)), atan2(-x, y));
    }
    for (int pass = 0; pass < 2; pass++) { /* first the negative axis */
        for (int stride = RADII; stride > 0; stride /= 2)
            for (int k = stride; k <= RADII; k += 2 * stride) {
                const double log_radius = LOG_LEAST + (LOG_MOST - LOG_LEAST) * k / RADII;
                improve_from(self, log_radius, pass ? self->shortfall * (1 + 1e-9) : M_PI_2);
            }
        improve_from(self, LOG_HUGE, pass ? self->shortfall : M_PI_2);
    }
    refine(self);
}

/* The ray with the smallest whole numbers that lies just inside the witness. */
static direction choose_edge(const search *self)
{
    if (!self->has_witness)
        return (direction){0, 1};
    const double least = self->shortfall + PROOF_MARGIN / 100,
                 most = self->shortfall + PROOF_MARGIN;
    if (most >= M_PI_2)
        return (direction){1, 0};
    for (direction steep = {0, 1}, flat = {1, 0};;) { /* Stern and Brocot's tree */
        const direction between = {steep.left + flat.left, steep.up + flat.up};
        const double shortfall = atan2((double)between.left, (double)between.up);
        if (shortfall >= least && shortfall <= most)
            return between;
        *(shortfall < least ? &steep : &flat) = between;
    }
}

static double degrees_of(double shortfall) { return 90 * (1 - shortfall / M_PI_2); }

angle angle_find(const characteristic *p)
{
    search self = {0};
    angle found = {.is_right = ANSWER_UNKNOWN, .proved = NAN};
    probe_init(&self.points, p);
    survey(&self);
    for (int round = 0; round < ROUNDS && self.shortfall < M_PI_2; round++) {
        const direction edge = choose_edge(&self);
        const double shortfall = atan2((double)edge.left, (double)edge.up);
        double radius = 0;
        const answer holds = ray_cost(p, edge) > (edge.left ? MOST_EDGE_SECONDS : MOST_AXIS_SECONDS)
                                 ? ANSWER_UNKNOWN
                                 : ray_is_stable(&radius, p, edge);
        if (holds == ANSWER_YES && probe_has_no_pole(&self.points, edge))
            found.proved = degrees_of(shortfall);
        if (holds != ANSWER_NO)
            break;
        found.is_right = ANSWER_NO;
        if (!improve_from(&self, radius > 0 ? log(radius) : 0, shortfall))
            break;
        refine(&self);
    }
    found.has_witness = self.has_witness;
    found.is_right = found.proved == 90 ? ANSWER_YES
                     : self.has_witness ? ANSWER_NO
                                        : found.is_right;
    found.degrees =
        found.is_right == ANSWER_NO ? fmin(degrees_of(self.shortfall), nextafter(90, 0)) : 90;
    found.proved = self.shortfall == M_PI_2 ? 0 : found.proved;
    found.witness[0] = -exp(self.log_radius) * sin(self.shortfall);
    found.witness[1] = self.shortfall < M_PI_2 ? exp(self.log_radius) * cos(self.shortfall) : 0;
    probe_clear(&self.points);
    return found;
}
