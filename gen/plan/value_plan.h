/* The value of f_E or f_I. On a grid it has a graph of its own, with tables and zones. */
#ifndef VALUE_PLAN_H
#define VALUE_PLAN_H

#include "plan/schedule.h"

typedef struct value_plan {
    model *copy; /* the graph and the arrays of the schedules, or NULL if those are the model's */
    schedule per_run, per_call; /* fill the tables */
    schedule values;
    long stamp_slot;      /* with tables for the run: where imex_renew_stamp looks */
    long first_free_slot; /* after the tables */
} value_plan;

void value_plan_init(value_plan *self, const model *of, const assignments *equations,
                     long first_slot);
void value_plan_clear(value_plan *self);

#endif
