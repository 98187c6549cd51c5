"""A table with one row for each path, in each of Sage's ways to show an object."""

from html import escape
from typing import Any

from sage.all import SageObject, ascii_art, latex, unicode_art

from sage_qkz.display.drawings import path_drawing
from sage_qkz.kinds import Heights
from sage_qkz.paths import floors
from sage_qkz.paths.heights import format_path

#: A path, and its value as text and as LaTeX.
Row = tuple[Heights, str, str]
#: A longer value would keep a browser's typesetter busy for seconds, and could not be broken into lines.
_LONGEST_TYPESET = 200


class TableDisplay:
    """Gives an object the looks of its ``_as_table()``."""

    def _as_table(self) -> "PathTable":
        raise NotImplementedError

    def _repr_(self) -> str:
        return self._as_table()._text()

    def _ascii_art_(self) -> Any:
        return ascii_art(self._as_table()._text("/\\"))

    def _unicode_art_(self) -> Any:
        return unicode_art(self._as_table()._text("╱╲"))

    def _latex_(self) -> str:
        latex.add_package_to_preamble_if_available("tikz")
        return self._as_table()._array()

    def _repr_html_(self) -> str:
        return self._as_table()._html()

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        # Under "%display latex" Sage would hand the TikZ to a browser, which cannot draw it.
        html = display_manager.types.OutputHtml
        if html in display_manager.supported_output() and display_manager.preferences.text in (None, "latex"):
            return html(self._repr_html_())
        return None


class PathTable(TableDisplay, SageObject):
    """The first and the last rows of a table, and the number of rows left out between them."""

    def __init__(self, title: str, head: list[Row], omitted: int, tail: list[Row], box_counts: bool) -> None:
        self._title, self._head, self._omitted, self._tail = title, head, omitted, tail
        self._N = len(head[0][0]) - 1
        self._ps = range(floors.largest_p(self._N), 0, -1) if box_counts else range(0)

    def _as_table(self) -> "PathTable":
        return self

    def _rows(self) -> list[Row | None]:
        """Return the rows, with ``None`` in the place of those left out."""
        return [*self._head, *[None] * bool(self._omitted), *self._tail]

    def _gap(self) -> str:
        return f"({self._omitted} more row{'s' * (self._omitted > 1)})"

    def _box_counts(self, path: Heights) -> list[str]:
        return [str(floors.signed_box_count(path, p)) if floors.is_above(path, p) else "" for p in self._ps]

    def _text(self, strokes: str = "") -> str:
        """Return the table as text, with each path as its heights, or else drawn with the two ``strokes``."""
        cells: list[list[str]] = [["path", *(f"c{p}" for p in self._ps), "psi"]]
        for row in self._rows():
            if row is None:
                cells.append([self._gap()])
                continue
            *upper, last = text_drawing(row[0], strokes) if strokes else [format_path(row[0])]
            cells += [*([line] for line in upper), [last, *self._box_counts(row[0]), row[1]]]
        widths = [max(map(len, column)) for column in zip(*(line for line in cells if len(line) > 1), strict=True)]
        lines = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in cells)
        return "\n".join([self._title, *lines])

    def _array(self) -> str:
        columns = [r"\alpha", r"\psi_\alpha", *(rf"c_{{\alpha,{p}}}" for p in self._ps)]
        lines = [rf"\begin{{array}}{{c|l{'c' * len(self._ps)}}}", " & ".join(columns) + r" \\ \hline"]
        for row in self._rows():
            if row is None:
                lines.append(r"\vdots & \vdots \\")
            else:
                drawing = path_drawing(row[0]).tikz(unit=min(0.2, 2.4 / self._N))
                lines.append(" & ".join([drawing, row[2], *self._box_counts(row[0])]) + r" \\[4pt]")
        return "\n".join([*lines, r"\end{array}"])

    def _html(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            return "<tr>" + "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells) + "</tr>"

        lines = [line("th", ["α", "", "ψ<sub>α</sub>", *(f"c<sub>α,{p}</sub>" for p in self._ps)])]
        for row in self._rows():
            if row is None:
                lines.append(line("td", ["⋮", "", self._gap()]))
                continue
            path, text, formula = row
            value = rf"\({escape(formula)}\)" if len(text) <= _LONGEST_TYPESET else escape(text).replace(",", ",<wbr>")
            drawing = path_drawing(path).svg(unit=min(8, 120 / self._N))
            lines.append(line("td", [drawing, f"<code>{format_path(path)}</code>", value, *self._box_counts(path)]))
        caption = f'<caption style="text-align:left;caption-side:top">{escape(self._title)}</caption>'
        return f'<table style="table-layout:auto;margin-left:0">{caption}{"".join(lines)}</table>'


def text_drawing(path: Heights, strokes: str) -> list[str]:
    levels = [min(path[i], path[i + 1]) for i in range(len(path) - 1)]
    return [
        "".join(strokes[path[i] > path[i + 1]] if at == level else " " for i, at in enumerate(levels))
        for level in range(max(levels), -1, -1)
    ]
