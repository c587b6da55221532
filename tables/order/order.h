/* Order conditions, evaluated from their definitions. No formula here is shared with gen/methods,
 * so that a fault in a derivation cannot hide itself. */
#ifndef ORDER_H
#define ORDER_H

#include "tableau/tableau.h"

typedef struct verdict {
    long order, stage_order;
    long embedded_order;            /* -1 if there is no embedded rule */
    long quadrature_order;          /* of the Hermite families' underlying rule; otherwise 0 */
    double residual;                /* the largest among the conditions that passed */
    bool has_nilpotency, nilpotent; /* of a general linear method's M(infinity) */
    text limit;                     /* why the order is no higher */
} verdict;

void order_check(verdict *found, const tableau *method, const fmpq_t tolerance);
void verdict_clear(verdict *found);

#endif
