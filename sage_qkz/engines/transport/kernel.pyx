# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The compiled part of transport. Callers check sizes: nothing here does. The long loops release the GIL."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t, uintptr_t
from libc.string cimport memcpy, memset

from sage_qkz.engines.lanes import instruction_level


cdef extern from "transport.h" nogil:
    enum:
        LANES
        MAX_SOURCES
        ROUND_THE_PUNCTURE
        COPIES
        LOOKAHEAD
        FIRST_NODE
        MIDDLE_NODE
        LAST_NODE

    ctypedef struct Step:
        const double *diagonal
        const double *c
        const double *puncture
        const double *primes

    ctypedef struct Routines:
        void (*step)(double *, size_t, const uint32_t *, const Step *) noexcept nogil
        void (*weigh)(double *, const double *, size_t, const double *, const double *, int) noexcept nogil
        void (*weigh_and_rotate)(double *, double *, size_t, const uint32_t *, const double *, const double *,
                                 int) noexcept nogil

    const Routines *routines_of_level(int)


# The roles of the scalars that go with each node.
cdef enum:
    WEIGHT, R_C, R_DIAGONAL, R_PUNCTURE, K_C, K_DIAGONAL, K_IDENTITY, ROLES

cdef const Routines *routines


cdef void choose_routines():
    global routines
    routines = routines_of_level(instruction_level())


include "../native/modular.pxi"
include "native/index.pxi"
include "native/sweeps.pxi"
include "native/rotation.pxi"
include "native/scalars.pxi"
include "native/growth.pxi"
