/* Chooses among the readings of a table, and gathers the verdict. */
#include "order/order.h"

#include <math.h>

enum { MOST_READINGS = 3, LAST_NEAR_ORDER = 4, DOUBTFUL_DIGITS = 4 };

#define NEAR_MISS 1e-9
#define FAR_MISS 1e-5

typedef struct trial {
    sheet table;
    findings found;
} trial;

static int list_readings(reading *readings, const tableau *method, const order_request *asked)
{
    const reading measured = reading_of(method);
    int count = 0;
    for (int kind = READ_EXACTLY; kind <= READ_AS_MIXED; kind++) {
        const bool is_asked =
            kind == READ_EXACTLY || (kind == READ_TO_TOLERANCE && asked->tolerance > 0);
        if (asked->has_tolerance ? !is_asked : !reading_applies(&measured, (reading_kind)kind))
            continue;
        readings[count] = measured;
        readings[count].kind = (reading_kind)kind;
        readings[count++].tolerance = asked->tolerance;
    }
    return count;
}

static bool is_in_doubt(const findings *found)
{
    return found->of[OF_STEP].doubted <= found->of[OF_STEP].possible;
}

/* Fractions cannot be so far from what they approximate. */
static bool has_plain_misses(const findings *exact, const reading *measured)
{
    bool are_plain = measured->digits == 0 && exact->of[OF_STEP].sure > 2;
    for (const finding *own = exact->of; own < exact->of + GROUPS; own++)
        are_plain &= own->miss_count == 0 ||
                     own->misses[0].size > exp2(-0.75 * (double)measured->fraction_bits);
    return are_plain;
}

/* The strictest reading with the highest score; but one in doubt, if it ties. */
static int choose_reading(const trial *trials, int count)
{
    int best = 0;
    for (int k = 1; k < count; k++) {
        const long gain = findings_score(&trials[k].found) - findings_score(&trials[best].found);
        if (gain > 0 || (gain == 0 && best == 0 && is_in_doubt(&trials[k].found)))
            best = k;
    }
    return best;
}

/* Where the exact reading only ties, some of its misses may be mere rounding. */
static void prefer_real_misses(findings *exact, const findings *rounded)
{
    for (int rows = 0; rows < GROUPS; rows++) {
        const finding *other = &rounded->of[rows];
        if (other->miss_count == 0 || other->possible != exact->of[rows].possible)
            continue;
        exact->of[rows].miss_count = other->miss_count;
        for (int k = 0; k < other->miss_count; k++)
            exact->of[rows].misses[k] = (miss){other->misses[k].which, other->misses[k].size, 0};
    }
}

static double largest_coefficient(const tableau *method)
{
    double largest = 0;
    for (size_t k = 0; k < method->block_count; k++)
        if (method->blocks[k]->label[0] != 'c')
            largest = fmax(largest, matrix_largest(&method->blocks[k]->values, &method->field));
    return largest;
}

static void summarise(verdict *result, sheet *table, const order_request *asked)
{
    const tableau *method = table->method;
    findings *found = &result->found;
    const long rule_order = found->of[OF_STEP].sure;
    if (method->shape == SHAPE_PREDICTOR_CORRECTOR)
        examine_sweeps(found, table);
    result->reading = table->reading;
    found->reading = &result->reading;
    result->order = found->of[OF_STEP].sure;
    result->stage_order = FLINT_MIN(found->of[OF_STAGES].sure, rule_order);
    result->embedded_order = found->of[OF_EMBEDDED].sure;
    for (int rows = OF_EMBEDDED; rows >= (result->residual > 0 ? OF_STEP : OF_STAGES); rows--) {
        result->residual = fmax(result->residual, found->of[rows].residual);
        result->tolerance = fmax(result->tolerance, found->of[rows].tolerance);
    }
    if (asked->is_brief)
        return;
    result->error_norm = examine_error_norm(method, found);
    result->largest_coefficient = largest_coefficient(method);
    for (int colour = 0;
         colour < COLOURS && method->shape == SHAPE_RUNGE_KUTTA && tableau_is_pair(method);
         colour++) {
        findings part;
        examine_table(&part, table, colour, NEEDED_WORK);
        result->part_orders[colour] = part.of[OF_STEP].sure;
    }
}

/* The largest miss that is small enough to be the work of wrong last digits; or 0. */
static double near_miss(const verdict *result)
{
    double largest = 0;
    for (const finding *own = result->found.of; own < result->found.of + GROUPS; own++) {
        const double size = own->miss_count ? own->misses[0].size : 0;
        const double near = fmax(own->misses[0].which.order <= LAST_NEAR_ORDER ? NEAR_MISS : 0,
                                 pow(10, DOUBTFUL_DIGITS - result->reading.digits));
        largest = size < fmin(near, FAR_MISS) ? fmax(size, largest) : largest;
    }
    return result->reading.digits ? largest : 0;
}

static void try_fewer_digits(verdict *result, const tableau *method)
{
    const double size = near_miss(result);
    if (size == 0)
        return;
    reading *fewer = &result->near_reading;
    const int digits = (int)-log10(size) - 1;
    *fewer = (reading){.kind = READ_AS_ROUNDED, .digits = digits, .place = -digits};
    trial shortened;
    sheet_init(&shortened.table, method, fewer, reading_bits(fewer));
    if (examine_table(&shortened.found, &shortened.table, EITHER_COLOUR, NEEDED_WORK) &&
        method->shape != SHAPE_PREDICTOR_CORRECTOR &&
        shortened.found.of[OF_STEP].sure > result->order) {
        result->near_order = shortened.found.of[OF_STEP].sure;
        result->near_embedded_order = shortened.found.of[OF_EMBEDDED].sure;
        result->near_stage_order = shortened.found.of[OF_STAGES].sure;
        if (digits + DOUBTFUL_DIGITS >= result->reading.digits) /* no one entry is to blame */
            repairs_clear(&result->repairs);
    }
    sheet_clear(&shortened.table);
}

bool order_check(verdict *result, const tableau *method, const order_request *asked, failure *why)
{
    *result = (verdict){.part_orders = {-1, -1}, .error_norm = NAN};
    reading readings[MOST_READINGS];
    trial trials[MOST_READINGS];
    int count = list_readings(readings, method, asked);
    bool ok = false;
    for (int k = 0; k < count; k++) {
        sheet_init(&trials[k].table, method, &readings[k], reading_bits(&readings[k]));
        ok |= examine_table(&trials[k].found, &trials[k].table, EITHER_COLOUR, NEEDED_WORK);
        count = k == 0 && !asked->has_tolerance && has_plain_misses(&trials[0].found, readings)
                    ? 1
                    : count;
    }
    int best = choose_reading(trials, count);
    result->repairs.score = findings_score(&trials[best].found) + 1;
    for (int k = 0; k < count && ok && method->file.length && !asked->is_brief; k++)
        if (k >= best &&
            repairs_search(&result->repairs, &trials[k].table, &trials[k].found, asked->wanted))
            best = k;
    result->found = trials[best].found;
    if (best == 0 && count > 1)
        prefer_real_misses(&result->found, &trials[1].found);
    if (ok)
        summarise(result, &trials[best].table, asked);
    if (ok && !asked->has_tolerance)
        try_fewer_digits(result, method);
    for (int k = 0; k < count; k++)
        sheet_clear(&trials[k].table);
    return ok || fail_input(why,
                            "%.100s: no starting values follow from U and V; 1 must be a simple "
                            "eigenvalue of V, or else c be given, with A = lambda I and U = I",
                            text_string(&method->short_name));
}

void verdict_clear(verdict *result) { repairs_clear(&result->repairs); }
