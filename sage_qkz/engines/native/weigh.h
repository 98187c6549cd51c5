/* Multiplying a block lane by lane. Several kernels compile this among their own loops. */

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
