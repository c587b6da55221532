#include "plan/model_plan.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

/* Reals in a row of the work array: for any model, and for one that is inlined. */
#define MOST_ROW 2e9
#define MOST_SMALL_ROW 500

/* A Jacobian written out is faster than one from tangents, but grows with nodes x states. */
enum { MOST_DIFFERENTIATED_NODES = 3000 };

/* Beyond these, compiling takes more seconds than most runs would save. */
enum { MOST_INLINE_OPERATIONS = 8000, MOST_INLINE_UPDATES = 600, MOST_SHORT_PIECES = 4 };

/* What the transforms gave. */
typedef struct derived {
    bool has_jacobian;
    jacobian of_implicit;
    assignments whole; /* these two are for the inline step */
    jacobian of_whole;
} derived;

static bool is_worth_differentiating(const model *of)
{
    for (int k = 0; k < of->state_count; k++)
        if (of->states[k].dimensions > 0)
            return false;
    return of->size <= SMALL_MODEL && of->graph.count <= MOST_DIFFERENTIATED_NODES;
}

static derived apply_transforms(model *of, plan_request request)
{
    derived result = {0};
    transform_add_slopes(of);
    result.has_jacobian = is_worth_differentiating(of) &&
                          transform_differentiate(&result.of_implicit, of, &of->implicit_part);
    if (request.inline_depth > 0 && is_worth_differentiating(of)) {
        transform_join_parts(&result.whole, of);
        transform_differentiate(&result.of_whole, of, &result.whole);
    }
    return result;
}

static void plan_setup(model_plan *self)
{
    const model *of = self->of;
    self->parameters = (schedule){.of = of, .goal = FOR_PARAMETERS};
    for (int k = 0; k < of->parameter_count; k++)
        if (of->parameters[k].node != NO_NODE)
            schedule_add_value(&self->parameters, k, of->parameters[k].node);
    schedule_complete(&self->parameters, 0);
    self->initial = schedule_of(of, &of->initial, FOR_ONE_PIECE, 0);
}

static void plan_events(model_plan *self)
{
    const model *of = self->of;
    self->conditions = (schedule){.of = of, .goal = FOR_ONE_PIECE};
    self->changes = memory_zeroed(of->event_count, sizeof *self->changes);
    for (size_t k = 0; k < of->event_count; k++) {
        schedule_add_value(&self->conditions, (long)k, of->events[k].condition);
        self->changes[k] = schedule_of(of, &of->events[k].changes, FOR_ONE_PIECE, 0);
    }
    schedule_complete(&self->conditions, 0);
}

/* Returns where its slots end. */
static double plan_part(part_plan *part, const model *of, const assignments *equations,
                        double first_slot)
{
    part->is_present = !assignments_are_zero(equations, &of->graph);
    value_plan_init(&part->value, of, equations, (long)first_slot);
    part->taylor = schedule_of(of, equations, FOR_TAYLOR, part->value.first_free_slot);
    return fmin(fmax(part->value.values.end_slot, part->taylor.end_slot), 2 * MOST_ROW);
}

static bool plan_parts(model_plan *self, plan_request request, failure *why)
{
    const model *of = self->of;
    /* The two parts' Taylor coefficients are computed in turns, so each has slots of its own. */
    double row = plan_part(&self->explicit_part, of, &of->explicit_part, 0);
    row = plan_part(&self->implicit_part, of, &of->implicit_part, row);
    if (row > MOST_ROW)
        return fail_input(why,
                          "%s: the model needs more than %.0e intermediate values; make its arrays "
                          "or its sums smaller",
                          of->text.file.path, MOST_ROW);
    /* A problem needs some f, even if it is zero. */
    self->explicit_part.is_present |= !self->implicit_part.is_present;
    /* An event keeps the old state there while it writes the new one. */
    self->row = (long)fmax(row, of->event_count ? (double)of->size : 1);
    self->is_small = of->size <= SMALL_MODEL && row <= MOST_SMALL_ROW;
    self->is_fused = self->is_small && request.has_method;
    self->is_long =
        self->explicit_part.taylor.pieces + self->implicit_part.taylor.pieces > MOST_SHORT_PIECES;
    return true;
}

/* The model's own Jacobian and LU are for dense storage. */
static void plan_jacobian(model_plan *self, const derived *from)
{
    const model *of = self->of;
    self->is_linear = assignments_variation(&of->implicit_part, &of->graph) <= IS_LINEAR;
    const bool is_dense = self->matrix.kind == STORE_DENSE;
    self->has_own_lu = is_dense && self->is_small && self->implicit_part.is_present;
    self->has_jacobian = is_dense && from->has_jacobian;
    self->jacobian = (schedule){.of = of, .goal = FOR_ONE_PIECE};
    for (size_t k = 0; k < from->of_implicit.count; k++) {
        const jacobian_entry *entry = &from->of_implicit.entries[k];
        schedule_add_value(&self->jacobian, entry->row * of->size + entry->column, entry->value);
    }
    schedule_complete(&self->jacobian, 0);
}

/* False if the step is too long to be written out. */
static bool plan_inline_step(inline_plan *step, const model *of, const derived *from, int depth)
{
    elimination_init(&step->factors, of->state_count, &from->of_whole);
    unrolling_init(&step->series, of, depth);
    for (size_t k = 0; k < from->whole.count; k++)
        schedule_add_value(&step->series.needed, (long)k, from->whole.items[k].value);
    unrolling_complete(&step->series);
    unrolling_init(&step->jacobian, of, 1);
    for (size_t k = 0; k < from->of_whole.count; k++)
        schedule_add_value(&step->jacobian.needed, (long)k, from->of_whole.entries[k].value);
    unrolling_complete(&step->jacobian);
    return step->factors.updates <= MOST_INLINE_UPDATES &&
           step->series.operations + step->jacobian.operations <= MOST_INLINE_OPERATIONS;
}

bool model_plan_init(model_plan *self, model *of, plan_request request, failure *why)
{
    const derived from = apply_transforms(of, request);
    *self = (model_plan){.of = of};
    plan_setup(self);
    plan_events(self);
    const bool ok =
        plan_parts(self, request, why) && matrix_plan_init(&self->matrix, of, request.solver, why);
    if (ok)
        plan_jacobian(self, &from);
    if (ok && self->is_small && self->matrix.kind == STORE_DENSE && from.of_whole.count > 0)
        self->has_inline_step =
            plan_inline_step(&self->inline_step, of, &from, request.inline_depth);
    free(from.of_implicit.entries);
    free(from.whole.items);
    free(from.of_whole.entries);
    return ok;
}

void model_plan_clear(model_plan *self)
{
    schedule *schedules[] = {&self->parameters,           &self->initial,
                             &self->conditions,           &self->jacobian,
                             &self->explicit_part.taylor, &self->implicit_part.taylor};
    for (size_t k = 0; k < sizeof schedules / sizeof(schedule *); k++)
        schedule_clear(schedules[k]);
    for (size_t k = 0; k < self->of->event_count; k++)
        schedule_clear(&self->changes[k]);
    free(self->changes);
    matrix_plan_clear(&self->matrix);
    value_plan_clear(&self->explicit_part.value);
    value_plan_clear(&self->implicit_part.value);
    unrolling_clear(&self->inline_step.series);
    unrolling_clear(&self->inline_step.jacobian);
    elimination_clear(&self->inline_step.factors);
}
