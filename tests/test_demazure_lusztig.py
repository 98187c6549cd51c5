"""The action on functions, against the paper's formulas evaluated at points."""

import pickle
from fractions import Fraction

import pytest
from sage.all import GF, QQ, RR, SR, ZZ, LaurentPolynomialRing, PolynomialRing
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_qkz import DemazureLusztigAction, HeckeAlgebraA, HeckeAlgebraB, TemperleyLiebAlgebraA

ACTION = DemazureLusztigAction("B", 3, lambda_="lambda", omega="omega", delta="delta")
RING = ACTION.ring()
Z1, Z2, Z3, Q = RING.gens()[:4]
# The values of z1, z2, z3 and q, and of the square roots of q^delta, q^lambda and q^omega.
POINT, ROOTS = [QQ(3), QQ(5), QQ(7), QQ(2)], [QQ(11), QQ(13), QQ(17)]

exponents = st.tuples(*[st.integers(-3, 3)] * 4).map(lambda e: (*e, 0, 0, 0))
polynomials = st.dictionaries(exponents, st.integers(-5, 5).filter(bool), min_size=1, max_size=3).map(RING)


def at(f, z):
    return f(*z, POINT[3], *(root**2 for root in ROOTS))


def bracket(x):
    return (x - 1 / x) / (POINT[3] - 1 / POINT[3])


@given(polynomials, polynomials)
@settings(max_examples=15)
def test_generators_match_the_formulas_of_section_3_2(above, below):
    f = above / (below**2 + 1)
    (z1, z2, z3, q), (d, _, w) = POINT, ROOTS

    def k(x):
        return bracket(x * w * d) * bracket(x * w / d)

    x, here = z2 / z3, at(f, (z1, z2, z3))
    bulk = (bracket(x * q) * at(f, (z1, z3, z2)) + bracket(x / q) * here) / bracket(x)
    boundary = (k(z1) * at(f, (1 / z1, z2, z3)) - k(1 / z1) * here) / (bracket(z1**2) * bracket(w**2 * q))
    assert at(ACTION.a(2, f), POINT[:3]) == bulk
    assert at(ACTION.a(0, f), POINT[:3]) == boundary
    assert at(ACTION.pi(3, f), POINT[:3]) == at(f, (z1, z2, 1 / (ROOTS[1] ** 2 * z3)))


@given(polynomials)
@settings(max_examples=10)
def test_defining_relations(f):
    def word(*indices):
        result = f
        for i in reversed(indices):
            result = ACTION.g(i, result)
        return result

    w = RING("q_to_omega")
    assert word(1, 1) == (Q - Q**-1) * word(1) + f
    assert word(0, 0) == -(w + w**-1) * word(0) - f
    assert word(1, 2, 1) == word(2, 1, 2)
    assert word(0, 1, 0, 1) == word(1, 0, 1, 0)
    assert word(0, 2) == word(2, 0)


def test_hecke_elements_act_as_their_factors():
    H, f = HeckeAlgebraB(3), Z1**2 * Z2**-4 + Z3**2
    assert ACTION(H.h(2, "u") * H.h_bar(3) * H.a(1), f) == ACTION.h(2, "u", ACTION.h_bar(3, ACTION.a(1, f)))
    assert ACTION(H.h_bar(0), f) == ACTION.h_bar(0, f)
    assert ACTION(HeckeAlgebraA(2).s(1), f) == ACTION.s(1, f)
    assert ACTION(H.zero(), f) == 0


def test_numerical_parameters():
    action = DemazureLusztigAction("B", 2, q=Fraction(3, 2), omega=2, lambda_=1, a=5)
    generic = DemazureLusztigAction("B", 2, omega=2, lambda_=1)
    f, g = action.ring().gen(0) ** 2, generic.ring().gen(0) ** 2
    expected = generic.s(0, g)(QQ(3), QQ(7), QQ((3, 2)), QQ(5))
    for H in (HeckeAlgebraB(2), HeckeAlgebraB(2, q=QQ((3, 2)), omega=2)):
        assert action(H.s(0), f)(QQ(3), QQ(7)) == expected
    assert pickle.loads(pickle.dumps(action)) == action != generic


def test_any_ring_with_the_right_names():
    action = DemazureLusztigAction("A", 2)
    c, q, z2, z1 = LaurentPolynomialRing(ZZ, "c, q, z2, z1").gens()
    result = action.s(1, c * z1**2)
    assert result == c * (q * z1**2 - q**-1 * z2**2)
    assert result.parent().variable_names() == ("c", "q", "z2", "z1")
    forms = [PolynomialRing(QQ, "z1").gen() ** 2, LaurentPolynomialRing(ZZ, "z1").gen() ** 2, SR("z1^2")]
    assert {str(action.s(1, f)) for f in forms} == {"z1^2*q - z2^2*q^-1"}
    assert (
        str(DemazureLusztigAction("B", 2).pi(1, q * LaurentPolynomialRing(ZZ, "c, q, z2, z1")("z1"))) == "z2*sqrt_q^2"
    )


@pytest.mark.parametrize(
    ("work", "error", "message"),
    [
        (lambda: ACTION.s(3, Z1), ValueError, "between 0 and 2"),
        (lambda: DemazureLusztigAction("A", 3).s(0, 1), ValueError, "between 1 and 2"),
        (lambda: DemazureLusztigAction("A", 3, omega=1), ValueError, "type B only"),
        (lambda: DemazureLusztigAction("B", 3, omega=-1), ZeroDivisionError, r"\[omega \+ 1\]"),
        (lambda: DemazureLusztigAction("B", 3, omega=0.5), TypeError, "exact"),
        (lambda: DemazureLusztigAction("B", 3, a=1, delta=1), ValueError, "not both"),
        (lambda: DemazureLusztigAction("B", 3, a=0), ValueError, "other than 0"),
        (lambda: DemazureLusztigAction("A", 3, q=1), ValueError, "no value at q"),
        (lambda: DemazureLusztigAction("A", 10**9), MemoryError, "needs about"),
        (lambda: DemazureLusztigAction("B", 3).s(1, Z1), ValueError, "q_to_delta is not a variable"),
        (lambda: ACTION.s(1, SR("x1^2")), ValueError, "z1 to z3"),
        (lambda: ACTION.s(1, SR("z4^2")), ValueError, "z1 to z3"),
        (lambda: ACTION.s(1, SR("0.5*z1")), TypeError, "rational function"),
        (lambda: ACTION.s(1, SR("sin(z1)")), TypeError, "sin"),
        (lambda: ACTION.s(1, RR(1)), TypeError, "over QQ"),
        (lambda: ACTION.s(1, "z1"), TypeError, "over QQ"),
        (lambda: ACTION.s(1, QQ["q"].fraction_field()["z1"].gen()), TypeError, "one flat ring"),
        (lambda: ACTION(TemperleyLiebAlgebraA(3).e(1), Z1), TypeError, "Hecke algebra"),
        (lambda: ACTION(HeckeAlgebraA(4).g(1), Z1), ValueError, "more generators"),
        (lambda: ACTION(HeckeAlgebraA(3, q=2).g(1), Z1), ValueError, "another q"),
        (lambda: ACTION(HeckeAlgebraA(3, q=GF(7)(2)).g(1), Z1), TypeError, "generic or rational"),
    ],
)
def test_refusals(work, error, message):
    with pytest.raises(error, match=message):
        work()
