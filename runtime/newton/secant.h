/* Anderson acceleration: corrects a Newton step with the secants seen so far.
 *
 * The factored matrix leaves out J_E and the change of J along the solution, so on coarse steps
 * the plain iteration converges only linearly, or not at all. */
#ifndef IMEX_SECANT_H
#define IMEX_SECANT_H

#include "imex.h"

enum { IMEX_SECANT_DEPTH = 5, IMEX_SECANT_VECTORS = 2 * IMEX_SECANT_DEPTH };

typedef struct imex_secants {
    size_t length;
    int count;
    imex_real *storage; /* IMEX_SECANT_VECTORS arrays of that length */
    const imex_real *weights;
    const imex_ranks *space;
} imex_secants;

/* Notes that subtracting `step` changed the correction from `before` to `after`. A full history
 * starts again. */
void imex_secants_add(imex_secants *secants, const imex_real *step, const imex_real *before,
                      const imex_real *after);

/* The step that should remove this correction. */
void imex_secants_step(const imex_secants *secants, const imex_real *correction, imex_real *step);

#endif
