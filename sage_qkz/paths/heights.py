"""
Paths as plain tuples of heights: counting, order and the action of the generators.

Paths of one length are ordered lexicographically by their heights, so the maximal path comes last.
"""

import math
from collections.abc import Iterator
from typing import Literal

from sage_qkz.kinds import Heights, Kind

#: The scalar in `e_i |alpha>`: 1, the loop weight `-[2]`, or the boundary weight `-[omega]/[omega+1]`.
Weight = Literal["one", "loop", "boundary"]


def completions(height: int, steps: int, last_height: int) -> int:
    """Count the ways from ``height`` to ``last_height`` in ``steps`` steps that never go below 0."""
    ups, odd = divmod(steps + last_height - height, 2)
    if height < 0 or odd or ups < 0:
        return 0
    return math.comb(steps, ups) - math.comb(steps, ups + height + 1)


def path_count(kind: Kind, N: int) -> int:
    """
    Return the number of paths of length `N`.

    EXAMPLES::

        sage: from sage_qkz.kinds import TYPE_A, TYPE_B
        sage: from sage_qkz.paths.heights import path_count
        sage: path_count(TYPE_A, 28), path_count(TYPE_B, 20)
        (2674440, 184756)
    """
    return math.comb(N, N // 2) if kind.has_boundary else completions(0, N, N % 2)


def log2_path_count(kind: Kind, N: int) -> float:
    """Return the base-2 logarithm of the number of paths, at once for any `N`."""
    if N < 1000:
        return math.log2(path_count(kind, N))
    return min(N, 10**300) - math.log2(N) * (0.5 if kind.has_boundary else 1.5)


def all_paths(kind: Kind, N: int) -> Iterator[Heights]:
    """Iterate over the paths of length `N` in order."""
    last = kind.last_height(N)
    stack: list[Heights] = [(first,) for first in reversed(kind.first_heights(N))]
    while stack:
        start = stack.pop()
        steps_left = N + 1 - len(start)
        if steps_left == 0:
            yield start
            continue
        for height in (start[-1] + 1, start[-1] - 1):
            if height >= 0 and abs(height - last) < steps_left:
                stack.append((*start, height))


def rank(kind: Kind, path: Heights) -> int:
    """Return the number of paths that come before ``path``."""
    N, last = len(path) - 1, path[-1]
    before = sum(completions(first, N, last) for first in kind.first_heights(N) if first < path[0])
    return before + sum(completions(path[i] - 2, N - i, last) for i in range(1, N + 1) if path[i] > path[i - 1])


def unrank(kind: Kind, N: int, position: int) -> Heights:
    """Return the path whose rank is ``position``, which must be in range."""
    last = kind.last_height(N)
    path: list[int] = []
    for steps_left in range(N, -1, -1):
        for height in (path[-1] - 1, path[-1] + 1) if path else kind.first_heights(N):
            count = completions(height, steps_left, last)
            if position < count:
                break
            position -= count
        path.append(height)
    return tuple(path)


def has_maximum(path: Heights, i: int) -> bool:
    """Return whether the path has a local maximum at `i`; at `i = 0` that is a first step down."""
    return path[i + 1] < path[i] and (i == 0 or path[i - 1] < path[i])


def tile_count(kind: Kind, path: Heights) -> int:
    """Return the number of tiles and half-tiles between the path and the maximal path."""
    return (sum(kind.maximal_path(len(path) - 1)) - sum(path)) // 2


def act(path: Heights, i: int) -> tuple[Weight, Heights]:
    """
    Return `e_i |\\alpha\\rangle` as a weight and a path (Propositions 1 and 2).

    EXAMPLES::

        sage: from sage_qkz.paths.heights import act
        sage: act((0, 1, 2, 1, 0), 1)
        ('one', (0, 1, 0, 1, 0))
        sage: act((3, 2, 1, 0), 2)
        ('boundary', (1, 0, 1, 0))
    """
    if has_maximum(path, i):
        return ("loop" if i else "boundary"), path
    height = path[i]
    if path[i + 1] > height and (i == 0 or path[i - 1] > height):
        return "one", _shifted(path, i, i + 1, 2)
    if path[i + 1] > height:
        return "one", _shifted(path, i + 1, path.index(height, i + 1), -2)
    for k in range(i - 1, -1, -1):
        if path[k] == height:
            return "one", _shifted(path, k + 1, i, -2)
    return ("one" if i % 2 else "boundary"), _shifted(path, 0, i, -2)


def _shifted(path: Heights, start: int, stop: int, amount: int) -> Heights:
    return (*path[:start], *(height + amount for height in path[start:stop]), *path[stop:])


def format_path(path: Heights) -> str:
    """Return the heights as digits, with commas if one of them exceeds 9."""
    return ("," if max(path) > 9 else "").join(map(str, path))
