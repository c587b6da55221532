/* The starting procedure of methods that carry several values from step to step. */
#ifndef IMEX_START_H
#define IMEX_START_H

#include "problem/worker.h"

/* NULL also for a method that needs none. */
struct imex_starter *imex_starter_create(const imex_setup *setup, int workers, imex_arena *arena);

/* Before a leg of so many steps, or LONG_MAX, towards *t1, which may move. */
void imex_starter_begin(struct imex_starter *self, const imex_real *t1, long steps);

/* Of the latest attempt; IMEX_RUNNING without a starter. */
imex_start_phase imex_starter_phase(const struct imex_starter *self);

/* The steps by which a method's stages reach back. */
static inline long imex_starter_lead(const imex_method *method)
{
    return method->start_node_count ? (long)real_max(real_ceil(-method->start_nodes[0]), 0) : 0;
}

#endif
