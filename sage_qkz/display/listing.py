"""Components as plain data, on their way to a file."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache

from sage_qkz.boundaries import Boundary
from sage_qkz.combinatorics.family import Heights

#: A Laurent polynomial: the nonzero coefficient of each tuple of exponents. The number `n` is ``{(): n}``.
RationalTerms = Mapping[tuple[int, ...], int | Fraction]


def constant(number: int | Fraction) -> RationalTerms:
    """Return a number as a polynomial in no variables."""
    return {(): number} if number else {}


@dataclass(frozen=True)
class Listing:
    """Some components of one solution or state, and how to write them."""

    boundary: Boundary
    N: int
    #: These are read once, so that a large table is never held in memory.
    rows: Iterable[tuple[Heights, RationalTerms]]
    variables: tuple[str, ...] = ()
    #: What the components are, in words. It does not mention the ``point``.
    title: str = ""
    #: The start of the :meth:`identifier`.
    name: str = "psi"
    #: The values that variables or rates were given.
    point: Mapping[str, int | Fraction] = field(default_factory=dict)
    shorthand: bool = False
    document: bool = False

    def heading(self) -> str:
        """Return the title, with the point."""
        values = ", ".join(f"{name} = {value}" for name, value in self.point.items())
        return f"{self.title}, at {values}" if values else self.title

    def identifier(self) -> str:
        """Return the name of the table in another system, such as ``psiA6`` or ``groundTwoBoundary4``."""
        return f"{self.name}{self.boundary.name.title().replace('-', '')}{self.N}"

    def at(self, point: Mapping[str, Fraction]) -> "Listing":
        """
        Return the listing with values put in for some of its variables.

        EXAMPLES::

            sage: from fractions import Fraction
            sage: from sage_qkz.boundaries import TYPE_B
            sage: from sage_qkz.display.listing import Listing
            sage: rows = [((1, 0, 1, 0), {(0r, 0r): 1r, (2r, 0r): 1r, (0r, 1r): 1r})]
            sage: list(Listing(TYPE_B, 3, rows, ('taup', 'a')).at({'taup': Fraction('1/2')}).rows)
            [((1, 0, 1, 0), {(0,): Fraction(5, 4), (1,): Fraction(1, 1)})]
        """
        if not point:
            return self
        free = [name for name in self.variables if name not in point]
        rows = _substituted(self.rows, self.variables, point)
        return replace(self, rows=rows, variables=tuple(free), point={**self.point, **point})


def _substituted(
    rows: Iterable[tuple[Heights, RationalTerms]], variables: Sequence[str], point: Mapping[str, Fraction]
) -> Iterable[tuple[Heights, RationalTerms]]:
    @cache
    def split(exponents: tuple[int, ...]) -> tuple[tuple[int, ...], int | Fraction]:
        """Return what is left of a monomial, and the value of the rest."""
        left, factor = [], Fraction(1)
        for name, exponent in zip(variables, exponents, strict=True):
            if name in point:
                factor *= point[name] ** exponent
            else:
                left.append(exponent)
        return tuple(left), factor

    for path, terms in rows:
        totals: dict[tuple[int, ...], int | Fraction] = defaultdict(int)
        for exponents, coefficient in terms.items():
            left, factor = split(exponents)
            totals[left] += coefficient * factor
        yield path, {exponents: total for exponents, total in sorted(totals.items()) if total}
