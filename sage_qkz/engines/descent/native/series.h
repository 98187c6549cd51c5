/* Power series in epsilon. A series is a block, with a row for each term, whose residues are within p/2 + 1 of zero.
 *
 * The "logarithm" of f is epsilon f'/f here. It adds under products as log f does, and needs no division.
 */

#define TERM(series, k) ((series) + (size_t)(k) * LANES + l)
#define LOAD_MODULI \
    VEC p = LOAD(moduli->primes + l), inverse_p = LOAD(moduli->inverses + l), anchor = LOAD(moduli->anchors + l)
#define MULTIPLY(a, b) NAME(multiply)(a, b, p, inverse_p)
#define MULTIPLY_ADD(a, b, c, d) NAME(multiply_add)(a, b, c, d, p, inverse_p, anchor)
#define REDUCE(a) NAME(reduce)(a, p, inverse_p)

/* Make the logarithm of the product of some factors, by Newton's identities. */
static TARGET void NAME(logarithm)(double *total, int terms, const Quadratic *factors, int count,
                                   const Moduli *moduli) {
    EACH_PART {
        LOAD_MODULI;
        for (int k = 0; k < terms; k++) STORE(TERM(total, k), SPLAT(0.0));
        for (int start = 0; start < count; start += CHAINS) {
            VEC first[CHAINS], second[CHAINS], term[CHAINS], before[CHAINS];
            for (int c = 0; c < CHAINS; c++) {
                int is_spare = start + c >= count;
                const Quadratic *factor = factors + (is_spare ? start : start + c);
                VEC power = LOAD(factor->power + l) * SPLAT(is_spare ? 0.0 : factor->sign);
                first[c] = MULTIPLY(LOAD(factor->linear + l), SPLAT(-factor->u));
                second[c] = MULTIPLY(LOAD(factor->quadratic + l), SPLAT(-factor->v));
                before[c] = SPLAT(-2.0) * power;
                term[c] = MULTIPLY(-first[c], power);
            }
            for (int k = 1; k < terms; k++) {
                VEC sum = LOAD(TERM(total, k));
                for (int c = 0; c < CHAINS; c++) {
                    VEC next = MULTIPLY_ADD(first[c], term[c], second[c], before[c]);
                    sum = sum + term[c];
                    before[c] = term[c];
                    term[c] = next;
                }
                STORE(TERM(total, k), REDUCE(sum));
            }
        }
    }
}

/* Make the series with constant term 1 whose logarithm is the sum of some `rows` of `logarithms`. */
static TARGET void NAME(exponentiate)(double *series, int terms, const double *logarithms, const int32_t *rows,
                                      int count, double *sum, const double *reciprocals, const Moduli *moduli) {
    EACH_PART {
        LOAD_MODULI;
        for (int k = 1; k < terms; k++) STORE(TERM(sum, k), SPLAT(0.0));
        for (int r = 0; r < count; r++) {
            const double *logarithm = logarithms + (size_t)rows[r] * terms * LANES;
            for (int k = 1; k < terms; k++) STORE(TERM(sum, k), LOAD(TERM(sum, k)) + LOAD(TERM(logarithm, k)));
            if (r % 64 == 63 || r == count - 1)
                for (int k = 1; k < terms; k++) STORE(TERM(sum, k), REDUCE(LOAD(TERM(sum, k))));
        }
        STORE(TERM(series, 0), SPLAT(1.0));
        for (int k = 1; k < terms; k++) {
            /* The newest terms come last, so that this sum can start before the previous one has ended. */
            VEC total = LOAD(TERM(sum, k));
            int j = 1;
            for (; j + 1 < k; j += 2) {
                total = total + MULTIPLY_ADD(LOAD(TERM(series, j)), LOAD(TERM(sum, k - j)), LOAD(TERM(series, j + 1)),
                                             LOAD(TERM(sum, k - j - 1)));
                if (j % 32 == 31) total = REDUCE(total);
            }
            if (j < k) total = total + MULTIPLY(LOAD(TERM(series, j)), LOAD(TERM(sum, 1)));
            STORE(TERM(series, k), REDUCE(MULTIPLY(REDUCE(total), LOAD(TERM(reciprocals, k)))));
        }
    }
}

/* Make c0 (A + B) + reciprocal (c1 / epsilon + c2 product epsilon) (A - B), less the other sources.
 * A and B are the first two of the `sources`, which are slots of `pitch` doubles, and the c are the `coefficients`. */
static TARGET void NAME(remove_tile)(double *series, int terms, const double *slots, size_t pitch,
                                     const int32_t *sources, int count, const double *coefficients,
                                     const double *reciprocal, double product, const Moduli *moduli) {
    const double *A = slots + sources[0] * pitch, *B = slots + sources[1] * pitch;
    /* Most relations have two other sources at most, and those ride on the main pass. */
    const double *C = count > 2 ? slots + sources[2] * pitch : NULL, *D = count > 3 ? slots + sources[3] * pitch : NULL;
    EACH_PART {
        LOAD_MODULI;
        VEC level = LOAD(TERM(coefficients, 0)), above = MULTIPLY(LOAD(TERM(coefficients, 1)), LOAD(reciprocal + l));
        VEC below = MULTIPLY(MULTIPLY(LOAD(TERM(coefficients, 2)), LOAD(reciprocal + l)), SPLAT(product));
        VEC previous = SPLAT(0.0), current = SPLAT(0.0), sum = LOAD(TERM(A, 0)) + LOAD(TERM(B, 0));
        for (int k = 0; k < terms; k++) {
            VEC a = LOAD(TERM(A, k + 1)), b = LOAD(TERM(B, k + 1)), next = a - b;
            VEC term = MULTIPLY(level, sum) + MULTIPLY_ADD(above, next, below, previous);
            if (C) term = term - LOAD(TERM(C, k));
            if (D) term = term - LOAD(TERM(D, k));
            STORE(TERM(series, k), REDUCE(term));
            previous = current;
            current = next;
            sum = a + b;
        }
        for (int s = 4; s < count; s++) {
            const double *other = slots + sources[s] * pitch;
            for (int k = 0; k < terms; k++)
                STORE(TERM(series, k), REDUCE(LOAD(TERM(series, k)) - LOAD(TERM(other, k))));
        }
    }
}

static const Routines NAME(routines) = {NAME(logarithm), NAME(exponentiate), NAME(remove_tile)};

#undef TERM
#undef LOAD_MODULI
#undef MULTIPLY
#undef MULTIPLY_ADD
#undef REDUCE
