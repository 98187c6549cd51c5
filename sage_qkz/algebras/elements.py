"""The elements of the Hecke and Temperley-Lieb algebras."""

from sage.all import Parent
from sage.structure.element import Element

from sage_qkz.algebras.bar import inversion_of_powers
from sage_qkz.algebras.combinations import Combination
from sage_qkz.algebras.correspondences import correspondence
from sage_qkz.aliases import ScalarLike


class AlgebraElement(Combination):
    """An element of a Hecke or Temperley-Lieb algebra."""

    def __invert__(self) -> "AlgebraElement":
        # Row reduction of the powers x, x^2, ... until they span 1. Each row is x times its cofactor.
        algebra = self.parent()
        rows: list[tuple[Element, AlgebraElement, AlgebraElement]] = []

        def reduced(row: AlgebraElement, cofactor: AlgebraElement) -> tuple[AlgebraElement, AlgebraElement]:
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

    def __truediv__(self, other: "AlgebraElement | ScalarLike") -> Combination:
        if isinstance(other, AlgebraElement):
            return self * ~other
        return super().__truediv__(other)

    def __rtruediv__(self, scalar: ScalarLike) -> "AlgebraElement":
        return self.parent()(scalar) * ~self

    def _div_(self, other: "AlgebraElement") -> "AlgebraElement":
        return self * ~other

    def inverse(self) -> "AlgebraElement":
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

    def bar(self) -> "AlgebraElement":
        r"""
        Return the image under the bar involution, the ring automorphism that inverts each `g_i` and each power of `q`.

        It fixes `a_i`, `s_i`, `e_i` and the tiles `h_i(u)`. The parameters must be generic, or variables.

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraA, HeckeAlgebraB
            sage: H = HeckeAlgebraB(2)
            sage: (H.q() * H.g(1)).bar(), H.g(0).bar() * H.g(0)
            (-1 + q^-2 + q^-1*g1, 1)
            sage: x = H.h(1, 'u') * H.h_bar(2)
            sage: x.bar() == x
            True
            sage: HeckeAlgebraA(2, q=2).g(1).bar()
            Traceback (most recent call last):
            ...
            ValueError: the bar involution needs generic parameters, or variables, to invert; here q = 2
        """
        algebra = self.parent()
        bar = inversion_of_powers(algebra._values)
        return algebra._sum_over_words(((algebra._word(index), bar(c)) for index, c in self), algebra._bar_of_generator)

    def to_sage(self, algebra: Parent | None = None) -> Element:
        r"""
        Return this element in Sage's own ``IwahoriHeckeAlgebra``, ``TemperleyLiebAlgebra`` or ``BlobAlgebra``.

        To come back, call the parent of this element. :doc:`/paper/sage_algebras` says how the generators correspond.

        INPUT:

        - ``algebra`` -- (default: the parent's ``sage_algebra()``) such an algebra, or a basis of one, of the same
          rank and with matching parameters

        EXAMPLES::

            sage: from sage_qkz import HeckeAlgebraA
            sage: H = HeckeAlgebraA(3)
            sage: (2 * H.g(1) * H.g(2)).to_sage()
            2*T[1,2]
            sage: R.<q> = LaurentPolynomialRing(ZZ)
            sage: Cp = IwahoriHeckeAlgebra('A2', q^2).Cp()
            sage: (H.s(1) * H.s(2) * H.s(1)).to_sage(Cp)
            Cp[1,2,1] + Cp[1]
            sage: H(Cp[1])
            q^-1 + g1
        """
        ours = self.parent()
        return correspondence(ours, ours.sage_algebra() if algebra is None else algebra).to_sage(self)
