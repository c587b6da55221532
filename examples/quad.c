/* The order of a method in quad precision, on w' = -w^(-5/2). Make the kernel with
 *
 *     imexgen emit hermite12 --model power_law.ode --precision quad --name precise
 *
 * and link libimex_quad. The arguments are the numbers of steps. */
#include "precise.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    const imex_real t1 = IMEX_LITERAL(0.25),
                    exact = IMEX_MATH(pow)(1 - 7 * t1 / 2, (imex_real)2 / 7);
    double last_error = NAN, last_steps = NAN;
    for (int k = 1; k < argc; k++) {
        imex_real parameters[precise_parameter_count], w[precise_size];
        imex_problem problem;
        imex_report report = {.message = "the model cannot be set up"};
        const imex_options options = {.steps = strtol(argv[k], NULL, 10), .report = &report};
        if (imex_model_setup(&precise_model, NULL, 0, parameters, &problem, w) != IMEX_OK ||
            imex_solve(&precise, &problem, &options, 0, t1, w) != IMEX_OK) {
            fprintf(stderr, "%s\n", report.message);
            return 1;
        }
        char digits[IMEX_REAL_TEXT_SIZE];
        const double error = (double)IMEX_MATH(fabs)(w[0] - exact), steps = (double)options.steps;
        printf("%ld steps: w = %s, error %.1e", options.steps, imex_real_text(digits, w[0]), error);
        if (k > 1)
            printf(", order %.2f", log(last_error / error) / log(steps / last_steps));
        printf("\n");
        last_error = error;
        last_steps = steps;
    }
    return 0;
}
