# Consecutive steps 1 + c e_i, scheduled so that they work in the cache.
#
# Fix the steps at one end of a path, and let generators act at the other end. The paths that share those steps form a
# group. Nearly all sources of a peak lie in its own group, so a group can take all its steps before the next is read.
# The other sources lie in groups that are higher where the fixed steps end. Those go first, and at each step copy
# the sources that others will need to spare rows after the block.
#
# The index of e_i has a segment for each group, and a segment is a sequence of runs. A run is `count, peaks` and
# then, `peaks` times, the offset in a block of a path with a maximum at i followed by the offsets of the `count` other
# paths that e_i sends to it. Equal counts make the loop over the sources predictable. A run with the count COPIES has
# pairs of a spare row and its source instead. One with ROUND_THE_PUNCTURE has pairs of a peak and its source of weight
# tau', and comes after the run with the peak's other sources. A run with no peaks ends the segment.

cdef enum:
    # Peaks are grouped by count only within windows, so that a step still passes through its group once.
    WINDOW = 512


cdef class Sweep:
    """
    The indices of some consecutive generators.

    The bits of `mask` are the fixed steps. `keys` has every path, group by group, with the higher groups last.
    If several values of the fixed steps form one group, `labels` has the group of each value.
    """

    #: The number of rows that a block needs, with the spare ones.
    cdef readonly size_t rows
    cdef size_t path_count, count
    cdef list indices
    cdef const uint16_t[::1] labels
    cdef int shift
    cdef uintptr_t[:, ::1] segments

    def __init__(self, PathOrder order, generators, keys, uint64_t mask, const int32_t[::1] stop, labels=None):
        cdef size_t k
        self.shift = popcount((mask & -mask) - 1) if mask else 0
        if labels is None:
            labels = np.arange((mask >> self.shift) + 1, dtype=np.uint16)
        self.labels = labels
        groups = labels[(keys & np.uint64(mask)) >> np.uint64(self.shift)]
        ends = np.append(np.flatnonzero(np.diff(groups)) + 1, len(keys)).astype(np.int64)
        segments = np.empty((len(ends), len(generators)), np.uintp)
        self.rows = self.path_count = len(keys)
        self.count, self.indices, self.segments = len(generators), [], segments
        for k in range(self.count):
            if stop[0]:
                raise InterruptedError("the run was stopped")
            index, starts = self.index(order, generators[k], keys, ends, mask)
            self.indices.append(index)
            segments[:, k] = index.ctypes.data + index.itemsize * starts

    cdef tuple index(self, PathOrder order, int i, const uint64_t[::1] keys, const int64_t[::1] ends, uint64_t mask):
        """Return the index of e_i, and the place of each segment in it."""
        cdef size_t window_count = self.path_count // WINDOW + ends.shape[0], end = 0, first = 0, group, at
        result = np.empty(4 * self.path_count + 2 * (COPIES + 2) * window_count + LOOKAHEAD, np.uint32)
        starts_array = np.empty(ends.shape[0], np.uintp)
        cdef uint32_t[::1] index = result
        cdef uintptr_t[::1] starts = starts_array
        cdef uint32_t[::1] copy_of_row = np.zeros(self.path_count if mask else 1, np.uint32)
        cdef uint32_t[:, ::1] runs = np.empty((COPIES + 1, WINDOW * (MAX_SOURCES + 1)), np.uint32)
        cdef uint32_t[::1] lengths = np.zeros(COPIES + 1, np.uint32)
        cdef uint64_t sources[MAX_SOURCES]
        cdef uint64_t key, after = <uint64_t>1 << (order.N - i - 1), before = (after << 1) if i else 0
        cdef uint32_t offsets[MAX_SOURCES]
        cdef uint16_t own_group
        cdef int count, s, waiting = 0
        cdef size_t filled_rows = self.rows
        with nogil:
            for group in range(<size_t>ends.shape[0]):
                starts[group] = end
                for at in range(first, <size_t>ends[group]):
                    key = keys[at]
                    if key & (before | after) == before:
                        count = order.find_sources(key, i, sources)
                        own_group = self.labels[(key & mask) >> self.shift]
                        for s in range(count):
                            offsets[s] = order.offset(sources[s])
                            if self.labels[(sources[s] & mask) >> self.shift] != own_group:
                                copy_of_row[offsets[s] // LANES] = LANES * self.rows
                                offsets[s] = LANES * self.rows
                                self.rows += 1
                        if order.has_puncture and order.is_next_to_puncture(key, i):
                            count -= 1
                            runs[ROUND_THE_PUNCTURE, lengths[ROUND_THE_PUNCTURE]] = order.offset(key)
                            runs[ROUND_THE_PUNCTURE, lengths[ROUND_THE_PUNCTURE] + 1] = offsets[count]
                            lengths[ROUND_THE_PUNCTURE] += 2
                        runs[count, lengths[count]] = order.offset(key)
                        memcpy(&runs[count, lengths[count] + 1], offsets, count * sizeof(uint32_t))
                        lengths[count] += count + 1
                        waiting += 1
                    elif mask and copy_of_row[order.offset(key) // LANES]:
                        runs[COPIES, lengths[COPIES]] = copy_of_row[order.offset(key) // LANES]
                        runs[COPIES, lengths[COPIES] + 1] = order.offset(key)
                        lengths[COPIES] += 2
                        filled_rows += 1
                        waiting += 1
                    if waiting == WINDOW:
                        end, waiting = write_runs(index, end, runs, lengths), 0
                end, waiting, first = write_runs(index, end, runs, lengths) + 2, 0, ends[group]
                index[end - 2] = index[end - 1] = 0
        # Either fault would give wrong numbers at every point alike, which no later check need notice.
        if filled_rows != self.rows:
            raise ValueError("a source lies in a lower group than its peak")
        if LANES * self.rows >> 32:
            raise OverflowError("the spare rows outgrow the 32-bit offsets")
        result[end:end + LOOKAHEAD] = 0
        return result[:end + LOOKAHEAD].copy(), starts_array

    cdef void run(self, double *block, bint rising, Step step, const volatile int32_t *stop) noexcept nogil:
        cdef Py_ssize_t group
        cdef size_t k
        cdef uintptr_t segment
        for group in range(self.segments.shape[0] - 1, -1, -1):
            for k in range(self.count):
                if stop[0]:
                    return
                segment = self.segments[group, k if rising else self.count - 1 - k]
                routines.step(block, self.path_count, <uint32_t *>segment, &step)

    cdef void clear_sources(self, double *lane) noexcept nogil:
        """For one generator and one group: set to 0 the entries of a lane that are not peaks, so that c e_i is left."""
        cdef const uint32_t *index = <uint32_t *>self.segments[0, 0]
        cdef uint32_t count, peaks, s
        while index[1]:
            count, peaks = index[0], index[1]
            index += 2
            while peaks:
                for s in range(1, count + 1):
                    lane[index[s]] = 0
                index += count + 1
                peaks -= 1

    def apply(self, double[:, ::1] block, bint rising, const double[::1] diagonal, const double[::1] c,
              const double[::1] primes, int repeats=1):
        """Apply the steps with rising or falling i, `repeats` times. For tests and benchmarks."""
        cdef int32_t never = 0
        choose_routines()
        for _ in range(repeats):
            self.run(&block[0, 0], rising, Step(&diagonal[0], &c[0], &c[0], &primes[0]), &never)


cdef size_t write_runs(uint32_t[::1] index, size_t end, uint32_t[:, ::1] runs, uint32_t[::1] lengths) noexcept nogil:
    """Move the waiting runs to the end of an index, and return its new end."""
    cdef int count
    for count in range(COPIES + 1):
        if lengths[count]:
            index[end], index[end + 1] = count, lengths[count] // (2 if count > MAX_SOURCES else count + 1)
            memcpy(&index[end + 2], &runs[count, 0], lengths[count] * sizeof(uint32_t))
            end += 2 + lengths[count]
            lengths[count] = 0
    return end
