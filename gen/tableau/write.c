#include "tableau/write.h"

#include "support/memory.h"
#include "tableau/entry.h"

#include <stdlib.h>
#include <string.h>

enum { LAMBDA_DIGITS = 20 };

static json_t *entry_string(const tableau *self, const block *each, slong index, slong digits)
{
    text entry = {0};
    entry_write(&entry, self, each, index, digits);
    json_t *string = json_string(text_string(&entry));
    text_clear(&entry);
    return string;
}

static json_t *row_strings(const tableau *self, const block *each, slong row, slong digits)
{
    json_t *strings = json_array();
    for (slong j = 0; j < each->values.columns; j++)
        json_array_append_new(strings,
                              entry_string(self, each, row * each->values.columns + j, digits));
    return strings;
}

static json_t *block_strings(const tableau *self, const block *each, slong digits)
{
    if (each->dimensions == 0)
        return entry_string(self, each, 0, digits);
    if (each->dimensions == 1)
        return row_strings(self, each, 0, digits);
    json_t *rows = json_array();
    for (slong i = 0; i < each->values.rows; i++)
        json_array_append_new(rows, row_strings(self, each, i, digits));
    return rows;
}

/* Exact entries are polynomials in one number; this says which. */
static void define_generator(json_t *all, const tableau *self, const char *name)
{
    text root = {0}, polynomial = {0};
    entry_write_generator(&root, &polynomial, self);
    if (strcmp(name, "lambda") == 0) {
        json_object_set_new(all, "minimal_polynomial", json_string(polynomial.bytes));
        json_object_set_new(all, "approximate_lambda",
                            entry_string(self, tableau_find(self, name, 0), 0, LAMBDA_DIGITS));
    }
    json_object_set_new(all, name, json_string(root.bytes));
    text_clear(&root);
    text_clear(&polynomial);
}

/* The lowest that holds the table, so that older versions read what they can. */
static int format_of(const tableau *self) { return tableau_find(self, "stabiliser", 0) ? 2 : 1; }

/* What both formats hold, in their order. */
static json_t *contents(const tableau *self, slong digits)
{
    json_t *all = json_pack("{s:i, s:s, s:s}", "format", format_of(self), "method",
                            text_string(&self->name), "shape", tableau_shape_names[self->shape]);
    if (self->shape == SHAPE_PREDICTOR_CORRECTOR) {
        json_object_set_new(all, "sweeps", json_integer(self->sweeps));
        json_object_set_new(all, "variant", json_string(sweep_variant_names[self->variant]));
    }
    if (self->shape == SHAPE_PARALLEL_GLM)
        json_object_set_new(all, "ending", json_string(glm_ending_names[self->ending]));
    if (self->file.length && self->order > 0)
        json_object_set_new(all, "order", json_integer(self->order));
    const char *generator = digits ? NULL : entry_generator_name(self);
    if (generator)
        define_generator(all, self, generator);
    for (size_t k = 0; k < self->block_count; k++)
        if (!generator || strcmp(self->blocks[k]->label, generator) != 0)
            json_object_set_new(all, self->blocks[k]->label,
                                block_strings(self, self->blocks[k], digits));
    return all;
}

static bool is_matrix(const json_t *value) { return json_is_array(json_array_get(value, 0)); }

static const char *cell(const json_t *value, size_t i, size_t j)
{
    return json_string_value(
        json_array_get(is_matrix(value) ? json_array_get(value, i) : value, j));
}

static void write_aligned(text *output, const json_t *value)
{
    const size_t rows = is_matrix(value) ? json_array_size(value) : 1;
    const size_t columns = json_array_size(is_matrix(value) ? json_array_get(value, 0) : value);
    size_t *widths = memory_zeroed(columns, sizeof *widths);
    for (size_t k = 0; k < rows * columns; k++) {
        const size_t width = strlen(cell(value, k / columns, k % columns));
        widths[k % columns] = width > widths[k % columns] ? width : widths[k % columns];
    }
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++)
            text_format(output, "  %*s", (int)widths[j], cell(value, i, j));
        text_add(output, "\n");
    }
    free(widths);
}

void tableau_write_text(text *output, const tableau *self, slong digits)
{
    json_t *all = contents(self, digits), *value = NULL;
    const char *key = NULL;
    json_object_foreach (all, key, value) {
        if (json_is_array(value)) {
            text_format(output, "%s\n", key);
            write_aligned(output, value);
        } else if (json_is_string(value)) {
            text_format(output, "%s: %s\n", key, json_string_value(value));
        } else {
            text_format(output, "%s: %ld\n", key, (long)json_integer_value(value));
        }
    }
    json_decref(all);
}

static void write_inline(text *output, const json_t *value)
{
    char *string = json_dumps(value, JSON_ENCODE_ANY);
    text_add(output, string);
    free(string);
}

static void write_member_value(text *output, const json_t *value)
{
    if (!is_matrix(value) && !json_is_object(json_array_get(value, 0))) {
        write_inline(output, value);
        return;
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        text_add(output, i ? ",\n    " : "[\n    ");
        write_inline(output, json_array_get(value, i));
    }
    text_add(output, "\n  ]");
}

void write_json_object(text *output, json_t *object)
{
    const char *key = NULL, *separator = "{";
    json_t *value = NULL;
    json_object_foreach (object, key, value) {
        text_format(output, "%s\n  \"%s\": ", separator, key);
        write_member_value(output, value);
        separator = ",";
    }
    text_add(output, "\n}\n");
    json_decref(object);
}

void tableau_write_json(text *output, const tableau *self, slong digits)
{
    write_json_object(output, contents(self, digits));
}
