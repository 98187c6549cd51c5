"""Rational functions on their way between Sage and FLINT."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from numbers import Integral
from operator import add
from typing import Any, NamedTuple

from sage.all import QQ, SR, ZZ, LaurentPolynomialRing, PolynomialRing
from sage.structure.element import parent

from sage_qkz.scalars.arithmetic import Exponents, RationalFunction
from sage_qkz.scalars.generic_field import GenericScalar
from sage_qkz.scalars.variables import power_name, root_orders

Terms = dict[Exponents, int]


class Expression(NamedTuple):
    """A quotient of two Laurent polynomials with integer coefficients, as plain data."""

    names: tuple[str, ...]
    numerator: Terms
    denominator: Terms

    def without_unused_names(self) -> "Expression":
        """Return the same function, in the variables that occur in it."""
        used = [i for i in range(len(self.names)) if any(e[i] for e in (*self.numerator, *self.denominator))]
        parts = ({tuple(e[i] for i in used): c for e, c in part.items()} for part in (self.numerator, self.denominator))
        return Expression(tuple(self.names[i] for i in used), *parts)

    def at(self, value_of: Callable[[str], Any], one: Any) -> Any:
        """Return the value in the field of ``one``, given the value of each variable."""
        values = [value_of(name) for name in self.names]

        def total(terms: Terms) -> Any:
            result = 0 * one
            for exponents, c in terms.items():
                term = one * c
                for value, e in zip(values, exponents, strict=True):
                    if e:
                        term *= value**e
                result += term
            return result

        return total(self.numerator) / total(self.denominator)


def as_rational(value: Any) -> Fraction | None:
    """Return an exact rational number as a ``Fraction``, and anything else as ``None``."""
    if parent(value) is SR and value.is_numeric():
        value = value.pyobject()
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return Fraction(int(value))
    return Fraction(int(value.numerator()), int(value.denominator())) if parent(value) is QQ else None


def as_expression(f: Any, name: str) -> Expression:
    """
    Read a rational number, a (Laurent) polynomial, a quotient of them, a q-number or a symbolic expression.

    EXAMPLES::

        sage: from sage_qkz.scalars.expressions import as_expression
        sage: as_expression(x/2 + 1, 'f')
        Expression(names=('x',), numerator={...}, denominator={(0,): 2})
        sage: as_expression(polygen(GF(5)), 'f')
        Traceback (most recent call last):
        ...
        TypeError: f must have rational coefficients, not ones in Finite Field of size 5; ...
    """
    number = as_rational(f)
    if number is not None:
        return Expression((), {(): number.numerator} if number else {}, {(): number.denominator})
    if isinstance(f, GenericScalar):
        return _from_q_powers(*f._terms())
    if parent(f) is SR:
        f = _from_symbolic(f, name)
    ring = parent(f)
    if not hasattr(ring, "base_ring") or not (hasattr(f, "dict") or hasattr(ring, "ring")):
        raise TypeError(f"{name} must be a Laurent polynomial or a rational function over QQ, not {f!r}")
    if ring.base_ring() not in (ZZ, QQ):
        raise TypeError(
            f"{name} must have rational coefficients, not ones in {ring.base_ring()}; "
            "use one flat ring, with q and any other constant among its variables"
        )
    names = tuple(ring.variable_names())
    parts = [_terms_of(f), {(0,) * len(names): QQ(1)}] if hasattr(f, "dict") else _quotient_terms(f)
    return _with_integer_coefficients(names, parts)


def from_function(f: RationalFunction, names: Sequence[str]) -> Expression:
    """Return a function as plain data."""
    numerator = {tuple(map(add, exponents, f.shift)): c for exponents, c in f.numerator_terms()}
    return Expression(tuple(names), numerator, dict(f.denominator_terms()))


def laurent_ring(names: Sequence[str]) -> Any:
    """Return Sage's multivariate Laurent ring over ``QQ``."""
    return LaurentPolynomialRing(QQ, len(names), list(names))


def to_sage(f: RationalFunction, names: Sequence[str]) -> Any:
    """Return an element of the Laurent ring if ``f`` lies in it, and otherwise one of its fraction field."""
    ring = laurent_ring(names)
    polynomials = ring.polynomial_ring()
    rational = cache(QQ)
    above = f.fold_numerator(lambda terms: polynomials({exponents: rational(c) for exponents, c in terms}))
    below = polynomials(dict(f.denominator_terms()))
    if f.is_laurent():
        return ring(above) * ring({f.shift: 1 / below.constant_coefficient()})
    above *= polynomials({tuple(max(e, 0) for e in f.shift): 1})
    below *= polynomials({tuple(max(-e, 0) for e in f.shift): 1})
    return above / below


def _with_integer_coefficients(names: tuple[str, ...], parts: list[dict[Exponents, Any]]) -> Expression:
    scale = ZZ(1)
    for c in (*parts[0].values(), *parts[1].values()):
        scale = scale.lcm(c.denominator())
    return Expression(names, *({e: int(c * scale) for e, c in part.items()} for part in parts))


def _from_q_powers(above: dict[Any, Any], below: dict[Any, Any]) -> Expression:
    orders = root_orders([*above, *below])
    parts = [
        {tuple(int(x.terms.get(symbol, 0) * order) for symbol, order in orders.items()): c for x, c in part.items()}
        for part in (above, below)
    ]
    return _with_integer_coefficients(tuple(power_name(*root) for root in orders.items()), parts)


def _terms_of(f: Any) -> dict[Exponents, Any]:
    return {tuple(map(int, e)) if hasattr(e, "__len__") else (int(e),): c for e, c in f.dict().items()}


def _quotient_terms(f: Any) -> list[dict[Exponents, Any]]:
    return [_terms_of(f.numerator()), _terms_of(f.denominator())]


def _from_symbolic(f: Any, name: str) -> Any:
    field = PolynomialRing(QQ, [str(variable) for variable in f.variables()] or ["q"]).fraction_field()

    # Sage's own conversion would turn a float into a nearby rational.
    def convert(part: Any) -> Any:
        number, operands = as_rational(part), part.operands()
        if number is not None:
            return field(QQ(number.as_integer_ratio()))
        if part.is_symbol():
            return field(str(part))
        operation = getattr(part.operator(), "__name__", "")
        if operation in ("add_vararg", "mul_vararg"):
            return part.operator()(*map(convert, operands))
        if operation == "pow" and (power := as_rational(operands[1])) is not None and power.denominator == 1:
            return convert(operands[0]) ** int(power)
        raise TypeError(f"{name} must be a rational function over QQ, but it contains {part}")

    return convert(f)
