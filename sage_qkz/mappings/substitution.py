"""Putting values in for variables, in the elements of any ring that a mapping may hold."""

from collections.abc import Mapping
from functools import cache

from sage.all import SR, ZZ, Parent
from sage.misc.misc_c import balanced_sum
from sage.rings.fraction_field import FractionField_generic
from sage.structure.element import RingElement, parent

from sage_qkz.scalars.generic_scalar import GenericScalar
from sage_qkz.scalars.named_values import is_tied_to_q
from sage_qkz.scalars.sage_rings import common_ring, is_function_ring
from sage_qkz.scalars.values import is_ring_element, names_in, occurring_names, to_sage_number
from sage_qkz.scalars.variables import canonical_name, is_tied, position_of, power_named

Point = Mapping[str, RingElement]


def as_ring_element(value: object, name: str) -> RingElement:
    """Return a Python or NumPy number as a Sage one, and an element of a Sage ring as it is."""
    element = to_sage_number(value)
    if not is_ring_element(element):
        raise TypeError(f"{name} must be a number or an element of a ring, not {value!r}")
    return element


def variables_of(value: RingElement) -> list[str]:
    """Return the canonical names of the variables on which an element depends."""
    return names_in(value) if parent(value) is SR else occurring_names(value)


def substituted(value: RingElement, point: Point) -> RingElement:
    """
    Return an element with values put in for its variables, all at once. Names that it does not have are passed over.

    EXAMPLES::

        sage: from sage_qkz.mappings.substitution import substituted
        sage: R.<z_1, q> = LaurentPolynomialRing(QQ)
        sage: substituted(z_1 / q + 1, {'z1': q, 'q': ZZ(2)})
        1/2*q + 1
    """
    ring = parent(value)
    if isinstance(value, GenericScalar):
        return _in_scalar(value, point)
    if ring is SR:
        return value.subs(
            {x: point[name] for x, name in zip(value.variables(), names_in(value), strict=True) if name in point}
        )
    if not is_function_ring(ring) or point.keys().isdisjoint(names_in(value)):
        return value
    if isinstance(ring, FractionField_generic):
        return substituted(value.numerator(), point) / substituted(value.denominator(), point)
    return _term_by_term(value, ring, point)


def _in_scalar(scalar: GenericScalar, point: Point) -> RingElement:
    symbols = {name: root.symbol if (root := power_named(name)) else name for name in variables_of(scalar)}
    values = {name: x for name, x in point.items() if name in symbols.values() or is_tied(name)}
    if any(map(is_tied_to_q, values)):
        # A scalar would carry q^x_i along with q, but in a mapping the z_i are variables of their own.
        moved = {root.symbol if (root := power_named(name)) else name for name in values}
        still = [name for name, x in symbols.items() if name != x and position_of(x) is not None and x not in moved]
        values |= {name: scalar.parent().read(name) for name in still}
    return scalar.subs(values)


def _term_by_term(polynomial: RingElement, ring: Parent, point: Point) -> RingElement:
    # Sage's own subs can be silently wrong on Laurent polynomials.
    images = [point.get(canonical_name(str(gen)), gen) for gen in ring.gens()]
    try:
        target = common_ring(ZZ, substituted(ring.base_ring().one(), point), *images)
    except TypeError:
        rings = " and ".join(sorted({str(parent(image)) for image in images}))
        raise TypeError(f"the values and the remaining variables have no common ring: they lie in {rings}") from None

    @cache
    def power(k: int, exponent: int) -> RingElement:
        return images[k] ** exponent if exponent > 0 else (~images[k]) ** -exponent

    terms = [target.zero()]
    for key, coefficient in polynomial.dict().items():
        exponents = key if hasattr(key, "__len__") else (key,)
        term = substituted(coefficient, point)
        for k, exponent in enumerate(exponents):
            if exponent:
                term *= power(k, exponent)
        terms.append(term)
    return balanced_sum(terms)
