/* Hartley's modes, cos + sin, serve a symmetric stencil as well as Fourier's. They are real, and
 * their transform is its own inverse. If Z is the Fourier transform of a + i b, with P = Re Z + Im
 * Z and Q = Re Z - Im Z, then 2 H(a)_k = Q_k + P_-k and 2 H(b)_k = P_k - Q_-k. */
#include "linear/box/rings.h"

enum { BATCH = 512 }; /* complex numbers, which stay in the first cache */

double imex_rings_work(imex_fourier_shape box)
{
    double work = 0.7;
    for (int axis = 1; axis < 3; axis++)
        work += box.is_transformed[axis] ? imex_fourier_work(box.sides[axis]) : 0;
    return work;
}

size_t imex_rings_scratch(size_t slab)
{
    return IMEX_FOURIER_SCRATCH * (slab > BATCH ? slab : BATCH) + IMEX_FOURIER_MARGIN;
}

bool imex_rings_init(imex_rings *self, imex_fourier_shape box, imex_real *scratch)
{
    const size_t fitting = BATCH / (box.sides[1] * box.sides[2]), pairs = (box.sides[0] + 1) / 2;
    const size_t batches = fitting > 1 ? (pairs + fitting - 1) / fitting : pairs;
    *self = (imex_rings){box, box.sides[0], NULL};
    self->batch.sides[0] = (pairs + batches - 1) / batches;
    return (self->plan = imex_fourier_create(self->batch, true, scratch)) != NULL;
}

typedef struct rows {
    imex_real *a, *b;
    const imex_real *p, *q, *p_opposite, *q_opposite;
} rows;

IMEX_SPECIALISED void separate_one(rows at, size_t k, size_t opposite)
{
    at.b[k] = at.p[k] - at.q_opposite[opposite];
    at.a[k] = at.q[k] + at.p_opposite[opposite];
}

IMEX_SPECIALISED void separate_four(rows at, size_t k, size_t m)
{
    const vector_quartet p = *(const vector_quartet *)(at.p_opposite + m - k - 3),
                         q = *(const vector_quartet *)(at.q_opposite + m - k - 3);
    *(vector_quartet *)(at.b + k) =
        *(const vector_quartet *)(at.p + k) - (vector_quartet){q[3], q[2], q[1], q[0]};
    *(vector_quartet *)(at.a + k) =
        *(const vector_quartet *)(at.q + k) + (vector_quartet){p[3], p[2], p[1], p[0]};
}

IMEX_SPECIALISED void separate_row(rows at, size_t m, bool is_transformed)
{
    if (!is_transformed || m < 5) {
        for (size_t k = 0; k < m; k++)
            separate_one(at, k, is_transformed && k > 0 ? m - k : k);
        return;
    }
    separate_one(at, 0, 0);
    for (size_t k = 1; k + 4 < m; k += 4)
        separate_four(at, k, m);
    separate_four(at, m - 4, m);
}

/* The slabs at a and b are the parts; they may be the same. */
IMEX_DISPATCHED static void transform_batch(const imex_rings *self, imex_real scale,
                                            imex_real *const to[2], const imex_real *const from[2],
                                            imex_real *scratch)
{
    const size_t *sides = self->batch.sides, count = sides[0] * sides[1] * sides[2];
    const imex_fourier_buffers at = imex_fourier_lay_out(scratch, count);
    const imex_real *a = from[0], *b = from[1];
    imex_real *p = at.in, *q = p + count;
    IMEX_INDEPENDENT
    for (size_t i = 0; i < count; i++) {
        at.in[2 * i] = scale * a[i];
        at.in[2 * i + 1] = scale * b[i];
    }
    imex_fourier_transform(self->plan, at);
    IMEX_INDEPENDENT
    for (size_t i = 0; i < count; i++) {
        p[i] = at.out[2 * i] + at.out[2 * i + 1];
        q[i] = at.out[2 * i] - at.out[2 * i + 1];
    }
    for (size_t slab = 0; slab < count; slab += sides[1] * sides[2])
        for (size_t row = 0; row < sides[1]; row++) {
            const size_t own = slab + row * sides[2],
                         opposite = self->batch.is_transformed[1] && row > 0
                                        ? slab + (sides[1] - row) * sides[2]
                                        : own;
            separate_row(
                (rows){to[0] + own, to[1] + own, p + own, q + own, p + opposite, q + opposite},
                sides[2], self->batch.is_transformed[2]);
        }
}

/* At the end a batch moves back, and repeats some slabs. */
void imex_rings_transform(const imex_rings *self, bool is_back, imex_real *to,
                          const imex_real *from, imex_real *scratch)
{
    const size_t *sides = self->batch.sides, slab = sides[1] * sides[2],
                 last = self->slabs - sides[0];
    imex_real scale = 0.5;
    for (int axis = 1; axis < 3; axis++)
        scale /= is_back && self->batch.is_transformed[axis] ? (imex_real)sides[axis] : 1;
    for (size_t first = 0; first < self->slabs; first += 2 * sides[0]) {
        const size_t a = slab * (first < last ? first : last),
                     b = slab * (first + sides[0] < last ? first + sides[0] : last);
        transform_batch(self, scale, (imex_real *[]){to + a, to + b},
                        (const imex_real *[]){from + a, from + b}, scratch);
    }
}
