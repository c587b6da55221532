/* Two masses on a spring, u'' = v - u and v'' = u - v, each a partition with its own thread. */
#include "tsrk3.h"

#include <stdio.h>

/* y is the mass's position and speed; its one ghost is the other's position. */
static int mass(double t, const double *y, double *f, const imex_context *context)
{
    f[0] = y[1];
    f[1] = context->ghosts[0] - y[0];
    return IMEX_OK;
}

int main(void)
{
    double y[] = {1, 0, -1, 0};
    const imex_partition parts[] = {
        {.size = 2, .ghost_count = 1, .ghosts = (const size_t[]){2}, .rhs = mass},
        {.size = 2, .ghost_count = 1, .ghosts = (const size_t[]){0}, .rhs = mass},
    };
    const imex_problem problem = {.size = 4, .partitions = parts, .partition_count = 2};
    const imex_options options = {.steps = 1000, .threads = 2};
    const imex_status status = imex_solve(&tsrk3, &problem, &options, 0, 1, y);
    if (!status)
        printf("u(1) = %.7f, which is cos(sqrt(2))\n", y[0]);
    return status != IMEX_OK;
}
