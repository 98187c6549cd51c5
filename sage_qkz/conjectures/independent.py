"""Comparisons of a table with formulas that owe nothing to transport."""

from fractions import Fraction
from math import factorial, log2, prod

from sage_qkz.conjectures.constant_term import constant_term_table
from sage_qkz.conjectures.outcome import Outcome, counted
from sage_qkz.conjectures.subject import Subject
from sage_qkz.kinds import Kind
from sage_qkz.paths import floors
from sage_qkz.paths.heights import act, all_paths, format_path, log2_path_count
from sage_qkz.platform import require_memory
from sage_qkz.solutions.partial_sums import determinant_sum


def expected_sum(kind: Kind, N: int) -> int:
    """
    Return the sum of all components at `\\tau = 1`, or at `\\tau' = a = 1`, from the product formulas.

    EXAMPLES::

        sage: from sage_qkz.conjectures.independent import expected_sum
        sage: from sage_qkz.kinds import TYPE_A, TYPE_B
        sage: expected_sum(TYPE_A, 20), expected_sum(TYPE_B, 12)
        (559463042542694360707, 3012862604463000)
    """
    if kind.has_boundary:
        return _symmetric_matrices((N + 1) // 2) * _plane_partitions((N + 2) // 2)
    return _plane_partitions((N + 1) // 2) if N % 2 else _symmetric_matrices(N // 2)


def _symmetric_matrices(n: int) -> int:
    """Count the vertically symmetric alternating sign matrices of size `2n + 1` (OEIS A005156)."""
    f = factorial
    return int(prod(Fraction(f(6 * k - 2) * f(2 * k - 1), 2 * f(4 * k - 1) * f(4 * k - 2)) for k in range(1, n + 1)))


def _plane_partitions(n: int) -> int:
    """Count the cyclically symmetric transpose complement plane partitions in a `2n`-cube (OEIS A051255)."""
    f = factorial
    return int(prod(Fraction((3 * i + 1) * f(6 * i) * f(2 * i), f(4 * i) * f(4 * i + 1)) for i in range(n)))


def sum_rule(subject: Subject) -> Outcome:
    """Compare the sum of every coefficient of the table with the product formula."""
    found, expected = sum(subject.table.total().values()), expected_sum(subject.kind, subject.N)
    if found != expected:
        return Outcome("1 sum", f"the components sum to {found}, not {expected}")
    return Outcome(f"1 sum, which is {found}")


def stationarity(subject: Subject) -> Outcome:
    r"""Test that the Hamiltonian kills the table at `\tau = \tau' = 1`, for every `a`."""
    kind, N = subject.kind, subject.N
    require_memory(log2_path_count(kind, N) + log2(300 + 8 * N + N**3 / 20 * kind.has_boundary), "the ground state")
    ranks = {path: rank for rank, path in enumerate(all_paths(kind, N))}
    # A polynomial vanishes at an integer that exceeds all its coefficients only if it is 0.
    a = 4 * N * sum(abs(c) for terms in subject.table for c in terms.values()) if kind.has_boundary else 1
    flow = [0] * len(ranks)
    for (path, rank), terms in zip(ranks.items(), subject.table, strict=True):
        weight = sum(c * a ** sum(exponent[1:]) for exponent, c in terms.items())
        for i in kind.generators(N):
            current = weight if i else a * weight
            flow[rank] += current
            flow[ranks[act(path, i)[1]]] -= current
    compared = counted(len(ranks), "equation")
    for path, rank in ranks.items():
        if flow[rank]:
            return Outcome(compared, f"the Hamiltonian times the solution is not 0 at {format_path(path)}")
    return Outcome(compared)


def determinants(subject: Subject) -> Outcome:
    r"""Compare each `S_\pm(N,p)` of the table with its determinant."""
    N, cases = subject.N, [(p, sign) for p in range(floors.largest_p(subject.N) + 1) for sign in (1, -1)]
    compared = counted(len(cases), "partial sum")
    for p, sign in cases:
        found, expected = subject.solution.partial_sum(p, sign), determinant_sum(N, p, sign)
        if found != expected:
            return Outcome(compared, f"S{'+' if sign > 0 else '-'}({N},{p}) is {found}, and the determinant {expected}")
    return Outcome(compared)


def constant_term(subject: Subject) -> Outcome:
    """Compare every component with the constant-term formula."""
    expected = constant_term_table(subject.N)
    compared = counted(len(expected), "component")
    for path, found in zip(all_paths(subject.kind, subject.N), subject.solution.values(), strict=True):
        if found != expected[path]:
            return Outcome(compared, f"{format_path(path)} has {found}, and the constant term gives {expected[path]}")
    return Outcome(compared)
