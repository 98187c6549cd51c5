# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Runs the program of a graph of states in all lanes at once. scalars.py has the formulas. Callers check sizes."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from sage_qkz.engines.lanes import instruction_level, new_block


cdef extern from "descent.h" nogil:
    enum:
        LANES
    const double ROUNDER

    ctypedef struct Moduli:
        const double *primes
        const double *inverses
        const double *anchors

    ctypedef struct Quadratic:
        const double *power
        const double *linear
        const double *quadratic
        double sign, u, v

    ctypedef struct Routines:
        void (*logarithm)(double *, int, const Quadratic *, int, const Moduli *) noexcept nogil
        void (*exponentiate)(double *, int, const double *, const int32_t *, int, double *, const double *,
                             const Moduli *) noexcept nogil
        void (*remove_tile)(double *, int, const double *, size_t, const int32_t *, int, const double *, const double *,
                            double, const Moduli *) noexcept nogil

    const Routines *routines_of_level(int)


include "../native/modular.pxi"
include "native/program.pxi"

# The fields of a factor, as in scalars.py.
cdef enum:
    SIDES, POWER, LINEAR, QUADRATIC


cdef class Runner:
    """One graph modulo one prime in each lane, with the room for its series."""

    cdef const Routines *routines
    cdef Moduli moduli
    cdef double[:, ::1] constants, reciprocals, slots, logarithms, scratch
    cdef const int32_t[::1] program, term_counts, stop
    cdef const int32_t[:, ::1] pairs
    cdef const double[:, :, ::1] pair_factors, single_factors
    #: The factors that have been listed for the next logarithm.
    cdef Quadratic *listed
    cdef int listed_count, width, peak, terms, reach
    cdef int32_t state_count

    def __init__(self, graph, region, const int64_t[::1] primes, const int32_t[::1] stop):
        cdef int k, lane
        self.routines = routines_of_level(instruction_level())
        self.program, self.term_counts, self.pairs = graph.program, graph.term_counts, graph.pairs
        self.state_count, self.stop = graph.state_count, stop
        self.width, self.peak, self.terms = region.width, region.peak, region.tile_count + 1
        moduli = np.asarray(primes, float)
        self.constants = np.array([moduli, 1 / moduli, ROUNDER * moduli])
        self.moduli = Moduli(&self.constants[0, 0], &self.constants[1, 0], &self.constants[2, 0])
        self.slots = new_block(<size_t>graph.slot_count * self.terms)
        self.logarithms = new_block(<size_t>(self.width + self.pairs.shape[0]) * self.terms)
        self.scratch = new_block(self.terms)
        # Row reach + k holds 1/k, for every difference of two labels and every number of a term.
        self.reach = max(2 * self.width, self.terms)
        self.reciprocals = new_block(2 * self.reach + 1)
        for k in range(self.reach + 1):
            for lane in range(LANES):
                self.reciprocals[self.reach + k, lane] = centred(inverse(k, primes[lane]), primes[lane])
                self.reciprocals[self.reach - k, lane] = -self.reciprocals[self.reach + k, lane]

    def constant_terms(self, const double[:, :, ::1] tiles, pair_factors, single_factors):
        """
        Return the constant term of the last state in each lane. Once the stop is set, the result is garbage.

        `tiles` has the three coefficients for a tile, and then those for a half-tile.
        """
        cdef const double *last
        self.pair_factors, self.single_factors = pair_factors, single_factors
        cdef size_t most_listed = (2 * self.width + 4) * len(pair_factors) + 2 * len(single_factors)
        cdef uint8_t[::1] room = np.empty(most_listed * sizeof(Quadratic), np.uint8)
        self.listed, self.listed_count = <Quadratic *>&room[0], 0
        with nogil:
            self.fill_logarithms()
            last = self.run_program(&tiles[0, 0, 0], &tiles[1, 0, 0])
        return [int(last[lane]) if last != NULL else 0 for lane in range(LANES)]

    cdef const double *run_program(self, const double *tile, const double *half_tile) noexcept nogil:
        cdef const int32_t *instruction = &self.program[0]
        cdef size_t pitch = self.terms * LANES
        cdef double *slots = &self.slots[0, 0]
        cdef double *series = NULL
        cdef int left, right
        for _ in range(self.state_count):
            if self.is_stopped():
                return NULL
            series, left, right = slots + instruction[SLOT] * pitch, instruction[LEFT], instruction[RIGHT]
            if is_base(instruction):
                self.routines.exponentiate(series, self.terms, &self.logarithms[0, 0], instruction + ITEMS,
                                           instruction[COUNT], &self.scratch[0, 0], &self.reciprocals[self.reach, 0],
                                           &self.moduli)
            else:
                self.routines.remove_tile(series, self.term_counts[instruction[PATH]], slots, pitch,
                                          instruction + ITEMS, instruction[COUNT], tile if right else half_tile,
                                          &self.reciprocals[self.reach + left - right, 0],
                                          left * (right if right else left), &self.moduli)
            instruction = following(instruction)
        return series

    cdef void fill_logarithms(self) noexcept nogil:
        """
        Find what the base function's logarithm gains when one label changes sides, and what two such gain besides.

        Its value before any change is left out. That divides every state by one series with constant term 1.
        """
        cdef int label, other, u, v, row
        for label in range(1, self.width + 1):
            u = self.home(label)
            self.list_factors(self.single_factors, u < 0, u, u * u, -1)
            self.list_factors(self.single_factors, u > 0, -u, u * u, +1)
            for other in range(1, self.width + 1):
                if other != label:
                    self.list_pair(u, self.home(other), -1)
                    self.list_pair(-u, self.home(other), +1)
            self.take_logarithm(label - 1)
        for row in range(self.pairs.shape[0]):
            u, v = self.home(self.pairs[row, 0]), self.home(self.pairs[row, 1])
            self.list_pair(u, v, +1)
            self.list_pair(-u, v, -1)
            self.list_pair(u, -v, -1)
            self.list_pair(-u, -v, +1)
            self.take_logarithm(self.width + row)

    cdef inline int home(self, int label) noexcept nogil:
        """Return a label with the sign of the side on which it starts."""
        return label if label <= self.peak else -label

    cdef inline void list_pair(self, int u, int v, int sign) noexcept nogil:
        self.list_factors(self.pair_factors, (u < 0) + (v < 0), u + v, u * v, sign)

    cdef void list_factors(self, const double[:, :, ::1] factors, int sides, int u, int v, int sign) noexcept nogil:
        cdef int k
        for k in range(factors.shape[0]):
            if factors[k, SIDES, 0] == sides:
                self.listed[self.listed_count] = Quadratic(
                    &factors[k, POWER, 0], &factors[k, LINEAR, 0], &factors[k, QUADRATIC, 0], sign, u, v
                )
                self.listed_count += 1

    cdef void take_logarithm(self, size_t row) noexcept nogil:
        if not self.is_stopped():
            self.routines.logarithm(&self.logarithms[row * self.terms, 0], self.terms, self.listed, self.listed_count,
                                    &self.moduli)
        self.listed_count = 0

    cdef inline bint is_stopped(self) noexcept nogil:
        return (<const volatile int32_t *>&self.stop[0])[0]
