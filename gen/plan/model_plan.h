/* Every decision about a model's code, made before any of it is printed. */
#ifndef MODEL_PLAN_H
#define MODEL_PLAN_H

#include "plan/elimination.h"
#include "plan/matrix_plan.h"
#include "plan/unrolling.h"
#include "plan/value_plan.h"

/* What the code will be used with. */
typedef struct plan_request {
    bool has_method;
    solver_request solver;
    int inline_depth; /* the Taylor coefficients of the method's inline step; 0 if it has none */
} plan_request;

/* f_E or f_I. */
typedef struct part_plan {
    bool is_present;
    value_plan value;
    schedule taylor;
} part_plan;

/* It works on f_E + f_I, since Newton converges faster with the Jacobian of both. */
typedef struct inline_plan {
    unrolling series, jacobian;
    elimination factors;
} inline_plan;

typedef struct model_plan {
    const model *of;
    schedule parameters, initial, conditions;
    schedule *changes; /* one for each event */

    part_plan explicit_part, implicit_part;
    long row;      /* reals in a row of the work array */
    bool is_small; /* its functions are inlined */
    bool is_fused; /* with the method */
    bool is_long;  /* its recurrences are not inlined */

    bool is_linear, has_jacobian, has_own_lu; /* of f_I */
    matrix_plan matrix;
    schedule jacobian; /* its positions are those of a dense matrix, by rows */

    bool has_inline_step;
    inline_plan inline_step;
} model_plan;

/* Applies the transforms that the plan needs to the model, which must outlive it. Clear it also
 * after a failure. */
bool model_plan_init(model_plan *self, model *of, plan_request request, failure *why);
void model_plan_clear(model_plan *self);

#endif
