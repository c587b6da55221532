/* Truncated Taylor series, so that a test writes a right-hand side once and has all its time
 * derivatives. */
#ifndef SERIES_H
#define SERIES_H

#include <imex.h>

enum { SERIES_TERMS = 8, MOST_STATES = 4 };

typedef struct series {
    double c[SERIES_TERMS];
} series;

series constant(double value);
series sum(series a, series b);
series difference(series a, series b);
series scaled(double factor, series a);
series product(series a, series b);
series power(series a, double exponent);
series sine(series a);
series cosine(series a);
series exponential(series a);

typedef void series_rhs(series t, const series *y, series *f, double parameter);

#define RHS(name)                                                                                  \
    static void name(__attribute__((unused)) series t, __attribute__((unused)) const series *y,    \
                     series *f, __attribute__((unused)) double parameter)

typedef struct series_problem {
    size_t size;
    series_rhs *explicit_rhs, *implicit_rhs;
    double parameter;
} series_problem;

/* Points to `definition`, which must outlive it. */
imex_problem problem_from(series_problem *definition);

#endif
