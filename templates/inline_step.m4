m4_divert(-1)
The tables and sums of the inline step, for a small model and an L-stable two-point rule; the step
itself is imex_inline.h. collocation.m4 calls INLINE_STEPS. Given, beyond what that and model.m4
are: JACOBIAN_ENTRIES, FACTOR_ENTRIES and the marks for the model's series, Jacobian, factorisation
and substitution.

m4_define(`LANE_COUNT', 4)
m4_define(`UNKNOWN_GROUPS', `m4_eval((DERIVATIVES + LANE_COUNT - 1) / LANE_COUNT)')

BY_SHIFT(table, row, column) has a lane for each MODE, and BY_UNKNOWN(table, group) one for each
unknown of the group.
m4_define(`BY_SHIFT', `{LIST(`MODE', 0, SHIFTS - 1, `LITERAL(`$1', $2, $3)')}')
m4_define(`BY_UNKNOWN', `{LIST(`PLACE', LANE_COUNT * $2, LESSER(LANE_COUNT * ($2 + 1), DERIVATIVES) - 1,
    `LITERAL(`$1', PLACE, MODE)')}')

The step factorises in one place and solves in two; only the smallest LU is worth inlining there.
m4_define(`LU_FUNCTION', `IF(FACTOR_ENTRIES > 9, `IMEX_WIDE_PIECE', `IMEX_WIDE_INLINE') void')

INLINE_STEP(suffix, width, type of a number)
m4_define(`INLINE_STEP', `m4_dnl
#define IMEX_OWN(name) @NAME@_##name##_$1

/* The Taylor coefficients of f along the curve y. */
IMEX_WIDE_INLINE void IMEX_OWN(series)($3 t, $3 h, const $3 *restrict p,
    const $3 *restrict y, $3 *restrict out)
{
    IMEX_UNFUSED
    typedef $3 number IMEX_MAY_BE_UNUSED;
    (void)t, (void)h, (void)p, (void)y;
@inline_series@}

IMEX_WIDE_INLINE void IMEX_OWN(jacobian)($3 t, const $3 *restrict p,
    const $3 *restrict y, $3 *restrict out)
{
    IMEX_UNFUSED
    typedef $3 number IMEX_MAY_BE_UNUSED;
    (void)t, (void)p, (void)y, (void)out;
@inline_jacobian@}

IMEX_WIDE_INLINE $3 IMEX_OWN(left_quadrature)(const $3 *left, size_t i)
{
    IMEX_UNFUSED
    const size_t n = @NAME@_size;
    return SUM(FOR(`D', 1, LEFT, `TERM(`WEIGHT'D, 1, 0, AT(`left', D))'));
}

IMEX_WIDE_INLINE $3 IMEX_OWN(right_quadrature)(const $3 *slopes, size_t i)
{
    IMEX_UNFUSED
    const size_t n = @NAME@_size;
    return SUM(FOR(`D', 1, DERIVATIVES, `TERM(`WEIGHT'D, 1, 1, AT(`slopes', D - 1))'));
}

IMEX_WIDE_INLINE $3 IMEX_OWN(embedded_residual)(const $3 *left, const $3 *v, size_t i)
{
    IMEX_UNFUSED
    const size_t n = @NAME@_size;
    return EMBEDDED_RESIDUAL;
}

#define IMEX_WIDTH $2
#define IMEX_SIZE @NAME@_size
#define IMEX_PARAMETERS PARAMETERS
#define IMEX_DEPTH DERIVATIVES
#define IMEX_SHIFTS SHIFTS
#define IMEX_SHIFT_LANES @NAME@_shift_lanes
#define IMEX_TO_MODES @NAME@_to_modes
#define IMEX_FROM_MODES @NAME@_from_modes_of
#define IMEX_JACOBIAN_ENTRIES JACOBIAN_ENTRIES
#define IMEX_FACTOR_ENTRIES FACTOR_ENTRIES
#define IMEX_FACTORISE @NAME@_factorise_lanes
#define IMEX_SUBSTITUTE @NAME@_substitute_lanes
#include <imex_inline.h>

static void @NAME@_step_$1(imex_trial *const *trials)
{
    if (IMEX_LANES_CAN_RUN)
        IMEX_OWN(attempt)(trials);
}
#undef IMEX_OWN')

The opening comment counts the products of the ordinary step alone.
m4_define(`INLINE_STEPS', `m4_pushdef(`PRODUCTS', 0)m4_dnl
#include <imex_lanes.h>
#ifdef IMEX_HAS_LANES
static const imex_pairs @NAME@_shift_lanes = {
    BY_SHIFT(`SHIFT_RE', 0, `MODE'),
    BY_SHIFT(`SHIFT_IM', 0, `MODE')};

/* For each unknown, a lane to a shift. */
static const imex_pairs @NAME@_to_modes[] = {FOR(`PLACE', 0, DERIVATIVES - 1, `
    {BY_SHIFT(`TO_MODE_RE', `MODE', PLACE),
     BY_SHIFT(`TO_MODE_IM', `MODE', PLACE)},')
};

/* For each shift, a lane to an unknown. */
static const imex_pairs @NAME@_from_modes_of[][UNKNOWN_GROUPS] = {FOR(`MODE', 0, SHIFTS - 1, `
    {FOR(`GROUP_NUMBER', 0, UNKNOWN_GROUPS - 1, `
        {BY_UNKNOWN(`FROM_MODE_RE', GROUP_NUMBER),
         BY_UNKNOWN(`FROM_MODE_IM', GROUP_NUMBER)},')
    },')
};

/* The LU of I + a, in an order that fills little. */
LU_FUNCTION @NAME@_factorise_lanes(imex_pairs *restrict a, imex_pivots *restrict check)
{
    imex_pairs entry;
@inline_factorisation@}

LU_FUNCTION @NAME@_substitute_lanes(imex_pairs *restrict x, const imex_pairs *restrict a)
{
@inline_substitution@}

/* One instance, with its shifted systems side by side in the lanes. */
INLINE_STEP(`alone', 1, `imex_real')

#ifndef IMEX_WITHOUT_BATCH
/* A batch, with an instance in each lane. */
INLINE_STEP(`batch', LANE_COUNT, `imex_lanes')
#endif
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
