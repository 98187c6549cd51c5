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
            for (uint32_t s = 2; s <= count; s++) {
                sum = sum + LOAD(block + index[s] + l);
                /* A double holds the sum of 24 residues exactly. */
                if (s == 24) sum = NAME(reduce)(sum, p[k], inverse_p[k]);
            }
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

INLINE void NAME(step_runs)(double *block, const uint32_t *index, const Step *step, int prefetch) {
    VEC diagonal[LANES / WIDTH], c[LANES / WIDTH], p[LANES / WIDTH], inverse_p[LANES / WIDTH], anchor[LANES / WIDTH];
    VEC one[LANES / WIDTH], puncture[LANES / WIDTH];
    EACH_PART {
        one[l / WIDTH] = SPLAT(1.0);
        diagonal[l / WIDTH] = LOAD(step->diagonal + l);
        c[l / WIDTH] = LOAD(step->c + l);
        puncture[l / WIDTH] = LOAD(step->puncture + l);
        p[l / WIDTH] = LOAD(step->primes + l);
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
            case ROUND_THE_PUNCTURE:
                index = NAME(step_run)(block, index + 2, 1, peaks, one, puncture, p, inverse_p, anchor, prefetch);
                break;
            case COPIES: index = NAME(copy_run)(block, index + 2, peaks); break;
            default: RUN(count);
        }
#undef RUN
    }
}

/* Apply 1 + c e_i in place. sweeps.pxi describes the index. */
static TARGET void NAME(step)(double *block, size_t rows, const uint32_t *index, const Step *step) {
    if (rows > PREFETCH_ROWS) NAME(step_runs)(block, index, step, 1);
    else NAME(step_runs)(block, index, step, 0);
}

/* Add a node's term to Lagrange's sum, and apply the inverse rotation to the block, in one pass.
 *
 * The total is kept in the order of the cycles, so that only the block is visited at random. At the last node the
 * block is not rotated but receives the sum, which is thereby in the order of the patterns again. */
static TARGET void NAME(weigh_and_rotate)(double *total, double *block, size_t rows, const uint32_t *cycles,
                                          const double *weights, const double *primes, int node) {
    VEC weight[LANES / WIDTH], p[LANES / WIDTH], inverse_p[LANES / WIDTH];
    EACH_PART {
        weight[l / WIDTH] = LOAD(weights + l);
        p[l / WIDTH] = LOAD(primes + l);
        inverse_p[l / WIDTH] = SPLAT(1.0) / p[l / WIDTH];
    }
    /* Each entry moves to the place before it in its cycle. The first one waits here for the last place. */
    double waiting[LANES], *previous = waiting;
    for (size_t at = 0; at < rows; at++, total += LANES) {
        __builtin_prefetch(block + (cycles[at + ROTATION_LOOKAHEAD] & ~1u), 1);
        double *row = block + (cycles[at] & ~1u);
        EACH_PART {
            int k = l / WIDTH;
            VEC entry = LOAD(row + l), sum = NAME(multiply)(entry, weight[k], p[k], inverse_p[k]);
            if (node != FIRST_NODE) sum = NAME(reduce)(sum + LOAD(total + l), p[k], inverse_p[k]);
            if (node == LAST_NODE) {
                STORE(row + l, sum);
            } else {
                STORE(total + l, sum);
                STORE(previous + l, entry);
            }
        }
        previous = row;
        if (node != LAST_NODE && cycles[at] & 1) {
            EACH_PART STORE(row + l, LOAD(waiting + l));
            previous = waiting;
        }
    }
}

static const Routines NAME(routines) = {NAME(step), NAME(weigh), NAME(weigh_and_rotate)};
