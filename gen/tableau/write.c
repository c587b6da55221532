#include "tableau/write.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

enum { LAMBDA_DIGITS = 20 };

static json_t *entry_string(const tableau *self, const number *x, slong digits)
{
    text entry = {0};
    if (digits)
        number_write_decimal(&entry, x, &self->field, digits);
    else
        number_write(&entry, x);
    json_t *string = json_string(text_string(&entry));
    text_clear(&entry);
    return string;
}

static json_t *row_strings(const tableau *self, const matrix *values, slong row, slong digits)
{
    json_t *strings = json_array();
    for (slong j = 0; j < values->columns; j++)
        json_array_append_new(strings, entry_string(self, matrix_entry(values, row, j), digits));
    return strings;
}

static json_t *block_strings(const tableau *self, const block *each, slong digits)
{
    if (each->dimensions == 0)
        return entry_string(self, each->values.entries, digits);
    if (each->dimensions == 1)
        return row_strings(self, &each->values, 0, digits);
    json_t *rows = json_array();
    for (slong i = 0; i < each->values.rows; i++)
        json_array_append_new(rows, row_strings(self, &each->values, i, digits));
    return rows;
}

/* Exact entries are polynomials in lambda; this says which number that is. */
static void define_lambda(json_t *all, const tableau *self)
{
    text polynomial = {0};
    number_write(&polynomial, self->field.minimal);
    json_object_set_new(all, "minimal_polynomial", json_string(text_string(&polynomial)));
    json_object_set_new(
        all, "approximate_lambda",
        entry_string(self, tableau_block(self, "lambda", 0)->entries, LAMBDA_DIGITS));
    json_object_set_new(
        all, "lambda",
        json_sprintf("root(%s,%ld)", text_string(&polynomial), (long)self->field.root + 1));
    text_clear(&polynomial);
}

/* What both formats hold, in their order. */
static json_t *contents(const tableau *self, slong digits)
{
    json_t *all = json_pack("{s:i, s:s, s:s}", "format", TABLEAU_FORMAT, "method",
                            text_string(&self->name), "shape", tableau_shape_names[self->shape]);
    if (self->shape == SHAPE_PREDICTOR_CORRECTOR) {
        json_object_set_new(all, "sweeps", json_integer(self->sweeps));
        json_object_set_new(all, "variant", json_string(sweep_variant_names[self->variant]));
    }
    if (self->shape == SHAPE_PARALLEL_GLM)
        json_object_set_new(all, "ending", json_string(glm_ending_names[self->ending]));
    const bool names_lambda = !digits && !field_is_rational(&self->field);
    if (names_lambda)
        define_lambda(all, self);
    for (size_t k = 0; k < self->block_count; k++)
        if (!names_lambda || strcmp(self->blocks[k]->label, "lambda") != 0)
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
    if (!is_matrix(value)) {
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
