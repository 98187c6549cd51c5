"""The memory and disk space that a run needs, as base-2 logarithms of bytes."""

import math

import numpy as np

from sage_qkz.engines.lanes import LANE_COUNT
from sage_qkz.engines.options import Options
from sage_qkz.engines.problem import Problem
from sage_qkz.engines.sampling import PRIME_BITS
from sage_qkz.machine import require_memory

BLOCK_ROW_BYTES = 8 * LANE_COUNT
#: A part of a table is assembled from about this many points.
POINTS_PER_PART = 1 << 19


def prime_count(bits: float, prime_bits: int = PRIME_BITS) -> int:
    """Return how many primes hold a signed number of the given size."""
    return max(math.ceil((bits + 1) / (prime_bits - 0.1)), 1)


def log2_results(problem: Problem) -> float:
    """Return the size of all the residues and of the finished polynomials."""
    bits = max(problem.bits(), 1)
    per_coefficient = 8 * prime_count(bits) + 4 * math.ceil(bits / 32)
    return problem.log2_rows() + math.log2(math.prod(problem.grid_shape()) * per_coefficient + BLOCK_ROW_BYTES)


def log2_assembly(problem: Problem, options: Options) -> float:
    """Return the size of the parts that a run with a folder holds in memory at one time."""
    per_point = 24 * prime_count(max(problem.bits(), 1))
    return min(math.log2(options.jobs * POINTS_PER_PART * per_point), log2_results(problem))


def require_run_memory(problem: Problem, options: Options, log2_kept: float, advice: str = "") -> None:
    """Refuse a run whose working vectors, with the results that it keeps in memory, do not fit."""
    require_memory(float(np.logaddexp2(problem.log2_working_memory(options), log2_kept)), problem.describe(), advice)
    problem.require_within_limits()
