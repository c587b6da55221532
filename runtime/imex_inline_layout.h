/* Part of imex_inline.h: what the lanes hold in each width.
 *
 * A Newton system falls into one complex system for each shift. One more follows them, the guard:
 * the real system that shows a mode that grows too fast. A `set` is the systems that are solved
 * side by side, one to a lane.
 *
 *                              alone (IMEX_WIDTH 1)         in a batch (IMEX_WIDTH IMEX_LANES)
 *     an imex_number           one real                     a lane to an instance
 *     the sets                 one                          one for each shift, and the guard's
 *     a lane of a set          a shift, or the guard        an instance
 *
 * Both widths define the same names. IMEX_GATHER is a member of the trials as a number, and
 * IMEX_MODE the `re` or `im` of component i in a shift's system. */

#if IMEX_WIDTH == 1
#define imex_number imex_real
#define IMEX_GATHER(trials, member) ((trials)[0]->member)
#define IMEX_MODE(x, shift, i, part) ((x)[0][i].part[shift])
#define IMEX_SHIFT_SETS 1
#define IMEX_SETS 1
#else
#define imex_number imex_lanes
#define IMEX_GATHER(trials, member)                                                                \
    ((imex_lanes){(trials)[0]->member, (trials)[1]->member, (trials)[2]->member,                   \
                  (trials)[3]->member})
#define IMEX_MODE(x, shift, i, part) ((x)[shift][i].part)
#define IMEX_SHIFT_SETS IMEX_SHIFTS
#define IMEX_SETS (IMEX_SHIFTS + 1)
#endif

/* Unknown k of component i, from the solutions x: the real part of a sum over the shifts. */
IMEX_WIDE_INLINE imex_number IMEX_OWN(from_modes)(imex_pairs x[][IMEX_SIZE], size_t i, int k)
{
    typedef imex_number number;
    number re = {0}, im = {0};
    IMEX_WRITTEN_OUT
    for (int shift = IMEX_SHIFTS - 1; shift >= 0; shift--) {
        const imex_pairs *weights = &IMEX_FROM_MODES[shift][k / IMEX_LANES];
        const number a = IMEX_NUMBER(weights->re[k % IMEX_LANES]), c = IMEX_MODE(x, shift, i, re);
        const number b = IMEX_NUMBER(weights->im[k % IMEX_LANES]), d = IMEX_MODE(x, shift, i, im);
        const int is_first = shift == IMEX_SHIFTS - 1;
        re = is_first ? a * c : IMEX_FMA(a, c, re);
        im = is_first ? b * d : IMEX_FMA(b, d, im);
    }
    return re - im;
}

#if IMEX_WIDTH == 1

static const imex_lanes IMEX_OWN(guard_lane) = {0, IMEX_SHIFTS == 1, IMEX_SHIFTS == 2,
                                                IMEX_SHIFTS == 3};

/* The number of each lane's instance. */
IMEX_WIDE_INLINE imex_lanes IMEX_OWN(as_lanes)(imex_real x) { return imex_lanes_spread(x); }

/* What belongs to a set, of a table with a lane to a shift. */
IMEX_WIDE_INLINE imex_pairs IMEX_OWN(for_set)(const imex_pairs *by_shift, int set)
{
    (void)set;
    return *by_shift;
}

/* Gives the guard's system a real value. The tables have left its lane zero. */
IMEX_WIDE_INLINE void IMEX_OWN(put_guard)(imex_pairs *last_set, imex_real x)
{
    IMEX_UNFUSED
    last_set->re += x * IMEX_OWN(guard_lane);
}

IMEX_WIDE_INLINE imex_real IMEX_OWN(get_guard)(const imex_pairs *last_set)
{
    return last_set->re[IMEX_SHIFTS];
}

/* All of an instance's pivots are sound, and its guard's are positive. */
IMEX_WIDE_INLINE int IMEX_OWN(trusts)(const imex_pivots *check, int instance)
{
    const imex_lane_bits sound = check->are_sound;
    (void)instance;
    return (sound[0] & sound[1] & sound[2] & sound[3] & check->are_positive[IMEX_SHIFTS]) != 0;
}

/* from_modes for a group of unknowns. The lanes are free here, so each takes one. */
IMEX_WIDE_INLINE imex_lanes IMEX_OWN(group_from_modes)(const imex_pairs *modes, int group)
{
    imex_lanes re = {0}, im = {0};
    IMEX_WRITTEN_OUT
    for (int shift = IMEX_SHIFTS - 1; shift >= 0; shift--) {
        const imex_pairs *weights = &IMEX_FROM_MODES[shift][group];
        const imex_pairs mode = imex_pairs_spread(modes, shift);
        const int is_first = shift == IMEX_SHIFTS - 1;
        re = is_first ? weights->re * mode.re : imex_lanes_fma(weights->re, mode.re, re);
        im = is_first ? weights->im * mode.im : imex_lanes_fma(weights->im, mode.im, im);
    }
    return re - im;
}

/* from_modes for every k. */
IMEX_WIDE_INLINE void IMEX_OWN(corrections)(imex_real c[IMEX_DEPTH], imex_pairs x[][IMEX_SIZE],
                                            size_t i, imex_lane_bits is_active)
{
    imex_lanes group = {0};
    (void)is_active;
    IMEX_WRITTEN_OUT
    for (int k = 0; k < IMEX_DEPTH; k++) {
        if (k % IMEX_LANES == 0)
            group = IMEX_OWN(group_from_modes)(&x[0][i], k / IMEX_LANES);
        c[k] = group[k % IMEX_LANES];
    }
}

#else

IMEX_WIDE_INLINE imex_lanes IMEX_OWN(as_lanes)(imex_lanes x) { return x; }

IMEX_WIDE_INLINE imex_pairs IMEX_OWN(for_set)(const imex_pairs *by_shift, int set)
{
    return imex_pairs_spread(by_shift, set);
}

IMEX_WIDE_INLINE void IMEX_OWN(put_guard)(imex_pairs *last_set, imex_lanes x)
{
    *last_set = (imex_pairs){x, {0}};
}

IMEX_WIDE_INLINE imex_lanes IMEX_OWN(get_guard)(const imex_pairs *last_set) { return last_set->re; }

IMEX_WIDE_INLINE int IMEX_OWN(trusts)(const imex_pivots *check, int instance)
{
    return (check->are_sound[instance] & check->are_positive[instance]) != 0;
}

/* An instance whose iteration is over must not move while the others go on. */
IMEX_WIDE_INLINE void IMEX_OWN(corrections)(imex_lanes c[IMEX_DEPTH], imex_pairs x[][IMEX_SIZE],
                                            size_t i, imex_lane_bits is_active)
{
    IMEX_WRITTEN_OUT
    for (int k = 0; k < IMEX_DEPTH; k++)
        c[k] = (imex_lanes)(is_active & (imex_lane_bits)IMEX_OWN(from_modes)(x, i, k));
}

#endif
