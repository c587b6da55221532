/* JSON: an object of labels. The two parts of a pair may be objects of their own. */
#include "tableau/read/draft.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static size_t string_length(const char *quote)
{
    size_t length = 1;
    while (quote[length] && quote[length] != '"')
        length += quote[length] == '\\' && quote[length + 1] ? 2 : 1;
    return length + (quote[length] != '\0');
}

/* Jansson would round a number to a double and forget its line, so each number becomes a string,
 * and each string that is a value begins with its line. */
static void mark_values(text *marked, const char *source)
{
    for (long line = 1; *source;) {
        const bool is_string = *source == '"';
        const size_t length = is_string                        ? string_length(source)
                              : strchr("-0123456789", *source) ? strspn(source, "+-.0123456789eE")
                                                               : 0;
        const bool is_key = source[length + strspn(source + length, " \t\n")] == ':';
        if (length > 0 && !is_key) {
            text_format(marked, "\"%ld ", line);
            text_add_bytes(marked, source + is_string, length - is_string);
            text_add(marked, is_string ? "" : "\"");
        } else {
            text_add_bytes(marked, source, length ? length : 1);
        }
        line += *source == '\n';
        source += length ? length : 1;
    }
}

static bool add_cell(const draft *file, draft_block *block, draft_row *row, const json_t *value)
{
    char *cell = NULL;
    if (!json_is_string(value))
        return draft_fail(file, row->line ? row->line : block->line,
                          "'%.40s' holds something that is neither a number nor a string",
                          block->label);
    const long line = strtol(json_string_value(value), &cell, 10);
    row->line = row->line ? row->line : line;
    block->line = block->line ? block->line : line;
    draft_add_cell(row, cell, strlen(cell));
    return true;
}

static bool add_rows(const draft *file, draft_block *block, const json_t *value)
{
    const bool is_matrix = json_is_array(json_array_get(value, 0));
    bool ok = true;
    for (size_t i = 0; i < (is_matrix ? json_array_size(value) : 1) && ok; i++) {
        const json_t *entries = is_matrix ? json_array_get(value, i) : value;
        draft_row row = {0};
        if (!json_is_array(entries))
            ok = add_cell(file, block, &row, entries);
        for (size_t k = 0; k < json_array_size(entries) && ok; k++)
            ok = add_cell(file, block, &row, json_array_get(entries, k));
        draft_add_row(block, &row);
    }
    return ok;
}

static bool add_member(draft *file, const char *key, const char *part, const json_t *value)
{
    label known;
    const bool is_remark =
        !label_read(&known, key, strlen(key)) && !json_is_string(value) && !json_is_array(value);
    if (json_is_null(value) || is_remark)
        return true;
    text name = {0};
    text_format(&name, "%s%s%s", key, part ? " " : "", part ? part : "");
    const bool ok = add_rows(file, draft_add_block(file, text_string(&name), 0), value);
    text_clear(&name);
    return ok;
}

static bool add_members(draft *file, json_t *object)
{
    const char *key = NULL, *inner_key = NULL;
    json_t *value = NULL, *inner = NULL;
    json_object_foreach (object, key, value) {
        const bool is_part = json_is_object(value) &&
                             (strcasecmp(key, "explicit") == 0 || strcasecmp(key, "implicit") == 0);
        if (!is_part && !add_member(file, key, NULL, value))
            return false;
        json_object_foreach (is_part ? value : NULL, inner_key, inner)
            if (!add_member(file, inner_key, key, inner))
                return false;
    }
    return true;
}

bool draft_read_json(draft *self, const char *contents)
{
    text marked = {0};
    json_error_t error;
    mark_values(&marked, contents);
    json_t *all = json_loads(text_string(&marked), JSON_REJECT_DUPLICATES, &error);
    text_clear(&marked);
    char *quotation = all ? NULL : strstr(error.text, " near "); /* would show the marks */
    if (quotation)
        *quotation = '\0';
    const bool ok =
        all ? add_members(self, all) : draft_fail(self, error.line, "bad JSON: %s", error.text);
    json_decref(all);
    return ok;
}
