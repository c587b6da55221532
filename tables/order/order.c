#include "order/conditions.h"

#include <float.h>
#include <math.h>

bool judge_accepts(const judge *self, const number *residual, double *size)
{
    *size = 0;
    if (fmpq_poly_is_zero(residual))
        return true;
    const field *in = &self->method->field;
    fmpq_poly_t excess;
    fmpq_poly_init(excess);
    *size = fmin(fmax(fabs(number_approximate(residual, in)), DBL_MIN), DBL_MAX);
    fmpq_poly_scalar_mul_si(excess, residual, number_sign(residual, in));
    fmpq_poly_sub_fmpq(excess, excess, self->tolerance);
    const bool accepted = number_sign(excess, in) <= 0;
    fmpq_poly_clear(excess);
    return accepted;
}

void order_check(verdict *found, const tableau *method, const fmpq_t tolerance)
{
    found->embedded_order = -1;
    const judge self = {method, tolerance};
    (method->shape == SHAPE_PARALLEL_GLM ? check_parallel_glm : check_multiderivative)(found,
                                                                                       &self);
}

void verdict_clear(verdict *found) { text_clear(&found->limit); }
