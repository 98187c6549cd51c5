# The rotation of the patterns on a circle, as a list of its cycles, so that it can act in place.


cdef class Rotation:
    """The offsets in a block of the patterns, cycle by cycle. The lowest bit marks the last one of each cycle."""

    cdef uint32_t[::1] offsets
    cdef size_t path_count

    def __init__(self, PathOrder order):
        cdef size_t rank, end = 0
        cdef uint64_t start, key
        cdef uint32_t offset
        self.path_count = order.key_of_rank.shape[0]
        self.offsets = np.zeros(self.path_count + LOOKAHEAD, np.uint32)
        cdef uint8_t[::1] seen = np.zeros(self.path_count, np.uint8)
        with nogil:
            for rank in range(self.path_count):
                if seen[rank]:
                    continue
                key = start = order.key_of_rank[rank]
                while True:
                    offset = order.offset(key)
                    seen[offset // LANES] = True
                    key = order.rotated(key)
                    self.offsets[end] = offset | (key == start)
                    end += 1
                    if key == start:
                        break

    def apply(self, double[:, ::1] total, double[:, ::1] block, const double[::1] weights, const double[::1] primes,
              int repeats=1):
        """Add a multiple of the block to the total and rotate the block, `repeats` times. For benchmarks."""
        choose_routines()
        for _ in range(repeats):
            routines.weigh_and_rotate(&total[0, 0], &block[0, 0], self.path_count, &self.offsets[0], &weights[0],
                                      &primes[0], MIDDLE_NODE)
