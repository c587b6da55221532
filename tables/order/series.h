/* A scheme's B-series: for each tree, the coefficient of its elementary differential in every stage
 * and output, scaled so that the exact solution's is 1 / gamma. Each is found when first needed. */
#ifndef SERIES_H
#define SERIES_H

#include "order/forest.h"
#include "scheme/scheme.h"

/* With several inputs, a method has an order together with its best starting values. Those are
 * fixed by naming what is to be the solution. */
typedef enum anchor { ANCHOR_FIRST_INPUT, ANCHOR_LAST_STAGE } anchor;

typedef struct coefficients {
    scalar *slopes; /* of h^d f^(d-1): for each stage, d = 1, 2, ... */
    scalar *stages;
    scalar *inputs; /* their Taylor coefficients in the step's number, then the output's miss */
} coefficients;

typedef struct series {
    const scheme *method;
    forest trees;
    coefficients *known;
    int capacity;
    double stored;       /* scalars */
    scalar *gathered[2]; /* shallow copies */
    scalar *work;

    bool has_start; /* of its own, for its several inputs */
    anchor anchor;
    scalar *constant; /* the inputs for y = 1 */
    scalar *inverse;  /* of the system for the inputs and the miss */
} series;

/* False if the scheme has no such anchor, or no unique starting values. Clear it all the same. */
bool series_init(series *self, const scheme *method, forest_kind kind, anchor fixed);
void series_clear(series *self);
void series_grow(series *self);

/* By how much a stage, the first output or the embedded one misses the exact solution. */
void series_residual(scalar *residual, series *self, int index, slong row);

/* Frees what only larger trees would need. */
void series_forget(series *self, int index);

/* For start.c: a row's terms in the derivatives; and in the inputs, which may be NULL. */
void series_sum_row(scalar *sum, series *self, int index, slong row, const scalar *inputs);
void series_exact(scalar *value, const series *self, int index, const scalar *node);

/* From start.c. */
bool start_init(series *self);
const scalar *start_inputs(series *self, int index);
void start_constant_residual(scalar *residual, const series *self, slong row); /* for y = 1 */

#endif
