#include "stability/two_parts.h"

#include <lapack.h>
#include <math.h>
#include <string.h>

enum { CELLS = 150 };

const double two_parts_kappas[KAPPAS] = {1, 10, 100};

static double entry_of(const tableau *method, const char *stem, tableau_part part, slong index)
{
    return number_approximate(&tableau_find_part(method, stem, part)->values.entries[index],
                              &method->field);
}

bool two_parts_from(two_parts *self, const tableau *method)
{
    const int s = (int)tableau_stages(method);
    bool fits = method->shape == SHAPE_TWO_STEP && s <= MOST_PART_STAGES;
    *self = (two_parts){.stages = s};
    for (int k = 0; k < 2 * s * s && fits; k++) {
        const int table = k % 2, j = k / 2 % s, i = k / 2 / s;
        const tableau_part part = table == GHOST ? PART_GHOST : PART_NONE;
        self->c[j] = entry_of(method, "c", part, j);
        self->u[table][i] = entry_of(method, "u", part, i);
        self->a[table][i][j] = entry_of(method, "A", part, k / 2);
        self->b[table][i][j] = entry_of(method, "B", part, k / 2);
        self->u[VALID][s] = entry_of(method, "theta", part, 0);
        self->a[VALID][s][j] = entry_of(method, "v", part, j);
        self->b[VALID][s][j] = entry_of(method, "w", part, j);
        fits = j <= i || self->a[table][i][j] == 0;
    }
    return fits;
}

/* The inputs and the rows are y_(n-1), y_(n-2) and K of one partition, and then of the other. Adds
 * factor times one table's stage value of a partition, without its implicit term. */
static void add_known(double *sum, double factor, const two_parts *self, int table, int i, int part,
                      const double *step)
{
    const int half = self->stages + 2, size = 2 * half, first = part * half;
    sum[first] += factor * (1 - self->u[table][i]);
    sum[first + 1] += factor * self->u[table][i];
    for (int j = 0; j < self->stages; j++)
        sum[first + 2 + j] += factor * self->b[table][i][j];
    for (int j = 0; j < i; j++) {
        const double weight = factor * self->a[table][i][j], *slope = step + (first + 2 + j) * size;
        for (int k = 0; k < size; k++)
            sum[k] += weight * slope[k];
    }
}

int two_parts_step(double *step, const two_parts *self, coupling at)
{
    const int s = self->stages, half = s + 2, size = 2 * half;
    const double z = at.xi / (1 + at.xi), delta = 2 * at.eta / (1 + at.eta);
    const double own[] = {z, at.kappa * z}, other[] = {z, delta * at.kappa * z};
    memset(step, 0, (size_t)(size * size) * sizeof *step);
    for (int i = 0; i < s; i++) {
        double *slopes[] = {step + (2 + i) * size, step + (half + 2 + i) * size}, diagonal[2],
               across[2];
        for (int part = 0; part < 2; part++) {
            add_known(slopes[part], own[part], self, VALID, i, part, step);
            add_known(slopes[part], other[part], self, GHOST, i, !part, step);
            diagonal[part] = 1 - own[part] * self->a[VALID][i][i];
            across[part] = other[part] * self->a[GHOST][i][i];
        }
        const double inverse = 1 / (diagonal[0] * diagonal[1] - across[0] * across[1]);
        for (int k = 0; k < size; k++) {
            const double first = slopes[0][k], second = slopes[1][k];
            slopes[0][k] = (diagonal[1] * first + across[0] * second) * inverse;
            slopes[1][k] = (diagonal[0] * second + across[1] * first) * inverse;
        }
    }
    for (int part = 0; part < 2; part++) {
        add_known(step + part * half * size, 1, self, VALID, s, part, step);
        step[(part * half + 1) * size + part * half] = 1;
    }
    return size;
}

bool two_parts_is_stable(const two_parts *self, coupling at)
{
    double step[MOST_PART_SIZE * MOST_PART_SIZE], re[MOST_PART_SIZE], im[MOST_PART_SIZE],
        work[8 * MOST_PART_SIZE], total = 0;
    const int size = two_parts_step(step, self, at), one = 1, length = 8 * MOST_PART_SIZE;
    for (int k = 0; k < size * size; k++)
        total += step[k];
    int info = !isfinite(total);
    if (info == 0)
        LAPACK_dgeev("N", "N", &size, step, &size, re, im, NULL, &one, NULL, &one, work, &length,
                     &info);
    bool is_stable = info == 0;
    for (int k = 0; k < size && is_stable; k++)
        is_stable = hypot(re[k], im[k]) <= 1 + 1e-12;
    return is_stable;
}

double two_parts_stable_share(const two_parts *self, double kappa)
{
    int stable = 0;
    for (int i = 0; i < CELLS; i++)
        for (int j = 0; j < CELLS; j++)
            stable += two_parts_is_stable(
                self, (coupling){kappa, -(i + 0.5) / CELLS, -1 + 2 * (j + 0.5) / CELLS});
    return (double)stable / (CELLS * CELLS);
}
