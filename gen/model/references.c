/* Names: indices, parameters, lets, and entries of states, inside their range or beyond it. */
#include "model/lowering.h"

#include "support/memory.h"
#include "support/words.h"

#include <stdlib.h>
#include <string.h>

static const interval EVERYWHERE = {-4 * MOST_INDEX, 4 * MOST_INDEX};

/* A use of a name; also the key under which its node is remembered, so it has no padding. */
typedef struct reference {
    long symbol, as;
    affine indices[MOST_DIMENSIONS];
} reference;

typedef struct box {
    interval sides[MOST_DIMENSIONS];
} box;

static const binding *find_binding(const binding *indices, const char *name)
{
    while (indices && strcmp(indices->name, name) != 0)
        indices = indices->outer;
    return indices;
}

symbol *lowering_find(lowering *self, const syntax *name, const binding *indices)
{
    const int found = table_find(&self->names, name->word, strlen(name->word));
    if (found >= 0)
        return &self->symbols[found];
    const char **words =
        memory_zeroed((size_t)self->symbol_count + MOST_LOOP_DEPTH + 3, sizeof *words);
    int count = 0;
    for (; count < self->symbol_count; count++)
        words[count] = self->symbols[count].declaration->target->word;
    for (int k = 0; indices && k < MOST_LOOP_DEPTH; indices = indices->outer, k++)
        words[count++] = indices->name;
    words[count++] = "pi";
    words[count] = "t";
    const char *nearest = words_nearest(words, name->word);
    if (nearest)
        lowering_fail(self, name, "unknown name '%s'; did you mean '%s'?", name->word, nearest);
    else
        lowering_fail(self, name, "unknown name '%s'; declare it with param, state or let",
                      name->word);
    free(words);
    return NULL;
}

bool lowering_require_dimensions(lowering *self, const syntax *use, const symbol *named)
{
    const int wanted = syntax_count_parts(named->declaration->target),
              given = syntax_count_parts(use);
    if (given != wanted)
        lowering_fail(self, use, "'%s' has %d ind%s, not %d", use->word, wanted,
                      wanted == 1 ? "ex" : "ices", given);
    return given == wanted;
}

bool lowering_check_index_name(lowering *self, const syntax *index, const binding *indices)
{
    const char *name = index->word;
    const bool is_taken = strcmp(name, "t") == 0 || strcmp(name, "pi") == 0 ||
                          find_binding(indices, name) ||
                          table_find(&self->names, name, strlen(name)) >= 0;
    if (is_taken)
        lowering_fail(self, index, "the name '%s' is taken; give the index another", name);
    return !is_taken;
}

// NOLINTBEGIN(misc-no-recursion): MOST_DEFINITION_DEPTH bounds it
static bool lower_constant(long *value, lowering *self, const syntax *expression)
{
    affine index;
    const bool ok =
        lower_index(&index, self, expression, (surroundings){IN_INDEX, ROOT_SCOPE, NULL});
    *value = ok ? index.constant : 0;
    return ok;
}

bool lower_pattern(interval *covered, const char **name, lowering *self, const syntax *index,
                   interval whole)
{
    const bool is_free = index->kind == SYNTAX_NAME && !index->parts &&
                         table_find(&self->names, index->word, strlen(index->word)) < 0;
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

/* A statement's value, with the names of its indices standing for these. */
static int lower_instance(lowering *self, const statement *defining, const affine *indices,
                          surroundings around)
{
    binding bound[MOST_DIMENSIONS];
    around.indices = NULL;
    int d = 0;
    for (const syntax *index = defining->target->parts; index && d < MOST_DIMENSIONS;
         index = index->next, d++) {
        const bool is_named = index->kind == SYNTAX_RANGE ||
                              (index->kind == SYNTAX_NAME &&
                               table_find(&self->names, index->word, strlen(index->word)) < 0);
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

/* The value, from the state itself or from a boundary statement, where the indices lie in the box,
 * and 0 elsewhere. */
static int lower_within(lowering *self, const syntax *use, symbol *named, const statement *boundary,
                        reference place, box region, surroundings around)
{
    const model_state *state = &self->result->states[named->which];
    scope_list *scopes = &self->graph->scopes;
    int guards[MOST_DIMENSIONS], count = 0;
    for (int d = 0; d < state->dimensions; d++)
        if (!interval_holds(region.sides[d], affine_values(&place.indices[d], scopes))) {
            around.scope = guards[count++] =
                scopes_add_guard(scopes, around.scope, place.indices[d], region.sides[d]);
            place.indices[d] = affine_index(around.scope);
        }
    int value = NO_NODE;
    if (boundary)
        value = lower_instance(self, boundary, place.indices, around);
    else if (around.as == IN_INITIAL_VALUE)
        value = lower_definition(self, use, named, place.indices, around);
    else
        value = graph_load(self->graph, named->which, place.indices, state->dimensions);
    while (value != NO_NODE && count > 0)
        value = graph_sum(self->graph, guards[--count], value);
    return value;
}

static double volume(const box *region, int dimensions)
{
    double product = 1;
    for (int d = 0; d < dimensions; d++)
        product *= (double)interval_length(region->sides[d]);
    return product;
}

static box meet(box a, const box *b)
{
    for (int d = 0; d < MOST_DIMENSIONS; d++)
        a.sides[d] = interval_meet(a.sides[d], b->sides[d]);
    return a;
}

static bool lower_boundary_box(box *region, lowering *self, const statement *boundary)
{
    *region = (box){0};
    interval *side = region->sides;
    const char *name = NULL;
    for (const syntax *index = boundary->target->parts; index; index = index->next)
        if (!lower_pattern(side++, &name, self, index, EVERYWHERE))
            return false;
    return true;
}

/* Adds the boundary values on a slab beyond one face, which must cover it exactly once. */
static int add_slab(lowering *self, const syntax *use, symbol *named, reference place, box slab,
                    int face, surroundings around, int total)
{
    const model_state *state = &self->result->states[named->which];
    box *pieces = memory_zeroed(named->boundary_count, sizeof *pieces);
    double covered = 0;
    for (size_t k = 0; k < named->boundary_count && total != NO_NODE; k++) {
        const statement *boundary = named->boundaries[k];
        total = lower_boundary_box(&pieces[k], self, boundary) ? total : NO_NODE;
        pieces[k] = meet(pieces[k], &slab);
        for (size_t j = 0; j < k && total != NO_NODE; j++) {
            const box both = meet(pieces[j], &pieces[k]);
            if (volume(&both, state->dimensions) > 0)
                total =
                    lowering_fail(self, boundary->target,
                                  "an earlier boundary statement gives some of these values too");
        }
        if (total == NO_NODE || volume(&pieces[k], state->dimensions) == 0)
            continue;
        covered += volume(&pieces[k], state->dimensions);
        const int value = lower_within(self, use, named, boundary, place, pieces[k], around);
        total = value == NO_NODE ? NO_NODE : graph_add(self->graph, total, value);
    }
    free(pieces);
    if (total == NO_NODE || covered == volume(&slab, state->dimensions))
        return total;
    const interval range = state->ranges[face], beyond = slab.sides[face];
    return lowering_fail(
        self, use,
        "index %d of '%s' reaches %ld, outside %ld..%ld; narrow the equation's range, "
        "declare the index periodic, or give the value with 'boundary'",
        face + 1, use->word, beyond.low < range.low ? beyond.low : beyond.high, range.low,
        range.high);
}

static int lower_state(lowering *self, const syntax *use, symbol *named, reference place,
                       surroundings around)
{
    if (around.as == IN_INDEX)
        return lowering_fail(self, use, "an index cannot depend on the state '%s'", use->word);
    const model_state *state = &self->result->states[named->which];
    box rest = {0};
    for (int d = 0; d < state->dimensions; d++)
        rest.sides[d] = affine_values(&place.indices[d], &self->graph->scopes);
    int total = graph_integer(self->graph, 0);
    for (int face = 0; face < 2 * state->dimensions && total != NO_NODE; face++) {
        const int d = face / 2;
        const interval range = state->ranges[d];
        const bool wraps = state->is_periodic[d] && around.as == IN_EQUATION;
        box slab = rest;
        slab.sides[d] =
            interval_meet(rest.sides[d], face % 2 ? (interval){range.high + 1, EVERYWHERE.high}
                                                  : (interval){EVERYWHERE.low, range.low - 1});
        if (!wraps && volume(&slab, state->dimensions) > 0)
            total = add_slab(self, use, named, place, slab, d, around, total);
        if (!wraps && face % 2)
            rest.sides[d] = interval_meet(rest.sides[d], range);
    }
    if (total == NO_NODE || volume(&rest, state->dimensions) == 0)
        return total;
    const int inner = lower_within(self, use, named, NULL, place, rest, around);
    return inner == NO_NODE ? NO_NODE : graph_add(self->graph, total, inner);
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

int lower_name(lowering *self, const syntax *name, surroundings around)
{
    const binding *index = find_binding(around.indices, name->word);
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
// NOLINTEND(misc-no-recursion)
