"""The geometry of each picture."""

from sage_qkz.display.canvas import BOLD, FAINT, GREY, Drawing, Line, Polygon, Shape
from sage_qkz.kinds import Heights


def path_drawing(heights: Heights) -> Drawing:
    r"""
    Return the drawing of a path above the line of height 0.

    EXAMPLES::

        sage: from sage_qkz.display.drawings import path_drawing
        sage: print(path_drawing((2, 1, 0)).tikz(unit=0.15))
        \begin{tikzpicture}[x=0.15cm, y=0.15cm, ...
        \draw[line width=0.713pt] (0,2) -- (1,1) -- (2,0);
        \end{tikzpicture}
        sage: path_drawing((2, 1, 0)).svg(unit=5)
        '<svg xmlns="http://www.w3.org/2000/svg" width="13" height="13" ...</svg>'
    """
    N = len(heights) - 1
    shapes: list[Shape] = [Polygon(((0, 0), *enumerate(heights), (N, 0)), GREY)]
    return Drawing([*shapes, Line(((0, heights[0]), (0, 0), (N, 0)), FAINT), Line(tuple(enumerate(heights)), BOLD)])
