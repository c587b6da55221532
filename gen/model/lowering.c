#include "model/lowering.h"

#include "support/memory.h"
#include "support/words.h"

#include <stdarg.h>
#include <stdlib.h>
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

bool lowering_is_declared(const lowering *self, const char *name)
{
    return table_find(&self->names, name, strlen(name)) >= 0;
}

const binding *binding_find(const binding *indices, const char *name)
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
                          binding_find(indices, name) || lowering_is_declared(self, name);
    if (is_taken)
        lowering_fail(self, index, "the name '%s' is taken; give the index another", name);
    return !is_taken;
}

static const char *nearest_function(const char *word)
{
    const char *names[OP_COUNT + 3] = {0};
    int count = 0;
    for (int op = 0; op < OP_COUNT; op++)
        if (operation_rules((operation)op)->name)
            names[count++] = operation_rules((operation)op)->name;
    names[count++] = "sum";
    names[count] = "explicit";
    return words_nearest(names, word);
}

int lowering_refuse_function(lowering *self, const syntax *call)
{
    static const char *const jumps[] = {"sign", "sgn",   "heaviside", "step",
                                        "mod",  "round", "if",        NULL};
    const char *nearest = nearest_function(call->word);
    if (lowering_is_declared(self, call->word))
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

static bool check_declaration(lowering *self, const statement *declaration)
{
    const syntax *target = declaration->target;
    const int earlier = table_find(&self->names, target->word, strlen(target->word));
    const int most = declaration->kind == STATEMENT_PARAM ? 0 : MOST_DIMENSIONS;
    if (earlier >= 0)
        lowering_fail(self, target, "'%s' is already declared on line %ld", target->word,
                      source_line(&self->result->text.file,
                                  self->symbols[earlier].declaration->target->place));
    else if (strcmp(target->word, "t") == 0 || strcmp(target->word, "pi") == 0)
        lowering_fail(self, target, "'%s' is built in; choose another name", target->word);
    else if (syntax_count_parts(target) > most)
        lowering_fail(self, target,
                      most ? "an array has at most three indices"
                           : "a parameter has no indices; use let");
    else
        return true;
    return false;
}

static bool check_let_indices(lowering *self, const syntax *target)
{
    for (const syntax *index = target->parts; index; index = index->next) {
        if (index->kind != SYNTAX_NAME || index->parts)
            return lowering_fail(
                       self, index,
                       "a let holds for any index, which is just a name: let x[i] = i*dx") !=
                   NO_NODE;
        if (!lowering_check_index_name(self, index, NULL))
            return false;
        for (const syntax *other = target->parts; other != index; other = other->next)
            if (strcmp(other->word, index->word) == 0)
                return lowering_fail(self, index, "the index '%s' is given twice", index->word) !=
                       NO_NODE;
    }
    return true;
}

bool lowering_declare(lowering *self)
{
    model *result = self->result;
    const size_t count = result->text.count;
    self->symbols = memory_zeroed(count, sizeof *self->symbols);
    result->parameters = memory_zeroed(count, sizeof *result->parameters);
    result->states = memory_zeroed(count, sizeof *result->states);
    for (const statement *each = result->text.statements; each < result->text.statements + count;
         each++) {
        if (each->kind > STATEMENT_LET)
            continue;
        if (!check_declaration(self, each))
            return false;
        const char *name = each->target->word;
        symbol *named = &self->symbols[self->symbol_count];
        table_set(&self->names, name, strlen(name), self->symbol_count++);
        named->declaration = each;
        if (each->kind == STATEMENT_PARAM)
            result->parameters[named->which = result->parameter_count++].name = name;
        if (each->kind == STATEMENT_STATE)
            result->states[named->which = result->state_count++] =
                (model_state){.name = name, .declaration = each};
    }
    for (int k = 0; k < self->symbol_count; k++)
        if (self->symbols[k].declaration->kind == STATEMENT_LET &&
            !check_let_indices(self, self->symbols[k].declaration->target))
            return false;
    return true;
}
