#include "tableau/read/assemble.h"

#include "support/memory.h"
#include "tableau/read/fill.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_DERIVATIVES = 100 };

typedef struct source {
    const draft_block *block;
    label name; /* with no stem if it is no label of coefficients */
    bool is_used;
} source;

typedef struct assembly {
    tableau *result;
    const draft *file;
    source *sources;
    const draft_block **origins; /* of each block of the result; NULL if it is derived */
    slong stages, inputs, derivatives;
    bool has_one_stage; /* otherwise a block of one cell is a named constant */
} assembly;

/* A block that a shape has. Its size is two of 1, s for the stages, r for the inputs and m for the
 * derivatives, or empty for a scalar. */
typedef struct slot {
    const char *label, *size;
    bool is_optional;
} slot;

static bool matches(const assembly *self, const source *each, const char *stem, slong index)
{
    const bool may_be_scalar = strcmp(stem, "theta") == 0 || strcmp(stem, "lambda") == 0 ||
                               strcmp(stem, "stabiliser") == 0;
    return each->name.stem && strcmp(each->name.stem, stem) == 0 && each->name.index == index &&
           (may_be_scalar || self->has_one_stage || !draft_block_scalar(each->block) ||
            (each->name.is_capital && index == 0 && strchr("AV", *each->block->label)));
}

static source *find_any(const assembly *self, const char *stem, slong index)
{
    for (size_t k = 0; k < self->file->count; k++)
        if (matches(self, &self->sources[k], stem, index))
            return &self->sources[k];
    return NULL;
}

static bool has_part(const assembly *self, tableau_part part)
{
    for (size_t k = 0; k < self->file->count; k++)
        if (self->sources[k].name.stem && self->sources[k].name.part == part)
            return true;
    return false;
}

static bool is_matrix(const draft_block *block)
{
    return block->count > 1 && draft_row_length(&block->rows[block->count - 1]) > 1;
}

/* B1 and b1 may differ only in size, or only in case. */
static bool suits(const source *each, const slot *wanted)
{
    const bool wants_matrix = wanted->size[0] != '1';
    return is_matrix(each->block) ? wants_matrix : each->name.is_capital == wants_matrix;
}

static source *find(const assembly *self, const slot *wanted, slong index, tableau_part part)
{
    char stem[LABEL_SIZE] = {0};
    for (size_t k = 0; wanted->label[k]; k++)
        stem[k] = (char)tolower((unsigned char)wanted->label[k]);
    source *found = NULL;
    for (source *each = self->sources; each < self->sources + self->file->count; each++) {
        const bool is_stage_weights = index > 0 && wanted->size[0] == 's';
        if (each->name.part != part || (each->is_used && index > 0))
            continue;
        if ((matches(self, each, stem, index) ||
             (is_stage_weights && matches(self, each, "a", index))) &&
            (!found || (!suits(found, wanted) && suits(each, wanted))))
            found = each;
    }
    return found;
}

static slong extent(const assembly *self, char letter)
{
    if (letter == 'm')
        return self->derivatives;
    return letter == 's' ? self->stages : letter == 'r' ? self->inputs : 1;
}

static bool refuse_formula(const assembly *self, const draft_block *block)
{
    return draft_fail(self->file, block->line,
                      "'%.40s = %.40s' is neither a constant in use nor a list of entries; no code "
                      "is run, so write them out",
                      block->label, draft_block_scalar(block));
}

static bool refuse_missing(const assembly *self, const char *name, const slot *wanted)
{
    for (const source *each = self->sources; each < self->sources + self->file->count; each++)
        if (each->name.stem && !each->is_used && strcasecmp(each->name.stem, wanted->label) == 0 &&
            draft_block_scalar(each->block))
            return refuse_formula(self, each->block);
    return draft_fail(self->file, 0, "%s is missing, which a %s table needs", name,
                      tableau_shape_names[self->result->shape]);
}

/* A part that lacks a vector shares the unmarked one. */
static bool add_slot(assembly *self, const slot *wanted, slong index, tableau_part part)
{
    source *found = find(self, wanted, index, part);
    if (!found && wanted->size[0] == '1' && part != PART_GHOST)
        found = find(self, wanted, index, PART_NONE);
    char name[LABEL_SIZE];
    (void)snprintf(name, sizeof name, "%s%.0ld%s", wanted->label, (long)index,
                   tableau_part_suffixes[part]);
    const bool is_derived =
        strcmp(wanted->label, "bhat") != 0 && self->result->shape != SHAPE_GENERAL_LINEAR;
    if (!found && !wanted->is_optional)
        return refuse_missing(self, name, wanted);
    if (!found && !is_derived)
        return true;
    tableau *result = self->result;
    tableau_add_matrix(result, name, 0, extent(self, wanted->size[0]),
                       wanted->size[0] ? extent(self, wanted->size[1]) : 1);
    block *added = result->blocks[result->block_count - 1];
    added->dimensions = !wanted->size[0] ? 0 : wanted->size[0] == '1' ? 1 : 2;
    added->spellings =
        memory_zeroed((size_t)(added->values.rows * added->values.columns), sizeof(spelling));
    added->is_derived = !found;
    self->origins = memory_grow(self->origins, result->block_count - 1, sizeof(draft_block *));
    self->origins[result->block_count - 1] = found ? found->block : NULL;
    if (found)
        found->is_used = true;
    return true;
}

static bool add_slots(assembly *self, const slot *slots, tableau_part part)
{
    for (; slots->label; slots++)
        if (!add_slot(self, slots, 0, part))
            return false;
    return true;
}

/* For each part if there are two, and otherwise once. */
static bool add_parts(assembly *self, const slot *slots)
{
    if (!has_part(self, PART_EXPLICIT) && !has_part(self, PART_IMPLICIT))
        return add_slots(self, slots, PART_NONE);
    return add_slots(self, slots, PART_EXPLICIT) && add_slots(self, slots, PART_IMPLICIT);
}

static bool add_derivatives(assembly *self)
{
    static const slot nodes[] = {{"c", "1s", true}, {0}};
    static const slot each_derivative[] = {
        {"B", "ss", false}, {"b", "1s", true}, {"bhat", "1s", false}};
    static const slot stabiliser[] = {{"stabiliser", "1m", false}, {"theta", "", false}, {0}};
    slong count = 0;
    while (count < MOST_DERIVATIVES &&
           (find_any(self, "b", count + 1) || find_any(self, "a", count + 1)))
        count++;
    bool ok = add_slots(self, nodes, PART_NONE);
    for (int k = 0; k < (find_any(self, "bhat", 1) ? 3 : 2); k++)
        for (slong d = 1; d <= count && ok; d++)
            ok = add_slot(self, &each_derivative[k], d, PART_NONE);
    self->derivatives = count;
    return ok && (!find_any(self, "stabiliser", 0) || add_slots(self, stabiliser, PART_NONE));
}

static bool add_blocks(assembly *self)
{
    static const slot runge_kutta[] = {
        {"c", "1s", true}, {"A", "ss", false}, {"b", "1s", false}, {"bhat", "1s", true}, {0}};
    static const slot nodes_and_lambda[] = {{"c", "1s", false}, {"lambda", "", false}, {0}};
    static const slot parallel[] = {{"B", "ss", false}, {0}}, carry[] = {{"V", "rr", false}, {0}};
    static const slot general[] = {{"A", "ss", false}, {"B", "rs", false}, {0}};
    static const slot inputs[] = {{"c", "1s", true}, {"U", "sr", false}, {"V", "rr", false}, {0}};
    static const slot two_step[] = {
        {"c", "1s", true}, {"theta", "", false}, {"v", "1s", false}, {"w", "1s", false}, {0}};
    static const slot stages[] = {{"u", "1s", false}, {"A", "ss", false}, {"B", "ss", false}, {0}};
    switch (self->result->shape) {
    case SHAPE_RUNGE_KUTTA:
        return add_parts(self, runge_kutta);
    case SHAPE_PARALLEL_GLM:
        return add_slots(self, nodes_and_lambda, PART_NONE) &&
               add_slots(self, parallel, PART_EXPLICIT) &&
               add_slots(self, parallel, PART_IMPLICIT) && add_slots(self, carry, PART_NONE);
    case SHAPE_GENERAL_LINEAR:
        return add_slots(self, inputs, PART_NONE) && add_parts(self, general);
    case SHAPE_TWO_STEP:
        return add_slots(self, two_step, PART_NONE) && add_slots(self, stages, PART_NONE) &&
               (!has_part(self, PART_GHOST) || add_slots(self, stages, PART_GHOST));
    default:
        return add_derivatives(self);
    }
}

static tableau_shape choose_shape(const assembly *self)
{
    if (find_any(self, "w", 0) && find_any(self, "v", 0))
        return SHAPE_TWO_STEP;
    if (find_any(self, "v", 0) || find_any(self, "u", 0))
        return find_any(self, "a", 0) || !find_any(self, "lambda", 0) ? SHAPE_GENERAL_LINEAR
                                                                      : SHAPE_PARALLEL_GLM;
    return !find_any(self, "a", 0) && (find_any(self, "b", 1) || find_any(self, "a", 1))
               ? SHAPE_MULTIDERIVATIVE
               : SHAPE_RUNGE_KUTTA;
}

/* The nodes and the weights count the stages; a triangle may lack its first row. */
static bool count_stages(assembly *self)
{
    const bool is_general = self->result->shape == SHAPE_GENERAL_LINEAR;
    size_t stages = 0, inputs = 0;
    long line = 0;
    for (const source *each = self->sources; each < self->sources + self->file->count; each++) {
        const char *stem = each->name.stem ? each->name.stem : "";
        const size_t rows = each->block->count;
        if (strcmp(stem, "stabiliser") == 0)
            continue;
        const size_t size = *stem == 'a' || is_matrix(each->block) || (is_general && *stem != 'c')
                                ? rows
                                : fill_vector_length(each->block);
        if (is_general && *stem == 'v')
            inputs = size;
        else if (*stem && size > stages && !(is_general && *stem == 'b')) {
            stages = size;
            line = each->block->line;
        }
    }
    self->stages = (slong)stages;
    self->inputs = (slong)(is_general ? inputs : stages);
    if (stages > TABLEAU_MOST_STAGES || inputs > TABLEAU_MOST_STAGES)
        return draft_fail(self->file, line, "%zu stages are over the limit of %d",
                          stages > inputs ? stages : inputs, TABLEAU_MOST_STAGES);
    return stages > 0 || draft_fail(self->file, 0,
                                    "there is no tableau here; the simplest is a line `A`, its "
                                    "rows, a line `b` and its row");
}

static bool is_strictly_lower(const draft_block *block)
{
    for (size_t i = 0; i < block->count; i++)
        for (size_t k = i; k < block->rows[i].count; k++)
            if (block->rows[i].cells[k].text[strspn(block->rows[i].cells[k].text, "0.e+-")])
                return false;
    return true;
}

/* Two unmarked tableaux are a pair. Their headings tell which is which, or else their diagonals. */
static bool mark_pair(const assembly *self)
{
    source *first = find_any(self, "a", 0), *second = NULL,
           *end = self->sources + self->file->count;
    for (source *each = first; each && each < end && !second; each++)
        second = each > first && matches(self, each, "a", 0) &&
                         !(draft_block_scalar(each->block) &&
                           strchr(draft_block_scalar(each->block), 'A')) &&
                         !each->name.part && !first->name.part
                     ? each
                     : NULL;
    if (!second)
        return true;
    const bool has_headings =
        first->block->section && first->block->section != second->block->section;
    const bool begins_explicit = is_strictly_lower(first->block);
    if (!has_headings &&
        (begins_explicit == is_strictly_lower(second->block) || first != self->sources))
        return draft_fail(
            self->file, second->block->line,
            "A is given twice; for a pair, put `explicit` and `implicit` above the two tables");
    for (source *each = self->sources; each < end; each++)
        if (!each->name.part)
            each->name.part = has_headings                         ? each->block->section
                              : (each < second) == begins_explicit ? PART_EXPLICIT
                                                                   : PART_IMPLICIT;
    return true;
}

static bool has_nothing_left(const assembly *self)
{
    for (const source *each = self->sources; each < self->sources + self->file->count; each++) {
        const draft_block *block = each->block;
        if (each->is_used || each->name.is_setting || block->is_named)
            continue;
        const draft_block *twin =
            draft_block_scalar(block)
                ? draft_constant(self->file, block->label, strlen(block->label))
                : NULL;
        if (twin && twin != block && twin->is_named)
            return draft_fail(self->file, block->line, "%.40s is defined twice", block->label);
        if (twin && (!each->name.stem ||
                     (*each->name.stem == 'c' && strstr(draft_block_scalar(block), "sum"))))
            continue;
        if (twin)
            return refuse_formula(self, block);
        if (each->name.stem)
            return draft_fail(self->file, block->line,
                              "%.40s is given twice, or has no place in a %s table; embedded "
                              "weights have the label bhat",
                              block->label, tableau_shape_names[self->result->shape]);
        if (block->count > 1 || (block->count > 0 && draft_row_length(block->rows) > 0))
            return draft_fail(self->file, block->line,
                              "unknown label '%.40s'; a Runge-Kutta table has c, A, b and bhat",
                              block->label);
    }
    return true;
}

static bool evaluate_blocks(const assembly *self)
{
    evaluator numbers = {.file = self->file, .field = &self->result->field};
    bool ok = false;
    do {
        numbers.field_grew = false;
        ok = true;
        for (size_t k = 0; k < self->result->block_count && ok; k++)
            ok = !self->origins[k] ||
                 fill_block(&numbers, self->result->blocks[k], self->origins[k]);
    } while (numbers.field_grew);
    evaluator_clear(&numbers);
    return ok;
}

static void read_labels(assembly *self)
{
    self->has_one_stage = true;
    for (size_t k = 0; k < self->file->count; k++) {
        source *each = &self->sources[k];
        each->block = self->file->blocks[k];
        if (!label_read(&each->name, each->block->label, strlen(each->block->label)) ||
            each->name.is_setting)
            each->name.stem = NULL;
        self->has_one_stage &=
            !each->name.stem || !strchr("ac", *each->name.stem) || draft_block_scalar(each->block);
    }
    const source *weights =
        find_any(self, "b", 0) ? find_any(self, "b", 0) : find_any(self, "b", 1);
    if (weights && !draft_block_scalar(weights->block) && !find_any(self, "u", 0))
        self->has_one_stage = false;
}

bool assemble_blocks(tableau *result, const draft *file)
{
    assembly self = {
        .result = result, .file = file, .sources = memory_zeroed(file->count, sizeof(source))};
    read_labels(&self);
    result->shape = choose_shape(&self);
    const bool ok = mark_pair(&self) && count_stages(&self) && add_blocks(&self) &&
                    evaluate_blocks(&self) && has_nothing_left(&self);
    free(self.sources);
    free(self.origins);
    return ok;
}
