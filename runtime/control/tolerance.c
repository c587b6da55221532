#include "control/tolerance.h"

#include "linear/linear.h"
#include "parallel/ranks.h"

void imex_set_weights(imex_worker *worker, const imex_real *y, const imex_real *z)
{
    const imex_options *options = &worker->setup->options;
    const imex_real rtol = imex_rtol(options);
    const imex_real *reach =
        worker->setup->method->matrices ? imex_linear_system(worker, 0)->op->reach : NULL;
    for (size_t i = 0; i < worker->context.size; i++)
        worker->weights[i] =
            1 / (imex_atol(options, i) + rtol * real_max(real_abs(y[i]), real_abs(z[i])) +
                 (reach ? IMEX_NOISE * reach[i] : 0));
}

imex_real imex_weighted_norm(const imex_worker *worker, const imex_real *x, size_t count)
{
    const size_t n = worker->context.size;
    imex_real largest = 0, total = 0;
    for (; count > 0; count--, x += n)
        for (size_t i = 0; i < n; i++) {
            largest = real_max(real_abs(x[i]) * worker->weights[i], largest);
            total += x[i];
        }
    return imex_across_max(worker->space, real_is_finite(total) ? largest : INFINITY);
}
