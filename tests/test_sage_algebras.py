"""The conversions to and from Sage's own algebras, and the bar involution."""

from itertools import product

import pytest
from sage.all import (
    GF,
    QQ,
    SR,
    ZZ,
    IwahoriHeckeAlgebra,
    LaurentPolynomialRing,
    Permutations,
    PolynomialRing,
    QuadraticField,
    SignedPermutations,
    algebras,
)
from sage.combinat.diagram_algebras import TemperleyLiebAlgebra

from sage_qkz import HeckeAlgebraA, HeckeAlgebraB, TemperleyLiebAlgebraA, TemperleyLiebAlgebraB

q = LaurentPolynomialRing(ZZ, "q").gen()
v = LaurentPolynomialRing(QQ, "v").gen()
root = LaurentPolynomialRing(ZZ, "sqrt_q").gen()
tau = ZZ["tau"].gen()
i = QuadraticField(-1, "i").gen()
half = QQ(1) / 2
u = SR.var("u")

PAIRS = {
    "same generators": lambda: (HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", q, -1 / q).T()),
    "Kazhdan and Lusztig's": lambda: (HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", q**2).T()),
    "eigenvalues exchanged": lambda: (HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", q**-2).T()),
    "the basis C'": lambda: (HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", q**2).Cp()),
    "a root of q": lambda: (HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", root**4).T()),
    "a user's variable": lambda: (HeckeAlgebraA(3, q=v), IwahoriHeckeAlgebra("A2", v**2).T()),
    "permutations": lambda: (HeckeAlgebraA(4, q=2), IwahoriHeckeAlgebra(Permutations(4), QQ(4)).T()),
    "a finite field": lambda: (HeckeAlgebraA(3, q=GF(11)(3)), IwahoriHeckeAlgebra("A2", GF(11)(9)).T()),
    "type B": lambda: (
        HeckeAlgebraB(3, q=2, q_to_omega=2 * i),
        IwahoriHeckeAlgebra(SignedPermutations(3), i.parent()(4)).T(),
    ),
    "type B, the other root": lambda: (
        HeckeAlgebraB(2, q=2, q_to_omega=i / 2),
        IwahoriHeckeAlgebra(SignedPermutations(2), i.parent()(4)).T(),
    ),
    "loops": lambda: (TemperleyLiebAlgebraA(4), TemperleyLiebAlgebra(4, -q - 1 / q)),
    "positive loops": lambda: (TemperleyLiebAlgebraA(4), TemperleyLiebAlgebra(4, q + 1 / q)),
    "tau": lambda: (TemperleyLiebAlgebraA(3), TemperleyLiebAlgebra(3, tau)),
    "blobs": lambda: (TemperleyLiebAlgebraB(3, q=2, omega=1), algebras.Blob(3, -5 * half, QQ(-2) / 5, QQ(1))),
    "scaled blobs": lambda: (TemperleyLiebAlgebraB(3, q=2, omega=1), algebras.Blob(3, 5 * half, QQ(6) / 5, QQ(3))),
}


def assert_isomorphism(ours, theirs):
    images = {x: x.to_sage(theirs) for x in ours.basis()}
    for x, image in images.items():
        assert image.parent() is theirs
        assert ours(image) == x
    for x, generator in product(images, ours.gens()):
        assert (x * generator).to_sage(theirs) == images[x] * images[generator]
        assert ours(images[generator] * images[x]) == generator * x


@pytest.mark.parametrize("name", PAIRS)
def test_the_conversions_are_inverse_isomorphisms(name):
    assert_isomorphism(*PAIRS[name]())


@pytest.mark.parametrize(
    "ours",
    [HeckeAlgebraA(3), HeckeAlgebraB(2, q=2, q_to_omega=2 * i), TemperleyLiebAlgebraA(3), TemperleyLiebAlgebraB(2)],
)
def test_each_algebra_has_one_of_sages(ours):
    theirs = ours.sage_algebra()
    assert_isomorphism(ours, theirs)
    x = ours.h(1, 2) * ours.gens()[0]
    assert theirs(x) == x.to_sage()


def test_the_generators_that_correspond():
    H, hecke = HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", q**2)
    assert (H(hecke.T()[2]), H(hecke.Cp()[2]), H(hecke.C()[2])) == (H.q() * H.g(2), H.s(2), -H.a(2))
    assert H.g(1).to_sage(hecke) == hecke.T()[1] / q
    assert H(H.sage_algebra().realization_of().Cp()[1, 2]) == H.s(1) * H.s(2)
    x = H.h(1, u) * H.h(2, u + 1)
    assert H(x.to_sage()) == x


@pytest.mark.parametrize(
    ("ours", "theirs", "message"),
    [
        (HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", q).T(), "must be q\\^2"),
        (HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", v**2).T(), "q="),
        (HeckeAlgebraA(3, q=2), IwahoriHeckeAlgebra("A2", QQ(9)).T(), "must be q\\^2"),
        (HeckeAlgebraA(3), IwahoriHeckeAlgebra("A3", q**2).T(), "generators differ"),
        (HeckeAlgebraA(3), IwahoriHeckeAlgebra(SignedPermutations(2), q**2).T(), "generators differ"),
        (HeckeAlgebraB(2), IwahoriHeckeAlgebra(SignedPermutations(2), q**2).T(), "equal parameters"),
        (HeckeAlgebraA(3), TemperleyLiebAlgebra(3, tau), "generators differ"),
        (TemperleyLiebAlgebraA(3), TemperleyLiebAlgebra(3, q), "loop weight must be"),
        (TemperleyLiebAlgebraA(3), TemperleyLiebAlgebra(4, tau), "generators differ"),
        (TemperleyLiebAlgebraB(2, q=2, omega=1), algebras.Blob(2, -5 * half, QQ(1), QQ(1)), "q2/q3 must be"),
        (TemperleyLiebAlgebraB(2, q=2, omega=0), algebras.Blob(2, -5 * half, QQ(0), QQ(0)), "q2/q3 must be"),
    ],
)
def test_algebras_that_differ_are_refused_both_ways(ours, theirs, message):
    with pytest.raises(TypeError, match=message):
        ours.one().to_sage(theirs)
    with pytest.raises(TypeError, match=message):
        ours(theirs.one())


def test_a_coefficient_that_sages_ring_lacks_is_refused():
    with pytest.raises(TypeError, match="larger base ring"):
        HeckeAlgebraA(3).h(1, 2).to_sage(IwahoriHeckeAlgebra("A2", q**2))
    with pytest.raises(TypeError, match="must be Sage's"):
        HeckeAlgebraA(3).g(1).to_sage(QQ)


def test_a_finite_field_is_not_lifted():
    with pytest.raises(TypeError, match="characteristics differ"):
        HeckeAlgebraA(3, q=GF(5)(2)).g(1).to_sage(IwahoriHeckeAlgebra("A2", QQ(4)))


def test_the_bar_involution_is_sages():
    H, T = HeckeAlgebraA(3), IwahoriHeckeAlgebra("A2", q**2).T()
    for x in T.basis():
        assert H((q**3 + 2) * x).bar() == H(((q**3 + 2) * x).bar())


@pytest.mark.parametrize("algebra", [HeckeAlgebraB, TemperleyLiebAlgebraB])
@pytest.mark.parametrize("names", [(), ("q", "q_to_omega", "q_to_u")])
def test_the_bar_involution_inverts_the_generators(algebra, names):
    A = algebra(2, **dict(zip(names, PolynomialRing(QQ, "r,s,t").gens(), strict=False)))
    x, y = A.q() * A.g(0) + A.q_to_omega(), A.g(1, u)
    assert [A.g(k).bar() * A.g(k) for k in (0, 1)] == [1, 1]
    assert x.bar() == ~A.q() * ~A.g(0) + ~A.q_to_omega() != x
    assert (x * y).bar() == x.bar() * y.bar()
    assert (x * y).bar().bar() == x * y
    assert all(z.bar() == z for z in (A.a(0), A.s(1), A.h(1, u), A.h_bar(3)))


@pytest.mark.parametrize("value", [2, v + 1, GF(5)(2)])
def test_there_is_no_bar_involution_that_cannot_invert_q(value):
    with pytest.raises(ValueError, match="bar involution needs"):
        HeckeAlgebraA(2, q=value).g(1).bar()
