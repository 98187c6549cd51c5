/* Arithmetic on rows of residues, written once and compiled for each instruction set by dispatch.h.
 *
 * A row of a block is LANES doubles, each an integer residue modulo its own prime p < 2^47. Residues are signed and
 * only loosely reduced, so that adding them needs no reduction. Every operation is exact.
 *
 * The including file defines NAME, TARGET, VEC, WIDTH, LOAD, STORE, SPLAT and, if the processor has one, FMA.
 */

#define INLINE static inline __attribute__((always_inline)) TARGET
#define EACH_PART for (int l = 0; l < LANES; l += WIDTH)

/* Return a b modulo p, within (1/2 + |a b / p| / 2^52) p of zero. Needs |a b / p| < 2^51. */
INLINE VEC NAME(multiply)(VEC a, VEC b, VEC p, VEC inverse_p) {
    VEC high = a * b;
#ifdef FMA
    VEC quotient = FMA(high, inverse_p, SPLAT(ROUNDER)) - SPLAT(ROUNDER);
    return FMA(-quotient, p, high) + FMA(a, b, -high);
#else
    /* The remainder is small, so the low 64 bits of the products determine it. */
    VEC quotient = (high * inverse_p + ROUNDER) - ROUNDER;
    uint64_t product = (uint64_t)(int64_t)a * (uint64_t)(int64_t)b;
    return (double)(int64_t)(product - (uint64_t)(int64_t)quotient * (uint64_t)(int64_t)p);
#endif
}

/* Return a modulo p, within p/2 + 1 of zero. Needs |a| < 63 p. */
INLINE VEC NAME(reduce)(VEC a, VEC p, VEC inverse_p) {
    return a - ((a * inverse_p + SPLAT(ROUNDER)) - SPLAT(ROUNDER)) * p;
}

/* Return a b + c d modulo p, within 2.6 p of zero, with one reduction. Needs |a b| + |c d| < 0.58 * 2^51 p. */
INLINE VEC NAME(multiply_add)(VEC a, VEC b, VEC c, VEC d, VEC p, VEC inverse_p, VEC anchor) {
#ifdef FMA
    /* The anchor is ROUNDER * p. It keeps both sums so close to itself that their differences are exact, and it
     * makes the quotient so large that it is an integer as it stands. */
    VEC first = FMA(a, b, anchor), second = FMA(c, d, first);
    VEC rounding_errors = FMA(a, b, anchor - first) + FMA(c, d, first - second);
    return FMA(-(second * inverse_p), p, second) + rounding_errors;
#else
    return NAME(multiply)(a, b, p, inverse_p) + NAME(multiply)(c, d, p, inverse_p);
#endif
}
