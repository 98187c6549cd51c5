"""Each key of an algebra or module is read or refused, and each scalar takes the values that are fixed there."""

import copy
import operator

import numpy as np
import pytest
from sage.all import GF, QQ, SR, ZZ, CyclotomicField, Permutation, dumps, loads, vector

from sage_qkz import (
    BallotModule,
    DyckModule,
    DyckPaths,
    HeckeAlgebraA,
    HeckeAlgebraB,
    TemperleyLiebAlgebraA,
    TemperleyLiebAlgebraB,
    factorised_operator,
    ground_state,
    homogeneous_solution,
    homogeneous_values,
    q_number,
    qkz_solution,
)

H, T, V = HeckeAlgebraA(3), TemperleyLiebAlgebraB(2), DyckModule(4)
SIXTH_ROOT = CyclotomicField(6).gen()
HALF = QQ(1) / 2
q, u, omega = SR.var("q u omega")

WAYS_TO_USE_A_KEY = [
    lambda parent, key: parent.monomial(key),
    lambda parent, key: parent.term(key),
    lambda parent, key: parent.basis()[key],
    lambda parent, key: parent.sum_of_terms([(key, 1)], distinct=True),
    lambda parent, key: parent.sum_of_monomials([key]),
    lambda parent, key: parent.from_vector([1], order=[key]),
    lambda parent, key: parent.basis().first().map_support(lambda _: key),
]


@pytest.mark.parametrize(
    ("x", "key"),
    [
        (H.g(1), (2, 1, 3)),
        (H.g(1), [2, 1, 3]),
        (H.g(1), Permutation([2, 1, 3])),
        (H.g(1), np.array([2, 1, 3])),
        (HeckeAlgebraB(2).g(0), (-1, 2)),
        (TemperleyLiebAlgebraA(2).e(1), ((1, 2), (-1, -2))),
        (T.e(1), [{2, 1}, {-1, -2}]),
        (T.e(1), TemperleyLiebAlgebraA(2).e(1).support_of_term()),
        (T.e(0), repr(T.e(0).support_of_term())),
        (V("()()"), "UDUD"),
    ],
)
def test_a_key_is_read_in_every_form(x, key):
    assert (3 * x)[key] == (3 * x).coefficient(key) == 3
    assert x.parent().zero()[key] == 0
    assert key in x
    assert all(use(x.parent(), key) == x for use in WAYS_TO_USE_A_KEY)


@pytest.mark.parametrize(
    ("parent", "key"),
    [
        *((H, key) for key in [1, None, "g1", (2, 1), (1, 1, 2), (-1, 2, 3), Permutation([2, 1]), H.g(1)]),
        *((T, key) for key in [0, "e1", (1, 2), [(1, -2), (2, -1)], TemperleyLiebAlgebraB(3).one_basis(), T.e(1)]),
        (TemperleyLiebAlgebraA(2), T.e(0).support_of_term()),
        *((V, key) for key in [0, "((((", DyckPaths(6)("()()()")]),
    ],
)
def test_nothing_unknown_is_zero(parent, key):
    x = parent.an_element()
    for use in [*WAYS_TO_USE_A_KEY, lambda *_: x[key], lambda *_: x.coefficient(key), lambda *_: key in x]:
        with pytest.raises((ValueError, TypeError)):
            use(parent, key)


def test_products_read_their_arguments():
    with pytest.raises(ValueError, match="does not pair"):
        T.product_on_basis(TemperleyLiebAlgebraB(3).one_basis(), T.one_basis())
    with pytest.raises(TypeError, match="do not specialise"):
        H.product(HeckeAlgebraA(3, q=2).g(1), H.g(1))


WAYS_TO_USE_A_SCALAR = [
    operator.mul,
    lambda c, x: x * c,
    lambda c, x: x / (1 / c),
    lambda c, x: x.parent().term(x.support_of_term(), c),
    lambda c, x: x.parent().linear_combination([(x, c)]),
    lambda c, x: x.map_coefficients(lambda _: c),
    lambda c, x: x.parent().from_vector([c], order=[x.support_of_term()]),
]


@pytest.mark.parametrize("scalar", [q_number("omega + 1"), (q ** (omega + 1) - q ** (-omega - 1)) / (q - 1 / q)])
@pytest.mark.parametrize(
    ("keywords", "value"),
    [({"omega": 1}, q_number(2)), ({"q": 2, "omega": 1}, 5 * HALF), ({"q": GF(7)(2), "q_to_omega": 2}, GF(7)(6))],
)
def test_a_fixed_parameter_takes_its_value(scalar, keywords, value):
    algebra, module = TemperleyLiebAlgebraB(2, **keywords), BallotModule(2, **keywords)
    for x in (algebra.e(0), module("010")):
        assert [use(scalar, x).coefficients() for use in WAYS_TO_USE_A_SCALAR] == [[value]] * 7
    e = algebra.e(0)
    assert algebra(scalar) == algebra(value) == scalar
    assert scalar == algebra(value)
    assert scalar + e == e + scalar == e + value
    assert algebra.K(3, a=scalar) == algebra.K(3, a=value)
    assert module({"010": scalar})["010"] == value


def test_the_relation_of_the_paper_holds_at_a_fixed_omega():
    e0 = TemperleyLiebAlgebraB(2, omega=-HALF).e(0)
    assert e0**2 == -q_number("omega") / q_number("omega + 1") * e0 == e0
    with pytest.raises(ZeroDivisionError):
        e0 / q_number("2*omega + 1")


def test_omega_takes_its_value_in_whatever_enters_the_algebra():
    fixed = TemperleyLiebAlgebraB(2, omega=-HALF)
    assert HeckeAlgebraA(2).h(1, omega) * fixed.one() == fixed.h(1, -HALF) == fixed.h(1, u).subs(u=omega)
    assert T.h(1, u).subs(u=omega, omega=-HALF) == fixed.h(1, -HALF) == fixed.h(1, u).subs(u=-HALF, omega=-HALF)
    with pytest.raises(ValueError, match="omega is already -1/2"):
        fixed.e(0).subs(omega=1)
    reflected = HeckeAlgebraB(2, omega=-omega)
    assert (reflected.g(0) ** 2 * reflected.h(1, u)).subs(u=1) == reflected.g(0) ** 2 * reflected.s(1)
    assert (reflected.a(0) * reflected.h(1, u)).subs(u=1) == reflected.a(0) * reflected.s(1)


def test_tau_is_the_loop_weight():
    tau = ZZ["tau"].gen()
    for value in (None, 2, H.q() ** 2, QQ["q"].gen() ** 2, GF(7)(2)):
        e, module = TemperleyLiebAlgebraA(2, q=value).e(1), DyckModule(2, q=value)
        assert e**2 == tau * e == e * tau == SR.var("tau") * e
        assert (e - tau) * e == 0
        assert e * module("()") == tau * module("()") == module({"()": tau})


@pytest.mark.parametrize("value", [GF(5)(2), QQ["t"].gen(), SR.var("t"), CyclotomicField(3)["t"].gen()])
@pytest.mark.parametrize("q", [None, 2, QQ["v"].gen()])
def test_a_scalar_is_neither_lifted_nor_renamed(value, q):
    with pytest.raises(TypeError):
        HeckeAlgebraA(2, q=q)(value)


@pytest.mark.parametrize("x", [H.g(1), V("()()"), DyckModule(4, q=2)("()()")])
def test_a_float_is_no_scalar(x):
    for use in WAYS_TO_USE_A_SCALAR:
        with pytest.raises(TypeError):
            use(0.1, x)


def test_a_numpy_integer_is_a_scalar():
    for x in (H.g(1), V("()()")):
        assert np.int64(2) * x == x * np.int64(2) == 4 * x / np.int64(2) == x + x


def test_a_vector_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="needs 2 entries, not 1"):
        V.from_vector(vector([1]))


def test_inject_variables():
    scope = {}
    H.inject_variables(scope, verbose=False)
    T.inject_variables(scope, verbose=False)
    assert scope == {"g1": H.g(1), "g2": H.g(2), "e0": T.e(0), "e1": T.e(1)}


def test_an_algebra_takes_a_factorised_operator():
    A, B = HeckeAlgebraA(6), TemperleyLiebAlgebraB(3, omega=1)
    assert A(factorised_operator("A", 6, "()()()")) == A.s(2) * A.s(4) * A.h(3, 2)
    assert B(factorised_operator("B", 3, "1010")) == B.s(1) * B.h_bar(2)
    assert V.matrix(factorised_operator("A", 4, "()()")) == V.matrix(HeckeAlgebraA(4).s(2))
    with pytest.raises(TypeError):
        H(factorised_operator("B", 3, "1010"))


def test_a_module_takes_a_solution_with_tau_tied_to_q():
    psi, tau = homogeneous_solution("A", 4), -q_number(2)
    assert V(psi) == (1 + tau**2) * V("()()") + tau * V("(())")
    at_two = DyckModule(4, q=2)
    assert at_two(psi) == at_two(homogeneous_values("A", 4, tau=-5 * HALF)) == V(psi).subs(q=2)
    with pytest.raises(ValueError, match="length 6"):
        DyckModule(6)(psi)


def test_a_ballot_module_keeps_a_and_ties_taup_to_q():
    W, psi = BallotModule(3, omega=-HALF), homogeneous_solution("B", 3)
    vector = W(psi)
    assert vector["1010"] == psi["1010"]
    assert vector.subs(a=5) == W({"1010": 8 + q_number(2), "1210": 2, "3210": 5})
    with pytest.raises(TypeError, match="substitute a value for a first"):
        vector.subs(sqrt_q=2)


@pytest.mark.parametrize(
    ("module", "rates", "state"),
    [
        (DyckModule(6, q=SIXTH_ROOT**2), [1] * 5, lambda: ground_state("A", 6)),
        (DyckModule(5, q=SIXTH_ROOT**2), [1] * 4, lambda: homogeneous_solution("A", 5)),
        (BallotModule(3, sqrt_q=SIXTH_ROOT, omega=-HALF), [2, 1, 1], lambda: ground_state("B", 3, a=2)),
        (BallotModule(3, sqrt_q=SIXTH_ROOT, omega=-HALF), [2, 1, 1], lambda: homogeneous_solution("B", 3).subs(a=2)),
    ],
)
def test_the_hamiltonian_kills_a_ground_state_in_its_module(module, rates, state):
    generators = module.temperley_lieb_algebra().gens()
    vector = module(state())
    assert vector != 0 == sum(rate * (1 - e) for rate, e in zip(rates, generators, strict=True)) * vector


def test_the_exchange_equation_holds_in_the_module():
    Psi = V(qkz_solution("A", 4))
    assert V.temperley_lieb_algebra().R(2, "x2 - x3") * Psi == Psi.subs(x2="x3", x3="x2") != Psi


@pytest.mark.parametrize(
    "make",
    [
        lambda N: homogeneous_solution("A", N).table(box_counts=True),
        lambda N: homogeneous_solution("B", N).table(shorthand=True, rows=4),
        lambda N: DyckPaths(N).maximal_path().signed_boxes(1),
    ],
)
def test_tables_and_signed_boxes_copy_and_pickle(make):
    x = make(4)
    assert copy.copy(x) == copy.deepcopy(x) == loads(dumps(x)) == x != make(6)
    assert len({x, make(4), make(6)}) == 2


def test_pairs_may_be_typed_but_a_tableau_is_no_path():
    paths = DyckPaths(4)
    assert paths("[(1, 4), (2,3)]").word() == paths("Link pattern with pairs (1, 4), (2, 3)").word() == "(())"
    for key, fault in [
        ("[(1, 3), (2, 4)]", "arcs cross"),
        ("Link pattern with pairs (1, 3), (2, 4)", "arcs cross"),
        ("Link pattern with pairs (1, 2), (2, 4)", "each of the points"),
        (paths("(())").to_standard_tableau(), "rows of a tableau"),
    ]:
        with pytest.raises(ValueError, match=fault):
            paths(key)
