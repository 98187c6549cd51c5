"""Sage maps a Laurent ring into any field of fractions with as many variables, by position. No result may show it."""

import pytest
from sage.all import QQ, LaurentPolynomialRing, QuadraticField, polygen, vector

from sage_qkz import (
    DyckModule,
    HeckeAlgebraA,
    PeriodicModule,
    factorised_operator,
    ground_state,
    hamiltonian,
    homogeneous_solution,
    nested_component,
)

y = polygen(QQ, "y")
w, q, laurent_y = (LaurentPolynomialRing(QQ, name).gen() for name in "wqy")
H = HeckeAlgebraA(2, q=y**2)
CALLS = {
    "two rates": lambda: hamiltonian("two-boundary", 1, a=1 / y, b=w),
    "the tau of a closed form": lambda: nested_component("A", "()()")(p=1 / (1 + y)),
    "two values of a closed form": lambda: nested_component("A", "()()")(p=1 / y, tau=w),
    "conversion": lambda: H(w),
    "sum": lambda: H.g(1) + w,
    "product": lambda: w * H.g(1),
    "vector": lambda: w * DyckModule(2, q=y)("()"),
    "operator": lambda: w * PeriodicModule(2, q=y).e(1),
    "mean": lambda: ground_state("B", 2, a=1 / y).expectation(lambda path: w),
    "mean vector": lambda: ground_state("B", 2, a=1 / y).expectation(lambda path: vector([w, w])),
    "function at a point": lambda: factorised_operator("A", 4, "()()").evaluate(lambda *z: w, [y, 2, 3, 4], q=5),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_foreign_variable_is_refused(name):
    with pytest.raises(TypeError):
        CALLS[name]()


def test_a_laurent_variable_is_known_by_its_name():
    assert H(q) == y**2 * H.one()
    assert q * H.g(1) == y**2 * H.g(1) == laurent_y**2 * H.g(1)
    assert ground_state("B", 2, a=1 / y).expectation(lambda path: laurent_y) == y
    psi = homogeneous_solution("A", 4)
    assert psi.subs(tau=1 / y) == psi.subs(tau=1 / laurent_y) != psi.subs(tau=1 / w)


def test_a_closed_form_keeps_its_rate_apart_from_an_algebraic_number():
    with pytest.raises(ValueError, match="another name"):
        nested_component("B", "()()")(taup=QuadraticField(2).gen())
