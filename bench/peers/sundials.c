/* CVODE and ARKODE, of SUNDIALS 6 or 7. */
#include "contest.h"

#include "support/allen_cahn.h"

#include <arkode/arkode_arkstep.h>
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#if SUNDIALS_VERSION_MAJOR == 6
#define SUN_COMM_NULL NULL
#endif
#if SUNDIALS_VERSION_MAJOR * 100 + SUNDIALS_VERSION_MINOR < 701
#define ARK(function) ARKStep##function
#else
#define ARK(function) ARKode##function
#endif

enum { MOST_STEPS = 50000, KRYLOV_SIZE = 30 };

typedef struct workspace {
    evaluator f;
    SUNContext context;
    N_Vector y;
    SUNMatrix matrix;
    SUNLinearSolver solver;
} workspace;

const char *sundials_version(void) { return SUNDIALS_VERSION; }

static int whole(double t, N_Vector y, N_Vector f, void *data)
{
    evaluate_whole(data, t, NV_DATA_S(y), NV_DATA_S(f));
    return 0;
}

static int explicit_part(double t, N_Vector y, N_Vector f, void *data)
{
    const evaluator *of = data;
    return of->problem->explicit_rhs(t, NV_DATA_S(y), NV_DATA_S(f), &of->context);
}

static int implicit_part(double t, N_Vector y, N_Vector f, void *data)
{
    const evaluator *of = data;
    return of->problem->implicit_rhs(t, NV_DATA_S(y), NV_DATA_S(f), &of->context);
}

static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix matrix, void *data, N_Vector spare1,
                    N_Vector spare2, N_Vector spare3)
{
    evaluator *of = data;
    const double *entries = evaluate_jacobian(of, t, NV_DATA_S(y));
    const size_t n = of->problem->size;
    const int *starts = of->problem->matrix.row_starts;
    (void)f, (void)spare1, (void)spare2, (void)spare3;
    for (size_t j = 0; j < n && !starts; j++)
        for (size_t i = 0; i < n; i++)
            SM_ELEMENT_D(matrix, i, j) = entries[i * n + j];
    for (size_t i = 0; i <= n && starts; i++)
        SM_INDEXPTRS_S(matrix)[i] = starts[i];
    for (int p = 0; starts && p < starts[n]; p++) {
        SM_INDEXVALS_S(matrix)[p] = of->problem->matrix.columns[p];
        SM_DATA_S(matrix)[p] = entries[p];
    }
    return 0;
}

/* Far cheaper than a difference of f. */
static int multiply(N_Vector v, N_Vector product, double t, N_Vector y, N_Vector f, void *data,
                    N_Vector spare)
{
    const evaluator *of = data;
    (void)t, (void)f, (void)spare;
    allen_cahn_multiply(of->problem->user, NV_DATA_S(y), NV_DATA_S(v), NV_DATA_S(product));
    return 0;
}

static void begin(workspace *self, const imex_problem *problem, bool iterates, double *y)
{
    const sunindextype n = (sunindextype)problem->size;
    const int *starts = problem->matrix.row_starts;
    *self = (workspace){.f = evaluator_make(problem)};
    SUNContext_Create(SUN_COMM_NULL, &self->context);
#if SUNDIALS_VERSION_MAJOR > 6
    SUNContext_ClearErrHandlers(self->context);
#endif
    self->y = N_VMake_Serial(n, y, self->context);
    N_VEnableFusedOps_Serial(self->y, starts != NULL);
    if (iterates) { /* the diffusion is symmetric */
        self->solver = SUNLinSol_PCG(self->y, SUN_PREC_NONE, KRYLOV_SIZE, self->context);
    } else if (starts) { /* it is symmetric, so rows are columns */
        self->matrix = SUNSparseMatrix(n, n, starts[n], CSC_MAT, self->context);
        self->solver = SUNLinSol_KLU(self->y, self->matrix, self->context);
        SUNLinSol_KLUSetOrdering(self->solver, 0); /* AMD fills less than the default */
    } else {
        self->matrix = SUNDenseMatrix(n, n, self->context);
        self->solver = SUNLinSol_Dense(self->y, self->matrix, self->context);
    }
}

static void end(workspace *self)
{
    SUNLinSolFree(self->solver);
    if (self->matrix)
        SUNMatDestroy(self->matrix);
    N_VDestroy(self->y);
    SUNContext_Free(&self->context);
    evaluator_clear(&self->f);
}

bool run_cvode(const contest_case *task, int variant, setting with, double *y)
{
    workspace at;
    double t = 0;
    begin(&at, &task->unsplit, variant == CVODE_ITERATES, y);
    void *cvode = CVodeCreate(CV_BDF, at.context);
    const bool ok =
        !CVodeInit(cvode, whole, 0, at.y) && !CVodeSetUserData(cvode, &at.f) &&
        !CVodeSStolerances(cvode, with.rtol, task->atol_share * with.rtol) &&
        !CVodeSetMaxNumSteps(cvode, MOST_STEPS) && !CVodeSetMaxHnilWarns(cvode, -1) &&
        !CVodeSetLinearSolver(cvode, at.solver, at.matrix) &&
        !(at.matrix ? CVodeSetJacFn(cvode, jacobian) : CVodeSetJacTimes(cvode, NULL, multiply)) &&
        CVode(cvode, task->t1, at.y, &t, CV_NORMAL) >= 0;
    CVodeFree(&cvode);
    end(&at);
    return ok;
}

static bool choose_table(void *arkode, int table)
{
    static const char *const names[][2] = {
        [ARK_DIRK] = {"ARKODE_ESDIRK547L2SA2_7_4_5", "ARKODE_ERK_NONE"},
        [ARK_437] = {"ARKODE_ARK437L2SA_DIRK_7_3_4", "ARKODE_ARK437L2SA_ERK_7_3_4"},
        [ARK_548] = {"ARKODE_ARK548L2SA_DIRK_8_4_5", "ARKODE_ARK548L2SA_ERK_8_4_5"},
        [ARK_548B] = {"ARKODE_ARK548L2SAb_DIRK_8_4_5", "ARKODE_ARK548L2SAb_ERK_8_4_5"}};
    return !ARKStepSetTableName(arkode, names[table][0], names[table][1]);
}

/* With fixed steps the tolerance only ends the iterations, and goes as the order-5 error does. */
bool run_arkode(const contest_case *task, int variant, setting with, double *y)
{
    workspace at;
    double t = 0;
    const double rtol = with.steps ? fmax(1e4 * pow((double)with.steps, -5), 1e-14) : with.rtol;
    begin(&at, &task->problem, variant & ARK_ITERATES, y);
    void *arkode = ARKStepCreate(task->problem.explicit_rhs ? explicit_part : NULL, implicit_part,
                                 0, at.y, at.context);
    const bool ok =
        choose_table(arkode, variant % ARK_PREDICTS) && !ARK(SetUserData)(arkode, &at.f) &&
        !ARK(SStolerances)(arkode, rtol, task->atol_share * rtol) &&
        !ARK(SetMaxNumSteps)(arkode, MOST_STEPS) && !ARK(SetMaxHnilWarns)(arkode, -1) &&
        !ARK(SetStopTime)(arkode, task->t1) &&
        !ARK(SetLinearSolver)(arkode, at.solver, at.matrix) &&
        !(at.matrix ? ARK(SetJacFn)(arkode, jacobian) : ARK(SetJacTimes)(arkode, NULL, multiply)) &&
        !(task->problem.implicit_is_linear && ARK(SetLinear)(arkode, 0)) &&
        !ARK(SetPredictorMethod)(arkode, variant & ARK_PREDICTS ? 1 : 0) &&
        !(with.steps && ARK(SetFixedStep)(arkode, task->t1 / (double)with.steps)) &&
        ARK(Evolve)(arkode, task->t1, at.y, &t, ARK_NORMAL) >= 0;
    ARK(Free)(&arkode);
    end(&at);
    return ok;
}
