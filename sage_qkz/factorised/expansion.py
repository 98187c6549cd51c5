"""The components as functions of all their variables, and the exact check of the qKZ equations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from sage_qkz.boundaries import SegmentBoundary
from sage_qkz.combinatorics.family import Heights, Weight, format_path
from sage_qkz.combinatorics.segment import act
from sage_qkz.factorised.base_function import BaseFunction
from sage_qkz.representations.equations import Scalars, odd
from sage_qkz.representations.functions import FunctionSpace
from sage_qkz.scalars.arithmetic import RationalFunction


@lru_cache(maxsize=64)
def preimages(boundary: SegmentBoundary, N: int, i: int) -> dict[Heights, list[tuple[Weight, Heights]]]:
    """Map each path with a maximum at `i` to the paths that `e_i` sends to it, itself too, and their weights."""
    found: dict[Heights, list[tuple[Weight, Heights]]] = {}
    for path in boundary.all_paths(N):
        weight, image = act(path, i)
        found.setdefault(image, []).append((weight, path))
    return found


def weighted(scalars: Scalars, weight: Weight, value: Any) -> Any:
    """Return ``value`` times the scalar of Propositions 1 and 2."""
    return value if weight == "one" else -scalars.eigenvalue(1 if weight == "loop" else 0) * value


class Components:
    r"""
    The components of one solution, each computed when first needed and then kept.

    The relation `s_i \psi_\alpha = \psi_{\alpha^-} + \sum_k \psi_{\alpha^{+k}}` of Section 3.3 gives `\psi_{\alpha^-}`
    from higher paths with one divided difference, where `H_\alpha` has one for each tile.
    """

    def __init__(self, base: BaseFunction) -> None:
        self._base, self._space = base, base.space
        self._boundary, self._N = base.equations.boundary, base.equations.N
        self._known: dict[Heights, RationalFunction] = {}

    def __getitem__(self, path: Heights) -> RationalFunction:
        if path not in self._known:
            self._known[path] = self._from_above(path) if self._boundary.tile_count(path) else self._base.expanded()
        return self._known[path]

    def has(self, path: Heights) -> bool:
        """Return whether a component is already computed."""
        return path in self._known

    def _from_above(self, path: Heights) -> RationalFunction:
        minima = [i for i in self._boundary.generators(self._N) if path[max(i - 1, 1 - i)] > path[i] < path[i + 1]]
        relations = [(i, act(path, i)[1]) for i in minima]
        i, raised = min(
            relations, key=lambda relation: len(preimages(self._boundary, self._N, relation[0])[relation[1]])
        )
        result = self._space.s(i, self[raised])
        for weight, other in preimages(self._boundary, self._N, i)[raised]:
            if other not in (path, raised):
                result -= weighted(self._space.scalars, weight, self[other])
        return result


@dataclass(frozen=True, repr=False)
class FailedEquation:
    """
    A qKZ equation that does not hold. It is false as a condition, and equal to ``False``.

    Its ``index`` is that of `\\pi_i` in the equation, and its ``path`` is the first component at which it fails.
    """

    index: int
    equation: str
    path: str

    def __bool__(self) -> bool:
        return False

    def __eq__(self, other: object) -> bool:
        return other is False or (isinstance(other, FailedEquation) and repr(self) == repr(other))

    def __hash__(self) -> int:
        return hash(False)

    def __repr__(self) -> str:
        return f"False: {self.equation} fails in the component {self.path}"


def failed_equations(space: FunctionSpace, psi: Components | Mapping[Heights, Any]) -> Iterator[FailedEquation]:
    """Iterate over the equations of Section 3.1 that fail. Only `R_i`, `K_0` and the `\\pi_i` are used."""
    boundary, N = space.equations.boundary, space.equations.N
    for i in range(N + 1):
        equation, identity, generator, denominator = _matrix(space, i)
        sources = preimages(boundary, N, i) if i in boundary.generators(N) else {}
        for path in boundary.all_paths(N):
            e_psi = sum(weighted(space.scalars, weight, psi[other]) for weight, other in sources.get(path, ()))
            if identity * psi[path] + generator * e_psi != denominator * space.pi(i, psi[path]):
                yield FailedEquation(i, equation, format_path(path))
                break


def _matrix(space: FunctionSpace, i: int) -> tuple[str, Any, Any, Any]:
    r"""Return the equation for `\pi_i`, and the `A`, `B`, `C` for which its matrix is `(A + B e_i)/C`."""
    scalars, z = space.scalars, space.z
    q, one = scalars.q, scalars.one
    if i not in space.equations.boundary.generators(space.equations.N):
        return f"Psi = pi_{i} Psi", one, 0 * one, one
    if i == 0:
        u = 1 / z[0]
        entries = scalars.k(u), scalars.bracket(u**2) * scalars.omega_plus_one, scalars.k(1 / u)
        multiple = entries[0].common_denominator(entries)
        return "K_0(-x_1) Psi = pi_0 Psi", entries[0] * multiple, entries[1] * multiple, entries[2] * multiple
    u = z[i - 1] / z[i]
    return f"R_{i}(x_{i} - x_{i + 1}) Psi = pi_{i} Psi", odd(q / u), -odd(u), odd(q * u)
