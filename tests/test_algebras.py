"""The Hecke and Temperley-Lieb algebras: their relations, and their products against Sage's own algebras."""

import pickle
from itertools import combinations, product
from math import comb, factorial

import pytest
from sage.all import GF, QQ, SR, Algebras, CyclotomicField, IwahoriHeckeAlgebra, Permutation, TestSuite, algebras, prod
from sage.combinat.diagram_algebras import TemperleyLiebAlgebra

from sage_qkz import HeckeAlgebraA, HeckeAlgebraB, TemperleyLiebAlgebraA, TemperleyLiebAlgebraB, q_number

HECKE = [HeckeAlgebraA, HeckeAlgebraB]
QUOTIENTS = [TemperleyLiebAlgebraA, TemperleyLiebAlgebraB]
TYPE_B = [HeckeAlgebraB, TemperleyLiebAlgebraB]
F = GF(10007)
ZETA = CyclotomicField(12).gen()
POINTS = {"generic": (), "rational": (QQ(2) / 3, 5), "finite": (F(17), F(91)), "root of unity": (ZETA**4, ZETA)}
u, v, omega, nu, delta = SR.var("u v omega nu delta")


def make(algebra, N, point="generic"):
    names = ("q", "q_to_omega") if algebra in TYPE_B else ("q",)
    return algebra(N, **dict(zip(names, POINTS[point], strict=False)))


@pytest.mark.parametrize("algebra", HECKE + QUOTIENTS)
@pytest.mark.parametrize(("N", "point"), [(1, "generic"), (3, "generic"), (2, "finite"), (2, "root of unity")])
def test_sages_test_suite(algebra, N, point):
    A = make(algebra, N, point)
    assert A in Algebras(A.base_ring()).WithBasis().FiniteDimensional()
    TestSuite(A).run(raise_on_failure=True)


@pytest.mark.parametrize("algebra", QUOTIENTS)
def test_sages_test_suite_for_diagrams(algebra):
    TestSuite(algebra(3).diagrams()).run(raise_on_failure=True)


@pytest.mark.parametrize("algebra", HECKE + QUOTIENTS)
@pytest.mark.parametrize("point", POINTS)
def test_hecke_relations_in_all_three_presentations(algebra, point):
    A = make(algebra, 4, point)
    g, a, s, q = A.g, A.a, A.s, A.q()
    for i in (1, 2, 3):
        assert (g(i) - q) * (g(i) + 1 / q) == 0 == a(i) * s(i) == s(i) * a(i)
        assert (a(i), s(i)) == (q - g(i), 1 / q + g(i))
    for i in (1, 2):
        assert g(i) * g(i + 1) * g(i) == g(i + 1) * g(i) * g(i + 1)
        for x in (a, s):
            assert x(i) ** 2 == (q + 1 / q) * x(i)
            assert x(i) * x(i + 1) * x(i) - x(i) == x(i + 1) * x(i) * x(i + 1) - x(i + 1)
    for i, j in combinations(A.index_set(), 2):
        assert (g(i) * g(j) == g(j) * g(i)) == (j - i > 1)
    if algebra in TYPE_B:
        w = A.q_to_omega()
        assert (g(0) + w) * (g(0) + 1 / w) == 0 == a(0) * s(0) == s(0) * a(0)
        assert (a(0), s(0)) == ((-1 / w - g(0)) / (q * w - 1 / (q * w)), (w + g(0)) / (q * w - 1 / (q * w)))
        assert g(0) * g(1) * g(0) * g(1) == g(1) * g(0) * g(1) * g(0)
        for x in (a, s):
            assert x(0) ** 2 == (w - 1 / w) / (q * w - 1 / (q * w)) * x(0)
            assert x(0) * x(1) * x(0) * x(1) - x(0) * x(1) == x(1) * x(0) * x(1) * x(0) - x(1) * x(0)


@pytest.mark.parametrize("algebra", QUOTIENTS)
@pytest.mark.parametrize("point", POINTS)
def test_temperley_lieb_relations(algebra, point):
    T = make(algebra, 5, point)
    e = T.algebra_generators()
    for i, j in product(T.index_set(), repeat=2):
        if i == j:
            assert e[i] ** 2 == -(T.q_number(2) if i else T.q_number(omega) / T.q_number(omega + 1)) * e[i]
        elif abs(i - j) == 1:
            assert (e[i] * e[j] * e[i] == e[i]) == (i > 0)
        else:
            assert e[i] * e[j] == e[j] * e[i]


@pytest.mark.parametrize("algebra", HECKE + QUOTIENTS)
def test_baxterised_relations_with_symbols(algebra):
    A = algebra(4)
    for x in [A.g, A.h, A.R] if algebra in QUOTIENTS else [A.g, A.h]:
        assert x(2, u) * x(3, u + v) * x(2, v) == x(3, v) * x(2, u + v) * x(3, u)
        assert x(2, u) * x(3, u - v) * x(2, v) != x(3, v) * x(2, u - v) * x(3, u)
        assert x(1, u) * x(3, v) == x(3, v) * x(1, u)
    for i in A.index_set():
        assert A.g(i, u) * A.g(i, -u) == 1
    if algebra in TYPE_B:
        g, h = A.g, A.h
        assert g(0, v) * g(1, u + v) * g(0, u) * g(1, u - v) == g(1, u - v) * g(0, u) * g(1, u + v) * g(0, v)
        assert h(0, v - u) * h(1, v) * h(0, u + v) * h(1, u) == h(1, u) * h(0, u + v) * h(1, v) * h(0, v - u)
        assert h(0, v) * h(1, u + v) * h(0, u) * h(1, u - v) != h(1, u - v) * h(0, u) * h(1, u + v) * h(0, v)
        assert g(0, u) * g(2, v) == g(2, v) * g(0, u)


@pytest.mark.parametrize("k", [-4, -3, -2, -1, 1, 2, 3, 4, 5])
def test_the_half_tile_is_a_special_h0(k):
    H = HeckeAlgebraB(1)
    assert H.h_bar(k) == H.h(0, k, nu=omega + k % 2)


def test_the_half_tile_at_zero_is_a_limit():
    H = HeckeAlgebraB(1)
    assert H.h_bar(0) == H.h(0, u, nu=omega).map_coefficients(lambda c: c.subs(u=0))


@pytest.mark.parametrize("N", range(1, 5))
def test_dimensions(N):
    expected = [factorial(N), 2**N * factorial(N), comb(2 * N, N) // (N + 1), comb(2 * N, N)]
    for algebra, dimension in zip(HECKE + QUOTIENTS, expected, strict=True):
        A = make(algebra, N, "finite")
        assert A.dimension() == len({A.reduced_word(index) for index in A.basis().keys()}) == dimension  # noqa: SIM118


@pytest.mark.parametrize(("algebra", "N"), list(zip(HECKE + QUOTIENTS, (4, 3, 6, 5), strict=True)))
def test_reduced_words_are_shortest_words_for_the_basis(algebra, N):
    A = make(algebra, N, "finite")
    generators = A.algebra_generators()
    distance, level, length = {}, {A.one_basis()}, 0
    while level:
        distance |= dict.fromkeys(level, length)
        level = {w for index in level for x in generators for w in (A(index) * x).support()} - distance.keys()
        length += 1
    assert len(distance) == A.dimension()
    for index, length in distance.items():
        word = A.reduced_word(index)
        assert (A.prod(generators[i] for i in word), len(word)) == (A(index), length)


def assert_isomorphic(A, image_of_basis, pairs):
    def image(x):
        return sum(c * image_of_basis[index] for index, c in x)

    for left, right in pairs:
        assert image(A(left) * A(right)) == image_of_basis[left] * image_of_basis[right], (left, right)


def test_type_a_products_against_iwahori_hecke():
    H = make(HeckeAlgebraA, 4, "rational")
    T = IwahoriHeckeAlgebra("A3", H.q(), -1 / H.q()).T()
    # Sage's reduced word of a permutation is independent of the package's.
    images = {w: T.prod(T[i] for i in w.reduced_word()) for w in H.basis().keys()}  # noqa: SIM118
    assert_isomorphic(H, images, product(images, repeat=2))


@pytest.mark.parametrize("N", [2, 3])
def test_type_b_products_against_ariki_koike(N):
    H = make(HeckeAlgebraB, N, "rational")
    q, w = H.q(), H.q_to_omega()
    LT = algebras.ArikiKoike(2, N, q=q**2, u=[-w, -1 / w], R=QQ).LT()
    g = [LT.T(i) / (q if i else 1) for i in range(N)]
    images = {index: prod((g[i] for i in H.reduced_word(index)), LT.one()) for index in H.basis().keys()}  # noqa: SIM118
    factors = list(images) if N == 2 else [x.support_of_term() for x in H.gens()]
    assert_isomorphic(H, images, product(images, factors))


def test_products_against_sages_temperley_lieb():
    T = make(TemperleyLiebAlgebraA, 4, "rational")
    theirs = TemperleyLiebAlgebra(4, -T.q_number(2), QQ)
    images = {d: theirs([list(pair) for pair in d.pairs()]) for d in T.diagrams()}
    assert_isomorphic(T, images, product(images, repeat=2))


@pytest.mark.parametrize("N", [3, 4])
def test_products_against_sages_blob_algebra(N):
    T = make(TemperleyLiebAlgebraB, N, "rational")
    theirs = algebras.Blob(N, -T.q_number(2), -T.q_number(omega) / T.q_number(omega + 1), QQ(1))
    diagrams = theirs.basis().keys()
    images = {
        d: theirs.monomial(diagrams(d.blobs(), [pair for pair in d.pairs() if pair not in d.blobs()]))
        for d in T.diagrams()
    }
    assert_isomorphic(T, images, product(images, repeat=2))


def test_the_comparison_notices_a_wrong_loop_weight():
    T = make(TemperleyLiebAlgebraA, 2, "rational")
    theirs = TemperleyLiebAlgebra(2, T.q_number(2), QQ)
    images = {d: theirs([list(pair) for pair in d.pairs()]) for d in T.diagrams()}
    with pytest.raises(AssertionError):
        assert_isomorphic(T, images, product(images, repeat=2))


@pytest.mark.parametrize(("hecke", "quotient"), list(zip(HECKE, QUOTIENTS, strict=True)))
def test_the_quotient_map_is_a_surjective_homomorphism(hecke, quotient):
    H, T = make(hecke, 3, "finite"), make(quotient, 3, "finite")
    phi = H.quotient_map()
    assert (phi.domain(), phi.codomain()) == (H, T)
    assert phi.category_for().is_subcategory(Algebras(F))
    assert [phi(H.a(i)) for i in H.index_set()] == [-e for e in T.gens()]
    for x, y in product(H.basis(), H.gens()):
        assert phi(x * y) == phi(x) * phi(y)
    assert phi.matrix().rank() == T.dimension()


def test_the_baxterised_elements_map_to_r_and_k():
    H, T = HeckeAlgebraB(2), TemperleyLiebAlgebraB(2)
    assert H.quotient_map()(H.g(0, u, nu=delta) * H.g(1, v)) == T.K(u) * T.R(1, v)


def test_coercions_follow_the_generators_and_the_parameters():
    assert (HeckeAlgebraA(2).g(1) * HeckeAlgebraB(3).g(0)).parent() is HeckeAlgebraB(3)
    assert HeckeAlgebraA(2).a(1) + TemperleyLiebAlgebraB(3).e(1) == 0
    assert not HeckeAlgebraA(3).has_coerce_map_from(TemperleyLiebAlgebraA(3))
    assert not HeckeAlgebraA(3).has_coerce_map_from(HeckeAlgebraB(1))
    rational, finite = HeckeAlgebraA(2, q=2), HeckeAlgebraA(2, q=GF(5)(2))
    assert (rational.base_ring(), finite.base_ring()) == (QQ, GF(5))
    for one, other in [
        (rational, finite),
        (rational, HeckeAlgebraA(2, q=3)),
        (rational, HeckeAlgebraA(2)),
        (HeckeAlgebraB(2, omega=1), HeckeAlgebraB(2, omega=2)),
        (TemperleyLiebAlgebraB(2, q=1, omega=1), TemperleyLiebAlgebraB(2, q=1, omega=2)),
    ]:
        assert one.gens()[0] != other.gens()[0]
        with pytest.raises(TypeError):
            one.gens()[0] * other.gens()[0]
        with pytest.raises(TypeError, match="do not specialise"):
            other(one.gens()[0])


@pytest.mark.parametrize("algebra", TYPE_B)
@pytest.mark.parametrize(
    "parameters",
    [
        {"q": F(17), "q_to_omega": F(91), "q_to_u": F(5), "q_to_nu": F(1234)},
        {"sqrt_q": 3, "omega": "-1/2", "q_to_u": 5, "q_to_nu": 7},
        {"omega": "u + 1/2"},
    ],
)
def test_specialising_commutes_with_building(algebra, parameters):
    def build(A):
        return A.g(0, u) * A.h(1, omega + 2) * A.h_bar(3) * A.h(0, u + 1) * A.g(1, -u)

    special = algebra(2, **parameters)
    assert special(build(HeckeAlgebraB(2))) == build(special)
    assert pickle.loads(pickle.dumps(special)) is special
    assert pickle.loads(pickle.dumps(build(special))) == build(special)


def test_subs_moves_an_element_to_the_right_algebra():
    x = TemperleyLiebAlgebraB(2).K(u) * TemperleyLiebAlgebraB(2).R(1, v)
    level_one = TemperleyLiebAlgebraB(2, omega="-1/2")
    assert x.subs({omega: "-1/2", u: v, v: u}) == level_one.K(v) * level_one.R(1, u)
    assert x.subs(omega="-1/2").parent() is level_one
    assert x.subs(u=0, v=0) == 1
    reflected = HeckeAlgebraB(1, omega=-omega)
    assert reflected.h(0, reflected.omega() + nu) == -reflected.a(0) == -HeckeAlgebraB(1).a(0).subs(omega=-omega)
    with pytest.raises(ValueError, match="generic"):
        HeckeAlgebraA(2, q=2).g(1).subs(q=3)


@pytest.mark.parametrize("q", [SR.var("q"), QQ["q"].gen()])
def test_a_users_own_variable_q_works(q):
    H = HeckeAlgebraA(2)
    assert (H.g(1) - q) * (1 / q + H.g(1)) == 0
    assert q + 1 / q == q_number(2) == q + 1 / q
    assert q * H.g(1) == H.g(1) * q == H.q() * H.g(1) == H.g(1) / (1 / q)
    assert H.q() != q + 1
    assert H.q() != u


def test_q_equal_to_one_gives_the_group_algebra():
    H = HeckeAlgebraA(3, q=1)
    assert H.g(1) * H.g(2) * H.g(1) ** 3 == H(Permutation([3, 2, 1]))
    assert H.h(1, "1/2") == 2 + H.g(1)
    T = TemperleyLiebAlgebraB(2, q=1, omega=2)
    assert T.e(0) ** 2 == -QQ(2) / 3 * T.e(0)
    assert T.K(3, delta=2) == T(TemperleyLiebAlgebraB(2).K(3, delta=2).map_coefficients(lambda c: c.subs(omega=2)))


@pytest.mark.parametrize("algebra", HECKE + QUOTIENTS)
def test_inverses(algebra):
    A = make(algebra, 3, "finite")
    x = A.g(1) * A.g(2) + 3 * A.gens()[0] + 7
    assert x * ~x == 1 == x**-2 * x**2 == x / x
    assert 2 / x == 2 * ~x == F(2) / x
    for singular in (A.zero(), A.s(1) * x):
        with pytest.raises(ZeroDivisionError, match="not invertible"):
            singular.inverse()


def test_the_normal_form_modulo_the_left_ideal():
    H = make(HeckeAlgebraB, 3, "finite")
    for indices in ([0], [1, 2], [0, 2], [0, 1]):
        ideal = H.submodule([x * H.a(k) for x in H.basis() for k in indices])
        forms = [x.modulo(indices) for x in H.basis()]
        assert not any((x * H.a(k)).modulo(indices) for x in H.basis() for k in indices)
        assert not any(ideal.reduce(x - form) for x, form in zip(H.basis(), forms, strict=True))


def test_the_boundary_parameter_a():
    T = TemperleyLiebAlgebraB(1)
    a = -q_number(omega + 1) / (q_number((omega - delta) / 2) * q_number((omega + delta) / 2))
    assert T.K(u, a=a) == T.K(u)
    assert T.K(u, a=0) == 1


@pytest.mark.parametrize(
    ("work", "error", "message"),
    [
        (lambda: HeckeAlgebraA(0), ValueError, "N must be at least 1"),
        (lambda: HeckeAlgebraA(2.5), TypeError, "N must be an integer"),
        (lambda: HeckeAlgebraB(10**9), MemoryError, "needs about"),
        (lambda: HeckeAlgebraA(3, q=0), ValueError, "q must not be 0"),
        (lambda: HeckeAlgebraA(3, omega=1), TypeError, "no parameter omega"),
        (lambda: HeckeAlgebraB(3, q=2), ValueError, "give q_to_omega"),
        (lambda: HeckeAlgebraB(3, q=2, omega=1, q_to_omega=2), ValueError, "not both"),
        (lambda: HeckeAlgebraB(3, q=1, omega=1), ZeroDivisionError, "a_0 is undefined"),
        (lambda: TemperleyLiebAlgebraB(3, q=2, q_to_omega=-QQ(1) / 2), ZeroDivisionError, r"\[omega \+ 1\] vanishes"),
        (lambda: HeckeAlgebraA(3).g(0), ValueError, "between 1 and 2"),
        (lambda: HeckeAlgebraA(1).g(1), ValueError, "no generator"),
        (lambda: HeckeAlgebraA(3)([1, 1, 2]), ValueError, "is not in"),
        (lambda: HeckeAlgebraA(3)(HeckeAlgebraB(3).g(0)), TypeError, "no homomorphism"),
        (lambda: HeckeAlgebraA(3).g(1) * 0.5, TypeError, "unsupported operand"),
        (lambda: HeckeAlgebraA(3).h(1, 0), ZeroDivisionError, r"\[u\] = \[0\] vanishes"),
        (lambda: HeckeAlgebraA(3, q=ZETA).g(1, 5), ZeroDivisionError, r"\[u \+ 1\] = \[6\] vanishes"),
        (lambda: HeckeAlgebraA(2, q=ZETA**3)(HeckeAlgebraA(2).h(1, 2)), ZeroDivisionError, r"/\[2\] has a pole"),
        (lambda: HeckeAlgebraB(2).g(0, (omega + nu) / 2), ZeroDivisionError, r"\[\(omega \+ nu\)/2 - u\]"),
        (lambda: HeckeAlgebraB(2).h(0, 0), ZeroDivisionError, r"\[u\] = \[0\]"),
        (lambda: HeckeAlgebraB(2).h_bar(u), TypeError, "k must be an integer"),
        (lambda: HeckeAlgebraB(2, q=ZETA**4, omega=0).h_bar(3), ZeroDivisionError, r"\[k\] = \[3\] vanishes"),
        (lambda: HeckeAlgebraB(2, q=GF(8, "z").gen(), omega=1).h_bar(0), ZeroDivisionError, "characteristic 2"),
        (lambda: TemperleyLiebAlgebraB(2).R(0, u), ValueError, "i must be at least 1"),
        (lambda: TemperleyLiebAlgebraB(2).K(u, delta=1, a=1), ValueError, "not both"),
        (lambda: TemperleyLiebAlgebraB(2, omega=0).K(1, a=1), ZeroDivisionError, r"k\(-u, delta\)"),
        (lambda: TemperleyLiebAlgebraA(2).diagrams()([(1, 2)]), ValueError, "does not pair"),
        (lambda: TemperleyLiebAlgebraA(1).diagrams()([(1, -1)], [(1, -1)]), ValueError, "no blobs"),
        (lambda: TemperleyLiebAlgebraB(2).diagrams()([(1, -1), (2, -2)], [(2, -2)]), ValueError, "cannot reach"),
    ],
)
def test_refusals(work, error, message):
    with pytest.raises(error, match=message):
        work()
