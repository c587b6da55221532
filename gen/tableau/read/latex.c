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

enum { WITH_ARGUMENT = 6, GAP = '\v' /* white space that ends a formula */ };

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
        const char blank =
            *place == '$' || is_command(place, "quad") || is_command(place, "qquad") ? GAP : ' ';
        for (; place < end; place++)
            if (*place != '\n')
                *place = blank;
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
        place += strspn(place, " \t\n\v");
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

/* What stands left of the sign, back to the start of its formula. */
static char *name_before(const char *start, const char *sign)
{
    while (sign > start && strchr(" \t&", sign[-1]))
        sign--;
    const char *name = sign;
    while (name > start && !strchr("\n\v,;&[(", name[-1]))
        name--;
    name += strspn(name, " \t{\\");
    return memory_string(name, name < sign ? (size_t)(sign - name) : 0);
}

static size_t formula_length(const char *start, const char *end)
{
    const char *stop = start;
    while (stop < end && !strchr("\n\v,;&", *stop) &&
           !(*stop == '\\' && stop[1] && strchr("\\])", stop[1])) && !is_command(stop, "end"))
        stop++;
    while (stop > start && strchr(" \t.", stop[-1]))
        stop--;
    return (size_t)(stop - start);
}

/* Takes each `\gamma = value` in the text between tables. Returns the sign of an equation that runs
 * on to `end`, or NULL. */
static const char *read_constants(draft *file, const char *start, const char *end, long line,
                                  bool may_run_on)
{
    for (const char *sign = start; (sign = memchr(sign, '=', (size_t)(end - sign))); sign++) {
        const char *value = sign + 1 + strspn(sign + 1, " \t\n&");
        const size_t length = formula_length(value, end);
        if (may_run_on && value + length + strspn(value + length, " \t\n([") >= end)
            return sign;
        char *name = name_before(start, sign);
        draft_row row = {.line = line + count_lines(start, sign)};
        if (isalpha((unsigned char)*name) && length > 0 && file->count < MOST_DRAFT_BLOCKS) {
            draft_add_cell(&row, value, length);
            draft_add_row(draft_add_block(file, name, row.line), &row);
        }
        free(name);
    }
    return NULL;
}

/* A factor may stand before a matrix, and a vector may be transposed. */
static bool take_matrix(draft *file, draft_block *block, const char *sign, const char *begin,
                        char *end)
{
    const char *factor = sign + 1 + strspn(sign + 1, " \t\n&"),
               *after = after_group(end + strlen("\\end"), "{}");
    while (begin > factor && strchr(" \t\n([", begin[-1]))
        begin--;
    after += strspn(after, " \t)]");
    const bool is_vector = block->count < 2 || block->rows->count < 2;
    if (*after && (strchr("/*+-", *after) || is_command(after, "cdot") ||
                   (strchr("^'", *after) && !is_vector)))
        return draft_fail(
            file, block->line,
            "only a factor may stand beside the matrix %.40s, and before it; write its entries out",
            block->label);
    text times = {0};
    text_format(&times, "(%.*s)*", (int)(begin - factor), factor);
    draft_scale(block, times.bytes, begin > factor ? (int)times.length : 0, "", 0);
    text_clear(&times);
    return true;
}

static bool read_environment(draft *file, const char *before, char *begin, char **end, long line)
{
    char *body = after_group(begin + strlen("\\begin"), "{}");
    const bool is_matrix = strncmp(body - strlen("matrix}"), "matrix}", strlen("matrix}")) == 0;
    if (!is_matrix)
        body = after_group(after_group(body, "[]"), "{}");
    *end = strstr(body, "\\end");
    if (!*end)
        return draft_fail(file, line, "this \\begin has no \\end");
    draft_heading(file, before, file->title.length || file->count ? (size_t)(begin - before) : 0);
    butcher layout = {.is_placed = true};
    read_rows(&layout, body, *end, line + count_lines(begin, body));
    const char *sign =
        read_constants(file, before, begin, line - count_lines(before, begin), !layout.stages);
    if (!sign)
        return butcher_finish(&layout, file);
    char *name = name_before(before, sign);
    draft_block *block = draft_add_block(file, name, line);
    for (size_t i = 0; i < layout.rows.count; i++)
        draft_add_row(block, &layout.rows.rows[i]);
    draft_block_clear(&layout.rows);
    free(name);
    return take_matrix(file, block, sign, begin, *end);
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
    read_constants(self, contents, contents + strlen(contents), line, false);
    return true;
}
