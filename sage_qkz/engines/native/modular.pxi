# Arithmetic on single residues. They are held in [0, p) here, and centred on 0 when they enter a block.

cdef extern from *:
    # Cython only needs to know that this is a signed integer.
    ctypedef long long int128 "__int128"


cdef inline int64_t modulo(int128 value, int64_t p) noexcept nogil:
    cdef int64_t remainder = <int64_t>(value % p)
    return remainder + p if remainder < 0 else remainder


cdef inline int64_t times(int64_t a, int64_t b, int64_t p) noexcept nogil:
    return modulo(<int128>a * b, p)


cdef int64_t inverse(int64_t a, int64_t p) noexcept nogil:
    """Return 1 / a, or 0 if there is none."""
    cdef int64_t r0 = p, r1 = modulo(a, p), t0 = 0, t1 = 1, quotient
    while r1:
        quotient = r0 // r1
        r0, r1 = r1, r0 - quotient * r1
        t0, t1 = t1, t0 - quotient * t1
    return modulo(t0, p) if r0 == 1 else 0


cdef inline int64_t power(int64_t a, int64_t exponent, int64_t p) noexcept nogil:
    cdef int64_t result = 1
    if exponent < 0:
        a, exponent = inverse(a, p), -exponent
    while exponent:
        if exponent & 1:
            result = times(result, a, p)
        a = times(a, a, p)
        exponent >>= 1
    return result


cdef inline double centred(int64_t a, int64_t p) noexcept nogil:
    a = modulo(a, p)
    return a - p if 2 * a > p else a
