#include "model/lowering.h"

#include "support/encoding.h"
#include "support/memory.h"
#include "support/words.h"

#include <stdlib.h>
#include <string.h>

bool model_add_setting(model *self, const char *word, failure *why)
{
    text normal = {0};
    name_normalise(&normal, word);
    const char *whole = text_string(&normal), *equals = strchr(whole, '=');
    self->settings = memory_grow(self->settings, self->setting_count, sizeof(setting));
    setting *added = &self->settings[self->setting_count++];
    added->name = memory_string(whole, strcspn(whole, "="));
    fmpq_init(&added->value);
    const bool ok =
        equals && rational_read(&added->value, equals + 1) && rational_fits_double(&added->value);
    text_clear(&normal);
    return ok ||
           fail_input(why, "--set takes PARAM=NUMBER, as in eps=1e-3 or a=1/3, not '%.80s'", word);
}

const setting *model_setting(const model *self, const char *name)
{
    for (size_t k = self->setting_count; k-- > 0;)
        if (strcmp(self->settings[k].name, name) == 0)
            return &self->settings[k];
    return NULL;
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

static bool declare(lowering *self)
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

static bool check_settings(const model *self, failure *why)
{
    const char **names = memory_zeroed((size_t)self->parameter_count + 1, sizeof *names);
    for (int k = 0; k < self->parameter_count; k++)
        names[k] = self->parameters[k].name;
    bool ok = true;
    for (size_t k = 0; k < self->setting_count && ok; k++) {
        int index = 0;
        ok = words_choose(&index, names, self->settings[k].name, "parameter", why) ||
             fail_within(why, "--set");
    }
    free(names);
    return ok;
}

static void forget_graph(model *self)
{
    for (size_t k = 0; k < self->conditions.count; k++)
        free(self->events[k].changes.items);
    free(self->events);
    self->events = NULL;
    assignments *lists[] = {&self->conditions, &self->initial, &self->explicit_part,
                            &self->implicit_part};
    for (size_t k = 0; k < sizeof lists / sizeof(assignments *); k++) {
        free(lists[k]->items);
        *lists[k] = (assignments){0};
    }
    graph_clear(&self->graph);
    self->size = 0;
}

/* A parameter turns out to be a size only when an index uses it; its other uses are then redone. */
static bool lower_until_sizes_are_known(lowering *self)
{
    bool ok = true;
    do {
        forget_graph(self->result);
        graph_init(self->graph);
        self->found_new_size = false;
        ok = lower_statements(self);
        table_clear(&self->references);
        for (int k = 0; k < self->symbol_count; k++) {
            free(self->symbols[k].boundaries);
            self->symbols[k].boundaries = NULL;
            self->symbols[k].boundary_count = 0;
        }
    } while (ok && self->found_new_size);
    return ok;
}

bool model_build(model *self, failure *why)
{
    lowering work = {.result = self, .graph = &self->graph, .why = why};
    bool ok = program_parse(&self->text, why) && declare(&work) && check_settings(self, why) &&
              lower_until_sizes_are_known(&work);
    if (ok && self->state_count == 0)
        ok = source_fail(why, &self->text.file, text_string(&self->text.file.contents),
                         "the model has no state; declare one, as in state y = 1");
    free(work.symbols);
    table_clear(&work.names);
    return ok;
}

bool model_read(model *self, const char *path, failure *why)
{
    self->text.file.path = path;
    return encoding_read_file(&self->text.file.contents, path, MODEL_MOST_BYTES, why) &&
           model_build(self, why);
}

void model_clear(model *self)
{
    forget_graph(self);
    for (size_t k = 0; k < self->setting_count; k++) {
        free(self->settings[k].name);
        fmpq_clear(&self->settings[k].value);
    }
    free(self->settings);
    free(self->parameters);
    free(self->states);
    program_clear(&self->text);
}

void assignments_add(assignments *self, assignment added)
{
    self->items = memory_grow(self->items, self->count, sizeof added);
    self->items[self->count++] = added;
}

variation assignments_variation(const assignments *self, const graph *nodes)
{
    variation most = IS_CONSTANT;
    for (size_t k = 0; k < self->count; k++)
        if (nodes->nodes[self->items[k].value].varies > most)
            most = nodes->nodes[self->items[k].value].varies;
    return most;
}

bool assignments_are_zero(const assignments *self, const graph *nodes)
{
    for (size_t k = 0; k < self->count; k++)
        if (!graph_is_integer(nodes, self->items[k].value, 0))
            return false;
    return true;
}

bool model_is_forced(const model *self)
{
    bool *has_time = memory_zeroed((size_t)self->graph.count, sizeof *has_time), found = false;
    for (int k = 0; k < self->graph.count; k++) {
        const node *x = &self->graph.nodes[k];
        has_time[k] = x->op == OP_TIME || (x->a != NO_NODE && has_time[x->a]) ||
                      (x->b != NO_NODE && has_time[x->b]);
    }
    const assignments *parts[] = {&self->explicit_part, &self->implicit_part};
    for (int part = 0; part < 2; part++)
        for (size_t k = 0; k < parts[part]->count; k++)
            found |= has_time[parts[part]->items[k].value];
    free(has_time);
    return found;
}

long model_position(const model *self, int load, const long *indices)
{
    const node *entry = &self->graph.nodes[load];
    const model_state *state = &self->states[entry->which];
    long position = 0;
    for (int d = 0; d < state->dimensions; d++) {
        const long length = state->ranges[d].high - state->ranges[d].low + 1;
        const long place = affine_evaluate(&entry->index[d], indices) - state->ranges[d].low;
        position = position * length +
                   (place >= 0 && place < length ? place : (place % length + length) % length);
    }
    return state->offset + position;
}

void model_write_entry_name(text *output, const model_state *state, long k)
{
    text_add(output, state->name);
    long stride = state->size;
    for (int d = 0; d < state->dimensions; d++) {
        stride /= state->ranges[d].high - state->ranges[d].low + 1;
        text_format(output, "%c%ld", d ? ',' : '[', state->ranges[d].low + k / stride);
        k %= stride;
    }
    text_add(output, state->dimensions ? "]" : "");
}
