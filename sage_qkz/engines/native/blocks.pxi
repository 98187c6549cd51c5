# Linear maps on blocks: arrays with one row for each polynomial and one lane for each point.


def new_block(size_t rows):
    """Return an uninitialised block whose rows are aligned with cache lines."""
    raw = np.empty((rows + 1) * LANES)
    start = -raw.ctypes.data // 8 % LANES
    return raw[start:start + rows * LANES].reshape(rows, LANES)


def scale(double[:, ::1] block, const double[::1] factors, const double[::1] primes):
    """Multiply each lane by its factor."""
    with nogil:
        routines.weigh(&block[0, 0], &block[0, 0], block.shape[0], &factors[0], &primes[0], False)


def stream(double[:, ::1] block, int repeats):
    """Negate the block in place, `repeats` times. For benchmarks."""
    for _ in range(repeats):
        routines.stream(&block[0, 0], block.shape[0])


def sum_groups(const double[:, ::1] block, const int32_t[::1] groups, size_t group_count, const int64_t[::1] primes):
    """Return the block of the sums of the rows in each group. Rows of group -1 are left out."""
    result = np.zeros((group_count, LANES))
    cdef double[:, ::1] sums = result
    cdef Py_ssize_t row
    cdef int lane
    with nogil:
        for row in range(block.shape[0]):
            if groups[row] >= 0:
                for lane in range(LANES):
                    sums[groups[row], lane] = centred(<int64_t>(sums[groups[row], lane] + block[row, lane]), primes[lane])
    return result


def add_multiples(double[::1] total, const double[:] column, const int32_t[::1] classes, const int64_t[::1] weights,
                  int64_t p):
    """Add to `total` each entry of `column` times the weight of its class."""
    cdef Py_ssize_t row
    with nogil:
        for row in range(total.shape[0]):
            total[row] = centred(times(<int64_t>column[row], weights[classes[row]], p) + <int64_t>total[row], p)
