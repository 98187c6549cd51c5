# Transport and linear maps on blocks: arrays with one row for each path and one lane for each point.


def new_block(size_t rows):
    """Return an uninitialised block whose rows are aligned with cache lines."""
    raw = np.empty((rows + 1) * LANES)
    start = -raw.ctypes.data // 8 % LANES
    return raw[start:start + rows * LANES].reshape(rows, LANES)


def grow(double[:, ::1] total, double[:, ::1] vector, const uint32_t[::1] seed_rows, Sweep wall, Sweep left,
         Sweep right, list points, int nodes, const int32_t[::1] stop):
    """
    Replace the solution of size N - 2, in the first rows of `total`, by a multiple of the one of size N.

    `wall` has e_0, or nothing in type A, and `left` and `right` have the other generators. `vector` has room for
    their spare rows. Once `stop[0]` is set, the result is garbage.
    """
    cdef int N = left.count + right.count + 1, k, lane
    cdef size_t rows = left.path_count, row
    cdef double primes[LANES]
    cdef double[:, :, ::1] scalars = np.empty((nodes, ROLES, LANES))
    cdef Point point
    cdef double *block = &vector[0, 0]
    cdef const volatile int32_t *stopped = &stop[0]
    for lane in range(LANES):
        point = points[lane]
        primes[lane] = point.p
        point.fill(N, nodes, lane, scalars)

    with nogil:
        memset(block, 0, rows * LANES * sizeof(double))
        for row in range(<size_t>seed_rows.shape[0]):
            memcpy(&vector[seed_rows[row], 0], &total[row, 0], LANES * sizeof(double))
        routines.weigh(&total[0, 0], block, rows, &scalars[0, WEIGHT, 0], primes, False)
        for k in range(1, nodes):
            right.run(block, False, &scalars[k, R_DIAGONAL, 0], &scalars[k, R_C, 0], primes, stopped)
            left.run(block, False, &scalars[k, R_DIAGONAL, 0], &scalars[k, R_C, 0], primes, stopped)
            wall.run(block, True, &scalars[k, K_DIAGONAL, 0], &scalars[k, K_C, 0], primes, stopped)
            for lane in range(LANES):
                if wall.count and not scalars[k, K_IDENTITY, lane]:
                    wall.clear_sources(block + lane)
            left.run(block, True, &scalars[k, R_DIAGONAL, 0], &scalars[k, R_C, 0], primes, stopped)
            right.run(block, True, &scalars[k, R_DIAGONAL, 0], &scalars[k, R_C, 0], primes, stopped)
            if stopped[0]:
                break
            routines.weigh(&total[0, 0], block, rows, &scalars[k, WEIGHT, 0], primes, True)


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
