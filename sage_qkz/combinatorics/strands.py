r"""
Paths as diagrams, and as words in the generators (Sections 2.3 and 2.4).

A diagram on `N` strands is stored as a path of length `2N`. Its steps are the top points from left to right, then
the bottom points from right to left. A step up and its matching step down are joined by a line, and the unmatched
steps down are joined in consecutive pairs by lines with a blob. Multiplying by `e_i` from the left is then the action
of Propositions 1 and 2 on that path.
"""

from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from sage_qkz.combinatorics.family import Heights, PathFamily, links


class Strand(NamedTuple):
    """A line of a diagram. Top points are `1, ..., N`, and bottom points `-1, ..., -N`, from the left."""

    start: int
    end: int
    has_blob: bool


def strands(diagram: Heights) -> list[Strand]:
    """Return the lines of a diagram. Each starts at a top point if it has one, and runs left to right otherwise."""
    N, (pairs, to_boundary, _) = len(diagram) // 2, links(diagram)
    lines = []
    for first, second in sorted([*pairs, *zip(to_boundary[::2], to_boundary[1::2], strict=True)]):
        start, end = (step if step <= N else step - 2 * N - 1 for step in (first, second))
        lines.append(Strand(*((start, end) if start > 0 else (end, start)), first in to_boundary))
    return lines


def diagram_of(N: int, lines: Iterable[Strand]) -> Heights:
    """Return the path of a diagram. If the lines form none, :func:`strands` does not give them back."""
    steps = [-1] * (2 * N)
    for start, end, has_blob in lines:
        if not has_blob:
            steps[min(point - 1 if point > 0 else 2 * N + point for point in (start, end))] = 1
    return tuple(accumulate(steps, initial=-sum(steps)))


def identity_diagram(N: int) -> Heights:
    """Return the diagram of `N` vertical lines."""
    return (*range(N), *range(N, -1, -1))


def diagram_word(diagram: Heights) -> tuple[int, ...]:
    r"""
    Return a shortest word in the `e_i` whose product is the diagram.

    Jones's normal form is a product of descending runs `e_i e_{i-1} \cdots e_j`, in which the `i + 1` are the top
    points where a line ends on the right and the `j` are the bottom points where one ends on the left. Blobs are
    removed first by adding a mirror image on the left, to which each line with a blob crosses over.
    """
    right_ends_on_top, left_ends_below = [], []
    for start, end, has_blob in strands(diagram):
        ends = [(abs(point), point > 0) for point in (start, end)]
        mirrored = [(1 - position, on_top) for position, on_top in ends]
        for line in zip(ends, mirrored, strict=True) if has_blob else (ends, mirrored):
            (left, left_on_top), (right, right_on_top) = sorted(line)
            if left < right:
                if right_on_top:
                    right_ends_on_top.append(right)
                if not left_on_top:
                    left_ends_below.append(left)
    runs = zip(sorted(right_ends_on_top), sorted(left_ends_below), strict=True)
    return tuple(i for first, last in runs for i in range(first - 1, last - 1, -1) if i >= 0)


def path_word(boundary: PathFamily, path: Heights) -> tuple[int, ...]:
    r"""Return the letters of `w_\alpha`: the tiles under the path down to height 0, from the top (Section 2.4)."""
    indices = boundary.generators(len(path) - 1)
    return tuple(i for j in reversed(range(max(path))) for i in indices if j < path[i] and (path[i] - j) % 2)
