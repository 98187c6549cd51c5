r"""The homogeneous limit of the expanded level-one solutions, in the variables of Appendices B and C."""

from collections.abc import Iterator
from math import comb
from typing import Any

from sage_qkz.boundaries import SegmentBoundary
from sage_qkz.factorised.base_function import BaseFunction
from sage_qkz.factorised.expansion import Components
from sage_qkz.homogeneous.rings import to_polynomial
from sage_qkz.scalars.arithmetic import RationalFunction


def homogeneous_limits(base: BaseFunction, components: Components) -> Iterator[Any]:
    r"""Iterate over the components at `x_i = 0`, with the constant `\xi` of Section 5."""
    boundary, N, scalars = base.equations.boundary, base.equations.N, base.space.scalars
    root = scalars.value(base.space.names[N])
    variable = (root + 1 / root) * boundary.variable_sign
    if boundary.has_boundary:
        # Section 5.2 prints the square of tau' here. See the errata.
        xi = scalars.value("a") ** (N // 2) * (-variable) ** comb(N, 2)
    else:
        xi = scalars.one * (-1) ** comb((N + 1) // 2, 2)
    factor = xi / base.scale(scalars)
    for path in boundary.all_paths(N):
        yield _in_table_variables(boundary, components[path].at_ones(N) * factor, variable, N)


def _in_table_variables(boundary: SegmentBoundary, f: RationalFunction, variable: RationalFunction, N: int) -> Any:
    """Write a Laurent polynomial in the root `r` and `a` as a polynomial in `a` and ``variable``, `\\pm(r + 1/r)`."""
    terms, count = {}, len(f.shift)
    while f:
        exponents, coefficient = f.leading_term(count)
        degree, *others = exponents[N:]
        if min(exponents) < 0 or coefficient.denominator**2 != 1:
            raise ArithmeticError("a component at x = 0 is not a polynomial with integer coefficients")
        ((_, c),) = coefficient.numerator_terms()
        c *= int(coefficient.denominator.leading_coefficient()) * boundary.variable_sign**degree
        terms[degree, *others] = c
        f -= variable**degree * RationalFunction.from_terms(count, {(0,) * (N + 1) + tuple(others): c})
    return to_polynomial(boundary, terms)
