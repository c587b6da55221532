#include "order/repair.h"

#include "tableau/entry.h"

#include <math.h>

enum { LAST_SUSPICIOUS_ORDER = 6 };

#define SEARCH_WORK 1e8

long findings_score(const findings *self)
{
    const long order = self->of[OF_STEP].sure;
    return order + FLINT_MIN(self->of[OF_STAGES].sure, order + 1) + self->of[OF_EMBEDDED].sure;
}

void repairs_clear(repairs *self)
{
    for (int k = 0; k < self->count; k++)
        text_clear(&self->found[k].value);
    self->count = 0;
}

/* A sound method of low order is often one entry from the next order: implicit Euler from the
 * midpoint rule. */
static bool is_telling(const findings *after, const findings *before, long wanted)
{
    bool gains_first = false;
    for (int rows = 0; rows < GROUPS; rows++) {
        if (after->of[rows].sure < before->of[rows].sure)
            return false;
        gains_first |= before->of[rows].possible < 1 && after->of[rows].sure >= 1;
    }
    const long from = before->of[OF_STEP].sure, to = after->of[OF_STEP].sure;
    return gains_first || to >= from + 2 || (from < wanted && to >= wanted) ||
           (to > from && (before->of[OF_STEP].miss_count > 1 ||
                          findings_score(after) >= findings_score(before) + 2));
}

/* A ball is written to the digits that its radius allows. */
static void write_value(text *output, const sheet *table, const scalar *value)
{
    if (!table->in.bits) {
        entry_write_exact(output, table->method, &value->exact);
        return;
    }
    fmpq_t middle;
    fmpq_init(middle);
    if (!arb_contains_zero(&value->ball))
        arf_get_fmpq(middle, arb_midref(&value->ball));
    const double size = log10(fabs(fmpq_get_d(middle)) + 1e-300);
    const double doubt = log10(2) * mag_get_d_log2_approx(arb_radref(&value->ball));
    const slong most = table->reading.digits ? table->reading.digits : table->in.bits / 4;
    rational_write_decimal(
        output, middle, (slong)fmax(1, fmin(floor(size) - floor(doubt - 0.3) + 1, (double)most)));
    fmpq_clear(middle);
}

/* One secant step, which is exact where the condition is linear in the entry. */
static bool solve_for(scalar *entry, sheet *table, const condition *which, const scalar *residual)
{
    arithmetic *in = &table->in;
    scalar *work = scalars_create(2, in), *slope = work, *step = work + 1;
    scalar_set_whole(step, 1, in);
    scalar_add(entry, 1, step, in);
    bool ok = examine_condition(slope, table, which);
    scalar_add(entry, -1, step, in);
    scalar_add(slope, -1, residual, in);
    ok = ok && !scalar_may_be_zero(slope, in);
    if (ok && in->bits)
        mag_zero(arb_radref(&slope->ball));
    if (ok) {
        scalar_invert(slope, slope, in);
        scalar_add_product(entry, -1, residual, slope, in);
    }
    scalars_free(work, 2, in);
    return ok;
}

static void try_entry(repairs *best, sheet *table, const findings *before, long wanted,
                      const miss *failed, const scalar *residual, repair where)
{
    scalar *entry = &sheet_values(table, where.block)[where.index],
           *kept = scalars_create(1, &table->in);
    scalar_set(kept, entry, &table->in);
    findings after;
    bool is_new = solve_for(entry, table, &failed->which, residual) &&
                  examine_table(&after, table, EITHER_COLOUR, NEEDED_WORK) &&
                  is_telling(&after, before, wanted) && findings_score(&after) >= best->score;
    if (is_new && findings_score(&after) > best->score)
        repairs_clear(best);
    for (int k = 0; k < best->count; k++)
        is_new &= best->found[k].block != where.block || best->found[k].index != where.index;
    if (is_new && best->count < MOST_REPAIRS) {
        where.order = after.of[OF_STEP].sure;
        write_value(&where.value, table, entry);
        best->score = findings_score(&after);
        best->found[best->count++] = where;
    }
    scalar_set(entry, kept, &table->in);
    scalars_free(kept, 1, &table->in);
}

/* A stage's own condition holds only its row of each matrix. */
static bool may_matter(const block *each, slong index, const miss *failed, slong stages)
{
    const bool is_local =
        failed->which.tree == NO_TREE && each->dimensions == 2 && failed->which.order > 0;
    return !each->is_derived &&
           (!is_local || index / each->values.columns == failed->which.row % stages ||
            (failed->which.row >= stages && each->label[0] == 'A'));
}

/* A mistyped entry shows in the lowest orders, and every Runge-Kutta method has a low stage order.
 */
static bool is_suspicious(const miss *failed, group rows, const tableau *method, long wanted)
{
    if (rows == OF_STAGES && method->shape == SHAPE_RUNGE_KUTTA)
        return failed->which.order == 1;
    return failed->which.tree == NO_TREE ||
           failed->which.order <= FLINT_MAX(LAST_SUSPICIOUS_ORDER, wanted);
}

bool repairs_search(repairs *best, sheet *table, const findings *before, long wanted)
{
    const tableau *method = table->method;
    const double limit = table->in.work + SEARCH_WORK;
    const long score = best->score - (best->count == 0);
    scalar *residual = scalars_create(1, &table->in);
    for (int rows = 0; rows < GROUPS; rows++) {
        const miss *failed = before->of[rows].misses;
        if (!before->of[rows].miss_count || failed->which.order > before->of[rows].doubted ||
            !is_suspicious(failed, (group)rows, method, wanted) ||
            !examine_condition(residual, table, &failed->which))
            continue;
        for (size_t k = 0; k < method->block_count; k++) {
            const block *each = method->blocks[k];
            for (slong index = 0;
                 index < each->values.rows * each->values.columns && table->in.work < limit;
                 index++)
                if (may_matter(each, index, failed, tableau_stages(method)))
                    try_entry(best, table, before, wanted, failed, residual,
                              (repair){.block = each, .index = index});
        }
    }
    scalars_free(residual, 1, &table->in);
    return best->count > 0 && best->score > score;
}
