/* The partitions as one ordinary problem, for the start and for dense output. Its f waits for its
 * ghosts, and its linear solver is the partitions' own, side by side. */
#include "partition/part.h"

#include "linear/backend.h"
#include "solver.h"

typedef struct call {
    imex_real t, gamma;
    const imex_real *y;
    imex_real *result;
    int matrix;
} call;

/* The first partition's answer that is not IMEX_OK. */
static int call_all(imex_parts_job *job, call arguments, const imex_context *context)
{
    const imex_partitions *self = context->solver->partitions;
    imex_for_parts(self, job, &arguments);
    for (size_t k = 0; k < self->count; k++)
        if (self->parts[k].answer)
            return self->parts[k].answer;
    return IMEX_OK;
}

static void evaluate_parts(imex_part *first, imex_part *end, void *data)
{
    const call *given = data;
    imex_parts_share(first, end, given->y);
    for (imex_part *part = first; part < end; part++) {
        const imex_problem *own = &part->setup.problem;
        part->answer = (own->implicit_rhs ? own->implicit_rhs : own->explicit_rhs)(
            given->t, given->y + part->offset, given->result + part->offset,
            &part->worker->context);
    }
}

static int evaluate(imex_real t, const imex_real *y, imex_real *f, const imex_context *context)
{
    return call_all(evaluate_parts, (call){.t = t, .y = y, .result = f}, context);
}

static int as_answer(imex_status status)
{
    return (int)(imex_is_recoverable(status) && status != IMEX_SINGULAR ? IMEX_RETRY : status);
}

static void prepare_parts(imex_part *first, imex_part *end, void *data)
{
    const call *given = data;
    imex_parts_share(first, end, given->y);
    for (imex_part *part = first; part < end; part++)
        part->answer = as_answer(imex_linear_refresh(part->worker, given->matrix, given->gamma,
                                                     given->t, given->y + part->offset));
}

static void solve_parts(imex_part *first, imex_part *end, void *data)
{
    const call *given = data;
    for (imex_part *part = first; part < end; part++)
        part->answer = as_answer(imex_linear_solve(
            part->worker, given->matrix, given->result + part->offset, 1, IMEX_ROUGH_SOLVE));
}

/* The method has one matrix; any other is that of dense output. */
static int matrix_of(const imex_shifted_system *system, const imex_context *context)
{
    return system->storage != context->solver->setup.linear->systems[0].op->factors[0].storage;
}

static int prepare(const imex_shifted_system *system, const imex_context *context)
{
    return call_all(prepare_parts,
                    (call){system->t, system->gamma, system->y, NULL, matrix_of(system, context)},
                    context);
}

static int solve(const imex_shifted_system *system, imex_real *x, const imex_context *context)
{
    return call_all(solve_parts, (call){.result = x, .matrix = matrix_of(system, context)},
                    context);
}

void imex_partitions_complete_problem(imex_setup *setup)
{
    if (setup->method->scales[0] == 0) {
        setup->problem.explicit_rhs = evaluate;
        return;
    }
    setup->problem.implicit_rhs = evaluate;
    setup->problem.matrix = (imex_matrix){.kind = IMEX_CUSTOM, .prepare = prepare, .solve = solve};
}
