#include "model/graph.h"

#include "support/memory.h"

#include <stdlib.h>

/* Larger numbers are left to the compiled code, so that no input can make folding slow. */
enum { MOST_FOLDED_BITS = 20000, MOST_PRODUCT_EXPONENT = 1024 };

void graph_init(graph *self)
{
    *self = (graph){0};
    scopes_add_loop(&self->scopes, ROOT_SCOPE, affine_constant(0), affine_constant(0));
}

void graph_clear(graph *self)
{
    for (int k = 0; k < self->count; k++)
        fmpq_clear(&self->nodes[k].value);
    free(self->nodes);
    free(self->scopes.items);
    table_clear(&self->known);
    *self = (graph){0};
}

static void depend_on(node *made, const graph *self, int of, uint64_t depths)
{
    made->depths |= depths;
    if (self->scopes.items[of].depth > self->scopes.items[made->scope].depth)
        made->scope = of;
}

static void depend_on_indices(node *made, const graph *self, const affine *x)
{
    for (int k = 0; k < AFFINE_TERMS && x->scopes[k]; k++)
        depend_on(made, self, (int)x->scopes[k],
                  UINT64_C(1) << self->scopes.items[x->scopes[k]].depth);
}

static variation variation_of(operation op, variation a, variation b)
{
    const rules *row = operation_rules(op);
    const variation larger = a > b ? a : b;
    const bool is_linear = row->linear == LINEAR_IN_BOTH ||
                           (row->linear == LINEAR_IN_EITHER && a == IS_CONSTANT) ||
                           (row->linear != NOT_LINEAR && b == IS_CONSTANT);
    if (larger > VARIES_IN_TIME && !is_linear)
        return IS_NONLINEAR;
    return larger > row->varies ? larger : row->varies;
}

static int append(graph *self, node made, const text *key)
{
    variation operands[2] = {IS_CONSTANT, IS_CONSTANT};
    for (int k = 0; k < 2; k++) {
        const int operand = k ? made.b : made.a;
        if (operand == NO_NODE)
            continue;
        operands[k] = self->nodes[operand].varies;
        depend_on(&made, self, self->nodes[operand].scope, self->nodes[operand].depths);
    }
    for (int d = 0; d < MOST_DIMENSIONS; d++)
        depend_on_indices(&made, self, &made.index[d]);
    made.varies = variation_of(made.op, operands[0], operands[1]);
    made.slope = NO_NODE;
    self->nodes = memory_grow(self->nodes, (size_t)self->count, sizeof made);
    self->nodes[self->count] = made;
    table_set(&self->known, key->bytes, key->length, self->count);
    return self->count++;
}

/* `value` is that of an OP_NUMBER, and otherwise NULL. */
static int intern(graph *self, node made, const fmpq *value)
{
    text key = {0};
    const int identity[] = {(int)made.op, made.a, made.b, made.which};
    text_add_bytes(&key, (const char *)identity, sizeof identity);
    if (made.op == OP_LOAD || made.op == OP_INDEX)
        text_add_bytes(&key, (const char *)made.index, sizeof made.index);
    if (value)
        rational_write(&key, value);
    int found = table_find(&self->known, key.bytes, key.length);
    if (found < 0) {
        fmpq_init(&made.value);
        if (value)
            fmpq_set(&made.value, value);
        found = append(self, made, &key);
    }
    text_clear(&key);
    return found;
}

static int operate(graph *self, operation op, int a, int b, int which)
{
    return intern(self, (node){.op = op, .a = a, .b = b, .which = which}, NULL);
}

int graph_operation(graph *self, operation op, int a, int b)
{
    const bool swaps = (op == OP_ADD || op == OP_MULTIPLY) && b < a;
    return operate(self, op, swaps ? b : a, swaps ? a : b, 0);
}

int graph_number(graph *self, const fmpq_t value)
{
    return intern(self, (node){.op = OP_NUMBER, .a = NO_NODE, .b = NO_NODE}, value);
}

int graph_integer(graph *self, long value)
{
    fmpq_t exact;
    fmpq_init(exact);
    fmpq_set_si(exact, value, 1);
    const int result = graph_number(self, exact);
    fmpq_clear(exact);
    return result;
}

int graph_leaf(graph *self, operation op) { return operate(self, op, NO_NODE, NO_NODE, 0); }

int graph_index(graph *self, affine index)
{
    if (affine_is_constant(&index))
        return graph_integer(self, index.constant);
    return intern(self, (node){.op = OP_INDEX, .a = NO_NODE, .b = NO_NODE, .index = {index}}, NULL);
}

int graph_parameter(graph *self, int which, int usual)
{
    return operate(self, OP_PARAMETER, usual, NO_NODE, which);
}

int graph_load(graph *self, int state, const affine *indices, int dimensions)
{
    node made = {.op = OP_LOAD, .a = NO_NODE, .b = NO_NODE, .which = state};
    for (int d = 0; d < dimensions; d++)
        made.index[d] = indices[d];
    return intern(self, made, NULL);
}

static bool is_number(const graph *self, int a)
{
    return self->nodes[a].op == OP_NUMBER &&
           fmpq_height_bits(&self->nodes[a].value) <= MOST_FOLDED_BITS;
}

bool graph_is_integer(const graph *self, int a, long value)
{
    return is_number(self, a) && fmpq_cmp_si(&self->nodes[a].value, value) == 0;
}

int graph_role(const graph *self, int v, role which)
{
    const node *x = &self->nodes[v];
    const int players[] = {[ROLE_NONE] = NO_NODE,
                           [ROLE_A] = x->a,
                           [ROLE_B] = x->b,
                           [ROLE_V] = v,
                           [ROLE_SLOPE] = x->slope};
    return players[which];
}

bool graph_as_affine(affine *result, const graph *self, int a)
{
    const node *x = &self->nodes[a];
    *result = x->index[0];
    if (x->op != OP_NUMBER)
        return x->op == OP_INDEX;
    const fmpz *whole = fmpq_numref(&x->value);
    if (!fmpz_is_one(fmpq_denref(&x->value)) || fmpz_cmp_si(whole, MOST_INDEX) > 0 ||
        fmpz_cmp_si(whole, -MOST_INDEX) < 0)
        return false;
    result->constant = fmpz_get_si(whole);
    return true;
}

static int fold(graph *self, operation op, int a, int b)
{
    fmpq_t value;
    fmpq_init(value);
    operation_rules(op)->fold(value, &self->nodes[a].value,
                              &self->nodes[b == NO_NODE ? a : b].value);
    const int result = graph_number(self, value);
    fmpq_clear(value);
    return result;
}

/* a + factor b, if that is an index expression. */
static int fold_indices(graph *self, int a, long factor, int b)
{
    affine sum, term;
    const bool folds = graph_as_affine(&sum, self, a) && graph_as_affine(&term, self, b) &&
                       affine_add(&sum, factor, &term);
    return folds ? graph_index(self, sum) : NO_NODE;
}

int graph_negate(graph *self, int a)
{
    if (is_number(self, a))
        return fold(self, OP_NEGATE, a, NO_NODE);
    if (self->nodes[a].op == OP_INDEX)
        return fold_indices(self, graph_integer(self, 0), -1, a);
    return self->nodes[a].op == OP_NEGATE ? self->nodes[a].a
                                          : operate(self, OP_NEGATE, a, NO_NODE, 0);
}

int graph_add(graph *self, int a, int b)
{
    if (is_number(self, a) && is_number(self, b))
        return fold(self, OP_ADD, a, b);
    if (graph_is_integer(self, a, 0) || graph_is_integer(self, b, 0))
        return graph_is_integer(self, a, 0) ? b : a;
    const int index = fold_indices(self, a, 1, b);
    return index != NO_NODE ? index : graph_operation(self, OP_ADD, a, b);
}

int graph_subtract(graph *self, int a, int b)
{
    if (is_number(self, a) && is_number(self, b))
        return fold(self, OP_SUBTRACT, a, b);
    if (graph_is_integer(self, a, 0) || graph_is_integer(self, b, 0))
        return graph_is_integer(self, b, 0) ? a : graph_negate(self, b);
    const int index = fold_indices(self, a, -1, b);
    return index != NO_NODE ? index : operate(self, OP_SUBTRACT, a, b, 0);
}

int graph_multiply(graph *self, int a, int b)
{
    if (is_number(self, a) && is_number(self, b))
        return fold(self, OP_MULTIPLY, a, b);
    const int factor = is_number(self, b) ? b : a, other = is_number(self, b) ? a : b;
    if (graph_is_integer(self, factor, 0) || graph_is_integer(self, factor, 1))
        return graph_is_integer(self, factor, 0) ? factor : other;
    if (graph_is_integer(self, factor, -1))
        return graph_negate(self, other);
    affine whole;
    const int index = is_number(self, factor) && graph_as_affine(&whole, self, factor)
                          ? fold_indices(self, graph_integer(self, 0), whole.constant, other)
                          : NO_NODE;
    return index != NO_NODE ? index : graph_operation(self, OP_MULTIPLY, a, b);
}

int graph_divide(graph *self, int a, int b)
{
    if (is_number(self, b))
        return graph_multiply(self, a, fold(self, OP_DIVIDE, graph_integer(self, 1), b));
    return graph_is_integer(self, a, 0) ? a : operate(self, OP_DIVIDE, a, b, 0);
}

int graph_chain(graph *self, syntax_kind kind, int total, bool is_inverted, int part)
{
    if (kind == SYNTAX_TERMS)
        return (is_inverted ? graph_subtract : graph_add)(self, total, part);
    return (is_inverted ? graph_divide : graph_multiply)(self, total, part);
}

static int multiply_out(graph *self, int a, long exponent)
{
    int result = graph_integer(self, 1);
    for (long rest = labs(exponent); rest > 0; rest /= 2) {
        if (rest % 2)
            result = graph_multiply(self, result, a);
        if (rest > 1)
            a = graph_multiply(self, a, a);
    }
    return exponent < 0 ? graph_divide(self, graph_integer(self, 1), result) : result;
}

int graph_power(graph *self, int a, int b)
{
    affine whole;
    if (is_number(self, b) && graph_as_affine(&whole, self, b) &&
        labs(whole.constant) <= MOST_PRODUCT_EXPONENT)
        return multiply_out(self, a, whole.constant);
    if (self->nodes[b].varies == IS_CONSTANT)
        return operate(self, OP_POWER, a, b, 0);
    const int logarithm = graph_function(self, OP_LOG, a, NO_NODE);
    return graph_function(self, OP_EXP, graph_multiply(self, b, logarithm), NO_NODE);
}

int graph_function(graph *self, operation op, int a, int b)
{
    const bool folds =
        operation_rules(op)->fold && is_number(self, a) && (b == NO_NODE || is_number(self, b));
    return folds ? fold(self, op, a, b) : operate(self, op, a, b, 0);
}

int graph_sum(graph *self, int over, int a)
{
    if (graph_is_integer(self, a, 0))
        return a;
    const int result = operate(self, OP_SUM, a, NO_NODE, over);
    node *sum = &self->nodes[result];
    scope *scopes = self->scopes.items, *loop = &scopes[over];
    depend_on_indices(sum, self, &loop->first);
    depend_on_indices(sum, self, &loop->last);
    sum->depths &= ~(UINT64_C(1) << loop->depth);
    while (loop->parent != ROOT_SCOPE && !(sum->depths >> scopes[loop->parent].depth & 1))
        loop->parent = scopes[loop->parent].parent;
    sum->scope = loop->parent;
    return result;
}
