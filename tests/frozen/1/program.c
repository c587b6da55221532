/* A program of the first release, with a kernel of each family. The solution is sin t. */
#include "double/bar.h"
#include "double/dimsim3.h"
#include "double/ensemble3.h"
#include "double/fused.h"
#include "double/hbpc4.h"
#include "double/hbrk4.h"
#include "double/hermite4.h"
#include "double/obreshkov3.h"
#include "double/table.h"
#include "double/tsrk3.h"

#include <math.h>
#include <stdio.h>

static int forcing(double t, const double *y, double *f, const imex_context *context)
{
    (void)y, (void)context;
    f[0] = f[1] = cos(t);
    return IMEX_OK;
}

static int forcing_dot(int order, double t, const double *const *y, double *f,
                       const imex_context *context)
{
    (void)order, (void)y, (void)context;
    f[0] = f[1] = -sin(t);
    return IMEX_OK;
}

static int decay(double t, const double *y, double *f, const imex_context *context)
{
    for (size_t i = 0; i < context->size; i++)
        f[i] = sin(t) - y[i];
    return IMEX_OK;
}

static int decay_dot(int order, double t, const double *const *y, double *f,
                     const imex_context *context)
{
    for (size_t i = 0; i < context->size; i++)
        f[i] = cos(t) - y[order][i];
    return IMEX_OK;
}

static int failures;

static void expect(int holds, const char *what)
{
    if (!holds)
        printf("%s: wrong\n", what);
    failures += !holds;
}

static const imex_problem relaxation = {.size = 2,
                                        .explicit_rhs = forcing,
                                        .implicit_rhs = decay,
                                        .explicit_derivative = forcing_dot,
                                        .implicit_derivative = decay_dot};

static double error_of(const imex_method *method, long steps)
{
    double y[2] = {0};
    const imex_options options = {.steps = steps, .threads = 2};
    return imex_solve(method, &relaxation, &options, 0, 1, y) == IMEX_OK ? fabs(y[1] - sin(1))
                                                                         : NAN;
}

static void step_and_interpolate(const imex_method *method, const imex_options *options)
{
    imex_solver *solver;
    double y[2] = {0};
    imex_status status = imex_solver_create(&solver, method, &relaxation, options);
    if (!status)
        status = imex_solver_start(solver, 0, 1, y);
    while (!status && !imex_solver_is_finished(solver))
        status = imex_solver_step(solver, y);
    if (!status)
        status = imex_solver_interpolate(solver, 1 - 1e-6, y);
    expect(!status && fabs(y[0] - sin(1 - 1e-6)) < 5e-7, imex_method_name(method));
    imex_solver_destroy(solver);
}

static void solve_a_batch(void)
{
    enum { COUNT = 5 };
    imex_real parameters[COUNT][fused_parameter_count], y[COUNT][fused_size];
    imex_problem problem;
    for (int k = 0; k < COUNT; k++)
        imex_model_setup(&fused_model, (imex_setting[]){{"rate", pow(10, k)}, {NULL, 0}}, 0,
                         parameters[k], &problem, y[k]);
    const imex_batch batch = {
        .count = COUNT, .y = *y, .users = parameters, .user_size = sizeof *parameters};
    expect(imex_solve_batch(&fused, &problem, &(imex_options){0}, 0, 1, &batch) == IMEX_OK,
           "a batch");
    for (int k = 0; k < COUNT; k++)
        expect(fabs(y[k][0] - sin(1)) < 1e-7, "an instance");
}

static void find_an_event(void)
{
    imex_real parameters[bar_parameter_count], y[bar_size];
    imex_problem problem;
    imex_model_setup(&bar_model, NULL, 0, parameters, &problem, y);
    expect(imex_solve(&hbrk4, &problem, &(imex_options){0}, 0, 0.6, y) == IMEX_OK &&
               fabs(y[bar_model.states[2].offset] - 0.5) < 1e-7,
           "an event");
}

int main(void)
{
    const imex_method *methods[] = {&hbrk4,   &hbpc4,     &hermite4, &obreshkov3,
                                    &dimsim3, &ensemble3, &tsrk3,    &table};
    for (size_t k = 0; k < sizeof methods / sizeof(const imex_method *); k++) {
        const double order = log2(error_of(methods[k], 64) / error_of(methods[k], 128));
        expect(fabs(order - imex_method_order(methods[k])) < 0.3, imex_method_name(methods[k]));
        step_and_interpolate(methods[k], &(imex_options){.steps = 500, .dense_output = 1});
    }
    step_and_interpolate(&hermite4, &(imex_options){.rtol = 1e-9, .dense_output = 1});
    solve_a_batch();
    find_an_event();
    return failures > 0;
}
