/* Solves an emitted model for several values of a parameter, with a stock kernel. Make the model
 * with
 *
 *     imexgen emit --model van_der_pol.ode --name oscillator
 */
#include "hermite8.h"
#include "oscillator.h"

#include <stdio.h>

enum { COUNT = 3 };

int main(void)
{
    const imex_real eps[COUNT] = {1, 0.1, 0.01};
    imex_real parameters[COUNT][oscillator_parameter_count], y[COUNT][oscillator_size];
    imex_problem problem;
    for (int k = 0; k < COUNT; k++) {
        const imex_setting settings[] = {{"eps", eps[k]}, {NULL, 0}};
        if (imex_model_setup(&oscillator_model, settings, 0, parameters[k], &problem, y[k]))
            return 1;
    }
    const imex_batch batch = {
        .count = COUNT, .y = *y, .users = parameters, .user_size = sizeof *parameters};
    const imex_options options = {.steps = 200, .threads = 2};
    const imex_status status = imex_solve_batch(&hermite8, &problem, &options, 0, 0.5, &batch);
    for (int k = 0; k < COUNT && !status; k++)
        printf("eps = %-4g  y = %.10f\n", eps[k], y[k][0]);
    return status != IMEX_OK;
}
