/* The inline step: one attempt of an L-stable two-point rule on a small model, without its
 * coefficients. Kernels that users keep include it, so what it asks of them never changes; programs
 * do not need it.
 *
 * A kernel includes it once for each width. It defines IMEX_OWN(attempt) from these macros, and
 * undefines all but IMEX_OWN:
 *
 *     IMEX_WIDTH              the instances that take a step together: 1 or IMEX_LANES
 *     IMEX_OWN(name)          an identifier that no other kernel or width has
 *     IMEX_SIZE               the components of the state
 *     IMEX_PARAMETERS         the parameters of the model, which may be 0
 *     IMEX_DEPTH              the Taylor coefficients of a component, at each end of the step
 *     IMEX_SHIFTS             the shifted systems; fewer than IMEX_LANES
 *     IMEX_SHIFT_LANES        imex_pairs: the shifts, a lane to each
 *     IMEX_TO_MODES           imex_pairs[IMEX_DEPTH]: for each unknown, a lane to a shift
 *     IMEX_FROM_MODES         imex_pairs[IMEX_SHIFTS][]: for each shift, a lane to an unknown
 *     IMEX_JACOBIAN_ENTRIES   the nonzeros of J
 *     IMEX_FACTOR_ENTRIES     those, followed by the fill of the LU
 *     IMEX_FACTORISE(a, check), IMEX_SUBSTITUTE(x, a)   the LU of I + a, and its solve
 *
 * The kernel also supplies IMEX_OWN(series), IMEX_OWN(jacobian), IMEX_OWN(left_quadrature),
 * IMEX_OWN(right_quadrature) and IMEX_OWN(embedded_residual). Every name is spelt so wherever it
 * occurs. In an array of coefficients, number k of component i is at k * IMEX_SIZE + i. */
#include "imex_lanes.h"

#include "imex_inline_layout.h"

_Static_assert(IMEX_DEPTH >= 2 && IMEX_SHIFTS < IMEX_LANES,
               "the inline step needs a slope at the left end, and a lane for the guard");

typedef struct IMEX_OWN(state) {
    imex_number t, h, rtol;
    imex_number p[IMEX_PARAMETERS + 1];         /* C has no empty arrays */
    imex_number left[IMEX_DEPTH * IMEX_SIZE];   /* the coefficients at the start, for this h */
    imex_number known[IMEX_SIZE];               /* their share of the quadrature */
    imex_number v[IMEX_DEPTH * IMEX_SIZE];      /* the unknowns: the coefficients at the end */
    imex_number slopes[IMEX_DEPTH * IMEX_SIZE]; /* those of f along v */
    imex_number anchor[IMEX_SIZE];              /* where J is taken */
    imex_number floor[IMEX_SIZE];               /* the error allowed where y is 0 */
    imex_number reach[IMEX_SIZE], weights[IMEX_SIZE];
    imex_pairs gamma[IMEX_SETS], factors[IMEX_SETS][IMEX_FACTOR_ENTRIES]; /* of I - gamma J */
    imex_pairs x[IMEX_SETS][IMEX_SIZE]; /* right-hand sides, and then solutions */
} IMEX_OWN(state);

/* ---- From the trials to Newton's first guess ------------------------------------------------- */

/* The last step's coefficients, scaled to this h. */
IMEX_WIDE_INLINE void IMEX_OWN(gather_left_end)(IMEX_OWN(state) * s, imex_trial *const *trials)
{
    const size_t n = IMEX_SIZE;
    const imex_number ratio = s->h / IMEX_GATHER(trials, task.h_before);
    for (size_t i = 0; i < n; i++) {
        imex_number power = ratio;
        s->floor[i] = IMEX_GATHER(trials, atols[i]);
        s->left[i] = IMEX_GATHER(trials, task.before[i]);
        IMEX_WRITTEN_OUT
        for (size_t k = 1; k < IMEX_DEPTH; k++, power *= ratio)
            s->left[k * n + i] = power * IMEX_GATHER(trials, task.before[k * n + i]);
        s->known[i] = IMEX_OWN(left_quadrature)(s->left, i);
    }
}

IMEX_WIDE_INLINE void IMEX_OWN(gather)(IMEX_OWN(state) * s, imex_trial *const *trials)
{
    s->t = IMEX_GATHER(trials, task.t_next);
    s->h = IMEX_GATHER(trials, task.h);
    s->rtol = IMEX_GATHER(trials, rtol);
    s->p[0] = (imex_number){0};
    for (int k = 0; k < IMEX_PARAMETERS; k++)
        s->p[k] = IMEX_GATHER(trials, parameters[k]);
    IMEX_OWN(gather_left_end)(s, trials);
    for (int set = 0; set < IMEX_SHIFT_SETS; set++) {
        const imex_pairs shift = IMEX_OWN(for_set)(&IMEX_SHIFT_LANES, set);
        s->gamma[set] = (imex_pairs){s->h * shift.re, s->h * shift.im};
    }
    IMEX_OWN(put_guard)(&s->gamma[IMEX_SETS - 1], IMEX_GATHER(trials, guard));
}

/* No term beyond the slope may outgrow those before it, so a stiff transient is not magnified. */
IMEX_WIDE_INLINE void IMEX_OWN(clamp_terms)(imex_number a[IMEX_DEPTH])
{
    IMEX_WRITTEN_OUT
    for (int k = 2; k < IMEX_DEPTH; k++) {
        const imex_number last = IMEX_ABS(a[k - 1]);
        const imex_number most = k == 2 ? last : IMEX_MAX(last, 0.5 * IMEX_ABS(a[k - 2]));
        a[k] = IMEX_MAX(IMEX_MIN(a[k], most), -most);
    }
}

/* From the coefficients of a(x) to those of a(x + 1), by Horner's rule. */
IMEX_WIDE_INLINE void IMEX_OWN(taylor_shift)(imex_number a[IMEX_DEPTH])
{
    IMEX_WRITTEN_OUT
    for (int finished = 0; finished < IMEX_DEPTH - 1; finished++) {
        IMEX_WRITTEN_OUT
        for (int k = IMEX_DEPTH - 1; k > finished; k--)
            a[k - 1] += a[k];
    }
}

/* Newton starts from the left end's Taylor polynomial, carried to the right end. */
IMEX_WIDE_INLINE void IMEX_OWN(predict)(IMEX_OWN(state) * s)
{
    const size_t n = IMEX_SIZE;
    for (size_t i = 0; i < n; i++) {
        imex_number a[IMEX_DEPTH];
        IMEX_WRITTEN_OUT
        for (size_t k = 0; k < IMEX_DEPTH; k++)
            a[k] = s->left[k * n + i];
        IMEX_OWN(clamp_terms)(a);
        IMEX_OWN(taylor_shift)(a);
        IMEX_WRITTEN_OUT
        for (size_t k = 0; k < IMEX_DEPTH; k++)
            s->v[k * n + i] = a[k];
        s->anchor[i] = a[0];
    }
}

/* ---- The Newton system, in the eigenvectors (modes) of the unknowns' coupling ---------------- */

/* Takes J and factorises. An instance whose pivots are in doubt is left to the ordinary step. */
IMEX_WIDE_INLINE void IMEX_OWN(refresh)(IMEX_OWN(state) * s, imex_trial *const *trials)
{
    imex_number entries[IMEX_JACOBIAN_ENTRIES];
    imex_pivots check = {~(imex_lane_bits){0}, {0}};
    IMEX_OWN(jacobian)(s->t, s->p, s->anchor, entries);
    for (int set = 0; set < IMEX_SETS; set++) {
        const imex_lanes re = -s->gamma[set].re, im = -s->gamma[set].im;
        imex_pairs *a = s->factors[set];
        IMEX_UNROLLED
        for (size_t k = 0; k < IMEX_JACOBIAN_ENTRIES; k++)
            a[k].re = re * entries[k], a[k].im = im * entries[k];
        IMEX_UNROLLED
        for (size_t k = IMEX_JACOBIAN_ENTRIES; k < IMEX_FACTOR_ENTRIES; k++)
            a[k].re = a[k].im = (imex_lanes){0};
        check.are_positive = ~(imex_lane_bits){0}; /* only the last set's count: it has the guard */
        IMEX_FACTORISE(a, &check);
    }
    IMEX_UNROLLED
    for (int instance = 0; instance < IMEX_WIDTH; instance++)
        if (!IMEX_OWN(trusts)(&check, instance))
            trials[instance]->verdict = IMEX_DECLINED;
}

/* A set's right-hand side, from the residuals r[k * IMEX_SIZE] of one component. The even and the
 * odd terms are summed apart, since each fused operation waits for the one before. */
IMEX_WIDE_INLINE imex_pairs IMEX_OWN(to_modes)(const imex_number *r, int set)
{
    imex_pairs sums[2];
    IMEX_WRITTEN_OUT
    for (int k = IMEX_DEPTH - 1; k >= 0; k--) {
        const imex_pairs weight = IMEX_OWN(for_set)(&IMEX_TO_MODES[k], set);
        const imex_lanes term = IMEX_OWN(as_lanes)(r[k * IMEX_SIZE]);
        const int is_first = k >= IMEX_DEPTH - 2;
        imex_pairs *sum = &sums[k % 2];
        sum->re = is_first ? weight.re * term : imex_lanes_fma(weight.re, term, sum->re);
        sum->im = is_first ? weight.im * term : imex_lanes_fma(weight.im, term, sum->im);
    }
    return (imex_pairs){sums[0].re + sums[1].re, sums[0].im + sums[1].im};
}

/* The right-hand sides, from the quadrature and from k v_k = h slope_(k-1). */
IMEX_WIDE_INLINE void IMEX_OWN(residual)(IMEX_OWN(state) * s)
{
    IMEX_UNFUSED
    const size_t n = IMEX_SIZE;
    imex_number r[IMEX_DEPTH * IMEX_SIZE];
    IMEX_OWN(series)(s->t, s->h, s->p, s->v, s->slopes);
    for (size_t i = 0; i < n; i++) {
        r[i] = (s->v[i] - s->left[i]) -
               (s->known[i] + s->h * IMEX_OWN(right_quadrature)(s->slopes, i));
        IMEX_WRITTEN_OUT
        for (size_t k = 1; k < IMEX_DEPTH; k++)
            r[k * n + i] = s->v[k * n + i] - 1 / (imex_real)k * s->h * s->slopes[(k - 1) * n + i];
    }
    for (int set = 0; set < IMEX_SHIFT_SETS; set++)
        for (size_t i = 0; i < n; i++)
            s->x[set][i] = IMEX_OWN(to_modes)(r + i, set);
}

/* The guard spreads the sizes of the components along the couplings that also spread their noise.
 * Unequal factors keep equal sizes from cancelling. */
IMEX_WIDE_INLINE void IMEX_OWN(load_guard)(IMEX_OWN(state) * s)
{
    IMEX_UNFUSED
    for (size_t i = 0; i < IMEX_SIZE; i++) {
        const imex_real factor = 0.5 + (imex_real)i * (1.0 / IMEX_SIZE);
        IMEX_OWN(put_guard)(&s->x[IMEX_SETS - 1][i], factor * IMEX_ABS(s->v[i]));
    }
}

IMEX_WIDE_INLINE void IMEX_OWN(solve)(IMEX_OWN(state) * s, int with_guard)
{
    if (with_guard)
        IMEX_OWN(load_guard)(s);
    const int sets = IMEX_SHIFT_SETS + (with_guard && IMEX_SETS > IMEX_SHIFT_SETS);
    for (int set = 0; set < sets; set++)
        IMEX_SUBSTITUTE(s->x[set], s->factors[set]);
}

/* ---- Newton's iteration, and the error estimate ---------------------------------------------- */

/* After the first solve. No step can bring a component below the noise from its neighbours. */
IMEX_WIDE_INLINE void IMEX_OWN(weigh)(IMEX_OWN(state) * s, imex_real noise)
{
    IMEX_UNFUSED
    imex_number largest = {0};
    for (size_t i = 0; i < IMEX_SIZE; i++)
        largest = IMEX_MAX(IMEX_ABS(s->v[i]), largest);
    for (size_t i = 0; i < IMEX_SIZE; i++) {
        const imex_number y = s->v[i] - IMEX_OWN(from_modes)(s->x, i, 0);
        const imex_number response = IMEX_OWN(get_guard)(&s->x[IMEX_SETS - 1][i]);
        s->reach[i] = IMEX_MIN(IMEX_ABS(response), largest);
        s->floor[i] += noise * s->reach[i];
        s->weights[i] = 1 / (s->floor[i] + s->rtol * IMEX_ABS(y));
    }
}

/* Returns the size of the correction, which is not finite if the correction is not. The higher
 * coefficients count less, as they do in the next step. */
IMEX_WIDE_INLINE imex_number IMEX_OWN(correct)(IMEX_OWN(state) * s, imex_lane_bits is_active)
{
    IMEX_UNFUSED
    const size_t n = IMEX_SIZE;
    imex_number size = {0}, total = {0};
    for (size_t i = 0; i < n; i++) {
        imex_number c[IMEX_DEPTH], largest = {0};
        IMEX_OWN(corrections)(c, s->x, i, is_active);
        IMEX_WRITTEN_OUT
        for (size_t k = 0; k < IMEX_DEPTH; k++) {
            const imex_number term = 1.0 / (1 << k) * IMEX_ABS(c[k]);
            largest = k == 0 ? term : IMEX_MAX(largest, term);
            s->v[k * n + i] -= c[k];
        }
        size = IMEX_MAX(size, largest * s->weights[i]);
        total += c[0];
    }
    return size + 0 * total; /* a maximum can lose a NaN, and a sum cannot */
}

/* All bits are set in the lane of each instance that still iterates. */
IMEX_WIDE_INLINE imex_lane_bits IMEX_OWN(active)(imex_trial *const *trials)
{
    imex_lane_bits is_active = {0};
    IMEX_UNROLLED
    for (int instance = 0; instance < IMEX_WIDTH; instance++)
        is_active[instance] = -(trials[instance]->verdict < IMEX_CONVERGED);
    return is_active;
}

/* The runtime judges each correction. When one instance wants a new J, the others get theirs again,
 * since their anchors stay. */
IMEX_WIDE_INLINE void IMEX_OWN(iterate)(IMEX_OWN(state) * s, imex_trial *const *trials)
{
    for (int is_first = 1, wants_refresh = 1, goes_on = 1; goes_on; is_first = 0) {
        if (wants_refresh)
            IMEX_OWN(refresh)(s, trials);
        IMEX_OWN(residual)(s);
        IMEX_OWN(solve)(s, is_first);
        if (is_first)
            IMEX_OWN(weigh)(s, trials[0]->noise);
        imex_number size = IMEX_OWN(correct)(s, IMEX_OWN(active)(trials));
        wants_refresh = goes_on = 0;
        IMEX_UNROLLED
        for (int instance = 0; instance < IMEX_WIDTH; instance++) {
            imex_trial *trial = trials[instance];
            if (trial->verdict < IMEX_CONVERGED)
                imex_trial_judge(trial, IMEX_LANE(size, instance));
            goes_on |= trial->verdict < IMEX_CONVERGED;
            wants_refresh |= trial->verdict == IMEX_REFRESH;
            for (size_t i = 0; i < IMEX_SIZE && trial->verdict == IMEX_REFRESH; i++)
                IMEX_LANE(s->anchor[i], instance) = IMEX_LANE(s->v[i], instance);
        }
    }
}

/* The residual of the embedded rule, through the same solve, relative to the error allowed. */
IMEX_WIDE_INLINE imex_number IMEX_OWN(error)(IMEX_OWN(state) * s)
{
    IMEX_UNFUSED
    imex_number error = {0}, total = {0};
    for (size_t i = 0; i < IMEX_SIZE; i++) {
        const imex_number r = IMEX_OWN(embedded_residual)(s->left, s->v, i);
        for (int set = 0; set < IMEX_SHIFT_SETS; set++) {
            const imex_pairs weight = IMEX_OWN(for_set)(&IMEX_TO_MODES[0], set);
            s->x[set][i] = (imex_pairs){weight.re * r, weight.im * r};
        }
    }
    IMEX_OWN(solve)(s, 0);
    for (size_t i = 0; i < IMEX_SIZE; i++) {
        const imex_number estimate = IMEX_OWN(from_modes)(s->x, i, 0);
        const imex_number size = IMEX_MAX(IMEX_ABS(s->left[i]), IMEX_ABS(s->v[i]));
        error = IMEX_MAX(error, IMEX_ABS(estimate) / (s->floor[i] + s->rtol * size));
        total += estimate;
    }
    return error + 0 * total;
}

/* Takes IMEX_WIDTH trials. Call it only if IMEX_LANES_CAN_RUN. */
IMEX_WIDE_PIECE void IMEX_OWN(attempt)(imex_trial *const *trials)
{
    IMEX_OWN(state) s;
    IMEX_OWN(gather)(&s, trials);
    IMEX_OWN(predict)(&s);
    IMEX_OWN(iterate)(&s, trials);
    imex_number error = IMEX_OWN(error)(&s);
    IMEX_UNROLLED
    for (int instance = 0; instance < IMEX_WIDTH; instance++) {
        imex_real *record = trials[instance]->task.record, *reach = trials[instance]->reach;
        trials[instance]->error = IMEX_LANE(error, instance);
        for (size_t k = 0; k < IMEX_DEPTH * IMEX_SIZE; k++)
            record[k] = IMEX_LANE(s.v[k], instance);
        for (size_t i = 0; i < IMEX_SIZE; i++)
            reach[i] = IMEX_LANE(s.reach[i], instance);
    }
}

#undef imex_number
#undef IMEX_GATHER
#undef IMEX_MODE
#undef IMEX_SHIFT_SETS
#undef IMEX_SETS

#undef IMEX_WIDTH
#undef IMEX_SIZE
#undef IMEX_PARAMETERS
#undef IMEX_DEPTH
#undef IMEX_SHIFTS
#undef IMEX_SHIFT_LANES
#undef IMEX_TO_MODES
#undef IMEX_FROM_MODES
#undef IMEX_JACOBIAN_ENTRIES
#undef IMEX_FACTOR_ENTRIES
#undef IMEX_FACTORISE
#undef IMEX_SUBSTITUTE
