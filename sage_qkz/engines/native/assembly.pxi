# From residues at points to integer coefficients: interpolation, then the Chinese remainder theorem.
#
# A polynomial is x^low f(x^2, y). Its values are known on a grid of x and y modulo each prime. Eight polynomials
# are treated at once, one in each lane.


cdef class Grid:
    """The interpolation nodes modulo each prime, with the reciprocals that every polynomial needs."""

    cdef int64_t[::1] primes
    cdef double[:, ::1] squares, ys, garner_factors
    cdef double[:, :, ::1] square_gaps, y_gaps, unshift

    def __init__(self, int64_t[::1] primes, const int64_t[:, ::1] xs, const int64_t[:, ::1] ys, int largest_low):
        cdef int m, n, j, low
        cdef int64_t p, reciprocal, value
        cdef int64_t[:, ::1] squares = np.empty_like(xs)
        self.primes = primes
        self.garner_factors = np.zeros((primes.shape[0], primes.shape[0]))
        self.unshift = np.empty((primes.shape[0], largest_low + 1, xs.shape[1]))
        for m in range(primes.shape[0]):
            p = primes[m]
            for n in range(m):
                self.garner_factors[m, n] = centred(inverse(primes[n], p), p)
            for j in range(xs.shape[1]):
                squares[m, j] = times(xs[m, j], xs[m, j], p)
                reciprocal, value = inverse(xs[m, j], p), 1
                for low in range(largest_low + 1):
                    self.unshift[m, low, j] = centred(value, p)
                    value = times(value, reciprocal, p)
        self.squares, self.square_gaps = self.newton_tables(squares)
        self.ys, self.y_gaps = self.newton_tables(ys)

    cdef tuple newton_tables(self, const int64_t[:, ::1] nodes):
        cdef int m, s, j, n = nodes.shape[1]
        cdef double[:, ::1] centred_nodes = np.empty((nodes.shape[0], n))
        cdef double[:, :, ::1] gaps = np.zeros((nodes.shape[0], n, n))
        for m in range(nodes.shape[0]):
            for j in range(n):
                centred_nodes[m, j] = centred(nodes[m, j], self.primes[m])
                for s in range(1, j + 1):
                    gaps[m, s, j] = centred(inverse(nodes[m, j] - nodes[m, j - s], self.primes[m]), self.primes[m])
        return centred_nodes, gaps

    def assemble(self, list columns, const int32_t[::1] lows, const int32_t[::1] counts):
        """
        Return the boxes and limbs of some polynomials, as table.py defines them.

        `columns` lists their residues, ordered by prime, then y, then x. Polynomial r has `counts[r]` coefficients
        in x^2 after x^lows[r] is taken out.
        """
        cdef size_t prime_count = self.primes.shape[0], nx = self.squares.shape[1], ny = self.ys.shape[1]
        cdef size_t rows = lows.shape[0], first, end = 0, c
        cdef int width = (sum([int(p).bit_length() for p in self.primes]) + 31) // 32, used_width = 1, lanes, lane, n
        cdef const double[:] column
        cdef uintptr_t[::1] addresses = np.empty(len(columns), np.uintp)
        cdef Py_ssize_t[::1] strides = np.empty(len(columns), np.intp)
        for c in range(<size_t>len(columns)):
            column = columns[c]
            addresses[c], strides[c] = <uintptr_t>&column[0], column.strides[0] // <Py_ssize_t>sizeof(double)

        boxes_array, limbs_array = np.zeros((rows, 4), np.uint16), np.empty((rows * nx * ny, width), np.uint32)
        cdef uint16_t[:, ::1] boxes = boxes_array
        cdef uint32_t[:, ::1] limbs = limbs_array
        cdef double[:, ::1] work = new_block(prime_count * ny * nx), factors = new_block(nx)
        with nogil:
            first = 0
            while first < rows:
                lanes, n = min(<size_t>LANES, rows - first), 1
                for lane in range(lanes):
                    n = max(n, counts[first + lane])
                self.gather(&work[0, 0], &addresses[0], &strides[0], first, lanes, n)
                self.to_digits(&work[0, 0], &factors[0, 0], &lows[first], lanes, n)
                for lane in range(lanes):
                    end += self.emit(&work[0, lane], n, lows[first + lane], &boxes[first + lane, 0],
                                     &limbs[0, 0] + end * width, width, &used_width)
                first += LANES
        return boxes_array, limbs_array[:end, :used_width].copy()

    cdef void gather(self, double *work, const uintptr_t *addresses, const Py_ssize_t *strides, size_t first,
                     int lanes, int n) noexcept nogil:
        """Fill `work`, which is indexed by prime, y, x and lane. Spare lanes repeat the last polynomial."""
        cdef size_t line, c, nx = self.squares.shape[1]
        cdef int j, lane
        cdef const double *source
        for line in range(<size_t>(self.primes.shape[0] * self.ys.shape[1])):
            for j in range(n):
                c = line * nx + j
                source = <const double *>addresses[c] + first * strides[c]
                for lane in range(LANES):
                    work[(line * n + j) * LANES + lane] = source[min(lane, lanes - 1) * strides[c]]

    cdef void to_digits(self, double *work, double *factors, const int32_t *lows, int lanes, int n) noexcept nogil:
        """Turn values into the signed mixed-radix digits of the coefficients."""
        cdef int m, earlier, j, k, lane, nx = self.squares.shape[1], ny = self.ys.shape[1]
        cdef size_t line = n * LANES
        cdef double p
        cdef double *plane
        for m in range(self.primes.shape[0]):
            p, plane = self.primes[m], work + m * ny * line
            for lane in range(LANES):
                for j in range(n):
                    factors[j * LANES + lane] = self.unshift[m, lows[min(lane, lanes - 1)], j]
            for k in range(ny):
                routines.multiply_rows(plane + k * line, factors, n, p)
                routines.interpolate(plane + k * line, LANES, n, &self.squares[m, 0], &self.square_gaps[m, 0, 0], nx, p)
            if ny > 1:
                for j in range(n):
                    routines.interpolate(plane + j * LANES, line, ny, &self.ys[m, 0], &self.y_gaps[m, 0, 0], ny, p)
            for earlier in range(m):
                routines.garner(plane, work + earlier * ny * line, ny * n, self.garner_factors[m, earlier], p)

    cdef size_t emit(self, const double *digits, int n, int low, uint16_t *box, uint32_t *limbs, int width,
                     int *used_width) noexcept nogil:
        """Write one polynomial, trimmed to the box of its nonzero terms, and return the size of that box."""
        cdef int ny = self.ys.shape[1], prime_count = self.primes.shape[0], j, k, m
        cdef int j_low = n, j_high = -1, k_low = ny, k_high = -1
        cdef size_t plane = ny * n * LANES
        for m in range(prime_count):
            for k in range(ny):
                j = n - 1
                while j >= 0 and digits[m * plane + (k * n + j) * LANES] == 0:
                    j -= 1
                if j >= 0:
                    j_high, k_low, k_high = max(j_high, j), min(k_low, k), max(k_high, k)
                    j = 0
                    while digits[m * plane + (k * n + j) * LANES] == 0:
                        j += 1
                    j_low = min(j_low, j)
        if j_high < 0:
            return 0
        box[0], box[1], box[2], box[3] = low + 2 * j_low, j_high - j_low + 1, k_low, k_high - k_low + 1
        for j in range(j_low, j_high + 1):
            for k in range(k_low, k_high + 1):
                to_limbs(digits + (k * n + j) * LANES, plane, &self.primes[0], prime_count, limbs, width)
                for m in range(width - 1, used_width[0] - 1, -1):
                    if limbs[m] != <uint32_t>(<int32_t>limbs[m - 1] >> 31):
                        used_width[0] = m + 1
                        break
                limbs += width
        return <size_t>box[1] * box[3]


cdef inline void to_limbs(const double *digits, size_t stride, const int64_t *primes, int prime_count,
                          uint32_t *limbs, int width) noexcept nogil:
    """Evaluate mixed-radix digits by Horner's rule, in two's complement."""
    cdef int128 carry = <int64_t>digits[(prime_count - 1) * stride]
    cdef int m, w
    # The two leading digits fit in one double word.
    if prime_count > 1:
        carry = carry * primes[prime_count - 2] + <int64_t>digits[(prime_count - 2) * stride]
    for w in range(width):
        limbs[w] = <uint32_t>carry
        carry >>= 32
    for m in range(prime_count - 3, -1, -1):
        carry = <int64_t>digits[m * stride]
        for w in range(width):
            carry += <int128>limbs[w] * primes[m]
            limbs[w] = <uint32_t>carry
            carry >>= 32
