/* The starting procedure of methods that carry several values from step to step. */
#ifndef IMEX_START_H
#define IMEX_START_H

#include "worker.h"

/* NULL also for a method that needs none. */
struct imex_starter *imex_starter_create(const imex_setup *setup, int workers, imex_arena *arena);

/* True if the method's own record of this step holds only the solution. */
bool imex_starter_took(const imex_setup *setup, long step);

#endif
