#include "plan/schedule.h"

#include "support/memory.h"

#include <stdlib.h>

/* A compiler's time grows faster than a function's length, so long ones are cut. */
enum { PIECE_NODES = 120, WANTS_SLOT = 0 };

static void add_output(schedule *self, scheduled_output added)
{
    self->outputs = memory_grow(self->outputs, self->output_count, sizeof added);
    self->outputs[self->output_count++] = added;
}

void schedule_add_value(schedule *self, long position, int value)
{
    add_output(self, (scheduled_output){ROOT_SCOPE, value, NO_NODE, .position = position});
}

static int compare_numbers(const void *left, const void *right)
{
    return ((const scheduled_node *)left)->node - ((const scheduled_node *)right)->node;
}

static int compare_blocks(const void *left, const void *right)
{
    const scheduled_node *x = left, *y = right;
    return x->piece != y->piece   ? x->piece - y->piece
           : x->scope != y->scope ? x->scope - y->scope
                                  : x->node - y->node;
}

static scheduled_node *find(const schedule *self, int v)
{
    return v != NO_NODE && self->ranks[v] ? &self->nodes[self->ranks[v] - 1] : NULL;
}

long schedule_slot(const schedule *self, int v)
{
    const scheduled_node *found = self->ranks ? find(self, v) : NULL;
    return found ? found->slot : NO_SLOT;
}

static size_t block_start(const schedule *self, int piece, int scope)
{
    const scheduled_node before = {.node = NO_NODE, .scope = scope, .piece = piece};
    size_t low = 0;
    for (size_t high = self->node_count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (compare_blocks(&self->by_block[middle], &before) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const scheduled_node *schedule_block(size_t *count, const schedule *self, int piece, int scope)
{
    const size_t start = block_start(self, piece, scope);
    *count = block_start(self, piece, scope + 1) - start;
    return self->by_block + start;
}

/* Literals and parameters are written where they are used. */
static void need(schedule *self, int v)
{
    if (v == NO_NODE || self->ranks[v])
        return;
    const node *x = &self->of->graph.nodes[v];
    if (node_is_literal(x) || (x->op == OP_PARAMETER && self->goal != FOR_PARAMETERS))
        return;
    self->nodes = memory_grow(self->nodes, self->node_count, sizeof *self->nodes);
    self->nodes[self->node_count++] = (scheduled_node){v, x->scope, .slot = NO_SLOT};
    self->ranks[v] = (int)self->node_count;
}

static void collect_nodes(schedule *self)
{
    self->ranks = memory_zeroed((size_t)self->of->graph.count, sizeof *self->ranks);
    for (size_t k = 0; k < self->output_count; k++)
        need(self, self->outputs[k].value);
    for (size_t k = 0; k < self->node_count; k++) { /* also visits those that it adds */
        const node *x = &self->of->graph.nodes[self->nodes[k].node];
        need(self, x->a);
        need(self, x->b);
        need(self, self->goal == FOR_TAYLOR ? x->slope : NO_NODE);
    }
    if (self->node_count > 0)
        qsort(self->nodes, self->node_count, sizeof *self->nodes, compare_numbers);
    for (size_t k = 0; k < self->node_count; k++)
        self->ranks[self->nodes[k].node] = (int)k + 1;
}

static bool has_work_array(const schedule *self)
{
    return self->goal == FOR_VALUES || self->goal == FOR_TAYLOR;
}

/* The loops of equations go into the last plain piece, or into a further one for their style. */
static int piece_of_style(schedule *self, loop_style style)
{
    if (style == LOOP_PLAIN)
        return self->plain_pieces - 1;
    for (int piece = self->plain_pieces; piece < self->pieces; piece++)
        if (schedule_style(self, piece) == style)
            return piece;
    self->later_styles[self->pieces - self->plain_pieces] = style;
    return self->pieces++;
}

loop_style schedule_style(const schedule *self, int piece)
{
    return piece < self->plain_pieces ? LOOP_PLAIN : self->later_styles[piece - self->plain_pieces];
}

/* A loop lies in one piece: a sum's in that of its node, and an equation's after those. */
static void cut_into_pieces(schedule *self)
{
    const graph *nodes = &self->of->graph;
    int *piece_of_loop = memory_zeroed((size_t)nodes->scopes.count, sizeof(int)), count = 0;
    for (size_t k = 0; k < self->node_count; k++) {
        scheduled_node *each = &self->nodes[k];
        if (each->scope != ROOT_SCOPE)
            continue;
        each->piece = has_work_array(self) ? count++ / PIECE_NODES : 0;
        if (nodes->nodes[each->node].op == OP_SUM)
            piece_of_loop[nodes->nodes[each->node].which] = each->piece;
    }
    self->pieces = self->plain_pieces = count > 0 ? (count - 1) / PIECE_NODES + 1 : 1;
    for (size_t k = 0; k < self->output_count; k++) {
        scheduled_output *output = &self->outputs[k];
        const scheduled_node *value = find(self, output->value);
        const int loop = scopes_outermost(&nodes->scopes, output->scope);
        if (loop == ROOT_SCOPE)
            output->piece = value ? value->piece : 0;
        else
            output->piece = piece_of_loop[loop] =
                piece_of_style(self, nodes->scopes.items[loop].style);
    }
    for (size_t k = 0; k < self->node_count; k++)
        if (self->nodes[k].scope != ROOT_SCOPE)
            self->nodes[k].piece =
                piece_of_loop[scopes_outermost(&nodes->scopes, self->nodes[k].scope)];
    free(piece_of_loop);
}

static void keep(schedule *self, int v)
{
    scheduled_node *kept = find(self, v);
    if (kept)
        kept->slot = WANTS_SLOT;
}

/* Against a factor that varies, a product reads the other's earlier coefficients, or its value. */
static void keep_for_recurrence(schedule *self, int v)
{
    const graph *nodes = &self->of->graph;
    const recurrence *rule = &operation_rules(nodes->nodes[v].op)->taylor;
    if (rule->form == TAYLOR_POWER) {
        keep(self, nodes->nodes[v].a);
        keep(self, nodes->nodes[v].b);
        keep(self, v);
    }
    for (int t = 0; t < MOST_TERMS; t++) {
        const recurrence_term *term = &rule->terms[t];
        if (term->right == ROLE_NONE)
            continue;
        const int left = graph_role(nodes, v, term->left),
                  right = graph_role(nodes, v, term->right);
        if (graph_varies(nodes, right))
            keep(self, left);
        if (graph_varies(nodes, left))
            keep(self, right);
    }
    keep(self, graph_role(nodes, v, rule->divisor));
}

static void keep_across_pieces(schedule *self, int v, int piece)
{
    scheduled_node *used = find(self, v);
    if (used && used->piece != piece)
        used->slot = WANTS_SLOT;
}

static void assign_slots(schedule *self)
{
    const graph *nodes = &self->of->graph;
    for (size_t k = 0; k < self->node_count; k++) {
        const int v = self->nodes[k].node;
        keep_across_pieces(self, nodes->nodes[v].a, self->nodes[k].piece);
        keep_across_pieces(self, nodes->nodes[v].b, self->nodes[k].piece);
        if (self->goal == FOR_TAYLOR && graph_varies(nodes, v))
            keep_for_recurrence(self, v);
    }
    for (size_t k = 0; k < self->output_count; k++)
        keep_across_pieces(self, self->outputs[k].value, self->outputs[k].piece);
    for (size_t k = 0; k < self->node_count; k++)
        if (self->nodes[k].slot == WANTS_SLOT) {
            self->nodes[k].slot = self->end_slot < 1e18 ? (long)self->end_slot : 0;
            self->end_slot += scopes_passes(&nodes->scopes, self->nodes[k].scope);
        }
}

void schedule_complete(schedule *self, long first_slot)
{
    self->end_slot = (double)first_slot;
    collect_nodes(self);
    cut_into_pieces(self);
    if (has_work_array(self)) {
        assign_slots(self);
    } else { /* there is a schedule for each event, so none may be as large as the graph */
        free(self->ranks);
        self->ranks = NULL;
    }
    self->by_block = memory_zeroed(self->node_count, sizeof *self->by_block);
    for (size_t k = 0; k < self->node_count; k++)
        self->by_block[k] = self->nodes[k];
    qsort(self->by_block, self->node_count, sizeof *self->by_block, compare_blocks);
}

schedule schedule_of(const model *of, const assignments *outputs, purpose goal, long first_slot)
{
    schedule result = {.of = of, .goal = goal};
    for (size_t k = 0; k < outputs->count; k++) {
        const assignment *each = &outputs->items[k];
        add_output(&result, (scheduled_output){each->scope, each->value, .entry = each->target});
    }
    schedule_complete(&result, first_slot);
    return result;
}

void schedule_clear(schedule *self)
{
    free(self->outputs);
    free(self->nodes);
    free(self->by_block);
    free(self->ranks);
}
