# The scalars of transport at x = 0, for one point. Compare reference.py.
#
# Node k is w_k = 1 + k lambda. Every R and K of the round trip that arrives at node k has the argument w_k.

cdef enum:
    MAX_NODES = 40


cdef class Point:
    """One value of q (type B: of its square root and of a) modulo one prime."""

    cdef readonly int64_t p
    #: False if transport would divide by zero here.
    cdef readonly bint regular
    cdef bint is_cyclic
    cdef int64_t taup, q, over_q_difference, target
    cdef int64_t y[MAX_NODES]
    cdef int64_t q_to_w[MAX_NODES]
    cdef int64_t r_scale[MAX_NODES]
    cdef int64_t r_c[MAX_NODES]
    cdef int64_t k_scale[MAX_NODES]
    cdef int64_t k_c[MAX_NODES]
    cdef bint k_identity[MAX_NODES]

    def __init__(self, int64_t p, int64_t root, int64_t a, bint has_wall, bint is_cyclic, level_one_lambda, int nodes):
        cdef int per_unit = level_one_lambda.denominator, shift = level_one_lambda.numerator, k, j
        cdef int64_t w, half, offset, k_plus, k_minus, k_generator, divisor, one_minus_w
        self.p, self.regular, self.is_cyclic = p, True, is_cyclic
        self.taup = root + inverse(root, p)
        self.q = power(root, per_unit, p)
        self.over_q_difference = self.over(1, self.q - self.over(1, self.q))
        # Each exponent below is of `root`, so a number u appears as u * per_unit.
        self.target = self.coordinate(root, 0, shift)
        for k in range(nodes):
            w = per_unit + k * shift
            self.y[k] = self.coordinate(root, w, shift)
            self.q_to_w[k] = power(root, w, p)
            for j in range(k):
                self.regular &= self.y[j] != self.y[k]
            self.r_scale[k] = self.k_scale[k] = 1
            if k == 0:
                continue
            one_minus_w = self.bracket(root, per_unit - w)
            self.r_scale[k] = self.over(one_minus_w, self.bracket(root, per_unit + w))
            self.r_c[k] = self.over(-self.bracket(root, w), one_minus_w)
            if has_wall:
                half = self.bracket(root, 1)
                offset = self.over(half, a)
                k_plus = times(self.bracket(root, w), self.bracket(root, w - 1), p) - offset
                k_minus = times(self.bracket(root, w), self.bracket(root, w + 1), p) - offset
                k_generator = times(self.bracket(root, 2 * w), half, p)
                # At a = 1, the first K has no identity term: it is a multiple of e_0.
                self.k_identity[k] = modulo(k_plus, p) != 0
                divisor = k_plus if self.k_identity[k] else k_generator
                self.k_scale[k] = self.over(divisor, k_minus)
                self.k_c[k] = self.over(k_generator, divisor)
        # The seed is the solution divided by a product of small q-numbers, so none of those may vanish.
        for k in range(1, 4 * per_unit + 1):
            self.regular &= self.bracket(root, k) != 0

    cdef int64_t coordinate(self, int64_t root, int64_t w, int shift) noexcept nogil:
        """Return the function of x_N = w in which the components are polynomials, on a circle up to a power of z_N."""
        if self.is_cyclic:
            return power(root, 2 * w, self.p)
        return modulo(power(root, 2 * w + shift, self.p) + power(root, -2 * w - shift, self.p), self.p)

    cdef int64_t over(self, int64_t numerator, int64_t denominator) noexcept nogil:
        cdef int64_t reciprocal = inverse(denominator, self.p)
        self.regular &= reciprocal != 0
        return times(numerator, reciprocal, self.p)

    cdef int64_t bracket(self, int64_t root, int64_t exponent) noexcept nogil:
        cdef int64_t value = power(root, exponent, self.p)
        return times(value - inverse(value, self.p), self.over_q_difference, self.p)

    cdef void fill(self, int N, int nodes, int sign, int lane, double[:, :, ::1] scalars) noexcept nogil:
        """Write the scalars for size N into one lane of `scalars`, which is indexed by node, role and lane."""
        cdef int64_t p = self.p, tau = -self.q - inverse(self.q, self.p), scale = 1, numerator, denominator
        cdef int k, j, steps = N - 1 if self.is_cyclic else 2 * N - 2
        for k in range(nodes):
            scale = times(sign * scale, times(power(self.r_scale[k], steps, p), self.k_scale[k], p), p)
            numerator, denominator = scale, 1
            if self.is_cyclic:
                numerator = times(numerator, power(self.q_to_w[k], nodes - 1, p), p)
            for j in range(nodes):
                if j != k:
                    numerator = times(numerator, self.target - self.y[j], p)
                    denominator = times(denominator, self.y[k] - self.y[j], p)
            scalars[k, WEIGHT, lane] = centred(self.over(numerator, denominator), p)
            scalars[k, R_C, lane] = centred(self.r_c[k], p)
            scalars[k, R_DIAGONAL, lane] = centred(1 + times(self.r_c[k], tau, p), p)
            scalars[k, R_PUNCTURE, lane] = centred(times(self.r_c[k], self.taup, p), p)
            scalars[k, K_C, lane] = centred(self.k_c[k], p)
            scalars[k, K_DIAGONAL, lane] = centred(self.k_identity[k] + self.k_c[k], p)
            scalars[k, K_IDENTITY, lane] = self.k_identity[k]
