/* What a file says beside its coefficients. */
#include "tableau/read/assemble.h"

#include "support/encoding.h"
#include "support/files.h"
#include "support/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_TITLE = 4000 };

const draft_block *assemble_find_setting(const draft *file, const char *key)
{
    for (size_t k = 0; k < file->count; k++) {
        label known;
        const draft_block *each = file->blocks[k];
        if (label_read(&known, each->label, strlen(each->label)) && known.is_setting &&
            strcmp(known.stem, key) == 0 && draft_block_scalar(each))
            return each;
    }
    return NULL;
}

static bool locate(const draft *file, const draft_block *setting)
{
    const failure inner = *file->why;
    return draft_fail(file, setting->line, "%s", inner.message);
}

/* These leave the default if the setting is not there. */
static bool read_count(long *count, const draft *file, const char *key, long most)
{
    const draft_block *setting = assemble_find_setting(file, key);
    return !setting ||
           words_read_count(count, draft_block_scalar(setting), 0, most, key, file->why) ||
           locate(file, setting);
}

static bool read_choice(int *choice, const draft *file, const char *key, const char *const *choices)
{
    const draft_block *setting = assemble_find_setting(file, key);
    text word = {0};
    for (const char *each = setting ? draft_block_scalar(setting) : ""; *each; each++)
        text_format(&word, "%c", tolower((unsigned char)*each));
    const bool ok = !setting || words_choose(choice, choices, text_string(&word), key, file->why) ||
                    locate(file, setting);
    text_clear(&word);
    return ok;
}

static void read_names(tableau *result, const draft *file)
{
    static const char *const keys[] = {"title", "name", "label", "method"};
    const char *name = text_string(&file->title);
    const char *base = strcmp(file->path, "-") == 0 ? "method" : files_base_name(file->path);
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        if (assemble_find_setting(file, keys[k]))
            name = draft_block_scalar(assemble_find_setting(file, keys[k]));
    text_add(&result->file, base);
    text_add_printable(&result->short_name, base, *base == '.' ? strlen(base) : strcspn(base, "."));
    name = *name ? name : text_string(&result->short_name);
    text_add_printable(&result->name, name,
                       strlen(name) < LONGEST_TITLE ? strlen(name) : LONGEST_TITLE);
}

static bool read_shape(tableau *result, const draft *file)
{
    const draft_block *sweeps = assemble_find_setting(file, "sweeps");
    if (sweeps && result->shape == SHAPE_MULTIDERIVATIVE)
        result->shape = SHAPE_PREDICTOR_CORRECTOR;
    int shape = (int)result->shape;
    if (!read_choice(&shape, file, "shape", tableau_shape_names))
        return false;
    if (sweeps && result->shape != SHAPE_PREDICTOR_CORRECTOR)
        return draft_fail(file, sweeps->line, "sweeps need the blocks B1, B2, ...");
    if (!sweeps && tableau_find(result, "stabiliser", 0))
        return draft_fail(file, 0, "a stabiliser needs a line such as `sweeps: 3`");
    return shape == (int)result->shape ||
           draft_fail(file, assemble_find_setting(file, "shape")->line,
                      "the shape is given as %s, but the file holds a %s table%s",
                      tableau_shape_names[shape], tableau_shape_names[result->shape],
                      shape == SHAPE_PREDICTOR_CORRECTOR ? "; add a line such as `sweeps: 3`" : "");
}

bool assemble_settings(tableau *result, const draft *file)
{
    const draft_block *order = assemble_find_setting(file, "order");
    int variant = VARIANT_STAR, ending = ENDING_STAGE;
    long stages = tableau_stages(result);
    read_names(result, file);
    result->order = order ? strtol(draft_block_scalar(order), NULL, 10) : 0; /* also of `5(4)` */
    const bool ok = read_shape(result, file) &&
                    read_count(&result->sweeps, file, "sweeps", MOST_SWEEPS) &&
                    read_count(&stages, file, "stages", TABLEAU_MOST_STAGES) &&
                    read_choice(&variant, file, "variant", sweep_variant_names) &&
                    read_choice(&ending, file, "ending", glm_ending_names);
    result->variant = (sweep_variant)variant;
    result->ending = (glm_ending)ending;
    return ok && (stages == tableau_stages(result) ||
                  draft_fail(file, assemble_find_setting(file, "stages")->line,
                             "%ld stages are announced, but there are %ld", stages,
                             (long)tableau_stages(result)));
}
