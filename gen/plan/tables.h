/* Costly expressions without a state, taken out of the loops over a grid. Each is computed into a
 * table in the work array: once a run if it is constant in time, and otherwise once a call, if that
 * takes fewer passes than the loops around it. */
#ifndef PLAN_TABLES_H
#define PLAN_TABLES_H

#include "model/copier.h"
#include "model/model.h"

typedef struct tables {
    stand_in *stand_ins; /* for each node of the original graph */
    assignments per_run, per_call;
    long end_slot;
} tables;

/* Chooses the tables of some equations of `of`. They become further arrays of `copy`, whose graph
 * receives the expressions that fill them. */
void tables_init(tables *self, model *copy, const model *of, const assignments *equations,
                 long first_slot);
void tables_clear(tables *self);

#endif
