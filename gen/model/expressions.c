#include "model/lowering.h"

#include "model/functions.h"
#include "support/words.h"

#include <stdarg.h>
#include <string.h>

int lowering_fail(lowering *self, const syntax *at, const char *format, ...)
{
    char message[FAILURE_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    source_fail(self->why, &self->result->text.file, at->place, "%s", message);
    return NO_NODE;
}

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
        if (is_sum)
            total = (part->is_inverted ? graph_subtract : graph_add)(nodes, total, value);
        else
            total = (part->is_inverted ? graph_divide : graph_multiply)(nodes, total, value);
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

static int refuse_function(lowering *self, const syntax *call)
{
    static const char *const jumps[] = {"sign", "sgn",   "heaviside", "step",
                                        "mod",  "round", "if",        NULL};
    const char *nearest = words_nearest(function_names, call->word);
    if (table_find(&self->names, call->word, strlen(call->word)) >= 0)
        return lowering_fail(self, call,
                             "'%s' is not a function; a product needs '*', and indices go in [ ]",
                             call->word);
    if (words_find(jumps, call->word) >= 0)
        return lowering_fail(self, call,
                             "there is no '%s': the methods need smooth functions; "
                             "tanh(x/eps) is a smooth step",
                             call->word);
    if (strcmp(call->word, "pow") == 0)
        return lowering_fail(self, call, "a power is written x^y");
    if (nearest)
        return lowering_fail(self, call, "unknown function '%s'; did you mean '%s'?", call->word,
                             nearest);
    return lowering_fail(self, call,
                         "unknown function '%s'; there are sqrt, exp, log, and the "
                         "trigonometric and hyperbolic functions and their inverses",
                         call->word);
}

static int lower_call(lowering *self, const syntax *call, surroundings around)
{
    if (strcmp(call->word, "sum") == 0)
        return lower_sum(self, call, around);
    if (strcmp(call->word, "explicit") == 0)
        return lowering_fail(self, call,
                             "explicit(...) must be a whole term of an equation's sum, with one "
                             "argument; move any factor inside, as in y' = explicit(2*x) - y");
    const int which = function_find(call->word), wanted = which >= FUNCTION_MIN ? 2 : 1;
    if (which < 0)
        return refuse_function(self, call);
    if (syntax_count_parts(call) != wanted)
        return lowering_fail(self, call, "%s takes %s", call->word,
                             wanted == 1 ? "one argument" : "two arguments");
    int arguments[] = {NO_NODE, NO_NODE}, count = 0;
    for (const syntax *part = call->parts; part && count < wanted; part = part->next, count++) {
        if ((arguments[count] = lower(self, part, around)) == NO_NODE)
            return NO_NODE;
        if (which >= FUNCTION_ABS && self->graph->nodes[arguments[count]].varies != IS_CONSTANT)
            return lowering_fail(self, call,
                                 "%s is not smooth, so a step across its corner would be wrong "
                                 "without warning; its arguments may not depend on t or a state. "
                                 "sqrt(x^2 + eps^2) is a smooth |x|",
                                 call->word);
    }
    return graph_function(self->graph, which, arguments[0], arguments[1]);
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
