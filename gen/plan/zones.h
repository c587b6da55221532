/* Cuts the loops of equations into an interior, where no index leaves its array, and the edges.
 * Equations over the same ranges come to share their loops, and with them their common terms. */
#ifndef PLAN_ZONES_H
#define PLAN_ZONES_H

#include "model/copier.h"
#include "model/model.h"

/* Appends equations in the graph of `copy` that together do what those of `of` do, and gives the
 * loops there their style. False if that cannot be done. */
bool zones_split(assignments *result, model *copy, const model *of, const assignments *equations,
                 const stand_in *stand_ins);

#endif
