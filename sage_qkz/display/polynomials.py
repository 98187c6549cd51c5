"""The polynomials of a table as text or LaTeX, in full or in the shorthand of the paper's Appendix B."""

from collections.abc import Sequence
from itertools import groupby

from sage_qkz.aliases import Terms
from sage_qkz.boundaries import QKZBoundary

# Enough for every polynomial of the paper.
_MOST_BRIEF_TERMS = 16


def polynomial_text(boundary: QKZBoundary, terms: Terms, shorthand: bool = False, brief: bool = False) -> str:
    """
    Return a polynomial in increasing degrees. Sage can read the full form back. A ``brief`` one may lose its middle.

    EXAMPLES::

        sage: from sage_qkz.display.polynomials import polynomial_text
        sage: from sage_qkz.boundaries import TYPE_A, TYPE_B
        sage: polynomial_text(TYPE_A, {(1,): 2, (5,): 1}), polynomial_text(TYPE_A, {(1,): 2, (5,): 1}, True)
        ('2*tau + tau^5', 'tau(2,0,1)')
        sage: polynomial_text(TYPE_B, {(0, 0): 5, (2, 0): 1, (0, 1): 2, (2, 1): 1}, True)
        '(5,1) + a(2,1)'
    """
    return _Writer(boundary.variables, "{}^{}", "*", ",", "...").polynomial(terms, shorthand, brief)


def polynomial_latex(
    boundary: QKZBoundary, terms: Terms, shorthand: bool = False, brief: bool = False, breakable: bool = False
) -> str:
    r"""
    Return a polynomial as LaTeX. If it is ``breakable``, a line may end after a comma of the shorthand.

    EXAMPLES::

        sage: from sage_qkz.display.polynomials import polynomial_latex
        sage: from sage_qkz.boundaries import TYPE_B
        sage: print(polynomial_latex(TYPE_B, {(0, 0): 5, (2, 1): 3}))
        5 + 3 \tau'^{2} a
    """
    comma = r",\allowbreak " if breakable else ","
    return _Writer(boundary.latex_variables, "{}^{{{}}}", " ", comma, r"\cdots").polynomial(terms, shorthand, brief)


class _Writer:
    def __init__(self, names: Sequence[str], power: str, times: str, comma: str, dots: str) -> None:
        self.names, self.power, self.times, self.comma, self.dots = names, power, times, comma, dots

    def polynomial(self, terms: Terms, shorthand: bool, brief: bool) -> str:
        # As in the paper, type B is ordered by the power of a first.
        exponents = sorted(terms, key=lambda exponent: exponent[::-1])
        if shorthand:
            pieces = [self.run(list(run), terms) for _, run in groupby(exponents, key=lambda exponent: exponent[1:])]
        else:
            pieces = [self.term(exponent, terms[exponent]) for exponent in exponents]
        if brief and len(pieces) > _MOST_BRIEF_TERMS:
            pieces[2:-2] = [self.dots]
        return " + ".join(pieces).replace("+ -", "- ") or "0"

    def monomial(self, exponent: Sequence[int]) -> str:
        powers = zip(self.names, exponent, strict=True)
        return self.times.join(name if k == 1 else self.power.format(name, k) for name, k in powers if k)

    def term(self, exponent: Sequence[int], coefficient: int) -> str:
        monomial = self.monomial(exponent)
        if not monomial:
            return str(coefficient)
        return {1: "", -1: "-"}.get(coefficient, f"{coefficient}{self.times}") + monomial

    def run(self, exponents: list[tuple[int, ...]], terms: Terms) -> str:
        """Write terms that differ only in their power of the first variable, which has one parity."""
        if len(exponents) == 1:
            return self.term(exponents[0], terms[exponents[0]])
        (low, *rest), high = exponents[0], exponents[-1][0]
        coefficients = (str(terms.get((k, *rest), 0)) for k in range(low, high + 1, 2))
        return f"{self.monomial(exponents[0])}({self.comma.join(coefficients)})"
