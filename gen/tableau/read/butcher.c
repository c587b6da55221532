#include "tableau/read/butcher.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

void butcher_add_rule(butcher *self)
{
    self->stages = self->stages ? self->stages : self->rows.count;
}

static int by_first_column(const void *a, const void *b)
{
    return ((const draft_cell *)a)->first - ((const draft_cell *)b)->first;
}

/* Cells that overlap, seen from above, are in one column. Returns how many columns there are. */
static size_t find_columns(draft_cell **columns, const draft_block *rows)
{
    size_t total = 0, count = 0;
    for (size_t i = 0; i < rows->count; i++)
        for (size_t k = 1; k < rows->rows[i].count; k++) {
            *columns = memory_grow(*columns, total, sizeof **columns);
            (*columns)[total++] = rows->rows[i].cells[k];
        }
    if (total > 0)
        qsort(*columns, total, sizeof **columns, by_first_column);
    for (size_t k = 0; k < total; k++) {
        const draft_cell next = (*columns)[k];
        if (count == 0 || next.first >= (*columns)[count - 1].last)
            (*columns)[count++] = next;
        else if (next.last > (*columns)[count - 1].last)
            (*columns)[count - 1].last = next.last;
    }
    return count;
}

/* Puts in the blanks. False if two cells share a column. */
static bool spread(draft_row *placed, const draft_row *row, const draft_cell *columns, size_t count)
{
    size_t next = 1;
    for (size_t j = 0; j <= count; j++) {
        const bool is_here =
            j > 0 && next < row->count && row->cells[next].first < columns[j - 1].last;
        const char *cell = j == 0 ? row->cells->text : is_here ? row->cells[next++].text : "";
        draft_add_cell(placed, cell, strlen(cell));
    }
    return next == row->count;
}

/* Where zeros are left blank, the column decides. Unless bars and cells line up, all stays as it
 * is. */
static void place_by_columns(butcher *self)
{
    draft_cell *columns = NULL;
    draft_block placed = {0};
    bool lines_up =
        find_columns(&columns, &self->rows) == self->stages && columns && columns->last > 0;
    for (size_t i = 0; i < self->rows.count && lines_up; i++) {
        draft_row row = {.line = self->rows.rows[i].line};
        lines_up = spread(&row, &self->rows.rows[i], columns, self->stages) &&
                   self->rows.rows[i].cells->last == self->rows.rows->cells->last;
        draft_add_row(&placed, &row);
    }
    if (lines_up) {
        const draft_block written = self->rows;
        self->rows = placed;
        placed = written;
    }
    draft_block_clear(&placed);
    free(columns);
}

static bool is_weights(const draft_row *row)
{
    label name;
    return !*row->cells->text ||
           (label_read(&name, row->cells->text, strlen(row->cells->text)) && *name.stem == 'b');
}

static void hand_over(butcher *self, draft *file)
{
    draft_row *rows = self->rows.rows;
    draft_row nodes = {.line = rows->line};
    draft_block *block = draft_add_block(file, "A", rows->line);
    for (size_t i = 0; i < self->rows.count; i++) {
        if (i < self->stages)
            draft_add_cell(&nodes, rows[i].cells->text, strlen(rows[i].cells->text));
        else
            block = draft_add_block(file, i == self->stages ? "b" : "bhat", rows[i].line);
        draft_row_shorten(&rows[i], 1);
        while (self->is_placed && rows[i].count < self->stages)
            draft_add_cell(&rows[i], "", 0);
        draft_add_row(block, &rows[i]);
    }
    if (draft_row_length(&nodes) > 0)
        draft_add_row(draft_add_block(file, "c", nodes.line), &nodes);
    draft_row_clear(&nodes);
}

bool butcher_finish(butcher *self, draft *file)
{
    const size_t count = self->rows.count;
    bool ok = true;
    if (!self->stages && count > 0)
        do
            self->stages++;
        while (self->stages < count && !is_weights(&self->rows.rows[self->stages]));
    if (self->stages > TABLEAU_MOST_STAGES)
        ok = draft_fail(file, self->rows.rows->line, "%zu stages are over the limit of %d",
                        self->stages, TABLEAU_MOST_STAGES);
    else if (count > self->stages + 2)
        ok = draft_fail(file, self->rows.rows[self->stages + 2].line,
                        "a third row of weights; a tableau has b and at most one embedded row, and "
                        "a second tableau needs a heading");
    if (ok && count > 0) {
        place_by_columns(self);
        hand_over(self, file);
    }
    draft_block_clear(&self->rows);
    *self = (butcher){0};
    return ok;
}
