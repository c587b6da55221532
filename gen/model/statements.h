/* States, their equations and events. */
#ifndef STATEMENTS_H
#define STATEMENTS_H

#include "model/lowering.h"

/* Fills the model, whose names are declared and whose graph is empty. */
bool lower_statements(lowering *self);

#endif
