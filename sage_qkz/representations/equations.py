r"""The parameters `\lambda`, `\omega` and `\delta` of the qKZ equations, and the scalar formulas that they enter."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from sage.all import QQ

from sage_qkz.arguments import as_size
from sage_qkz.boundaries import SegmentBoundary, as_segment
from sage_qkz.scalars.exponents import CONSTANT, Exponent, as_exponent
from sage_qkz.scalars.expressions import as_rational
from sage_qkz.scalars.parameters import pole
from sage_qkz.scalars.variables import exponent_named, power_name, power_named, z_names

#: The omega of the level-one solution (Proposition 6).
LEVEL_ONE_OMEGA = as_exponent(Fraction(-1, 2))

PlainExponent = list[tuple[str, str]]


def to_plain(exponent: Exponent) -> PlainExponent:
    """Return an exponent as plain data, for a pickle. The constructor of exponents reads it."""
    return [(symbol, str(c)) for symbol, c in exponent.terms.items()]


@dataclass(frozen=True)
class Equations:
    r"""One system of qKZ equations. If type B has neither `\delta` nor a number `a`, then `a` is a variable."""

    boundary: SegmentBoundary
    N: int
    lambda_: Exponent
    omega: Exponent = LEVEL_ONE_OMEGA
    delta: Exponent | None = None
    a: Fraction | None = None

    def exponents(self) -> list[Exponent]:
        """Return the exponents to which the equations raise `q`."""
        return list(self._named_exponents().values())

    def _named_exponents(self) -> dict[str, Exponent]:
        named = {
            "lambda": self.lambda_,
            "omega": self.omega if self.boundary.has_boundary else None,
            "delta": self.delta,
        }
        return {name: exponent for name, exponent in named.items() if exponent is not None}

    def has_variable_a(self) -> bool:
        """Return whether `a` is a variable."""
        return self.boundary.has_boundary and self.delta is None and self.a is None

    def is_level_one(self) -> bool:
        r"""Return whether `\lambda` and `\omega` are those of Propositions 4 and 6."""
        default = as_equations(self.boundary, self.N)
        return (self.lambda_, self.omega) == (default.lambda_, default.omega)

    def refuse_fixed(self, names: Sequence[str]) -> None:
        """Refuse the names that would be taken for free constants, although they mean something else here."""
        symbols = set().union(*(exponent.symbols() for exponent in self.exponents()))
        taken = {"lambda", "omega", "delta"} if self.boundary.has_boundary else {"lambda"}
        for name in names:
            fixed = set((exponent_named(name) or Exponent()).symbols()) & (taken - symbols)
            if fixed or (name == "a" and self.boundary.has_boundary and not self.has_variable_a()):
                symbol = min(fixed, default="a")
                keyword = {"lambda": "lambda_='lambda'", "a": "neither a nor delta"}.get(symbol, f"{symbol}='{symbol}'")
                raise ValueError(f"{name} is not a variable when {self}; to make it one, give {keyword}")
            if name[0] in "xz" and name[1:].isdigit() and name not in z_names(self.N):
                raise ValueError(f"{name} is not a variable here: write functions in z1 to z{self.N}, for z_i = q^x_i")

    def plain(self) -> tuple[Any, ...]:
        """Return plain data, for a pickle."""
        exponents = [None if e is None else to_plain(e) for e in (self.lambda_, self.omega, self.delta)]
        return self.boundary.name, self.N, *exponents, self.a and self.a.as_integer_ratio()

    @classmethod
    def from_plain(cls, data: tuple[Any, ...]) -> "Equations":
        """Undo :meth:`plain`."""
        letter, N, lambda_, omega, delta, a = data
        delta = None if delta is None else Exponent(delta)
        return cls(as_segment(letter), N, Exponent(lambda_), Exponent(omega), delta, a and Fraction(*a))

    def __str__(self) -> str:
        parts = [f"{name} = {exponent}" for name, exponent in self._named_exponents().items()]
        return ", ".join(parts + [f"a = {self.a}"] * (self.a is not None))


def as_equations(
    type: Any, N: Any, lambda_: Any = None, omega: Any = None, delta: Any = None, a: Any = None
) -> Equations:
    """Return the user's arguments as parameters. The defaults are those of the level-one solution."""
    boundary, N = as_segment(type), as_size(N)
    lambda_ = boundary.level_one_lambda if lambda_ is None else lambda_
    # Sage's parser refuses Python's keywords as symbols.
    lambda_ = re.sub(r"\blambda\b", "lambda_", lambda_) if isinstance(lambda_, str) else lambda_
    lambda_ = as_exponent(lambda_, "lambda_").subs({"lambda_": Exponent([("lambda", 1)])})
    if not boundary.has_boundary:
        for name, value in {"omega": omega, "delta": delta, "a": a}.items():
            if value is not None:
                raise ValueError(f"{name} is a parameter of type B only")
        return Equations(boundary, N, lambda_)
    omega = LEVEL_ONE_OMEGA if omega is None else as_exponent(omega, "omega")
    if not (omega + 1).terms:
        raise pole("the boundary generator", "[omega + 1]", 0)
    if delta is not None and a is not None:
        raise ValueError("give delta or a, not both: each determines the other")
    if a is not None and not as_rational(a):
        raise ValueError(f"a must be a rational number other than 0, or be left out to stay a variable, not {a!r}")
    return Equations(
        boundary, N, lambda_, omega, None if delta is None else as_exponent(delta, "delta"), as_rational(a)
    )


def odd(q_to_u: Any) -> Any:
    """Return `q^u - q^{-u}`, the numerator of `[u]`."""
    return q_to_u - 1 / q_to_u


class Scalars:
    """
    The coefficients in the operators of Section 3.2, in any field.

    A number `u` is always handled through `q^u`, and a point through its `z_i = q^{x_i}`.
    """

    def __init__(self, equations: Equations, values: Mapping[str, Any]) -> None:
        self.equations, self.values = equations, values
        self._roots = [(*root, value) for name, value in values.items() if (root := power_named(name))]
        self.q = self._power(CONSTANT, QQ(1))
        self.one = self.q**0
        if not odd(self.q):
            raise ValueError(f"the q-numbers [u] = (q^u - q^-u)/(q - 1/q) have no value at q = {self.q}")

    def power(self, exponent: Exponent) -> Any:
        """Return `q` to the given power."""
        result = self.one
        for symbol, c in exponent.terms.items():
            result *= self._power(symbol, c)
        return result

    def _power(self, symbol: str, c: Any) -> Any:
        for root_symbol, order, value in self._roots:
            if root_symbol == symbol and (c * order).is_integer():
                return value ** int(c * order)
        raise ValueError(f"a value for {power_name(symbol, c.denominator())} is needed")

    def value(self, name: str) -> Any:
        """Return the value of a variable."""
        exponent = exponent_named(name)
        if exponent is None and name not in self.values:
            raise ValueError(f"a value for {name} is needed")
        return self.values[name] if exponent is None else self.power(exponent)

    def bracket(self, q_to_u: Any) -> Any:
        """Return `[u]`."""
        return odd(q_to_u) / odd(self.q)

    def number(self, u: Exponent) -> Any:
        """Return `[u]`."""
        return self.bracket(self.power(u))

    def divisor(self, u: Exponent, formula: str, subject: str) -> Any:
        """Return `[u]`, which is the ``formula`` that ``subject`` is divided by, unless it vanishes."""
        value = self.number(u)
        if not value:
            raise pole(subject, formula, u)
        return value

    @cached_property
    def q_to_lambda(self) -> Any:
        return self.power(self.equations.lambda_)

    @cached_property
    def q_to_omega(self) -> Any:
        return self.power(self.equations.omega)

    @cached_property
    def omega_plus_one(self) -> Any:
        r"""The q-number `[\omega + 1]`."""
        return self.divisor(self.equations.omega + 1, "[omega + 1]", "the boundary generator")

    @cached_property
    def k_at_zero(self) -> Any:
        r"""The product `[(\omega + \delta)/2][(\omega - \delta)/2] = -[\omega + 1]/a` (Remark 1)."""
        if self.equations.delta is not None:
            w, d = self.q_to_omega, self.power(self.equations.delta)
            return (w + 1 / w - d - 1 / d) / odd(self.q) ** 2
        fixed = self.equations.a
        a = self.value("a") if fixed is None else self.one * fixed.numerator
        if not a:
            raise ValueError("a must not be 0: the boundary equation divides by it")
        return -self.omega_plus_one / a * (1 if fixed is None else fixed.denominator)

    def k(self, q_to_u: Any) -> Any:
        r"""Return `k(u, \delta) = [u][u + \omega] + k(0, \delta)`."""
        return self.bracket(q_to_u) * self.bracket(q_to_u * self.q_to_omega) + self.k_at_zero

    def eigenvalue(self, i: int) -> Any:
        r"""Return `a_i + s_i`, which is `[2]`, or `[\omega]/[\omega + 1]` for `i = 0`."""
        return self.q + 1 / self.q if i else self.bracket(self.q_to_omega) / self.omega_plus_one

    def s_coefficient(self, i: int, z: Sequence[Any]) -> tuple[Any, Any]:
        r"""Return the numerator and denominator of the `c` for which `s_i = c\,(1 - \pi_i)`."""
        if i == 0:
            return self.k(z[0]) * odd(self.q) / self.omega_plus_one, odd(z[0] ** 2)
        ratio = z[i - 1] / z[i]
        return odd(self.q * ratio), odd(ratio)

    def h_constant(self, i: int, u: Exponent) -> Any:
        r"""Return `s_i - h_i(u)`, or `s_0 - \bar h_0(u)` for `i = 0`."""
        if i:
            return self.number(u - 1) / self.divisor(u, "[u]", f"h_{i}({u})")
        if u.symbols() or not u.constant().is_integer():
            raise ValueError(f"the half-tile h_bar(k) is defined for integers k only, not for {u}")
        k = int(u.constant())
        if k == 0:
            return self.eigenvalue(0) / 2
        above = self.bracket(self.q ** (k // 2)) * self.bracket(self.q_to_omega * self.q ** ((k + 1) // 2))
        return above / (self.divisor(u, "[k]", f"h_bar({k})") * self.omega_plus_one)
