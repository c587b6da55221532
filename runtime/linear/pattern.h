/* The user's sparse rows, turned into the columns of I - gamma J. */
#ifndef IMEX_PATTERN_H
#define IMEX_PATTERN_H

#include "linear/backend.h"

/* Every diagonal entry is present, and rows rise within a column. */
typedef struct imex_pattern {
    const int *row_starts, *columns; /* the user's */
    size_t count;
    int *column_starts, *rows;
    int *sources; /* each entry's place in the user's order, or -1 for an added diagonal */
} imex_pattern;

const char *imex_pattern_fault(const imex_problem *problem);
void imex_pattern_init(imex_pattern *pattern, const imex_problem *problem, imex_arena *arena);

/* The same for problem.matrix.pattern; the second sets only the user's rows. */
const char *imex_noted_pattern_fault(const imex_problem *problem);
void imex_noted_pattern_init(imex_pattern *pattern, const imex_problem *problem, imex_arena *arena);

/* Groups the columns for finite differences, and notes the groups in `linear`. */
void imex_pattern_colour(const imex_pattern *pattern, imex_linear *linear, imex_arena *arena);

#endif
