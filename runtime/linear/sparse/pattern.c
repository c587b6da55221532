#include "linear/sparse/pattern.h"

#include <limits.h>

static const char *row_fault(const int *columns, int count, size_t n)
{
    for (int k = 0, highest = -1; k < count; k++) {
        if (columns[k] < 0 || (size_t)columns[k] >= n)
            return "an entry of matrix.columns lies outside 0 .. size - 1";
        for (int j = 0; j < k && columns[k] <= highest; j++)
            if (columns[j] == columns[k])
                return "matrix.columns names one column twice in a row";
        highest = columns[k] > highest ? columns[k] : highest;
    }
    return NULL;
}

static bool is_noted(const imex_matrix *matrix)
{
    return matrix->pattern || (matrix->box && !matrix->row_starts && !matrix->columns);
}

const char *imex_pattern_fault(const imex_problem *problem)
{
    const int *starts = problem->matrix.row_starts, *columns = problem->matrix.columns;
    const size_t n = problem->size;
    if (is_noted(&problem->matrix))
        return imex_noted_pattern_fault(problem);
    if (!starts || !columns)
        return "IMEX_SPARSE needs problem.matrix.row_starts and columns, or a pattern; for "
               "IMEX_AUTO a box will do too";
    if (starts[0] != 0)
        return "matrix.row_starts[0] must be 0: indices count from 0";
    for (size_t i = 0; i < n; i++)
        if (starts[i + 1] < starts[i])
            return "matrix.row_starts must not fall, and has size + 1 entries";
    if (n + (size_t)starts[n] > INT_MAX)
        return "the pattern has more entries than an int can count";
    const char *fault = NULL;
    for (size_t i = 0; i < n && !fault; i++)
        fault = row_fault(columns + starts[i], starts[i + 1] - starts[i], n);
    return fault;
}

/* Calls `visit` for every entry, row by row; the diagonal is one of them. */
static void walk(imex_pattern *pattern, const imex_problem *problem,
                 void (*visit)(imex_pattern *pattern, int row, int column, int source))
{
    const int *starts = pattern->row_starts, *columns = pattern->columns;
    for (int i = 0; i < (int)problem->size; i++) {
        bool has_diagonal = false;
        for (int k = starts[i]; k < starts[i + 1]; k++) {
            has_diagonal |= columns[k] == i;
            visit(pattern, i, columns[k], k);
        }
        if (!has_diagonal)
            visit(pattern, i, i, -1);
    }
}

/* Counts two places ahead, so that after summing and filling each start is in its own place. */
static void count_entry(imex_pattern *pattern, int row, int column, int source)
{
    (void)row, (void)source;
    pattern->column_starts[column + 2]++;
    pattern->count++;
}

static void place_entry(imex_pattern *pattern, int row, int column, int source)
{
    const int place = pattern->column_starts[column + 1]++;
    pattern->rows[place] = row;
    pattern->sources[place] = source;
}

static void init(imex_pattern *pattern, const imex_problem *problem, imex_arena *arena)
{
    const size_t n = problem->size;
    pattern->n = n;
    pattern->row_starts = problem->matrix.row_starts;
    pattern->columns = problem->matrix.columns;
    if (is_noted(&problem->matrix))
        imex_noted_pattern_init(pattern, problem, arena);
    pattern->column_starts = imex_arena_take(arena, n + 2, sizeof(int));
    if (arena->failed)
        return;
    walk(pattern, problem, count_entry);
    for (size_t j = 2; j < n + 2; j++)
        pattern->column_starts[j] += pattern->column_starts[j - 1];
    pattern->rows = imex_arena_take(arena, pattern->count, sizeof(int));
    pattern->sources = imex_arena_take(arena, pattern->count, sizeof(int));
    if (!arena->failed)
        walk(pattern, problem, place_entry);
}

/* The first colour that no earlier column sharing a row with j has (Curtis, Powell and Reid,
 * "On the estimation of sparse Jacobian matrices"). */
static size_t free_colour(const imex_pattern *pattern, int j, const size_t *colour_of,
                          int *barred_for)
{
    for (int p = pattern->column_starts[j]; p < pattern->column_starts[j + 1]; p++) {
        const int row = pattern->rows[p];
        for (int k = pattern->row_starts[row]; k < pattern->row_starts[row + 1]; k++)
            if (pattern->columns[k] < j && pattern->sources[p] >= 0)
                barred_for[colour_of[pattern->columns[k]]] = j + 1;
    }
    size_t colour = 0;
    while (barred_for[colour] == j + 1)
        colour++;
    return colour;
}

/* Groups the columns for finite differences. */
static void colour_columns(const imex_pattern *pattern, imex_linear *linear, imex_arena *arena)
{
    const size_t n = linear->problem->size;
    size_t *colour_of = imex_arena_take(arena, n, sizeof *colour_of);
    int *barred_for = imex_arena_take(arena, n + 1, sizeof *barred_for);
    size_t *starts = imex_arena_take(arena, n + 2, sizeof *starts);
    size_t *by_colour = imex_arena_take(arena, n, sizeof *by_colour);
    if (arena->failed)
        return;
    for (size_t j = 0; j < n; j++) {
        colour_of[j] = free_colour(pattern, (int)j, colour_of, barred_for);
        linear->colours += colour_of[j] == linear->colours;
        starts[colour_of[j] + 2]++;
    }
    for (size_t colour = 1; colour < linear->colours; colour++)
        starts[colour + 2] += starts[colour + 1];
    for (size_t j = 0; j < n; j++)
        by_colour[starts[colour_of[j] + 1]++] = j;
    linear->by_colour = by_colour;
    linear->colour_starts = starts;
}

void *imex_pattern_analyse(imex_linear *linear, size_t size, imex_arena *arena)
{
    imex_pattern *pattern = linear->analysis = imex_arena_take(arena, 1, size);
    if (pattern)
        init(pattern, linear->problem, arena);
    if (pattern && !linear->problem->jacobian && !arena->failed)
        colour_columns(pattern, linear, arena);
    if (!pattern || arena->failed)
        return NULL;
    linear->entry_count = (size_t)pattern->row_starts[pattern->n];
    linear->solves_complex = linear->solves_exactly = linear->allocates_at_first = true;
    return pattern;
}

void imex_pattern_store_column(const imex_linear *linear, size_t j, const imex_real *change,
                               imex_real increment, imex_real *entries)
{
    const imex_pattern *pattern = linear->analysis;
    for (int p = pattern->column_starts[j]; p < pattern->column_starts[j + 1]; p++)
        if (pattern->sources[p] >= 0)
            entries[pattern->sources[p]] = change[pattern->rows[p]] / increment;
}

imex_real imex_pattern_diagonal(const imex_linear *linear, const imex_real *entries, size_t i)
{
    const imex_pattern *pattern = linear->analysis;
    for (int p = pattern->row_starts[i]; p < pattern->row_starts[i + 1]; p++)
        if ((size_t)pattern->columns[p] == i)
            return entries[p];
    return 0;
}

void imex_pattern_fill(imex_real *values, const imex_pattern *pattern, const imex_real *entries,
                       const imex_factor *factor)
{
    const size_t parts = factor->is_complex ? 2 : 1;
    for (size_t j = 0; j < pattern->n; j++)
        for (int p = pattern->column_starts[j]; p < pattern->column_starts[j + 1]; p++)
            imex_factor_entry(values + parts * (size_t)p, factor, (size_t)pattern->rows[p] == j,
                              pattern->sources[p] < 0 ? 0 : entries[pattern->sources[p]]);
}
