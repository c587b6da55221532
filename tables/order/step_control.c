/* Time is in units of the old step and counts from its end. The solution is y = t^degree, and each
 * polynomial below is one in the ratio r, unless it is named as one in t. */
#include "order/step_control.h"

#include "methods/nodes.h"

typedef struct experiment {
    const tableau *method;
    const control_numbers *numbers;
    slong stages;
    fmpq_mat_t nodes;
    fmpq_poly_t y, slope;        /* in t */
    fmpq_poly_t value, integral; /* in t: what the numbers make of the old slopes */
} experiment;

void control_numbers_init(control_numbers *self, const tableau *method)
{
    *self = (control_numbers){0};
    history_init(&self->past, method);
    if (method->shape == SHAPE_PARALLEL_GLM) {
        self->gathers = history_gathers(method);
        self->origin = history_find_errors(method).origin;
    }
    fmpq *limits = _fmpq_vec_init(3);
    for (int k = 0; k < 3; k++)
        fmpq_set_si(limits + k, k - 1, 1);
    for (int k = 0; k < 2; k++) {
        self->quadratures[k] = _fmpq_vec_init(self->past.count);
        for (slong j = 0; j < self->past.count; j++)
            history_weight(self->quadratures[k] + j, &self->past, j, limits + k, limits + k + 1);
    }
    _fmpq_vec_clear(limits, 3);
}

void control_numbers_clear(control_numbers *self)
{
    for (int k = 0; k < 2; k++)
        _fmpq_vec_clear(self->quadratures[k], self->past.count);
    history_clear(&self->past);
}

static const fmpq *node(const experiment *self, slong j)
{
    return fmpq_mat_entry(self->nodes, 0, j);
}

/* The kernel's stored node, which is meant to be c_j - 1. */
static const fmpq *past_node(const experiment *self, slong j)
{
    return self->numbers->past.nodes + self->stages - 1 - j;
}

/* The slopes are the true ones, at the table's own nodes. */
static void take_old_slopes(experiment *self, slong degree)
{
    const history *past = &self->numbers->past;
    fmpq *differences = _fmpq_vec_init(self->stages + 1), *work = differences + self->stages;
    fmpq_poly_t term;
    fmpq_poly_init(term);
    fmpq_poly_zero(self->y);
    fmpq_poly_set_coeff_si(self->y, degree, 1);
    fmpq_poly_derivative(self->slope, self->y);
    for (slong k = 0; k < self->stages; k++) {
        fmpq_sub_si(work, node(self, self->stages - 1 - k), 1);
        fmpq_poly_evaluate_fmpq(differences + k, self->slope, work);
    }
    fmpq_poly_zero(self->value);
    fmpq_poly_zero(self->integral);
    for (slong k = 0; k < self->stages; k++) {
        fmpq_poly_scalar_mul_fmpq(term, past->basis + k, differences + k);
        fmpq_poly_add(self->value, self->value, term);
        fmpq_poly_scalar_mul_fmpq(term, past->integrals + k, differences + k);
        fmpq_poly_add(self->integral, self->integral, term);
        for (slong j = self->stages - 1; j > k; j--) {
            fmpq_sub(differences + j, differences + j, differences + j - 1);
            fmpq_sub(work, past->nodes + j, past->nodes + j - k - 1);
            fmpq_div(differences + j, differences + j, work);
        }
    }
    fmpq_poly_clear(term);
    _fmpq_vec_clear(differences, self->stages + 1);
}

/* How a polynomial p in t enters a sum: as p(x), as p(r x), or as the scaled slope r p(r x). */
typedef enum placing { AT_OLD_TIME, AT_NEW_TIME, AS_NEW_SLOPE } placing;

static void add(fmpq_poly_t sum, int sign, const fmpq_poly_t p, placing how, const fmpq_t x)
{
    fmpq_poly_t term, time;
    fmpq_poly_init(term);
    fmpq_poly_init(time);
    fmpq_poly_set_coeff_fmpq(time, how != AT_OLD_TIME, x);
    fmpq_poly_compose(term, p, time);
    fmpq_poly_shift_left(term, term, how == AS_NEW_SLOPE);
    (sign > 0 ? fmpq_poly_add : fmpq_poly_sub)(sum, sum, term);
    fmpq_poly_clear(term);
    fmpq_poly_clear(time);
}

/* External stage i is to become y(r c_i) - lambda r f_I(r c_i). It misses that by `of_both` for a
 * slope in f_E, and by `of_both` + lambda `of_implicit` for one in f_I. */
static bool keeps_external_stage(const experiment *self, slong i)
{
    const fmpq *c = node(self, i);
    fmpq_t time;
    fmpq_poly_t of_both, of_implicit;
    fmpq_init(time);
    fmpq_poly_init(of_both);
    fmpq_poly_init(of_implicit);
    if (self->numbers->gathers) {
        fmpq_sub_si(time, node(self, self->numbers->origin), 1);
        add(of_both, 1, self->y, AT_OLD_TIME, time);
        add(of_both, -1, self->integral, AT_OLD_TIME, past_node(self, self->numbers->origin));
    } else {
        add(of_both, 1, self->y, AT_OLD_TIME, c);
        add(of_both, -1, self->integral, AT_OLD_TIME, c);
        add(of_implicit, -1, self->slope, AT_OLD_TIME, c);
        add(of_implicit, 1, self->value, AT_OLD_TIME, c);
    }
    add(of_both, 1, self->integral, AT_NEW_TIME, c);
    add(of_both, -1, self->y, AT_NEW_TIME, c);
    add(of_implicit, -1, self->value, AS_NEW_SLOPE, c);
    add(of_implicit, 1, self->slope, AS_NEW_SLOPE, c);
    const bool keeps =
        fmpq_poly_is_zero(of_both) && (fmpq_poly_is_zero(of_implicit) ||
                                       matrix_is_zero(tableau_block(self->method, "lambda", 0)));
    fmpq_clear(time);
    fmpq_poly_clear(of_both);
    fmpq_poly_clear(of_implicit);
    return keeps;
}

/* Old slope j is to become r y'(r (c_j - 1)), and the older solution y(-r). */
static bool keeps_old_step(const experiment *self, slong j)
{
    fmpq_t time;
    fmpq_poly_t of_slope, of_solution;
    fmpq_init(time);
    fmpq_poly_init(of_slope);
    fmpq_poly_init(of_solution);
    fmpq_sub_si(time, node(self, j), 1);
    add(of_slope, 1, self->value, AS_NEW_SLOPE, past_node(self, j));
    add(of_slope, -1, self->slope, AS_NEW_SLOPE, time);
    fmpq_set_si(time, -1, 1);
    add(of_solution, 1, self->integral, AT_NEW_TIME, time);
    add(of_solution, -1, self->y, AT_NEW_TIME, time);
    const bool keeps = fmpq_poly_is_zero(of_slope) && fmpq_poly_is_zero(of_solution);
    fmpq_clear(time);
    fmpq_poly_clear(of_slope);
    fmpq_poly_clear(of_solution);
    return keeps;
}

static bool change_is_exact(const experiment *self)
{
    bool is_exact = true;
    for (slong j = 0; j < self->stages && is_exact; j++)
        is_exact = self->method->shape == SHAPE_TWO_STEP ? keeps_old_step(self, j)
                                                         : keeps_external_stage(self, j);
    return is_exact;
}

/* With more stages than its order, a two-step method compares a quadrature with the step itself. */
static bool estimates_by_its_step(const experiment *self)
{
    return self->method->shape == SHAPE_TWO_STEP && self->method->order < self->stages;
}

/* The step is taken as exact here; its own order is known. */
static void estimate_two_step(fmpq_poly_t estimate, const experiment *self)
{
    fmpq_poly_t term;
    fmpq_poly_init(term);
    for (slong j = 0; j < self->stages; j++) {
        fmpq_poly_scalar_mul_fmpq(term, self->slope, self->numbers->quadratures[0] + j);
        add(estimate, 1, term, AS_NEW_SLOPE, node(self, j));
        fmpq_poly_scalar_mul_fmpq(term, self->value, self->numbers->quadratures[1] + j);
        if (!estimates_by_its_step(self))
            add(estimate, -1, term, AS_NEW_SLOPE, past_node(self, j));
    }
    if (estimates_by_its_step(self))
        fmpq_poly_sub(estimate, estimate, self->y);
    fmpq_poly_clear(term);
}

static void find_estimate(fmpq_poly_t estimate, const experiment *self)
{
    fmpq_poly_zero(estimate);
    if (self->method->shape == SHAPE_TWO_STEP) {
        estimate_two_step(estimate, self);
        return;
    }
    add(estimate, 1, self->slope, AS_NEW_SLOPE, node(self, self->stages - 1));
    add(estimate, -1, self->value, AS_NEW_SLOPE, node(self, self->stages - 1));
}

/* Descartes' rule: coefficients of one sign leave no positive root. */
static bool may_vanish(const fmpq_poly_t p)
{
    bool has_sign[3] = {false};
    for (slong k = 0; k < fmpq_poly_length(p); k++)
        has_sign[1 + fmpz_sgn(p->coeffs + k)] = true;
    return has_sign[0] == has_sign[2];
}

/* No rule on s slopes is exact beyond degree 2 s. */
static void run(control_verdict *found, experiment *self)
{
    fmpq_poly_t estimate;
    fmpq_poly_init(estimate);
    for (slong degree = 1; degree <= 2 * self->stages + 1 &&
                           FLINT_MAX(found->change_order, found->estimate_order) == degree - 1;
         degree++) {
        take_old_slopes(self, degree);
        if (found->change_order == degree - 1)
            found->change_order += change_is_exact(self);
        if (found->estimate_order == degree - 1) {
            find_estimate(estimate, self);
            found->estimate_order += fmpq_poly_is_zero(estimate);
        }
    }
    found->may_be_blind = may_vanish(estimate);
    if (estimates_by_its_step(self) && found->estimate_order > self->method->order) {
        found->estimate_order = self->method->order; /* it is then the local error itself */
        found->may_be_blind = false;
    }
    fmpq_poly_clear(estimate);
}

control_verdict control_check(const tableau *method, const control_numbers *numbers)
{
    experiment self = {.method = method, .numbers = numbers, .stages = tableau_stages(method)};
    fmpq_poly_struct *polynomials[] = {self.y, self.slope, self.value, self.integral};
    control_verdict found = {.promised_order = FLINT_MIN(method->order, self.stages)};
    nodes_init_from(self.nodes, method);
    for (int k = 0; k < 4; k++)
        fmpq_poly_init(polynomials[k]);
    run(&found, &self);
    for (int k = 0; k < 4; k++)
        fmpq_poly_clear(polynomials[k]);
    fmpq_mat_clear(self.nodes);
    return found;
}
