/* The accuracy that the options ask for, with its defaults filled in. */
#ifndef IMEX_ACCURACY_H
#define IMEX_ACCURACY_H

#include "base/real.h"

#include <stdbool.h>

#define IMEX_DEFAULT_RTOL 1e-8
#define IMEX_DEFAULT_ATOL_SHARE 1e-4 /* of rtol */
#define IMEX_LEAST_RTOL (4 * REAL_EPSILON)

/* No step can bring a component below the rounding noise that its neighbours give it. */
#define IMEX_NOISE (16 * REAL_EPSILON)

typedef struct imex_accuracy {
    bool is_controlled; /* otherwise steps are fixed, and all else is done to rounding */
    imex_real rtol, atol;
    const imex_real *atols;
} imex_accuracy;

static inline imex_accuracy imex_accuracy_of(const imex_options *options)
{
    const imex_real rtol = options->rtol > 0 ? options->rtol : IMEX_DEFAULT_RTOL;
    return (imex_accuracy){options->steps == 0 && options->step_size == 0, rtol,
                           options->atol > 0 ? options->atol : IMEX_DEFAULT_ATOL_SHARE * rtol,
                           options->atols};
}

static inline imex_real imex_atol(const imex_accuracy *accuracy, size_t i)
{
    return accuracy->atols ? accuracy->atols[i] + REAL_TINY : accuracy->atol;
}

#endif
