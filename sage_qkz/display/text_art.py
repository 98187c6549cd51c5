"""The pictures as lines of Unicode text, and their translation to ASCII."""

from collections.abc import Iterable
from itertools import pairwise

from sage_qkz.combinatorics.family import Heights, links
from sage_qkz.combinatorics.strands import strands

_ASCII = str.maketrans("╱╲·│─╭╮╰╯├●○−", "/\\.|-..''|*o-")

#: The character at each column and row. Rows count upwards.
Grid = dict[tuple[int, int], str]


def to_ascii(lines: Iterable[str]) -> list[str]:
    """Return the ASCII form of a picture."""
    return [line.translate(_ASCII) for line in lines]


def path_art(heights: Heights) -> list[str]:
    r"""
    Return a path with one character to a step. A path that does not start at height 0 has a wall on its left.

    EXAMPLES::

        sage: from sage_qkz.display.text_art import path_art
        sage: print(*path_art((2, 1, 2, 1, 0)), sep='\n')
        │╲╱╲
        │   ╲
    """
    grid: Grid = {(-1, row): "│" for row in range(heights[0])}
    for i, (before, after) in enumerate(pairwise(heights)):
        grid[i, min(before, after)] = "╱" if after > before else "╲"
    return _lines(grid)


def boxes_art(heights: Heights, boxes: Iterable[tuple[int, int, str]]) -> list[str]:
    """Return a path with dotted tiles, each given as its position, height and label. Long labels enlarge it."""
    boxes = list(boxes)
    step = max([2, *((len(label) + 1) // 2 + 1 if i else len(label) + 1 for i, _, label in boxes)])
    wall = max([heights[0], *(j + 1 for i, j, _ in boxes if i == 0)])
    grid: Grid = {(-1, row): "│" for row in range(step * min(0, heights[0]), step * wall)}

    def draw_step(i: int, before: int, after: int, character: str) -> None:
        for k in range(step):
            grid[step * i + k, step * before + (k if after > before else -1 - k)] = character

    for i, j, _ in boxes:
        for corner in (j - 1, j + 1):
            draw_step(i, corner, j, "·")
            if i:
                draw_step(i - 1, j, corner, "·")
    for i, (before, after) in enumerate(pairwise(heights)):
        draw_step(i, before, after, "╱" if after > before else "╲")
    for i, j, label in boxes:
        for column, character in enumerate(label, step * i - len(label) // 2 if i else 0):
            grid[column, step * j] = character
    return _lines(grid)


def link_art(heights: Heights) -> list[str]:
    """Return the link pattern of a path."""
    pairs, to_boundary, unpaired = links(heights)
    depths = _nesting([*pairs, *((0, i) for i in to_boundary)])
    top = max(depths.values(), default=1)
    grid: Grid = {(2 * i, 0): "○" for i in range(1, len(heights))}
    for (a, b), depth in depths.items():
        _draw_cup(grid, a, b, 0, depth, has_blob=False)
    for i in unpaired:
        _draw_vertical(grid, i, 0, top + 1)
    if to_boundary:
        attached = {depths[0, i] for i in to_boundary}
        grid |= {(0, row): "├" if row in attached else "│" for row in range(top + 1)}
    return _lines(grid)


def diagram_art(diagram: Heights) -> list[str]:
    """Return a Temperley-Lieb or blob diagram."""
    N, lines = len(diagram) // 2, strands(diagram)
    cups = _nesting((a, b) for a, b, _ in lines if b > 0)
    caps = _nesting((-a, -b) for a, b, _ in lines if a < 0)

    # A through line runs sideways on its own row, below the lines that start in its way.
    through = [(a, -b) for a, b, _ in lines if a > 0 > b]
    rows: dict[tuple[int, int], int] = {}
    for a, b in sorted(through, key=lambda line: -line[0] if line[0] < line[1] else line[0] + N):
        rows[a, b] = 1 + max((row for (c, _), row in rows.items() if min(a, b) <= c <= max(a, b)), default=0)
    upper = -max(cups.values(), default=0)
    needs_rows = not cups or any(a != b for a, b in through) or any(blob for a, b, blob in lines if a > 0 > b)
    bottom = upper - max(rows.values(), default=0) * needs_rows - max(caps.values(), default=0) - 1

    grid: Grid = {(2 * i, row): "○" for i in range(1, N + 1) for row in (0, bottom)}
    for start, end, has_blob in lines:
        a, b = abs(start), abs(end)
        if end > 0:
            _draw_cup(grid, a, b, 0, -cups[a, b], has_blob)
        elif start < 0:
            _draw_cup(grid, a, b, bottom, bottom + caps[a, b], has_blob)
        else:
            row = upper - rows[a, b]
            _draw_vertical(grid, a, 0, row)
            _draw_vertical(grid, b, row, bottom)
            _draw_horizontal(grid, min(a, b), max(a, b), row, "╰╮" if a < b else "╭╯" if a > b else "││", has_blob)
    return _lines(grid)


def _nesting(arcs: Iterable[tuple[int, int]]) -> dict[tuple[int, int], int]:
    """Return for each arc one more than the largest such number among the arcs inside it."""
    depths: dict[tuple[int, int], int] = {}
    for a, b in sorted(arcs, key=lambda arc: arc[1] - arc[0]):
        depths[a, b] = 1 + max((depth for (c, d), depth in depths.items() if a <= c and d <= b), default=0)
    return depths


def _draw_cup(grid: Grid, a: int, b: int, level: int, row: int, has_blob: bool) -> None:
    _draw_vertical(grid, a, level, row)
    _draw_vertical(grid, b, level, row)
    _draw_horizontal(grid, a, b, row, "╭╮" if row > level else "╰╯", has_blob)


def _draw_vertical(grid: Grid, point: int, start: int, end: int) -> None:
    grid |= {(2 * point, row): "│" for row in range(min(start, end) + 1, max(start, end))}


def _draw_horizontal(grid: Grid, left: int, right: int, row: int, corners: str, has_blob: bool) -> None:
    grid |= {(column, row): "─" for column in range(2 * left, 2 * right)}
    grid[2 * left, row], grid[2 * right, row] = corners[0], corners[1]
    if has_blob:
        grid[left + right, row] = "●"


def _lines(grid: Grid) -> list[str]:
    columns, rows = (range(min(values), max(values) + 1) for values in zip(*grid, strict=True))
    return ["".join(grid.get((column, row), " ") for column in columns).rstrip() for row in reversed(rows)]
