#include "order/conditions.h"

#include <float.h>
#include <math.h>

bool judge_accepts(const judge *self, const number *residual, double *size)
{
    *size = 0;
    if (fmpq_poly_is_zero(residual))
        return true;
    const field *in = &self->method->field;
    arb_t ball;
    fmpq_poly_t excess;
    arb_init(ball);
    fmpq_poly_init(excess);
    number_enclose(ball, residual, in, DBL_MANT_DIG);
    *size = fmin(fmax(fabs(arf_get_d(arb_midref(ball), ARF_RND_NEAR)), DBL_MIN), DBL_MAX);
    fmpq_poly_scalar_mul_si(excess, residual, arf_sgn(arb_midref(ball)));
    fmpq_poly_sub_fmpq(excess, excess, self->tolerance);
    const bool accepted = number_sign(excess, in) <= 0;
    arb_clear(ball);
    fmpq_poly_clear(excess);
    return accepted;
}

void order_check(verdict *found, const tableau *method, const fmpq_t tolerance)
{
    const judge self = {method, tolerance};
    check_multiderivative(found, &self);
}

void verdict_clear(verdict *found) { text_clear(&found->limit); }
