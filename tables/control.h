#ifndef TABLES_CONTROL_H
#define TABLES_CONTROL_H

#include "order/order.h"

#include <jansson.h>

/* Adds `step_control` to the report. The method's order and nodes become those of its kernel. Fails
 * if the derivation's numbers do not do what that kernel assumes. */
bool control_gather(json_t *report, tableau *method, const verdict *result, failure *why);

void control_write_text(text *output, const json_t *report);

#endif
