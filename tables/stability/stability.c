#include "stability/stability.h"

#include "order/order.h"
#include "stability/allowance.h"

#include <math.h>

enum { MOST_SWEPT_STAGES = 600 };

#define MOST_ALLOWANCE 0.02 /* beyond it the digits decide nothing */

static bool find_polynomial(characteristic *p, const tableau *method)
{
    sheet table;
    sheet_init(&table, method, &(reading){0}, 0);
    const bool is_in_reach = characteristic_init_sheet(p, &table);
    sheet_clear(&table);
    return is_in_reach;
}

/* p((1 + allowance) w, z), whose roots are in the unit disc where those of p are in the wider one.
 */
static void widen_circle(characteristic *p, double allowance)
{
    fmpq_poly_t radius;
    fmpq_t exact;
    fmpq_poly_init(radius);
    fmpq_init(exact);
    fmpq_one(exact);
    fmpq_div_2exp(exact, exact, (ulong)-ilogb(allowance));
    fmpq_add_si(exact, exact, 1);
    fmpq_poly_set_fmpq(radius, exact);
    for (slong first = 1; first <= p->degree; first++)
        for (slong k = first; k <= p->degree; k++)
            matrix_scale(&p->of_w[k], radius, p->field);
    fmpq_poly_clear(radius);
    fmpq_clear(exact);
}

static void decide(stability *result)
{
    characteristic simple;
    characteristic_init_copy(&simple, &result->polynomial);
    characteristic_simplify(&simple);
    result->vanishes_at_infinity = true;
    for (slong k = 0; k < simple.degree; k++)
        result->vanishes_at_infinity &= simple.of_w[k].columns < simple.of_w[simple.degree].columns;
    if (result->allowance > 0)
        widen_circle(&simple, result->allowance);
    result->sector = angle_find(&simple);
    result->a_stable = result->sector.is_right == ANSWER_YES && result->allowance > MOST_ALLOWANCE
                           ? ANSWER_UNKNOWN
                           : result->sector.is_right;
    result->l_stable = result->vanishes_at_infinity ? result->a_stable : ANSWER_NO;
    characteristic_clear(&simple);
}

bool stability_analyse(stability *result, const tableau *method, failure *why)
{
    *result = (stability){0};
    if ((method->sweeps + 1) * (tableau_stages(method) + 1) > MOST_SWEPT_STAGES ||
        !find_polynomial(&result->polynomial, method))
        return fail_input(why,
                          "%.100s is too large for an exact stability analysis; try a lower order "
                          "or fewer sweeps",
                          text_string(&method->short_name));
    verdict order = {0};
    failure ignored;
    if ((method->file.length || method->blocks[0]->spellings) &&
        order_check(&order, method, &(order_request){.is_brief = true}, &ignored) &&
        (order.residual > 0 || order.near_order))
        result->reading = order.near_order ? order.near_reading : order.reading;
    verdict_clear(&order);
    if (result->reading.kind != READ_EXACTLY)
        result->allowance = allowance_measure(&result->polynomial, method, &result->reading);
    if (result->polynomial.degree == 1)
        characteristic_cancel(&result->polynomial);
    decide(result);
    return true;
}

void stability_clear(stability *result) { characteristic_clear(&result->polynomial); }
