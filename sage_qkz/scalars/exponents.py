r"""The arguments of `q`-numbers: rational linear forms in symbols, such as `u + v - 1/2`."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Integral
from typing import Any

from sage.all import QQ, SR, latex

from sage_qkz.display.signs import signed_sum

#: The name under which the constant term is kept.
CONSTANT = ""


class Exponent:
    """
    A rational number plus rational multiples of symbols.

    EXAMPLES::

        sage: from sage_qkz.scalars.exponents import as_exponent
        sage: (as_exponent('omega + nu') - 1) / 2
        1/2*nu + 1/2*omega - 1/2
    """

    def __init__(self, terms: Iterable[tuple[str, Any]] = ()) -> None:
        total: dict[str, Any] = {}
        for name, coefficient in terms:
            total[name] = total.get(name, 0) + QQ(coefficient)
        #: The nonzero coefficients, in alphabetical order of their symbols, with the constant last.
        self.terms = {name: total[name] for name in sorted(total, key=lambda name: (not name, name)) if total[name]}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exponent) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(tuple(self.terms.items()))

    def __add__(self, other: Any) -> "Exponent":
        return Exponent([*self.terms.items(), *as_exponent(other).terms.items()])

    def __mul__(self, factor: Any) -> "Exponent":
        return Exponent((name, coefficient * factor) for name, coefficient in self.terms.items())

    def __neg__(self) -> "Exponent":
        return self * -1

    def __sub__(self, other: Any) -> "Exponent":
        return self + -as_exponent(other)

    def __truediv__(self, divisor: Any) -> "Exponent":
        return self * ~QQ(divisor)

    def __repr__(self) -> str:
        return self.text()

    def text(self, as_latex: bool = False) -> str:
        """Return the form as plain text or LaTeX."""
        write = (lambda part: str(latex(part))) if as_latex else str
        return signed_sum(((write(c), name and write(SR.symbol(name))) for name, c in self.terms.items()), as_latex)

    def symbols(self) -> list[str]:
        """Return the names of the symbols."""
        return [name for name in self.terms if name != CONSTANT]

    def constant(self) -> Any:
        """Return the constant term."""
        return self.terms.get(CONSTANT, QQ(0))

    def subs(self, values: Mapping[str, "Exponent"]) -> "Exponent":
        """Return the form with some of its symbols replaced, all at once."""
        parts = (values[name] * c if name in values else Exponent([(name, c)]) for name, c in self.terms.items())
        return sum(parts, Exponent())

    def symbolic(self) -> Any:
        """Return the form as a rational number if it is one, and otherwise as a symbolic expression."""
        return sum((self.terms[name] * SR.symbol(name) for name in self.symbols()), self.constant())


def as_exponent(value: Any, name: str = "u") -> Exponent:
    """
    Return a number, symbolic expression, polynomial or string as a linear form.

    EXAMPLES::

        sage: from sage_qkz.scalars.exponents import as_exponent
        sage: as_exponent(x^2)
        Traceback (most recent call last):
        ...
        ValueError: u must be a rational number plus rational multiples of symbols, such as u + v - 1/2, not x^2
        sage: as_exponent(0.5)
        Traceback (most recent call last):
        ...
        TypeError: u must be exact, not 0.500000000000000; write a half as 1/2 in Sage and '1/2' in plain Python
    """
    if isinstance(value, Exponent):
        return value
    if isinstance(value, Integral | Fraction) and not isinstance(value, bool):
        return Exponent([(CONSTANT, QQ(value) if isinstance(value, Fraction) else int(value))])
    fault = f"{name} must be a rational number plus rational multiples of symbols, such as u + v - 1/2, not {value!r}"
    if value is None or isinstance(value, bool) or _has_positive_characteristic(value):
        raise TypeError(fault)
    try:
        expression = SR(value).expand()
    except (TypeError, ValueError, SyntaxError):
        raise TypeError(fault) from None
    symbols = expression.variables()
    coefficients = {str(symbol): expression.coefficient(symbol) for symbol in symbols}
    coefficients[CONSTANT] = (expression - sum(coefficients[str(symbol)] * symbol for symbol in symbols)).expand()
    if not all(c.is_numeric() for c in coefficients.values()):
        raise ValueError(fault)
    if not is_exact(expression):
        raise TypeError(f"{name} must be exact, not {value!r}; write a half as 1/2 in Sage and '1/2' in plain Python")
    if "q" in coefficients or not all(c.pyobject() in QQ for c in coefficients.values()):
        raise ValueError(fault)
    return Exponent((symbol, c.pyobject()) for symbol, c in coefficients.items())


def is_exact(expression: Any) -> bool:
    """Return whether a symbolic expression has no floating-point number. Sage's own test fails on Python's."""
    if expression.is_numeric():
        return not isinstance(expression.pyobject(), float | complex) and expression.is_exact()
    return all(map(is_exact, expression.operands()))


def _has_positive_characteristic(value: Any) -> bool:
    # The symbolic ring would take an element of a finite field for an integer.
    ring = value.parent() if hasattr(value, "parent") else QQ
    return hasattr(ring, "characteristic") and ring.characteristic() != 0
