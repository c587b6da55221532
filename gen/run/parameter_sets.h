/* A CSV file of parameter sets: a header of names, and a row of numbers for each instance. */
#ifndef PARAMETER_SETS_H
#define PARAMETER_SETS_H

#include "model/model.h"

#define SWEEP_STATUS "status" /* the column between the parameters and the time */

typedef struct parameter_sets {
    const char *path;
    const char **names; /* the model's own strings */
    size_t columns, rows;
    fmpq *values; /* row by row */
    long *lines;  /* of each row in the file */
} parameter_sets;

bool parameter_sets_read(parameter_sets *self, const char *path, const model *of, failure *why);
void parameter_sets_clear(parameter_sets *self);

#endif
