#ifndef INLINE_SHAPE_H
#define INLINE_SHAPE_H

#include "emit/definitions.h"
#include "emit/marks.h"
#include "model/model.h"

/* What inline_step.m4 needs of a model, for `depth` Taylor coefficients. False if the model has
 * loops, or is too large to be written out. */
bool define_inline_model(definitions *self, marks *bodies, model *of, int depth);

#endif
