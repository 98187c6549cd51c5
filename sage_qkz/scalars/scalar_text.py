"""Generic scalars as plain text and LaTeX."""

from typing import Any

from sage.all import latex

from sage_qkz.display.signs import signed_sum
from sage_qkz.scalars.exponents import CONSTANT, Exponent, as_exponent

#: A Laurent polynomial: the coefficient of each power of q.
Terms = dict[Exponent, Any]


def _raised(base: str, power: Any, as_latex: bool) -> str:
    exponent = as_exponent(power)
    text = exponent.text(as_latex)
    if text == "1":
        return base
    if as_latex:
        return f"{base}^{{{text}}}"
    return f"{base}^{text}" if text.isidentifier() or text.removeprefix("-").isdigit() else f"{base}^({text})"


def sum_text(terms: Terms, as_latex: bool) -> str:
    """Write a Laurent polynomial."""
    write = latex if as_latex else str
    return signed_sum(((str(write(c)), _raised("q", x, as_latex) * bool(x.terms)) for x, c in terms.items()), as_latex)


def product_text(unit: Terms, factors: dict[Exponent, int], as_latex: bool) -> str:
    r"""Write ``unit`` times `\prod (q^x - q^{-x})^e` in `q`-numbers."""
    ((exponent, constant),) = unit.items()
    one = Exponent([(CONSTANT, 1)])
    # LaTeX would take a bare bracket at the start of a matrix row for an optional argument.
    bracket = r"\left[{}\right]" if as_latex else "[{}]"
    in_order = sorted(factors, key=lambda x: (len(x.symbols()), x.symbols()))
    powers = {
        str(abs(constant.numerator())): 1,
        str(constant.denominator()): -1,
        _raised("q", exponent, as_latex): int(bool(exponent.terms)),
        f"({sum_text({one: 1, -one: -1}, as_latex)})": sum(factors.values()),
        **{bracket.format(x.text(as_latex)): factors[x] for x in in_order if x != one},
    }
    powers.pop("1", None)
    above, below = ([_raised(f, sign * e, as_latex) for f, e in powers.items() if sign * e > 0] for sign in (1, -1))
    times = " " if as_latex else "*"
    text = times.join(above) or "1"
    if below and as_latex:
        text = rf"\frac{{{text}}}{{{times.join(below)}}}"
    elif below:
        text += f"/({times.join(below)})" if len(below) > 1 else f"/{below[0]}"
    return "-" * (constant < 0) + text
