# From size N - 2 to size N: the seed, the round trips and Lagrange's sum. Compare reference.py.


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
    choose_routines()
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
