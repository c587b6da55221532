#ifndef MODEL_SHAPE_H
#define MODEL_SHAPE_H

#include "emit/definitions.h"
#include "emit/marks.h"
#include "model/model.h"

/* What templates/model.m4 reads. `has_method` allows a small model to be fused with it.
 * `inline_depth` is what inline_step_depth gives for the method. */
bool define_model(definitions *self, marks *bodies, model *of, int inline_depth, bool has_method,
                  failure *why);

#endif
