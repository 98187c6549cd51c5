r"""The labelled tiles between a path and the maximal path (Sections 4.1 and 4.2)."""

from typing import NamedTuple

from sage_qkz.combinatorics.family import Heights, PathFamily


class Tile(NamedTuple):
    r"""The factor `h_i(u)` at position `i` with label `u`. At position 0 it is the half-tile `\bar h_0(u)`."""

    position: int
    #: The height of the centre.
    height: int
    label: int


def tiles(boundary: PathFamily, heights: Heights) -> list[Tile]:
    r"""
    Return the tiles of `H_\alpha` in the order of the product, from left to right.

    A tile's label is one more than the largest label under it. The heights may reach `-1`, as those of
    `\beta(k)` and `\gamma(k)` do.

    EXAMPLES::

        sage: from sage_qkz.boundaries import TYPE_B
        sage: from sage_qkz.combinatorics.tilings import tiles
        sage: tiles(TYPE_B, (1, 0, 1, 0))
        [Tile(position=1, height=1, label=1), Tile(position=0, height=2, label=2)]
    """
    top = boundary.maximal_path(len(heights) - 1)
    centres = sorted((j, i) for i, height in enumerate(heights) for j in range(height + 1, top[i], 2))
    labels: dict[tuple[int, int], int] = {}
    for j, i in centres:
        labels[i, j] = 1 + max(labels.get((i - 1, j - 1), 0), labels.get((i + 1, j - 1), 0))
    return sorted((Tile(i, j, u) for (i, j), u in labels.items()), key=lambda tile: (tile.label, tile.position))


def truncation_count(boundary: PathFamily, N: int) -> int:
    """Return the number of truncation conditions (Propositions 3 and 5)."""
    return (N + len(boundary.walls)) // 2


def truncation_path(boundary: PathFamily, N: int, k: int) -> Heights:
    r"""
    Return `\beta(k)` in type A or `\gamma(k)` in type B: the path whose only minimum is at height `-1`.

    EXAMPLES::

        sage: from sage_qkz.boundaries import TYPE_A, TYPE_B
        sage: from sage_qkz.combinatorics.tilings import truncation_path
        sage: truncation_path(TYPE_A, 5, 2), truncation_path(TYPE_B, 3, 1)
        ((0, 1, 0, -1, 0, 1), (-1, 0, 1, 0))
    """
    top = boundary.maximal_path(N)
    minimum = 2 * k - 1 - top[0] % 2
    return tuple(min(height, abs(i - minimum) - 1) for i, height in enumerate(top))
