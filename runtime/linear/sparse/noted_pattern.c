/* Compressed rows from a callback that names the entries in any order. */
#include "linear/sparse/pattern.h"

#include "linear/box/box.h"

#include <limits.h>
#include <stdlib.h>

typedef struct notes {
    size_t n, count;
    bool has_stray;
    int *starts, *columns; /* filled where they are not NULL */
} notes;

/* Counting runs two places ahead, so that filling leaves each start in its own place. */
static void note(void *pattern, long row, long column)
{
    notes *self = pattern;
    self->count++;
    if (row < 0 || column < 0 || (size_t)row >= self->n || (size_t)column >= self->n)
        self->has_stray = true;
    else if (self->columns)
        self->columns[self->starts[row + 1]++] = (int)column;
    else if (self->starts)
        self->starts[row + 2]++;
}

static void take_notes(notes *all, const imex_problem *problem)
{
    if (problem->matrix.pattern)
        problem->matrix.pattern(note, all, problem->user);
    else
        imex_box_note_pattern(problem->matrix.box, note, all);
}

const char *imex_noted_pattern_fault(const imex_problem *problem)
{
    notes all = {.n = problem->size};
    if (problem->matrix.row_starts || problem->matrix.columns)
        return "give problem.matrix either a pattern or row_starts and columns";
    take_notes(&all, problem);
    if (all.has_stray)
        return "matrix.pattern names an entry outside 0 .. size - 1";
    return all.n + all.count > INT_MAX ? "the pattern has more entries than an int can count"
                                       : NULL;
}

static int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

/* A stencil's rows are so short that qsort would be most of the set-up. */
static void sort(int *columns, size_t count)
{
    enum { SHORT_ROW = 32 };
    if (count > SHORT_ROW)
        qsort(columns, count, sizeof(int), compare);
    for (size_t k = 1; k < count; k++) {
        const int column = columns[k];
        size_t place = k;
        for (; place > 0 && columns[place - 1] > column; place--)
            columns[place] = columns[place - 1];
        columns[place] = column;
    }
}

void imex_noted_pattern_init(imex_pattern *pattern, const imex_problem *problem, imex_arena *arena)
{
    const size_t n = problem->size;
    notes all = {.n = n, .starts = imex_arena_take(arena, n + 2, sizeof(int))};
    if (!all.starts)
        return;
    take_notes(&all, problem);
    for (size_t i = 2; i < n + 2; i++)
        all.starts[i] += all.starts[i - 1];
    if (!(all.columns = imex_arena_take(arena, all.count, sizeof(int))))
        return;
    take_notes(&all, problem);
    int kept = 0;
    for (size_t i = 0, first = 0; i < n; i++) {
        const size_t end = (size_t)all.starts[i + 1];
        sort(all.columns + first, end - first);
        for (; first < end; first++)
            if (kept == all.starts[i] || all.columns[kept - 1] != all.columns[first])
                all.columns[kept++] = all.columns[first];
        all.starts[i + 1] = kept;
    }
    pattern->row_starts = all.starts;
    pattern->columns = all.columns;
}
