"""The checks of Sections 4.3 and 5.1 that keep the x_i, and the solver for the truncation conditions."""

from fractions import Fraction
from random import Random

import pytest

from sage_qkz import qkz_solution, solve_truncation
from sage_qkz.conjectures.factorised_sums import factorised_sums, generalised_sum
from sage_qkz.conjectures.separation import conjecture_1, conjecture_2, conjecture_3, lambda_remark, unit_coefficients
from sage_qkz.factorised import truncation_solver

SIZES = {
    conjecture_1: range(2, 9),
    conjecture_2: range(1, 8),
    conjecture_3: (1, 3, 5, 7),
    unit_coefficients: range(2, 13),
    lambda_remark: (3, 5, 7),
    factorised_sums: range(3, 9),
    generalised_sum: range(3, 9),
}


@pytest.mark.parametrize("check", SIZES)
def test_the_statements_hold(check):
    for N in SIZES[check]:
        outcome = check(N, Random(N))
        assert outcome.counterexample is None
        assert outcome.error_bound is None if check is unit_coefficients else 0 < outcome.error_bound < 1e-25


@pytest.mark.parametrize("check", [conjecture_1, conjecture_2, conjecture_3, unit_coefficients])
@pytest.mark.parametrize("N", [3, 5])
def test_a_wrong_permutation_operator_is_caught(check, N):
    def shifted(operator):
        return operator.permutation_operator().relabelled(lambda i, u: u + 1 if u == 2 else u)

    assert check(N, Random(0), permutations=shifted).counterexample


@pytest.mark.parametrize(
    ("q_numbers", "fault"),
    [([(1, 2), (2, 3), (1, 1)], "does not follow"), ([(2, 3)], "too"), ([(1, 2), (2, 4)], "does not follow")],
)
def test_a_wrong_set_of_lambdas_is_caught(q_numbers, fault):
    assert fault in lambda_remark(5, Random(0), q_numbers=q_numbers).counterexample


@pytest.mark.parametrize("check", [factorised_sums, generalised_sum])
def test_a_wrong_label_is_caught(check):
    def altered(Psi, p, sign):
        return Psi.partial_sum_operator(p, sign).relabelled(lambda tile: tile.label + 2 * (tile.position == 3))

    assert "fails for p = 2" in check(6, Random(0), operator=altered).counterexample


@pytest.mark.parametrize("check", SIZES)
def test_sizes_that_do_not_apply_or_fit(check):
    with pytest.raises(MemoryError, match="needs about"):
        check(10**9 + 1, Random(0))
    with pytest.raises(MemoryError, match="needs about"):
        check(81, Random(0))
    for N in {1, 2} - set(SIZES[check]):
        with pytest.raises(ValueError, match="N"):
            check(N, Random(0))


@pytest.mark.parametrize(
    ("letter", "N", "degree", "parameters"),
    [
        ("A", 1, 2, {}),
        ("A", 2, 3, {"lambda_": 0}),
        ("A", 3, 4, {}),
        ("A", 3, 2, {"lambda_": Fraction(-3, 2)}),
        ("A", 5, 2, {}),
        ("B", 2, 2, {"lambda_": Fraction(-1, 2)}),
        ("B", 2, 2, {"lambda_": Fraction(-3, 4), "delta": "delta"}),
        ("B", 2, 2, {"lambda_": "omega - 1", "omega": "omega", "a": 2}),
    ],
)
def test_each_xi_of_the_solver_is_a_solution(letter, N, degree, parameters):
    basis = solve_truncation(letter, N, degree, **parameters)
    assert basis
    for xi in basis:
        assert xi != 0
        assert qkz_solution(letter, N, xi=xi, **parameters).verify() is True


def test_the_solver_finds_all_solutions_where_they_are_known():
    # At lambda = 0 and N = 2 the equations ask only for an even symmetric function: one for each pair of powers.
    assert len(solve_truncation("A", 2, 3, lambda_=0)) == 10
    # At N = 1 and any other lambda they make the component periodic, and so constant.
    assert solve_truncation("A", 1, 4) == [1] == solve_truncation("B", 1, 4)


def test_the_solver_redraws_unlucky_points(monkeypatch):
    kernel, calls = truncation_solver.kernel_modulo, []

    def too_large_at_first(rows, prime):
        calls.append(1)
        return kernel([[0] * len(rows[0])] if len(calls) == 1 else rows, prime)

    monkeypatch.setattr(truncation_solver, "kernel_modulo", too_large_at_first)
    assert solve_truncation("A", 3, 0, lambda_=-2) == []
    assert len(calls) == 2


def test_the_solver_refuses_bad_degrees():
    with pytest.raises(ValueError, match="at least 0"):
        solve_truncation("A", 4, -1)
    with pytest.raises(MemoryError, match="lower the degree"):
        solve_truncation("A", 4, 1000)
