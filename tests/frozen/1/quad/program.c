/* A program of the first release in quad. The solution is sin t. */
#include "fused.h"

#include <math.h>

int main(void)
{
    imex_real parameters[fused_parameter_count], y[fused_size];
    imex_problem problem;
    const imex_options options = {.rtol = IMEX_LITERAL(1e-22)};
    return imex_model_setup(&fused_model, NULL, 0, parameters, &problem, y) != IMEX_OK ||
           imex_solve(&fused, &problem, &options, 0, 1, y) != IMEX_OK ||
           !(IMEX_MATH(fabs)(y[0] - IMEX_MATH(sin)(1)) < 1e-21);
}
