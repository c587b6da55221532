#include "plan/value_plan.h"

#include "plan/sparsity.h"
#include "plan/tables.h"
#include "plan/zones.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* Zones repeat the statements, and beyond this the compiler would take minutes. */
enum { MOST_COPIED_NODES = 2500 };

static bool is_worth_copying(const model *of, const assignments *equations)
{
    bool has_loop = false;
    for (size_t k = 0; k < equations->count; k++)
        has_loop |= equations->items[k].scope != ROOT_SCOPE;
    if (!has_loop || of->size <= SMALL_MODEL)
        return false;
    bool *is_needed = memory_zeroed((size_t)of->graph.count, sizeof *is_needed);
    assignments_mark_nodes(is_needed, equations, &of->graph);
    size_t count = equations->count;
    for (int v = 0; v < of->graph.count; v++)
        count += is_needed[v];
    free(is_needed);
    return count <= MOST_COPIED_NODES;
}

static model *copy_arrays(const model *of)
{
    model *copy = memory_zeroed(1, sizeof *copy);
    graph_init(&copy->graph);
    copy->states = memory_zeroed((size_t)of->state_count, sizeof *of->states);
    memcpy(copy->states, of->states, (size_t)of->state_count * sizeof *of->states);
    copy->state_count = of->state_count;
    return copy;
}

/* The stamp lies before the tables, so an event, which puts the old state at the start of the work
 * array, cannot overwrite them and leave it standing. */
static bool plan_grid(value_plan *self, const model *of, const assignments *equations,
                      long first_slot)
{
    tables stored;
    assignments zoned = {0};
    self->copy = copy_arrays(of);
    self->stamp_slot = first_slot;
    tables_init(&stored, self->copy, of, equations, first_slot + 1 + of->parameter_count);
    const bool ok = zones_split(&zoned, self->copy, of, equations, stored.stand_ins);
    if (ok) {
        self->first_free_slot = stored.end_slot;
        self->per_run = schedule_of(self->copy, &stored.per_run, FOR_ONE_PIECE, 0);
        self->per_call = schedule_of(self->copy, &stored.per_call, FOR_ONE_PIECE, 0);
        self->values = schedule_of(self->copy, &zoned, FOR_VALUES, stored.end_slot);
    }
    free(zoned.items);
    tables_clear(&stored);
    return ok;
}

void value_plan_init(value_plan *self, const model *of, const assignments *equations,
                     long first_slot)
{
    *self = (value_plan){0};
    if (is_worth_copying(of, equations) && plan_grid(self, of, equations, first_slot))
        return;
    value_plan_clear(self);
    *self = (value_plan){.values = schedule_of(of, equations, FOR_VALUES, first_slot),
                         .first_free_slot = first_slot};
}

void value_plan_clear(value_plan *self)
{
    schedule_clear(&self->per_run);
    schedule_clear(&self->per_call);
    schedule_clear(&self->values);
    if (self->copy)
        model_clear(self->copy);
    free(self->copy);
}
