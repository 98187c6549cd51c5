# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The compiled part of relaxation. Callers check sizes: nothing here does. The long loops release the GIL."""

import numpy as np

cimport cython
from libc.math cimport fabs
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset


cdef extern from * nogil:
    int leading_zeros "__builtin_clzll"(uint64_t)
    int trailing_zeros "__builtin_ctzll"(uint64_t)
    int count_ones "__builtin_popcountll"(uint64_t)
    uint64_t swap_bytes "__builtin_bswap64"(uint64_t)


cdef enum:
    MAX_POINTS = 62
    # A pattern has at most N/2 peaks, and each has at most N sources. Each wall adds one.
    MAX_SOURCES = MAX_POINTS * MAX_POINTS // 2 + 2

include "native/words.pxi"
include "native/representatives.pxi"
include "native/sources.pxi"
include "native/patterns.pxi"
include "native/blocks.pxi"
include "native/products.pxi"
include "native/limbs.pxi"
