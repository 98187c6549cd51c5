"""The homogeneous solutions on a circle, against spot values, closed formulas and the exchange equations."""

import itertools
from fractions import Fraction
from math import prod

import pytest
from sage.all import GF, QQ, ZZ, latex, polygen
from test_table_checks import with_changes

from sage_qkz import check_statement, homogeneous_component, homogeneous_solution, homogeneous_values
from sage_qkz.boundaries import PERIODIC, PUNCTURED
from sage_qkz.engines.transport.reference import transport

tau, taup = polygen(ZZ, "tau"), polygen(ZZ, "taup")
SIZES = [*(("periodic", N) for N in range(2, 19, 2)), *(("punctured", N) for N in range(1, 14))]


def test_spot_values():
    assert homogeneous_solution("periodic", 6) == {
        "((()))": 1,
        "(()())": 2 * tau,
        "(())()": tau**2,
        "()(())": tau**2,
        "()()()": tau + tau**3,
    }
    assert homogeneous_solution("periodic", 12)["(()()()(()))"] == 8 * tau**3 + 60 * tau**5 + 73 * tau**7 + 28 * tau**9
    assert homogeneous_solution("punctured", 4) == {
        "(())": 1,
        "()()": 2 + taup**2,
        "())(": taup,
        ")(()": taup,
        ")()(": 2 * taup + taup**3,
        "))((": taup**4,
    }
    assert homogeneous_component("punctured", 7, "())(()(") == 7 * taup**2 + 4 * taup**4 + 2 * taup**6 + taup**8


def test_product_formulas_give_the_known_numbers():
    assert [PERIODIC.sum_rule(N) for N in range(2, 15, 2)] == [1, 2, 7, 42, 429, 7436, 218348]
    assert [PUNCTURED.sum_rule(N) for N in range(1, 11)] == [1, 2, 3, 10, 25, 140, 588, 5544, 39204, 622908]


@pytest.mark.parametrize(("type", "N"), SIZES)
def test_sum_rule_ground_state_and_positivity(type, N):
    psi = homogeneous_solution(type, N)
    for name in ("sum-rule", "ground-state", "positivity"):
        assert check_statement(name, type, N, solution=psi)


@pytest.mark.parametrize("N", range(2, 11, 2))
def test_razumov_stroganov(N):
    assert check_statement("razumov-stroganov", "periodic", N)


@pytest.mark.parametrize(
    ("name", "type", "N", "changes", "place"),
    [
        ("positivity", "periodic", 6, {3: -2}, "(())()"),
        ("positivity", "punctured", 4, {0: -2}, "))(("),
        ("sum-rule", "periodic", 8, {0: 1}, "43, not 42"),
        ("sum-rule", "punctured", 5, {0: 1}, "26, not 25"),
        ("ground-state", "periodic", 6, {0: 1, -1: -1}, "()()()"),
        ("ground-state", "punctured", 4, {0: 1, -1: -1}, "))(("),
        ("razumov-stroganov", "periodic", 6, {0: 1, -1: -1}, "()()() has 3, and 2"),
    ],
)
def test_a_planted_error_is_caught(name, type, N, changes, place):
    result = check_statement(name, type, N, solution=with_changes(type, N, changes))
    assert not result
    assert place in result.counterexample()


@pytest.mark.parametrize(("a", "b", "c"), [(1, 1, 1), (2, 2, 2), (1, 3, 4), (2, 3, 3)])
def test_three_bundles_count_plane_partitions(a, b, c):
    word = "".join("(" * size + ")" * size for size in (a, b, c))
    box = prod(Fraction(i + j + k + 2, i + j + k + 1) for i, j, k in itertools.product(*map(range, (a, b, c))))
    assert homogeneous_solution("periodic", len(word))[word](1) == int(box)


@pytest.mark.parametrize(("boundary", "N"), [(PERIODIC, 6), (PUNCTURED, 4), (PUNCTURED, 5)], ids=str)
def test_the_reference_solves_the_equations_at_a_point(boundary, N):
    F = GF(2**61 - 1)
    root, z = F(123457), [F(k) ** 5 + 11 for k in range(3, N + 3)]
    q, shift = root**boundary.level_one_lambda.denominator, root**-boundary.level_one_lambda.numerator
    weights = {"one": 1, "loop": -q - 1 / q, "puncture": root + 1 / root}

    def odd(x):
        return x - 1 / x

    def Psi(z):
        top = prod(odd(q * z[i] / z[j]) for slope in boundary.slopes(N) for i, j in itertools.combinations(slope, 2))
        return {path: top * x for path, x in zip(boundary.all_paths(N), transport(boundary, z, root), strict=True)}

    for i in range(1, N):
        u = z[i - 1] / z[i]
        image = {path: odd(q / u) / odd(q * u) * x for path, x in Psi(z).items()}
        for path, x in Psi(z).items():
            weight, target = boundary.act(path, i)
            image[target] -= odd(u) / odd(q * u) * weights[weight] * x
        assert image == Psi([*z[: i - 1], z[i], z[i - 1], *z[i + 1 :]])
    sign = (-1) ** (N - 1) if boundary is PUNCTURED else 1
    assert Psi([*z[1:], z[0] * shift]) == {boundary.rotate(path): sign * x for path, x in Psi(z).items()}


@pytest.mark.parametrize("x", [0, 1, -1, 2, 3, QQ((-2, 7))])
def test_values_match_the_table(x):
    assert homogeneous_values("periodic", 10, tau=x) == homogeneous_solution("periodic", 10).subs(tau=x)
    for N in 7, 8:
        assert homogeneous_values("punctured", N, taup=x) == homogeneous_solution("punctured", N).subs(taup=x)


def test_taup_is_typeset_with_its_prime():
    assert r"\tau'" in latex(homogeneous_solution("punctured", 2)[")("])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: homogeneous_solution("periodic", 7), "for an odd N use 'punctured'"),
        (lambda: homogeneous_values("periodic", 7, tau=1), "for an odd N use 'punctured'"),
        (lambda: homogeneous_component("periodic", 3, "()("), "for an odd N use 'punctured'"),
        (lambda: check_statement("positivity", "periodic", 7), "for an odd N use 'punctured'"),
        (lambda: homogeneous_solution("two-boundary", 4), "loop model only"),
        (lambda: homogeneous_solution("periodic", 4).partial_sum(1, 1), "type A only"),
        (lambda: homogeneous_solution("periodic", 4).table(box_counts=True), "type A only"),
        (lambda: homogeneous_solution("periodic", 4).paths()("()()").signed_box_count(1), "type A only"),
        (lambda: check_statement("razumov-stroganov", "punctured", 4), "about type periodic"),
        (lambda: check_statement("razumov-stroganov", "periodic", 18), "at least 911835460 fully packed loops"),
        (lambda: homogeneous_solution("punctured", 60), "needs about"),
    ],
)
def test_what_does_not_apply_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
