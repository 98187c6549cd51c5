"""The values of all components at one point of any exact field, with nothing expanded."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from math import log2
from typing import Any

from sage.all import LaurentSeriesRing, next_prime
from sage.structure.element import coercion_model

from sage_qkz.boundaries import SegmentBoundary
from sage_qkz.combinatorics.family import Heights
from sage_qkz.combinatorics.tilings import tiles
from sage_qkz.engines.transport.reference import transport
from sage_qkz.factorised.base_function import BaseFunction
from sage_qkz.factorised.expansion import preimages, weighted
from sage_qkz.factorised.orbits import Orbit, moved
from sage_qkz.machine import TooLargeError, require_memory
from sage_qkz.representations.equations import Equations, Scalars, as_equations
from sage_qkz.scalars.exponents import CONSTANT, as_exponent
from sage_qkz.scalars.parameters import as_scalar
from sage_qkz.scalars.variables import power_named

#: More operations in the field than this would take hours.
_LOG2_MOST_OPERATIONS = 32

Method = Callable[[BaseFunction, Scalars, Sequence[Any]], list[Any]]


def as_point(
    equations: Equations, z: Any, values: Mapping[str, Any], names: Sequence[str] | None = None
) -> tuple[Scalars, list[Any]]:
    """Return the user's point and parameter values in one exact field. ``names`` are the variables that exist."""
    if not isinstance(z, Iterable) or isinstance(z, str | Mapping | Set):
        raise TypeError(f"z must be a list of the {equations.N} values z_i = q^x_i, not {z!r}")
    coordinates = {f"z{i}": value for i, value in enumerate(z, 1)}
    if len(coordinates) != equations.N:
        raise ValueError(f"z must have N = {equations.N} entries, not {len(coordinates)}")
    equations.refuse_fixed(list(values))
    if names is not None:
        _refuse_unknown(values, names[equations.N :])
    given = {name: as_scalar(value, name) for name, value in {**values, **coordinates}.items()}
    field = _common_field(given)
    given = {name: field(value) for name, value in given.items()}
    for name, value in given.items():
        if not value and (name in coordinates or power_named(name)):
            raise ValueError(f"{name} is a power of q, so it cannot be 0; the point x = 0 is z = [1, ..., 1]")
    return Scalars(equations, _finest_roots(given, coordinates)), [given[name] for name in coordinates]


def split_parameters(
    boundary: SegmentBoundary, N: int, keywords: Mapping[str, Any]
) -> tuple[Equations, dict[str, Any]]:
    """Return the equations that the exponents among the keywords define, and the other keywords."""
    values = dict(keywords)
    equations = as_equations(boundary, N, *(values.pop(name, None) for name in ("lambda_", "omega", "delta")))
    for name in values:
        if not power_named(name) and not (name == "a" and boundary.has_boundary):
            raise TypeError(f"there is no parameter {name} in type {boundary.name}")
    return equations, values


def _refuse_unknown(values: Iterable[str], names: Sequence[str]) -> None:
    def meaning(name: str) -> Any:
        power = power_named(name)
        return name if power is None else power[:1]

    for name in values:
        if meaning(name) not in map(meaning, names):
            raise ValueError(f"there is no parameter {name} here, only {', '.join(names)}")


def _common_field(given: Mapping[str, Any]) -> Any:
    try:
        return coercion_model.common_parent(*given.values()).fraction_field()
    except (TypeError, AttributeError) as error:
        rings = ", ".join(sorted({str(value.parent()) for value in given.values()}))
        raise TypeError(f"the values lie in no common field: they are in {rings}") from error


def _finest_roots(given: Mapping[str, Any], coordinates: Iterable[str]) -> dict[str, Any]:
    """Return the parameter values, without ``q`` if ``sqrt_q`` is there too and agrees with it."""
    values = {name: value for name, value in given.items() if name not in coordinates}
    roots = {name: root for name in values if (root := power_named(name))}
    for name, (symbol, order) in roots.items():
        for finer, (finer_symbol, finer_order) in roots.items():
            if finer_symbol == symbol and finer_order > order:
                if finer_order % order or given[finer] ** (finer_order // order) != given[name]:
                    raise ValueError(f"the values of {name} and {finer} disagree; give only {finer}")
                values.pop(name, None)
    return values


def values_at(base: BaseFunction, scalars: Scalars, z: Sequence[Any]) -> list[Any] | None:
    r"""Return the components in the order of the paths, or ``None`` at a special point if they may have poles."""
    equations = base.equations
    log2_paths, log2_N = equations.boundary.log2_path_count(equations.N), log2(equations.N)
    # Asking for k(0) now makes a forbidden omega or a an error, and not a point at which to take a limit.
    has_finite_a = not equations.boundary.has_boundary or scalars.omega_plus_one * scalars.k_at_zero
    if equations.is_level_one() and base.is_xi_constant and has_finite_a:
        method, log2_steps = by_transport, log2_paths + 2 * log2_N
    else:
        method, log2_steps = by_elimination, 2 * log2_paths + log2_N
    _require_feasible(equations, log2_steps, 1)
    try:
        return method(base, scalars, z)
    except ZeroDivisionError:
        if not base.gives_laurent_polynomials():
            return None
    try:
        base.at(scalars, z)
    except ZeroDivisionError:
        raise ValueError("the denominator of xi vanishes at these values of the parameters") from None
    precision = 3
    while (values := _limit(method, base, scalars, z, precision)) is None:
        precision *= 2
        _require_feasible(equations, log2_steps, precision)
    return values


def by_transport(base: BaseFunction, scalars: Scalars, z: Sequence[Any]) -> list[Any]:
    r"""Return the components of a level-one solution with constant `\xi`."""
    boundary = base.equations.boundary
    root = scalars.power(as_exponent(Fraction(1, boundary.level_one_lambda.denominator)))
    a = -scalars.omega_plus_one / scalars.k_at_zero if boundary.has_boundary else None
    top = base.at(scalars, z)
    return [top * ratio for ratio in transport(boundary, z, root, a)]


def by_elimination(base: BaseFunction, scalars: Scalars, z: Sequence[Any]) -> list[Any]:
    r"""
    Return `H_\alpha \psi_\Omega` for all paths and any base function, from one value of `\psi_\Omega` for each path.

    Move the point by the `\pi_i` of the tiles above `\alpha`. Since `\pi_i = 1 - s_i/c`, the relations of Section 3.3
    write `\psi_\Omega` there as a combination of the components at the original point, of `\alpha` and higher paths.
    """
    boundary, N, orbit = base.equations.boundary, base.equations.N, Orbit(scalars, z)
    zero = 0 * scalars.one
    known: dict[Heights, Any] = {}
    for path in reversed(list(boundary.all_paths(N))):
        image, steps = orbit.start, []
        for tile in tiles(boundary, path):
            steps.append((tile.position, -1 / orbit.s_coefficient(tile.position, image)))
            image = moved(image, tile.position)
        row = {boundary.maximal_path(N): scalars.one}
        for i, c in reversed(steps):
            sources, diagonal = preimages(boundary, N, i), 1 + c * scalars.eigenvalue(i)
            following: dict[Heights, Any] = {}
            for beta, entry in row.items():
                following[beta] = following.get(beta, zero) + (entry if beta in sources else entry * diagonal)
                for weight, other in sources.get(beta, ()):
                    if other != beta:
                        following[other] = following.get(other, zero) + weighted(scalars, weight, entry * c)
            row = following
        pivot = row.pop(path)
        higher = sum((entry * known[beta] for beta, entry in row.items()), zero)
        known[path] = (base.at(scalars, orbit.z(image)) - higher) / pivot
    return list(reversed(known.values()))


def _limit(method: Method, base: BaseFunction, scalars: Scalars, z: Sequence[Any], precision: int) -> list[Any] | None:
    """
    Return the values as a limit along a curve through the point, or ``None`` if the precision does not suffice.

    The components are regular at the point, so any curve will do that lies in no divisor of the method.
    """
    series = LaurentSeriesRing(scalars.q.parent(), "epsilon_", default_prec=precision)
    drift = (1 + series.gen()).add_bigoh(precision)
    values, speed = {}, 1
    for name, value in scalars.values.items():
        symbol, order = power_named(name) or (name, 1)
        values[name] = series(value).add_bigoh(precision)
        if symbol == CONSTANT:
            values[name] *= drift
            # Each divisor compares z_i z_j or z_i/z_j with a power of q that is smaller than this one.
            speed = int(next_prime(16 * len(z) * order))
    curve = [series(value) * drift ** (speed * i) for i, value in enumerate(z, 1)]
    try:
        results = method(base, Scalars(base.equations, values), curve)
    except ZeroDivisionError:
        return None
    return [result[0] for result in results] if all(result.prec() > 0 for result in results) else None


def _require_feasible(equations: Equations, log2_steps: float, precision: int) -> None:
    work = f"evaluating the solution of type {equations.boundary.name} at N = {equations.N}"
    advice = "homogeneous_solution and homogeneous_values reach further at x = 0"
    if precision > 1:
        work += f", at a point where the formulas divide by zero and their limit needs {precision} orders of a series,"
        advice = "a point with no x_i +- x_j a small integer and q no root of unity needs no limit; " + advice
    log2_paths = equations.boundary.log2_path_count(equations.N)
    require_memory(log2_paths + log2(200 * (equations.N + precision)), work, advice)
    log2_operations = log2_steps + 1.5 * log2(precision)
    if log2_operations > _LOG2_MOST_OPERATIONS:
        raise TooLargeError(f"{work} needs about 2^{log2_operations:.0f} operations in the field; {advice}")
