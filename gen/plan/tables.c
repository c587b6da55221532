#include "plan/tables.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

/* Reading a table takes about as long as so many vectorised additions: from the cache, where one of
 * up to MOST_CACHED entries stays, and from memory. */
enum { COST_FROM_CACHE = 3, MOST_CACHED = 1 << 16, COST_FROM_MEMORY = 16 };

/* In reals. Every thread has its own tables, so they stay in proportion to the state. */
enum { ROOM_PER_UNKNOWN = 16, LEAST_ROOM = 1 << 22, MOST_ROOM = 200000000 };

typedef struct appraisal {
    int cost;      /* without what is computed less often than the node; at most COST_FROM_MEMORY */
    bool is_plain; /* it holds no state and no guard */
    bool is_needed;
} appraisal;

typedef struct tabulator {
    tables *result;
    model *copy;
    const graph *nodes;
    copier filling;
    double room;
} tabulator;

/* Calls and loops do not vectorise, nor does converting an index before AVX-512. */
static int cost_of_operation(operation op)
{
    const rules *row = operation_rules(op);
    if (row->c_function || op == OP_DIVIDE || op == OP_SUM || op == OP_INDEX)
        return COST_FROM_MEMORY;
    return row->operands > 0;
}

static appraisal appraise(const graph *nodes, int v, const appraisal *earlier)
{
    const node *x = &nodes->nodes[v];
    const bool is_guard = x->op == OP_SUM && nodes->scopes.items[x->which].is_guard;
    appraisal result = {cost_of_operation(x->op), x->op != OP_LOAD && !is_guard, false};
    for (int k = 0; k < operation_rules(x->op)->operands; k++) {
        const int operand = k ? x->b : x->a;
        result.is_plain &= earlier[operand].is_plain;
        result.cost += nodes->nodes[operand].depths == x->depths ? earlier[operand].cost : 0;
    }
    result.cost = result.cost < COST_FROM_MEMORY ? result.cost : COST_FROM_MEMORY;
    return result;
}

/* Returns the number of entries, which is infinite if there would be too many indices. */
static double find_shape(stand_in *shape, const graph *nodes, const node *x)
{
    const scope *scopes = nodes->scopes.items;
    double entries = 1;
    *shape = (stand_in){0};
    for (int s = x->scope; s != ROOT_SCOPE; s = scopes[s].parent) {
        if (!(x->depths >> scopes[s].depth & 1))
            continue;
        if (shape->dimensions == MOST_DIMENSIONS)
            return INFINITY;
        for (int d = shape->dimensions++; d > 0; d--)
            shape->scopes[d] = shape->scopes[d - 1];
        shape->scopes[0] = s;
        entries *= (double)interval_length(scopes[s].values);
    }
    return entries;
}

static bool is_worth_a_table(const graph *nodes, const node *x, int cost, double entries)
{
    if (cost < (entries <= MOST_CACHED ? COST_FROM_CACHE : COST_FROM_MEMORY))
        return false;
    if (x->varies == IS_CONSTANT)
        return x->scope != ROOT_SCOPE || x->op == OP_SUM;
    return 2 * entries <= scopes_passes(&nodes->scopes, x->scope);
}

static bool has_shape(const tabulator *self, const assignment *fill, const stand_in *shape)
{
    const model_state *array = &self->copy->states[self->copy->graph.nodes[fill->target].which];
    bool is_same = array->dimensions == shape->dimensions;
    for (int d = 0; d < shape->dimensions; d++)
        is_same &=
            interval_equals(array->ranges[d], self->nodes->scopes.items[shape->scopes[d]].values);
    return is_same;
}

/* Returns the innermost. Tables of one shape share their loops, so that equal expressions meet, and
 * so do the sine and the cosine of an angle, which the compiler takes in one call. */
static int loops_over(tabulator *self, const assignments *fills, const stand_in *shape)
{
    for (size_t k = 0; k < fills->count; k++)
        if (has_shape(self, &fills->items[k], shape))
            return fills->items[k].scope;
    int loop = ROOT_SCOPE;
    for (int d = 0; d < shape->dimensions; d++) {
        const interval range = self->nodes->scopes.items[shape->scopes[d]].values;
        loop = scopes_add_loop(&self->copy->graph.scopes, loop, affine_constant(range.low),
                               affine_constant(range.high));
    }
    return loop;
}

static int add_array(tabulator *self, const stand_in *shape)
{
    model *copy = self->copy;
    model_state array = {.dimensions = shape->dimensions,
                         .offset = self->result->end_slot,
                         .size = 1,
                         .is_table = true};
    for (int d = 0; d < shape->dimensions; d++) {
        array.ranges[d] = self->nodes->scopes.items[shape->scopes[d]].values;
        array.size *= interval_length(array.ranges[d]);
    }
    self->result->end_slot += array.size;
    self->room -= (double)array.size;
    copy->states = memory_resize(copy->states, (size_t)copy->state_count + 1, sizeof array);
    copy->states[copy->state_count] = array;
    return copy->state_count++;
}

/* Returns the array that holds v. */
static int tabulate(tabulator *self, int v, const stand_in *shape)
{
    graph *made = &self->copy->graph;
    assignments *fills =
        graph_varies(self->nodes, v) ? &self->result->per_call : &self->result->per_run;
    assignment fill = {.scope = loops_over(self, fills, shape)};
    affine indices[MOST_DIMENSIONS];
    copier_forget(&self->filling, 1);
    for (int d = shape->dimensions, loop = fill.scope; d-- > 0;
         loop = made->scopes.items[loop].parent) {
        indices[d] = affine_index(loop);
        self->filling.scopes[shape->scopes[d]] = (scope_image){indices[d], loop};
    }
    fill.value = copier_copy(&self->filling, v);
    for (size_t k = 0; k < fills->count; k++)
        if (fills->items[k].value == fill.value && fills->items[k].scope == fill.scope)
            return made->nodes[fills->items[k].target].which;
    const int array = add_array(self, shape);
    fill.target = graph_load(made, array, indices, shape->dimensions);
    assignments_add(fills, fill);
    return array;
}

static bool try_to_tabulate(tabulator *self, int v, int cost)
{
    stand_in *shape = &self->result->stand_ins[v];
    const node *x = &self->nodes->nodes[v];
    const double entries = find_shape(shape, self->nodes, x);
    if (entries > self->room || !is_worth_a_table(self->nodes, x, cost, entries))
        return false;
    shape->array = tabulate(self, v, shape);
    shape->is_used = true;
    return true;
}

/* From the results down, so that each table holds as much of the work as it can. */
static void choose_tables(tabulator *self, const assignments *equations)
{
    const graph *nodes = self->nodes;
    appraisal *of = memory_zeroed((size_t)nodes->count, sizeof *of);
    for (int v = 0; v < nodes->count; v++)
        of[v] = appraise(nodes, v, of);
    for (size_t k = 0; k < equations->count; k++)
        of[equations->items[k].value].is_needed = true;
    for (int v = nodes->count; v-- > 0;) {
        const node *x = &nodes->nodes[v];
        if (!of[v].is_needed || (of[v].is_plain && try_to_tabulate(self, v, of[v].cost)))
            continue;
        for (int k = 0; k < operation_rules(x->op)->operands; k++)
            of[k ? x->b : x->a].is_needed = true;
    }
    free(of);
}

/* Those in one loop come together, so that it runs once. */
static int compare_fills(const void *left, const void *right)
{
    const assignment *x = left, *y = right;
    return x->scope != y->scope ? x->scope - y->scope : x->target - y->target;
}

static void sort_fills(assignments *fills)
{
    if (fills->count > 0)
        qsort(fills->items, fills->count, sizeof *fills->items, compare_fills);
}

void tables_init(tables *self, model *copy, const model *of, const assignments *equations,
                 long first_slot)
{
    *self = (tables){.stand_ins = memory_zeroed((size_t)of->graph.count, sizeof(stand_in)),
                     .end_slot = first_slot};
    tabulator work = {.result = self, .copy = copy, .nodes = &of->graph};
    work.room = fmin(fmax(ROOM_PER_UNKNOWN * (double)of->size, LEAST_ROOM), MOST_ROOM);
    /* It puts one index for another, so none can overflow. */
    copier_init(&work.filling, &of->graph, &copy->graph, NULL);
    choose_tables(&work, equations);
    copier_clear(&work.filling);
    sort_fills(&self->per_run);
    sort_fills(&self->per_call);
}

void tables_clear(tables *self)
{
    free(self->stand_ins);
    free(self->per_run.items);
    free(self->per_call.items);
}
