#ifndef MODEL_SHAPE_H
#define MODEL_SHAPE_H

#include "emit/definitions.h"
#include "emit/marks.h"
#include "model/model.h"

/* What templates/model.m4 reads. `has_method` allows a small model to be fused with it. */
bool define_model(definitions *self, marks *bodies, model *of, bool has_method, failure *why);

#endif
