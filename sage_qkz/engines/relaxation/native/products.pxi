# Products of a block of the Hamiltonian with a vector: in floating point to relax it, and in integers to check it.

ctypedef fused real:
    float
    double

ctypedef fused digit:
    int32_t
    uint32_t


cdef extern from "gather.h" nogil:
    const uint32_t *gather_floats(const uint32_t *, const uint16_t *, const uint8_t *, const float *, float *)
    const uint32_t *gather_far_floats(const uint32_t *, const uint16_t *, const uint8_t *, const float *, float *)
    const uint32_t *gather_doubles(const uint32_t *, const uint16_t *, const uint8_t *, const double *, double *)
    const uint32_t *gather_signed(const uint32_t *, const uint16_t *, const uint8_t *, const int32_t *, int64_t *)
    const uint32_t *gather_unsigned(const uint32_t *, const uint16_t *, const uint8_t *, const uint32_t *, int64_t *)


cdef struct Step:
    double size, momentum
    double rates[2]
    bint measure


cdef double relax_rows(Block block, const real *current, real *previous, const real *target, Step step) noexcept nogil:
    cdef real defects[WINDOW]
    cdef const uint32_t *sources = &block.sources[0]
    cdef const uint32_t *wall_sources
    cdef const uint16_t *lengths
    cdef const uint8_t *order
    cdef const uint8_t *exits
    cdef const real *own
    cdef real rate, size = step.size, momentum = step.momentum
    cdef Py_ssize_t window, first, row, rows, i
    cdef double norm = 0
    cdef int wall
    for window in range(block.order.shape[0] // WINDOW):
        first, row = window * WINDOW, block.start + window * WINDOW
        rows, own, exits = min(block.stop - row, <Py_ssize_t>WINDOW), current + row, &block.exits[first]
        lengths, order = &block.lengths[first // GROUP], &block.order[first]
        if real is double:
            sources = gather_doubles(sources, lengths, order, current, defects)
        elif block.is_scattered:
            sources = gather_far_floats(sources, lengths, order, current, defects)
        else:
            sources = gather_floats(sources, lengths, order, current, defects)
        for i in range(rows):
            defects[i] += target[row + i] - exits[i] * own[i]
        for wall in range(block.walls):
            rate = step.rates[wall]
            wall_sources, exits = &block.wall_sources[wall, first], &block.wall_exits[wall, first]
            for i in range(rows):
                defects[i] += rate * (current[wall_sources[i]] - exits[i] * own[i])
        for i in range(rows):
            previous[row + i] = own[i] + (momentum * (own[i] - previous[row + i]) + size * defects[i])
        if step.measure:
            for i in range(rows):
                norm += fabs(defects[i])
    return norm


def relax(Block block, current, previous, target, rates, double size, double momentum, bint measure):
    """
    Overwrite ``previous`` with current + momentum (current - previous) + size (target - H current).

    With ``measure``, return the 1-norm of target - H current. The vectors are all of floats or all of doubles.
    """
    cdef Step step
    cdef float[::1] current_floats, previous_floats, target_floats
    cdef double[::1] current_doubles, previous_doubles, target_doubles
    cdef double norm
    cdef int wall
    step.size, step.momentum, step.measure = size, momentum, measure
    for wall in range(block.walls):
        step.rates[wall] = rates[wall]
    if current.itemsize == sizeof(float):
        current_floats, previous_floats, target_floats = current, previous, target
        with nogil:
            norm = relax_rows(block, &current_floats[0], &previous_floats[0], &target_floats[0], step)
    else:
        current_doubles, previous_doubles, target_doubles = current, previous, target
        with nogil:
            norm = relax_rows(block, &current_doubles[0], &previous_doubles[0], &target_doubles[0], step)
    return norm


def currents(Block block, digit[::1] vector):
    """Return the exact flow into each row less the flow out, at unit rates: for the bulk, then for each wall."""
    result = np.empty((1 + block.walls, block.stop - block.start), np.int64)
    cdef int64_t[:, ::1] flows = result
    cdef int64_t sums[WINDOW]
    cdef const uint32_t *sources = &block.sources[0]
    cdef const uint16_t *lengths
    cdef const uint8_t *order
    cdef const digit *own = &vector[block.start]
    cdef Py_ssize_t window, first, i, rows = block.stop - block.start
    cdef int wall
    with nogil:
        for window in range(block.order.shape[0] // WINDOW):
            first = window * WINDOW
            lengths, order = &block.lengths[first // GROUP], &block.order[first]
            if digit is int32_t:
                sources = gather_signed(sources, lengths, order, &vector[0], sums)
            else:
                sources = gather_unsigned(sources, lengths, order, &vector[0], sums)
            for i in range(first, min(first + WINDOW, rows)):
                flows[0, i] = sums[i - first] - <int64_t>block.exits[i] * own[i]
        for wall in range(block.walls):
            for i in range(rows):
                flows[1 + wall, i] = vector[block.wall_sources[wall, i]] - <int64_t>block.wall_exits[wall, i] * own[i]
    return result
