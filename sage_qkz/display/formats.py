"""The output of ``sage-qkz table``. Each format yields lines one row at a time, so a table is never held as text."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from sage_qkz.aliases import Terms
from sage_qkz.boundaries import QKZBoundary
from sage_qkz.combinatorics.family import Heights, format_path
from sage_qkz.display.drawings import path_drawing
from sage_qkz.display.polynomials import polynomial_latex, polynomial_text

# The length of a step in a table, and the largest width of a drawing there.
_STEP_CM, _DRAWING_CM = 0.2, 2.4


@dataclass(frozen=True)
class Listing:
    """Some components of one solution, and how to write them."""

    boundary: QKZBoundary
    N: int
    rows: Iterable[tuple[Heights, Terms]]
    shorthand: bool = False
    document: bool = False


def text_lines(listing: Listing) -> Iterator[str]:
    """Yield the heights and the polynomial of each component, under a heading."""
    width = max(len(format_path(listing.boundary.maximal_path(listing.N))), len("path"))
    yield f"{'path':{width}}  psi"
    for path, terms in listing.rows:
        yield f"{format_path(path):{width}}  {polynomial_text(listing.boundary, terms, listing.shorthand)}"


def csv_lines(listing: Listing) -> Iterator[str]:
    """Yield one record for each term. The heights have spaces between them, or a spreadsheet would see a number."""
    yield ",".join(["path", *(f"{name}_exponent" for name in listing.boundary.variables), "coefficient"])
    for path, terms in listing.rows:
        heights = " ".join(map(str, path))
        for exponent, coefficient in terms.items():
            yield ",".join([heights, *map(str, exponent), str(coefficient)])


def json_lines(listing: Listing) -> Iterator[str]:
    """Yield one JSON object. Coefficients are strings, because many JSON readers round large numbers."""
    head = json.dumps({"type": listing.boundary.name, "N": listing.N, "variables": listing.boundary.variables})
    line, separator = head.removesuffix("}") + ', "components": [', ""
    for path, terms in listing.rows:
        yield line + separator
        component = {"path": path, "terms": [[exponent, str(c)] for exponent, c in terms.items()]}
        line, separator = json.dumps(component, separators=(",", ":")), ","
    yield line
    yield "]}"


def row_tikz(path: Heights) -> str:
    """Return the small drawing of a path for a row of a table."""
    return path_drawing(path).tikz(unit=min(_STEP_CM, _DRAWING_CM / (len(path) - 1)))


def latex_lines(listing: Listing) -> Iterator[str]:
    """Yield a ``longtable`` with a drawing of each path, alone or as a whole document."""
    boundary, N = listing.boundary, listing.N
    if listing.document:
        yield r"\documentclass[a4paper]{article}"
        yield r"\usepackage[margin=2cm]{geometry}"
        yield r"\usepackage{array,longtable,tikz}"
        yield r"\begin{document}"
        yield rf"\section*{{Homogeneous qKZ solution of type {boundary.name}, $N={N}$}}"
    else:
        yield r"% Needs \usepackage{array,longtable,tikz}"
    # With both widths fixed, one run of LaTeX is enough to align the heading.
    width = min(_STEP_CM * N, _DRAWING_CM) + 0.3
    path_column = rf">{{\centering\arraybackslash}}m{{{width:.1f}cm}}"
    polynomial_column = rf">{{\raggedright\arraybackslash}}m{{\dimexpr\linewidth-{width + 0.9:.1f}cm\relax}}"
    yield rf"\begin{{longtable}}{{{path_column}{polynomial_column}}}"
    yield r"$\alpha$ & $\psi_\alpha$ \\[2pt] \hline \noalign{\vskip 5pt} \endhead"
    for path, terms in listing.rows:
        yield f"% {format_path(path)}"
        polynomial = polynomial_latex(boundary, terms, listing.shorthand, breakable=True)
        # A page cannot end inside a row, so a long polynomial goes on in further rows.
        first, *others = re.findall(r"(.{1,1500})(?:$| (?=[+-] )|\\allowbreak )", polynomial)
        yield rf"{row_tikz(path)} & ${first}$ \\"
        yield from (rf"& ${{}}{piece}$ \\" for piece in others)
        yield r"\noalign{\vskip 5pt}"
    yield r"\end{longtable}"
    if listing.document:
        yield r"\end{document}"


FORMATS: dict[str, Callable[[Listing], Iterator[str]]] = {
    "text": text_lines,
    "latex": latex_lines,
    "csv": csv_lines,
    "json": json_lines,
}
