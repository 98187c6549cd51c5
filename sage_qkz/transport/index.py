"""The index tables that the kernel follows. A process builds them once for all the jobs of a run."""

import threading
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sage_qkz.kinds import Kind
from sage_qkz.paths.heights import path_count
from sage_qkz.transport import kernel
from sage_qkz.transport.table import Array

#: Offsets into a block are 32-bit numbers.
MAX_ROWS = 2**32 // kernel.LANE_COUNT - 1

_building = threading.Lock()


class Stop:
    """A flag that the kernel reads between steps. A copy sent to another process is never set."""

    def __init__(self) -> None:
        self.flag = np.zeros(1, np.int32)

    def set(self) -> None:
        self.flag[0] = 1

    def raise_if_set(self) -> None:
        if self.flag[0]:
            raise InterruptedError("the run was stopped")


@dataclass(frozen=True)
class Level:
    """What transport needs in order to go from size `N - 2` to size `N`."""

    N: int
    rows: int
    #: The ranks of the paths that end with a peak, which receive the smaller solution.
    seed_rows: Array
    #: The index of each `e_i`; ``None`` for `i = 0` in type A.
    indices: list[Array | None]


def path_order(kind: Kind, N: int) -> kernel.PathOrder:
    """Return the kernel's list of the paths of length `N`."""
    return kernel.PathOrder(N, kind.has_boundary, kind.first_heights(N), kind.last_height(N), path_count(kind, N))


def levels(kind: Kind, N: int, stop: Stop) -> list[Level]:
    """Return the tables for the sizes 2, 4, ..., `N`, or 3, 5, ..., `N`."""
    with _building:
        built = _built_levels(kind, N)
        for size in range(N % 2 + 2 + 2 * len(built), N + 1, 2):
            built.append(_build_level(kind, size, stop))
        return built


def forget_levels() -> None:
    """Free the tables of the last run."""
    _built_levels.cache_clear()


@lru_cache(maxsize=1)
def _built_levels(kind: Kind, N: int) -> list[Level]:
    return []


def _build_level(kind: Kind, N: int, stop: Stop) -> Level:
    order = path_order(kind, N)
    indices: list[Array | None] = []
    for i in range(N):
        stop.raise_if_set()
        indices.append(order.index(i) if i in kind.generators(N) else None)
    up_then_down = order.keys & np.uint64(3) == 2
    return Level(N, len(order.keys), np.flatnonzero(up_then_down).astype(np.uint32), indices)
