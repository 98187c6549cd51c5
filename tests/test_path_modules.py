"""The Dyck and Ballot modules, against the products in the algebras and the words of Section 2.4."""

import pickle
from itertools import product

import pytest
from sage.all import GF, QQ, SR, DyckWord, TestSuite, matrix

from sage_qkz import (
    BallotModule,
    DyckModule,
    HeckeAlgebraA,
    HeckeAlgebraB,
    TemperleyLiebAlgebraA,
    TemperleyLiebAlgebraB,
)

F = GF(10007)
u, v = SR.var("u v")


def finite(module, N):
    return module(N, q=F(17), **({"q_to_omega": F(91)} if module is BallotModule else {}))


@pytest.mark.parametrize("module", [DyckModule, BallotModule])
@pytest.mark.parametrize("N", [1, 3, 4])
def test_sages_test_suite(module, N):
    TestSuite(module(N)).run(raise_on_failure=True)


@pytest.mark.parametrize(("module", "N"), [*product([DyckModule], range(1, 9)), *product([BallotModule], range(1, 7))])
def test_the_words_of_the_paths_span_the_same_module(module, N):
    V = finite(module, N)
    words = {path: V.word(path) for path in V.paths()}
    assert len(set(words.values())) == V.dimension()
    for e, path in product(V.temperley_lieb_algebra().gens(), words):
        assert e * words[path] == sum(c * words[image] for image, c in e * V(path))


@pytest.mark.parametrize(("module", "N"), [(DyckModule, 4), (DyckModule, 5), (BallotModule, 3), (BallotModule, 4)])
def test_the_matrices_are_an_irreducible_representation(module, N):
    V = finite(module, N)
    T = V.temperley_lieb_algebra()
    matrices = {x: V.matrix(x) for x in T.basis()}
    for x, e in product(matrices, T.gens()):
        assert V.matrix(x * e) == matrices[x] * matrices[e]
    # By Burnside's theorem the module is irreducible when the algebra gives all matrices (Remarks 2 and 3).
    assert matrix([m.list() for m in matrices.values()]).rank() == V.dimension() ** 2


@pytest.mark.parametrize(("module", "hecke"), [(DyckModule, HeckeAlgebraA), (BallotModule, HeckeAlgebraB)])
def test_generic_matrices_act_on_columns(module, hecke):
    V, H = module(4), hecke(4)
    x, y = H.h(1, u) * H.g(2, v), H.g(H.index_set()[0], u) * H.s(3)
    vector = V.an_element()
    assert V.matrix(x).is_sparse()
    assert V.matrix(x * y) == V.matrix(x) * V.matrix(y) != V.matrix(y) * V.matrix(x)
    assert (x * y) * vector == x * (y * vector) == V.from_vector(V.matrix(x * y) * vector.to_vector())
    assert V.matrix(2) == 2
    assert V.matrix(0) == 0
    assert pickle.loads(pickle.dumps(x * vector)) == x * vector


def test_a_path_is_accepted_in_every_form():
    V = DyckModule(4)
    assert len({V(path) for path in ("01210", [0, 1, 2, 1, 0], "UUDD", DyckWord("(())"))}) == 1
    assert V({"(())": 2, "01210": 1, "UDUD": 0}) == 3 * V("01210")
    assert (V("01210") / 2)[DyckWord("(())")] == QQ(1) / 2
    assert V(0) == V.zero()


def test_symbolic_scalars_and_subs():
    V, q = DyckModule(4), SR.var("q")
    assert q**u * V("01210") == V("01210") * q**u == V.q() ** u * V("01210")
    assert (q**u * V("01210")).subs(q=2, u=3) == 8 * DyckModule(4, q=2)("01210")


@pytest.mark.parametrize(
    ("work", "error", "message"),
    [
        (lambda: DyckModule(4)("0121"), ValueError, "not a Dyck path of length 4"),
        (lambda: DyckModule(4)(1), ValueError, "not a Dyck path of length 4"),
        (lambda: DyckModule(4)("01210")["21210"], ValueError, "not a Dyck path of length 4"),
        (lambda: DyckModule(4, q=2)(DyckModule(4, q=3)("01210")), TypeError, "is not in"),
        (lambda: DyckModule(4, q=2)("01210") + DyckModule(4, q=3)("01210"), TypeError, "unsupported operand"),
        (lambda: DyckModule(4)("01210") * TemperleyLiebAlgebraA(4).e(1), TypeError, "unsupported operand"),
        (lambda: TemperleyLiebAlgebraA(4, q=2).e(1) * DyckModule(4, q=3)("01210"), TypeError, "unsupported operand"),
        (lambda: TemperleyLiebAlgebraB(4).e(0) * DyckModule(4)("01210"), TypeError, "unsupported operand"),
        (lambda: DyckModule(4).matrix(TemperleyLiebAlgebraA(5).e(4)), TypeError, "no homomorphism"),
        (lambda: DyckModule(80).matrix(1), MemoryError, "needs about"),
        (lambda: BallotModule(2, omega=-1), ZeroDivisionError, r"\[omega \+ 1\]"),
    ],
)
def test_refusals(work, error, message):
    with pytest.raises(error, match=message):
        work()
