r"""The values of `q` and its powers, generic or in a given field, and the `q`-numbers that they determine."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sage.all import QQ, SR, ZZ, QQbar, Rings
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, get_coercion_model, parent

from sage_qkz.arguments import substitutions
from sage_qkz.machine import require_memory
from sage_qkz.scalars.exponents import CONSTANT, Exponent, as_exponent, is_exact
from sage_qkz.scalars.generic_field import GenericField

OMEGA = Exponent([("omega", 1)])


def is_power_name(name: str) -> bool:
    """Return whether a keyword is ``q``, ``sqrt_q``, ``q_to_u`` or ``sqrt_q_to_u``, for any symbol ``u``."""
    return re.fullmatch(r"(sqrt_)?q(_to_\w+)?", name) is not None


def split_values(dictionary: Any, keywords: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Exponent]]:
    """Return the arguments of a ``subs`` method as the values of powers of `q`, and those of symbols."""
    values = substitutions(dictionary, keywords)
    powers = {name: value for name, value in values.items() if is_power_name(name)}
    return powers, {name: as_exponent(value, name) for name, value in values.items() if name not in powers}


@dataclass(frozen=True)
class Parameters:
    r"""
    A field, the powers of `q` that are known in it, and `\omega`.

    The field takes part in comparisons because Sage calls the 2 of a finite field equal to the rational 2.
    """

    field: Any
    #: The keywords that name powers of q, with their values. There are none when q is generic.
    powers: tuple[tuple[str, Any], ...]
    omega: Exponent

    @staticmethod
    def read(keywords: Mapping[str, Any]) -> "Parameters":
        """Return the parameters that a user's keywords describe, after checking them."""
        given = {name: value for name, value in keywords.items() if value is not None}
        omega = as_exponent(given.pop("omega", OMEGA), "omega")
        if omega != OMEGA and given.keys() & {"q_to_omega", "sqrt_q_to_omega"}:
            raise ValueError("give omega or q_to_omega, not both")
        for name in given:
            if not is_power_name(name):
                raise TypeError(f"unknown parameter {name!r}; powers of q are named q, sqrt_q, q_to_u, sqrt_q_to_u")
        values = {name: as_scalar(value, name) for name, value in given.items()}
        generic = GenericField()
        if not values or (list(values) == ["q"] and parent(values["q"]) is generic and values["q"] == generic.gen()):
            return Parameters(generic, (), omega)
        if not values.keys() & {"q", "sqrt_q"}:
            raise ValueError(f"{next(iter(values))} needs a value of q or sqrt_q too")

        field = _common_field(values)
        values = {name: field(value) for name, value in values.items()}
        for name, value in list(values.items()):
            if value == 0:
                raise ValueError(f"{name} must not be 0")
            square = name.removeprefix("sqrt_")
            if square != name and values.pop(square, value**2) != value**2:
                raise ValueError(f"{square} is not the square of {name}")
        return Parameters(field, tuple(sorted(values.items(), key=lambda item: item[0])), omega)

    def keywords(self) -> dict[str, Any]:
        """Return keywords from which :meth:`read` makes these parameters."""
        return dict(self.powers) | ({} if self.omega == OMEGA else {"omega": self.omega.symbolic()})

    def exponent(self, value: Any, name: str = "u") -> Exponent:
        r"""Return a user's argument as a linear form, in which the symbol ``omega`` stands for this `\omega`."""
        # If omega is itself a form in that symbol, such as -omega, then the symbol keeps its own meaning.
        return as_exponent(value, name).subs({} if "omega" in self.omega.symbols() else {"omega": self.omega})

    def power(self, x: Any) -> Any:
        """Return `q^x`. The roots of ``q=1`` are 1."""
        x = as_exponent(x)
        if not self.powers:
            return self.field.power(x)
        known, result = dict(self.powers), self.field.one()
        if self.field is GenericField() and list(known) == ["q"]:
            return known["q"] ** x
        for symbol, coefficient in x.terms.items():
            name = "q" if symbol == CONSTANT else f"q_to_{symbol}"
            if name in known and coefficient in ZZ:
                result *= _raised(known[name], ZZ(coefficient))
            elif f"sqrt_{name}" in known and 2 * coefficient in ZZ:
                result *= _raised(known[f"sqrt_{name}"], ZZ(2 * coefficient))
            elif name != "q" or known.get("q") != 1:
                keyword = name if coefficient in ZZ else f"sqrt_{name}"
                advice = f"give {keyword}, or " if 2 * coefficient in ZZ else ""
                raise ValueError(f"q^({x}) is not determined by the given parameters; {advice}leave q generic")
        return result

    def number(self, x: Any) -> Any:
        r"""Return `[x]`. At `q = \pm 1` that is a limit."""
        x, q = as_exponent(x), self.power(1)
        power = self.power(x)
        if q**2 != 1:
            return (power - ~power) / (q - ~q)
        if x.symbols() or power**2 != 1:
            raise ZeroDivisionError(f"[{x}] is undefined at q = {q}, where its denominator q - 1/q vanishes")
        return self.field(x.constant()) * power / q

    def product(self, x: Exponent, y: Exponent) -> Any:
        """Return `[x][y]`, which needs only the powers `q^{x+y}` and `q^{x-y}`."""
        q = self.power(1)
        if q**2 == 1:
            return self.number(x) * self.number(y)
        outer, inner = self.power(x + y), self.power(x - y)
        return (outer + ~outer - inner - ~inner) / (q - ~q) ** 2

    def denominator(self, x: Any, formula: str, subject: str) -> Any:
        """Return `[x]`, which is the ``formula`` that ``subject`` is divided by, unless it vanishes."""
        value = self.number(x)
        if value == 0:
            raise pole(subject, formula, x)
        return value

    def specialise(self, scalar: Any, symbols: Mapping[str, Exponent] | None = None) -> Any:
        """Return the value of a generic scalar at these parameters, with some of its symbols replaced."""
        symbols = {"omega": self.omega, **(symbols or {})}
        if any(value != Exponent([(name, 1)]) for name, value in symbols.items()):
            # Symbols go first, so that factors can cancel: [u] has no value at q = 1, but [3] has.
            scalar = scalar._evaluate(lambda x: scalar.parent().power(x.subs(symbols)))
        return scalar._evaluate(self.power) if self.powers else scalar


def pole(subject: str, formula: str, x: Any) -> ZeroDivisionError:
    """Return the error for a division by the `q`-number ``formula``, whose argument is `x`."""
    value = "" if formula == f"[{x}]" else f" = [{x}]"
    return ZeroDivisionError(f"{subject} is undefined: the q-number {formula}{value} vanishes")


def to_sage_number(value: Any) -> Any:
    """Return a Python or NumPy number as a Sage one, and anything else as it is."""
    return QQ(value.as_integer_ratio()) if isinstance(value, Fraction) else py_scalar_to_element(value)


def is_ring_element(value: Any) -> bool:
    """Return whether a value is an element of a Sage ring."""
    # The parent of anything else is its class, and for some classes the test of membership raises an error.
    return isinstance(value, Element) and parent(value) in Rings()


def as_scalar(value: Any, name: str) -> Any:
    """Return a user's value as an element of an exact Sage ring."""
    value = to_sage_number(value)
    if parent(value) is SR:
        try:
            return GenericField()(value) if value.variables() else (QQ if value in QQ else QQbar)(_exact(value))
        except (TypeError, ValueError):
            raise TypeError(f"{name} must be algebraic or a rational function of powers of q, not {value}") from None
    if not is_ring_element(value) or not parent(value).is_exact():
        raise TypeError(f"{name} must be an element of an exact field, not {value!r}")
    return value


def _raised(value: Any, n: Any) -> Any:
    # GMP ends the process when a number does not fit.
    if abs(n) > 10**6 and value.parent() is QQ and abs(value) != 1:
        require_memory((n * value.height().nbits()).nbits(), f"the power ({value})^{n}")
    return value**n


def _exact(expression: Any) -> Any:
    if not is_exact(expression):
        raise TypeError("it is not exact")
    return expression


def _common_field(values: Mapping[str, Any]) -> Any:
    try:
        return get_coercion_model().common_parent(*values.values()).fraction_field()
    except (TypeError, ValueError, AttributeError):
        rings = " and ".join(sorted({str(parent(value)) for value in values.values()}))
        raise TypeError(f"{', '.join(values)} must lie in one field, not in {rings}") from None
