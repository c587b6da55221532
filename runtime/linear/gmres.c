/* Restarted GMRES, preconditioned from the right so that it minimises the true residual.
 * A complex system is solved as a real one of twice the size. */
#include "linear/backend.h"

enum { DEFAULT_KRYLOV_SIZE = 30, DEFAULT_ITERATIONS = 1000, ASSUMED_PREPARE_COST = 5 };

/* A difference of f_I has half the digits, so no more can be asked of it. */
#define DIFFERENCE_ACCURACY (16 * REAL_SQRT_EPSILON)

typedef struct gmres {
    imex_worker *worker;
    const imex_matrix *matrix;
    imex_shifted_system system;
    const imex_real *y; /* where J is taken, and then f_I there */
    size_t n, parts, length, size;
    imex_real increment;       /* how far y moves in a difference of f_I */
    imex_real *part, *product; /* one part of a complex vector, and J times it */
    imex_real *solution, *trial, *basis;
    imex_real *hessenberg, *cosines, *sines, *target; /* the least-squares problem, as rotated */
    long iterations_left;
} gmres;

static size_t krylov_size(const imex_problem *problem)
{
    return problem->matrix.krylov_size ? (size_t)problem->matrix.krylov_size : DEFAULT_KRYLOV_SIZE;
}

/* product = J part; overwrites `part`. */
static imex_status multiply_by_jacobian(const gmres *self)
{
    if (self->matrix->multiply) {
        const int result = self->matrix->multiply(&self->system, self->part, self->product,
                                                  &self->worker->context);
        return imex_custom_check(self->worker, result, "matrix.multiply", &self->system);
    }
    const imex_real *y = self->y, *f = y + self->n;
    const imex_real largest = imex_largest(self->worker, self->part, self->n);
    const imex_real distance = largest > 0 ? self->increment / largest : 1;
    for (size_t i = 0; i < self->n; i++)
        self->part[i] = y[i] + distance * self->part[i];
    const imex_status status =
        imex_evaluate_implicit(self->worker, self->system.t, self->part, self->product);
    for (size_t i = 0; i < self->n; i++)
        self->product[i] = (self->product[i] - f[i]) / distance;
    return status;
}

static void take_part(const gmres *self, const imex_real *x, size_t which)
{
    for (size_t i = 0; i < self->n; i++)
        self->part[i] = x[self->parts * i + which];
}

/* result = (I - gamma J) x */
static imex_status apply(const gmres *self, imex_real *result, const imex_real *x)
{
    imex_copy(result, x, self->length);
    for (size_t which = 0; which < self->parts; which++) {
        take_part(self, x, which);
        const imex_status status = multiply_by_jacobian(self);
        if (status)
            return status;
        const imex_real across = which == 0 ? -self->system.gamma_imag : self->system.gamma_imag;
        for (size_t i = 0; i < self->n; i++)
            result[self->parts * i + which] -= self->system.gamma * self->product[i];
        for (size_t i = 0; i < self->n && self->parts == 2; i++)
            result[2 * i + 1 - which] += across * self->product[i];
    }
    return IMEX_OK;
}

static imex_status precondition(const gmres *self, imex_real *x)
{
    imex_system_solver *solve =
        self->parts == 2 ? self->matrix->solve_complex : self->matrix->solve;
    return solve ? imex_custom_call(self->worker, solve, &self->system, x) : IMEX_OK;
}

static imex_real dot(const gmres *self, const imex_real *x, const imex_real *y)
{
    return imex_across_sum(self->worker->space, vector_dot(x, y, self->length));
}

/* Scaled, so that neither tiny nor huge vectors leave the range. */
static imex_real normalise(const gmres *self, imex_real *x)
{
    const imex_real largest = imex_largest(self->worker, x, self->length);
    if (!(largest > REAL_MIN))
        return imex_across_sum(self->worker->space, vector_is_finite(x, self->length) ? 0 : NAN);
    vector_scale(x, 1 / largest, self->length);
    const imex_real norm = real_sqrt(dot(self, x, x));
    vector_scale(x, 1 / norm, self->length);
    return largest * norm;
}

static void rotate(imex_real *pair, imex_real cosine, imex_real sine)
{
    const imex_real first = cosine * pair[0] + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * pair[0];
    pair[0] = first;
}

/* Adds basis vector k + 1 by Arnoldi's process, and keeps the projected matrix triangular. */
static imex_status extend(gmres *self, size_t k)
{
    imex_real *next = self->basis + (k + 1) * self->length;
    imex_real *column = self->hessenberg + k * (self->size + 1);
    imex_copy(self->trial, self->basis + k * self->length, self->length);
    imex_status status = precondition(self, self->trial);
    if (!status)
        status = apply(self, next, self->trial);
    if (status)
        return status;
    for (size_t j = 0; j <= k; j++) {
        column[j] = dot(self, self->basis + j * self->length, next);
        vector_add(next, -column[j], self->basis + j * self->length, self->length);
    }
    column[k + 1] = normalise(self, next);
    for (size_t j = 0; j < k; j++)
        rotate(column + j, self->cosines[j], self->sines[j]);
    const imex_real radius = real_hypot(column[k], column[k + 1]);
    if (radius == 0)
        return imex_fail(&self->worker->fault, IMEX_SINGULAR,
                         "I - gamma J or its preconditioner is singular at t = %.15g",
                         (double)self->system.t);
    self->cosines[k] = column[k] / radius;
    self->sines[k] = column[k + 1] / radius;
    column[k] = radius;
    self->target[k + 1] = 0;
    rotate(self->target + k, self->cosines[k], self->sines[k]);
    self->worker->statistics.linear_iterations++;
    return imex_require_finite(self->worker, &radius, 1, "GMRES's projection", self->system.t);
}

static imex_status add_to_solution(const gmres *self, size_t used)
{
    imex_real *weights = self->target;
    vector_zero(self->trial, self->length);
    for (size_t k = used; k-- > 0;) {
        const imex_real *column = self->hessenberg + k * (self->size + 1);
        weights[k] /= column[k];
        vector_add(weights, -weights[k], column, k);
        vector_add(self->trial, weights[k], self->basis + k * self->length, self->length);
    }
    const imex_status status = precondition(self, self->trial);
    vector_add(self->solution, 1, self->trial, self->length);
    return status;
}

/* Replaces the first basis vector by the residual after a cycle. Taken from the basis, it goes on
 * falling where one computed afresh would stall on rounding. */
static void restart(const gmres *self, size_t used)
{
    imex_real weight = self->target[used];
    vector_zero(self->trial, self->length);
    for (size_t k = used; k > 0; k--) {
        vector_add(self->trial, weight * self->cosines[k - 1], self->basis + k * self->length,
                   self->length);
        weight *= -self->sines[k - 1];
    }
    vector_combine(self->basis + self->length, self->trial, weight, self->basis, self->length);
    imex_copy(self->basis, self->basis + self->length, self->length);
}

static imex_status solve_one(gmres *self, imex_real *x, imex_real tolerance)
{
    imex_copy(self->basis, x, self->length);
    vector_zero(self->solution, self->length);
    const imex_real first = self->target[0] = normalise(self, self->basis);
    imex_status status = IMEX_OK;
    while (!status && self->target[0] > tolerance * first) {
        if (self->iterations_left == 0)
            return imex_fail(
                &self->worker->fault, IMEX_NO_CONVERGENCE,
                "GMRES reached a relative residual of %.1e, not %.1e, at t = %.15g; "
                "precondition it, or raise matrix.krylov_size or matrix.max_iterations",
                (double)(self->target[0] / first), (double)tolerance, (double)self->system.t);
        size_t used = 0;
        for (; !status && used < self->size && self->iterations_left > 0 &&
               real_abs(self->target[used]) > tolerance * first;
             self->iterations_left--)
            status = extend(self, used++);
        if (!status)
            status = add_to_solution(self, used);
        if (status || real_abs(self->target[used]) <= tolerance * first)
            break;
        restart(self, used);
        self->target[0] = normalise(self, self->basis);
    }
    if (real_is_finite(first)) /* otherwise the caller finds what is wrong in x */
        imex_copy(x, self->solution, self->length);
    return status;
}

static gmres lay_out(imex_worker *worker, const imex_held_jacobian *jacobian,
                     const imex_factor *factor)
{
    gmres self = {.worker = worker,
                  .matrix = &worker->setup->problem.matrix,
                  .system = imex_custom_describe(worker, jacobian, factor, 0),
                  .y = jacobian->entries,
                  .n = worker->context.size,
                  .parts = factor->is_complex ? 2 : 1,
                  .size = krylov_size(&worker->setup->problem)};
    self.length = self.parts * self.n;
    self.hessenberg = worker->linear.backend_scratch;
    self.cosines = self.hessenberg + self.size * (self.size + 1);
    self.sines = self.cosines + self.size;
    self.target = self.sines + self.size;
    self.part = self.target + self.size + 1;
    self.product = self.part + self.n;
    self.solution = self.product + self.n;
    self.trial = self.solution + self.length;
    self.basis = self.trial + self.length;
    return self;
}

static imex_status solve(imex_worker *worker, const imex_held_jacobian *jacobian,
                         const imex_factor *factor, imex_right_sides sides)
{
    const imex_problem *problem = &worker->setup->problem;
    gmres self = lay_out(worker, jacobian, factor);
    imex_real tolerance = sides.tolerance;
    if (!problem->matrix.multiply && problem->implicit_is_linear) {
        self.increment =
            imex_linear_increment(worker, jacobian->entries, jacobian->entries + self.n);
    } else if (!problem->matrix.multiply) {
        const imex_real largest = imex_largest(worker, jacobian->entries, self.n);
        self.increment = REAL_SQRT_EPSILON * (largest > 0 ? largest : 1);
        tolerance = real_max(tolerance, DIFFERENCE_ACCURACY);
    }
    imex_status status = IMEX_OK;
    if (!problem->matrix.multiply &&
        worker->context.ghosts) /* which have moved since J was taken */
        status = imex_evaluate_implicit(worker, jacobian->t, jacobian->entries,
                                        jacobian->entries + self.n);
    for (size_t k = 0; k < sides.count && !status; k++) {
        self.iterations_left =
            problem->matrix.max_iterations ? problem->matrix.max_iterations : DEFAULT_ITERATIONS;
        status = solve_one(&self, sides.x + k * self.length, tolerance);
    }
    return status;
}

static const char *fault(const imex_problem *problem)
{
    const imex_matrix *matrix = &problem->matrix;
    if (matrix->krylov_size < 0 || matrix->krylov_size > 10000 || matrix->max_iterations < 0)
        return "matrix.krylov_size must be at most 10000, and like matrix.max_iterations not "
               "negative";
    if (!matrix->solve && (matrix->prepare || matrix->solve_complex) && !matrix->multiply)
        return "a preconditioner needs problem.matrix.solve";
    return NULL;
}

static void analyse(imex_linear *linear, imex_arena *arena)
{
    const imex_matrix *matrix = &linear->problem->matrix;
    const size_t n = linear->problem->size, size = krylov_size(linear->problem);
    (void)arena;
    linear->entry_count = 2 * n;
    linear->needs_base_slope = !matrix->multiply;
    linear->solves_complex = !matrix->solve || matrix->solve_complex;
    linear->solves_per_factorisation = matrix->prepare ? ASSUMED_PREPARE_COST : 0;
    const size_t parts = linear->has_complex_shifts && linear->solves_complex ? 2 : 1;
    linear->scratch_length = (size + 1) * (size + 3) + (2 + (size + 3) * parts) * n;
}

const imex_matrix_kind imex_matrix_gmres = {
    .name = "gmres",
    .fault = fault,
    .analyse = analyse,
    .allocate = imex_custom_allocate,
    .factorise = imex_custom_prepare,
    .solve = solve,
    .release_factor = imex_custom_release,
};
