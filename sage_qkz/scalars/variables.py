"""The names of the variables in the flat rings: ``z1``, ``q``, ``sqrt_q``, ``q_to_omega``, ``root3_q`` and so on."""

import re
from collections.abc import Iterable
from math import lcm

from sage.all import QQ

from sage_qkz.scalars.exponents import CONSTANT, Exponent

_POWER_NAME = re.compile(r"(sqrt_|root([1-9][0-9]*)_)?q(?:_to_(\w+))?")


def z_names(N: int) -> list[str]:
    """Return the names of the variables `z_i = q^{x_i}`."""
    return [f"z{i}" for i in range(1, N + 1)]


def power_name(symbol: str, order: int) -> str:
    """
    Return the name of the variable that is `q` to the power ``symbol / order``.

    EXAMPLES::

        sage: from sage_qkz.scalars.variables import power_name, power_named
        sage: power_name('', 2), power_name('u', 1), power_named('root3_q_to_u')
        ('sqrt_q', 'q_to_u', ('u', 3))
    """
    return {1: "", 2: "sqrt_"}.get(order, f"root{order}_") + (f"q_to_{symbol}" if symbol else "q")


def power_named(name: str) -> tuple[str, int] | None:
    """Undo :func:`power_name`. Return ``None`` for the name of any other variable."""
    match = _POWER_NAME.fullmatch(name)
    return match and (match[3] or CONSTANT, int(match[2] or (2 if match[1] else 1)))


def exponent_named(name: str) -> Exponent | None:
    """Return the exponent of `q` that a variable stands for, if it stands for one."""
    power = power_named(name)
    return power and Exponent([(power[0], QQ((1, power[1])))])


def root_orders(exponents: Iterable[Exponent]) -> dict[str, int]:
    """Map each symbol to the order of the one root of `q` to that symbol which gives all these powers."""
    orders = {CONSTANT: 1}
    for exponent in exponents:
        for symbol, c in exponent.terms.items():
            orders[symbol] = lcm(orders.get(symbol, 1), int(c.denominator()))
    return dict(sorted(orders.items()))
