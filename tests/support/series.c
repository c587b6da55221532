#include "support/series.h"

#include <math.h>

series constant(double value) { return (series){{value}}; }

series sum(series a, series b)
{
    for (int k = 0; k < SERIES_TERMS; k++)
        a.c[k] += b.c[k];
    return a;
}

series scaled(double factor, series a)
{
    for (int k = 0; k < SERIES_TERMS; k++)
        a.c[k] *= factor;
    return a;
}

series difference(series a, series b) { return sum(a, scaled(-1, b)); }

series product(series a, series b)
{
    series p = {{0}};
    for (int k = 0; k < SERIES_TERMS; k++)
        for (int j = 0; j <= k; j++)
            p.c[k] += a.c[j] * b.c[k - j];
    return p;
}

/* g(a), given the Taylor coefficients of g at a's constant term. */
static series compose(series g, series a)
{
    series value = constant(0);
    a.c[0] = 0;
    for (int k = SERIES_TERMS; k-- > 0;)
        value = sum(product(value, a), constant(g.c[k]));
    return value;
}

series power(series a, double exponent)
{
    series g = constant(pow(a.c[0], exponent));
    for (int k = 1; k < SERIES_TERMS; k++)
        g.c[k] = g.c[k - 1] * (exponent - k + 1) / (k * a.c[0]);
    return compose(g, a);
}

static series oscillation(double value, double slope, series a)
{
    series g = {{value, slope}};
    for (int k = 2; k < SERIES_TERMS; k++)
        g.c[k] = -g.c[k - 2] / (k * (k - 1));
    return compose(g, a);
}

series sine(series a) { return oscillation(sin(a.c[0]), cos(a.c[0]), a); }

series cosine(series a) { return oscillation(cos(a.c[0]), -sin(a.c[0]), a); }

series exponential(series a)
{
    series g = constant(exp(a.c[0]));
    for (int k = 1; k < SERIES_TERMS; k++)
        g.c[k] = g.c[k - 1] / k;
    return compose(g, a);
}

static int differentiate(series_rhs *rhs, int order, double t, const double *const *y, double *f,
                         const series_problem *definition)
{
    series curve[MOST_STATES] = {{{0}}}, result[MOST_STATES] = {{{0}}};
    double factorial = 1;
    for (int k = 0; k <= order; k++) {
        factorial *= k ? k : 1;
        for (size_t i = 0; i < definition->size; i++)
            curve[i].c[k] = y[k][i] / factorial;
    }
    rhs((series){{t, 1}}, curve, result, definition->parameter);
    for (size_t i = 0; i < definition->size; i++)
        f[i] = factorial * result[i].c[order];
    return IMEX_OK;
}

static int explicit_derivative(int order, double t, const double *const *y, double *f,
                               const imex_context *context)
{
    const series_problem *definition = context->user;
    return differentiate(definition->explicit_rhs, order, t, y, f, definition);
}

static int implicit_derivative(int order, double t, const double *const *y, double *f,
                               const imex_context *context)
{
    const series_problem *definition = context->user;
    return differentiate(definition->implicit_rhs, order, t, y, f, definition);
}

static int explicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    return explicit_derivative(0, t, &y, f, context);
}

static int implicit_rhs(double t, const double *y, double *f, const imex_context *context)
{
    return implicit_derivative(0, t, &y, f, context);
}

imex_problem problem_from(series_problem *definition)
{
    return (imex_problem){
        .size = definition->size,
        .explicit_rhs = definition->explicit_rhs ? explicit_rhs : NULL,
        .explicit_derivative = definition->explicit_rhs ? explicit_derivative : NULL,
        .implicit_rhs = definition->implicit_rhs ? implicit_rhs : NULL,
        .implicit_derivative = definition->implicit_rhs ? implicit_derivative : NULL,
        .derivative_order = SERIES_TERMS - 1,
        .user = definition,
    };
}
