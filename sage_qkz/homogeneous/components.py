"""One component, or the values at one point, in the memory of a few vectors instead of a whole table."""

from fractions import Fraction
from numbers import Rational
from typing import Any

from sage.all import QQ

from sage_qkz.arguments import as_size, shows_keywords
from sage_qkz.boundaries import QKZBoundary, as_qkz_boundary
from sage_qkz.combinatorics.parsing import parse_path
from sage_qkz.engines.interpolation import compute
from sage_qkz.engines.options import Options, as_options
from sage_qkz.engines.transport.selections import Components
from sage_qkz.engines.transport.values import compute_values
from sage_qkz.homogeneous.rings import require_variables, to_polynomial
from sage_qkz.homogeneous.values import PathValues, RationalValues


@shows_keywords
def homogeneous_component(
    type: Any, N: Any, path: Any, *, jobs: Any = None, executor: Any = None, seed: Any = None, progress: Any = None
) -> Any:
    r"""
    Return ``homogeneous_solution(type, N)[path]`` without keeping the other components.

    INPUT:

    - ``type``, ``N`` -- the type and the size
    - ``path`` -- a path, in any of its forms
    - ``jobs``, ``executor``, ``seed``, ``progress`` -- as for :func:`homogeneous_solution`

    EXAMPLES::

        sage: from sage_qkz import homogeneous_component
        sage: homogeneous_component('A', 10, '01234343210')
        4*tau^11 + 4*tau^9
    """
    boundary, N = as_qkz_boundary(type), as_size(N)
    selection = Components(boundary, N, (parse_path(boundary, N, path),))
    return to_polynomial(boundary, compute(selection, as_options(jobs, executor, seed, progress)).terms(0))


@shows_keywords
def homogeneous_values(
    type: Any,
    N: Any,
    *,
    tau: Any = None,
    taup: Any = None,
    a: Any = None,
    jobs: Any = None,
    executor: Any = None,
    seed: Any = None,
    progress: Any = None,
) -> PathValues:
    r"""
    Return ``homogeneous_solution(type, N).subs(...)`` at rational values, without making the polynomials.

    INPUT:

    - ``type``, ``N`` -- the type and the size
    - ``tau`` -- a rational number (type A)
    - ``taup``, ``a`` -- rational numbers (type B)
    - ``jobs``, ``executor``, ``seed``, ``progress`` -- as for :func:`homogeneous_solution`

    EXAMPLES::

        sage: from sage_qkz import homogeneous_values
        sage: homogeneous_values('B', 3, taup=2, a=1/3)
        Homogeneous qKZ solution of type B, N = 3, at taup = 2, a = 1/3
        path  psi
        1010  16/3
        1210  2
        3210  1/3
    """
    boundary, N = as_qkz_boundary(type), as_size(N)
    point = {name: value for name, value in {"tau": tau, "taup": taup, "a": a}.items() if value is not None}
    require_variables(boundary, point)
    if len(point) < len(boundary.variables):
        raise ValueError(f"type {boundary.name} needs a value for {' and '.join(boundary.variables)}")
    return rational_values(boundary, N, point, as_options(jobs, executor, seed, progress))


def rational_values(boundary: QKZBoundary, N: int, point: dict[str, Any], options: Options) -> RationalValues:
    """Return the values at a point, which has a rational number for each variable."""
    fractions = [as_fraction(point[name], name) for name in boundary.variables]
    table, denominator = compute_values(boundary, N, fractions, options)
    exact_point = {
        name: QQ(value.as_integer_ratio()) for name, value in zip(boundary.variables, fractions, strict=True)
    }
    return RationalValues(boundary, N, exact_point, [sum(terms.values()) for terms in table], denominator)


def as_fraction(value: Any, name: str) -> Fraction:
    """Return a Python, Sage or NumPy rational number as a ``Fraction``. Floating-point numbers are refused."""
    if isinstance(value, bool) or not isinstance(value, Rational):
        raise TypeError(
            f"{name} must be an exact rational number, such as 2 or QQ('1/3'), not {value!r}; "
            "homogeneous_solution(...).subs(...) takes other values"
        )
    return Fraction(str(value))
