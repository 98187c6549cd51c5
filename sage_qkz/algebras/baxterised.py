r"""
The elements of Sections 2.1 and 2.2, each written in terms of `a_i`.

They serve the Temperley-Lieb algebras too, where `a_i = -e_i` (Section 2.3.2).
"""

from collections.abc import Callable
from typing import Any, ClassVar

from sage.all import Algebras, Family
from sage.structure.element import parent

from sage_qkz.algebras.parametrised import Combination, ParametrisedModule, WithOmega
from sage_qkz.arguments import as_integer
from sage_qkz.scalars.exponents import Exponent
from sage_qkz.scalars.parameters import Parameters, pole


class AlgebraElement(Combination):
    """An element of a Hecke or Temperley-Lieb algebra."""

    def __invert__(self) -> Any:
        # Row reduction of the powers x, x^2, ... until they span 1. Each row is x times its cofactor.
        algebra = self.parent()
        rows: list[tuple[Any, Any, Any]] = []

        def reduced(row: Any, cofactor: Any) -> tuple[Any, Any]:
            for pivot, known, known_cofactor in rows:
                row, cofactor = row - row[pivot] * known, cofactor - row[pivot] * known_cofactor
            return row, cofactor

        power = algebra.one()
        while True:
            remainder, cofactor = reduced(algebra.one(), algebra.zero())
            if not remainder:
                return -cofactor
            row, cofactor = reduced(power * self, power)
            if not row:
                raise ZeroDivisionError(f"{self} is not invertible")
            pivot, scale = next(iter(row))
            rows.append((pivot, ~scale * row, ~scale * cofactor))
            power *= self

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, AlgebraElement):
            return self * ~other
        return ~self.base_ring().coerce(other) * self

    def __rtruediv__(self, scalar: Any) -> Any:
        return scalar * ~self

    def _div_(self, other: Any) -> Any:
        return self * ~other

    def inverse(self) -> Any:
        """
        Return the inverse. The quotient ``x / y`` is ``x * y.inverse()``.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraA
            sage: H = HeckeAlgebraA(3)
            sage: H.g(1).inverse()
            -q + q^-1 + g1
            sage: H.a(1).inverse()
            Traceback (most recent call last):
            ...
            ZeroDivisionError: q - g1 is not invertible
        """
        return ~self


class BaxterisedAlgebra(ParametrisedModule):
    """An algebra whose basis elements are words in its generators."""

    Element = AlgebraElement
    #: The letter of the generators: g or e.
    _letter: ClassVar[str]
    _generator: Callable[[int], Any]
    _antisymmetriser: Callable[[int], Any]
    _as_basis_index: Callable[[Any], Any]
    _word: Callable[[Any], tuple[int, ...]]

    def __init__(self, N: int, values: Parameters, indices: Any) -> None:
        super().__init__(N, values, indices, Algebras(values.field))

    def _sort_key(self, index: Any) -> Any:
        word = self._word(index)
        return len(word), word

    def _term_text(self, index: Any, as_latex: bool) -> str:
        if as_latex:
            return " ".join(f"{self._letter}_{{{i}}}" for i in self._word(index))
        return "*".join(f"{self._letter}{i}" for i in self._word(index))

    def _has_generators_of(self, other: Any) -> bool:
        return (
            isinstance(other, BaxterisedAlgebra)
            and set(other.index_set()) <= set(self.index_set())
            and other._N <= self._N
            and other._letter in ("g", self._letter)
        )

    def _coerce_map_from_(self, other: Any) -> bool:
        return self._has_generators_of(other) and self._shares_parameters(other)

    def _element_constructor_(self, x: Any) -> Any:
        if isinstance(x, AlgebraElement):
            return self._from_other_algebra(x)
        if isinstance(x, list | tuple) or parent(x) is self._indices or hasattr(x, "reduced_word"):
            return self.monomial(self._as_basis_index(x))
        return self.base_ring()(x) * self.one()

    def _from_other_algebra(self, x: Any) -> Any:
        other = x.parent()
        if not self._has_generators_of(other):
            raise TypeError(f"there is no homomorphism from the {other} to the {self}")
        scalar = self.base_ring()
        if not self._shares_parameters(other):
            scalar = self._values.specialise
            if other._values.powers or list(map(scalar, other._constants(other._boundary))) != self._constants(
                other._boundary
            ):
                raise TypeError(f"the parameters of the {other} do not specialise to those of the {self}")
        generator = self.g if other._letter == "g" else self._generator
        terms = ((other._word(index), scalar(c)) for index, c in x)
        return self._sum_over_words(terms, self.one(), lambda y, i: y * generator(i))

    def _an_element_(self) -> Any:
        return sum((k * x for k, x in enumerate(self.gens()[:3], 2)), self.one())

    def algebra_generators(self) -> Any:
        """
        Return the family of the generators, `g_i` or `e_i`, indexed by `i`.

        EXAMPLES::

            sage: from sage_qkz import TemperleyLiebAlgebraA
            sage: e = TemperleyLiebAlgebraA(3).algebra_generators()
            sage: e[1] * e[2] * e[1]
            e1
        """
        return Family(list(self.index_set()), self._generator)

    def gens(self) -> tuple[Any, ...]:
        """
        Return the generators in order.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraB
            sage: HeckeAlgebraB(3).gens()
            (g0, g1, g2)
        """
        return tuple(map(self._generator, self.index_set()))

    def reduced_word(self, index: Any) -> tuple[int, ...]:
        """
        Return a shortest word in the generators whose product is the basis element with this index.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraB
            sage: H = HeckeAlgebraB(2)
            sage: [(H.reduced_word(w), c) for w, c in 5 * H.g(0) * H.g(1)]
            [((0, 1), 5)]
        """
        return self._word(self._as_basis_index(index))

    def a(self, i: Any) -> Any:
        r"""
        Return the antisymmetriser `a_i = q - g_i`, or `a_0 = (-q^{-\omega} - g_0) / (q^{\omega+1} - q^{-\omega-1})`.

        See Section 2.1.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraB, q_number
            sage: H = HeckeAlgebraB(2)
            sage: H.a(1)
            q - g1
            sage: H.a(0)^2 == q_number('omega') / q_number('omega + 1') * H.a(0)
            True
        """
        return self._antisymmetriser(self._as_index(i))

    def s(self, i: Any) -> Any:
        r"""
        Return the symmetriser `s_i = [2] - a_i`, or `s_0 = [\omega]/[\omega+1] - a_0` (Section 2.1).

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraA
            sage: H = HeckeAlgebraA(2)
            sage: H.s(1), H.s(1) * H.a(1)
            (q^-1 + g1, 0)
        """
        return self._eigenvalue(self._as_index(i)) - self.a(i)

    def g(self, i: Any, u: Any = None, nu: Any = "nu") -> Any:
        r"""
        Return the generator `g_i`, or the Baxterised element `g_i(u)` (Section 2.2).

        .. MATH::

            g_i(u) = 1 - \frac{[u]}{[u+1]} s_i, \qquad g_0(u) = 1 + \frac{[2u][\omega+1]}{k(-u,\nu)} s_0.

        INPUT:

        - ``i`` -- the index; 0 in type B only
        - ``u`` -- (optional) the spectral parameter: a rational number plus rational multiples of symbols
        - ``nu`` -- (default: the symbol ``nu``) the free parameter of `g_0(u)`

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraA
            sage: g, (u, v) = HeckeAlgebraA(3).g, var('u v')
            sage: g(1, u)
            q^u/[u + 1] - [u]/[u + 1]*g1
            sage: g(1, u) * g(2, u + v) * g(1, v) == g(2, v) * g(1, u + v) * g(2, u)
            True
            sage: g(1, -1)
            Traceback (most recent call last):
            ...
            ZeroDivisionError: g_1(-1) is undefined: the q-number [u + 1] = [0] vanishes
        """
        i, values = self._as_index(i), self._values
        if u is None:
            if i:
                return self.q() - self.a(i)
            return -values.power(-values.omega) - self._boundary_scale() * self.a(0)
        u = values.exponent(u)
        return self._unitary(i, u, f"g_{i}({u})") if i else self._reflection(u, nu, "nu", f"g_0({u})")

    def h(self, i: Any, u: Any, nu: Any = "nu") -> Any:
        r"""
        Return the Baxterised element `h_i(u)`, the tile of the factorised solutions (Section 2.2).

        .. MATH::

            h_i(u) = \frac{[u+1]}{[u]} - a_i, \qquad h_0(u) = s_0 - \frac{k(u/2,\nu)}{[u][\omega+1]}.

        INPUT: as for :meth:`g`

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraA
            sage: h, (u, v) = HeckeAlgebraA(2).h, var('u v')
            sage: h(1, u) - h(1, v)
            -[u - v]/([u]*[v])
            sage: HeckeAlgebraA(2, q=CyclotomicField(3).gen()).h(1, 3)
            Traceback (most recent call last):
            ...
            ZeroDivisionError: h_1(3) is undefined: the q-number [u] = [3] vanishes
        """
        i, values = self._as_index(i), self._values
        u = values.exponent(u)
        denominator = values.denominator(u, "[u]", f"h_{i}({u})")
        if i:
            return values.number(u + 1) / denominator - self.a(i)
        k = values.product(*self._k_arguments(u / 2, nu, "nu"))
        return self.s(0) - k / (denominator * values.number(values.omega + 1))

    def _eigenvalue(self, i: int) -> Any:
        """Return the nonzero eigenvalue of `a_i`."""
        values = self._values
        return values.number(2) if i else values.number(values.omega) / values.number(values.omega + 1)

    def _boundary_scale(self) -> Any:
        power = self._values.power(self._values.omega + 1)
        return power - ~power

    def _k_arguments(self, u: Exponent, nu: Any, name: str) -> tuple[Exponent, Exponent]:
        omega, nu = self._values.omega, self._values.exponent(nu, name)
        return (omega + nu) / 2 + u, (omega - nu) / 2 + u

    def _unitary(self, i: int, u: Exponent, subject: str) -> Any:
        return 1 - self._values.number(u) / self._values.denominator(u + 1, "[u + 1]", subject) * self.s(i)

    def _reflection(self, u: Exponent, nu: Any, name: str, subject: str) -> Any:
        values = self._values
        x, y = self._k_arguments(-u, nu, name)
        k = values.product(x, y)
        if k == 0:
            sign, argument = ("+", x) if values.product(x, x) == 0 else ("-", y)
            raise pole(subject, f"[(omega {sign} {name})/2 - u]", argument)
        return self._reflection_with(u, k)

    def _reflection_with(self, u: Exponent, k_of_minus_u: Any) -> Any:
        values = self._values
        return 1 + values.number(u * 2) * values.number(values.omega + 1) / k_of_minus_u * self.s(0)


class WithBoundary(WithOmega):
    """The elements and scalars that type B adds to an algebra."""

    s: Any
    _k_arguments: Any
    _eigenvalue: Any

    def k(self, u: Any, nu: Any = "nu") -> Any:
        r"""
        Return the scalar `k(u,\nu) = [\frac{\omega+\nu}{2}+u][\frac{\omega-\nu}{2}+u]` (Section 2.2.2).

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraB
            sage: HeckeAlgebraB(2).k('u', 'omega')
            [u]*[omega + u]
        """
        return self._values.product(*self._k_arguments(self._values.exponent(u), nu, "nu"))

    def h_bar(self, k: Any) -> Any:
        r"""
        Return the half-tile `\bar h_0(k)` for an integer `k` (Sections 4.2 and 6.2).

        .. MATH::

            \bar h_0(k) = s_0 - \frac{[\lfloor k/2 \rfloor][\omega + \lfloor (k+1)/2 \rfloor]}{[k][\omega+1]},
            \qquad \bar h_0(0) = s_0 - \frac{[\omega]}{2[\omega+1]}.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraB
            sage: H = HeckeAlgebraB(2)
            sage: [H.s(0) - H.h_bar(k) for k in (0, 1, 2, 3)]
            [[omega]/(2*[omega + 1]), 0, 1/[2], [omega + 2]/([3]*[omega + 1])]
            sage: H.h_bar(-1) == -H.a(0)
            True
        """
        k, values = as_integer(k, "k"), self._values
        if k == 0:
            if values.field(2) == 0:
                raise ZeroDivisionError("h_bar(0) is undefined in characteristic 2")
            return self.s(0) - self._eigenvalue(0) / 2
        denominator = values.denominator(k, "[k]", f"h_bar({k})") * values.number(values.omega + 1)
        return self.s(0) - values.number(k // 2) * values.number(values.omega + (k + 1) // 2) / denominator
