"""What a user's value means beside a mapping, which has fixed some names and left the others free."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from sage.all import SR, ZZ, LaurentPolynomialRing
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.structure.element import RingElement, parent

from sage_qkz.mappings.substitution import Point, as_ring_element, substituted, variables_of
from sage_qkz.scalars.generic_field import GenericField, as_generic
from sage_qkz.scalars.generic_scalar import GenericScalar
from sage_qkz.scalars.named_values import is_tied_to_q
from sage_qkz.scalars.sage_rings import all_names, is_function_ring, require_no_generator
from sage_qkz.scalars.values import as_expression, names_in, occurring_names, tie, values_for
from sage_qkz.scalars.variables import CONSTANT, canonical_name, is_tied, is_z, position_of, power_named

_EXPONENTS = "lambda", "omega", "delta"


class Meanings:
    """The names of one mapping: the ``free`` ones, on which some samples of it depend, and those that are fixed."""

    def __init__(self, given: Point, samples: Sequence[RingElement], parameters: Collection[str]) -> None:
        self.free = list(dict.fromkeys(name for sample in samples for name in variables_of(sample)))
        self._given, self._samples, self._parameters = given, samples, parameters
        self._is_generic = any(isinstance(sample, GenericScalar) for sample in samples)
        # A name that its own value brings back, as in z1 = q z1, is free.
        self._fixed = {name: value for name, value in given.items() if name not in self.free}
        self._has_z, self._has_free_q = any(map(is_z, [*given, *self.free])), any(map(is_tied_to_q, self.free))
        rings = {parent(sample) for sample in samples if self._has_z and is_function_ring(parent(sample))}
        self._generators = {name: x for ring in rings for name, x in ring.gens_dict().items() if name in self.free}

    def read_point(self, named: Mapping[str, object], owner: str) -> dict[str, RingElement]:
        """Return the values that a user's named ones give to some of the free names. Any other name is refused."""
        # A generic scalar ties the functions of q to each other by itself.
        found = dict(named) if self._is_generic else values_for(self.free, named)
        self._require_free(found, owner)
        point = {name: as_ring_element(value, name) for name, value in found.items()}
        left = [name for name in self.free if name not in point]
        for name, value in point.items():
            require_no_generator(parent(value), left)
            self._require_meaning(value, name)
        point = self._read(point, self._fixed, self._has_free_q)
        if roots := _numerical_roots_of_q(named):
            point = self._read(point, roots, has_free_q=False)
        return {name: value if self._is_generic else tie(value, left) for name, value in point.items()}

    def read_weight(self, t: RingElement) -> RingElement:
        r"""Return the weight of a sum. In it `\tau` is the loop weight, even if that is a function of a new `\tau`."""
        require_no_generator(parent(t), self.free)
        loop_weight, tied = _functions_of_q(["tau"], self._given), set(filter(is_tied_to_q, variables_of(t)))
        if tied - {"tau"} and self._has_free_q and loop_weight and not _is_tau(loop_weight["tau"]):
            raise ValueError("q has been replaced by a function of itself, so write the weight in tau, the loop weight")
        if "tau" in tied:
            t = substituted(t, loop_weight)
        (weight,) = self._read({"the weight": t}, self._fixed, self._has_free_q).values()
        weight = tie(weight, self.free)
        self.require_one_q([*self._samples, weight])
        return weight

    def require_one_q(self, results: Sequence[RingElement]) -> None:
        """Refuse symbolic results in which two functions of `q` have become unrelated symbols."""
        # The first values of a table are only a point at which its polynomials are taken.
        is_guarded = self._has_z or any(parent(sample) is SR for sample in self._samples)
        if is_guarded and any(parent(result) is SR for result in results):
            names = sorted({name for result in results for name in names_in(SR(result)) if is_tied_to_q(name)})
            if len(names) > 1:
                raise ValueError(f"the symbolic ring cannot tie {' to '.join(names)}: write the values in one of them")

    def _require_meaning(self, value: RingElement, name: str) -> None:
        """Refuse a name that would be a new variable to Sage, although it is an old one here."""
        if not self._has_z:
            return
        meaningful = {_symbol(other) for other in self.free} | self._fixed.keys()
        for symbol in map(_symbol, variables_of(value)):
            if (z := f"z{position_of(symbol)}") in self._fixed:
                raise ValueError(f"{z} is {self._fixed[z]} here: write that in the value of {name}")
            if symbol in self._parameters and symbol not in meaningful:
                raise ValueError(f"the other parameters determine {symbol} here: write its value in that of {name}")

    def _require_free(self, names: Collection[str], owner: str) -> None:
        free = self.free
        known = " and ".join(free) if len(free) < 3 else ", ".join(free)
        for name in names:
            if name not in free and not (self._is_generic and _has_meaning_among(free, name)):
                advice = "; sqrt_q determines taup, and q does not" if name == "q" and "taup" in free else ""
                raise ValueError(f"{owner} has no variable {name}" + (f", only {known}{advice}" if free else ""))
        if not names:
            raise ValueError(f"give a value for {' or '.join(free)}" if free else f"{owner} has no variables")

    def _read(self, point: Point, fixed: Point, has_free_q: bool) -> dict[str, RingElement]:
        """Return some values in the mapping's own variables, with the fixed ones put in."""
        has_fixed_q = not has_free_q and any(map(is_tied_to_q, fixed))
        values, known = {}, dict(fixed)
        for name, given in point.items():
            value = with_fixed_exponents(_in_canonical_names(given, name) if self._has_z else given, fixed)
            if has_fixed_q:
                known |= _functions_of_q(variables_of(value), fixed)
                if undetermined := [x for x in variables_of(value) if is_tied_to_q(x) and x not in known]:
                    value = _by_loop_weight(value, fixed, undetermined[0], name)
            values[name] = value
        names = list(dict.fromkeys(name for value in values.values() for name in variables_of(value)))
        generators = _with_constants(self._generators, [name for name in names if name not in known])
        images = generators | _functions_of_q(names, generators) | known
        return {name: self._in_own_ring(value, images, known) for name, value in values.items()}

    def _in_own_ring(self, value: RingElement, images: Point, known: Point) -> RingElement:
        names = variables_of(value)
        if self._has_z and (names or isinstance(value, GenericScalar)) and images.keys() >= set(names):
            # The user's ring may have no coercion to the mapping's. If the images cannot meet either, it stays.
            with suppress(TypeError, ValueError):
                return _rewritten(value, images)
        fixed = {name: known[name] for name in names if name in known}
        return substituted(value, fixed) if fixed else value


def with_fixed_exponents(value: RingElement, fixed: Point) -> RingElement:
    r"""
    Return a value in which `\lambda`, `\omega` and `\delta` have their values, if those are fixed.

    EXAMPLES::

        sage: from sage_qkz import q_number
        sage: from sage_qkz.mappings.meanings import with_fixed_exponents
        sage: with_fixed_exponents(q_number('lambda + 5'), {'lambda': -3})
        q + q^-1
    """
    symbols = set(map(_symbol, variables_of(value)))
    exponents = {name: fixed[name] for name in _EXPONENTS if name in symbols and name in fixed}
    if not exponents:
        return value
    return as_generic(value).subs(exponents)


def refuse_bare_x(names: Collection[str], name: str) -> None:
    """Refuse a value that has an `x_i` outside an exponent, where it would pass for a free constant."""
    for other in names:
        if (i := position_of(other)) is not None:
            raise ValueError(f"{name} cannot have {other} outside an exponent: the variables are z{i} = q^x{i}")


def _symbol(name: str) -> str:
    """Return the symbol in the exponent of a power of `q`, and any other name as it is."""
    return root.symbol if (root := power_named(name)) else name


def _is_tau(value: RingElement) -> bool:
    with suppress(TypeError, ValueError):
        return as_generic(value) == as_generic("tau")
    return False


def _in_canonical_names(value: RingElement, name: str) -> RingElement:
    """Return a value that has no second spelling of a variable, such as ``z_1`` or ``q^x1``."""
    names = [canonical_name(other) for other in variables_of(value)]
    if parent(value) is SR:
        spellings = [str(x) for x in value.variables()]
        if spellings != names or any(position_of(other) is not None for other in names):
            value = as_generic(value)
    elif isinstance(value.base_ring(), GenericField) or list(all_names(parent(value))) != names_in(value):
        value = as_generic(value)
    if parent(value) is not SR:
        refuse_bare_x(occurring_names(value), name)
    return value


def _numerical_roots_of_q(named: Mapping[str, object]) -> dict[str, RingElement]:
    """Return the values of `q` and its roots, unless they depend on a new `q`."""
    names = [name for name in named if is_tied_to_q(name) and power_named(name)]
    roots = {name: as_ring_element(named[name], name) for name in names}
    return {} if any(is_tied_to_q(name) for value in roots.values() for name in variables_of(value)) else roots


def _has_meaning_among(variables: Sequence[str], name: str) -> bool:
    """Return whether a name is the exponent of one of the variables, or another root of one."""
    symbols = {root.symbol for variable in variables if (root := power_named(variable))}
    if is_tied_to_q(name):
        return CONSTANT in symbols
    if root := power_named(name):
        return root.symbol in symbols
    # A value for the u of q^u brings in q, which must still be free.
    return name in symbols and CONSTANT in symbols


def _by_loop_weight(value: RingElement, fixed: Point, undetermined: str, name: str) -> RingElement:
    r"""Return the value of a function such as `[2]`, for which `\tau` is enough."""
    try:
        return as_generic(value).subs({other: x for other, x in fixed.items() if is_tied_to_q(other)})
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} has the variable {undetermined}, whose value this mapping does not determine: "
            "write the number in its place"
        ) from None


def _functions_of_q(names: Sequence[str], values: Point) -> dict[str, RingElement]:
    """Return the values of those names that the functions of `q` among the ``values`` determine."""
    given = {name: value for name, value in values.items() if is_tied_to_q(name)}
    return {name: value for name, value in values_for(names, given).items() if name in names}


def _with_constants(generators: dict[str, RingElement], names: Sequence[str]) -> dict[str, RingElement]:
    """Return the generators of a Laurent ring, after those of the names that are new free constants are adjoined."""
    new = [name for name in names if name not in generators and not is_tied(name) and position_of(name) is None]
    rings = {parent(x) for x in generators.values()}
    if not new or len(rings) != 1 or not isinstance(ring := rings.pop(), LaurentPolynomialRing_generic):
        return generators
    larger = LaurentPolynomialRing(ring.base_ring(), list(dict.fromkeys([*ring.variable_names(), *new])))
    return {name: x for name, x in larger.gens_dict().items() if name in generators or name in new}


def _rewritten(value: RingElement, images: Mapping[str, RingElement]) -> RingElement:
    """Return a value with every variable replaced, and so out of the ring in which the user wrote it."""
    if not isinstance(value, GenericScalar) and parent(value) is not SR:
        return substituted(value, dict.fromkeys(names_in(value), ZZ(1)) | dict(images))
    f = as_expression(value, "a value")
    if missing := [name for name in f.names if name not in images]:
        images = {**images, **_functions_of_q(missing, images)}
    if not images.keys() >= set(f.names):
        raise TypeError(f"{value} needs a larger ring")
    above, below = f.parts_at([images[name] for name in f.names])
    return above * ~ZZ(below) if isinstance(below, int) else above * ~below
