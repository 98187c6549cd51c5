"""A homogeneous solution with values put in for its variables."""

from collections.abc import Mapping
from typing import Any

from sage.all import QQ, SR, ZZ, vector
from sage.structure.element import coercion_model

from sage_qkz.boundaries import QKZBoundary
from sage_qkz.mappings.path_mapping import PathMapping
from sage_qkz.scalars.parameters import is_ring_element, to_sage_number


class PathValues(PathMapping):
    """
    A read-only mapping from paths to the values of their components.

    EXAMPLES::

        sage: from sage_qkz import homogeneous_values
        sage: values = homogeneous_values('A', 6, tau=1/2)
        sage: values['0121210'], values.sum()
        (5/8, 349/64)
    """

    def __init__(self, boundary: QKZBoundary, N: int, point: Mapping[str, Any]) -> None:
        super().__init__(boundary, N)
        self._point = dict(point)

    def _title(self) -> str:
        point = ", ".join(f"{name} = {value}" for name, value in self._point.items())
        return f"Homogeneous qKZ solution of type {self._boundary.name}, N = {self._N}, at {point}"

    def sum(self) -> Any:
        """
        Return the sum of the values.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: homogeneous_solution('B', 6).subs(taup=1, a=1).sum()
            4420
        """
        return sum(self.values(), ZZ(0))

    def vector(self) -> Any:
        """
        Return the values as a Sage vector, in the order of the paths.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_values
            sage: homogeneous_values('A', 6, tau=1).vector()
            (11, 5, 5, 4, 1)
        """
        return vector(list(self.values()))


class Specialisation(PathValues):
    """Values that are computed from a table when they are asked for."""

    def __init__(self, solution: Any, point: Mapping[str, Any]) -> None:
        super().__init__(solution._boundary, solution._N, {name: as_ring_element(v, name) for name, v in point.items()})
        self._solution = solution
        try:
            ring = coercion_model.common_parent(ZZ, *self._point.values())
            free = [name for name in self._boundary.variables if name not in point]
            # A variable with no value stays a variable: that of the values' own ring, if that has one of its name.
            if free and ring is not SR and free[0] not in _variable_names(ring):
                ring = ring[free[0]]
            self._arguments = [ring(self._point.get(name, name)) for name in self._boundary.variables]
        except TypeError as error:
            raise TypeError(f"the values {point} have no common ring") from error
        self._ring = ring

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return self._solution.subs, (self._point,)

    def _value(self, rank: int) -> Any:
        return self._ring(self._solution._value(rank)(*self._arguments))

    def sum(self) -> Any:
        return self._ring(self._solution.sum()(*self._arguments))

    sum.__doc__ = PathValues.sum.__doc__


class RationalValues(PathValues):
    """Values that were computed with no table, held as integers over one denominator."""

    def __init__(
        self, boundary: QKZBoundary, N: int, point: Mapping[str, Any], numerators: list[int], denominator: int
    ) -> None:
        super().__init__(boundary, N, point)
        self._numerators, self._denominator = numerators, denominator

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return type(self), (self._boundary, self._N, self._point, self._numerators, self._denominator)

    def _value(self, rank: int) -> Any:
        numerator = ZZ(self._numerators[rank])
        return numerator if self._denominator == 1 else QQ((numerator, self._denominator))


def as_ring_element(value: Any, name: str) -> Any:
    """Return a Python or NumPy number as a Sage one, and an element of a Sage ring as it is."""
    element = to_sage_number(value)
    if not is_ring_element(element):
        raise TypeError(f"{name} must be a number or an element of a ring, not {value!r}")
    return element


def _variable_names(ring: Any) -> tuple[str, ...]:
    return tuple(ring.gens_dict_recursive()) if hasattr(ring, "gens_dict_recursive") else ()
