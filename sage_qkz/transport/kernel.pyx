# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The compiled part of the engine. Callers check sizes: nothing here does. The long loops release the GIL."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t, uintptr_t
from libc.string cimport memcpy, memset


cdef extern from "native/dispatch.h" nogil:
    enum:
        LANES
        MAX_SOURCES
        COPIES
        LOOKAHEAD

    ctypedef struct Routines:
        void (*step)(double *, size_t, const uint32_t *, const double *, const double *, const double *) noexcept nogil
        void (*weigh)(double *, const double *, size_t, const double *, const double *, int) noexcept nogil
        void (*stream)(double *, size_t) noexcept nogil
        void (*multiply_rows)(double *, const double *, size_t, double) noexcept nogil
        void (*interpolate)(double *, size_t, int, const double *, const double *, size_t, double) noexcept nogil
        void (*garner)(double *, const double *, size_t, double, double) noexcept nogil

    const Routines *routines_of_level(int)


# The roles of the scalars that go with each node.
cdef enum:
    WEIGHT, R_C, R_DIAGONAL, K_C, K_DIAGONAL, K_IDENTITY, ROLES

LANE_COUNT = LANES
_LEVELS = ["portable", "avx2", "avx512"]
cdef const Routines *routines


def instruction_sets():
    """Return the instruction sets that this processor can run, the fastest last."""
    return [name for level, name in enumerate(_LEVELS) if routines_of_level(level) != NULL]


def use_instruction_set(name):
    """Switch to another instruction set. For tests and benchmarks."""
    global routines
    if name not in instruction_sets():
        raise ValueError(f"this processor runs {instruction_sets()}, not {name!r}")
    routines = routines_of_level(_LEVELS.index(name))


use_instruction_set(instruction_sets().pop())

include "native/modular.pxi"
include "native/index.pxi"
include "native/sweeps.pxi"
include "native/scalars.pxi"
include "native/blocks.pxi"
include "native/assembly.pxi"
include "native/limbs.pxi"
