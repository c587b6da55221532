/* An ordinary problem does not say what a block depends on. So all other values are its ghosts, and
 * it evaluates the whole f and keeps its own rows. */
#include "schedule/partition/part.h"

#include "linear/backend.h"
#include "linear/box/box.h"

typedef struct block {
    const imex_problem *whole;
    const imex_part *part;
    imex_real *y, *f; /* of the whole size */
    imex_entry_note *note;
    void *pattern;
} block;

static int evaluate_rows(imex_rhs *rhs, imex_real t, const imex_real *y, imex_real *f,
                         const imex_context *context)
{
    const block *self = context->user;
    const imex_part *part = self->part;
    imex_context outer = *context;
    outer.user = self->whole->user;
    outer.size = self->whole->size;
    outer.ghosts = NULL;
    imex_copy(self->y, part->ghosts, part->offset);
    imex_copy(self->y + part->offset, y, part->size);
    imex_copy(self->y + part->offset + part->size, part->ghosts + part->offset,
              part->ghost_count - part->offset);
    vector_zero(self->f, outer.size);
    const int result = rhs(t, self->y, self->f, &outer);
    imex_copy(f, self->f + part->offset, part->size);
    return result;
}

static int explicit_rows(imex_real t, const imex_real *y, imex_real *f, const imex_context *context)
{
    return evaluate_rows(((const block *)context->user)->whole->explicit_rhs, t, y, f, context);
}

static int implicit_rows(imex_real t, const imex_real *y, imex_real *f, const imex_context *context)
{
    return evaluate_rows(((const block *)context->user)->whole->implicit_rhs, t, y, f, context);
}

static void note_if_inside(void *data, long row, long column)
{
    const block *self = data;
    const size_t i = (size_t)row - self->part->offset, j = (size_t)column - self->part->offset;
    if (i < self->part->size && j < self->part->size)
        self->note(self->pattern, (long)i, (long)j);
}

static void diagonal_pattern(imex_entry_note *note, void *pattern, void *user)
{
    block *self = user;
    const imex_matrix *matrix = &self->whole->matrix;
    self->note = note;
    self->pattern = pattern;
    if (matrix->pattern)
        matrix->pattern(note_if_inside, self, self->whole->user);
    else if (!matrix->row_starts)
        imex_box_note_pattern(matrix->box, note_if_inside, self);
    for (size_t i = self->part->offset;
         i < self->part->offset + self->part->size && matrix->row_starts; i++)
        for (int k = matrix->row_starts[i]; k < matrix->row_starts[i + 1]; k++)
            note_if_inside(self, (long)i, matrix->columns[k]);
}

/* The diagonal block of J, by differences. A solver of the user's is for the whole, so GMRES takes
 * its place. */
static imex_matrix diagonal_block(const imex_matrix *whole, size_t size)
{
    if (whole->kind == IMEX_BANDED)
        return (imex_matrix){.kind = IMEX_BANDED,
                             .lower = whole->lower < size ? whole->lower : size - 1,
                             .upper = whole->upper < size ? whole->upper : size - 1};
    if (whole->kind && whole->kind->has_pattern)
        return (imex_matrix){.kind = whole->kind, .pattern = diagonal_pattern};
    return (imex_matrix){.kind =
                             !whole->kind || whole->kind == IMEX_DENSE ? IMEX_DENSE : IMEX_GMRES};
}

void imex_block_describe(imex_part *part, const imex_setup *whole, imex_arena *arena)
{
    const imex_problem *problem = &whole->problem;
    const bool solves = whole->method->scales[0] != 0;
    part->ghost_count = problem->size - part->size;
    size_t *indices = imex_arena_take(arena, part->ghost_count, sizeof *indices);
    block *self = imex_arena_take(arena, 1, sizeof *self);
    imex_real *vectors = imex_arena_vectors(arena, 2, problem->size);
    if (!indices || !self || !vectors)
        return;
    for (size_t k = 0; k < part->ghost_count; k++)
        indices[k] = k < part->offset ? k : k + part->size;
    part->ghost_indices = indices;
    *self = (block){.whole = problem, .part = part, .y = vectors, .f = vectors + problem->size};
    part->setup.problem = (imex_problem){
        .size = part->size,
        .explicit_rhs = problem->explicit_rhs ? explicit_rows : NULL,
        .implicit_rhs = problem->implicit_rhs ? implicit_rows : NULL,
        .implicit_is_linear = solves && problem->implicit_is_linear,
        .matrix = solves ? diagonal_block(&problem->matrix, part->size)
                         : (imex_matrix){.kind = IMEX_GMRES, .krylov_size = 1}, /* never used */
        .scratch_size = problem->scratch_size,
        .user = self,
    };
}
