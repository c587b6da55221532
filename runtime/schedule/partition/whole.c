/* The partitions as one ordinary problem, for the start and for dense output. Its f waits for its
 * ghosts, its kind of matrix is the partitions' own side by side, and its user is the partitions.
 */
#include "schedule/partition/part.h"

#include "linear/backend.h"

enum { ASSUMED_FACTORISATION_COST = 20 }; /* in solves */

typedef struct call {
    imex_real t;
    const imex_real *y;
    imex_real *result;
    const imex_factor *factor;
} call;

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

/* Returns the first partition's answer that is not IMEX_OK. */
static int evaluate(imex_real t, const imex_real *y, imex_real *f, const imex_context *context)
{
    const imex_partitions *self = context->user;
    imex_for_parts(self, evaluate_parts, &(call){.t = t, .y = y, .result = f});
    for (size_t k = 0; k < self->count; k++)
        if (self->parts[k].answer)
            return self->parts[k].answer;
    return IMEX_OK;
}

static void factorise_parts(imex_part *first, imex_part *end, void *data)
{
    const call *given = data;
    imex_parts_share(first, end, given->y);
    for (imex_part *part = first; part < end; part++) {
        part->failed_turn = 0;
        part->status =
            imex_linear_refresh(part->worker, given->factor->matrix, given->factor->gamma.re,
                                given->t, given->y + part->offset);
    }
}

static imex_status factorise(imex_worker *worker, const imex_held_jacobian *jacobian,
                             imex_factor *factor)
{
    imex_for_parts(worker->context.user, factorise_parts,
                   &(call){jacobian->t, jacobian->entries, NULL, factor});
    return imex_parts_conclude(worker->context.user);
}

static void solve_parts(imex_part *first, imex_part *end, void *data)
{
    const call *given = data;
    for (imex_part *part = first; part < end; part++)
        part->status = imex_linear_correct(part->worker, given->factor->matrix,
                                           given->result + part->offset, 1);
}

static imex_status solve(imex_worker *worker, const imex_held_jacobian *jacobian,
                         const imex_factor *factor, imex_right_sides sides)
{
    imex_status status = IMEX_OK;
    (void)jacobian;
    for (size_t k = 0; k < sides.count && !status; k++) {
        imex_for_parts(worker->context.user, solve_parts,
                       &(call){.result = sides.x + k * worker->context.size, .factor = factor});
        status = imex_parts_conclude(worker->context.user);
    }
    return status;
}

static void analyse(imex_linear *linear, imex_arena *arena)
{
    (void)arena;
    linear->entry_count = linear->problem->size;
    linear->solves_per_factorisation = ASSUMED_FACTORISATION_COST;
}

void imex_partitions_complete_problem(imex_setup *setup)
{
    static const imex_matrix_kind block_diagonal = {.name = "partitions",
                                                    .is_approximate = true,
                                                    .analyse = analyse,
                                                    .factorise = factorise,
                                                    .solve = solve};
    *(setup->method->scales[0] == 0 ? &setup->problem.explicit_rhs : &setup->problem.implicit_rhs) =
        evaluate;
    setup->problem.matrix = (imex_matrix){.kind = &block_diagonal};
}
