"""Relaxation written plainly: on all patterns, in Python's integers and floats. Tests hold the engine against it."""

import math
from collections.abc import Sequence
from fractions import Fraction

from sage_qkz.boundaries import Boundary
from sage_qkz.combinatorics.family import Heights

#: A move of the chain: the ranks of a pattern and of its image, and an integer rate.
Move = tuple[int, int, int]

_ROUND_BITS = 30


def ground_state(boundary: Boundary, N: int, rates: Sequence[Fraction] = ()) -> dict[Heights, int]:
    """
    Return the coprime positive integers that the Hamiltonian kills.

    EXAMPLES::

        sage: from sage_qkz.boundaries import TYPE_A
        sage: from sage_qkz.engines.relaxation.reference import ground_state
        sage: list(ground_state(TYPE_A, 6r).values())
        [11, 5, 5, 4, 1]
    """
    paths = list(boundary.all_paths(N))
    denominator = math.lcm(*(rate.denominator for rate in rates))
    named: dict[str | None, Fraction] = dict(zip(boundary.rates, rates, strict=True))
    rate_of = {i: int(denominator * named.get(boundary.rate_of(N, i), 1)) for i in boundary.generators(N)}
    moves = [
        (rank, boundary.rank(boundary.act(path, i)[1]), rate)
        for rank, path in enumerate(paths)
        for i, rate in rate_of.items()
    ]
    # These bounds are wide, which costs time but never changes the result.
    gap, top = min([denominator, *rate_of.values()]) / N, 2 * (sum(rate_of.values()) + denominator)

    x = [1] * len(paths)
    while True:
        candidate = coprime_integers(x)
        if candidate and not any(product(moves, candidate)):
            return dict(zip(paths, candidate, strict=True))
        x = [entry << _ROUND_BITS for entry in x]
        correction = chebyshev(moves, [-float(entry) for entry in product(moves, x)], gap, top)
        x = [entry + round(change) for entry, change in zip(x, correction, strict=True)]


def product(moves: Sequence[Move], vector: Sequence[float]) -> list[float]:
    """Return `H` times a vector. It is exact for integers."""
    result: list[float] = [0] * len(vector)
    for source, image, rate in moves:
        result[source] += rate * vector[source]
        result[image] -= rate * vector[source]
    return result


def chebyshev(moves: Sequence[Move], target: Sequence[float], gap: float, top: float) -> list[float]:
    """Solve `H y` = ``target`` to a little more than one round's bits, given bounds of the nonzero eigenvalues."""
    centre, ratio = (top + gap) / 2, (top - gap) / (top + gap)
    previous, current = [0.0] * len(target), [entry / centre for entry in target]
    weight = 2.0
    for _ in range(math.ceil((_ROUND_BITS + 6) * math.log(2) / 2 * math.sqrt(top / gap))):
        weight = 1 / (1 - ratio**2 * weight / 4)
        rows = zip(previous, current, target, product(moves, current), strict=True)
        following = [old + weight * (now - old + (wanted - found) / centre) for old, now, wanted, found in rows]
        previous, current = current, following
    return current


def coprime_integers(x: Sequence[int]) -> list[int] | None:
    """Guess the integers to which ``x`` is nearly proportional, by continued fractions."""
    if min(x) <= 0:
        return None
    total = sum(x)
    shares = [Fraction(entry, total).limit_denominator(math.isqrt(total >> 20) + len(x)) for entry in x]
    denominator = math.lcm(*(share.denominator for share in shares))
    return [int(share * denominator) for share in shares] if all(shares) else None
