/* From errors to step sizes. Errors are relative to the tolerance, so 1 is the most that passes. */
#ifndef IMEX_RULES_H
#define IMEX_RULES_H

#include "kernel/attempt.h"

typedef struct imex_rule imex_rule;

/* Each gives the size wanted for the next step that is planned, which follows one of size
 * `last`. A failed attempt has the error IMEX_NO_ESTIMATE. */
typedef struct imex_rule_kind {
    imex_real (*accept)(imex_rule *self, const imex_task *task, imex_real error, imex_real last);
    imex_real (*reject)(imex_rule *self, const imex_task *task, imex_real error);
    imex_real first_growth; /* from step to step, in those that are planned before any estimate */
} imex_rule_kind;

#define IMEX_MOST_SHRINKING 0.1
#define IMEX_FAILURE_SHRINKING 0.3

/* Zero at the start of a leg, but for the first three. */
struct imex_rule {
    int exponent; /* the estimate goes as h to this power */
    const imex_method *method;
    bool has_costly_factors;
    imex_real h; /* of the last accepted step */
    union {
        struct {
            imex_real ideal,
                most_trusted;     /* the factor that its error called for, and a limit on that */
            imex_real confidence; /* at most, and at first, 1 */
            int careful_steps;    /* left since a failure */
        } each_step;
        struct {
            long steps; /* of this size */
            imex_real error;
        } held;
        struct {
            imex_real ideal,
                trend; /* the last ideal size, and the change of its logarithm in a step */
        } delayed;
    };
};

/* For a step that may change at no cost, for one that is held, and for one that is chosen early. */
extern const imex_rule_kind imex_rule_each_step, imex_rule_held, imex_rule_delayed;

/* The factor for h that would multiply the error by this ratio. */
static inline imex_real imex_rule_root(const imex_rule *self, imex_real ratio)
{
    return pow((double)ratio, 1.0 / self->exponent);
}

#endif
