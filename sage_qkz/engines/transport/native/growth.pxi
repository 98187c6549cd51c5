# From size N - 2 to size N: the seed, the round trips and Lagrange's sum. Compare reference.py.


def grow(double[:, ::1] total, double[:, ::1] vector, level, list points, const int32_t[::1] stop):
    """
    Replace the solution of size N - 2, in the first rows of `total`, by a multiple of the one of size N.

    `level` is an index.Level, and `vector` has room for its spare rows. Once `stop[0]` is set, the result is garbage.
    """
    cdef const uint32_t[::1] seed_rows = level.seed_rows
    cdef Sweep wall = level.wall, left = level.left, right = level.right
    cdef Rotation rotation = level.rotation
    cdef double[:, :, ::1] scalars = np.empty((level.nodes, ROLES, LANES))
    cdef double primes[LANES]
    cdef Point point
    cdef size_t row
    cdef int lane
    choose_routines()
    for lane in range(LANES):
        point = points[lane]
        primes[lane] = point.p
        point.fill(level.N, level.nodes, level.sign, lane, scalars)

    with nogil:
        memset(&vector[0, 0], 0, left.path_count * LANES * sizeof(double))
        for row in range(<size_t>seed_rows.shape[0]):
            memcpy(&vector[seed_rows[row], 0], &total[row, 0], LANES * sizeof(double))
        # With one node the seed is all, and that has no need of the rotation.
        if rotation is None or scalars.shape[0] == 1:
            sum_on_segment(&total[0, 0], &vector[0, 0], wall, left, right, scalars, primes, &stop[0])
        else:
            sum_on_circle(&total[0, 0], &vector[0, 0], rotation, left, right, scalars, primes, &stop[0])


cdef inline Step r_matrix(double[:, :, ::1] scalars, int k, const double *primes) noexcept nogil:
    return Step(&scalars[k, R_DIAGONAL, 0], &scalars[k, R_C, 0], &scalars[k, R_PUNCTURE, 0], primes)


cdef void sum_on_segment(double *total, double *block, Sweep wall, Sweep left, Sweep right, double[:, :, ::1] scalars,
                         const double *primes, const volatile int32_t *stop) noexcept nogil:
    cdef int k, lane
    cdef Step step
    routines.weigh(total, block, left.path_count, &scalars[0, WEIGHT, 0], primes, False)
    for k in range(1, scalars.shape[0]):
        step = r_matrix(scalars, k, primes)
        right.run(block, False, step, stop)
        left.run(block, False, step, stop)
        wall.run(block, True, Step(&scalars[k, K_DIAGONAL, 0], &scalars[k, K_C, 0], step.puncture, primes), stop)
        for lane in range(LANES):
            if wall.count and not scalars[k, K_IDENTITY, lane]:
                wall.clear_sources(block + lane)
        left.run(block, True, step, stop)
        right.run(block, True, step, stop)
        if stop[0]:
            return
        routines.weigh(total, block, left.path_count, &scalars[k, WEIGHT, 0], primes, True)


cdef void sum_on_circle(double *total, double *block, Rotation rotation, Sweep left, Sweep right,
                        double[:, :, ::1] scalars, const double *primes, const volatile int32_t *stop) noexcept nogil:
    cdef size_t rows = left.path_count
    cdef const uint32_t *cycles = &rotation.offsets[0]
    cdef int k, last = scalars.shape[0] - 1
    routines.weigh_and_rotate(total, block, rows, cycles, &scalars[0, WEIGHT, 0], primes, FIRST_NODE)
    for k in range(1, last + 1):
        left.run(block, True, r_matrix(scalars, k, primes), stop)
        right.run(block, True, r_matrix(scalars, k, primes), stop)
        if stop[0]:
            return
        routines.weigh_and_rotate(total, block, rows, cycles, &scalars[k, WEIGHT, 0], primes,
                                  LAST_NODE if k == last else MIDDLE_NODE)
    memcpy(total, block, rows * LANES * sizeof(double))
