/* From a model file to its checked graph. */
#ifndef MODEL_READ_H
#define MODEL_READ_H

#include "model/model.h"

/* The model is all zero but for its settings. Clear it also after a failure. */
bool model_read(model *self, const char *path, failure *why);

/* The same for a text that is already in self->text.file. */
bool model_build(model *self, failure *why);

#endif
