/* The user's sparse rows, turned into the columns of I - gamma J. */
#ifndef IMEX_PATTERN_H
#define IMEX_PATTERN_H

#include "linear/backend.h"

/* Every diagonal entry is present, and rows rise within a column. */
typedef struct imex_pattern {
    const int *row_starts, *columns; /* the user's */
    size_t n, count;
    int *column_starts, *rows;
    int *sources; /* each entry's place in the user's order, or -1 for an added diagonal */
} imex_pattern;

const char *imex_pattern_fault(const imex_problem *problem);

/* The same for problem.matrix.pattern, or a box alone; the second sets only the user's rows. */
const char *imex_noted_pattern_fault(const imex_problem *problem);
void imex_noted_pattern_init(imex_pattern *pattern, const imex_problem *problem, imex_arena *arena);

/* For a kind with a pattern. Its analysis, of so many bytes, begins with that; NULL for want of
 * memory. */
void *imex_pattern_analyse(imex_linear *linear, size_t size, imex_arena *arena);
void imex_pattern_store_column(const imex_linear *linear, size_t j, const imex_real *change,
                               imex_real increment, imex_real *entries);
imex_real imex_pattern_diagonal(const imex_linear *linear, const imex_real *entries, size_t i);

/* Writes I - gamma J by columns. */
void imex_pattern_fill(imex_real *values, const imex_pattern *pattern, const imex_real *entries,
                       const imex_factor *factor);

#endif
