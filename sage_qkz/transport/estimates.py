"""
Expected degrees and sizes of the homogeneous solutions.

These are observed, not proved. They only decide how much work to try first: each result is checked afterwards.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from sage_qkz.kinds import TYPE_A, TYPE_B, Kind
from sage_qkz.transport.index import path_order
from sage_qkz.transport.table import Array


class Estimates(ABC):
    """The shape of one type's polynomials `x^{low} f(x^2, y)`."""

    @abstractmethod
    def x_range(self, N: int, tiles: Array) -> tuple[Array, Array]:
        """Return the lowest and highest exponents of `x`, for paths with the given numbers of tiles."""

    @abstractmethod
    def x_count(self, N: int) -> int:
        """Return the largest number of coefficients of any `f` in `x^2`."""

    @abstractmethod
    def y_count(self, N: int) -> int:
        """Return the largest number of coefficients of any `f` in `y`."""

    @abstractmethod
    def bits(self, N: int) -> float:
        """Return the size of the largest coefficient. The leading term is that of the sum rule."""

    @abstractmethod
    def normalisation(self, N: int) -> tuple[int, int]:
        """Return the exponents of `x` and `y` in the maximal path's component. This is a convention, so exact."""


class _TypeA(Estimates):
    def x_range(self, N: int, tiles: Array) -> tuple[Array, Array]:
        middle = self.normalisation(N)[0]
        return abs(middle - tiles), middle + tiles

    def x_count(self, N: int) -> int:
        return self.normalisation(N)[0] + 1

    def y_count(self, N: int) -> int:
        return 1

    def bits(self, N: int) -> float:
        return 0.18872 * N**2 - 0.72 * N + 0.5

    def normalisation(self, N: int) -> tuple[int, int]:
        return math.comb(N // 2, 2), 0


class _TypeB(Estimates):
    def x_range(self, N: int, tiles: Array) -> tuple[Array, Array]:
        return np.zeros_like(tiles), np.full_like(tiles, 2 * (self.x_count(N) - 1))

    def x_count(self, N: int) -> int:
        return (3 * N**2 - 5 * N + 3) // 15 + 1

    def y_count(self, N: int) -> int:
        return N // 2 + 1

    def bits(self, N: int) -> float:
        return 0.37744 * N**2 - 0.8 * N

    def normalisation(self, N: int) -> tuple[int, int]:
        return 0, N // 2


ESTIMATES: dict[Kind, Estimates] = {TYPE_A: _TypeA(), TYPE_B: _TypeB()}


def tile_counts(kind: Kind, N: int) -> Array:
    """Return the number of tiles between each path and the maximal one."""
    sums, _ = path_order(kind, N).height_sums(np.ones(N + 1, np.int64), np.array(kind.maximal_path(N), np.int64))
    return -sums // 2
