"""The Sage rings of the homogeneous solutions."""

from collections.abc import Mapping
from typing import Any

from sage.all import ZZ, PolynomialRing

from sage_qkz.aliases import Terms
from sage_qkz.boundaries import QKZBoundary


def polynomial_ring(boundary: QKZBoundary) -> Any:
    """Return ``ZZ[tau]`` or ``ZZ[taup, a]``."""
    ring = PolynomialRing(ZZ, boundary.variables)
    # Sage would typeset taup as a word. Ring objects are shared, but no other package has a use for that name.
    if "taup" in boundary.variables and ring.latex_variable_names() != list(boundary.latex_variables):
        ring.latex_variable_names()[:] = boundary.latex_variables
    return ring


def to_polynomial(boundary: QKZBoundary, terms: Terms) -> Any:
    """Return the engine's terms as a Sage polynomial."""
    ring = polynomial_ring(boundary)
    return ring(terms if ring.ngens() > 1 else {exponent: c for (exponent,), c in terms.items()})


def require_variables(boundary: QKZBoundary, values: Mapping[str, Any]) -> None:
    """Refuse a value for a variable that this type does not have."""
    for name in values:
        if name not in boundary.variables:
            raise ValueError(f"type {boundary.name} has no variable {name}, only {' and '.join(boundary.variables)}")
