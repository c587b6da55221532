#include "support/problems.h"

#include "support/methods.h"
#include "support/testing.h"

RHS(power_law_explicit) { f[0] = scaled(-0.2, power(y[0], -2.5)); }

RHS(power_law_implicit) { f[0] = scaled(-0.8, power(y[0], -2.5)); }

test_problem power_law(void)
{
    return (test_problem){{1, power_law_explicit, power_law_implicit, 0}, 0.25, {1}};
}

double power_law_solution(double t) { return pow(1 - 3.5 * t, 2.0 / 7); }

RHS(rotation)
{
    f[0] = scaled(-1, y[1]);
    f[1] = y[0];
}

RHS(relaxation) { f[1] = scaled(1 / parameter, difference(sine(y[0]), y[1])); }

test_problem pareschi_russo(double epsilon)
{
    return (test_problem){{2, rotation, relaxation, epsilon}, 5, {M_PI / 2, 1}};
}

RHS(velocity) { f[0] = y[1]; }

RHS(van_der_pol_force)
{
    const series damping = difference(constant(1), product(y[0], y[0]));
    f[1] = scaled(1 / parameter, difference(product(damping, y[1]), y[0]));
}

test_problem van_der_pol(double epsilon)
{
    return (test_problem){
        {2, velocity, van_der_pol_force, epsilon}, 0.5, {2, -2.0 / 3 + 10.0 / 81 * epsilon}};
}

RHS(kinetics)
{
    f[0] = difference(scaled(1e4, product(y[1], y[2])), scaled(0.04, y[0]));
    f[2] = scaled(3e7, product(y[1], y[1]));
    f[1] = scaled(-1, sum(f[0], f[2]));
}

test_problem robertson(double t1) { return (test_problem){{3, NULL, kinetics, 0}, t1, {1, 0, 0}}; }

RHS(forced_explicit)
{
    f[0] = sum(y[1], cosine(scaled(3, t)));
    f[1] = scaled(-1, y[0]);
}

RHS(forced_implicit)
{
    const series cube = product(y[1], product(y[1], y[1]));
    f[1] = difference(scaled(-5, difference(y[1], product(sine(t), y[0]))), cube);
}

test_problem forced(void)
{
    return (test_problem){{2, forced_explicit, forced_implicit, 0}, 2, {1, 0.5}};
}

void linear_rhs(series t, const series *y, series *f, double parameter)
{
    (void)t;
    f[0] = scaled(parameter, y[0]);
}

static double pade_numerator(int k, int j, double z)
{
    double term = 1, total = 1;
    for (int i = 0; i < k; i++)
        total += term *= z * (k - i) / ((i + 1.0) * (k + j - i));
    return total;
}

double pade_approximant(int k, int j, double z)
{
    return pade_numerator(k, j, z) / pade_numerator(j, k, -z);
}

void square_rhs(series t, const series *y, series *f, double parameter)
{
    (void)t, (void)parameter;
    f[0] = product(y[0], y[0]);
}

void prothero_robinson_rhs(series t, const series *y, series *f, double parameter)
{
    f[0] = sum(scaled(-parameter, difference(y[0], sine(t))), cosine(t));
}

imex_report attempt(const char *method, test_problem *problem, imex_options options, double *y)
{
    const imex_problem wrapped = problem_from(&problem->definition);
    imex_report report;
    options.report = &report;
    memcpy(y, problem->y0, wrapped.size * sizeof *y);
    const imex_status status =
        imex_solve(method_named(method), &wrapped, &options, 0, problem->t1, y);
    assert_int_equal(status, report.status);
    return report;
}

imex_report solve(const char *method, test_problem *problem, long steps, double *y)
{
    const imex_report report = attempt(method, problem, (imex_options){.steps = steps}, y);
    require(report.status == IMEX_OK, "%s, %ld steps: %s", method, steps, report.message);
    return report;
}
