/* Work against precision: every entrant solves every case at a ladder of settings. */
#ifndef CONTEST_H
#define CONTEST_H

#include <imex.h>

#include <stdbool.h>

typedef enum league { TEST_SET, SPLIT, GRID } league;

typedef struct contest_case {
    const char *name;
    league league;
    imex_problem problem;     /* every entrant calls these same functions */
    int cvode_variant;        /* on a grid: its fastest stock solver */
    bool is_long;             /* so it is run only if it is named */
    const imex_method *fused; /* obreshkov11 with the model, if there is one */
    double t1, atol_share;
    double *y0, *reference;
} contest_case;

/* One of `rtol` and `steps` is set. */
typedef struct setting {
    double rtol;
    long steps;
} setting;

/* From y0 in y to t1, with all set-up. False if it fails. */
typedef bool entrant_run(const contest_case *task, int variant, setting with, double *y);

typedef struct entrant {
    league league;
    const char *solver, *how;
    entrant_run *run;
    int variant;
    bool has_fixed_steps;
    double last_error; /* where it is not tried to the end */
} entrant;

enum { CVODE_DENSE, CVODE_BAND, CVODE_GMRES, CVODE_CG };
enum { ARK_DIRK, ARK_437, ARK_548, ARK_548B, ARK_PREDICTS = 8 };
enum { GSL_BSIMP, GSL_MSBDF, GSL_RK8PD };

entrant_run run_cvode, run_arkode, run_gsl;
const char *sundials_version(void);

/* Calls a problem's functions for a peer. */
typedef struct evaluator {
    const imex_problem *problem;
    imex_context context;
    double *spare, *entries;
} evaluator;

evaluator evaluator_make(const imex_problem *problem);
void evaluator_clear(evaluator *self);
void evaluate_whole(evaluator *self, double t, const double *y, double *f);

/* Of f_I, dense. */
const double *evaluate_jacobian(evaluator *self, double t, const double *y);

/* libimex's solver for the problem's I - gamma J, for a peer. NULL after a failure. */
imex_solver *borrow_solver(const contest_case *task);

/* In place, to a relative residual. */
bool borrowed_solve(imex_solver *solver, double gamma, double t, const double *y, double *x,
                    double tolerance);

enum { CASE_COUNT = 16 };

/* `solutions` is the test set's table. */
void cases_load(contest_case cases[CASE_COUNT], const char *solutions);

/* Of the worst component: relative, or on a grid relative to 1 + |y|. */
double case_error(const contest_case *task, const double *y);

#endif
