#include "stencils.h"

#include "testing.h"

static int side_of(const stencil_problem *self, int axis)
{
    return self->box.sides[axis] ? (int)self->box.sides[axis] : 1;
}

static int points_of(const stencil_problem *self)
{
    return side_of(self, 0) * side_of(self, 1) * side_of(self, 2);
}

static int unknown_of(const stencil_problem *self, int field, int point)
{
    return self->box.stride > 1 ? STENCIL_FIELDS * point + field : field * points_of(self) + point;
}

/* The index whose value a ghost `depth` points beyond the lower end takes, and its sign. */
static int reflect(side_kind kind, int depth, double *sign)
{
    const int image = kind == GIVEN_VALUE ? depth - 2 : kind == EVEN_AT_POINT ? depth : depth - 1;
    *sign *= image < 0 ? 0 : kind == GIVEN_VALUE || kind == ODD_AT_FACE ? -1 : 1;
    return image < 0 ? 0 : image;
}

static int neighbour(const stencil_problem *self, int point, const int *offsets, double *sign)
{
    int found = 0;
    *sign = 1;
    for (int axis = 2, stride = 1; axis >= 0; stride *= side_of(self, axis--)) {
        const int side = side_of(self, axis);
        int index = point / stride % side + offsets[axis];
        if (self->box.is_periodic[axis])
            index = (index + STENCIL_RADIUS * side) % side;
        else if (index < 0)
            index = reflect(self->sides[axis][0], -index, sign);
        else if (index >= side)
            index = side - 1 - reflect(self->sides[axis][1], index - side + 1, sign);
        found += stride * index;
    }
    return found;
}

static double weight_of(const stencil_problem *self, const int *offsets)
{
    double weight = 0;
    int axes = 0, farthest = 0;
    for (int axis = 0; axis < 3; axis++) {
        const int distance = abs(offsets[axis]);
        if (distance && !self->box.sides[axis])
            return 0;
        weight += distance ? self->weights[axis][distance - 1] : 0;
        axes += distance > 0;
        farthest = distance > farthest ? distance : farthest;
    }
    return farthest > self->radius              ? 0
           : axes == 1                          ? weight
           : self->has_corners && farthest == 1 ? weight / 8
                                                : 0;
}

typedef void term_visitor(const stencil_problem *self, int point, int other, double weight,
                          double sign, void *data);

static void visit_terms(const stencil_problem *self, term_visitor *visit, void *data)
{
    enum { WIDTH = 2 * STENCIL_RADIUS + 1 };
    for (int k = 0; k < WIDTH * WIDTH * WIDTH; k++) {
        const int offsets[] = {k / WIDTH / WIDTH - STENCIL_RADIUS,
                               k / WIDTH % WIDTH - STENCIL_RADIUS, k % WIDTH - STENCIL_RADIUS};
        const double weight = weight_of(self, offsets) * (offsets[1] < 0 ? 1 + self->advection : 1);
        for (int point = 0; point < points_of(self) && weight != 0; point++) {
            double sign;
            const int other = neighbour(self, point, offsets, &sign);
            visit(self, point, other, weight, sign, data);
        }
    }
}

typedef struct evaluation {
    double t;
    const double *y;
    double *f;
} evaluation;

static void add_term(const stencil_problem *self, int point, int other, double weight, double sign,
                     void *data)
{
    const evaluation *at = data;
    if (self->variation != 0)
        weight *= 1 + self->variation *
                          sin(6.0 * point / points_of(self) + 0.3 * (point % side_of(self, 1)));
    for (int a = 0; a < STENCIL_FIELDS; a++)
        for (int b = 0; b < STENCIL_FIELDS; b++) {
            const double beyond =
                sign == 0 ? (1 + at->t) * self->sizes[b] : sign * at->y[unknown_of(self, b, other)];
            at->f[unknown_of(self, a, point)] += weight * self->diffusion[a][b] * self->sizes[a] /
                                                 self->sizes[b] *
                                                 (beyond - at->y[unknown_of(self, b, point)]);
        }
}

static int implicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    const stencil_problem *self = context->user;
    visit_terms(self, add_term, &(evaluation){t, y, f});
    for (int point = 0; point < points_of(self); point++) {
        const int u = unknown_of(self, 0, point), v = unknown_of(self, 1, point);
        const double flow = self->exchange * (y[u] / self->sizes[0] - y[v] / self->sizes[1]);
        f[u] -= self->sizes[0] * (flow + self->cubic * pow(y[u] / self->sizes[0], 3));
        f[v] += self->sizes[1] * flow;
    }
    return IMEX_OK;
}

static int explicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    const stencil_problem *self = context->user;
    for (int a = 0; a < STENCIL_FIELDS; a++)
        for (int point = 0; point < points_of(self); point++) {
            const double other = y[unknown_of(self, 1 - a, point)] / self->sizes[1 - a];
            f[unknown_of(self, a, point)] = self->sizes[a] * (t + point % 3 - other * other / 4);
        }
    return IMEX_OK;
}

typedef struct notebook {
    imex_entry_note *note;
    void *pattern;
} notebook;

static void note_term(const stencil_problem *self, int point, int other, double weight, double sign,
                      void *data)
{
    const notebook *notes = data;
    (void)weight, (void)sign;
    for (int a = 0; a < STENCIL_FIELDS; a++)
        for (int b = 0; b < STENCIL_FIELDS; b++) {
            notes->note(notes->pattern, unknown_of(self, a, point), unknown_of(self, b, point));
            if (self->diffusion[a][b] != 0)
                notes->note(notes->pattern, unknown_of(self, a, point), unknown_of(self, b, other));
        }
}

static void pattern(imex_entry_note *note, void *to, void *user)
{
    visit_terms(user, note_term, &(notebook){note, to});
}

stencil_problem stencil_random(uint64_t *seed, size_t first, size_t second, size_t third)
{
    const bool is_coupled = random_below(seed, 3) == 0;
    stencil_problem self = {.box = {.sides = {first, second, third},
                                    .field_count = STENCIL_FIELDS,
                                    .stride = 1 + (size_t)random_below(seed, 2)},
                            .radius = first > 4 && second > 4 && (third == 0 || third > 4)
                                          ? 1 + random_below(seed, 2)
                                          : 1,
                            .diffusion = {{40, is_coupled ? 3 : 0}, {0, 7}},
                            .exchange = is_coupled ? 5 : 0,
                            .sizes = {1, 1}};
    self.has_corners = random_below(seed, 3) == 0;
    for (int axis = 0; axis < 3; axis++) {
        self.box.is_periodic[axis] = random_below(seed, 3) == 0;
        for (int k = 0; k < 2; k++) {
            self.sides[axis][k] = (side_kind)random_below(seed, SIDE_KINDS);
            self.weights[axis][k] = (2 + random_real(seed)) * (k ? -0.05 : 1);
        }
    }
    return self;
}

imex_problem stencil_as_problem(stencil_problem *self)
{
    const bool is_star = !self->has_corners && self->diffusion[0][1] == 0;
    self->box.radius = (size_t)self->radius;
    return (imex_problem){
        .size = STENCIL_FIELDS * (size_t)points_of(self),
        .explicit_rhs = explicit_rhs,
        .implicit_rhs = implicit_rhs,
        .implicit_is_linear = self->cubic == 0,
        .matrix = {.kind = IMEX_AUTO, .box = &self->box, .pattern = is_star ? NULL : pattern},
        .user = self};
}

double *stencil_initial_state(const stencil_problem *self)
{
    double *y = calloc(STENCIL_FIELDS * (size_t)points_of(self), sizeof *y);
    uint64_t seed = 1;
    require(y, "out of memory");
    for (int a = 0; a < STENCIL_FIELDS; a++)
        for (int point = 0; point < points_of(self); point++)
            y[unknown_of(self, a, point)] = self->sizes[a] * (1 + random_share(&seed));
    return y;
}

double stencil_distance(const stencil_problem *self, const double *y, const double *z)
{
    double largest = 0;
    for (int a = 0; a < STENCIL_FIELDS; a++)
        for (int point = 0; point < points_of(self); point++) {
            const int i = unknown_of(self, a, point);
            largest = worse(fabs(y[i] - z[i]) / self->sizes[a], largest);
        }
    return largest;
}
