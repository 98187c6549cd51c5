/* The R-matrix steps, compiled for each instruction set by dispatch.h. arithmetic.h gives the bounds on residues. */

#include "weigh.h"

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

static const Routines NAME(routines) = {NAME(step), NAME(weigh)};
