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
 *     a lane of a correction   one of the next unknowns     an instance
 *
 * Both halves of this file define the same names. */

#if IMEX_WIDTH == 1

#define imex_number imex_real
#define IMEX_GATHER(trials, member) ((trials)[0]->member)
#define IMEX_SHIFT_SETS 1
#define IMEX_SETS 1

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

/* Component i of a shift's solution, and its weight in unknown k, in the lanes of a correction. */
IMEX_WIDE_INLINE imex_pairs IMEX_OWN(mode)(imex_pairs x[][IMEX_SIZE], int shift, size_t i)
{
    return imex_pairs_spread(&x[0][i], shift);
}

IMEX_WIDE_INLINE imex_pairs IMEX_OWN(mode_weight)(int shift, int k)
{
    return IMEX_FROM_MODES[shift][k / IMEX_LANES];
}

IMEX_WIDE_INLINE imex_real IMEX_OWN(pick_unknown)(imex_lanes correction, int k)
{
    return correction[k % IMEX_LANES];
}

/* An instance whose iteration is over must not move while the others go on. */
IMEX_WIDE_INLINE imex_real IMEX_OWN(if_active)(imex_real x, imex_lane_bits is_active)
{
    (void)is_active;
    return x;
}

#else

#define imex_number imex_lanes
#define IMEX_GATHER(trials, member)                                                                \
    ((imex_lanes){(trials)[0]->member, (trials)[1]->member, (trials)[2]->member,                   \
                  (trials)[3]->member})
#define IMEX_SHIFT_SETS IMEX_SHIFTS
#define IMEX_SETS (IMEX_SHIFTS + 1)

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

IMEX_WIDE_INLINE imex_pairs IMEX_OWN(mode)(imex_pairs x[][IMEX_SIZE], int shift, size_t i)
{
    return x[shift][i];
}

IMEX_WIDE_INLINE imex_pairs IMEX_OWN(mode_weight)(int shift, int k)
{
    return imex_pairs_spread(&IMEX_FROM_MODES[shift][k / IMEX_LANES], k % IMEX_LANES);
}

IMEX_WIDE_INLINE imex_lanes IMEX_OWN(pick_unknown)(imex_lanes correction, int k)
{
    (void)k;
    return correction;
}

IMEX_WIDE_INLINE imex_lanes IMEX_OWN(if_active)(imex_lanes x, imex_lane_bits is_active)
{
    return (imex_lanes)(is_active & (imex_lane_bits)x);
}

#endif
