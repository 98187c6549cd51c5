"""The link pattern of a path, as a Sage object."""

from typing import Any

from sage.all import ZZ, Integer, SageObject

from sage_qkz.combinatorics.family import Heights, links
from sage_qkz.display import drawings, text_art
from sage_qkz.display.canvas import Drawing
from sage_qkz.display.pictures import Picture


class LinkPattern(Picture, SageObject):
    r"""
    The points `1, \ldots, N`, joined as the steps of a path are matched.

    EXAMPLES::

        sage: from sage_qkz import BallotPaths, DyckPaths
        sage: DyckPaths(5)('(())(').link_pattern()
        Link pattern with pairs (1, 4), (2, 3) and 5 unpaired
        sage: BallotPaths(4)('21210').link_pattern()
        Link pattern with pairs (2, 3) and 1, 4 linked to the boundary
    """

    def __init__(self, heights: Heights) -> None:
        self._heights = heights

    def __reduce__(self) -> tuple[Any, tuple[Heights]]:
        return LinkPattern, (self._heights,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LinkPattern) and self._heights == other._heights

    def __hash__(self) -> int:
        return hash(self._heights)

    def _repr_(self) -> str:
        templates = "pairs {}", "{} linked to the boundary", "{} unpaired"
        parts = zip(templates, links(self._heights), strict=True)
        return "Link pattern with " + " and ".join(text.format(str(part)[1:-1]) for text, part in parts if part)

    def _drawing(self) -> Drawing:
        return drawings.link_drawing(self._heights)

    def _art_lines(self) -> list[str]:
        return text_art.link_art(self._heights)

    def pairs(self) -> list[tuple[Integer, Integer]]:
        """
        Return the pairs of points that are joined to each other.

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: DyckPaths(6)('0121010').link_pattern().pairs()
            [(1, 4), (2, 3), (5, 6)]
        """
        return [(ZZ(a), ZZ(b)) for a, b in links(self._heights).pairs]

    def unpaired(self) -> list[Integer]:
        """
        Return the other points: those linked to the boundary in type B, and the one left over in type A.

        EXAMPLES::

            sage: from sage_qkz import BallotPaths
            sage: BallotPaths(4)('21210').link_pattern().unpaired()
            [1, 4]
        """
        _, to_boundary, left_over = links(self._heights)
        return [ZZ(i) for i in to_boundary + left_over]
