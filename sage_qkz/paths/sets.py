"""Dyck and Ballot paths as Sage parents and elements (Section 2.4)."""

from collections.abc import Iterator
from typing import Any, ClassVar

from sage.all import ZZ, FiniteEnumeratedSets, Integer, Parent, UniqueRepresentation
from sage.combinat.dyck_word import DyckWord, DyckWord_complete, DyckWords
from sage.structure.element import Element
from sage.structure.richcmp import richcmp

from sage_qkz.arguments import as_integer, as_size
from sage_qkz.boundaries import TYPE_A, TYPE_B, Boundary
from sage_qkz.combinatorics import floors
from sage_qkz.combinatorics.family import Heights, format_path
from sage_qkz.combinatorics.parsing import PathError, parse_path
from sage_qkz.combinatorics.segment import act, has_maximum
from sage_qkz.display import drawings, text_art
from sage_qkz.display.canvas import Drawing
from sage_qkz.display.pictures import Picture, SignedBoxes
from sage_qkz.machine import require_memory
from sage_qkz.paths.link_patterns import LinkPattern


class Path(Picture):
    """What Dyck and Ballot paths share."""

    _heights: Heights
    parent: Any
    _unit = 0.3

    def _drawing(self) -> Drawing:
        return drawings.path_drawing(self._heights)

    def _art_lines(self) -> list[str]:
        return text_art.path_art(self._heights)

    def _art_baseline(self, height: int) -> int:
        return 0

    def _formula(self) -> str:
        return rf"\mathtt{{{format_path(self._heights)}}}"

    def link_pattern(self) -> LinkPattern:
        """
        Return the link pattern, in which each step up is joined to the next step down at the same height.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths
            sage: unicode_art(BallotPaths(6)('2101210').link_pattern())
            ├───╮ ╭─────╮
            ├─╮ │ │ ╭─╮ │
            │ ○ ○ ○ ○ ○ ○
        """
        return LinkPattern(self._heights)

    def heights(self) -> tuple[Integer, ...]:
        r"""
        Return the heights `(\alpha_0, \ldots, \alpha_N)`.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths
            sage: BallotPaths(4)('UDDD').heights()
            (2, 3, 2, 1, 0)
        """
        return tuple(map(ZZ, self._heights))

    def local_maxima(self) -> list[Integer]:
        r"""
        Return the positions `i` at which `e_i` only multiplies the path by a scalar.

        A Ballot path that starts with a step down has a maximum at 0.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths, DyckPaths
            sage: DyckPaths(6)('0121010').local_maxima(), BallotPaths(4)('21210').local_maxima()
            ([2, 5], [0, 2])
        """
        return [ZZ(i) for i in self.parent().index_set() if has_maximum(self._heights, i)]

    def e(self, i: Any) -> Any:
        r"""
        Return the path to which `e_i` maps this one (Propositions 1 and 2).

        The scalar in front of it is left out; :class:`DyckModule` and :class:`BallotModule` keep it.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths, DyckPaths
            sage: DyckPaths(6)('0123210').e(1).heights()
            (0, 1, 0, 1, 0, 1, 0)
            sage: BallotPaths(3)('1210').e(0)
            3210
        """
        paths = self.parent()
        indices = paths._boundary.generators(paths._N)
        if not indices:
            raise ValueError("no generator acts on Dyck paths of length 1")
        return paths._from_heights(act(self._heights, as_integer(i, "i", indices[0], indices[-1]))[1])


class DyckPath(Path, DyckWord):
    """A Dyck path, which is a Sage ``DyckWord``: an incomplete one if its length is odd."""

    def __init__(self, parent: Any, heights: Heights) -> None:
        self._heights = heights
        DyckWord.__init__(self, parent, [ZZ(int(heights[i] < heights[i + 1])) for i in range(len(heights) - 1)])

    def __reduce__(self) -> tuple[Any, tuple[Heights]]:
        return self.parent(), (self._heights,)

    def _latex_(self) -> str:
        # The options that set_latex_options takes describe Sage's own picture.
        return DyckWord._latex_(self) if self._latex_options else super()._latex_()

    def _repr_svg_(self) -> None:
        """Give notebooks no second picture beside that of the paths of both types."""

    def signed_boxes(self, p: Any) -> SignedBoxes:
        r"""
        Return the picture of the boxes between `\Omega(N,p)` and this path, with their signs (Section 5.1).

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: DyckPaths(8)('012323210').signed_boxes(3)
            Signed boxes of 012323210 for p = 3: 3 - 2
        """
        p = floors.as_p(len(self), p)
        return SignedBoxes(self._heights, p, floors.signed_boxes(self._heights, p))

    def signed_box_count(self, p: Any) -> Integer:
        r"""
        Return `c_{\alpha,p}`, the signed sum of the boxes between `\Omega(N,p)` and this path (Section 5.1).

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: alpha = DyckPaths(8)('012323210')
            sage: [alpha.signed_box_count(p) for p in (3, 2, 1)]
            [1, 2, 0]
            sage: alpha.signed_box_count(0)
            Traceback (most recent call last):
            ...
            ValueError: 012323210 is not in D(8,0): it goes below 012343210
        """
        return ZZ(floors.signed_box_count(self._heights, floors.as_p(len(self), p)))


class CompleteDyckPath(DyckPath, DyckWord_complete):
    """A Dyck path of even length, with all of Sage's methods for complete Dyck words."""


class BallotPath(Path, Element):
    """A Ballot path (Definition 7). It prints as its heights."""

    def __init__(self, parent: Any, heights: Heights) -> None:
        self._heights = heights
        Element.__init__(self, parent)

    def __reduce__(self) -> tuple[Any, tuple[Heights]]:
        return self.parent(), (self._heights,)

    def _repr_(self) -> str:
        return format_path(self._heights)

    def __hash__(self) -> int:
        return hash(self._heights)

    def _richcmp_(self, other: "BallotPath", op: int) -> bool:
        return richcmp(self._heights, other._heights, op)

    def peaks(self) -> list[Integer]:
        """
        Return the up steps that a down step follows, numbered from 0 as Sage's ``DyckWord.peaks`` does.

        :meth:`local_maxima` gives the paper's positions, which are one larger.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths
            sage: BallotPaths(4)('21210').peaks()
            [1]
        """
        return [i - 1 for i in self.local_maxima() if i]


class Paths(UniqueRepresentation, Parent):
    """The paths of one type and length, in lexicographic order of their heights."""

    _boundary: ClassVar[Boundary]

    @staticmethod
    def __classcall__(cls: Any, N: Any) -> Any:
        return UniqueRepresentation.__classcall__(cls, as_size(N))

    def __init__(self, N: int) -> None:
        self._N = N
        Parent.__init__(self, category=FiniteEnumeratedSets())

    def _repr_(self) -> str:
        return f"{self._boundary.noun}s of length {self._N}"

    def _latex_(self) -> str:
        return rf"\mathcal{{{self._boundary.noun[0]}}}_{{{self._N}}}"

    def __call__(self, path: Any) -> Any:
        # Sage's own __call__ would read an integer as a rank.
        return self._element_constructor_(path)

    def _element_constructor_(self, path: Any) -> Any:
        if isinstance(path, Path) and path.parent() is self:
            return path
        return self._from_heights(parse_path(self._boundary, self._N, path))

    def _from_heights(self, heights: Heights) -> Any:
        return self.element_class(self, heights)

    def __contains__(self, path: Any) -> bool:
        try:
            self(path)
        except PathError:
            return False
        return True

    def __iter__(self) -> Iterator[Any]:
        return map(self._from_heights, self._boundary.all_paths(self._N))

    def _an_element_(self) -> Any:
        return self.maximal_path()

    def list(self) -> Any:
        """
        Return all the paths, unless they would not fit in memory.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths
            sage: BallotPaths(3).list()
            [1010, 1210, 3210]
        """
        bytes_per_path = ZZ(500 + 50 * self._N)
        require_memory(self._boundary.log2_path_count(self._N) + bytes_per_path.nbits(), f"a list of the {self}")
        return [*iter(self)]

    def cardinality(self) -> Integer:
        """
        Return the number of paths.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths, DyckPaths
            sage: DyckPaths(28).cardinality(), BallotPaths(20).cardinality()
            (2674440, 184756)
        """
        return ZZ(self._boundary.path_count(self._N))

    def index_set(self) -> tuple[int, ...]:
        """
        Return the indices `i` of the generators `e_i`.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths, DyckPaths
            sage: DyckPaths(4).index_set(), BallotPaths(4).index_set()
            ((1, 2, 3), (0, 1, 2, 3))
        """
        return tuple(self._boundary.generators(self._N))

    def rank(self, path: Any) -> Integer:
        """
        Return the number of paths before ``path``.

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: DyckPaths(6).rank('(())()')
            2
        """
        return ZZ(self._boundary.rank(self(path)._heights))

    def unrank(self, rank: Any) -> Any:
        """
        Return the path with the given rank.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths
            sage: BallotPaths(4).unrank(3)
            21210
        """
        rank = as_integer(rank, "the rank", 0, self._boundary.path_count(self._N) - 1)
        return self._from_heights(self._boundary.unrank(self._N, rank))

    def random_element(self) -> Any:
        """
        Return a uniformly random path.

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: DyckPaths(101).random_element().heights()[-1]
            1
        """
        return self.unrank(ZZ.random_element(self.cardinality()))

    def maximal_path(self) -> Any:
        r"""
        Return `\Omega`, the path with no local minimum in the bulk (Definitions 6 and 8).

        EXAMPLES::

            sage: from sage_qkz import BallotPaths, DyckPaths
            sage: DyckPaths(5).maximal_path().heights(), BallotPaths(5).maximal_path()
            ((0, 1, 2, 3, 2, 1), 543210)
        """
        return self._from_heights(self._boundary.maximal_path(self._N))


class DyckPaths(Paths):
    r"""
    The set `\mathcal D_N` of Dyck paths of length `N` (Definition 5).

    The paths are Sage Dyck words. For odd `N` they end at height 1.

    INPUT:

    - ``N`` -- a positive integer

    EXAMPLES::

        sage: from sage_qkz import DyckPaths
        sage: D = DyckPaths(6); D
        Dyck paths of length 6
        sage: D('0121010') == D([0, 1, 2, 1, 0, 1, 0]) == D('(())()') == D('UUDDUD') == DyckWord('(())()')
        True
        sage: D('UDDUUD')
        Traceback (most recent call last):
        ...
        PathError: 'UDDUUD' is not a Dyck path of length 6: it goes below height 0 at position 3
    """

    _boundary = TYPE_A
    # Sage's Dyck words read their display options from their parent.
    options = DyckWords.options

    def __init__(self, N: int) -> None:
        self.Element = DyckPath if N % 2 else CompleteDyckPath
        super().__init__(N)

    def omega(self, p: Any) -> DyckPath:
        r"""
        Return `\Omega(N,p)`, the lowest path with no minimum below `\tilde p = \lfloor (N-1)/2 \rfloor - p`.

        See Section 5.1.

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: DyckPaths(12).omega(3).heights()
            (0, 1, 2, 3, 2, 3, 2, 3, 2, 3, 2, 1, 0)
        """
        return self._from_heights(floors.omega(self._N, floors.as_p(self._N, p)))

    def omega_tilde(self, p: Any) -> DyckPath:
        r"""
        Return `\widetilde\Omega(N,p)` for odd `N`: the path `\Omega(N-1,p-1)` and one step up (Section 5.1).

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: DyckPaths(7).omega_tilde(2).heights()
            (0, 1, 2, 1, 2, 1, 0, 1)
        """
        if self._N % 2 == 0 or self._N == 1:
            raise ValueError(f"omega_tilde is defined for odd N from 3 on, not for N = {self._N}")
        return self._from_heights(floors.omega_tilde(self._N, as_integer(p, "p", 1, floors.largest_p(self._N))))

    def above(self, p: Any) -> Any:
        r"""
        Return the list of the paths in `\mathcal D_{N,p}`: those on or above `\Omega(N,p)` (Section 5.1).

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: [str(alpha) for alpha in DyckPaths(6).above(1)]
            ['(()())', '((()))']
        """
        p = floors.as_p(self._N, p)
        # The paths above the floor are those of length 2p + 2 on a pedestal.
        log2_bytes = TYPE_A.log2_path_count(2 * p + 2) + ZZ(500 + 50 * self._N).nbits()
        require_memory(log2_bytes, f"a list of the paths in D({self._N},{p})")
        return [self._from_heights(path) for path in floors.paths_above(self._N, p)]


class BallotPaths(Paths):
    r"""
    The set `\mathcal B_N` of Ballot paths of length `N`: they start at any height and end at 0 (Definition 7).

    INPUT:

    - ``N`` -- a positive integer

    EXAMPLES::

        sage: from sage_qkz import BallotPaths
        sage: B = BallotPaths(4); list(B)
        [01010, 01210, 21010, 21210, 23210, 43210]
        sage: B('21210') == B([2, 1, 2, 1, 0]) == B('DUDD') == B(')())')
        True
    """

    _boundary = TYPE_B
    Element = BallotPath


def paths_of(boundary: Boundary, N: int) -> Any:
    """Return the Sage set of the paths of one type."""
    return {TYPE_A: DyckPaths, TYPE_B: BallotPaths}[boundary](N)
