#include "emit/schedule.h"

#include "model/functions.h"
#include "support/memory.h"

#include <stdlib.h>

/* A compiler's time grows faster than a function's length, so long ones are cut. */
enum { PIECE_NODES = 120, WANTS_SLOT = 0 };

/* Numbers, indices, parameters and t are written where they are used. */
static bool is_inline(const schedule *self, int v)
{
    const operation op = self->of->graph.nodes[v].op;
    return op == OP_NUMBER || op == OP_PI || op == OP_INDEX ||
           (op == OP_PARAMETER && self->goal != FOR_PARAMETERS);
}

static bool varies(const graph *nodes, int v) { return nodes->nodes[v].varies != IS_CONSTANT; }

static void mark_live(schedule *self, graph *nodes)
{
    /* Slopes of slopes end within a few nodes; the loop also visits those that it adds. */
    for (int v = 0; v < nodes->count && self->goal == FOR_TAYLOR; v++)
        if (nodes->nodes[v].op == OP_FUNCTION && varies(nodes, v))
            function_slope(nodes, v);
    self->nodes = memory_zeroed((size_t)nodes->count, sizeof *self->nodes);
    int *stack = memory_zeroed(3 * (size_t)nodes->count + self->outputs->count, sizeof *stack);
    size_t height = 0;
    for (; height < self->outputs->count; height++)
        stack[height] = self->outputs->items[height].value;
    while (height > 0) {
        const int v = stack[--height];
        if (v == NO_NODE || self->nodes[v].is_live || is_inline(self, v))
            continue;
        self->nodes[v].is_live = true;
        stack[height++] = nodes->nodes[v].a;
        stack[height++] = nodes->nodes[v].b;
        stack[height++] = self->goal == FOR_TAYLOR ? nodes->nodes[v].slope : NO_NODE;
    }
    free(stack);
}

static int outermost(const scope_list *scopes, int s)
{
    while (s != ROOT_SCOPE && scopes->items[s].parent != ROOT_SCOPE)
        s = scopes->items[s].parent;
    return s;
}

/* A loop lies in one piece: a sum's in that of its node, and an equation's in the last. */
static void cut_into_pieces(schedule *self, const graph *nodes)
{
    int *piece_of_loop = memory_zeroed((size_t)nodes->scopes.count, sizeof(int)), count = 0;
    const bool cuts = self->goal >= FOR_VALUES;
    for (int v = 0; v < nodes->count; v++)
        if (self->nodes[v].is_live && nodes->nodes[v].scope == ROOT_SCOPE) {
            self->nodes[v].piece = cuts ? count++ / PIECE_NODES : 0;
            if (nodes->nodes[v].op == OP_SUM)
                piece_of_loop[nodes->nodes[v].which] = self->nodes[v].piece;
        }
    self->pieces = count > 0 ? (count - 1) / PIECE_NODES + 1 : 1;
    for (size_t k = 0; k < self->outputs->count; k++) {
        const assignment *output = &self->outputs->items[k];
        self->output_pieces[k] =
            output->scope == ROOT_SCOPE ? self->nodes[output->value].piece : self->pieces - 1;
        if (output->scope != ROOT_SCOPE)
            piece_of_loop[outermost(&nodes->scopes, output->scope)] = self->pieces - 1;
    }
    for (int v = 0; v < nodes->count; v++)
        if (nodes->nodes[v].scope != ROOT_SCOPE)
            self->nodes[v].piece = piece_of_loop[outermost(&nodes->scopes, nodes->nodes[v].scope)];
    free(piece_of_loop);
}

static void keep(schedule *self, int v)
{
    if (v != NO_NODE && self->nodes[v].is_live)
        self->nodes[v].slot = WANTS_SLOT;
}

/* A recurrence reads all earlier coefficients of a varying factor, and the value of a constant one.
 */
static void keep_for_recurrence(schedule *self, const graph *nodes, int v)
{
    const node *x = &nodes->nodes[v];
    const bool is_product = x->op == OP_MULTIPLY;
    if (is_product || x->op == OP_DIVIDE) {
        if (!is_product || varies(nodes, x->a))
            keep(self, x->b);
        if (varies(nodes, x->b))
            keep(self, is_product ? x->a : v);
    } else if (x->op == OP_POWER || x->op == OP_FUNCTION) {
        keep(self, x->a);
        keep(self, x->b);
        keep(self, x->op == OP_POWER ? v : x->slope);
    }
}

static void keep_across_pieces(schedule *self, int v, int piece)
{
    if (v != NO_NODE && self->nodes[v].piece != piece)
        keep(self, v);
}

static double passes_of(const scope_list *scopes, int s)
{
    double count = 1;
    for (; s != ROOT_SCOPE; s = scopes->items[s].parent)
        count *= scopes->items[s].is_guard ? 1 : (double)interval_length(scopes->items[s].values);
    return count;
}

static void assign_slots(schedule *self, const graph *nodes)
{
    for (int v = 0; v < nodes->count; v++)
        self->nodes[v].slot = NO_SLOT;
    for (int v = 0; v < nodes->count; v++) {
        if (!self->nodes[v].is_live)
            continue;
        keep_across_pieces(self, nodes->nodes[v].a, self->nodes[v].piece);
        keep_across_pieces(self, nodes->nodes[v].b, self->nodes[v].piece);
        if (self->goal == FOR_TAYLOR && varies(nodes, v))
            keep_for_recurrence(self, nodes, v);
    }
    for (size_t k = 0; k < self->outputs->count; k++)
        keep_across_pieces(self, self->outputs->items[k].value, self->output_pieces[k]);
    for (int v = 0; v < nodes->count; v++)
        if (self->nodes[v].slot == WANTS_SLOT) {
            self->nodes[v].slot = self->end_slot < 1e18 ? (long)self->end_slot : 0;
            self->end_slot += passes_of(&nodes->scopes, nodes->nodes[v].scope);
        }
}

void schedule_init(schedule *self, model *of, const assignments *outputs, purpose goal,
                   long first_slot)
{
    graph *nodes = &of->graph;
    *self = (schedule){.of = of, .outputs = outputs, .goal = goal, .end_slot = (double)first_slot};
    self->output_pieces = memory_zeroed(outputs->count, sizeof(int));
    self->first_in_scope = memory_zeroed((size_t)nodes->scopes.count, sizeof(int));
    mark_live(self, nodes);
    cut_into_pieces(self, nodes);
    assign_slots(self, nodes);
    for (int s = 0; s < nodes->scopes.count; s++)
        self->first_in_scope[s] = NO_NODE;
    for (int v = nodes->count; v-- > 0;)
        if (self->nodes[v].is_live) {
            self->nodes[v].next_in_scope = self->first_in_scope[nodes->nodes[v].scope];
            self->first_in_scope[nodes->nodes[v].scope] = v;
        }
}

void schedule_clear(schedule *self)
{
    free(self->nodes);
    free(self->first_in_scope);
    free(self->output_pieces);
}
