/* The starting procedure of methods that carry several values from step to step. */
#ifndef IMEX_START_H
#define IMEX_START_H

#include "start/collocation.h"

/* NULL also for a method that needs none. */
struct imex_starter *imex_starter_create(const imex_setup *setup, int workers, imex_arena *arena);

/* Before a run over the span. */
void imex_starter_begin(struct imex_starter *self, imex_span span, long steps);

/* True if the method's own record of this step holds only the solution. */
bool imex_starter_took(const struct imex_starter *self, long step);

#endif
