#include "model/statements.h"

#include "model/expressions.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

static const surroundings AT_ROOT = {IN_EQUATION, ROOT_SCOPE, NULL};

static bool lower_constant(long *value, lowering *self, const syntax *expression)
{
    affine index;
    const bool ok =
        lower_index(&index, self, expression, (surroundings){IN_INDEX, ROOT_SCOPE, NULL});
    *value = ok ? index.constant : 0;
    return ok;
}

/* One index to the left of '=': a range, a free name, which takes `whole`, or a constant.
 * *name is NULL for the last. */
static bool lower_pattern(interval *covered, const char **name, lowering *self, const syntax *index,
                          interval whole)
{
    const bool is_free =
        index->kind == SYNTAX_NAME && !index->parts && !lowering_is_declared(self, index->word);
    *covered = whole;
    *name = is_free || index->kind == SYNTAX_RANGE ? index->word : NULL;
    if (*name && !lowering_check_index_name(self, index, NULL))
        return false;
    if (index->kind == SYNTAX_RANGE)
        return lower_constant(&covered->low, self, index->parts) &&
               lower_constant(&covered->high, self, index->parts->next);
    return is_free || (lower_constant(&covered->low, self, index) &&
                       lower_constant(&covered->high, self, index));
}

static bool measure_state(lowering *self, model_state *state)
{
    model *result = self->result;
    int d = 0;
    state->size = 1;
    for (const syntax *index = state->declaration->target->parts; index; index = index->next, d++) {
        const char *name = NULL;
        if (index->kind != SYNTAX_RANGE)
            return lowering_fail(self, index,
                                 "a state's index needs a range, as in state u[i = 1..N] = 0") !=
                   NO_NODE;
        if (!lower_pattern(&state->ranges[d], &name, self, index, (interval){0}))
            return false;
        state->is_periodic[d] = index->is_inverted;
        state->size *= interval_length(state->ranges[d]);
        if (state->size == 0)
            return lowering_fail(self, index, "the range %ld..%ld is empty", state->ranges[d].low,
                                 state->ranges[d].high) != NO_NODE;
        if (result->size + state->size > MODEL_MOST_UNKNOWNS)
            return lowering_fail(self, index, "the model has more than %d unknowns",
                                 MODEL_MOST_UNKNOWNS) != NO_NODE;
    }
    state->dimensions = d;
    state->offset = result->size;
    result->size += state->size;
    return true;
}

/* The loops over a statement's target. */
typedef struct sweep {
    surroundings around;
    binding bound[MOST_DIMENSIONS];
    interval covered[MOST_DIMENSIONS];
    int target;
    bool is_empty;
} sweep;

static bool open_sweep(sweep *over, lowering *self, const syntax *target, int which)
{
    const model_state *state = &self->result->states[which];
    affine indices[MOST_DIMENSIONS];
    *over = (sweep){.around = AT_ROOT};
    int d = 0;
    for (const syntax *index = target->parts; index; index = index->next, d++) {
        const char *name = NULL;
        interval *covered = &over->covered[d];
        if (!lower_pattern(covered, &name, self, index, state->ranges[d]) ||
            (name && !lowering_check_index_name(self, index, over->around.indices)))
            return false;
        if (!interval_holds(state->ranges[d], *covered))
            return lowering_fail(self, index, "this index lies outside %ld..%ld, the range of '%s'",
                                 state->ranges[d].low, state->ranges[d].high,
                                 state->name) != NO_NODE;
        over->is_empty |= interval_length(*covered) == 0;
        indices[d] = affine_constant(covered->low);
        if (!name)
            continue;
        over->around.scope = scopes_add_loop(&self->graph->scopes, over->around.scope, indices[d],
                                             affine_constant(covered->high));
        indices[d] = affine_index(over->around.scope);
        over->bound[d] = (binding){name, indices[d], over->around.indices};
        over->around.indices = &over->bound[d];
    }
    over->target = graph_load(self->graph, which, indices, d);
    return true;
}

static bool lower_initial_value(lowering *self, symbol *named)
{
    sweep over;
    if (!open_sweep(&over, self, named->declaration->target, named->which))
        return false;
    over.around.as = IN_INITIAL_VALUE;
    named->is_open = true;
    const int value = lower(self, named->declaration->value, over.around);
    named->is_open = false;
    assignments_add(&self->result->initial, (assignment){over.around.scope, over.target, value});
    return value != NO_NODE;
}

/* Adds the terms to parts[0], the explicit one, or to parts[1]. */
// NOLINTNEXTLINE(misc-no-recursion): MOST_NESTING bounds it
static bool split_terms(lowering *self, const syntax *terms, bool subtracts, surroundings around,
                        int parts[2])
{
    if (terms->kind == SYNTAX_TERMS) {
        for (const syntax *term = terms->parts; term; term = term->next)
            if (!split_terms(self, term, subtracts != term->is_inverted, around, parts))
                return false;
        return true;
    }
    const bool is_explicit =
        terms->kind == SYNTAX_CALL && strcmp(terms->word, "explicit") == 0 && !terms->parts->next;
    const int value = lower(self, is_explicit ? terms->parts : terms, around);
    int *part = &parts[is_explicit ? 0 : 1];
    if (value != NO_NODE)
        *part = (subtracts ? graph_subtract : graph_add)(self->graph, *part, value);
    return value != NO_NODE;
}

static bool complain_of_entry(lowering *self, const syntax *at, const model_state *state, long k,
                              const char *fault)
{
    text name = {0};
    model_write_entry_name(&name, state, k);
    lowering_fail(self, at, "the state '%s' has %s", name.bytes, fault);
    text_clear(&name);
    return false;
}

static bool claim(lowering *self, const syntax *target, const model_state *state, const sweep *over,
                  bool *has_equation)
{
    long count = 1;
    for (int d = 0; d < state->dimensions; d++)
        count *= interval_length(over->covered[d]);
    for (long number = 0; number < count; number++) {
        long k = 0, stride = 1, rest = number;
        for (int d = state->dimensions - 1; d >= 0; d--) {
            const long length = over->covered[d].high - over->covered[d].low + 1;
            k += stride * (over->covered[d].low + rest % length - state->ranges[d].low);
            rest /= length;
            stride *= interval_length(state->ranges[d]);
        }
        if (has_equation[state->offset + k])
            return complain_of_entry(self, target, state, k, "two equations");
        has_equation[state->offset + k] = true;
    }
    return true;
}

static symbol *find_state(lowering *self, const syntax *target)
{
    symbol *named = lowering_find(self, target, NULL);
    if (named && named->declaration->kind != STATEMENT_STATE) {
        lowering_fail(self, target, "'%s' is not a state; declare it with state", target->word);
        return NULL;
    }
    return named && lowering_require_dimensions(self, target, named) ? named : NULL;
}

static bool lower_equation(lowering *self, const statement *equation, bool *has_equation)
{
    model *result = self->result;
    const symbol *named = find_state(self, equation->target);
    sweep over;
    if (!named || !open_sweep(&over, self, equation->target, named->which))
        return false;
    if (over.is_empty)
        return true;
    int parts[] = {graph_integer(self->graph, 0), graph_integer(self->graph, 0)};
    if (!claim(self, equation->target, &result->states[named->which], &over, has_equation) ||
        !split_terms(self, equation->value, false, over.around, parts))
        return false;
    assignments_add(&result->explicit_part, (assignment){over.around.scope, over.target, parts[0]});
    assignments_add(&result->implicit_part, (assignment){over.around.scope, over.target, parts[1]});
    return true;
}

static bool attach_boundary(lowering *self, const statement *boundary)
{
    symbol *named = find_state(self, boundary->target);
    if (!named)
        return false;
    const model_state *state = &self->result->states[named->which];
    region given = {.boundary = boundary};
    bool reaches_outside = false;
    int d = 0;
    for (const syntax *index = boundary->target->parts; index; index = index->next, d++) {
        interval *covered = &given.entries.sides[d];
        const char *name = NULL;
        if (!lower_pattern(covered, &name, self, index, EVERYWHERE))
            return false;
        reaches_outside |= !state->is_periodic[d] && !interval_holds(state->ranges[d], *covered);
    }
    if (!reaches_outside)
        return lowering_fail(self, boundary->target,
                             "a boundary value lies outside the range of an index that "
                             "is not periodic; these entries belong to the state") != NO_NODE;
    regions_add(&named->boundaries, given);
    return true;
}

static bool lower_change(lowering *self, const syntax *change, assignments *changes)
{
    const symbol *named = find_state(self, change->parts);
    sweep over;
    if (!named || !open_sweep(&over, self, change->parts, named->which))
        return false;
    if (over.is_empty)
        return true;
    const int value = lower(self, change->parts->next, over.around);
    assignments_add(changes, (assignment){over.around.scope, over.target, value});
    return value != NO_NODE;
}

static bool lower_event(lowering *self, const statement *event)
{
    model *result = self->result;
    const int left = lower(self, event->target, AT_ROOT);
    const int right = left == NO_NODE ? NO_NODE : lower(self, event->value, AT_ROOT);
    if (right == NO_NODE)
        return false;
    const int gap = graph_subtract(self->graph, left, right);
    if (self->graph->nodes[gap].varies == IS_CONSTANT)
        return lowering_fail(self, event->target,
                             "this never changes; an event depends on t or a state") != NO_NODE;
    const size_t k = result->event_count++;
    result->events = memory_grow(result->events, k, sizeof *result->events);
    result->events[k] =
        (model_event){event->target->place, gap, event->direction, event->stops, {0}};
    for (const syntax *change = event->changes; change; change = change->next)
        if (!lower_change(self, change, &result->events[k].changes))
            return false;
    return true;
}

/* In the file's order, so that a long chain of lets needs no deep recursion. */
static bool lower_scalars(lowering *self)
{
    for (int k = 0; k < self->symbol_count; k++) {
        const symbol *named = &self->symbols[k];
        const statement *declaration = named->declaration;
        if (declaration->kind == STATEMENT_STATE || declaration->target->parts)
            continue;
        const int value = lower(self, declaration->target, AT_ROOT);
        if (value == NO_NODE)
            return false;
        if (declaration->kind == STATEMENT_PARAM)
            self->result->parameters[named->which].node = named->is_size ? NO_NODE : value;
    }
    return true;
}

static bool lower_equations(lowering *self)
{
    const model *result = self->result;
    bool *has_equation = memory_zeroed((size_t)result->size, sizeof(bool)), ok = true;
    for (size_t k = 0; k < result->text.count && ok; k++)
        if (result->text.statements[k].kind == STATEMENT_EQUATION)
            ok = lower_equation(self, &result->text.statements[k], has_equation);
    for (const model_state *state = result->states; state < result->states + result->state_count;
         state++)
        for (long k = 0; k < state->size && ok; k++)
            if (!has_equation[state->offset + k])
                ok = complain_of_entry(self, state->declaration->target, state, k,
                                       "no equation; add one, as in y' = 0");
    free(has_equation);
    return ok;
}

bool lower_statements(lowering *self)
{
    model *result = self->result;
    bool ok = true;
    for (int k = 0; k < result->state_count && ok; k++)
        ok = measure_state(self, &result->states[k]);
    for (size_t k = 0; k < result->text.count && ok; k++)
        if (result->text.statements[k].kind == STATEMENT_BOUNDARY)
            ok = attach_boundary(self, &result->text.statements[k]);
    ok = ok && lower_scalars(self);
    for (int k = 0; k < self->symbol_count && ok; k++)
        if (self->symbols[k].declaration->kind == STATEMENT_STATE)
            ok = lower_initial_value(self, &self->symbols[k]);
    for (size_t k = 0; k < result->text.count && ok; k++)
        if (result->text.statements[k].kind == STATEMENT_EVENT)
            ok = lower_event(self, &result->text.statements[k]);
    return ok && lower_equations(self);
}
