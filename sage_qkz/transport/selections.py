"""Which polynomials a run is to produce. Each job applies the selection, so unwanted rows are never kept."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sage_qkz.kinds import Heights, Kind
from sage_qkz.paths import floors
from sage_qkz.paths.heights import log2_path_count, path_count, rank, tile_count
from sage_qkz.transport import kernel
from sage_qkz.transport.estimates import ESTIMATES, tile_counts
from sage_qkz.transport.index import path_order
from sage_qkz.transport.table import Array


@dataclass(frozen=True)
class Selection(ABC):
    """A linear image of the solution of one type and size."""

    kind: Kind
    N: int

    @abstractmethod
    def describe(self) -> str:
        """Return a phrase for messages."""

    @abstractmethod
    def log2_rows(self) -> float:
        """Return the logarithm of the number of polynomials, at once for any `N`."""

    @abstractmethod
    def x_ranges(self) -> tuple[Array, Array]:
        """Return the expected lowest and highest exponents of `x` in each polynomial."""

    @abstractmethod
    def apply(self, block: Array, primes: Array) -> Array:
        """Return the image of a block that has a row for each path."""

    def bits(self) -> float:
        """Return the expected size of the largest coefficient."""
        return ESTIMATES[self.kind].bits(self.N)


class WholeTable(Selection):
    """Every component."""

    def describe(self) -> str:
        return f"the table {self.kind.letter} {self.N}"

    def log2_rows(self) -> float:
        return log2_path_count(self.kind, self.N)

    def x_ranges(self) -> tuple[Array, Array]:
        return ESTIMATES[self.kind].x_range(self.N, tile_counts(self.kind, self.N))

    def apply(self, block: Array, primes: Array) -> Array:
        return block


@dataclass(frozen=True)
class Components(Selection):
    """The components of a few paths."""

    paths: tuple[Heights, ...]

    def describe(self) -> str:
        return f"{'one component' if len(self.paths) == 1 else 'a few components'} of {self.kind.letter} {self.N}"

    def log2_rows(self) -> float:
        return math.log2(len(self.paths))

    def x_ranges(self) -> tuple[Array, Array]:
        return ESTIMATES[self.kind].x_range(self.N, np.array([tile_count(self.kind, path) for path in self.paths]))

    def apply(self, block: Array, primes: Array) -> Array:
        return block[[rank(self.kind, path) for path in self.paths]]


@dataclass(frozen=True)
class SumsByBoxCount(Selection):
    """For `c = 0, ..., p`: the sum of the components in `D_{N,p}` with `c_{alpha,p} = c` (type A)."""

    p: int

    def __reduce__(self) -> tuple[Any, tuple[Kind, int, int]]:
        # A job sent to a worker leaves the cached groups behind.
        return SumsByBoxCount, (self.kind, self.N, self.p)

    def describe(self) -> str:
        return f"a partial sum of {self.kind.letter} {self.N}"

    def log2_rows(self) -> float:
        return min(self.p + 1, 2**64).bit_length()

    @cached_property
    def groups(self) -> Array:
        """Return `c_{alpha,p}` for each path, or -1 outside `D_{N,p}`, by the formula of Section 5.1."""
        signs = (-1) ** (np.arange(self.N + 1, dtype=np.int64) + floors.floor_height(self.N, self.p))
        floor = np.array(floors.omega(self.N, self.p), np.int64)
        sums, above = path_order(self.kind, self.N).height_sums(signs, floor)
        return np.where(above, sums // 2, np.int32(-1))

    def x_ranges(self) -> tuple[Array, Array]:
        lows, highs = WholeTable(self.kind, self.N).x_ranges()
        members = [self.groups == c for c in range(self.p + 1)]
        return np.array([lows[rows].min() for rows in members]), np.array([highs[rows].max() for rows in members])

    def apply(self, block: Array, primes: Array) -> Array:
        return kernel.sum_groups(block, self.groups, self.p + 1, primes)

    def bits(self) -> float:
        return super().bits() + path_count(self.kind, self.N).bit_length() / 2
