r"""The dense O(1) loop model, or raise-and-peel model, whose stationary state is the solution at `\tau = 1`."""

from collections import Counter
from collections.abc import Callable
from math import log2
from numbers import Rational
from typing import Any

from sage.all import ZZ, matrix, vector

from sage_qkz.arguments import as_size, shows_keywords
from sage_qkz.boundaries import QKZBoundary, as_qkz_boundary
from sage_qkz.combinatorics.segment import act
from sage_qkz.engines.interpolation import compute
from sage_qkz.engines.options import as_options
from sage_qkz.engines.transport.selections import WholeTable
from sage_qkz.homogeneous.components import rational_values
from sage_qkz.homogeneous.solution import HomogeneousSolution
from sage_qkz.homogeneous.values import PathValues, as_ring_element
from sage_qkz.machine import require_memory


def hamiltonian(type: Any, N: Any, a: Any = None) -> Any:
    r"""
    Return `\sum_{i=1}^{N-1} (1 - e_i)`, plus `a (1 - e_0)` in type B, as a sparse matrix. Every loop has weight 1.

    Rows and columns follow the order of the paths. The matrix acts on column vectors, and its columns sum to 0.

    INPUT:

    - ``type``, ``N`` -- the type and the size
    - ``a`` -- the boundary rate of type B, in any exact ring; by default 1

    EXAMPLES::

        sage: from sage_qkz import hamiltonian
        sage: hamiltonian('A', 4)
        [ 1 -2]
        [-1  2]
        sage: hamiltonian('B', 2, a=polygen(ZZ, 'a'))
        [ a -1]
        [-a  1]
    """
    boundary, N = as_qkz_boundary(type), as_size(N)
    rate = _boundary_rate(boundary, a)
    require_memory(boundary.log2_path_count(N) + log2(N) + 8, f"the Hamiltonian of {boundary.name} {N}")
    ranks = {path: rank for rank, path in enumerate(boundary.all_paths(N))}
    entries: Counter[tuple[int, int]] = Counter()
    for path, rank in ranks.items():
        for i in boundary.generators(N):
            image = ranks[act(path, i)[1]]
            if image != rank:
                entries[rank, rank] += 1 if i else rate
                entries[image, rank] -= 1 if i else rate
    return matrix(rate.parent(), len(ranks), len(ranks), dict(entries), sparse=True)


@shows_keywords
def ground_state(
    type: Any, N: Any, a: Any = None, *, jobs: Any = None, executor: Any = None, seed: Any = None, progress: Any = None
) -> "GroundState":
    r"""
    Return the vector that :func:`hamiltonian` kills: the homogeneous solution at `\tau = \tau' = 1`.

    It keeps the paper's normalisation, so its entries are integers if `a` is one. For a rational `a` this needs the
    memory of a few vectors; any other `a` needs the whole table.

    INPUT:

    - ``type``, ``N`` -- the type and the size
    - ``a`` -- the boundary rate of type B, in any exact ring; by default 1
    - ``jobs``, ``executor``, ``seed``, ``progress`` -- as for :func:`homogeneous_solution`

    EXAMPLES::

        sage: from sage_qkz import ground_state, hamiltonian
        sage: state = ground_state('B', 4, a=2); state
        Ground state of type B, N = 4, a = 2
        path   psi
        01010  12
        01210  3
        21010  24
        21210  20
        23210  6
        43210  4
        sage: hamiltonian('B', 4, a=2) * state.vector()
        (0, 0, 0, 0, 0, 0)
    """
    boundary, N, options = as_qkz_boundary(type), as_size(N), as_options(jobs, executor, seed, progress)
    rate = _boundary_rate(boundary, a)
    point = dict(zip(boundary.variables, (ZZ(1), rate), strict=False))
    if isinstance(rate, Rational):
        return GroundState(rational_values(boundary, N, point, options))
    return GroundState(HomogeneousSolution(compute(WholeTable(boundary, N), options)).subs(point))


class GroundState(PathValues):
    """
    The stationary state, made by :func:`ground_state`: a mapping from paths to weights, with its exact statistics.

    EXAMPLES::

        sage: from sage_qkz import ground_state
        sage: state = ground_state('A', 8)
        sage: state['010101010'], state.sum()
        (170, 646)
    """

    def __init__(self, weights: PathValues) -> None:
        super().__init__(weights._boundary, weights._N, weights._point)
        self._weights, self._total = weights, weights.sum()

    def __reduce__(self) -> tuple[Any, tuple[PathValues]]:
        return GroundState, (self._weights,)

    def _value(self, rank: int) -> Any:
        return self._weights._value(rank)

    def _title(self) -> str:
        rate = f", a = {self._point['a']}" if self._boundary.has_boundary else ""
        return f"Ground state of type {self._boundary.name}, N = {self._N}{rate}"

    def _normalised(self, weighted: Any) -> Any:
        if self._total == 0:
            raise ZeroDivisionError(f"the weights sum to 0 at a = {self._point['a']}, so they give no probabilities")
        return weighted / self._total

    def probability(self, path: Any) -> Any:
        """
        Return the stationary probability of a path: its weight over the sum. If `a < 0`, that is only a formal one.

        EXAMPLES::

            sage: from sage_qkz import ground_state
            sage: ground_state('A', 6).probability('()()()')
            11/26
        """
        return self._normalised(self[path])

    def expectation(self, function: Callable[[Any], Any]) -> Any:
        """
        Return the mean of a function of the path. Its values may be numbers, polynomials or Sage vectors.

        EXAMPLES::

            sage: from sage_qkz import ground_state
            sage: state = ground_state('A', 6)
            sage: state.expectation(lambda alpha: len(alpha.peaks()))
            31/13
            sage: x = polygen(QQ)
            sage: state.expectation(lambda alpha: x^max(alpha.heights()))
            1/26*x^3 + 7/13*x^2 + 11/26*x
        """
        if not callable(function):
            raise TypeError(f"give a function of the path, not {function!r}")
        return self._normalised(sum(weight * function(path) for path, weight in self.items()))

    def mean_heights(self) -> Any:
        r"""
        Return the mean height profile `(\langle\alpha_0\rangle, \ldots, \langle\alpha_N\rangle)`.

        EXAMPLES::

            sage: from sage_qkz import ground_state
            sage: state = ground_state('A', 6)
            sage: state.mean_heights()
            (0, 1, 10/13, 14/13, 10/13, 1, 0)
            sage: state.expectation(lambda alpha: vector(alpha.heights())) == _
            True
        """
        totals = [0 * self._total] * (self._N + 1)
        for path, weight in zip(self._boundary.all_paths(self._N), self.values(), strict=True):
            totals = [total + weight * height for total, height in zip(totals, path, strict=True)]
        return vector(map(self._normalised, totals))


def _boundary_rate(boundary: QKZBoundary, a: Any) -> Any:
    if a is None:
        return ZZ(1)
    if not boundary.has_boundary:
        raise ValueError(f"type {boundary.name} has no boundary rate a")
    rate = as_ring_element(a, "a")
    # The symbolic ring calls itself inexact, but a symbol is a fair value.
    if not (rate.is_exact() if hasattr(rate, "operands") else rate.parent().is_exact()):
        raise TypeError(f"a must be exact, such as 2 or QQ('1/3'), not the floating-point number {a!r}")
    return rate
