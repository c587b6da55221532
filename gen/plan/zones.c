#include "plan/zones.h"

#include "support/memory.h"

#include <stdlib.h>

/* More equations in a loop would read more rows at once than a cache has ways. */
enum { MOST_FUSED = 6 };

/* Each zone repeats the statements. A box has up to 19 with its faces cut, and 7 without. */
enum { MOST_NODES_TO_CUT_FACES = 300 };

/* Equations whose loops have the same ranges. */
typedef struct nest {
    int count, levels;
    const assignment *equations[MOST_FUSED];
    int loops[MOST_FUSED][MOST_DIMENSIONS]; /* outermost first */
    interval ranges[MOST_DIMENSIONS], interiors[MOST_DIMENSIONS];
} nest;

typedef struct splitter {
    assignments *result;
    model *copy;
    const model *of;
    const assignments *equations;
    copier copying;
    bool *is_needed; /* for each node of the original */
    int most_edges;  /* a zone that lies at more edges than this is not cut further */
} splitter;

static nest nest_of(const scope_list *scopes, const assignment *equation)
{
    nest result = {
        .count = 1, .levels = scopes->items[equation->scope].depth, .equations = {equation}};
    for (int s = equation->scope; s != ROOT_SCOPE; s = scopes->items[s].parent) {
        const int level = scopes->items[s].depth - 1;
        result.loops[0][level] = s;
        result.ranges[level] = result.interiors[level] = scopes->items[s].values;
    }
    return result;
}

static bool try_to_fuse(nest *self, const nest *single)
{
    bool fits = self->count < MOST_FUSED && self->levels == single->levels;
    for (int level = 0; level < self->levels; level++)
        fits &= interval_equals(self->ranges[level], single->ranges[level]);
    if (!fits)
        return false;
    for (int level = 0; level < self->levels; level++)
        self->loops[self->count][level] = single->loops[0][level];
    self->equations[self->count++] = single->equations[0];
    return true;
}

/* Takes x's term in the loop out of it, and returns its factor. */
static long take_term(affine *x, int loop)
{
    for (int k = 0; k < AFFINE_TERMS; k++)
        if (x->scopes[k] == loop) {
            const long factor = x->factors[k];
            const affine index = affine_index(loop);
            affine_add(x, -factor, &index);
            return factor;
        }
    return 0;
}

static long floor_quotient(long a, long b) { return a / b - (a % b < 0); }

/* The passes of the loop in which the index stays within the range. */
static interval passes_within(const scope_list *scopes, int loop, affine index, interval range)
{
    const long factor = take_term(&index, loop), step = labs(factor);
    if (factor == 0)
        return scopes->items[loop].values;
    const interval rest = affine_values(&index, scopes);
    const interval steps = {-floor_quotient(rest.low - range.low, step),
                            floor_quotient(range.high - rest.high, step)};
    return factor > 0 ? steps : (interval){-steps.high, -steps.low};
}

/* Under a guard, an entry's index is the guard's, which stands for the one that was written. */
static affine written_index(const scope_list *scopes, const affine *index)
{
    const scope *guard = &scopes->items[index->scopes[0]];
    const bool is_bare = index->constant == 0 && index->factors[0] == 1 && !index->scopes[1];
    return is_bare && guard->is_guard ? guard->first : *index;
}

/* An outer index may wrap, since that happens once a row. One that reaches so far that little would
 * remain is left as it is. */
static void narrow_interior(nest *self, const model *of, int level, int loop, const node *load)
{
    const scope_list *scopes = &of->graph.scopes;
    const model_state *state = &of->states[load->which];
    for (int d = 0; d < state->dimensions; d++) {
        if (state->is_periodic[d] && level < self->levels - 1)
            continue;
        const affine index = written_index(scopes, &load->index[d]);
        const interval left = interval_meet(self->interiors[level],
                                            passes_within(scopes, loop, index, state->ranges[d]));
        if (2 * interval_length(left) >= interval_length(self->ranges[level]))
            self->interiors[level] = left;
    }
}

static void find_interiors(nest *self, const splitter *work)
{
    const graph *nodes = &work->of->graph;
    for (int v = 0; v < nodes->count; v++) {
        if (!work->is_needed[v] || nodes->nodes[v].op != OP_LOAD)
            continue;
        for (int k = 0; k < self->count; k++)
            for (int level = 0; level < self->levels; level++)
                narrow_interior(self, work->of, level, self->loops[k][level], &nodes->nodes[v]);
    }
}

static bool keeps_loop_scalar(const model *of, const node *x)
{
    if (x->op != OP_LOAD)
        return x->op == OP_SUM ||
               (operation_rules(x->op)->c_function && x->op != OP_SQRT && x->op != OP_ABS);
    const model_state *state = &of->states[x->which];
    for (int d = 0; d < state->dimensions; d++) {
        affine index = x->index[d];
        const bool wraps =
            !interval_holds(state->ranges[d], affine_values(&index, &of->graph.scopes));
        if (wraps && take_term(&index, x->scope) != 0)
            return true;
    }
    return false;
}

/* Only the loops around the interior are worth a copy for each instruction set. */
static void choose_style(model *copy, int innermost, int first_node, bool is_interior)
{
    const graph *nodes = &copy->graph;
    scope *scopes = nodes->scopes.items;
    for (int v = first_node; v < nodes->count; v++)
        if (nodes->nodes[v].scope == innermost && keeps_loop_scalar(copy, &nodes->nodes[v]))
            return;
    scopes[innermost].is_independent = true;
    const loop_style style = is_interior ? LOOP_DISPATCHED : LOOP_VECTORISED;
    scope *outermost = &scopes[scopes_outermost(&nodes->scopes, innermost)];
    outermost->style = style > outermost->style ? style : outermost->style;
}

static void copy_equations(splitter *self, const nest *group, int inside)
{
    for (int k = 0; k < group->count; k++) {
        const int value = copier_copy(&self->copying, group->equations[k]->value);
        const int target = copier_copy(&self->copying, group->equations[k]->target);
        assignments_add(self->result, (assignment){inside, target, value});
    }
}

/* Returns the scope that the zone's statements lie in. A single index needs no loop. */
static int enter_zone(splitter *self, const nest *group, int level, interval range, int outside)
{
    scope_image image = {affine_constant(range.low), outside};
    if (range.low < range.high) {
        image.inside = scopes_add_loop(&self->copy->graph.scopes, outside, image.index,
                                       affine_constant(range.high));
        image.index = affine_index(image.inside);
    }
    copier_forget(&self->copying, level + 1);
    for (int k = 0; k < group->count; k++)
        self->copying.scopes[group->loops[k][level]] = image;
    return image.inside;
}

// NOLINTNEXTLINE(misc-no-recursion): MOST_DIMENSIONS bounds it
static void split_level(splitter *self, const nest *group, int level, int outside, int edges)
{
    if (level == group->levels || level == MOST_DIMENSIONS) {
        copy_equations(self, group, outside);
        return;
    }
    const interval whole = group->ranges[level];
    const interval middle = edges > self->most_edges ? whole : group->interiors[level];
    const interval zones[] = {{whole.low, middle.low - 1}, middle, {middle.high + 1, whole.high}};
    for (int z = 0; z < 3; z++) {
        if (interval_length(zones[z]) == 0)
            continue;
        const int first_node = self->copy->graph.count;
        const int inside = enter_zone(self, group, level, zones[z], outside);
        split_level(self, group, level + 1, inside, edges + (z != 1));
        if (z == 1 && level == group->levels - 1 && inside != outside)
            choose_style(self->copy, inside, first_node, edges == 0);
    }
}

static void split_nests(splitter *self)
{
    const assignments *equations = self->equations;
    const scope_list *scopes = &self->of->graph.scopes;
    bool *is_done = memory_zeroed(equations->count, sizeof *is_done);
    for (size_t k = 0; k < equations->count; k++) {
        if (is_done[k])
            continue;
        nest group = nest_of(scopes, &equations->items[k]);
        for (size_t other = k + 1; other < equations->count; other++) {
            const nest single = nest_of(scopes, &equations->items[other]);
            is_done[other] = is_done[other] || try_to_fuse(&group, &single);
        }
        find_interiors(&group, self);
        split_level(self, &group, 0, ROOT_SCOPE, 0);
    }
    free(is_done);
}

bool zones_split(assignments *result, model *copy, const model *of, const assignments *equations,
                 const stand_in *stand_ins)
{
    splitter self = {.result = result, .copy = copy, .of = of, .equations = equations};
    self.is_needed = memory_zeroed((size_t)of->graph.count, sizeof *self.is_needed);
    assignments_mark_nodes(self.is_needed, equations, &of->graph);
    int operations = 0; /* less the guards, which most zones decide */
    for (int v = 0; v < of->graph.count; v++)
        operations += self.is_needed[v] && of->graph.nodes[v].op != OP_SUM;
    self.most_edges = operations <= MOST_NODES_TO_CUT_FACES;
    copier_init(&self.copying, &of->graph, &copy->graph, stand_ins);
    split_nests(&self);
    const bool ok = !self.copying.has_overflowed;
    copier_clear(&self.copying);
    free(self.is_needed);
    return ok;
}
