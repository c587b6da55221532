#include "design/merit.h"

#include <lapack.h>
#include <math.h>

enum { ETAS = 14, XI_STEPS = 20, BISECTIONS = 7 };

#define FAIR_WEIGHT 2.5 /* the paper's largest; beyond it, stability is bought with accuracy */
#define PENALTY 0.05

static void add_free(design_space *self, double *entry, double least, double most)
{
    self->free[self->count].entry = entry;
    self->free[self->count].least = fmin(least, *entry);
    self->free[self->count++].most = fmax(most, *entry);
}

/* The weights B of a stage that its conditions fix begin here; the first ghost stage has no last.
 */
static int first_fixed(int table, int row, int stages)
{
    return row < stages && !(table == GHOST && row == 0);
}

void design_space_init(design_space *self, const two_parts *start, int order)
{
    const int s = start->stages;
    two_parts *own = &self->table;
    *self = (design_space){.table = *start, .order = order};
    add_free(self, &own->u[VALID][s], -0.5, 0.8);
    if (own->a[VALID][0][0] != 0)
        add_free(self, &own->a[VALID][0][0], 0.05, 1.5);
    for (int j = 0; j < s; j++)
        add_free(self, &own->c[j], 0, 1);
    for (int table = VALID; table <= GHOST; table++)
        for (int i = table; i < s + !table; i++) {
            if (i < s) {
                add_free(self, &own->u[table][i], -FAIR_WEIGHT, FAIR_WEIGHT);
                add_free(self, &own->b[table][i][0], -FAIR_WEIGHT, FAIR_WEIGHT);
            }
            for (int j = 0; j < i - table; j++)
                add_free(self, &own->a[table][i][j], -FAIR_WEIGHT, FAIR_WEIGHT);
        }
}

/* Equation 2.5 or 2.6 for one row. */
static bool solve_row(two_parts *own, int table, int i)
{
    const int s = own->stages, first = first_fixed(table, i, s), count = s - (i < s), one = 1;
    double system[MOST_DESIGN_ORDER * MOST_DESIGN_ORDER], *unknowns = own->b[table][i] + first;
    double powers[2][MOST_DESIGN_ORDER], target = 1;
    int pivots[MOST_DESIGN_ORDER], info = 0;
    for (int nu = 1; nu <= count; nu++) {
        target *= i < s ? own->c[i] : 1;
        double missing = (target + (nu % 2 ? 1 : -1) * own->u[table][i]) / nu;
        for (int j = 0; j < s; j++) {
            powers[0][j] = nu > 1 ? powers[0][j] * own->c[j] : 1;
            powers[1][j] = nu > 1 ? powers[1][j] * (own->c[j] - 1) : 1;
            missing -= own->a[table][i][j] * powers[0][j] +
                       (j < first ? own->b[table][i][j] * powers[1][j] : 0);
            if (j >= first && j < first + count)
                system[(j - first) * count + nu - 1] = powers[1][j];
        }
        unknowns[nu - 1] = missing;
    }
    LAPACK_dgesv(&count, &one, system, &count, pivots, unknowns, &count, &info);
    return info == 0;
}

bool design_space_set(design_space *self, const double *values)
{
    two_parts *own = &self->table;
    for (int k = 0; k < self->count; k++)
        *self->free[k].entry = values[k];
    bool ok = solve_row(own, VALID, own->stages);
    for (int i = 0; i < own->stages && ok; i++) {
        own->a[VALID][i][i] = own->a[VALID][0][0];
        ok = solve_row(own, VALID, i) && solve_row(own, GHOST, i);
    }
    return ok;
}

/* By elimination with pivoting. LAPACK's call alone would cost more than this at these sizes. */
static void reduce_to_hessenberg(double *m, int n)
{
    for (int k = 1; k + 1 < n; k++) {
        int pivot = k;
        for (int i = k + 1; i < n; i++)
            pivot = fabs(m[i * n + k - 1]) > fabs(m[pivot * n + k - 1]) ? i : pivot;
        for (int j = 0; j < 2 * n && pivot != k; j++) {
            double *x = j < n ? &m[k * n + j] : &m[(j - n) * n + k],
                   *y = j < n ? &m[pivot * n + j] : &m[(j - n) * n + pivot];
            const double kept = *x;
            *x = *y;
            *y = kept;
        }
        for (int i = k + 1; i < n && m[k * n + k - 1] != 0; i++) {
            const double factor = m[i * n + k - 1] / m[k * n + k - 1];
            for (int j = k - 1; j < n; j++)
                m[i * n + j] -= factor * m[k * n + j];
            for (int j = 0; j < n; j++)
                m[j * n + k] += factor * m[j * n + i];
        }
    }
}

/* Schur and Cohn's test of the characteristic polynomial: ten times as fast as the eigenvalues. */
static bool is_stable(const two_parts *table, coupling at)
{
    enum { MOST = 2 * MOST_DESIGN_ORDER + 4 };
    double m[MOST * MOST], p[MOST + 1][MOST + 1] = {{1}};
    const int n = two_parts_step(m, table, at);
    reduce_to_hessenberg(m, n);
    for (int k = 1; k <= n; k++) {
        double below = 1;
        for (int j = 0; j < k; j++)
            p[k][j + 1] = p[k - 1][j];
        for (int i = k - 1; i >= 0; i--) {
            for (int j = 0; j <= i; j++)
                p[k][j] -= below * m[i * n + k - 1] * p[i][j];
            below *= i > 0 ? m[i * n + i - 1] : 0;
        }
    }
    for (int k = n; k > 0; k--) {
        const double reflection = p[k][0] / p[k][k];
        if (!(fabs(reflection) < 1))
            return false;
        for (int j = 0; j < k; j++)
            p[k - 1][j] = p[k][j + 1] - reflection * p[k][k - 1 - j];
    }
    return true;
}

static double stable_extent(const two_parts *table, double kappa, double eta)
{
    int reached = 0;
    while (reached < XI_STEPS &&
           is_stable(table, (coupling){kappa, -(reached + 0.9) / XI_STEPS, eta}))
        reached++;
    double low = fmax(reached - 0.1, 0) / XI_STEPS, high = (reached + 0.9) / XI_STEPS;
    for (int k = 0; k < BISECTIONS + (reached == 0) * 5 && reached < XI_STEPS; k++)
        *(is_stable(table, (coupling){kappa, -(low + high) / 2, eta}) ? &low : &high) =
            (low + high) / 2;
    return low;
}

double design_merit(const two_parts *table)
{
    double excess = 0, total = 0;
    for (int k = 0; k < 2 * (table->stages + 1) * table->stages; k++)
        excess += fmax(0, fabs(table->b[k % 2][k / 2 / table->stages][k / 2 % table->stages]) -
                              FAIR_WEIGHT);
    for (int k = 0; k < KAPPAS * ETAS; k++) /* each kappa has other etas, so fewer gaps are left */
        total += stable_extent(table, two_parts_kappas[k % KAPPAS],
                               -1 + 2 * (k + 0.5) / (KAPPAS * ETAS));
    return total / (KAPPAS * ETAS) - PENALTY * log1p(excess);
}
