#include "tableau/read/fill.h"

#include <string.h>

static bool is_column(const draft_block *source)
{
    for (size_t i = 0; i < source->count; i++)
        if (draft_row_length(&source->rows[i]) > 1)
            return false;
    return source->count > 1;
}

size_t fill_vector_length(const draft_block *source)
{
    return is_column(source) ? source->count : source->count ? draft_row_length(source->rows) : 0;
}

static bool fill_row(evaluator *numbers, block *target, size_t offset, const draft_row *row)
{
    for (size_t k = 0; k < draft_row_length(row); k++)
        if (!expression_evaluate(numbers, &target->values.entries[offset + k],
                                 &target->spellings[offset + k], row->cells[k].text, row->line))
            return false;
    return true;
}

/* Blanks that a separator marks count as entries. */
static bool is_full(const draft_row *row, size_t length)
{
    return row->count >= length && draft_row_length(row) <= length;
}

static bool fill_vector(evaluator *numbers, block *target, const draft_block *source)
{
    const size_t length = (size_t)target->values.columns;
    if (source->count > 1 && !is_column(source))
        return draft_fail(numbers->file, source->rows[1].line,
                          "%.40s has a second row; it must be one row or one column, and embedded "
                          "weights have the label bhat",
                          source->label);
    if (is_column(source) ? source->count != length : !is_full(source->rows, length))
        return draft_fail(numbers->file, source->rows->line,
                          "%.40s has %zu entries where %zu are needed; write its zeros too",
                          source->label, fill_vector_length(source), length);
    bool ok = true;
    for (size_t i = 0; i < source->count && ok; i++)
        ok = fill_row(numbers, target, i, &source->rows[i]);
    return ok;
}

/* The first row that does not have `first` entries, and each later one one more; or the count. */
static size_t triangle_ends_at(const draft_block *source, size_t first, size_t size)
{
    for (size_t i = 0; i < source->count; i++) {
        const draft_row *row = &source->rows[i];
        const bool is_lone_zero = first + i == 0 && draft_row_length(row) == 1 &&
                                  !row->cells->text[strspn(row->cells->text, "0.")];
        const bool is_padded = row->count >= size - 1 && row->count > draft_row_length(row) &&
                               draft_row_length(row) <= first + i;
        if (draft_row_length(row) != first + i && row->count != first + i && !is_lone_zero &&
            !is_padded)
            return i;
    }
    return source->count;
}

/* The first row that fits none of the layouts which fit the rows above it; or the count. */
static size_t first_misfit(const draft_block *source, size_t rows, size_t columns)
{
    size_t fitting = 0;
    while (source->count == rows && fitting < rows && is_full(&source->rows[fitting], columns))
        fitting++;
    for (size_t first = source->count < rows; first < 2 && rows == columns; first++) {
        const size_t end = triangle_ends_at(source, first, rows);
        fitting = end > fitting ? end : fitting;
    }
    return fitting;
}

static bool fill_matrix(evaluator *numbers, block *target, const draft_block *source)
{
    const size_t rows = (size_t)target->values.rows, columns = (size_t)target->values.columns;
    const bool lacks_first_row = rows == columns && source->count + 1 == rows &&
                                 first_misfit(source, rows, columns) == source->count;
    if (source->count != rows && !lacks_first_row)
        return draft_fail(numbers->file, source->line, "%.40s has %zu row%s where %zu are needed",
                          source->label, source->count, source->count == 1 ? "" : "s", rows);
    const size_t misfit = first_misfit(source, rows, columns);
    if (misfit < source->count)
        return draft_fail(
            numbers->file, source->rows[misfit].line,
            "row %zu of %.40s has %zu entries, and it is not clear where they belong; "
            "give each row %zu%s",
            misfit + 1, source->label, draft_row_length(&source->rows[misfit]), columns,
            rows == columns ? ", or write a whole lower triangle" : "");
    bool ok = true;
    for (size_t i = 0; i < source->count && ok; i++)
        ok = fill_row(numbers, target, (i + lacks_first_row) * columns, &source->rows[i]);
    return ok;
}

bool fill_block(evaluator *numbers, block *target, const draft_block *source)
{
    if (source->count == 0)
        return draft_fail(numbers->file, source->line, "%.40s has no entries", source->label);
    return (target->dimensions == 2 ? fill_matrix : fill_vector)(numbers, target, source);
}
