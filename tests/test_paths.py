import itertools
import pickle

import numpy as np
import pytest
from sage.all import ZZ, DyckWord, DyckWords, TestSuite, binomial, catalan_number, set_random_seed
from hypothesis import given, strategies

from sage_qkz import BallotPaths, DyckPaths


def by_brute_force(paths, N):
    ends = {DyckPaths: lambda h: h[0] == 0 and h[-1] == N % 2, BallotPaths: lambda h: h[-1] == 0}[paths]
    walks = (
        tuple(itertools.accumulate(steps, initial=first))
        for first in range(N + 1)
        for steps in itertools.product((-1, 1), repeat=N)
    )
    return sorted(heights for heights in walks if min(heights) >= 0 and ends(heights))


@pytest.mark.parametrize("paths", [DyckPaths, BallotPaths])
@pytest.mark.parametrize("N", range(1, 9))
def test_enumeration(paths, N):
    expected, P = by_brute_force(paths, N), paths(N)
    assert [path.heights() for path in P] == expected
    assert P.cardinality() == len(expected)
    assert [P.rank(heights) for heights in expected] == list(range(len(expected)))
    assert [P.unrank(rank).heights() for rank in range(len(expected))] == expected
    assert P.maximal_path().heights() == max(expected, key=sum)


@pytest.mark.parametrize("paths", [DyckPaths, BallotPaths])
@pytest.mark.parametrize("N", [1, 2, 5, 6])
def test_sage_conventions(paths, N):
    TestSuite(paths(N)).run(raise_on_failure=True)
    path = paths(N).an_element()
    assert pickle.loads(pickle.dumps(path)).parent() is paths(ZZ(N)) is paths(np.int8(N))


def test_dyck_paths_are_sages_dyck_words():
    assert set(DyckPaths(8)) == set(DyckWords(4))
    assert set(DyckPaths(7)) == set(DyckWords(4, 3))
    assert DyckPaths(6)("UUDDUD").area() == DyckWord("(())()").area()
    assert (DyckPaths(60).cardinality(), BallotPaths(60).cardinality()) == (catalan_number(30), binomial(60, 30))


def test_random_elements_reach_every_path():
    set_random_seed(0)
    assert {BallotPaths(4).random_element() for _ in range(100)} == set(BallotPaths(4))


@pytest.mark.parametrize(
    ("paths", "path", "i", "image"),
    [
        (DyckPaths, "0101210", 2, "0121210"),
        (DyckPaths, "0121010", 2, "0121010"),
        (DyckPaths, "0123210", 1, "0101010"),
        (DyckPaths, "012323210", 1, "010101010"),
        (DyckPaths, "0121210", 5, "0121010"),
        (BallotPaths, "43210", 1, "23210"),
        (BallotPaths, "43210", 3, "21010"),
        (BallotPaths, "01210", 0, "21210"),
        (BallotPaths, "21010", 0, "21010"),
    ],
)
def test_generators_act_as_in_propositions_1_and_2(paths, path, i, image):
    P = paths(len(path) - 1)
    assert P(path).e(i) == P(image)


@given(strategies.sampled_from([DyckPaths, BallotPaths]), strategies.integers(1, 40), strategies.data())
def test_every_spelling_of_a_path_is_read(paths, N, data):
    P = paths(N)
    path = P.unrank(data.draw(strategies.integers(0, int(P.cardinality()) - 1)))
    heights = [int(height) for height in path.heights()]
    steps = "".join("U" if low < high else "D" for low, high in itertools.pairwise(heights))
    texts = [separator.join(map(str, heights)) for separator in ("", ",", " ", ", ", ";")]
    texts += [str(heights), str(tuple(heights)), steps, steps.lower(), steps.replace("U", "(").replace("D", ")")]
    for spelling in (heights, tuple(heights), np.array(heights), *texts, f"\ufeff {steps}\n"):
        assert P(spelling) == path


@pytest.mark.parametrize(
    ("paths", "path", "fault"),
    [
        (DyckPaths, "01310", "from 1 to 3"),
        (DyckPaths, "010", "2 steps"),
        (DyckPaths, "UDDU", "below height 0"),
        (DyckPaths, "UUUD", "ends at height 2"),
        (DyckPaths, "21210", "starts at height 2"),
        (DyckPaths, "UU))", "mixes"),
        (DyckPaths, "UUXD", "'X' is not a step"),
        (DyckPaths, "", "empty"),
        (DyckPaths, 1210, "string or a list"),
        (DyckPaths, [0, 1, 2.5, 1, 0], "integer"),
        (DyckPaths, DyckWords(2)([5, 7]), "letters 0 and 1"),
        (BallotPaths, [1, 0, 1, 0], "ambiguous"),
    ],
)
def test_a_wrong_path_has_its_fault_named(paths, path, fault):
    with pytest.raises(ValueError, match=fault):
        paths(4)(path)
    assert path not in paths(4)
