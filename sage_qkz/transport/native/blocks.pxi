# Transport and linear maps on blocks: arrays with one row for each path and one lane for each point.


def new_block(size_t rows):
    """Return an uninitialised block whose rows are aligned with cache lines."""
    raw = np.empty((rows + 1) * LANES)
    start = -raw.ctypes.data // 8 % LANES
    return raw[start:start + rows * LANES].reshape(rows, LANES)


def grow(double[:, ::1] total, double[:, ::1] vector, const uint32_t[::1] seed_rows, list indices, list points,
         int nodes, const int32_t[::1] stop):
    """
    Replace the solution of size N - 2, in the first rows of `total`, by a multiple of the one of size N.

    `indices[i]` is the index of e_i, or None for the e_0 of type A. Once `stop[0]` is set, the result is garbage.
    """
    cdef int N = len(indices), k, i, lane
    cdef size_t rows = vector.shape[0], row
    cdef double primes[LANES]
    cdef double[:, :, ::1] scalars = np.empty((nodes, ROLES, LANES))
    cdef const uint32_t *index[MAX_NODES]
    cdef const uint32_t[::1] view
    cdef Point point
    cdef double *block = &vector[0, 0]
    cdef const volatile int32_t *stopped = &stop[0]
    for i in range(N):
        index[i] = NULL
        if indices[i] is not None:
            view = indices[i]
            index[i] = &view[0]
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
            for i in range(1 - N, N):
                if stopped[0]:
                    break
                if i:
                    routines.step(block, rows, index[abs(i)], &scalars[k, R_DIAGONAL, 0], &scalars[k, R_C, 0], primes)
                elif index[0] != NULL:
                    routines.step(block, rows, index[0], &scalars[k, K_DIAGONAL, 0], &scalars[k, K_C, 0], primes)
                    for lane in range(LANES):
                        if not scalars[k, K_IDENTITY, lane]:
                            clear_sources(block + lane, index[0])
            if stopped[0]:
                break
            routines.weigh(&total[0, 0], block, rows, &scalars[k, WEIGHT, 0], primes, True)


cdef void clear_sources(double *lane, const uint32_t *index) noexcept nogil:
    """Set to 0 the entries of one lane that are not peaks, which turns 1 + c e_i into c e_i."""
    cdef uint32_t count, peaks, s
    while index[1]:
        count, peaks = index[0], index[1]
        index += 2
        while peaks:
            for s in range(1, count + 1):
                lane[index[s]] = 0
            index += count + 1
            peaks -= 1


def scale(double[:, ::1] block, const double[::1] factors, const double[::1] primes):
    """Multiply each lane by its factor."""
    with nogil:
        routines.weigh(&block[0, 0], &block[0, 0], block.shape[0], &factors[0], &primes[0], False)


def step(double[:, ::1] block, list indices, const double[::1] diagonal, const double[::1] c,
         const double[::1] primes, int repeats):
    """Apply 1 + c e_i for each index in turn, `repeats` times. For tests and benchmarks."""
    cdef const uint32_t[::1] view
    cdef int i, count = len(indices)
    cdef uintptr_t[::1] addresses = np.empty(count, np.uintp)
    for i in range(count):
        view = indices[i]
        addresses[i] = <uintptr_t>&view[0]
    for i in range(repeats * count):
        routines.step(&block[0, 0], block.shape[0], <uint32_t *>addresses[i % count], &diagonal[0], &c[0], &primes[0])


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
