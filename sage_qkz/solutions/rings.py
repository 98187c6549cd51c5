"""The Sage rings of the homogeneous solutions."""

from collections.abc import Mapping
from typing import Any

from sage.all import ZZ, PolynomialRing

from sage_qkz.kinds import Kind
from sage_qkz.transport.table import Terms


def polynomial_ring(kind: Kind) -> Any:
    """Return ``ZZ[tau]`` or ``ZZ[taup, a]``."""
    ring = PolynomialRing(ZZ, kind.variables)
    # Sage would typeset taup as a word. Ring objects are shared, but no other package has a use for that name.
    if "taup" in kind.variables and ring.latex_variable_names() != list(kind.latex_variables):
        ring.latex_variable_names()[:] = kind.latex_variables
    return ring


def to_polynomial(kind: Kind, terms: Terms) -> Any:
    """Return the engine's terms as a Sage polynomial."""
    ring = polynomial_ring(kind)
    return ring(terms if ring.ngens() > 1 else {exponent: c for (exponent,), c in terms.items()})


def require_variables(kind: Kind, values: Mapping[str, Any]) -> None:
    """Refuse a value for a variable that this type does not have."""
    for name in values:
        if name not in kind.variables:
            raise ValueError(f"type {kind.letter} has no variable {name}, only {' and '.join(kind.variables)}")
