"""The paper's observations on the homogeneous solutions (Section 5)."""

from collections.abc import Callable

import numpy as np

from sage_qkz.combinatorics import floors
from sage_qkz.combinatorics.family import Heights, format_path
from sage_qkz.conjectures.outcome import Outcome, counted
from sage_qkz.conjectures.subject import Subject
from sage_qkz.homogeneous.rings import polynomial_ring


def positivity(subject: Subject) -> Outcome:
    r"""
    Test Observations 1 and 5: each component has positive integer coefficients, and is a polynomial in `\tau'^2`
    and `a`, or a power of `\tau` times one in `\tau^2`. On a circle the same is observed, in `\tau` or `\tau'`.
    """
    table, compared = subject.table, counted(subject.table.rows, "component")
    for number, part in enumerate(table.parts):
        # A table can only hold integers, and exponents of one parity. Its check at a fresh point confirms both.
        wrong = part.nonpositive_rows()
        if table.boundary.has_even_powers:
            wrong = np.union1d(wrong, np.flatnonzero(part.boxes[:, 0] % 2))
        if len(wrong):
            path = table.boundary.unrank(table.N, number * table.rows_per_part + int(wrong[0]))
            return Outcome(compared, f"the component of {table.boundary.label(path)} is {subject.solution[path]}")
    return Outcome(compared)


def plus_relation(subject: Subject) -> Outcome:
    r"""Test Observation 2 for even `N`: `S_+(N,p) = \psi_{\Omega(N+1,p)}`."""
    return _relation(subject, +1, 0, lambda p: floors.omega(subject.N + 1, p))


def even_minus_relation(subject: Subject) -> Outcome:
    r"""Test Observation 2 for even `N`: `S_-(N,p) = \tau^{-N/2} \psi_{\widetilde\Omega(N+1,p+1)}`."""
    return _relation(subject, -1, subject.N // 2, lambda p: floors.omega_tilde(subject.N + 1, p + 1))


def odd_minus_relation(subject: Subject) -> Outcome:
    r"""Test Observation 2 for odd `N`: `S_-(N,p) = \tau^{-(N-1)/2} \psi_{\Omega(N+1,p)}`."""
    return _relation(subject, -1, (subject.N - 1) // 2, lambda p: floors.omega(subject.N + 1, p))


def _relation(subject: Subject, sign: int, power: int, larger_path: Callable[[int], Heights]) -> Outcome:
    solution, tau = subject.solution, polynomial_ring(subject.boundary).gen()
    paths = [larger_path(p) for p in range(floors.largest_p(subject.N) + 1)]
    compared = counted(len(paths), "partial sum")
    for p, component in enumerate(subject.larger_components(paths)):
        scaled = tau**power * solution.partial_sum(p, sign)
        if scaled != component:
            sum_name = f"tau^{power} S{'+' if sign > 0 else '-'}({subject.N},{p})"
            return Outcome(compared, f"{sum_name} = {scaled}, but {format_path(paths[p])} has {component}")
    return Outcome(compared)
