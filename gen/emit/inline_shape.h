#ifndef INLINE_SHAPE_H
#define INLINE_SHAPE_H

#include "emit/definitions.h"
#include "emit/marks.h"
#include "plan/model_plan.h"

/* What inline_step.m4 needs of a model. */
void define_inline_model(definitions *self, marks *bodies, const inline_plan *plan);

#endif
