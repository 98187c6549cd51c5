# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""
The search for the states of one region. A state is a path with an arrangement of the labels 1, 2, ... of the variables.

graph.py prepares the paths, and describes the program that comes out.
"""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcmp, memcpy

include "native/program.pxi"

cdef enum:
    # After so many states the search looks for Ctrl-C, and asks whether it may go on.
    PAUSE_EVERY = 1 << 16


cdef class Search:
    """A depth-first search, which writes each state's instruction after those of its sources."""

    cdef const int32_t[::1] minima, starts, sources
    cdef const uint8_t[:, ::1] has_maximum
    cdef int width, peak
    cdef bint at_wall
    cdef object check_in

    #: For each state: its path as two 16-bit halves, and then its labels.
    cdef int16_t[:, ::1] keys
    #: An open hash table of states, in which -1 is empty.
    cdef int32_t[::1] table
    cdef int32_t[::1] program
    #: For each depth of the search: the key in hand, and the states found for its sources.
    cdef int16_t[:, ::1] pending
    cdef int32_t[:, ::1] found
    #: For each pair of labels: its row among the logarithms, or 0 before a base state needs it.
    cdef int32_t[:, ::1] pair_rows
    cdef int32_t row_count
    cdef int64_t length
    cdef readonly int32_t state_count

    def __init__(self, minima, starts, sources, has_maximum, int peak, bint at_wall, int tile_count, check_in):
        self.minima, self.starts, self.sources, self.has_maximum = minima, starts, sources, has_maximum
        self.width, self.peak, self.at_wall, self.check_in = has_maximum.shape[1], peak, at_wall, check_in
        self.keys = np.empty((1024, self.width + 2), np.int16)
        self.table = np.full(2048, -1, np.int32)
        self.program = np.empty(1024, np.int32)
        self.pending = np.empty((tile_count + 2, self.width + 2), np.int16)
        # Moving m labels takes m^2/4 tiles or more, so a base state has fewer than 4 T rows.
        self.found = np.empty((tile_count + 2, self.width + 4 * tile_count), np.int32)
        self.pair_rows = np.zeros((self.width + 1, self.width + 1), np.int32)
        self.row_count = self.width

    def run(self):
        """Return the program for path 0, the number of slots that it uses, and the pair of labels of each late row."""
        cdef int16_t[::1] labels = np.arange(1, self.width + 1, dtype=np.int16)
        with nogil:
            self.visit(0, &labels[0], -1, 0)
        self.keys = self.table = None
        program = np.asarray(self.program)[:self.length].copy()
        self.program = None
        rows = np.asarray(self.pair_rows)
        pairs = np.argwhere(rows)[np.argsort(rows[rows > 0])].astype(np.int32)
        return program, assign_slots(program, self.state_count), pairs

    cdef int32_t visit(self, int32_t path, const int16_t *given, int exchange, int depth) except -1 nogil:
        """Return the state of a path whose labels are `given`, after pi_exchange unless that is -1."""
        cdef int16_t *key = &self.pending[depth, 0]
        cdef int16_t *labels = key + 2
        cdef int32_t *found = &self.found[depth, 0]
        cdef int i = self.minima[path], first = self.starts[path], count = 0, k
        memcpy(key, &path, sizeof(int32_t))
        memcpy(labels, given, self.width * sizeof(int16_t))
        if exchange > 0:
            labels[exchange - 1], labels[exchange] = labels[exchange], labels[exchange - 1]
        elif exchange == 0:
            labels[0] = -labels[0]
        self.sort_between_maxima(labels, &self.has_maximum[path, 0])
        cdef int32_t known = self.table[self.place(key)]
        if known >= 0:
            return known

        if i < 0:
            return self.append(key, 0, 0, found, self.list_rows(labels, found))
        found[0] = self.visit(self.sources[first], labels, -1, depth + 1)
        found[1] = self.visit(self.sources[first], labels, i, depth + 1)
        count = self.starts[path + 1] - first + 1
        for k in range(2, count):
            found[k] = self.visit(self.sources[first + k - 1], labels, -1, depth + 1)
        if i == 0:
            return self.append(key, labels[0], 0, found, count)
        return self.append(key, labels[i - 1], labels[i], found, count)

    cdef void sort_between_maxima(self, int16_t *labels, const uint8_t *has_maximum) noexcept nogil:
        cdef int j, k
        cdef int16_t label
        # With no maximum at the wall, the function is even in the variables before the first maximum.
        if self.at_wall:
            for j in range(self.width):
                if has_maximum[j]:
                    break
                labels[j] = max(labels[j], -labels[j])
        for j in range(1, self.width):
            label, k = labels[j], j
            while k and not has_maximum[k] and labels[k - 1] > label:
                labels[k] = labels[k - 1]
                k -= 1
            labels[k] = label

    cdef int list_rows(self, const int16_t *labels, int32_t *rows) noexcept nogil:
        """List the rows of the labels that have changed sides and of their pairs, and return how many there are."""
        cdef int moved = 0, count, j, k, low, high
        for j in range(self.width):
            if labels[j] < 0 or (j < self.peak) != (labels[j] <= self.peak):
                rows[moved] = max(labels[j], -labels[j]) - 1
                moved += 1
        count = moved
        for j in range(moved):
            for k in range(j):
                low, high = min(rows[j], rows[k]) + 1, max(rows[j], rows[k]) + 1
                if not self.pair_rows[low, high]:
                    self.pair_rows[low, high] = self.row_count
                    self.row_count += 1
                rows[count] = self.pair_rows[low, high]
                count += 1
        return count

    cdef size_t place(self, const int16_t *key) noexcept nogil:
        """Return where the key is in the table, or where it belongs."""
        cdef uint64_t mixed = 0
        cdef size_t mask = self.table.shape[0] - 1, size = (self.width + 2) * sizeof(int16_t), at
        cdef int j
        for j in range(self.width + 2):
            mixed = (mixed + <uint64_t>key[j]) * 0x9E3779B97F4A7C15ULL
        at = (mixed >> 32) & mask
        while self.table[at] >= 0 and memcmp(&self.keys[self.table[at], 0], key, size):
            at = (at + 1) & mask
        return at

    cdef int32_t append(self, const int16_t *key, int left, int right, const int32_t *items, int count) except -1 nogil:
        cdef int32_t state = self.state_count, path
        cdef bint is_full = state == self.keys.shape[0] or self.length + ITEMS + count > self.program.shape[0]
        if is_full or state % PAUSE_EVERY == 0:
            with gil:
                PyErr_CheckSignals()
                self.make_room(ITEMS + count)
        memcpy(&self.keys[state, 0], key, (self.width + 2) * sizeof(int16_t))
        self.table[self.place(key)] = state
        memcpy(&path, key, sizeof(int32_t))
        cdef int32_t *instruction = &self.program[self.length]
        instruction[SLOT], instruction[PATH], instruction[COUNT] = state, path, count
        instruction[LEFT], instruction[RIGHT] = left, right
        memcpy(instruction + ITEMS, items, count * sizeof(int32_t))
        self.length += ITEMS + count
        self.state_count += 1
        return state

    cdef make_room(self, int64_t words):
        cdef int32_t state
        self.check_in()
        if self.length + words > self.program.shape[0]:
            self.program = enlarged(self.program, 2 * (self.length + words))
        if self.state_count == self.keys.shape[0]:
            self.keys = enlarged(self.keys, 2 * <int64_t>self.state_count)
            self.table = np.full(4 * <int64_t>self.state_count, -1, np.int32)
            with nogil:
                for state in range(self.state_count):
                    self.table[self.place(&self.keys[state, 0])] = state


cdef enlarged(view, int64_t length):
    old = np.asarray(view)
    new = np.empty((length, *old.shape[1:]), old.dtype)
    new[:len(old)] = old
    return new


cdef int32_t assign_slots(int32_t[::1] program, int32_t state_count):
    """Replace each state by the slot that holds its series, which is free again after its last use. Count the slots."""
    cdef int32_t[::1] uses = np.zeros(state_count, np.int32), slots = np.empty(state_count, np.int32)
    cdef int32_t[::1] free = np.empty(state_count, np.int32)
    cdef int32_t free_count = 0, slot_count = 0, state, k
    cdef int32_t *instruction = &program[0]
    with nogil:
        for state in range(state_count):
            if not is_base(instruction):
                for k in range(instruction[COUNT]):
                    uses[instruction[ITEMS + k]] += 1
            instruction = following(instruction)
        instruction = &program[0]
        for state in range(state_count):
            if free_count:
                free_count -= 1
                slots[state] = free[free_count]
            else:
                slots[state] = slot_count
                slot_count += 1
            instruction[SLOT] = slots[state]
            if not is_base(instruction):
                for k in range(ITEMS, ITEMS + instruction[COUNT]):
                    uses[instruction[k]] -= 1
                    if not uses[instruction[k]]:
                        free[free_count] = slots[instruction[k]]
                        free_count += 1
                    instruction[k] = slots[instruction[k]]
            instruction = following(instruction)
    return slot_count
