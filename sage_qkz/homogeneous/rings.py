"""The Sage rings of the homogeneous solutions."""

from functools import cache

from sage.all import ZZ, Parent, PolynomialRing, TermOrder, latex
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.polynomial_ring import PolynomialRing_integral_domain
from sage.structure.element import RingElement

from sage_qkz.aliases import Terms
from sage_qkz.boundaries import QKZBoundary


class _Twin:
    """
    A ring that equals one of Sage's, and typesets its variables as the paper does.

    Sage would write ``taup`` as a word. Its own ring is shared with the user, so that one must not be changed.
    """

    _original: Parent
    _symbols: tuple[str, ...]

    def __eq__(self, other: object) -> bool:
        return other is self or other is self._original

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._original)

    def latex_variable_names(self) -> list[str]:
        """Return the paper's symbols."""
        return list(self._symbols)


class _UnivariateTwin(_Twin, PolynomialRing_integral_domain):
    def __init__(self, original: Parent, symbols: tuple[str, ...]) -> None:
        self._original, self._symbols = original, symbols
        PolynomialRing_integral_domain.__init__(self, ZZ, original.variable_name())


class _MultivariateTwin(_Twin, MPolynomialRing_libsingular):
    def __init__(self, original: Parent, symbols: tuple[str, ...]) -> None:
        self._original, self._symbols = original, symbols
        order = TermOrder("degrevlex", original.ngens())
        MPolynomialRing_libsingular.__init__(self, ZZ, original.ngens(), original.variable_names(), order)


@cache
def polynomial_ring(boundary: QKZBoundary) -> Parent:
    """Return ``ZZ[tau]``, ``ZZ[taup]`` or ``ZZ[taup, a]``."""
    ring = PolynomialRing(ZZ, boundary.variables)
    if tuple(map(latex, ring.gens())) == boundary.latex_variables:
        return ring
    twin = _MultivariateTwin if ring.ngens() > 1 else _UnivariateTwin
    return twin(ring, boundary.latex_variables)


def to_polynomial(boundary: QKZBoundary, terms: Terms) -> RingElement:
    """Return the engine's terms as a Sage polynomial."""
    ring = polynomial_ring(boundary)
    return ring(terms if ring.ngens() > 1 else {exponent: c for (exponent,), c in terms.items()})
