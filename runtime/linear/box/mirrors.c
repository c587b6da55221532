#include "linear/box/mirrors.h"

/* The same complex vector in parts, and as FFTW has it before and after. */
typedef struct buffers {
    imex_real *re, *im;
    imex_fourier_buffers whole;
} buffers;

typedef struct two_lines {
    imex_real *to[2];
    const imex_real *from[2];
    size_t stride;
} two_lines;

double imex_mirrors_work(const imex_axis *axis, size_t period)
{
    return (20 + (0.5 + imex_fourier_work(period)) * (double)period) / axis->side;
}

bool imex_mirrors_init(imex_modes *modes, imex_arena *arena)
{
    const size_t m = (size_t)modes->axis.side;
    imex_real *scratch = imex_arena_vectors(arena, IMEX_MODES_SCRATCH, m);
    if (!(modes->phases = imex_arena_vectors(arena, 2, m)))
        return false;
    for (size_t k = 0; k < m; k++) {
        modes->phases[k] = imex_modes_cosine(modes, imex_mode_of(modes, k).phase);
        modes->phases[m + k] =
            imex_modes_cosine(modes, imex_mode_of(modes, k).phase + 3 * modes->period);
    }
    for (int way = 0; way < 2; way++)
        modes->plans[way] =
            imex_fourier_create((imex_fourier_shape){{1, 1, modes->period}, {false, false, true}},
                                way == IMEX_TO_MODES, scratch);
    return modes->plans[IMEX_TO_MODES] && modes->plans[IMEX_FROM_MODES];
}

IMEX_SPECIALISED void take_transform(const imex_modes *modes, imex_direction way, buffers at)
{
    const size_t period = modes->period;
    IMEX_INDEPENDENT
    for (size_t j = 0; j < period; j++) {
        at.whole.in[2 * j] = at.re[j];
        at.whole.in[2 * j + 1] = at.im[j];
    }
    imex_fourier_transform(modes->plans[way], at.whole);
    IMEX_INDEPENDENT
    for (size_t j = 0; j < period; j++) {
        at.re[j] = at.whole.out[2 * j];
        at.im[j] = at.whole.out[2 * j + 1];
    }
}

/* Up to the first end's mirror image and, if the two ends differ in sign, once more. */
IMEX_SPECIALISED void mirror(imex_real *line, const imex_real *from, size_t stride,
                             const imex_modes *modes)
{
    const imex_end *ends = modes->axis.ends;
    const size_t m = (size_t)modes->axis.side, image = 2 * (m - 1) + (size_t)ends[1].gap,
                 turn = image + (size_t)ends[0].gap;
    const imex_real sign = ends[1].sign;
    IMEX_INDEPENDENT
    for (size_t j = 0; j < m; j++) {
        line[image - j] = sign * from[j * stride];
        line[j] = from[j * stride];
    }
    if (ends[1].gap == 2)
        line[m] = 0;
    if (ends[0].gap == 2)
        line[turn - 1] = 0;
    for (size_t j = turn; j < modes->period; j++)
        line[j] = -line[j - turn];
}

/* A mode's Fourier coefficient is its own, turned by its phase. Their waves are `step` apart. */
IMEX_SPECIALISED void analyse(const imex_modes *modes, two_lines lines, buffers at, size_t step)
{
    const imex_real *cosines = modes->phases, *sines = cosines + modes->axis.side;
    const imex_real *re = at.re + imex_mode_of(modes, 0).wave,
                    *im = at.im + imex_mode_of(modes, 0).wave;
    mirror(at.re, lines.from[0], lines.stride, modes);
    mirror(at.im, lines.from[1], lines.stride, modes);
    take_transform(modes, IMEX_TO_MODES, at);
    IMEX_INDEPENDENT
    for (size_t k = 0; k < (size_t)modes->axis.side; k++) {
        lines.to[1][k * lines.stride] = cosines[k] * im[k * step] - sines[k] * re[k * step];
        lines.to[0][k * lines.stride] = cosines[k] * re[k * step] + sines[k] * im[k * step];
    }
}

/* The opposite wave has the opposite phase. */
IMEX_SPECIALISED void synthesise(const imex_modes *modes, two_lines lines, buffers at, size_t step)
{
    const imex_real *cosines = modes->phases, *sines = cosines + modes->axis.side;
    const size_t m = (size_t)modes->axis.side, first = imex_mode_of(modes, 0).wave,
                 opposite = modes->period - first;
    const imex_real scale = 1 / (imex_real)modes->period;
    vector_zero(at.re, 2 * modes->period + 2);
    IMEX_INDEPENDENT
    for (size_t k = 0; k < m; k++) {
        const imex_real a = lines.from[0][k * lines.stride], b = lines.from[1][k * lines.stride],
                        c = cosines[k], s = sines[k];
        at.re[opposite - k * step] = c * a + s * b;
        at.im[opposite - k * step] = c * b - s * a;
        at.re[first + k * step] = c * a - s * b;
        at.im[first + k * step] = c * b + s * a;
    }
    take_transform(modes, IMEX_FROM_MODES, at);
    IMEX_INDEPENDENT
    for (size_t j = 0; j < m; j++) {
        lines.to[1][j * lines.stride] = scale * at.im[j];
        lines.to[0][j * lines.stride] = scale * at.re[j];
    }
}

IMEX_SPECIALISED void transform_lines(const imex_modes *modes, imex_direction way, two_lines lines,
                                      buffers at, size_t step)
{
    if (way == IMEX_TO_MODES)
        analyse(modes, lines, at, step);
    else
        synthesise(modes, lines, at, step);
}

IMEX_DISPATCHED static void transform_either(const imex_modes *modes, imex_direction way,
                                             const two_lines *lines, const buffers *at)
{
    const size_t step = imex_mode_of(modes, 1).wave - imex_mode_of(modes, 0).wave;
    if (lines->stride == 1 && step == 1)
        transform_lines(
            modes, way,
            (two_lines){{lines->to[0], lines->to[1]}, {lines->from[0], lines->from[1]}, 1}, *at, 1);
    else
        transform_lines(modes, way, *lines, *at, step);
}

static size_t start_of(const imex_modes *modes, imex_blocks blocks, size_t line)
{
    const size_t side = (size_t)modes->axis.side;
    return blocks.inner == 1 ? line * side
                             : line / blocks.inner * side * blocks.inner + line % blocks.inner;
}

/* A last line without a partner goes with itself. */
void imex_mirrors_transform(const imex_modes *modes, imex_direction way, imex_real *to,
                            const imex_real *from, imex_blocks blocks, imex_real *scratch)
{
    const size_t count = blocks.count * blocks.inner;
    const buffers at = {scratch, scratch + modes->period + 1,
                        imex_fourier_lay_out(scratch + 2 * modes->period + 2, modes->period)};
    for (size_t line = 0; line < count; line += 2) {
        const size_t a = start_of(modes, blocks, line),
                     b = line + 1 < count ? start_of(modes, blocks, line + 1) : a;
        transform_either(modes, way,
                         &(two_lines){{to + a, to + b}, {from + a, from + b}, blocks.inner}, &at);
    }
}
