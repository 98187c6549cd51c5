"""The modules of periodic and punctured patterns, against the relations of the affine Temperley-Lieb algebra."""

from itertools import combinations

import pytest
from sage.all import GF, SR, CyclotomicField, TestSuite, dumps, latex, loads, prod

from sage_qkz import (
    DyckModule,
    HeckeAlgebraA,
    PeriodicModule,
    PuncturedModule,
    TemperleyLiebAlgebraA,
    TemperleyLiebAlgebraB,
    homogeneous_solution,
    q_number,
    qkz_solution,
)

F = GF(10007)
ROOT = F(17)
TAU, TAU_PRIME = -(ROOT**2) - ROOT**-2, ROOT + 1 / ROOT
u, v = SR.var("u v")
SIZES = [(PeriodicModule, 4), (PeriodicModule, 6), (PeriodicModule, 8), *((PuncturedModule, N) for N in range(3, 8))]


def finite(module, N):
    return module(N, sqrt_q=ROOT, q_to_u=F(91), q_to_v=F(1234))


@pytest.mark.parametrize(
    ("module", "N"), [(PeriodicModule, 2), (PeriodicModule, 4), (PuncturedModule, 1), (PuncturedModule, 3)]
)
def test_sages_test_suite(module, N):
    TestSuite(module(N)).run(raise_on_failure=True)
    TestSuite(finite(module, N).rotation().parent()).run(raise_on_failure=True)


@pytest.mark.parametrize(("module", "N"), SIZES)
def test_the_relations(module, N):
    V = finite(module, N)
    sigma, rho = V.rotation(), V.reflection()
    assert V.index_set() == tuple(range(1, N + 1))

    def e(i):
        return V.e((i - 1) % N + 1)

    for i in V.index_set():
        assert e(i) ** 2 == TAU * e(i) != 0
        assert e(i) * e(i + 1) * e(i) == e(i) == e(i) * e(i - 1) * e(i)
        assert sigma * e(i + 1) == e(i) * sigma
        assert rho * e(i) == e(N - i) * rho
    for i, j in combinations(V.index_set(), 2):
        assert (e(i) * e(j) == e(j) * e(i)) == (1 < j - i < N - 1)
    assert sigma**N == 1 == rho**2 == (sigma * rho) ** 2 == ~(sigma * rho * sigma**2) * sigma * rho * sigma**2
    assert sigma != 1
    assert sigma**-2 * e(N - 1) == prod(e(i) for i in range(1, N))


@pytest.mark.parametrize(("module", "weight"), [(PeriodicModule, TAU), (PuncturedModule, TAU_PRIME)])
@pytest.mark.parametrize("N", [2, 4, 6])
def test_the_weight_of_a_loop_round_the_centre(module, weight, N):
    V = finite(module, N)
    odd, even = (prod(V.e(i) for i in range(first, N + 1, 2)) for first in (1, 2))
    assert odd * even * odd == weight**2 * odd != 0
    assert odd * V.rotation() * odd == weight * odd


@pytest.mark.parametrize(("module", "N"), [(PeriodicModule, 6), (PuncturedModule, 4), (PuncturedModule, 5)])
def test_the_r_matrices(module, N):
    V = finite(module, N)
    R, T = V.R, V.temperley_lieb_algebra()
    for i in V.index_set():
        j = i % N + 1
        assert R(i, u) * R(i, -u) == 1 != R(i, u) * R(i, u)
        assert R(i, u) * R(j, u + v) * R(i, v) == R(j, v) * R(i, u + v) * R(j, u) != R(j, u) * R(i, u + v) * R(j, v)
    assert R(2, u) == T.R(2, u)
    x, y = R(N, u) * V.reflection(), V.rotation() - T.h(1, v)
    assert V.matrix(x * y) == V.matrix(x) * V.matrix(y) != V.matrix(y) * V.matrix(x)
    assert (x * y) * V.an_element() == V.from_vector(V.matrix(x * y) * V.an_element().to_vector())
    assert loads(dumps(x * y)) == x * y


def test_subs_reaches_every_factor_of_an_operator():
    V, W = PuncturedModule(4), finite(PuncturedModule, 4)
    X = V.R(4, u) * (V.rotation() + V.R(1, v) * V.e(2))
    assert X.subs(u=0, v=2) == V.rotation() + V.R(1, 2) * V.e(2) != X
    assert X.subs(sqrt_q=ROOT, q_to_u=F(91), q_to_v=F(1234)) == W.R(4, u) * (W.rotation() + W.R(1, v) * W.e(2))


@pytest.mark.parametrize(
    ("module", "type", "shift", "sign"),
    [(PeriodicModule, "periodic", "3", 1), (PuncturedModule, "punctured", "3/2", -1)],
)
def test_the_solution_in_all_variables_meets_its_equations_in_the_module(module, type, shift, sign):
    V = module(4)
    Psi = V(qkz_solution(type, 4))
    assert V.R(3, "x3 - x4") * Psi == Psi.subs(x3="x4", x4="x3") != Psi
    assert Psi.subs(x1="x2", x2="x3", x3="x4", x4=f"x1 + {shift}") == sign * V.rotation() * Psi


def test_the_disc_restricts_to_the_dyck_module():
    x = HeckeAlgebraA(6).h(1, u) * HeckeAlgebraA(6).g(5) * HeckeAlgebraA(6).s(2)
    assert PeriodicModule(6).matrix(x) == DyckModule(6).matrix(x)


def test_the_smallest_punctured_solution_meets_both_equations():
    V = PuncturedModule(2)

    def Psi(x, y):
        return V({")(": q_number(1 + x - y), "()": q_number(x - y + SR(1) / 2)})

    assert V.R(1, u - v) * Psi(u, v) == Psi(v, u)
    assert Psi(v, u + SR(3) / 2) == -V.rotation() * Psi(u, v)


@pytest.mark.parametrize(("module", "type", "N"), [(PeriodicModule, "periodic", 8), (PuncturedModule, "punctured", 6)])
def test_the_homogeneous_solution_is_the_symmetric_ground_state(module, type, N):
    V = module(N, sqrt_q=CyclotomicField(6).gen())
    psi = V(homogeneous_solution(type, N))
    assert sum(1 - V.e(i) for i in V.index_set()) * psi == 0
    assert V.rotation() * psi == V.reflection() * psi == psi != 0


def test_a_long_product_acts_on_a_large_pattern():
    V = finite(PuncturedModule, 200)
    X = prod(V.R(1, k) for k in range(2, 60))
    pattern = V("()" * 100)
    # An R-matrix fixes a pattern in which its two points are joined.
    assert X * pattern == pattern
    assert (X * V("(" * 100 + ")" * 100)).length() == 2


def test_an_operator_is_written_as_it_was_made():
    V = PeriodicModule(4)
    X = 2 * V.rotation() ** -2 * (V.e(4) - V.reflection()) / 3
    assert repr(X) == "2/3*sigma^-2*(e4 - rho)"
    assert str(latex(X)) == r"\frac{2}{3} \sigma^{-2} \left(e_{4} - \rho\right)"


@pytest.mark.parametrize(
    ("work", "error", "message"),
    [
        (lambda: PeriodicModule(5), ValueError, "punctured"),
        (lambda: PeriodicModule(4, omega=1), TypeError, "no parameter omega"),
        (lambda: PeriodicModule(4).e(0), ValueError, "between 1 and 4"),
        (lambda: PuncturedModule(1).e(1), ValueError, "no generator"),
        (lambda: PeriodicModule(4).R(4, -1), ZeroDivisionError, r"R_4\(-1\) is undefined"),
        (lambda: PuncturedModule(2, q=2).matrix(PuncturedModule(2, q=2).e(1)), ValueError, "give sqrt_q"),
        (lambda: ~PeriodicModule(4).e(1), ValueError, "only rotations and reflections"),
        (lambda: PeriodicModule(4).e(1) * PuncturedModule(4)("()()"), TypeError, "unsupported operand"),
        (lambda: PeriodicModule(4).e(1) * PeriodicModule(6).e(1), TypeError, "unsupported operand"),
        (lambda: PeriodicModule(4).matrix(PuncturedModule(4).e(1)), TypeError, "acts on the Punctured"),
        (lambda: TemperleyLiebAlgebraB(4).e(0) * PeriodicModule(4)("()()"), TypeError, "unsupported operand"),
        (lambda: TemperleyLiebAlgebraA(5).e(4) * PeriodicModule(4)("()()"), TypeError, "unsupported operand"),
        (lambda: PeriodicModule(100).e(1) == PeriodicModule(100).e(2), MemoryError, "needs about"),
    ],
)
def test_refusals(work, error, message):
    with pytest.raises(error, match=message):
        work()
