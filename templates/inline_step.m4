m4_divert(-1)
A whole step under step control, for a small model and an L-stable two-point rule. collocation.m4
calls INLINE_STEPS. Given, beyond what that and model.m4 are: JACOBIAN_ENTRIES, FACTOR_ENTRIES and
the marks for the model's series, Jacobian, factorisation and substitution.

It is written twice over. Alone (WIDTH 1), an instance has its shifted systems side by side in the
lanes. In a batch the instances are in the lanes, and each shift is a set of its own. After the
shifts comes the guard: the real system that shows a mode that grows too fast.

m4_define(`OWN', `@NAME@_$1_`'IF(WIDTH == 1, `alone', `batch')')
m4_define(`NUMBER', `IF(WIDTH == 1, `imex_real', `imex_lanes')')
m4_define(`SETS', `IF(WIDTH == 1, 1, m4_incr(SHIFTS))')
m4_define(`OF_SET', `IF(WIDTH == 1, `$1', `$1[set]')')
m4_define(`EACH_LANE', `IMEX_UNROLLED
    for (int lane = 0; lane < WIDTH; lane++)')
m4_define(`EACH_K', `FOR(`DEPTH', `$1', DERIVATIVES - 1, `$2')')
m4_define(`SHIFT_LANES', `{FOR(`MODE', 0, SHIFTS - 1, `IF(MODE > 0, `, ')LITERAL(`$1', $2, $3)')}')
m4_define(`DEPTH_LANES', `{FOR(`DEPTH', $2, IF($2 + 4 < DERIVATIVES, $2 + 3, DERIVATIVES - 1),
    `IF(DEPTH > $2, `, ')LITERAL(`$1', DEPTH, MODE)')}')
m4_define(`LU_FUNCTION', `IF(FACTOR_ENTRIES > 9, `IMEX_WIDE_PIECE', `IMEX_WIDE_INLINE') void')
m4_define(`HALVES', `m4_eval((DERIVATIVES + 3) / 4)')
m4_define(`MODE_PART', `IF(WIDTH == 1, `s->x[0][i].$1[$2]', `s->x[$2][i].$1')')

CHAIN(first, last, stride, factor, operand) is the sum over LINK of their products, fused.
m4_define(`CHAIN', `m4_pushdef(`LINK', m4_eval($1))IF(LINK + $3 > $2, `$4 * $5', `IMEX_FMA($4, $5,
                CHAIN(LINK + $3, $2, $3, `$4', `$5'))')`'m4_popdef(`LINK')')
m4_define(`SPREAD', `imex_lanes_spread($1)')

The real part of a sum over the modes: for four unknowns side by side, and for one.
m4_define(`FROM_PART', `CHAIN(0, SHIFTS - 1, 1, `@NAME@_from_modes_of[LINK][$2].$1', `SPREAD(MODE_PART(`$1', LINK))')')
m4_define(`FROM_MODES', `FROM_PART(`re', $1) -
            FROM_PART(`im', $1)')
m4_define(`FROM_PART_AT', `CHAIN(0, SHIFTS - 1, 1, `IMEX_NUMBER(@NAME@_from_modes_of[LINK][m4_eval($2 / 4)].$1[m4_eval($2 % 4)])',
    `MODE_PART(`$1', LINK)')')
m4_define(`FROM_MODES_AT', `FROM_PART_AT(`re', $1) -
            FROM_PART_AT(`im', $1)')
m4_define(`TO_PART', `CHAIN($2, DERIVATIVES - 1, 2, `IF(WIDTH == 1, `@NAME@_to_modes[LINK].$1', `SPREAD(@NAME@_to_modes[LINK].$1[set])')',
    `IF(WIDTH == 1, `SPREAD(AT(`r', LINK))', `AT(`r', LINK)')')')
m4_define(`TO_MODES', `TO_PART(`$1', 0) +
                TO_PART(`$1', 1)')
m4_define(`NUMBER_TYPE', `typedef NUMBER number IMEX_MAY_BE_UNUSED;')

m4_define(`INLINE_STEP', `m4_pushdef(`WIDTH', `$1')
typedef struct OWN(`state') {
    NUMBER t, h, rtol, p[@NAME@_parameter_count];
    NUMBER left[@NAME@_unknowns * @NAME@_size], known[@NAME@_size];
    NUMBER v[@NAME@_unknowns * @NAME@_size], slopes[@NAME@_unknowns * @NAME@_size];
    NUMBER anchor[@NAME@_size]; /* where J is taken */
    NUMBER floor[@NAME@_size], reach[@NAME@_size], weights[@NAME@_size];
    imex_pairs gamma[SETS], factors[SETS][FACTOR_ENTRIES], x[SETS][@NAME@_size];
} OWN(`state');

/* The Taylor coefficients of f along the curve y. */
IMEX_WIDE_INLINE void OWN(`series')(NUMBER t, NUMBER h, const NUMBER *restrict p,
    const NUMBER *restrict y, NUMBER *restrict out)
{
    NUMBER_TYPE
    (void)t, (void)h, (void)p, (void)y;
@inline_series@}

IMEX_WIDE_INLINE void OWN(`jacobian')(NUMBER t, const NUMBER *restrict p, const NUMBER *restrict y,
    NUMBER *restrict out)
{
    NUMBER_TYPE
    (void)t, (void)p, (void)y, (void)out;
@inline_jacobian@}

IMEX_WIDE_INLINE void OWN(`gather')(OWN(`state') *s, imex_trial *const *trials)
{
    const size_t n = @NAME@_size;
    NUMBER ratio, guard;
    EACH_LANE {
        const imex_trial *trial = trials[lane];
        IMEX_LANE(s->t, lane) = trial->task.t_next;
        IMEX_LANE(s->h, lane) = trial->task.h;
        IMEX_LANE(s->rtol, lane) = trial->rtol;
        IMEX_LANE(ratio, lane) = trial->task.h_before;
        IMEX_LANE(guard, lane) = trial->guard;
    }
    IF(PARAMETERS > 0, `for (size_t k = 0; k < PARAMETERS; k++)
        s->p[k] = GATHER(`parameters[k]');', `s->p[0] = (NUMBER){0};')
    ratio = s->h / ratio;FOR(`DEPTH', 2, LEFT, `
    const NUMBER POWER(`ratio', DEPTH) = POWER(`ratio', DEPTH - 1) * ratio;')
    const NUMBER *left = s->left;
    for (size_t i = 0; i < n; i++) {
        s->floor[i] = GATHER(`atols[i]');EACH_K(0, `
        AT(`s->left', DEPTH) = IF(DEPTH > 0, `POWER(`ratio', DEPTH) * ')GATHER(`AT(`task.before', DEPTH)');')
        s->known[i] = SUM(FOR(`D', 1, LEFT, `TERM(`WEIGHT'D, 1, 0, AT(`left', D))'));
    }IF(WIDTH == 1, `
    s->gamma[0] = (imex_pairs){s->h * @NAME@_shift_lanes.re + guard * @NAME@_guard_lane,
                               s->h * @NAME@_shift_lanes.im};', `
    for (int set = 0; set < SHIFTS; set++)
        s->gamma[set] = (imex_pairs){s->h * @NAME@_shift_lanes.re[set], s->h * @NAME@_shift_lanes.im[set]};
    s->gamma[SHIFTS] = (imex_pairs){guard, {0}};')
}

/* Newton starts from the Taylor polynomial at the left end. No term may outgrow those before it,
 * so a stiff transient is not magnified. */
IMEX_WIDE_INLINE void OWN(`predict')(OWN(`state') *s)
{
    const size_t n = @NAME@_size;
    for (size_t i = 0; i < n; i++) {
        NUMBER a0 = s->left[i], a1 = s->left[n + i];EACH_K(2, `
        const NUMBER most`'DEPTH = IF(DEPTH == 2, `IMEX_ABS(a1)', `IMEX_MAX(IMEX_ABS(a`'m4_decr(DEPTH)), 0.5 * IMEX_ABS(a`'m4_eval(DEPTH - 2)))');
        NUMBER a`'DEPTH = IMEX_MAX(IMEX_MIN(AT(`s->left', DEPTH), most`'DEPTH), -most`'DEPTH);')FOR(`PASS_NUMBER', 0, LEFT - 1, `
       FOR(`FROM_TOP', 1, LEFT - PASS_NUMBER, ` a`'m4_eval(LEFT - FROM_TOP) += a`'m4_eval(DERIVATIVES - FROM_TOP);')')EACH_K(0, `
        AT(`s->v', DEPTH) = a`'DEPTH;')
        s->anchor[i] = a0;
    }
}

/* A lane whose pivots are in doubt is left to the ordinary step. */
IMEX_WIDE_INLINE void OWN(`refresh')(OWN(`state') *s, imex_trial *const *trials)
{
    NUMBER entries[JACOBIAN_ENTRIES];
    imex_pivots check = {~(imex_lane_bits){0}, {0}};
    OWN(`jacobian')(s->t, s->p, s->anchor, entries);
    for (int set = 0; set < SETS; set++) {
        const imex_lanes re = -s->gamma[set].re, im = -s->gamma[set].im;
        imex_pairs *a = s->factors[set];
        IMEX_UNROLLED
        for (size_t k = 0; k < JACOBIAN_ENTRIES; k++)
            a[k].re = re * entries[k], a[k].im = im * entries[k];
        IMEX_UNROLLED
        for (size_t k = JACOBIAN_ENTRIES; k < FACTOR_ENTRIES; k++)
            a[k].re = a[k].im = (imex_lanes){0};
        check.are_positive = ~(imex_lane_bits){0};
        @NAME@_factorise_lanes(a, &check);
    }
    const imex_lane_bits sound = check.are_sound, positive = check.are_positive;IF(WIDTH == 1, `
    if (!(sound[0] & sound[1] & sound[2] & sound[3] & positive[SHIFTS]))
        trials[0]->verdict = IMEX_DECLINED;', `
    EACH_LANE
        if (!(sound[lane] & positive[lane]))
            trials[lane]->verdict = IMEX_DECLINED;')
}

/* The quadrature, and k v_k = slope_(k-1), in the eigenvectors of the coupling. The guard
 * spreads the sizes of the components along the couplings that also spread their noise. */
IMEX_WIDE_INLINE void OWN(`residual')(OWN(`state') *s)
{
    const size_t n = @NAME@_size;
    const NUMBER *v = s->v, *slopes = s->slopes;
    NUMBER r[@NAME@_unknowns * @NAME@_size];
    OWN(`series')(s->t, s->h, s->p, v, s->slopes);EACH_K(1, `
    const NUMBER step`'DEPTH = IF(DEPTH > 1, `LITERAL(`RECIPROCAL', 0, DEPTH) * ')s->h;')
    for (size_t i = 0; i < n; i++) {
        r[i] = (v[i] - s->left[i]) - (s->known[i] + s->h * SUM(FOR(`D', 1, DERIVATIVES,
            `TERM(`WEIGHT'D, 1, 1, AT(`slopes', D - 1))')));EACH_K(1, `
        AT(`r', DEPTH) = AT(`v', DEPTH) - step`'DEPTH * AT(`slopes', DEPTH - 1);')
    }
    for (int set = 0; set < IF(WIDTH == 1, 1, SHIFTS); set++)
        for (size_t i = 0; i < n; i++) {
            s->x[set][i].re = TO_MODES(`re');
            s->x[set][i].im = TO_MODES(`im');
        }
}

IMEX_WIDE_INLINE void OWN(`solve')(OWN(`state') *s, int with_guard)
{
    const size_t n = @NAME@_size;
    for (size_t i = 0; i < n && with_guard; i++) {
        const NUMBER size = (0.5 + (imex_real)i * (1.0 / @NAME@_size)) * IMEX_ABS(s->v[i]);
        IF(WIDTH == 1, `s->x[0][i].re += size * @NAME@_guard_lane;', `s->x[SHIFTS][i] = (imex_pairs){size, {0}};')
    }
    for (int set = 0; set < IF(WIDTH == 1, 1, `SHIFTS + with_guard'); set++)
        @NAME@_substitute_lanes(s->x[set], s->factors[set]);
}

/* After the first solve. No step can bring a component below the noise from its neighbours. */
IMEX_WIDE_INLINE void OWN(`weigh')(OWN(`state') *s, imex_real noise)
{
    NUMBER_TYPE
    NUMBER largest = {0};
    for (size_t i = 0; i < @NAME@_size; i++)
        largest = IMEX_MAX(IMEX_ABS(s->v[i]), largest);
    for (size_t i = 0; i < @NAME@_size; i++) {
        const NUMBER y = s->v[i] - (FROM_MODES_AT(0));
        s->reach[i] = IMEX_MIN(IMEX_ABS(MODE_PART(`re', SHIFTS)), largest);
        s->floor[i] += noise * s->reach[i];
        s->weights[i] = 1 / (s->floor[i] + s->rtol * IMEX_ABS(y));
    }
}

/* Returns the size of the correction, which is not finite if the correction is not. The higher
 * coefficients count less, as they do in the next step. */
IMEX_WIDE_INLINE NUMBER OWN(`correct')(OWN(`state') *s`'IF(WIDTH > 1, `, imex_lane_bits is_active'))
{
    NUMBER_TYPE
    const size_t n = @NAME@_size;
    NUMBER size = {0}, total = {0};
    for (size_t i = 0; i < n; i++) {IF(WIDTH == 1, `FOR(`HALF', 0, HALVES - 1, `
        const imex_lanes half`'HALF = FROM_MODES(HALF);')EACH_K(0, `
        const imex_real c`'DEPTH = half`'m4_eval(DEPTH / 4)[m4_eval(DEPTH % 4)];')', `EACH_K(0, `
        const imex_lanes c`'DEPTH = (imex_lanes)(is_active & (imex_lane_bits)(FROM_MODES_AT(DEPTH)));')')
        NUMBER largest = IMEX_ABS(c0);EACH_K(1, `
        largest = IMEX_MAX(largest, 0x1p-DEPTH * IMEX_ABS(c`'DEPTH));')EACH_K(0, `
        AT(`s->v', DEPTH) -= c`'DEPTH;')
        size = IMEX_MAX(size, largest * s->weights[i]);
        total += c0;
    }
    return size + 0 * total;
}

IMEX_WIDE_INLINE void OWN(`iterate')(OWN(`state') *s, imex_trial *const *trials)
{
    for (int is_first = 1, wants_refresh = 1, goes_on = 1; goes_on; is_first = 0) {
        if (wants_refresh)
            OWN(`refresh')(s, trials);
        OWN(`residual')(s);
        OWN(`solve')(s, is_first);
        if (is_first)
            OWN(`weigh')(s, trials[0]->noise);IF(WIDTH > 1, `
        const imex_lane_bits is_active = {FOR(`LANE', 0, 3, `IF(LANE > 0, `, ')-(trials[LANE]->verdict < IMEX_CONVERGED)')};')
        NUMBER size = OWN(`correct')(s`'IF(WIDTH > 1, `, is_active'));
        wants_refresh = goes_on = 0;
        EACH_LANE {
            imex_trial *trial = trials[lane];
            if (trial->verdict < IMEX_CONVERGED)
                imex_trial_judge(trial, IMEX_LANE(size, lane));
            goes_on |= trial->verdict < IMEX_CONVERGED;
            wants_refresh |= trial->verdict == IMEX_REFRESH;
            for (size_t i = 0; i < @NAME@_size && trial->verdict == IMEX_REFRESH; i++)
                IMEX_LANE(s->anchor[i], lane) = IMEX_LANE(s->v[i], lane);
        }
    }
}

/* The residual of the embedded rule, through the same solve. */
IMEX_WIDE_INLINE NUMBER OWN(`error')(OWN(`state') *s)
{
    NUMBER_TYPE
    const size_t n = @NAME@_size;
    const NUMBER *left = s->left, *v = s->v;
    NUMBER error = {0}, total = {0};
    for (size_t i = 0; i < n; i++) {
        const NUMBER r = EMBEDDED_RESIDUAL;
        for (int set = 0; set < IF(WIDTH == 1, 1, SHIFTS); set++)
            s->x[set][i] = (imex_pairs){OF_SET(`@NAME@_to_modes[0].re') * r, OF_SET(`@NAME@_to_modes[0].im') * r};
    }
    OWN(`solve')(s, 0);
    for (size_t i = 0; i < n; i++) {
        const NUMBER estimate = FROM_MODES_AT(0);
        const NUMBER allowed = s->floor[i] + s->rtol * IMEX_MAX(IMEX_ABS(left[i]), IMEX_ABS(v[i]));
        error = IMEX_MAX(error, IMEX_ABS(estimate) / allowed);
        total += estimate;
    }
    return error + 0 * total;
}

IMEX_WIDE_PIECE void OWN(`trial')(imex_trial *const *trials)
{
    OWN(`state') s;
    OWN(`gather')(&s, trials);
    OWN(`predict')(&s);
    OWN(`iterate')(&s, trials);
    NUMBER error = OWN(`error')(&s);
    EACH_LANE {
        imex_real *record = trials[lane]->task.record, *reach = trials[lane]->reach;
        trials[lane]->error = IMEX_LANE(error, lane);
        for (size_t k = 0; k < @NAME@_unknowns * @NAME@_size; k++)
            record[k] = IMEX_LANE(s.v[k], lane);
        for (size_t i = 0; i < @NAME@_size; i++)
            reach[i] = IMEX_LANE(s.reach[i], lane);
    }
}

static void OWN(`step')(imex_trial *const *trials)
{
    if (IMEX_LANES_CAN_RUN)
        OWN(`trial')(trials);
}
m4_popdef(`WIDTH')')
m4_define(`GATHER', `IF(WIDTH == 1, `trials[0]->$1', `(imex_lanes){FOR(`LANE', 0, 3, `IF(LANE > 0, `, ')trials[LANE]->$1')}')')

m4_define(`INLINE_STEPS', `m4_pushdef(`PRODUCTS', 0)m4_dnl
#include <imex_lanes.h>
#ifdef IMEX_HAS_LANES
static const imex_pairs @NAME@_shift_lanes = {
    SHIFT_LANES(`SHIFT_RE', 0, `MODE'),
    SHIFT_LANES(`SHIFT_IM', 0, `MODE')};
static const imex_lanes @NAME@_guard_lane = {FOR(`MODE', 1, SHIFTS, `0, ')1};

/* For each unknown, a lane to a shift. */
static const imex_pairs @NAME@_to_modes[] = {FOR(`PLACE', 0, DERIVATIVES - 1, `
    {SHIFT_LANES(`TO_MODE_RE', `MODE', PLACE),
     SHIFT_LANES(`TO_MODE_IM', `MODE', PLACE)},')
};

/* For each shift, a lane to an unknown. */
static const imex_pairs @NAME@_from_modes_of[][HALVES] = {FOR(`MODE', 0, SHIFTS - 1, `
    {FOR(`HALF', 0, HALVES - 1, `IF(HALF > 0, `,
     '){DEPTH_LANES(`FROM_MODE_RE', m4_eval(4 * HALF)),
      DEPTH_LANES(`FROM_MODE_IM', m4_eval(4 * HALF))}')},')
};

/* The LU of I + a, in an order that fills little. */
LU_FUNCTION @NAME@_factorise_lanes(imex_pairs *restrict a, imex_pivots *restrict check)
{
    imex_pairs entry;
@inline_factorisation@}

LU_FUNCTION @NAME@_substitute_lanes(imex_pairs *restrict x, const imex_pairs *restrict a)
{
@inline_substitution@}
INLINE_STEP(1)
#ifndef IMEX_WITHOUT_BATCH`'INLINE_STEP(4)#endif
#endif

m4_popdef(`PRODUCTS')')

m4_define(`INLINE_FIELDS', `
#ifdef IMEX_HAS_LANES
    .inline_step = @NAME@_step_alone,
#ifndef IMEX_WITHOUT_BATCH
    .batch_step = @NAME@_step_batch,
#endif
#endif')
m4_divert(2)m4_dnl
