/* Algorithms 1 and 2 of Schütz, Seal and Zeifang, "Parallel-in-time high-order multiderivative IMEX
 * solvers", written out: each sweep has a stage for its starting value, one for each node and one
 * for the end of the step. */
#include "scheme/scheme.h"

typedef struct sweeping {
    scheme *result;
    const sheet *table;
    const tableau *method;
    long sweeps;
    slong nodes, derivatives;
    slong width;                      /* the stages of one sweep */
    slong end;                        /* the one at the end of the step, within a sweep */
    const scalar *stabiliser, *theta; /* NULL unless the table has them */
    scalar *work;
} sweeping;

static bool is_start(const sweeping *self, slong node)
{
    return node < self->nodes &&
           fmpq_poly_is_zero(&tableau_block(self->method, "c", 0)->entries[node]);
}

/* The sum of sign H^d / d! times derivative d of one part; H is c, or -c if `direction` is -1. */
static void add_taylor_sum(const sweeping *self, term where, int sign, int direction,
                           const scalar *c)
{
    arithmetic *in = self->result->in;
    scalar_set_whole(self->work, sign, in);
    for (where.derivative = 1; where.derivative <= self->derivatives; where.derivative++) {
        if (c)
            scalar_multiply(self->work, self->work, c, in);
        scalar_scale(self->work, direction, where.derivative, in);
        scheme_add(self->result, where, self->work);
    }
}

/* The sum of sign s_d H^d times derivative d of f_I: by default the backward Taylor sum. */
static void add_implicit_term(const sweeping *self, slong stage, int sign, const scalar *H)
{
    arithmetic *in = self->result->in;
    term where = {stage, 0, IMPLICIT_COLOUR};
    if (!self->stabiliser) {
        add_taylor_sum(self, where, -sign, -1, H);
        return;
    }
    scalar *power = self->work, *weight = self->work + 1;
    scalar_set_whole(power, sign, in);
    for (where.derivative = 1; where.derivative <= self->derivatives; where.derivative++) {
        scalar_multiply(power, power, H, in);
        scalar_multiply(weight, power, &self->stabiliser[where.derivative - 1], in);
        scheme_add(self->result, where, weight);
    }
}

/* The predictor is the forward Taylor sum of f, plus the implicit term, less the expansion of that
 * term about the start. The backward Taylor sum's expansion is just the forward sum of f_I. */
static void add_predictor(const sweeping *self, slong place)
{
    arithmetic *in = self->result->in;
    const scalar *c = &self->result->nodes[0][place];
    scalar *weight = self->work;
    add_taylor_sum(self, (term){0, 0, self->stabiliser ? EITHER_COLOUR : EXPLICIT_COLOUR}, 1, 1, c);
    add_implicit_term(self, place, 1, c);
    for (int d = 1; d <= self->derivatives && self->stabiliser; d++) {
        scalar_set_whole(weight, 0, in);
        for (int k = 1; k <= d; k++) { /* Horner's rule for the sum of s_k / (d - k)! */
            scalar_scale(weight, 1, d - k + 1, in);
            scalar_add(weight, -1, &self->stabiliser[k - 1], in);
        }
        for (int k = 0; k < d; k++)
            scalar_multiply(weight, weight, c, in);
        scheme_add(self->result, (term){0, d, IMPLICIT_COLOUR}, weight);
    }
}

/* The stage whose derivatives the quadrature for `node` takes at `other`. */
static slong quadrature_source(const sweeping *self, long sweep, slong node, slong other)
{
    const sweep_variant variant = self->method->variant;
    if (is_start(self, other))
        return (sweep - (variant == VARIANT_PIPELINED || variant == VARIANT_LOW)) * self->width;
    return (sweep - !(variant == VARIANT_STAR && other < node)) * self->width + 1 + other;
}

static void add_corrector(const sweeping *self, long sweep, slong node)
{
    const slong stage = sweep * self->width + 1 + node;
    add_implicit_term(self, stage, 1, self->theta);
    add_implicit_term(self, stage - self->width, -1, self->theta);
    for (int d = 1; d <= self->derivatives; d++) {
        const scalar *row = sheet_values(
            self->table, tableau_find(self->method, node < self->nodes ? "B" : "b", d));
        for (slong other = 0; other < self->nodes; other++)
            scheme_add(self->result,
                       (term){quadrature_source(self, sweep, node, other), d, EITHER_COLOUR},
                       &row[node % self->nodes * self->nodes + other]);
    }
}

static slong input_of(const sweeping *self, long sweep)
{
    const sweep_variant variant = self->method->variant;
    if (self->result->inputs == 1)
        return 0;
    const bool continues = variant == VARIANT_LOW || sweep == self->sweeps ||
                           (variant == VARIANT_PIPELINED && sweep == 0);
    return continues ? sweep : sweep + 1;
}

/* `place` is 0 for the starting value, and otherwise one more than the node. */
static void add_stage(const sweeping *self, long sweep, slong place)
{
    scheme *result = self->result;
    scheme_add_one(result, (term){input_of(self, sweep), 0, EITHER_COLOUR});
    if (place > 0 && !is_start(self, place - 1) && sweep > 0) {
        add_corrector(self, sweep, place - 1);
    } else if (place > 0 && !is_start(self, place - 1)) {
        add_predictor(self, place);
    }
    scheme_end_row(result);
}

void scheme_init_sweeps(scheme *result, sheet *table, long sweeps, bool is_one_step)
{
    const tableau *method = table->method;
    const block *c = tableau_find(method, "c", 0);
    sweeping self = {result,
                     table,
                     method,
                     sweeps,
                     c->values.columns,
                     tableau_derivatives(method),
                     0,
                     1,
                     sheet_values(table, tableau_find(method, "stabiliser", 0)),
                     sheet_values(table, tableau_find(method, "theta", 0)),
                     scalars_create(2, &table->in)};
    while (self.end <= self.nodes && !fmpq_poly_is_one(&c->values.entries[self.end - 1]))
        self.end++;
    self.width = 1 + FLINT_MAX(self.nodes, self.end);
    const bool has_one_input = is_one_step || method->variant == VARIANT_SERIAL;
    scheme_begin(result, &table->in, (sweeps + 1) * self.width, has_one_input ? 1 : sweeps + 1,
                 COLOURS);
    result->is_one_step = has_one_input;
    for (slong k = 0; k < COLOURS * result->stages; k++) {
        const slong place = k / COLOURS % self.width;
        scalar *node = &result->nodes[k % COLOURS][k / COLOURS];
        if (place > 0 && place <= self.nodes)
            scalar_set(node, &sheet_values(table, c)[place - 1], &table->in);
        else
            scalar_set_whole(node, place > 0, &table->in);
    }
    for (slong stage = 0; stage < result->stages; stage++)
        add_stage(&self, stage / self.width, stage % self.width);
    for (long sweep = has_one_input ? sweeps : 0; sweep <= sweeps; sweep++)
        add_stage(&self, sweep, self.end);
    scalars_free(self.work, 2, &table->in);
}
