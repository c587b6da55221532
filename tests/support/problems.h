/* Small initial value problems from t = 0. */
#ifndef PROBLEMS_H
#define PROBLEMS_H

#include "support/series.h"

typedef struct test_problem {
    series_problem definition;
    double t1;
    double y0[MOST_STATES];
} test_problem;

/* Schütz, Seal and Zeifang, equations (18), (19) and (20). */
test_problem power_law(void);
double power_law_solution(double t);
test_problem pareschi_russo(double epsilon);
test_problem van_der_pol(double epsilon);

/* All implicit. */
test_problem robertson(double t1);

/* Time appears in both parts. */
test_problem forced(void);

/* y' = parameter y */
void linear_rhs(series t, const series *y, series *f, double parameter);

/* Of exp z, with the degrees k above and j below. */
double pade_approximant(int k, int j, double z);

/* y' = y^2 */
series_rhs square_rhs;

/* y' = -parameter (y - sin t) + cos t */
series_rhs prothero_robinson_rhs;

/* Leaves the last good state in y. */
imex_report attempt(const char *method, test_problem *problem, imex_options options, double *y);

/* The same, and fails the test unless the run succeeds. */
imex_report solve(const char *method, test_problem *problem, long steps, double *y);

#endif
