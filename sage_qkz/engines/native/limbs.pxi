# Passes over finished polynomials, held as the boxes and limbs of table.py.


def evaluate(const uint16_t[:, ::1] boxes, const uint32_t[:, ::1] limbs, int64_t x, int64_t y, int64_t p):
    """Return the values of the polynomials at (x, y) modulo p, in [0, p)."""
    cdef int width = limbs.shape[1], nx = 1, ny = 1, i, j, k, w
    cdef Py_ssize_t row
    for row in range(boxes.shape[0]):
        nx, ny = max(nx, boxes[row, 0] + 2 * boxes[row, 1]), max(ny, boxes[row, 2] + boxes[row, 3])
    result = np.empty(boxes.shape[0], np.int64)
    cdef int64_t[::1] values = result
    cdef int64_t[:, :, ::1] weights = np.empty((nx, ny, width), np.int64)
    cdef const int64_t *weight
    cdef const uint32_t *limb = &limbs[0, 0]
    cdef int64_t x_power = 1, monomial
    cdef int128 total
    with nogil:
        for i in range(nx):
            monomial = x_power
            for k in range(ny):
                weights[i, k, 0] = monomial
                for w in range(1, width):
                    weights[i, k, w] = times(weights[i, k, w - 1], <int64_t>1 << 32, p)
                monomial = times(monomial, y, p)
            x_power = times(x_power, x, p)
        for row in range(boxes.shape[0]):
            total = 0
            for j in range(boxes[row, 1]):
                weight = &weights[boxes[row, 0] + 2 * j, boxes[row, 2], 0]
                for k in range(boxes[row, 3]):
                    for w in range(width - 1):
                        total += <int128>weight[w] * <int64_t>limb[w]
                    total += <int128>weight[width - 1] * <int64_t><int32_t>limb[width - 1]
                    weight += width
                    limb += width
            values[row] = modulo(total, p)
    return result


def add_polynomials(const uint16_t[:, ::1] boxes, const uint32_t[:, ::1] limbs, const int32_t[::1] groups,
                    int64_t[:, :, :, ::1] sums):
    """Add each polynomial, limb by limb, to `sums[group]`, which is indexed by the two exponents and the limb."""
    cdef int width = limbs.shape[1], j, k, w
    cdef Py_ssize_t row, term = 0
    cdef int64_t *total
    with nogil:
        for row in range(boxes.shape[0]):
            if groups[row] < 0:
                term += <Py_ssize_t>boxes[row, 1] * boxes[row, 3]
                continue
            for j in range(boxes[row, 1]):
                for k in range(boxes[row, 3]):
                    total = &sums[groups[row], boxes[row, 0] + 2 * j, boxes[row, 2] + k, 0]
                    for w in range(width - 1):
                        total[w] += limbs[term, w]
                    total[width - 1] += <int32_t>limbs[term, width - 1]
                    term += 1
