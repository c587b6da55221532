/* A name stands for its definition, so expressions and names are lowered by one recursion. */
#include "model/expressions.h"

#include <stdlib.h>
#include <string.h>

/* A use of a name; also the key under which its node is remembered, so it has no padding. */
typedef struct reference {
    long symbol, as;
    affine indices[MOST_DIMENSIONS];
} reference;

static int lower_number(lowering *self, const syntax *number)
{
    fmpq_t value;
    fmpq_init(value);
    const int result =
        rational_scan(value, number->word)
            ? graph_number(self->graph, value)
            : lowering_fail(self, number, "this number is beyond the range of a double");
    fmpq_clear(value);
    return result;
}

static bool is_representable(lowering *self, const syntax *at, int a)
{
    const node *x = &self->graph->nodes[a];
    return x->op != OP_NUMBER || rational_fits_double(&x->value) ||
           lowering_fail(self, at, "this number is beyond the range of a double") != NO_NODE;
}

// NOLINTBEGIN(misc-no-recursion): MOST_DEFINITION_DEPTH bounds it
static int lower_chain(lowering *self, const syntax *chain, surroundings around)
{
    graph *nodes = self->graph;
    const bool is_sum = chain->kind == SYNTAX_TERMS;
    int total = graph_integer(nodes, is_sum ? 0 : 1);
    for (const syntax *part = chain->parts; part; part = part->next) {
        const int value = lower(self, part, around);
        if (value == NO_NODE)
            return NO_NODE;
        if (!is_sum && part->is_inverted && graph_is_integer(nodes, value, 0))
            return lowering_fail(self, part, "this divisor is zero");
        total = graph_chain(nodes, chain->kind, total, part->is_inverted, value);
        if (!is_representable(self, part, total))
            return NO_NODE;
    }
    return total;
}

static int lower_power(lowering *self, const syntax *power, surroundings around)
{
    const int base = lower(self, power->parts, around);
    const int exponent = base == NO_NODE ? NO_NODE : lower(self, power->parts->next, around);
    if (exponent == NO_NODE)
        return NO_NODE;
    if (graph_is_integer(self->graph, base, 0) && fmpq_sgn(&self->graph->nodes[exponent].value) < 0)
        return lowering_fail(self, power, "this is a negative power of zero");
    return graph_power(self->graph, base, exponent);
}

bool lower_index(affine *index, lowering *self, const syntax *expression, surroundings around)
{
    around.as = IN_INDEX;
    const int value = lower(self, expression, around);
    if (value == NO_NODE)
        return false;
    if (graph_as_affine(index, self->graph, value) &&
        interval_holds((interval){-MOST_INDEX, MOST_INDEX},
                       affine_values(index, &self->graph->scopes)))
        return true;
    lowering_fail(self, expression,
                  "an index must be a whole number of at most 9 digits, or linear in "
                  "other indices, as in 2*i - 1");
    return false;
}

static int lower_sum(lowering *self, const syntax *call, surroundings around)
{
    const syntax *range = call->parts;
    if (syntax_count_parts(call) != 2 || range->kind != SYNTAX_RANGE || range->is_inverted)
        return lowering_fail(self, call, "a sum is written sum(j = 1..N, u[j])");
    affine first, last;
    if (!lowering_check_index_name(self, range, around.indices) ||
        !lower_index(&first, self, range->parts, around) ||
        !lower_index(&last, self, range->parts->next, around))
        return NO_NODE;
    const int loop = scopes_add_loop(&self->graph->scopes, around.scope, first, last);
    if (interval_length(self->graph->scopes.items[loop].values) == 0)
        return graph_integer(self->graph, 0);
    const binding index = {range->word, affine_index(loop), around.indices};
    const int body = lower(self, range->next, (surroundings){around.as, loop, &index});
    return body == NO_NODE ? NO_NODE : graph_sum(self->graph, loop, body);
}

static int lower_call(lowering *self, const syntax *call, surroundings around)
{
    if (strcmp(call->word, "sum") == 0)
        return lower_sum(self, call, around);
    if (strcmp(call->word, "explicit") == 0)
        return lowering_fail(self, call,
                             "explicit(...) must be a whole term of an equation's sum, with one "
                             "argument; move any factor inside, as in y' = explicit(2*x) - y");
    operation op;
    if (!operation_find(&op, call->word))
        return lowering_refuse_function(self, call);
    const int wanted = operation_rules(op)->operands;
    const bool is_smooth = operation_rules(op)->taylor.form != TAYLOR_NONE;
    if (syntax_count_parts(call) != wanted)
        return lowering_fail(self, call, "%s takes %s", call->word,
                             wanted == 1 ? "one argument" : "two arguments");
    int arguments[] = {NO_NODE, NO_NODE}, count = 0;
    for (const syntax *part = call->parts; part && count < wanted; part = part->next, count++) {
        if ((arguments[count] = lower(self, part, around)) == NO_NODE)
            return NO_NODE;
        if (!is_smooth && graph_varies(self->graph, arguments[count]))
            return lowering_fail(self, call,
                                 "%s is not smooth, so a step across its corner would be wrong "
                                 "without warning; its arguments may not depend on t or a state. "
                                 "sqrt(x^2 + eps^2) is a smooth |x|",
                                 call->word);
    }
    return graph_function(self->graph, op, arguments[0], arguments[1]);
}

/* A statement's value, with the names of its indices standing for these. */
static int lower_instance(lowering *self, const statement *defining, const affine *indices,
                          surroundings around)
{
    binding bound[MOST_DIMENSIONS];
    around.indices = NULL;
    int d = 0;
    for (const syntax *index = defining->target->parts; index && d < MOST_DIMENSIONS;
         index = index->next, d++) {
        const bool is_named =
            index->kind == SYNTAX_RANGE ||
            (index->kind == SYNTAX_NAME && !lowering_is_declared(self, index->word));
        if (!is_named)
            continue;
        bound[d] = (binding){index->word, indices[d], around.indices};
        around.indices = &bound[d];
    }
    return lower(self, defining->value, around);
}

static int lower_definition(lowering *self, const syntax *use, symbol *named, const affine *indices,
                            surroundings around)
{
    if (named->is_open)
        return lowering_fail(
            self, use,
            "'%s' is defined in terms of itself, through this use; the definitions "
            "are circular",
            use->word);
    named->is_open = true;
    const int value = lower_instance(self, named->declaration, indices, around);
    named->is_open = false;
    return value;
}

static int lower_parameter(lowering *self, const syntax *use, symbol *named, surroundings around)
{
    const model *result = self->result;
    self->found_new_size |= around.as == IN_INDEX && !named->is_size;
    named->is_size |= around.as == IN_INDEX;
    const setting *given = model_setting(result, use->word);
    const surroundings inside = {named->is_size ? IN_INDEX : IN_EQUATION, ROOT_SCOPE, NULL};
    int usual = lower_definition(self, use, named, &(affine){0}, inside);
    if (usual == NO_NODE)
        return NO_NODE;
    if (self->graph->nodes[usual].varies != IS_CONSTANT)
        return lowering_fail(self, named->declaration->target,
                             "the parameter '%s' depends on t or a state; "
                             "define it with let",
                             use->word);
    if (given && (named->is_size || result->settings_are_defaults))
        usual = graph_number(self->graph, &given->value);
    return named->is_size ? usual : graph_parameter(self->graph, named->which, usual);
}

/* The value where the indices lie in the region, and 0 elsewhere. */
static int lower_within(lowering *self, const syntax *use, symbol *named, const region *within,
                        reference place, surroundings around)
{
    const model_state *state = &self->result->states[named->which];
    scope_list *scopes = &self->graph->scopes;
    int guards[MOST_DIMENSIONS], count = 0;
    for (int d = 0; d < state->dimensions; d++)
        if (!interval_holds(within->entries.sides[d], affine_values(&place.indices[d], scopes))) {
            around.scope = guards[count++] =
                scopes_add_guard(scopes, around.scope, place.indices[d], within->entries.sides[d]);
            place.indices[d] = affine_index(around.scope);
        }
    int value = NO_NODE;
    if (within->boundary)
        value = lower_instance(self, within->boundary, place.indices, around);
    else if (around.as == IN_INITIAL_VALUE)
        value = lower_definition(self, use, named, place.indices, around);
    else
        value = graph_load(self->graph, named->which, place.indices, state->dimensions);
    while (value != NO_NODE && count > 0)
        value = graph_sum(self->graph, guards[--count], value);
    return value;
}

static int refuse_cover(lowering *self, const syntax *use, const model_state *state,
                        const cover_fault *fault)
{
    if (fault->overlapping)
        return lowering_fail(self, fault->overlapping->target,
                             "an earlier boundary statement gives some of these values too");
    const interval range = state->ranges[fault->dimension];
    return lowering_fail(
        self, use,
        "index %d of '%s' reaches %ld, outside %ld..%ld; narrow the equation's range, "
        "declare the index periodic, or give the value with 'boundary'",
        fault->dimension + 1, use->word, fault->index, range.low, range.high);
}

static int lower_state(lowering *self, const syntax *use, symbol *named, reference place,
                       surroundings around)
{
    if (around.as == IN_INDEX)
        return lowering_fail(self, use, "an index cannot depend on the state '%s'", use->word);
    const model_state *state = &self->result->states[named->which];
    box reached = {0};
    for (int d = 0; d < state->dimensions; d++)
        reached.sides[d] = affine_values(&place.indices[d], &self->graph->scopes);
    regions cover = {0};
    cover_fault fault = {0};
    const bool is_covered =
        regions_cover(&cover, &fault, state, &named->boundaries, reached, around.as == IN_EQUATION);
    int total = graph_integer(self->graph, 0);
    for (size_t k = 0; k < cover.count && total != NO_NODE; k++) {
        const int value = lower_within(self, use, named, &cover.items[k], place, around);
        total = value == NO_NODE ? NO_NODE : graph_add(self->graph, total, value);
    }
    free(cover.items);
    return total == NO_NODE || is_covered ? total : refuse_cover(self, use, state, &fault);
}

static int lower_reference(lowering *self, const syntax *use, symbol *named, reference place,
                           surroundings around)
{
    if (named->declaration->kind == STATEMENT_PARAM)
        return lower_parameter(self, use, named, around);
    if (named->declaration->kind == STATEMENT_STATE)
        return lower_state(self, use, named, place, around);
    return lower_definition(self, use, named, place.indices, around);
}

static int lower_name(lowering *self, const syntax *name, surroundings around)
{
    const binding *index = binding_find(around.indices, name->word);
    const bool is_time = strcmp(name->word, "t") == 0, is_pi = strcmp(name->word, "pi") == 0;
    if ((index || is_time || is_pi) && name->parts)
        return lowering_fail(self, name, "'%s' has no indices", name->word);
    if (index)
        return graph_index(self->graph, index->value);
    if (is_time || is_pi)
        return graph_leaf(self->graph, is_time ? OP_TIME : OP_PI);
    symbol *named = lowering_find(self, name, around.indices);
    if (!named || !lowering_require_dimensions(self, name, named))
        return NO_NODE;
    reference place = {.symbol = named - self->symbols, .as = around.as};
    affine *next = place.indices;
    for (const syntax *part = name->parts; part; part = part->next)
        if (!lower_index(next++, self, part, around))
            return NO_NODE;
    int value = table_find(&self->references, &place, sizeof place);
    if (value < 0 && (value = lower_reference(self, name, named, place, around)) != NO_NODE)
        table_set(&self->references, &place, sizeof place, value);
    return value;
}

static int lower_by_kind(lowering *self, const syntax *expression, surroundings around)
{
    switch (expression->kind) {
    case SYNTAX_NUMBER:
        return lower_number(self, expression);
    case SYNTAX_NAME:
        return lower_name(self, expression, around);
    case SYNTAX_CALL:
        return lower_call(self, expression, around);
    case SYNTAX_TERMS:
    case SYNTAX_FACTORS:
        return lower_chain(self, expression, around);
    case SYNTAX_POWER:
        return lower_power(self, expression, around);
    default:
        return lowering_fail(self, expression,
                             "a range can stand only to the left of '=' or in sum(...)");
    }
}

int lower(lowering *self, const syntax *expression, surroundings around)
{
    const graph *nodes = self->graph;
    if (self->depth >= MOST_DEFINITION_DEPTH)
        return lowering_fail(self, expression,
                             "definitions are nested more than %d deep here; put each let "
                             "before its uses",
                             MOST_DEFINITION_DEPTH);
    if (nodes->scopes.items[around.scope].depth > MOST_LOOP_DEPTH - MOST_DIMENSIONS)
        return lowering_fail(self, expression, "sums and boundary values are nested too deep here");
    if (nodes->count + nodes->scopes.count + (long)self->references.count / 4 > MODEL_MOST_NODES)
        return lowering_fail(self, expression,
                             "the model has more than %d operations; write repeated "
                             "equations with arrays",
                             MODEL_MOST_NODES);
    self->depth++;
    const int result = lower_by_kind(self, expression, around);
    self->depth--;
    return result != NO_NODE && is_representable(self, expression, result) ? result : NO_NODE;
}
// NOLINTEND(misc-no-recursion)
