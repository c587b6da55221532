#include "linear/lu.h"

#include "base/vector.h"

static imex_lu *create(imex_lu shape, bool is_complex, imex_arena *arena)
{
    imex_lu *lu = imex_arena_take(arena, 1, sizeof *lu);
    if (!lu)
        return NULL;
    *lu = shape;
    lu->parts = is_complex ? 2 : 1;
    lu->values = imex_arena_vectors(arena, lu->parts * lu->leading, lu->n);
    lu->inverse_diagonal = imex_arena_vectors(arena, lu->parts, lu->n);
    lu->pivots = imex_arena_take(arena, lu->n, sizeof *lu->pivots);
    return lu;
}

imex_lu *imex_lu_create_dense(size_t n, bool is_complex, imex_arena *arena)
{
    const imex_lu shape = {.n = n, .lower = n - 1, .upper = n - 1, .leading = n};
    return create(shape, is_complex, arena);
}

imex_lu *imex_lu_create_banded(size_t n, size_t lower, size_t upper, bool is_complex,
                               imex_arena *arena)
{
    const imex_lu shape = {.n = n,
                           .lower = lower,
                           .upper = upper,
                           .is_banded = true,
                           .leading = 2 * lower + upper + 1};
    return create(shape, is_complex, arena);
}

void imex_lu_clear(imex_lu *lu) { vector_zero(lu->values, lu->parts * lu->leading * lu->n); }

static imex_status eliminate(imex_lu *lu)
{
#ifndef IMEX_QUAD
    enum { NARROW_BAND = 128 }; /* beyond it, LAPACK's blocks gain more than its threads can lose */
    enum { SMALL = 32 };        /* up to it, LAPACK's calls cost more than its arithmetic */
    if (lu->is_banded ? lu->lower > NARROW_BAND : !lu->is_plain || lu->n > SMALL)
        return imex_lu_eliminate_by_lapack(lu);
#endif
    return imex_lu_eliminate_plainly(lu);
}

imex_status imex_lu_factorise(imex_lu *lu)
{
    const imex_status status = eliminate(lu);
    if (status)
        return status;
    size_t farthest_swap = 0;
    for (size_t j = 0; j < lu->n; j++) {
        const size_t distance = (size_t)--lu->pivots[j] - j;
        farthest_swap = distance > farthest_swap ? distance : farthest_swap;
        imex_lu_invert(lu->inverse_diagonal + j * lu->parts, imex_lu_entry(lu, j, j), lu->parts);
    }
    lu->used_upper = lu->upper + (lu->is_banded ? farthest_swap : 0);
    return vector_is_finite(lu->inverse_diagonal, lu->n * lu->parts) ? IMEX_OK : IMEX_SINGULAR;
}
