r"""
Transport, written plainly and over any field. The compiled kernel is tested against this.

It evaluates the level-one solution at one point without expanding any polynomial. The manual explains the method.
A spectral parameter `u` is always handled through `q^u`, and `x_i` through `z_i = q^{x_i}`.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from sage_qkz.kinds import Kind
from sage_qkz.paths.heights import act, all_paths


def transport(kind: Kind, z: Sequence[Any], root: Any, a: Any = None) -> list[Any]:
    r"""
    Return `\psi_\alpha / \psi_\Omega` for all paths in order. A special point raises ``ZeroDivisionError``.

    INPUT:

    - ``kind`` -- the type
    - ``z`` -- the `z_i`, as elements of a field
    - ``root`` -- `q` in type A, `q^{1/2}` in type B
    - ``a`` -- the boundary parameter of type B

    EXAMPLES:

    At `q = 2`, where `\tau = -5/2`, the components `1 + \tau^2` and `\tau` have the ratio `-29/10`::

        sage: from sage_qkz.kinds import TYPE_A
        sage: from sage_qkz.transport.reference import transport
        sage: transport(TYPE_A, [QQ(1)] * 4, QQ(2))
        [-29/10, 1]
    """
    field = _Matrices(kind, root, a)
    vector = [root**0]
    for N in range(len(z) % 2 + 2, len(z) + 1, 2):
        vector = _grow(field, vector, z[:N])
    scale = 1 / vector[-1]
    return [scale * entry for entry in vector]


def _grow(matrices: "_Matrices", smaller: list[Any], z: Sequence[Any]) -> list[Any]:
    """Return a multiple of the solution at ``z`` from one at ``z[:-2]``."""
    kind, N, shift = matrices.kind, len(z), matrices.q_to_lambda

    # At x_N = x_{N-1} + 1 the solution is the smaller one with a peak appended to each path.
    vector = [0 * shift] * len(_ranks(kind, N))
    for path, entry in zip(_ranks(kind, N - 2), smaller, strict=True):
        vector[_ranks(kind, N)[(*path, path[-1] + 1, path[-1])]] = entry

    nodes = [z[-2] * matrices.q * shift**k for k in range(kind.node_count(N))]
    *ys, target = [w**2 * shift + 1 / (w**2 * shift) for w in (*nodes, z[-1])]
    total = [0 * shift] * len(vector)
    for k in range(len(nodes)):
        if k:
            vector = _round_trip(matrices, vector, z, nodes[k - 1])
        weight = shift**0
        for y in ys[:k] + ys[k + 1 :]:
            weight *= (target - y) / (ys[k] - y)
        total = [old + weight * entry for old, entry in zip(total, vector, strict=True)]
    return total


def _round_trip(matrices: "_Matrices", vector: list[Any], z: Sequence[Any], w: Any) -> list[Any]:
    r"""Turn `\Psi(\ldots, w)` into `\Psi(\ldots, w + \lambda)`: reflect `w`, carry it to the left wall and back."""
    N, v = len(z), 1 / (matrices.q_to_lambda * w)
    steps = [(i, matrices.R(z[i - 1] / v)) for i in range(N - 1, 0, -1)]
    if matrices.kind.has_boundary:
        steps.append((0, matrices.K(1 / v)))
    steps += [(i, matrices.R(1 / (v * z[i - 1]))) for i in range(1, N)]

    # Each step is a scalar times 1 + c e_i.
    vector, scale = list(vector), w**0
    for i, (scalar, c) in steps:
        scale *= scalar
        # At level one, omega = -1/2 makes the boundary weight 1.
        diagonal = 1 + c * (matrices.tau if i else 1)
        for peak, sources in _preimages(matrices.kind, N, i).items():
            vector[peak] = diagonal * vector[peak] + c * sum(vector[source] for source in sources)
    return [scale * entry for entry in vector]


class _Matrices:
    """`R_i(u)` and `K_0(u)` of Section 2.3.2, each as the pair `(s, c)` for which it is `s (1 + c e_i)`."""

    def __init__(self, kind: Kind, root: Any, a: Any) -> None:
        self.kind, self.root, self.a = kind, root, a
        self.q = root**kind.level_one_lambda.denominator
        self.q_to_lambda = root**kind.level_one_lambda.numerator
        self.tau = -(self.q + 1 / self.q)

    def bracket(self, q_to_u: Any) -> Any:
        return (q_to_u - 1 / q_to_u) / (self.q - 1 / self.q)

    def R(self, q_to_u: Any) -> tuple[Any, Any]:
        one_minus_u = self.bracket(self.q / q_to_u)
        return one_minus_u / self.bracket(self.q * q_to_u), -self.bracket(q_to_u) / one_minus_u

    def K(self, q_to_u: Any) -> tuple[Any, Any]:
        k = self.k(q_to_u)
        return k / self.k(1 / q_to_u), self.bracket(q_to_u**2) * self.bracket(self.root) / k

    def k(self, q_to_u: Any) -> Any:
        return self.bracket(q_to_u) * self.bracket(q_to_u / self.root) - self.bracket(self.root) / self.a


@lru_cache(maxsize=16)
def _ranks(kind: Kind, N: int) -> dict[tuple[int, ...], int]:
    return {path: rank for rank, path in enumerate(all_paths(kind, N))}


@lru_cache(maxsize=128)
def _preimages(kind: Kind, N: int, i: int) -> dict[int, list[int]]:
    """Map the rank of each path with a maximum at `i` to the ranks of the other paths that `e_i` sends to it."""
    ranks = _ranks(kind, N)
    preimages: dict[int, list[int]] = {}
    for path, rank in ranks.items():
        image = ranks[act(path, i)[1]]
        sources = preimages.setdefault(image, [])
        if image != rank:
            sources.append(rank)
    return preimages
