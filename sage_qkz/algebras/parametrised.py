r"""What the algebras and their path modules share: a type, a size `N`, and the parameters `q` and `\omega`."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, ClassVar

from sage.all import CombinatorialFreeModule, UniqueRepresentation, ascii_art, latex, unicode_art

from sage_qkz.arguments import as_integer, as_size
from sage_qkz.boundaries import SegmentBoundary
from sage_qkz.display.signs import signed_sum
from sage_qkz.machine import require_memory
from sage_qkz.scalars.parameters import OMEGA, Parameters, split_values


class Combination(CombinatorialFreeModule.Element):  # type: ignore[name-defined]
    """An element of an algebra or of a path module."""

    def _sorted_terms(self) -> list[tuple[Any, Any]]:
        return sorted(self, key=lambda term: self.parent()._sort_key(term[0]))

    def _repr_(self) -> str:
        return self._text(as_latex=False)

    def _latex_(self) -> str:
        return self._text(as_latex=True)

    def _ascii_art_(self) -> Any:
        return ascii_art(repr(self))

    def _unicode_art_(self) -> Any:
        return unicode_art(repr(self))

    def _text(self, as_latex: bool) -> str:
        write = latex if as_latex else repr
        terms = ((str(write(c)), self.parent()._term_text(index, as_latex)) for index, c in self._sorted_terms())
        return signed_sum(terms, as_latex)

    def subs(self, symbols: Any = None, /, **values: Any) -> Any:
        r"""
        Return the result of giving values to symbols, or to `q` and its powers, in all the coefficients.

        A value for `q` or `\omega` moves the element to the algebra or module that has those parameters.

        EXAMPLES::

            sage: from sage_qkz import TemperleyLiebAlgebraA
            sage: R = TemperleyLiebAlgebraA(2).R(1, 'u')
            sage: R.subs(u=1), R.subs(q=2, q_to_u=3)
            (-1/[2]*e1, -1/7 - 16/35*e1)
            sage: R.subs(q=2, u=1).parent()
            Temperley-Lieb algebra of type A for N = 2 with q = 2 over Rational Field
        """
        old = self.parent()
        if old._values.powers:
            raise ValueError("subs needs an element whose q is generic")
        powers, symbols = split_values(symbols, values)
        omega = old._values.omega.subs(symbols) if old._boundary.has_boundary else OMEGA
        new = old._constructor(old._N, omega=omega, **powers)
        return new._collect((index, new._values.specialise(c, symbols)) for index, c in self)

    substitute = subs


class ParametrisedModule(CombinatorialFreeModule):
    """A free module that is determined by its class, `N` and its parameters."""

    _boundary: ClassVar[SegmentBoundary]
    _sort_key: Callable[[Any], Any]
    _term_text: Callable[[Any, bool], str]

    @staticmethod
    def __classcall__(cls: Any, N: Any, q: Any = None, **parameters: Any) -> Any:
        N = as_size(N)
        require_memory(2 * math.log2(N) + 6, f"a list of the generators for N = {N}")
        values = q if isinstance(q, Parameters) else Parameters.read({"q": q, **parameters})
        if cls._boundary.has_boundary:
            values.denominator(values.omega + 1, "[omega + 1]", f"{cls.__name__}({N})")
        elif values.omega != OMEGA:
            raise TypeError(f"{cls.__name__} has no parameter omega")
        module = UniqueRepresentation.__classcall__(cls, N, values)
        # Sage replaces the class of a parent by one that mixes in its category.
        module._constructor = cls
        return module

    def __init__(self, N: int, values: Parameters, indices: Any, category: Any) -> None:
        self._N, self._values = N, values
        CombinatorialFreeModule.__init__(self, values.field, indices, category=category.WithBasis().FiniteDimensional())

    def __reduce__(self) -> tuple[Any, tuple[int]]:
        return partial(self._constructor, **self._values.keywords()), (self._N,)

    def _parameter_text(self) -> str:
        given = ", ".join(f"{name} = {value}" for name, value in self._values.keywords().items())
        if self._values.powers:
            return f"with {given} over {self.base_ring()}"
        return f"with generic q and {given}" if given else "with generic parameters"

    def _coerce_map_from_(self, other: Any) -> Any:
        # Sage's rule would identify two modules that differ only in their parameters.
        return None

    def _as_index(self, i: Any) -> int:
        indices = self._boundary.generators(self._N)
        if not indices:
            raise ValueError("there is no generator in type A with N = 1")
        return as_integer(i, "i", indices[0], indices[-1])

    def _repr_term(self, index: Any) -> str:
        return self._term_text(index, False) or "1"

    def _latex_term(self, index: Any) -> str:
        return self._term_text(index, True) or "1"

    def _shares_parameters(self, other: "ParametrisedModule") -> bool:
        """Return whether the relations of ``other`` hold here with the same scalars."""
        return self.base_ring() is other.base_ring() and self._constants(other._boundary) == other._constants(
            other._boundary
        )

    def _constants(self, boundary: SegmentBoundary) -> list[Any]:
        values = self._values
        if not boundary.has_boundary:
            return [self.q()]
        return [self.q(), values.power(values.omega), values.number(values.omega)]

    def _collect(self, terms: Iterable[tuple[Any, Any]]) -> Any:
        """Return the sum of terms whose indices may repeat."""
        total: dict[Any, Any] = {}
        for index, coefficient in terms:
            total[index] = total[index] + coefficient if index in total else coefficient
        return self._from_dict(total, remove_zeros=True)

    def _sum_over_words(self, terms: Iterable[tuple[Iterable[int], Any]], start: Any, step: Any) -> Any:
        """Return the combination of what each word makes of ``start``, one ``step(x, i)`` to a letter."""
        # Words in sorted order share their work with the one before.
        letters: tuple[int, ...] = ()
        partial_results, total = [start], self.zero()
        for word, coefficient in sorted(((tuple(word), c) for word, c in terms), key=lambda term: term[0]):
            shared = next((k for k, i in enumerate(letters) if word[k : k + 1] != (i,)), len(letters))
            del partial_results[shared + 1 :]
            for i in word[shared:]:
                partial_results.append(step(partial_results[-1], i))
            letters = word
            total += coefficient * partial_results[-1]
        return total

    def construction(self) -> None:
        """
        Return ``None``: Sage must not extend the scalars, because the parameters would not follow.

        EXAMPLES::

            sage: from sage_qkz import DyckModule
            sage: DyckModule(4).construction() is None
            True
        """

    def index_set(self) -> tuple[int, ...]:
        """
        Return the indices `i` of the generators.

        EXAMPLES::

            sage: from sage_qkz import DyckModule, HeckeAlgebraB
            sage: DyckModule(4).index_set(), HeckeAlgebraB(4).index_set()
            ((1, 2, 3), (0, 1, 2, 3))
        """
        return tuple(self._boundary.generators(self._N))

    def q(self) -> Any:
        """
        Return `q`. A generic `q` can be raised to rational and symbolic powers.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraA
            sage: HeckeAlgebraA(3).q()^(x + 1/2), HeckeAlgebraA(3, sqrt_q=3).q()
            (q^(x + 1/2), 9)
        """
        return self._values.power(1)

    def q_number(self, u: Any) -> Any:
        """
        Return `[u]` at these parameters.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraB
            sage: HeckeAlgebraB(2, omega=-1/2).q_number('omega + 1'), HeckeAlgebraB(2, 2, q_to_omega=3).q_number(2)
            ([1/2], 5/2)
        """
        return self._values.number(self._values.exponent(u))


class WithOmega:
    """The parameter that type B adds."""

    _values: Parameters

    def omega(self) -> Any:
        r"""
        Return `\omega`, which is the symbol ``omega`` unless it was given.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraB
            sage: HeckeAlgebraB(2).omega(), HeckeAlgebraB(2, omega=-1/2).omega()
            (omega, -1/2)
        """
        return self._values.omega.symbolic()

    def q_to_omega(self) -> Any:
        r"""
        Return `q^\omega`.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraB
            sage: HeckeAlgebraB(2).q_to_omega(), HeckeAlgebraB(2, sqrt_q=3, omega=-1/2).q_to_omega()
            (q^omega, 1/3)
        """
        return self._values.power(self._values.omega)
