"""The objects that have a picture."""

from collections.abc import Callable
from html import escape
from typing import Any

from sage.all import SageObject, latex

from sage_qkz.combinatorics.family import Heights, format_path
from sage_qkz.display import drawings, text_art
from sage_qkz.display.canvas import Drawing
from sage_qkz.display.showing import Shown
from sage_qkz.display.signs import signed_terms

# A notebook shows a longer sum as text, because the browser would be slow to draw it.
_MOST_TERMS_DRAWN = 150


class Picture(Shown):
    """An object that gives a ``_drawing`` and ``_art_lines``, from which all its displays follow."""

    _drawing: Callable[[], Drawing]
    #: The length of a step in TikZ, in centimetres. A notebook uses 50 pixels for each of those.
    _unit = 0.4

    def plot(self, **options: Any) -> Any:
        """
        Return the picture as Sage graphics.

        INPUT:

        - ``color``, ``thickness`` -- the colour of the lines, and a factor for their width
        - any option of ``show``

        EXAMPLES::

            sage: from sage_qkz import BallotPaths
            sage: BallotPaths(4)('21210').plot(color='blue')
            Graphics object consisting of 3 graphics primitives
        """
        return self._drawing().plot(**options)

    def tikz(self, unit: Any = None) -> str:
        r"""
        Return the picture as LaTeX that needs the package ``tikz``. It is what ``latex`` gives, at any size.

        INPUT:

        - ``unit`` -- (optional) the length of a step, in centimetres

        EXAMPLES::

            sage: from sage_qkz import DyckPaths
            sage: print(DyckPaths(2)('()').tikz(unit=1))
            \begin{tikzpicture}[x=1cm, y=1cm, ...
            \draw[line width=1.4pt] (0,0) -- (1,1) -- (2,0);
            \end{tikzpicture}
        """
        if unit is not None and not 0 < unit < 100:
            raise ValueError(f"unit must be a length between 0 and 100 centimetres, not {unit}")
        return self._tikz(unit)

    def _tikz(self, unit: Any) -> str:
        return self._drawing().tikz(unit or self._unit)

    def _html(self) -> str | None:
        return self._drawing().svg(50 * self._unit)


class SumPicture(Picture):
    """A linear combination of objects that have pictures."""

    _sorted_terms: Callable[[], list[tuple[Any, Any]]]
    _text: Callable[[bool], str]

    def _written_terms(self, as_latex: bool) -> list[tuple[str, Any]]:
        """Return each object with the text of its sign and coefficient."""
        terms = self._sorted_terms()
        texts = signed_terms(((str(latex(c)) if as_latex else repr(c), "picture") for _, c in terms), as_latex)
        return [(text.removesuffix("*"), index) for (text, _), (index, _) in zip(texts, terms, strict=True)]

    def _drawing(self) -> Drawing:
        return drawings.sum_drawing([(text.strip(), index._drawing()) for text, index in self._written_terms(False)])

    def _tikz(self, unit: Any) -> str:
        return "\n".join(text + index._tikz(unit) for text, index in self._written_terms(True)) or "0"

    def _html(self) -> str | None:
        terms = self._written_terms(True)
        if len(terms) > _MOST_TERMS_DRAWN:
            return None
        formulas = (rf"\(\displaystyle {{}}{escape(text)}{{}}\)" * bool(text) + index._html() for text, index in terms)
        return " ".join(f'<span style="white-space:nowrap">{formula}</span>' for formula in formulas) or None

    def _formula(self) -> str:
        return self._text(True)

    def _art(self, kind: Any) -> Any:
        total = kind([], baseline=0)
        for text, index in self._written_terms(False):
            term = kind([text.rstrip() + " " * bool(text)], baseline=0) + index._art(kind)
            # A long sum breaks between its terms, not after a coefficient.
            total += kind(list(term), baseline=term.get_baseline())
        return total if total.width() else kind(["0"])


class TilingPicture(Picture):
    r"""A product of `h_i(u)`, drawn as its labelled ``_tiles`` above the path ``_heights``."""

    _heights: Heights
    _tiles: Any
    _unit = 0.45

    def _labelled_tiles(self) -> list[tuple[int, int, str, str]]:
        return [(i, j, str(u).replace(" ", ""), str(latex(u))) for i, j, u in self._tiles]

    def _drawing(self) -> Drawing:
        return drawings.tiling_drawing(self._heights, self._labelled_tiles())

    def _art_lines(self) -> list[str]:
        return text_art.boxes_art(self._heights, [tile[:3] for tile in self._labelled_tiles()])

    def _formula(self) -> str:
        factors = (rf"h_{{{i}}}({u})" if i else rf"\bar h_{{0}}({u})" for i, _, _, u in self._labelled_tiles())
        return " ".join(factors) or "1"


class SignedBoxes(Picture, SageObject):
    r"""The picture of the boxes that `c_{\alpha,p}` counts."""

    def __init__(self, heights: Heights, p: int, boxes: list[drawings.Box]) -> None:
        self._heights, self._p, self._boxes = heights, p, boxes

    def _repr_(self) -> str:
        signs = [sign for _, _, sign in self._boxes]
        return f"Signed boxes of {format_path(self._heights)} for p = {self._p}: {signs.count(1)} - {signs.count(-1)}"

    def _drawing(self) -> Drawing:
        return drawings.signed_boxes_drawing(self._heights, self._boxes)

    def _art_lines(self) -> list[str]:
        return text_art.boxes_art(self._heights, [(i, j, "+" if sign > 0 else "−") for i, j, sign in self._boxes])
