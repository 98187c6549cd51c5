/* The loops over blocks of residues, written once and compiled for each instruction set by dispatch.h.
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

/* Update `peaks` rows that have `count` sources each. */
INLINE const uint32_t *NAME(step_run)(double *block, const uint32_t *index, uint32_t count, uint32_t peaks,
                                      const VEC *diagonal, const VEC *c, const VEC *p, const VEC *inverse_p,
                                      const VEC *anchor, int prefetch) {
    for (; peaks; peaks--, index += count + 1) {
        if (prefetch)
            for (uint32_t s = 0; s <= count; s++) __builtin_prefetch(block + index[LOOKAHEAD + s]);
        EACH_PART {
            int k = l / WIDTH;
            double *peak = block + index[0] + l;
            VEC sum = count ? LOAD(block + index[1] + l) : SPLAT(0.0);
            for (uint32_t s = 2; s <= count; s++) sum = sum + LOAD(block + index[s] + l);
            /* The scalars are within p/2 of zero, so multiply_add has room for a peak and six sources. */
            if (count > 6) sum = NAME(reduce)(sum, p[k], inverse_p[k]);
            STORE(peak, NAME(multiply_add)(LOAD(peak), diagonal[k], sum, c[k], p[k], inverse_p[k], anchor[k]));
        }
    }
    return index;
}

INLINE const uint32_t *NAME(copy_run)(double *block, const uint32_t *index, uint32_t copies) {
    for (; copies; copies--, index += 2) {
        __builtin_prefetch(block + index[LOOKAHEAD], 1);
        EACH_PART STORE(block + index[0] + l, LOAD(block + index[1] + l));
    }
    return index;
}

INLINE void NAME(step_runs)(double *block, const uint32_t *index, const double *diagonals, const double *cs,
                            const double *primes, int prefetch) {
    VEC diagonal[LANES / WIDTH], c[LANES / WIDTH], p[LANES / WIDTH], inverse_p[LANES / WIDTH], anchor[LANES / WIDTH];
    EACH_PART {
        diagonal[l / WIDTH] = LOAD(diagonals + l);
        c[l / WIDTH] = LOAD(cs + l);
        p[l / WIDTH] = LOAD(primes + l);
        inverse_p[l / WIDTH] = SPLAT(1.0) / p[l / WIDTH];
        anchor[l / WIDTH] = SPLAT(ROUNDER) * p[l / WIDTH];
    }
    while (index[1]) {
        uint32_t count = index[0], peaks = index[1];
#define RUN(n) index = NAME(step_run)(block, index + 2, n, peaks, diagonal, c, p, inverse_p, anchor, prefetch); break
        /* A constant count unrolls the sum over the sources. */
        switch (count) {
            case 1: RUN(1);
            case 2: RUN(2);
            case 3: RUN(3);
            case 4: RUN(4);
            case 5: RUN(5);
            case 6: RUN(6);
            case COPIES: index = NAME(copy_run)(block, index + 2, peaks); break;
            default: RUN(count);
        }
#undef RUN
    }
}

/* Apply 1 + c e_i in place. sweeps.pxi describes the index. */
static TARGET void NAME(step)(double *block, size_t rows, const uint32_t *index, const double *diagonals,
                              const double *cs, const double *primes) {
    if (rows > PREFETCH_ROWS) NAME(step_runs)(block, index, diagonals, cs, primes, 1);
    else NAME(step_runs)(block, index, diagonals, cs, primes, 0);
}

/* total = weight * block, plus the old total if `add`. */
static TARGET void NAME(weigh)(double *total, const double *block, size_t rows, const double *weights,
                               const double *primes, int add) {
    VEC weight[LANES / WIDTH], p[LANES / WIDTH], inverse_p[LANES / WIDTH];
    EACH_PART {
        weight[l / WIDTH] = LOAD(weights + l);
        p[l / WIDTH] = LOAD(primes + l);
        inverse_p[l / WIDTH] = SPLAT(1.0) / p[l / WIDTH];
    }
    for (size_t at = 0; at < rows * LANES; at += LANES) EACH_PART {
        int k = l / WIDTH;
        VEC term = NAME(multiply)(LOAD(block + at + l), weight[k], p[k], inverse_p[k]);
        STORE(total + at + l, add ? NAME(reduce)(term + LOAD(total + at + l), p[k], inverse_p[k]) : term);
    }
}

/* Negate a block: the cheapest pass that reads and writes all of it, against which a step is measured. */
static TARGET void NAME(stream)(double *block, size_t rows) {
    for (size_t at = 0; at < rows * LANES; at += WIDTH) STORE(block + at, -LOAD(block + at));
}

/* The routines below hold one polynomial in each lane, all modulo the same prime. */

/* values[j] *= factors[j] for j < n. */
static TARGET void NAME(multiply_rows)(double *values, const double *factors, size_t n, double prime) {
    VEC p = SPLAT(prime), inverse_p = SPLAT(1.0 / prime);
    for (size_t at = 0; at < n * LANES; at += WIDTH)
        STORE(values + at, NAME(multiply)(LOAD(values + at), LOAD(factors + at), p, inverse_p));
}

/* Turn the values at the first n nodes into coefficients, by Newton's method, which needs no table for each n.
 * gaps[s * pitch + j] is 1 / (nodes[j] - nodes[j - s]). */
static TARGET void NAME(interpolate)(double *values, size_t stride, int n, const double *nodes, const double *gaps,
                                     size_t pitch, double prime) {
    VEC p = SPLAT(prime), inverse_p = SPLAT(1.0 / prime);
#define AT(j) (values + (j) * stride + l)
    for (int s = 1; s < n; s++)
        for (int j = n - 1; j >= s; j--) EACH_PART
            STORE(AT(j), NAME(multiply)(LOAD(AT(j)) - LOAD(AT(j - 1)), SPLAT(gaps[s * pitch + j]), p, inverse_p));
    for (int s = n - 2; s >= 0; s--) {
        VEC node = SPLAT(nodes[s]);
        for (int j = s; j < n - 1; j++) EACH_PART
            STORE(AT(j), LOAD(AT(j)) - NAME(multiply)(LOAD(AT(j + 1)), node, p, inverse_p));
        /* Each pass adds less than p. */
        if (s % 16 == 0)
            for (int j = s; j < n; j++) EACH_PART STORE(AT(j), NAME(reduce)(LOAD(AT(j)), p, inverse_p));
    }
#undef AT
}

/* One step of Garner's algorithm on n rows: residues = (residues - digits) * factor, reduced. */
static TARGET void NAME(garner)(double *residues, const double *digits, size_t n, double factor, double prime) {
    VEC p = SPLAT(prime), inverse_p = SPLAT(1.0 / prime);
    for (size_t at = 0; at < n * LANES; at += WIDTH) {
        VEC product = NAME(multiply)(LOAD(residues + at) - LOAD(digits + at), SPLAT(factor), p, inverse_p);
        STORE(residues + at, NAME(reduce)(product, p, inverse_p));
    }
}

static const Routines NAME(routines) = {
    NAME(step), NAME(weigh), NAME(stream), NAME(multiply_rows), NAME(interpolate), NAME(garner),
};

#undef INLINE
#undef EACH_PART
#undef NAME
#undef TARGET
#undef VEC
#undef WIDTH
#undef LOAD
#undef STORE
#undef SPLAT
#undef FMA
