#include "newton/iterate.h"

/* Far above the noise ceiling, and small enough for the residual to be linear. */
#define PROBE_SIZE (256 * IMEX_NOISE_CEILING)

/* Cancellation inside f, as in exp(y) - 1, leaves noise at the level of earlier, larger states. */
#define PEAK_NOISE (16 * REAL_EPSILON)

static imex_status evaluate(imex_iterate *iterate)
{
    const imex_equation *equation = iterate->equation;
    return equation->residual(iterate->worker, equation->data, iterate->x, iterate->residual);
}

static imex_status correct(imex_iterate *iterate)
{
    const imex_equation *equation = iterate->equation;
    imex_worker *worker = iterate->worker;
    imex_real *correction = iterate->correction;
    imex_copy(correction, iterate->residual, iterate->length);
    const imex_status status = equation->solve
                                   ? equation->solve(worker, equation->data, correction)
                                   : imex_solve_product(worker, equation->matrix, correction);
    if (status)
        return status;
    return imex_require_finite(worker, correction, iterate->length, "Newton's correction",
                               equation->t);
}

static imex_status refresh(const imex_iterate *iterate, imex_real least_response)
{
    const imex_equation *equation = iterate->equation;
    const imex_real step = iterate->system->scale * iterate->worker->attempt.h;
    const imex_status status =
        imex_linear_refresh(iterate->worker, equation->matrix, step, equation->t, iterate->x);
    return status ? status : imex_iterate_require_response(iterate, least_response);
}

imex_newton_state imex_iterate_give_up(imex_iterate *iterate, const char *reason)
{
    return imex_iterate_end(iterate, imex_fail(&iterate->worker->fault, IMEX_NO_CONVERGENCE,
                                               "Newton's iteration for the stage at t = %.15g %s",
                                               (double)iterate->equation->t, reason));
}

imex_status imex_iterate_solve(imex_iterate *iterate, const imex_newton_policy *policy,
                               imex_newton_state state)
{
    for (int iterations = 0; state < IMEX_IS_SOLVED;) {
        imex_newton_state next = IMEX_NEEDS_CORRECTION;
        if (state == IMEX_NEEDS_RESIDUAL || state == IMEX_NEEDS_BOTH) {
            iterate->status = evaluate(iterate);
            next = state == IMEX_NEEDS_BOTH ? IMEX_NEEDS_MATRIX : IMEX_NEEDS_CORRECTION;
        } else if (state == IMEX_NEEDS_MATRIX) {
            iterate->status = refresh(iterate, policy->least_response);
        } else if (iterations++ == policy->most_iterations) {
            state = imex_iterate_give_up(iterate, "did not converge; take smaller time steps");
            continue;
        } else {
            iterate->worker->statistics.newton_iterations++;
            iterate->status = correct(iterate);
        }
        if (!iterate->status)
            state = state == IMEX_NEEDS_CORRECTION ? policy->judge(iterate, policy->data) : next;
        else if (policy->recover && imex_is_recoverable(iterate->status))
            state = policy->recover(iterate, policy->data, state);
        else
            state = IMEX_HAS_FAILED;
    }
    return state == IMEX_IS_SOLVED ? IMEX_OK : iterate->status;
}

/* The first vector is a state; the others are measured against it as well as themselves. */
static void update_scale(imex_iterate *iterate)
{
    const imex_operator *op = iterate->system->op;
    const imex_real *x = iterate->x, *correction = iterate->correction;
    const imex_real largest = imex_largest(iterate->worker, x, iterate->n);
    const imex_real decay =
        largest < op->diagnosis.reach_basis ? largest / op->diagnosis.reach_basis : 1;
    imex_real *scale = iterate->scale;
    for (size_t i = 0; i < iterate->length; i++)
        scale[i] = real_max(real_abs(x[i]), real_abs(x[i] - correction[i]));
    for (size_t i = 0; i < iterate->n; i++)
        scale[i] += decay * op->diagnosis.reach[i] + REAL_TINY;
    for (size_t first = iterate->n; first < iterate->length; first += iterate->n)
        vector_add(scale + first, 1, scale, iterate->n);
}

imex_measure imex_iterate_measure(imex_iterate *iterate)
{
    update_scale(iterate);
    const imex_real floor = PEAK_NOISE * iterate->system->experience.peak;
    imex_measure measure = {0};
    for (size_t i = 0; i < iterate->length; i++) {
        const imex_real size = real_abs(iterate->correction[i]), weight = 1 / iterate->scale[i];
        measure.error = real_max(size * weight, measure.error);
        measure.residual =
            real_max((real_abs(iterate->residual[i]) - floor) * weight, measure.residual);
        if (size > IMEX_NOISE_CEILING * iterate->scale[i] + floor)
            measure.unsettled = real_max(size, measure.unsettled);
    }
    imex_real all[] = {measure.error, measure.residual, measure.unsettled};
    imex_ranks_largest(iterate->worker->space, all, 3);
    return (imex_measure){all[0], all[1], all[2]};
}

imex_status imex_iterate_require_response(const imex_iterate *iterate, imex_real least)
{
    const int degree = iterate->worker->setup->method->derivative_order + 1; /* of M, in J */
    return imex_linear_require_response(iterate->worker, iterate->equation->matrix, degree, least);
}

/* Away from zero, which is where most domains end. */
static imex_real nudge(const imex_iterate *iterate, size_t i)
{
    const imex_real size = PROBE_SIZE * vector_dither(i) * iterate->scale[i];
    return iterate->x[i] < 0 ? -size : size;
}

imex_status imex_iterate_probe(const imex_iterate *iterate, imex_real *spare,
                               imex_response *response)
{
    imex_iterate moved = *iterate;
    moved.x = moved.correction = spare;
    moved.residual = spare + iterate->length;
    for (size_t i = 0; i < iterate->length; i++)
        moved.x[i] = iterate->x[i] + nudge(iterate, i);
    imex_status status = evaluate(&moved);
    if (!status)
        status = correct(&moved);
    *response = (imex_response){0};
    for (size_t i = 0; i < iterate->length && !status; i++) {
        const imex_real ratio = (moved.correction[i] - iterate->correction[i]) / nudge(iterate, i);
        response->defect = real_max(real_abs(ratio - 1), response->defect);
        response->largest = real_max(real_abs(ratio), response->largest);
        const imex_real gain = (moved.residual[i] - iterate->residual[i]) / nudge(iterate, i);
        response->gain = real_max(real_abs(gain), response->gain);
    }
    imex_real all[] = {response->defect, response->largest, response->gain};
    imex_ranks_largest(iterate->worker->space, all, 3);
    *response = (imex_response){all[0], all[1], all[2]};
    return status;
}
