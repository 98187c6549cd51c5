# Vectors of long integers. Each row is one integer in 32-bit limbs, the lowest first, in two's complement.

cdef enum:
    LIMB_BITS = 32


def shift_and_add(uint32_t[:, ::1] limbs, int shift, const int32_t[::1] digits, int32_t[::1] bit_lengths):
    """Replace x by 2^shift x + digit in each row, for a shift below 31. Note its length in bits, or 0 if x < 0."""
    cdef Py_ssize_t i, k, width = limbs.shape[1]
    cdef int64_t carry
    cdef int length
    with nogil:
        for i in range(limbs.shape[0]):
            carry, length = digits[i], 0
            for k in range(width):
                carry += <int64_t>limbs[i, k] << shift
                limbs[i, k] = <uint32_t>carry
                if limbs[i, k]:
                    length = k * LIMB_BITS + 64 - leading_zeros(limbs[i, k])
                carry >>= LIMB_BITS
            bit_lengths[i] = 0 if length == width * LIMB_BITS else length


def scale_and_round(const uint32_t[:, ::1] limbs, const uint32_t[::1] factor, int point, uint32_t[:, ::1] result):
    """
    Round x factor / 2^(32 point) in each row, where x >= 0.

    Return the largest distance to an integer, and its row.
    """
    cdef Py_ssize_t i, j, k, worst_row = 0, width = limbs.shape[1]
    cdef uint32_t[::1] product = np.empty(width + factor.shape[0] + point + result.shape[1], np.uint32)
    cdef uint64_t carry
    cdef int64_t distance, worst = 0
    with nogil:
        for i in range(limbs.shape[0]):
            memset(&product[0], 0, product.shape[0] * sizeof(uint32_t))
            for j in range(factor.shape[0]):
                carry = 0
                for k in range(width):
                    carry += <uint64_t>limbs[i, k] * factor[j] + product[j + k]
                    product[j + k] = <uint32_t>carry
                    carry >>= LIMB_BITS
                product[j + width] = <uint32_t>carry
            distance = <int32_t>product[point - 1]
            carry = distance < 0
            if max(distance, -distance) > worst:
                worst, worst_row = max(distance, -distance), i
            for k in range(result.shape[1]):
                carry += product[point + k]
                result[i, k] = <uint32_t>carry
                carry >>= LIMB_BITS
    return worst / 2.0**LIMB_BITS, worst_row


def add_by_class(
    const uint32_t[:, ::1] limbs, const uint8_t[::1] repeats, const int32_t[:, ::1] classes, int64_t[:, :, ::1] totals
):
    """
    Add rows of limbs to ``totals``, limb by limb and with no carry.

    Each row stands for the next ``repeats[row]`` patterns i, and goes to totals[j, classes[i, j]] for each i and j.
    """
    cdef Py_ssize_t row, i = 0, j, k, last = limbs.shape[1] - 1
    cdef const uint32_t *weight
    cdef int64_t *sums
    cdef int repeat
    with nogil:
        for row in range(limbs.shape[0]):
            weight = &limbs[row, 0]
            for repeat in range(repeats[row]):
                for j in range(classes.shape[1]):
                    sums = &totals[j, classes[i, j], 0]
                    for k in range(last):
                        sums[k] += weight[k]
                    sums[last] += <int32_t>weight[last]
                i += 1
