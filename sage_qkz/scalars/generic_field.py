r"""The default scalars: rational functions of `q`, its roots, and its symbolic powers such as `q^u`."""

import operator
from collections.abc import Callable, Iterable
from typing import Any

from sage.all import QQ, SR, ZZ, Fields, UniqueRepresentation, prod
from sage.rings.ring import Field
from sage.structure.element import FieldElement
from sage.structure.richcmp import op_EQ, op_NE

from sage_qkz.scalars.exponents import Exponent, as_exponent, is_exact
from sage_qkz.scalars.frames import Frame, binomial_factors, check_degree, degree_of, monomial
from sage_qkz.scalars.scalar_text import Terms, product_text, sum_text


class GenericScalar(FieldElement):
    r"""
    A rational function of powers of `q`.

    A Laurent polynomial prints expanded. Any other product or quotient of `q`-numbers prints as one.

    EXAMPLES::

        sage: from sage_qkz import HeckeAlgebraA, q_number
        sage: q, u = HeckeAlgebraA(2).q(), var('u')
        sage: q^u * q^(1/2) + 1/q
        q^(u + 1/2) + q^-1
        sage: (q^u - q^-u) / (q^2 - q^-2)
        [u]/[2]
        sage: q_number(u) + 1/2
        (q^u + 1/2*q - 1/2*q^-1 - q^(-u))/(q - q^-1)
    """

    def __init__(self, parent: Any, frame: Frame, fraction: Any) -> None:
        check_degree(degree_of(fraction))
        self._frame, self._fraction = frame, fraction
        self._lifts = {frame: fraction}
        FieldElement.__init__(self, parent)

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return _unpickle, tuple([(list(x.terms.items()), c) for x, c in part.items()] for part in self._terms())

    def _in_frame(self, frame: Frame) -> Any:
        if frame not in self._lifts:
            self._lifts[frame] = frame.lift(self._fraction, self._frame)
        return self._lifts[frame]

    def _with(self, fraction: Any) -> "GenericScalar":
        return type(self)(self.parent(), self._frame, fraction)

    def _aligned(self, other: "GenericScalar") -> tuple[Frame, Any, Any]:
        frame = self._frame if self._frame == other._frame else self._frame.join(other._frame)
        return frame, self._in_frame(frame), other._in_frame(frame)

    def _combined(self, other: "GenericScalar", operation: Callable[[Any, Any], Any]) -> "GenericScalar":
        frame, left, right = self._aligned(other)
        return type(self)(self.parent(), frame, operation(left, right))

    def _add_(self, other: "GenericScalar") -> "GenericScalar":
        return self._combined(other, operator.add)

    def _sub_(self, other: "GenericScalar") -> "GenericScalar":
        return self._combined(other, operator.sub)

    def _mul_(self, other: "GenericScalar") -> "GenericScalar":
        return self._combined(other, operator.mul)

    def _div_(self, other: "GenericScalar") -> "GenericScalar":
        return self * ~other

    def _neg_(self) -> "GenericScalar":
        return self._with(-self._fraction)

    def __invert__(self) -> "GenericScalar":
        if not self:
            raise ZeroDivisionError("division by zero")
        return self._with(~self._fraction)

    def __pow__(self, power: Any, modulus: None = None) -> "GenericScalar":
        exponent = as_exponent(power, "the exponent")
        if not exponent.symbols() and exponent.constant() in ZZ:
            n = ZZ(exponent.constant())
            check_degree(abs(n) * degree_of(self._fraction))
            return self._with((self if n >= 0 else ~self)._fraction ** abs(n))
        top, bottom = self._terms()
        if len(top) == len(bottom) == 1 and set(top.values()) == {1}:
            (own,) = top
            for form, number in (own, exponent), (exponent, own):
                if not number.symbols():
                    return self.parent().power(form * number.constant())
        raise ValueError(f"({self})^({exponent}) is not a rational function of powers of q")

    def __bool__(self) -> bool:
        return bool(self._fraction)

    def _richcmp_(self, other: "GenericScalar", op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        _, left, right = self._aligned(other)
        return (left == right) == (op == op_EQ)

    def __hash__(self) -> int:
        top, bottom = self._terms()
        if len(bottom) == 1 and set(top) <= {Exponent()}:
            return hash(top.get(Exponent(), 0))
        return hash((tuple(top.items()), tuple(bottom.items())))

    def _terms(self) -> tuple[Terms, Terms]:
        """Return the numerator and a monic denominator centred on `q^0`, which are the same in every frame."""
        top, bottom = self._fraction.numerator(), self._fraction.denominator()
        if not top:
            return {}, {Exponent(): QQ(1)}
        root = self._frame.root
        centre = [min(ds) + (max(ds) - min(ds)) // (2 * root) * root for ds in zip(*bottom.dict(), strict=True)]

        def terms(polynomial: Any) -> Terms:
            by_degrees = {tuple(map(operator.sub, degrees, centre)): c for degrees, c in polynomial.dict().items()}
            return {self._frame.exponent(d): by_degrees[d] / bottom.lc() for d in sorted(by_degrees, reverse=True)}

        return terms(top), terms(bottom)

    def _repr_(self) -> str:
        return self._text(as_latex=False)

    def _latex_(self) -> str:
        return self._text(as_latex=True)

    def _text(self, as_latex: bool) -> str:
        top, bottom = self._terms()
        if len(bottom) == 1:
            return sum_text(top, as_latex)
        factors = binomial_factors(self._frame, self._fraction)
        if factors is None:
            above, below = sum_text(top, as_latex), sum_text(bottom, as_latex)
            return rf"\frac{{{above}}}{{{below}}}" if as_latex else f"({above})/({below})"
        power = self.parent().power
        unit = self / prod((power(x) - power(-x)) ** e for x, e in factors.items())
        return product_text(unit._terms()[0], factors, as_latex)

    def _symbolic_(self, ring: Any) -> Any:
        q = SR.symbol("q")
        top, bottom = (sum(c * q ** x.symbolic() for x, c in part.items()) for part in self._terms())
        return ring(top / bottom)

    def _rational_(self) -> Any:
        top, bottom = self._terms()
        if len(bottom) > 1 or set(top) - {Exponent()}:
            raise TypeError(f"{self} is not a constant")
        return top.get(Exponent(), QQ(0))

    def numerator(self) -> "GenericScalar":
        """
        Return the numerator, a Laurent polynomial.

        EXAMPLES::

            sage: from sage_qkz import q_number
            sage: q_number('u').numerator()
            q^u - q^(-u)
        """
        return self.parent()._from_terms(self._terms()[0].items())

    def denominator(self) -> "GenericScalar":
        """
        Return the denominator, a Laurent polynomial.

        EXAMPLES::

            sage: from sage_qkz import q_number
            sage: q_number('u').denominator()
            q - q^-1
        """
        return self.parent()._from_terms(self._terms()[1].items())

    def sqrt(self) -> "GenericScalar":
        """
        Return the square root of a power of `q`.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraA
            sage: sqrt(HeckeAlgebraA(2).q())
            q^(1/2)
        """
        return self ** (QQ(1) / 2)

    def subs(self, symbols: Any = None, /, **values: Any) -> Any:
        r"""
        Return the result of giving values to symbols, or to `q` and its powers.

        INPUT:

        - a symbol's name, with the number or linear form that replaces it; or a dictionary of those
        - ``q``, ``sqrt_q``, ``q_to_u``, ... -- elements of an exact field, as for :func:`~sage_qkz.q_number`

        EXAMPLES::

            sage: from sage_qkz import q_number
            sage: ratio = q_number('2*u') / q_number('u + 1')
            sage: ratio.subs(u='v - 1'), ratio.subs(u=0), ratio.subs(q=2, q_to_u=3)
            ([2*v - 2]/[v], 0, 32/21)
            sage: ratio.subs(u=-1)
            Traceback (most recent call last):
            ...
            ZeroDivisionError: [2*u]/[u + 1] has a pole at these values
        """
        from sage_qkz.scalars.parameters import Parameters, split_values

        powers, symbols = split_values(symbols, values)
        return Parameters.read(powers).specialise(self, symbols)

    substitute = subs

    def _evaluate(self, power: Callable[[Exponent], Any]) -> Any:
        """Return the value in the field in which ``power`` gives the powers of `q`."""
        zero = 0 * power(Exponent())
        parts = self._terms()
        scale = ZZ(1)
        for part in parts:
            for coefficient in part.values():
                scale = scale.lcm(coefficient.denominator())
        top, bottom = (sum((ZZ(scale * c) * power(x) for x, c in part.items()), zero) for part in parts)
        if bottom == 0:
            raise ZeroDivisionError(f"{self} has a pole at these values")
        return top / bottom


class GenericField(UniqueRepresentation, Field):
    r"""
    The field generated over `\mathbf{Q}` by all `q^x`, where `x` is a rational linear form in any symbols.

    The powers of different symbols are algebraically independent, so that an identity here is an identity for all
    values of `q` and of the symbols. Polynomials and symbolic expressions in a variable named ``q`` coerce into it.

    EXAMPLES::

        sage: from sage_qkz import q_number
        sage: K = q_number(2).parent(); K
        Field of rational functions in the powers of q
        sage: q, u = var('q u')
        sage: K((q^u - q^-u) / (q - 1/q)), SR(q_number(2))
        ([u], q + 1/q)
    """

    Element = GenericScalar

    def __init__(self) -> None:
        Field.__init__(self, QQ, category=Fields().Infinite())

    def _repr_(self) -> str:
        return "Field of rational functions in the powers of q"

    def _latex_(self) -> str:
        return r"\mathbf{Q}(q^{\bullet})"

    def _coerce_map_from_(self, other: Any) -> bool:
        # Only some expressions are in the field, but without this a true identity in a symbolic q compares as false.
        return other is SR or QQ.has_coerce_map_from(other) or QQ["q"].fraction_field().has_coerce_map_from(other)

    def _element_constructor_(self, value: Any) -> GenericScalar:
        if isinstance(value, GenericScalar):
            return value
        if QQ.has_coerce_map_from(value.parent() if hasattr(value, "parent") else type(value)):
            return self.element_class(self, Frame(), Frame().ring().fraction_field()(QQ(value)))
        return self._from_expression(SR(value))

    def _from_expression(self, expression: Any) -> GenericScalar:
        if expression.is_numeric() and is_exact(expression) and expression.pyobject() in QQ:
            return self(QQ(expression.pyobject()))
        if expression.is_symbol() and str(expression) == "q":
            return self.gen()
        operation, operands = expression.operator(), expression.operands()
        if operation is operator.pow:
            return self._from_expression(operands[0]) ** operands[1]
        if getattr(operation, "__name__", "") in ("add_vararg", "mul_vararg"):
            return operation(*map(self._from_expression, operands))
        raise TypeError(f"{expression} is not an exact rational function of powers of q")

    def _from_terms(self, terms: Iterable[tuple[Exponent, Any]]) -> GenericScalar:
        return sum((coefficient * self.power(exponent) for exponent, coefficient in terms), self.zero())

    def _an_element_(self) -> GenericScalar:
        return self.gen()

    def some_elements(self) -> list[Any]:
        """
        Return a few elements, for Sage's generic tests.

        EXAMPLES::

            sage: from sage_qkz import q_number
            sage: q_number(2).parent().some_elements()[:3]
            [0, -2, q]
        """
        q = self.gen()
        return [self.zero(), self(-2), q, q ** "1/2" - 1, (q ** "u" + 3) / (q - ~q)]

    def characteristic(self) -> Any:
        """
        Return 0.

        EXAMPLES::

            sage: from sage_qkz import q_number
            sage: q_number(2).parent().characteristic()
            0
        """
        return ZZ(0)

    def gen(self, index: int = 0) -> GenericScalar:
        """
        Return `q`.

        EXAMPLES::

            sage: from sage_qkz import q_number
            sage: q_number(2).parent().gen()
            q
        """
        if index != 0:
            raise IndexError("the only named generator is q")
        return self.power(1)

    def ngens(self) -> int:
        """
        Return 1: the only named generator is `q`.

        EXAMPLES::

            sage: from sage_qkz import q_number
            sage: q_number(2).parent().ngens()
            1
        """
        return 1

    def power(self, exponent: Any) -> GenericScalar:
        """
        Return `q` to a rational or symbolic power.

        EXAMPLES::

            sage: from sage_qkz import q_number
            sage: q_number(2).parent().power('u/2 - 1')
            q^(1/2*u - 1)
        """
        return self.element_class(self, *monomial(as_exponent(exponent, "the exponent")))


def _unpickle(*parts: list[tuple[Any, Any]]) -> GenericScalar:
    top, bottom = (GenericField()._from_terms((Exponent(x), c) for x, c in part) for part in parts)
    return top / bottom
