/* Solves with a stencil by transforms along all axes but the first, which leave a narrow band along
 * that one for each mode (Hockney, "A fast direct solution of Poisson's equation using Fourier
 * analysis"). */
#ifndef IMEX_TRANSFORMS_H
#define IMEX_TRANSFORMS_H

#include "linear/sparse/factoriser.h"

/* Needs problem.matrix.box. If J is no such stencil, it is a preconditioner. */
const imex_factoriser *imex_by_transforms(void);

/* The reals of scratch that a solve needs beyond IMEX_FACTORISER_VECTORS. Accepts NULL. */
size_t imex_transforms_scratch(const imex_box *box);

/* These take its factors. */
bool imex_transforms_are_exact(const void *own);
double imex_transforms_work(const void *own);         /* of a solve, as in imex_work */
imex_real imex_transforms_stiffness(const void *own); /* the largest diagonal entry of J */

#endif
