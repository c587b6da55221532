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
    slong width; /* the stages of one sweep */
    slong end;   /* the one at the end of the step, within a sweep */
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
    add_taylor_sum(self, (term){stage, 0, IMPLICIT_COLOUR}, -1, -1, NULL);
    add_taylor_sum(self, (term){stage - self->width, 0, IMPLICIT_COLOUR}, 1, -1, NULL);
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
        add_taylor_sum(self, (term){0, 0, EXPLICIT_COLOUR}, 1, 1, &result->nodes[0][place]);
        add_taylor_sum(self, (term){place, 0, IMPLICIT_COLOUR}, -1, -1, &result->nodes[0][place]);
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
                     scalars_create(1, &table->in)};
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
    scalars_free(self.work, 1, &table->in);
}
