/* Solves model.ode. The Makefile, or CMakeLists.txt, emits the kernel whenever that changes. */
#include "kernel.h"

#include <stdio.h>

int main(void)
{
    imex_real parameters[kernel_parameter_count], y[kernel_size];
    imex_problem problem;
    imex_report report = {.message = "the model cannot be set up"};
    const imex_options options = {.rtol = 1e-11, .report = &report};
    if (imex_model_setup(&kernel_model, NULL, 0, parameters, &problem, y) != IMEX_OK ||
        imex_solve(&kernel, &problem, &options, 0, 1, y) != IMEX_OK) {
        fprintf(stderr, "%s\n", report.message);
        return 1;
    }
    printf("y(1) = %.10f\n", y[0]);
    return 0;
}
