# Paths as bit masks, and the action of each generator on them.
#
# The key of a path is its first height, followed by one bit for each step (1 is up). Keys sort as the heights do.
# A punctured pattern is given a first height so large that it cannot reach the floor.

cdef extern from *:
    int popcount "__builtin_popcountll"(uint64_t) nogil


cdef int height_after(int height, uint64_t steps, int length) noexcept nogil:
    """Return the height after some steps, or -1 if they go below 0."""
    cdef int s
    for s in range(length - 1, -1, -1):
        height += 1 if steps >> s & 1 else -1
        if height < 0:
            return -1
    return height


cdef class PathOrder:
    """The paths of one length in order. The rank of a key is the sum of two look-ups, one for each half."""

    cdef readonly object keys
    cdef int N, tail_length
    cdef bint has_wall, has_puncture
    cdef uint64_t[::1] key_of_rank
    cdef uint32_t[::1] rank_of_head, rank_of_tail

    def __init__(self, int N, bint has_wall, bint has_puncture, first_heights, int last_height, size_t rows):
        cdef int start, head_length = N - N // 2
        cdef uint64_t tail, head, steps
        cdef size_t rank = 0, k
        self.N, self.tail_length, self.has_wall, self.has_puncture = N, N // 2, has_wall, has_puncture
        self.keys = np.empty(rows, np.uint64)
        self.key_of_rank = self.keys
        self.rank_of_head = np.zeros((max(first_heights) + 1) << head_length, np.uint32)
        self.rank_of_tail = np.zeros(1 << self.tail_length, np.uint32)

        cdef uint32_t[:, ::1] tails = np.empty((2 * N + 2, 1 << self.tail_length), np.uint32)
        cdef uint32_t[::1] tail_count = np.zeros(2 * N + 2, np.uint32)
        for tail in range(<uint64_t>1 << self.tail_length):
            start = last_height + self.tail_length - 2 * popcount(tail)
            if start >= 0 and height_after(start, tail, self.tail_length) >= 0:
                self.rank_of_tail[tail] = tail_count[start]
                tails[start, tail_count[start]] = tail
                tail_count[start] += 1

        for first in first_heights:
            for steps in range(<uint64_t>1 << head_length):
                start = height_after(first, steps, head_length)
                if start >= 0:
                    head = <uint64_t>first << head_length | steps
                    self.rank_of_head[head] = rank
                    for k in range(tail_count[start]):
                        self.key_of_rank[rank + k] = head << self.tail_length | tails[start, k]
                    rank += tail_count[start]

    cdef inline uint32_t offset(self, uint64_t key) noexcept nogil:
        cdef uint64_t tail = key & ((<uint64_t>1 << self.tail_length) - 1)
        return LANES * (self.rank_of_head[key >> self.tail_length] + self.rank_of_tail[tail])

    cdef inline int find_sources(self, uint64_t key, int i, uint64_t *sources) noexcept nogil:
        """List the paths that the paper calls alpha^-, alpha^{+k} and alpha^{+0} (Section 3.3), and count them."""
        cdef uint64_t after = <uint64_t>1 << (self.N - i - 1), before = after << 1
        cdef uint64_t first_height = <uint64_t>1 << self.N, step
        cdef int count = 0, level = 0
        if self.has_puncture:
            return self.find_cyclic_sources(key, before, after, sources)
        if i == 0:
            if key < 2 * first_height:
                return 0
            sources[0] = key - 2 * first_height + after
            return 1

        if <int>(key >> self.N) + 2 * popcount(key & (first_height - 1) & ~(after - 1)) - i >= 2:
            sources[0] = key ^ before ^ after
            count = 1
        step = after >> 1
        while step and level >= 0:
            if level == 0 and key & step:
                sources[count] = key ^ after ^ step
                count += 1
            level += 2 * ((key & step) != 0) - 1
            step >>= 1
        level, step = 0, before << 1
        while step < first_height and level >= 0:
            if level == 0 and not key & step:
                sources[count] = key ^ before ^ step
                count += 1
            level += 1 - 2 * ((key & step) != 0)
            step <<= 1
        if self.has_wall and level >= 0:
            sources[count] = (key ^ before) + 2 * first_height
            count += 1
        return count

    cdef inline int find_cyclic_sources(self, uint64_t key, uint64_t before, uint64_t after,
                                        uint64_t *sources) noexcept nogil:
        """List the sources of a peak in a word that is matched cyclically. The one with a minimum comes last."""
        cdef uint64_t first_step = <uint64_t>1 << (self.N - 1), step = after
        cdef int count = 0, level = 0
        while level >= 0:
            step = step >> 1 if step > 1 else first_step
            if step == before:
                break
            if level == 0 and key & step:
                sources[count] = key ^ after ^ step
                count += 1
            level += 1 if key & step else -1
        level, step = 0, before
        while level >= 0:
            step = step << 1 if step < first_step else 1
            if step == after:
                break
            if level == 0 and not key & step:
                sources[count] = key ^ before ^ step
                count += 1
            level += -1 if key & step else 1
        sources[count] = key ^ before ^ after
        return count + 1

    cdef inline bint is_next_to_puncture(self, uint64_t key, int i) noexcept nogil:
        """Return whether no line lies between the arc at i and the puncture: the rest of the word is a Dyck word."""
        cdef uint64_t steps = key & ((<uint64_t>1 << self.N) - 1)
        cdef uint64_t from_the_peak_on = steps << (i - 1) | steps >> (self.N - i + 1)
        return height_after(0, from_the_peak_on, self.N) == 0

    cdef inline uint64_t rotated(self, uint64_t key) noexcept nogil:
        """Return the pattern on a circle with its first point moved to the end."""
        cdef uint64_t first_height = <uint64_t>1 << self.N, step = first_height >> 1
        cdef uint64_t steps = key & (first_height - 1)
        cdef int level = 1
        if self.has_puncture:
            return key - steps + (steps << 1 & (first_height - 1) | steps >> (self.N - 1))
        # In the disc, the partner of the first point now opens their arc.
        while level:
            step >>= 1
            level += 1 if key & step else -1
        return (steps | step) << 1 & (first_height - 1)

    def height_sums(self, const int64_t[::1] weights, const int64_t[::1] floor):
        """Return for each path the weighted sum of its heights above a floor, and the least of them."""
        cdef size_t rank, rows = self.key_of_rank.shape[0]
        sums_array, lowest_array = np.empty(rows, np.int32), np.empty(rows, np.int32)
        cdef int32_t[::1] sums = sums_array, least = lowest_array
        cdef int64_t height, total, lowest
        cdef int i
        with nogil:
            for rank in range(rows):
                height = self.key_of_rank[rank] >> self.N
                total, lowest = weights[0] * (height - floor[0]), height - floor[0]
                for i in range(1, self.N + 1):
                    height += 2 * <int64_t>(self.key_of_rank[rank] >> (self.N - i) & 1) - 1
                    total += weights[i] * (height - floor[i])
                    lowest = min(lowest, height - floor[i])
                sums[rank], least[rank] = total, lowest
        return sums_array, lowest_array
