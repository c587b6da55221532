/* Order conditions, evaluated from their definitions. No formula here is shared with gen/methods,
 * so that a fault in a derivation cannot hide itself. */
#ifndef ORDER_H
#define ORDER_H

#include "order/repair.h"

typedef struct order_request {
    bool has_tolerance;
    double tolerance;
    long wanted;   /* an order that the table should have, or 0 */
    bool is_brief; /* the orders alone: no error norm, parts or repairs */
} order_request;

typedef struct verdict {
    reading reading;
    findings found;
    long order, stage_order;
    long embedded_order;        /* -1 if there is no embedded rule */
    long part_orders[COLOURS];  /* of a Runge-Kutta pair's parts alone; otherwise -1 */
    double residual, tolerance; /* the largest among the conditions that passed */
    double error_norm;          /* NAN if out of reach */
    double largest_coefficient;
    repairs repairs;

    /* A table may show more digits than are right. */
    reading near_reading;
    long near_order, near_embedded_order, near_stage_order; /* with that reading; 0 if none helps */
} verdict;

bool order_check(verdict *result, const tableau *method, const order_request *asked, failure *why);
void verdict_clear(verdict *result);

/* A failed condition, in words. */
void miss_describe(text *output, const tableau *method, const miss *failed);

/* `A(5,3) is 64484/6561; with 64448/6561 the order is 5` */
void repair_describe(text *output, const tableau *method, const repair *change);

#endif
