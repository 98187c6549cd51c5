/* The loops of lanes.pyx, compiled for each instruction set by dispatch.h. */

#include "weigh.h"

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

static const Routines NAME(routines) = {NAME(weigh), NAME(stream), NAME(multiply_rows), NAME(interpolate), NAME(garner)};
