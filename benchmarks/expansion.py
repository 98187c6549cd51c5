"""The expanded solutions: their cost, the same operators on Sage's Laurent ring, and evaluation at a point."""

from functools import partial
from random import Random

from sage.all import GF, CyclotomicField, PolynomialRing
from sage.structure.element import RingElement

from benchmarks.timing import seconds
from sage_qkz import base_function, qkz_solution
from sage_qkz.boundaries import TYPE_A
from sage_qkz.combinatorics.family import Heights
from sage_qkz.combinatorics.segment import act
from sage_qkz.factorised.expansion import preimages
from sage_qkz.factorised.solution import QKZSolution


def whole_expansion_seconds(type: str, N: int) -> float:
    """Return the time for a table by the paper's route: expand every component, then take the homogeneous limit."""
    return seconds(lambda: qkz_solution(type, N).homogeneous_limit())


def main() -> None:
    """Print all the measurements."""
    for name, N in ("A", 7), ("B", 5), ("periodic", 8), ("punctured", 6):
        _whole_solution(name, N)
    for path in ("((()()))", "()()()()"):
        print(f"A 8: the component {path} as a Sage polynomial, {seconds(partial(_component, 8, path)):.0f} s")
    _against_laurent_ring(6, 5)
    _against_laurent_ring(7, 2)
    _evaluation(14)
    _symbolic_point(6)


def _whole_solution(name: str, N: int) -> None:
    Psi = qkz_solution(name, N)
    expansion, check = seconds(Psi.homogeneous_limit), seconds(partial(_verify, Psi))
    conversion = seconds(partial(list, Psi.values()))
    print(f"{name} {N}: expand {expansion:.1f} s, verify {check:.1f} s, hand all to Sage {conversion:.1f} s")


def _symbolic_point(N: int) -> None:
    field = CyclotomicField(3)
    work = partial(qkz_solution("A", N).evaluate, PolynomialRing(field, "z", N).gens(), q=field.gen())
    print(f"evaluate A {N} with variables as the z_i, at q^3 = 1: {seconds(work):.1f} s")


def _verify(Psi: QKZSolution) -> None:
    if not Psi.verify():
        raise AssertionError(f"{Psi} fails")


def _component(N: int, path: str) -> RingElement:
    return qkz_solution("A", N)[path]


def _against_laurent_ring(N: int, count: int) -> None:
    """The highest components. Both sides use one divided difference for each, and the results are compared."""
    paths = list(TYPE_A.all_paths(N))[::-1][:count]
    Psi, top, theirs, converted = qkz_solution("A", N), base_function("A", N), {}, []
    direct = seconds(lambda: theirs.update(_on_laurent_ring(N, top, paths[1:])))
    ours = seconds(lambda: [Psi._components[path] for path in paths])
    total = ours + seconds(lambda: converted.extend(Psi[path] for path in paths[1:]))
    if any(f - theirs[path] for f, path in zip(converted, paths[1:], strict=True)):
        raise AssertionError("the two methods disagree")
    print(
        f"A {N}, {count} components: Sage's Laurent ring {direct:.1f} s; here {ours:.2f} s, ratio {direct / ours:.0f}; "
        f"with the results handed to Sage {total:.2f} s, ratio {direct / total:.0f}"
    )


def _on_laurent_ring(N: int, top: RingElement, paths: list[Heights]) -> dict[Heights, RingElement]:
    *z, q = top.parent().gens()
    psi = {TYPE_A.maximal_path(N): top}
    for path in paths:
        i = next(i for i in range(1, N) if path[i - 1] > path[i] < path[i + 1])
        raised, x, y = act(path, i)[1], z[i - 1], z[i]
        f = psi[raised]
        others = [psi[other] for _, other in preimages(TYPE_A, N, i)[raised] if other not in (path, raised)]
        psi[path] = (f - f.subs({x: y, y: x})) // (x**2 - y**2) * (q * x**2 - q**-1 * y**2) - sum(others)
    return psi


def _evaluation(N: int) -> None:
    field, random = GF(2**31 - 1), Random(0)
    z, cube_root = [field(random.randrange(2, 2**30)) for _ in range(N)], field(1).nth_root(3, all=True)[1]
    cases = {
        "A, a random point": (qkz_solution("A", N), z, {"q": field(12345)}),
        "B, a random point": (qkz_solution("B", N), z, {"sqrt_q": field(12345), "a": 3}),
        "A, lambda = -2": (qkz_solution("A", N, lambda_=-2), z, {"q": field(12345)}),
        "A, x = 0 and q^3 = 1": (qkz_solution("A", N), [1] * N, {"q": cube_root}),
    }
    for name, (Psi, point, values) in cases.items():
        print(f"evaluate at N = {N} modulo a prime, {name}: {seconds(partial(Psi.evaluate, point, **values)):.1f} s")
