/* LaTeX: an array in Butcher's layout, or a matrix after `label =`. */
#include "tableau/read/butcher.h"

#include "support/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Commands that only space or style what follows. The first six take an argument that goes too. */
static const char *const decorations[] = {
    "phantom",    "hphantom",    "vphantom", "hspace", "label", "noalign", "displaystyle",
    "textstyle",  "scriptstyle", "left",     "right",  "quad",  "qquad",   "mathbf",
    "boldsymbol", "mathrm",      "text",     "bm",     "strut", "big",     "Big"};

enum { WITH_ARGUMENT = 6 };

static size_t command_length(const char *backslash)
{
    size_t length = 1;
    while (isalpha((unsigned char)backslash[length]))
        length++;
    return length + (length == 1 && backslash[1]);
}

static bool is_command(const char *place, const char *name)
{
    return *place == '\\' && command_length(place) == strlen(name) + 1 &&
           strncmp(place + 1, name, strlen(name)) == 0;
}

/* After the group that opens here, or the same place if none does. */
static char *after_group(char *place, const char *brackets)
{
    int depth = *place == brackets[0];
    for (place += depth; depth > 0 && *place; place++)
        depth += (*place == brackets[0]) - (*place == brackets[1]);
    return place;
}

static char *after_decoration(char *place)
{
    if (*place == '%')
        return place + strcspn(place, "\n");
    if (*place == '$' || *place == '~')
        return place + 1;
    if (*place == '\\' && place[1] && strchr(",;:! ", place[1]))
        return place + 2;
    for (size_t k = 0; k < sizeof decorations / sizeof *decorations && *place == '\\'; k++)
        if (is_command(place, decorations[k]))
            return k < WITH_ARGUMENT ? after_group(place + command_length(place), "{}")
                                     : place + command_length(place);
    return place;
}

static void blank_decorations(draft *file, char *place)
{
    while (*place) {
        const char *end = after_decoration(place);
        if (*place == '%' && !file->title.length)
            draft_heading(file, place, (size_t)(end - place));
        if (end == place)
            place += *place == '\\' ? command_length(place) : 1;
        for (; place < end; place++)
            *place = *place == '\n' ? '\n' : ' ';
    }
}

static long count_lines(const char *from, const char *to)
{
    long count = 0;
    for (; from < to; from++)
        count += *from == '\n';
    return count;
}

static char *skip_rules(char *place, butcher *layout)
{
    static const char *const rules[] = {"hline", "toprule", "midrule", "bottomrule", "cline"};
    for (size_t k = 0; k < sizeof rules / sizeof *rules;) {
        place += strspn(place, " \t\n");
        if (!is_command(place, rules[k++]))
            continue;
        place = after_group(place + command_length(place), "{}");
        butcher_add_rule(layout);
        k = 0;
    }
    return place;
}

static void read_rows(butcher *layout, char *place, const char *end, long line)
{
    while (place < end) {
        char *start = skip_rules(place, layout), *stop = start;
        draft_row row = {.line = line += count_lines(place, start)};
        const char *cell = start;
        for (; stop < end && strncmp(stop, "\\\\", 2) != 0; stop++)
            if (*stop == '&') {
                draft_add_cell(&row, cell, (size_t)(stop - cell));
                cell = stop + 1;
            }
        draft_add_cell(&row, cell, (size_t)(stop - cell));
        if (draft_row_length(&row) > 0 || row.count > 1)
            draft_add_row(&layout->rows, &row);
        draft_row_clear(&row);
        place = stop < end ? after_group(stop + 2, "[]") : stop;
        line += count_lines(start, place);
    }
}

/* The label in `... label =` at the end of the text, or NULL. */
static char *label_before(const char *start, const char *end)
{
    label known;
    while (end > start && strchr(" \t\n([", end[-1]))
        end--;
    if (end == start || *--end != '=')
        return NULL;
    end -= end > start && end[-1] == '&';
    const char *name = end;
    while (name > start && !strchr("\n,;&[", name[-1]))
        name--;
    name += strspn(name, " \t{");
    return name < end && label_read(&known, name, (size_t)(end - name))
               ? memory_string(name, (size_t)(end - name))
               : NULL;
}

static bool read_environment(draft *file, const char *before, char *begin, char **end, long line)
{
    char *body = after_group(begin + strlen("\\begin"), "{}");
    if (strncmp(body - strlen("matrix}"), "matrix}", strlen("matrix}")) != 0)
        body = after_group(after_group(body, "[]"), "{}");
    *end = strstr(body, "\\end");
    if (!*end)
        return draft_fail(file, line, "this \\begin has no \\end");
    butcher layout = {.is_placed = true};
    read_rows(&layout, body, *end, line + count_lines(begin, body));
    char *name = label_before(before, begin);
    draft_heading(file, before, file->title.length || file->count ? (size_t)(begin - before) : 0);
    draft_block *block = name ? draft_add_block(file, name, line) : NULL;
    for (size_t i = 0; block && i < layout.rows.count; i++)
        draft_add_row(block, &layout.rows.rows[i]);
    if (block)
        draft_block_clear(&layout.rows);
    free(name);
    return butcher_finish(&layout, file);
}

static bool opens_table(const char *begin)
{
    const char *name = begin + strlen("\\begin");
    const size_t length = strcspn(name, "}");
    return strncmp(name, "{array}", length) == 0 || strncmp(name, "{tabular}", length) == 0 ||
           (length > strlen("matrix") &&
            strncmp(name + length - strlen("matrix"), "matrix", strlen("matrix")) == 0);
}

bool draft_read_latex(draft *self, char *contents)
{
    blank_decorations(self, contents);
    long line = 1;
    for (char *begin = contents; (begin = strstr(begin, "\\begin{"));) {
        char *end = begin + 1;
        if (opens_table(begin)) {
            if (!read_environment(self, contents, begin, &end, line + count_lines(contents, begin)))
                return false;
            line += count_lines(contents, end);
            contents = end;
        }
        begin = end;
    }
    return true;
}
