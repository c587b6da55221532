/* u_t = lap u + u - u^3 + s on the unit square, with u = 0 on its sides. PETSc spreads the grid
 * over the ranks, and solves the stages by conjugate gradients with geometric multigrid.
 *
 *   mpirun -n 2 multigrid [-rtol 1e-6] [-da_refine 4] [PETSc's other options]
 *
 * The source s makes u = 12 x (1 - x^2) y (1 - y) cos 5t. Second differences of a cubic are exact,
 * so all of the error comes from the steps and the solves. */
#include "ensemble4.h"

#include <imex_mpi.h>
#include <petscdmda.h>
#include <petscksp.h>

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* An error may strike one rank while the others wait for it in PETSc, so it ends the job. */
#define MUST(call) PetscCallAbort(PETSC_COMM_WORLD, call)

static const double t1 = 1, frequency = 5;

typedef struct grid {
    DM mesh;
    DMDALocalInfo part; /* this rank's rectangle */
    double dx, dy;
    Mat laplacian;
    Vec u, residual;
    Vec in, out; /* take on the arrays of a callback */
    long iterations;
} grid;

/* ---- The equation --------------------------------------------------------------------------- */

/* Of the k-th value on this rank. */
static MatStencil node_of(const grid *self, PetscInt k)
{
    return (MatStencil){.i = self->part.xs + k % self->part.xm,
                        .j = self->part.ys + k / self->part.xm};
}

static bool is_inside(const grid *self, MatStencil node)
{
    return node.i > 0 && node.i < self->part.mx - 1 && node.j > 0 && node.j < self->part.my - 1;
}

static double shape(double x, double y) { return 12 * x * (1 - x * x) * y * (1 - y); }

static double reaction(double u) { return u - u * u * u; }

static double source(double t, double x, double y)
{
    const double u = shape(x, y) * cos(frequency * t),
                 u_t = -frequency * shape(x, y) * sin(frequency * t),
                 lap_u = -24 * x * (3 * y * (1 - y) + 1 - x * x) * cos(frequency * t);
    return u_t - lap_u - reaction(u);
}

static int react(double t, const double *u, double *f, const imex_context *context)
{
    const grid *self = context->user;
    for (PetscInt k = 0; k < (PetscInt)context->size; k++) {
        const MatStencil node = node_of(self, k);
        if (is_inside(self, node))
            f[k] = reaction(u[k]) + source(t, node.i * self->dx, node.j * self->dy);
    }
    return IMEX_OK;
}

static int diffuse(double t, const double *u, double *f, const imex_context *context)
{
    const grid *self = context->user;
    MUST(VecPlaceArray(self->in, u));
    MUST(VecPlaceArray(self->out, f));
    MUST(MatMult(self->laplacian, self->in, self->out));
    MUST(VecResetArray(self->in));
    MUST(VecResetArray(self->out));
    return IMEX_OK;
}

/* The sides' values stay 0. Leaving out their columns as well as their rows keeps the matrix
 * symmetric, as conjugate gradients need. */
static void assemble_laplacian(const grid *self)
{
    const double across = 1 / (self->dx * self->dx), along = 1 / (self->dy * self->dy);
    const double weights[] = {-2 * (across + along), across, across, along, along};
    const int di[] = {0, -1, 1, 0, 0}, dj[] = {0, 0, 0, -1, 1};
    for (PetscInt k = 0; k < self->part.xm * self->part.ym; k++)
        for (int m = 0; m < 5; m++) {
            const MatStencil row = node_of(self, k), to = {.i = row.i + di[m], .j = row.j + dj[m]};
            if (is_inside(self, row) && is_inside(self, to))
                MUST(MatSetValuesStencil(self->laplacian, 1, &row, 1, &to, &weights[m],
                                         INSERT_VALUES));
        }
    MUST(MatAssemblyBegin(self->laplacian, MAT_FINAL_ASSEMBLY));
    MUST(MatAssemblyEnd(self->laplacian, MAT_FINAL_ASSEMBLY));
}

/* ---- The stage solver ----------------------------------------------------------------------- */

typedef struct stage_solver {
    Mat matrix; /* I - gamma J */
    KSP krylov;
    double rounding; /* the relative residual that is left by that alone */
} stage_solver;

/* The mesh gives the levels and their interpolations. The coarse matrices are Galerkin products. */
static void create_solver(stage_solver *solver, const grid *self)
{
    PC multigrid;
    MUST(MatDuplicate(self->laplacian, MAT_DO_NOT_COPY_VALUES, &solver->matrix));
    MUST(KSPCreate(PETSC_COMM_WORLD, &solver->krylov));
    MUST(KSPSetDM(solver->krylov, self->mesh));
    MUST(KSPSetDMActive(solver->krylov, PETSC_FALSE));
    MUST(KSPSetType(solver->krylov, KSPCG));
    MUST(KSPSetNormType(solver->krylov, KSP_NORM_UNPRECONDITIONED));
    MUST(KSPGetPC(solver->krylov, &multigrid));
    MUST(PCSetType(multigrid, PCMG));
    MUST(PCMGSetGalerkin(multigrid, PC_MG_GALERKIN_BOTH));
    MUST(KSPSetFromOptions(solver->krylov));
}

static int prepare(const imex_shifted_system *system, const imex_context *context)
{
    const grid *self = context->user;
    stage_solver *solver = system->storage;
    double norm;
    if (!solver->krylov)
        create_solver(solver, self);
    MUST(MatCopy(self->laplacian, solver->matrix, SAME_NONZERO_PATTERN));
    MUST(MatScale(solver->matrix, -system->gamma));
    MUST(MatShift(solver->matrix, 1));
    MUST(KSPSetOperators(solver->krylov, solver->matrix, solver->matrix));
    MUST(MatNorm(solver->matrix, NORM_INFINITY, &norm));
    solver->rounding = 4 * DBL_EPSILON * norm; /* since x is no larger than b */
    return IMEX_OK;
}

/* Options such as -ksp_type preonly make PETSc report success whatever the residual is. */
static bool is_solved(const stage_solver *solver, const grid *self, Vec b, Vec x, double goal)
{
    KSPConvergedReason reason;
    double given, left;
    MUST(KSPGetConvergedReason(solver->krylov, &reason));
    MUST(MatResidual(solver->matrix, b, x, self->residual));
    MUST(VecNorm(b, NORM_2, &given));
    MUST(VecNorm(self->residual, NORM_2, &left));
    if (reason > 0 && left <= (goal + solver->rounding) * given)
        return true;
    MUST(PetscFPrintf(PETSC_COMM_WORLD, stderr,
                      "KSP ended with %s and a relative residual of %.1e; %.1e is needed\n",
                      KSPConvergedReasons[reason], left / given, goal));
    return false;
}

static int solve(const imex_shifted_system *system, double *x, const imex_context *context)
{
    grid *self = context->user;
    const stage_solver *solver = system->storage;
    const double goal = fmax(system->tolerance, solver->rounding);
    PetscInt iterations;
    MUST(VecPlaceArray(self->out, x));
    MUST(VecCopy(self->out, self->in));
    MUST(KSPSetTolerances(solver->krylov, goal, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
    MUST(KSPSolve(solver->krylov, self->in, self->out)); /* from a guess of zero */
    MUST(KSPGetIterationNumber(solver->krylov, &iterations));
    self->iterations += iterations;
    const bool succeeded = is_solved(solver, self, self->in, self->out, goal);
    MUST(VecResetArray(self->out));
    return succeeded ? IMEX_OK : IMEX_SOLVER_FAILED;
}

static void release(void *storage, void *user)
{
    stage_solver *solver = storage;
    MUST(KSPDestroy(&solver->krylov));
    MUST(MatDestroy(&solver->matrix));
}

/* ---- The run -------------------------------------------------------------------------------- */

/* The coarsest level has 5 by 5 nodes; each of -da_refine halves the spacing. */
static void create_grid(grid *self)
{
    MUST(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, 5, 5,
                      PETSC_DECIDE, PETSC_DECIDE, 1, 1, NULL, NULL, &self->mesh));
    MUST(DMSetFromOptions(self->mesh));
    MUST(DMSetUp(self->mesh));
    MUST(DMDAGetLocalInfo(self->mesh, &self->part));
    self->dx = 1.0 / (self->part.mx - 1);
    self->dy = 1.0 / (self->part.my - 1);
    MUST(DMCreateGlobalVector(self->mesh, &self->u));
    MUST(VecDuplicate(self->u, &self->residual));
    MUST(VecDuplicate(self->u, &self->in));
    MUST(VecDuplicate(self->u, &self->out));
    MUST(DMCreateMatrix(self->mesh, &self->laplacian));
    assemble_laplacian(self);
}

static void destroy_grid(grid *self)
{
    MUST(MatDestroy(&self->laplacian));
    MUST(VecDestroy(&self->u));
    MUST(VecDestroy(&self->residual));
    MUST(VecDestroy(&self->in));
    MUST(VecDestroy(&self->out));
    MUST(DMDestroy(&self->mesh));
}

static void set_to_solution(Vec u, const grid *self, double t)
{
    double *values;
    MUST(VecGetArray(u, &values));
    for (PetscInt k = 0; k < self->part.xm * self->part.ym; k++) {
        const MatStencil node = node_of(self, k);
        values[k] = shape(node.i * self->dx, node.j * self->dy) * cos(frequency * t);
    }
    MUST(VecRestoreArray(u, &values));
}

static imex_status integrate(grid *self, const imex_options *options)
{
    imex_ranks *ranks;
    double *u;
    if (imex_mpi_create(&ranks, PETSC_COMM_WORLD) != IMEX_OK)
        SETERRABORT(PETSC_COMM_WORLD, PETSC_ERR_LIB, "imex_mpi_create failed");
    const imex_problem problem = {
        .size = (size_t)self->part.xm * (size_t)self->part.ym,
        .ranks = ranks,
        .explicit_rhs = react,
        .implicit_rhs = diffuse,
        .implicit_is_linear = 1,
        .matrix = {.kind = IMEX_CUSTOM,
                   .prepare = prepare,
                   .solve = solve,
                   .release = release,
                   .storage_size = sizeof(stage_solver)},
        .user = self,
    };
    MUST(VecGetArray(self->u, &u));
    const imex_status status = imex_solve(&ensemble4, &problem, options, 0, t1, u);
    MUST(VecRestoreArray(self->u, &u));
    imex_mpi_destroy(ranks);
    return status;
}

static void print_result(const grid *self, const imex_statistics *work)
{
    double sum, error;
    MUST(VecSum(self->u, &sum));
    set_to_solution(self->residual, self, t1);
    MUST(VecAXPY(self->residual, -1, self->u));
    MUST(VecNorm(self->residual, NORM_INFINITY, &error));
    MUST(PetscPrintf(PETSC_COMM_WORLD,
                     "nodes: %ld by %ld\nintegral: %.10f\nlargest error: %.1e\nsteps: %ld\n"
                     "matrices: %ld\nsolves: %ld\niterations per solve: %.1f\n",
                     (long)self->part.mx, (long)self->part.my, sum * self->dx * self->dy, error,
                     work->steps, work->factorisations, work->linear_solves,
                     (double)self->iterations / (double)work->linear_solves));
}

int main(int argc, char **argv)
{
    PetscCall(PetscOptionsSetValue(NULL, "-da_refine", "4")); /* unless the command line says */
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    double rtol = 1e-6;
    MUST(PetscOptionsGetReal(NULL, NULL, "-rtol", &rtol, NULL));
    grid square = {0};
    create_grid(&square);
    set_to_solution(square.u, &square, 0);

    imex_report report;
    const imex_options options = {.rtol = rtol, .atol = rtol, .report = &report};
    const imex_status status = integrate(&square, &options);
    if (status == IMEX_OK)
        print_result(&square, &report.statistics);
    else
        MUST(PetscFPrintf(PETSC_COMM_WORLD, stderr, "%s\n", report.message));
    destroy_grid(&square);
    PetscCall(PetscFinalize());
    return status != IMEX_OK;
}
