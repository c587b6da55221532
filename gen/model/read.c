#include "model/read.h"

#include "model/statements.h"
#include "support/encoding.h"
#include "support/memory.h"
#include "support/words.h"

#include <stdlib.h>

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

/* A parameter turns out to be a size only when an index uses it; its other uses are then redone. */
static bool lower_until_sizes_are_known(lowering *self)
{
    bool ok = true;
    do {
        model_forget_graph(self->result);
        graph_init(self->graph);
        self->found_new_size = false;
        ok = lower_statements(self);
        table_clear(&self->references);
        for (int k = 0; k < self->symbol_count; k++) {
            free(self->symbols[k].boundaries.items);
            self->symbols[k].boundaries = (regions){0};
        }
    } while (ok && self->found_new_size);
    return ok;
}

bool model_build(model *self, failure *why)
{
    lowering work = {.result = self, .graph = &self->graph, .why = why};
    bool ok = program_parse(&self->text, why) && lowering_declare(&work) &&
              check_settings(self, why) && lower_until_sizes_are_known(&work);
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
