/* Solves an emitted model for several values of a parameter, with a stock kernel. Make the model
 * with
 *
 *     imexgen emit --model van_der_pol.ode --name oscillator
 */
#include "hermite8.h"
#include "oscillator.h"

#include <stdio.h>

int main(void)
{
    for (int k = 1; k <= 100; k *= 10) {
        const imex_setting settings[] = {{"eps", 1.0 / k}, {NULL, 0}};
        imex_real parameters[oscillator_parameter_count], y[oscillator_size];
        imex_problem problem;
        if (imex_model_setup(&oscillator_model, settings, 0, parameters, &problem, y) != IMEX_OK ||
            imex_solve(&hermite8, &problem, &(imex_options){.steps = 200}, 0, 0.5, y) != IMEX_OK)
            return 1;
        printf("eps = %-4g  y = %.10f\n", settings[0].value, y[0]);
    }
    return 0;
}
