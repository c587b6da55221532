/* The accuracy that the options ask for, with its defaults filled in. */
#ifndef IMEX_ACCURACY_H
#define IMEX_ACCURACY_H

#include "base/real.h"
#include "imex_kernel.h"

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
    imex_real share; /* of the tolerance that one step may use */
} imex_accuracy;

/* A method that holds its steps takes many, and their errors add up. Its share falls as its h does,
 * so that the global error follows the tolerance, but not to where the estimate is rounding. */
static inline imex_real imex_share_of_step(const imex_method *method, imex_real rtol)
{
    const imex_real loose = 1e-2,
                    least_rtol = (200 + 8 * (imex_real)method->estimate_gain) * REAL_EPSILON;
    const imex_real share =
        method->hold_steps ? pow((double)(rtol / loose), 1.0 / method->estimate_order) : 1;
    return real_min(real_max(share, least_rtol / rtol), 1);
}

static inline bool imex_wants_control(const imex_options *options)
{
    return options->steps == 0 && options->step_size == 0;
}

static inline imex_accuracy imex_accuracy_of(const imex_method *method, const imex_options *options)
{
    const imex_real rtol = options->rtol > 0 ? options->rtol : IMEX_DEFAULT_RTOL;
    return (imex_accuracy){imex_wants_control(options), rtol,
                           options->atol > 0 ? options->atol : IMEX_DEFAULT_ATOL_SHARE * rtol,
                           options->atols, imex_share_of_step(method, rtol)};
}

static inline imex_real imex_atol(const imex_accuracy *accuracy, size_t i)
{
    return accuracy->atols ? accuracy->atols[i] + REAL_TINY : accuracy->atol;
}

#endif
