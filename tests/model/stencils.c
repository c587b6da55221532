/* Random stencils on random boxes: the emitted f against the definition, evaluated point by point.
 */
#include "emitted.h"

enum { FIELDS = 2, TERMS = 4, REACH = 3, ROUNDS = 40 };

typedef enum side_kind { GIVEN, NO_FLUX, PERIODIC } side_kind;
typedef enum factor_kind { NUMBER, INDEX, SEPARABLE, BELL, WAVE, FACTOR_KINDS } factor_kind;
typedef enum use_kind { PLAIN, SQUARE, SINE, WINDOW, MIRRORED, USE_KINDS } use_kind;

typedef struct point {
    int at[3];
} point;

/* factor[x + factor_shift] * use(field[x + shift]) */
typedef struct term {
    factor_kind factor;
    use_kind use;
    int field;
    bool is_explicit;
    point factor_shift, shift;
} term;

typedef struct stencil {
    int dimensions, points;
    point low, high;
    side_kind sides[FIELDS][3][2];
    term terms[FIELDS][TERMS];
    bool is_cut; /* the first field's equation is written in two ranges */
} stencil;

typedef struct arguments {
    const stencil *of;
    const double *y;
    double t, s;
} arguments;

static const char names[] = "ijk";

static void sample_box(stencil *self, uint64_t *seed)
{
    static const int lengths[] = {1, 2, 3, 5, 8, 13, 21};
    const int long_side = random_below(seed, self->dimensions);
    for (int d = 0; d < self->dimensions; d++) {
        const int length = d == long_side ? 13 + random_below(seed, 12)
                                          : lengths[random_below(seed, COUNT(lengths))];
        self->low.at[d] = random_below(seed, 4) - 2;
        self->high.at[d] = self->low.at[d] + length - 1;
        self->points *= length;
        for (int field = 0; field < FIELDS; field++) {
            side_kind *ends = self->sides[field][d];
            ends[0] = (side_kind)random_below(seed, 3);
            ends[1] = ends[0] == PERIODIC ? PERIODIC : (side_kind)random_below(seed, 2);
        }
    }
}

static stencil sample_stencil(uint64_t *seed)
{
    stencil self = {.dimensions = 1 + random_below(seed, 3), .points = 1};
    sample_box(&self, seed);
    self.is_cut = random_below(seed, 4) == 0;
    const int reach = 1 + random_below(seed, REACH);
    const int uses = random_below(seed, 2) ? SINE : USE_KINDS; /* the others stay scalar */
    for (int k = 0; k < FIELDS * TERMS; k++) {
        term *each = &self.terms[k / TERMS][k % TERMS];
        each->factor = (factor_kind)random_below(seed, FACTOR_KINDS);
        each->use = (use_kind)random_below(seed, uses);
        each->field = random_below(seed, FIELDS);
        each->is_explicit = k % TERMS < 2 ? k % TERMS : random_below(seed, 4) == 0;
        for (int d = 0; d < self.dimensions; d++) {
            each->factor_shift.at[d] = random_below(seed, 3) - 1;
            each->shift.at[d] = random_below(seed, 2) * (random_below(seed, 2 * reach + 1) - reach);
        }
    }
    return self;
}

/* ---- The model file ---- */

static void write_ranges(text *model, const stencil *self, int field)
{
    for (int d = 0; d < self->dimensions; d++)
        text_format(model, "%s%c = %d..%d%s", d ? ", " : "", names[d], self->low.at[d],
                    self->high.at[d], self->sides[field][d][0] == PERIODIC ? " periodic" : "");
}

/* The earlier indices stay inside, so that each corner belongs to one statement. */
static void write_boundary(text *model, const stencil *self, int field, int side, int end)
{
    const int edge = end ? self->high.at[side] : self->low.at[side];
    text_format(model, "boundary u%d[", field);
    for (int d = 0; d < self->dimensions; d++) {
        text_format(model, "%s%c", d ? ", " : "", names[d]);
        if (d == side)
            text_format(model, " = %d..%d", end ? edge + 1 : edge - 9, end ? edge + 9 : edge - 1);
        else if (d < side && self->sides[field][d][0] != PERIODIC)
            text_format(model, " = %d..%d", self->low.at[d], self->high.at[d]);
    }
    const bool is_given = self->sides[field][side][end] == GIVEN;
    text_format(model, is_given ? "] = given[" : "] = u%d[", field);
    for (int d = 0; d < (is_given ? 3 : self->dimensions); d++) {
        text_add(model, d ? ", " : "");
        if (d == side && !is_given)
            text_format(model, "%d", edge);
        else
            text_format(model, "%c", d < self->dimensions ? names[d] : '0');
    }
    text_add(model, "]\n");
}

static void write_term(text *model, const stencil *self, const term *each)
{
    static const char *const openings[] = {"(", "(", "sin(", "sum(m = -1..1, ", "("};
    text_format(model, " + %s(c%d[", each->is_explicit ? "explicit" : "", each->factor);
    for (int d = 0; d < 3; d++)
        text_format(model, "%s%c + %d", d ? ", " : "", d < self->dimensions ? names[d] : '0',
                    each->factor_shift.at[d]);
    text_format(model, "]*%su%d[", openings[each->use], each->field);
    for (int d = 0; d < self->dimensions; d++) {
        const bool is_mirrored = each->use == MIRRORED && d == self->dimensions - 1;
        text_format(model, "%s%d %c %c", d ? ", " : "",
                    each->shift.at[d] + (is_mirrored ? self->low.at[d] + self->high.at[d] : 0),
                    is_mirrored ? '-' : '+', names[d]);
    }
    text_format(model, "%s])%s)", each->use == WINDOW ? " + m" : "",
                each->use == SQUARE ? "^2" : "");
}

static void write_equation(text *model, const stencil *self, int field, int first, int last)
{
    text_format(model, "u%d[i = %d..%d%.*s]' = 0", field, first, last, 3 * (self->dimensions - 1),
                ", j, k");
    for (int k = 0; k < TERMS; k++)
        write_term(model, self, &self->terms[field][k]);
    text_add(model, "\n");
}

static void write_model(text *model, const stencil *self)
{
    text_add(model, "param s = 1\n"
                    "let given[i, j, k] = sin(i - t)*cos(s*j) + cos(i + 2*j + 3*k + t)\n"
                    "let c0[i, j, k] = 3/4\n"
                    "let c1[i, j, k] = (i - 2*j + k)/16\n"
                    "let c2[i, j, k] = 1 + sin(s*i)*cos(j)/2 + cos(k)\n"
                    "let c3[i, j, k] = exp(-s*(i^2 + j^2 + k^2)/100)\n"
                    "let c4[i, j, k] = cos(j - t)*sin(i + k - s*t)\n");
    for (int field = 0; field < FIELDS; field++) {
        text_format(model, "state u%d[", field);
        write_ranges(model, self, field);
        text_add(model, "] = 0\n");
        for (int k = 0; k < 2 * self->dimensions; k++)
            if (self->sides[field][k / 2][k % 2] != PERIODIC)
                write_boundary(model, self, field, k / 2, k % 2);
        const int last = self->high.at[0] - (self->is_cut && field == 0);
        write_equation(model, self, field, self->low.at[0], last);
        write_equation(model, self, field, last + 1, self->high.at[0]);
    }
}

/* ---- Its meaning ---- */

static double factor_at(const arguments *given, factor_kind kind, point x)
{
    const double i = x.at[0], j = x.at[1], k = x.at[2], s = given->s, t = given->t;
    const double values[] = {0.75, (i - 2 * j + k) / 16, 1 + sin(s * i) * cos(j) / 2 + cos(k),
                             exp(-s * (i * i + j * j + k * k) / 100),
                             cos(j - t) * sin(i + k - s * t)};
    return values[kind];
}

static double field_at(const arguments *given, int field, point x)
{
    const stencil *of = given->of;
    int place = 0;
    for (int d = 0; d < of->dimensions; d++) {
        const int low = of->low.at[d], high = of->high.at[d], length = high - low + 1;
        const bool is_outside = x.at[d] < low || x.at[d] > high;
        const side_kind side = of->sides[field][d][x.at[d] > high];
        if (is_outside && side == GIVEN)
            return sin(x.at[0] - given->t) * cos(given->s * x.at[1]) +
                   cos(x.at[0] + 2 * x.at[1] + 3 * x.at[2] + given->t);
        if (is_outside && side == NO_FLUX)
            x.at[d] = x.at[d] < low ? low : high;
        place = place * length + ((x.at[d] - low) % length + length) % length;
    }
    return given->y[field * of->points + place];
}

static point shifted(point x, point by)
{
    return (point){{x.at[0] + by.at[0], x.at[1] + by.at[1], x.at[2] + by.at[2]}};
}

static double term_at(const arguments *given, const term *each, point x)
{
    const int last = given->of->dimensions - 1;
    const double factor = factor_at(given, each->factor, shifted(x, each->factor_shift));
    if (each->use == MIRRORED)
        x.at[last] = given->of->low.at[last] + given->of->high.at[last] - x.at[last];
    double u = 0;
    for (int m = -(each->use == WINDOW); m <= (each->use == WINDOW); m++) {
        point read = shifted(x, each->shift);
        read.at[last] += m;
        u += field_at(given, each->field, read);
    }
    return factor * (each->use == SQUARE ? u * u : each->use == SINE ? sin(u) : u);
}

static double entry_of(const arguments *given, bool is_explicit, int entry)
{
    const stencil *of = given->of;
    point x = {{0}};
    for (int d = of->dimensions, rest = entry % of->points; d-- > 0;) {
        const int length = of->high.at[d] - of->low.at[d] + 1;
        x.at[d] = of->low.at[d] + rest % length;
        rest /= length;
    }
    double sum = 0;
    for (int k = 0; k < TERMS; k++) {
        const term *each = &of->terms[entry / of->points][k];
        sum += each->is_explicit == is_explicit ? term_at(given, each, x) : 0;
    }
    return sum;
}

/* ---- The comparison ---- */

/* The value must also be the Taylor coefficient 0, which has neither zones nor tables, exactly. */
static void check_part(const imex_problem *problem, const imex_context *context,
                       const arguments *given, bool is_explicit, const text *model)
{
    imex_rhs *rhs = is_explicit ? problem->explicit_rhs : problem->implicit_rhs;
    imex_rhs_taylor *taylor = is_explicit ? problem->explicit_taylor : problem->implicit_taylor;
    const int n = (int)problem->size;
    double *f = calloc(3 * (size_t)n, sizeof *f), *first = f + n;
    require(f && rhs, "no memory, or no such part");
    rhs(given->t, given->y, f, context);
    for (int k = 0; k < 2; k++)
        taylor(k, given->t, 1, given->y, first + k * n, context);
    for (int i = 0; i < n; i++) {
        const double expected = entry_of(given, is_explicit, i);
        require(fabs(f[i] - expected) <= 1e-13 * (1 + fabs(expected)) && f[i] == first[i],
                "%s entry %d: %.17g and %.17g, not %.17g, in\n%s",
                is_explicit ? "explicit" : "implicit", i, f[i], first[i], expected, model->bytes);
    }
    free(f);
}

static void check_stencil(uint64_t seed, const char *flag)
{
    const stencil sampled = sample_stencil(&seed);
    text model = {0};
    write_model(&model, &sampled);
    const imex_problem *problem = &compile(&model, flag)->problem;
    double *y = calloc(2 * problem->size, sizeof *y);
    arguments given = {.of = &sampled, .y = y};
    /* Any solver will do: the model only asks whether its scratch lasts. */
    const imex_context context = {.user = &given.s,
                                  .scratch = calloc(2 * problem->scratch_size, sizeof(double)),
                                  .solver = (imex_solver *)&given};
    require(y && context.scratch, "no memory");
    for (int call = 0; call < 3; call++) {
        given.t = random_real(&seed);
        given.s = call < 2 ? 0.5 : 1.25;
        for (size_t i = 0; i < 2 * problem->size; i++)
            y[i] = random_real(&seed);
        check_part(problem, &context, &given, true, &model);
        check_part(problem, &context, &given, false, &model);
    }
    free(y);
    free(context.scratch);
    text_clear(&model);
}

TEST(random_stencils_have_their_values)
{
    for (uint64_t seed = 1; seed <= ROUNDS; seed++)
        check_stencil(seed, seed % 8 ? "-O0" : "-O2");
}

RUN_TESTS(cmocka_unit_test(random_stencils_have_their_values))
