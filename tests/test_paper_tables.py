"""The computed tables differ from the printed ones in the entries of the errata, and nowhere else."""

import pytest
from printed import printed_rows, read_polynomial

from sage_qkz import DyckPaths, homogeneous_solution

RIGHT_COMPONENTS = {
    ("A", 10, 6): "tau^2*(12,116,396,684,648,348,117,23,2)",
    ("A", 10, 14): "tau^3*(1,22,102,197,172,72,13,1)",
    ("A", 10, 29): "tau^4*(24,196,520,624,372,112,14)",
    ("A", 10, 31): "tau^5*(20,122,209,162,65,10)",
    ("A", 10, 33): "tau^6*(28,90,90,48,11)",
    ("B", 6, 7): "a*(26+37*taup^2+25*taup^4+11*taup^6+4*taup^8+taup^10)"
    "+2*a^2*(12+20*taup^2+14*taup^4+5*taup^6+taup^8)+a^3*(1+taup^2)*(8+4*taup^2+taup^4)",
    ("B", 6, 12): "3*a*(1+taup^2)*(8+4*taup^2+taup^4)+a^2*(3+2*taup^2)*(8+3*taup^2)+a^3*(8+3*taup^2)",
    ("B", 6, 14): "2*a^2*(2+taup^2)*(7+4*taup^2+taup^4)+a^3*(18+9*taup^2+2*taup^4)",
}
RIGHT_BOX_COUNTS = {(9, 33, 4): 2, (10, 33, 4): 2}
RIGHT_PARTIAL_SUMS = {(-1, 9, 4): "tau^-4*(1,30,273,1042,2006,2121,1321,501,117,16,1)"}


@pytest.fixture(scope="module")
def solutions():
    return {(type, N): homogeneous_solution(type, N) for type, top in (("A", 10), ("B", 6)) for N in range(2, top + 1)}


def test_components(solutions):
    rows, differing = printed_rows("components"), {}
    for row in rows:
        type, N = row["type"], int(row["N"])
        computed = solutions[type, N][row["path"]]
        if computed != read_polynomial(type, row["component"]):
            differing[type, N, int(row["row"])] = computed
    assert len({(row["type"], row["path"]) for row in rows}) == 165
    assert differing == {key: read_polynomial(key[0], text) for key, text in RIGHT_COMPONENTS.items()}


def test_box_counts():
    differing = {}
    for row in printed_rows("components"):
        if row["type"] == "A":
            N = int(row["N"])
            paths = DyckPaths(N)
            path = paths(row["path"])
            printed = dict(tuple(map(int, entry.split(":"))) for entry in row["box_counts"].split())
            computed = {p: path.signed_box_count(p) for p in range(1, (N + 1) // 2) if path in paths.above(p)}
            assert printed.keys() == computed.keys()
            differing |= {(N, int(row["row"]), p): c for p, c in computed.items() if c != printed[p]}
    assert differing == RIGHT_BOX_COUNTS


def test_partial_sums(solutions):
    rows, differing = printed_rows("partial_sums"), {}
    for row in rows:
        sign, N, p = int(row["sign"]), int(row["under_N"]), int(row["p"])
        computed = solutions["A", N].partial_sum(p, sign)
        if computed != read_polynomial("A", row["sum"]):
            differing[sign, N, p] = computed
    assert len(rows) == 52
    assert differing == {key: read_polynomial("A", text) for key, text in RIGHT_PARTIAL_SUMS.items()}
    assert [(row["under_N"], row["sign"], row["N"], row["p"]) for row in rows if row["N"] != row["under_N"]] == [
        ("9", "+1", "0", "0")
    ]


def test_relations_of_section_5(solutions):
    rows = printed_rows("relations")
    assert len(rows) == 17
    for row in rows:
        sign, N, p = int(row["sign"]), int(row["N"]), int(row["p"])
        larger = DyckPaths(N + 1)
        path = larger.omega_tilde(p + 1) if sign < 0 and N % 2 == 0 else larger.omega(p)
        factor = read_polynomial("A", f"tau^{row['tau_exponent']}")
        assert solutions["A", N].partial_sum(p, sign) == factor * solutions["A", N + 1][path]


@pytest.mark.parametrize(
    ("type", "N", "path", "expected"),
    [
        ("A", 11, "010123212321", "tau^3*(15,155,639,1419,1730,1136,423,84,6)"),
        ("A", 12, "0123212101210", "tau^5*(90,774,2784,5210,6215,4973,2661,956,242,39,3)"),
        ("B", 7, "34323210", "a*(318+233*taup^2+52*taup^4+3*taup^6)+a^2*(138+50*taup^2+6*taup^4)"),
    ],
)
def test_values_past_the_paper_from_a_separate_implementation(type, N, path, expected):
    assert homogeneous_solution(type, N)[path] == read_polynomial(type, expected)
