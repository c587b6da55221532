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

void imex_lu_invert(imex_real *inverse, const imex_real *value, size_t parts)
{
    if (parts == 1) {
        inverse[0] = 1 / value[0];
        return;
    }
    const imex_real size = real_abs(value[0]) + real_abs(value[1]); /* avoids overflow */
    const imex_real re = value[0] / size, im = value[1] / size;
    const imex_real scale = 1 / (size * (re * re + im * im));
    inverse[0] = re * scale;
    inverse[1] = -im * scale;
}

bool imex_lu_factorise(imex_lu *lu)
{
    if (!imex_lu_eliminate(lu))
        return false;
    size_t farthest_swap = 0;
    for (size_t j = 0; j < lu->n; j++) {
        const size_t distance = (size_t)--lu->pivots[j] - j;
        farthest_swap = distance > farthest_swap ? distance : farthest_swap;
        imex_lu_invert(lu->inverse_diagonal + j * lu->parts, imex_lu_entry(lu, j, j), lu->parts);
    }
    lu->used_upper = lu->upper + (lu->is_banded ? farthest_swap : 0);
    return vector_is_finite(lu->inverse_diagonal, lu->n * lu->parts);
}
