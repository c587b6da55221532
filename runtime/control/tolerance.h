#ifndef IMEX_TOLERANCE_H
#define IMEX_TOLERANCE_H

#include "real.h"
#include "worker.h"

#define IMEX_DEFAULT_RTOL 1e-8
#define IMEX_DEFAULT_ATOL_SHARE 1e-4 /* of rtol */
#define IMEX_LEAST_RTOL (4 * REAL_EPSILON)

/* No step can bring a component below the rounding noise that its neighbours give it. */
#define IMEX_NOISE (16 * REAL_EPSILON)

static inline bool imex_is_adaptive(const imex_options *options)
{
    return options->steps == 0 && options->step_size == 0;
}

static inline imex_real imex_rtol(const imex_options *options)
{
    return options->rtol > 0 ? options->rtol : IMEX_DEFAULT_RTOL;
}

static inline imex_real imex_atol(const imex_options *options, size_t i)
{
    if (options->atols)
        return options->atols[i] + REAL_TINY;
    return options->atol > 0 ? options->atol : IMEX_DEFAULT_ATOL_SHARE * imex_rtol(options);
}

/* Sets worker->weights, the reciprocals of the errors allowed between two states. */
void imex_set_weights(imex_worker *worker, const imex_real *y, const imex_real *z);

/* The largest weighted entry of `count` vectors; infinite if one is NaN. */
imex_real imex_weighted_norm(const imex_worker *worker, const imex_real *x, size_t count);

#endif
