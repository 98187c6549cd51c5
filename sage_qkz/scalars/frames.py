r"""How generic scalars are stored: as ordinary rational functions of a few roots of powers of `q`."""

from collections.abc import Iterable
from functools import cache
from math import lcm
from typing import Any, NamedTuple

from sage.all import QQ, ZZ, PolynomialRing

from sage_qkz.scalars.exponents import CONSTANT, Exponent

# Singular's exponents wrap around silently. One product of two such degrees still fits in 16 bits.
_LARGEST_DEGREE = 30000
# Past these limits a product of q-numbers is no easier to read than its expansion.
_MOST_FACTORS, _MOST_TERMS = 12, 400


class Frame(NamedTuple):
    r"""The variables `q^{s/n}` for each symbol `s`, followed by `q^{1/n}`, where `n` is ``root``."""

    symbols: tuple[str, ...] = ()
    root: int = 1

    def ring(self) -> Any:
        """Return the polynomial ring in the variables."""
        return _polynomial_ring(len(self.symbols) + 1)

    def join(self, other: "Frame") -> "Frame":
        """Return the smallest frame that holds both."""
        return Frame(tuple(sorted({*self.symbols, *other.symbols})), lcm(self.root, other.root))

    def exponent(self, degrees: Iterable[int]) -> Exponent:
        """Return the exponent of `q` in a monomial."""
        names = (*self.symbols, CONSTANT)
        return Exponent((name, ZZ(degree) / self.root) for name, degree in zip(names, degrees, strict=True))

    def lift(self, fraction: Any, old: "Frame") -> Any:
        """Return in this frame a fraction of a smaller one."""
        ring, stretch = self.ring(), self.root // old.root
        check_degree(stretch * degree_of(fraction))
        places = [*(self.symbols.index(name) for name in old.symbols), len(self.symbols)]

        def lifted(polynomial: Any) -> Any:
            terms = {}
            for old_degrees, coefficient in polynomial.dict().items():
                degrees = [0] * ring.ngens()
                for place, degree in zip(places, old_degrees, strict=True):
                    degrees[place] = stretch * degree
                terms[tuple(degrees)] = coefficient
            return ring(terms)

        return _quotient(lifted(fraction.numerator()), lifted(fraction.denominator()))


def monomial(exponent: Exponent) -> tuple[Frame, Any]:
    """Return a power of `q` in the smallest frame that holds it."""
    frame = Frame(tuple(exponent.symbols()), lcm(*(int(c.denominator()) for c in exponent.terms.values())))
    degrees = [int(exponent.terms.get(name, 0) * frame.root) for name in (*frame.symbols, CONSTANT)]
    check_degree(max(map(abs, degrees)))
    return frame, _quotient(*_split(frame.ring(), degrees))


def binomial_factors(frame: Frame, fraction: Any) -> dict[Exponent, int] | None:
    r"""
    Return the `x` and `e` for which a nonzero fraction is a monomial times `\prod (q^x - q^{-x})^e`, or ``None``.

    The two leading terms of such a product show its smallest `x`, so the factors come off one at a time.
    """
    factors: dict[Exponent, int] = {}
    largest = 2 * degree_of(fraction)
    for _ in range(_MOST_FACTORS + 1):
        top, bottom = fraction.numerator(), fraction.denominator()
        if max(len(top.dict()), len(bottom.dict())) > _MOST_TERMS:
            break
        top, bottom = top * bottom.lt(), bottom * top.lt()
        if top == bottom:
            return factors
        gap = [a - b for a, b in zip(top.lm().degrees(), (top - bottom).lm().degrees(), strict=True)]
        multiplicity = -(top - bottom).lc() / top.lc()
        if multiplicity not in ZZ or abs(multiplicity) > _MOST_FACTORS or max(map(abs, gap)) > min(largest, 200):
            break
        above, below = _split(frame.ring(), gap)
        fraction /= fraction.parent()(above - below) ** int(multiplicity)
        factors[frame.exponent(gap) / 2] = int(multiplicity)
    return None


def _split(ring: Any, degrees: list[int]) -> tuple[Any, Any]:
    """Return the numerator and denominator of a Laurent monomial."""
    return ring({tuple(max(d, 0) for d in degrees): 1}), ring({tuple(max(-d, 0) for d in degrees): 1})


def _quotient(top: Any, bottom: Any) -> Any:
    """Return the quotient of coprime polynomials. Unlike ``/``, this is a fraction for a constant ``bottom`` too."""
    field = top.parent().fraction_field()
    return field._element_class(field, top, bottom, coerce=False, reduce=False)


def degree_of(fraction: Any) -> int:
    """Return the larger of the total degrees of the numerator and the denominator."""
    return int(max(fraction.numerator().degree(), fraction.denominator().degree()))


def check_degree(degree: int) -> None:
    """Refuse a degree that could overflow."""
    if degree > _LARGEST_DEGREE:
        raise OverflowError(f"a generic q allows degrees up to {_LARGEST_DEGREE}, not {degree}; give q a value")


@cache
def _polynomial_ring(count: int) -> Any:
    return PolynomialRing(QQ, count, "x", order="lex")
