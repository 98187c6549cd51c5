"""Read-only mappings that give something for every path of one length."""

from collections.abc import Callable, ItemsView, Iterator, Mapping, ValuesView
from typing import Any

from sage.all import ZZ, Integer, SageObject, latex

from sage_qkz.arguments import as_integer
from sage_qkz.boundaries import Boundary
from sage_qkz.combinatorics.family import Heights
from sage_qkz.combinatorics.parsing import parse_path
from sage_qkz.display.path_table import PathTable, TableDisplay
from sage_qkz.machine import require_memory
from sage_qkz.paths.sets import paths_of

#: A table with more rows than this shows only its ends.
_SHOWN_ROWS = 20


class PathMapping(TableDisplay, SageObject, Mapping[Any, Any]):
    """A mapping whose keys are all the paths of one type and length. A key may be written in any form of a path."""

    def __init__(self, boundary: Boundary, N: int) -> None:
        self._boundary, self._N = boundary, N

    def _value(self, rank: int) -> Any:
        raise NotImplementedError

    def _title(self) -> str:
        raise NotImplementedError

    def _cell(self, rank: int, shorthand: bool) -> tuple[str, str]:
        """Return a value as text and as LaTeX."""
        value = self._value(rank)
        return str(value), str(latex(value))

    def _brief_cell(self, rank: int) -> tuple[str, str]:
        """Return a value for the default display, which may shorten it."""
        return self._cell(rank, False)

    def __getitem__(self, path: Any) -> Any:
        return self._value(self._boundary.rank(parse_path(self._boundary, self._N, path)))

    def __iter__(self) -> Iterator[Any]:
        return iter(self.paths())

    def __len__(self) -> int:
        return self._count()

    def _count(self) -> int:
        # Python's len cannot return a number past 2^63.
        return self._boundary.path_count(self._N)

    def __contains__(self, path: Any) -> bool:
        return path in self.paths()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mapping):
            return NotImplemented
        # Each key is looked up here, so that any spelling of a path will do; two spellings of one path will not.
        paths = self.paths()
        return (
            len(other) == len(self)
            and all(path in paths and self[path] == value for path, value in other.items())
            and (isinstance(other, PathMapping) or len(set(map(paths, other))) == len(self))
        )

    def __hash__(self) -> int:
        return hash((self._boundary.name, self._N))

    def items(self) -> Any:
        """
        Return a view of the pairs of a path and its value, in the order of the paths.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: list(homogeneous_solution('B', 2).items())
            [(010, 1), (210, a)]
        """
        return _Items(self)

    def values(self) -> Any:
        """
        Return a view of the values, in the order of the paths.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: list(homogeneous_solution('A', 4).values())
            [tau^2 + 1, tau]
        """
        return _Values(self)

    def paths(self) -> Any:
        """
        Return the set of the keys.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: homogeneous_solution('B', 4).paths()
            Ballot paths of length 4
        """
        return paths_of(self._boundary, self._N)

    def type(self) -> str:
        """
        Return ``'A'`` or ``'B'``.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: homogeneous_solution('b', 4).type()
            'B'
        """
        return self._boundary.name

    def size(self) -> Integer:
        """
        Return `N`, the length of the paths.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: homogeneous_solution('B', 4).size()
            4
        """
        return ZZ(self._N)

    def table(self, shorthand: bool = False, rows: Any = None, box_counts: bool = False) -> PathTable:
        r"""
        Return the paper's table, to print, to show in a notebook, or to pass to ``latex`` or ``unicode_art``.

        INPUT:

        - ``shorthand`` -- whether to write `\tau^p (c_0 + c_1 \tau^2 + \dots)` as `\tau^p(c_0, c_1, \dots)`
        - ``rows`` -- if the table has more rows than this, show only its two ends; by default show all
        - ``box_counts`` -- whether to add a column for each `c_{\alpha,p}` (type A)

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: homogeneous_solution('A', 8).table(shorthand=True, rows=4, box_counts=True)
            Homogeneous qKZ solution of type A, N = 8
            path       c3  c2  c1  psi
            010101010  0           (1,14,49,62,34,9,1)
            010101210  1           tau(1,12,28,25,8,1)
            (10 more rows)
            012323210  1   2   0   tau^5(3,3)
            012343210  2   1   1   tau^6
        """
        if box_counts and self._boundary.has_boundary:
            raise ValueError("the box counts c_{alpha,p} are defined in type A only")
        shown = self._count() if rows is None else min(as_integer(rows, "rows", 2), self._count())
        require_memory((shown * 50 * self._N**2).bit_length(), f"a table of {shown} rows", "give rows=")
        return self._ends(shown, lambda rank: self._cell(rank, shorthand), box_counts)

    def _as_table(self) -> PathTable:
        return self._ends(self._count() if self._count() <= _SHOWN_ROWS else _SHOWN_ROWS // 2, self._brief_cell, False)

    def _ends(self, shown: int, cell: Callable[[int], tuple[str, str]], box_counts: bool) -> PathTable:
        def row(rank: int) -> tuple[Heights, str, str]:
            return self._boundary.unrank(self._N, rank), *cell(rank)

        count = self._count()
        head, tail = range(shown - shown // 2), range(count - shown // 2, count)
        return PathTable(self._title(), [*map(row, head)], count - shown, [*map(row, tail)], box_counts)


class _Values(ValuesView[Any]):
    _mapping: PathMapping

    def __iter__(self) -> Iterator[Any]:
        return map(self._mapping._value, range(len(self)))


class _Items(ItemsView[Any, Any]):
    _mapping: PathMapping

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        return zip(self._mapping, self._mapping.values(), strict=True)
