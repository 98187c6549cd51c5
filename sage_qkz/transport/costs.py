"""The memory and disk space that a run needs, as base-2 logarithms of bytes."""

import math

import numpy as np

from sage_qkz.paths.heights import log2_path_count
from sage_qkz.platform import TooLargeError, require_memory
from sage_qkz.transport.estimates import ESTIMATES
from sage_qkz.transport.index import GROUP_BITS, MAX_ROWS
from sage_qkz.transport.kernel import LANE_COUNT
from sage_qkz.transport.sampling import PRIME_BITS
from sage_qkz.transport.scheduling import Options
from sage_qkz.transport.selections import Selection

BLOCK_ROW_BYTES = 8 * LANE_COUNT
#: A part of a table is assembled from about this many points.
POINTS_PER_PART = 1 << 19
# Past this size, the powers of N in a cost no longer show beside the number of paths.
_LARGEST_N = 10**9


def prime_count(bits: float, prime_bits: int = PRIME_BITS) -> int:
    """Return how many primes hold a signed number of the given size."""
    return max(math.ceil((bits + 1) / (prime_bits - 0.1)), 1)


def log2_results(selection: Selection) -> float:
    """Return the size of all the residues and of the finished polynomials."""
    estimates, N = ESTIMATES[selection.kind], min(selection.N, _LARGEST_N)
    bits = max(estimates.bits(N), 1)
    per_coefficient = 8 * prime_count(bits) + 4 * math.ceil(bits / 32)
    per_row = estimates.x_count(N) * estimates.y_count(N) * per_coefficient + BLOCK_ROW_BYTES
    return selection.log2_rows() + math.log2(per_row)


def log2_assembly(selection: Selection, options: Options) -> float:
    """Return the size of the parts that a run with a folder holds in memory at one time."""
    per_point = 24 * prime_count(max(ESTIMATES[selection.kind].bits(min(selection.N, _LARGEST_N)), 1))
    return min(math.log2(options.jobs * POINTS_PER_PART * per_point), log2_results(selection))


def require_run_memory(selection: Selection, options: Options, log2_kept: float, advice: str = "") -> None:
    """Refuse a run whose working vectors, with the results that it keeps in memory, do not fit."""
    kind, N = selection.kind, selection.N
    log2_rows = log2_path_count(kind, N)
    # Measured to A 32 and B 26: the indices of all sizes together, and the spare rows that each fixed step adds.
    index_row_bytes = 7.5 * min(N, _LARGEST_N) if options.local_workers else 0
    spare_blocks = 0.1 * min(max(log2_rows - GROUP_BITS, 0), 16)
    blocks = (2 + spare_blocks) * options.local_workers + (0 if options.executor is None else options.jobs + 2)
    log2_working = log2_rows + math.log2(32 + index_row_bytes + blocks * BLOCK_ROW_BYTES)
    log2_total = float(np.logaddexp2(log2_working, log2_kept))
    require_memory(log2_total, selection.describe(), advice)
    if log2_rows > math.log2(MAX_ROWS):
        raise TooLargeError(f"{selection.describe()} has more paths than the {MAX_ROWS} that the engine can index")
