"""The representations of the Temperley-Lieb algebras on Dyck and Ballot paths (Section 2.4)."""

import math
import operator
from typing import Any

from sage.all import Modules, matrix
from sage.categories.action import Action

from sage_qkz.algebras.baxterised import BaxterisedAlgebra
from sage_qkz.algebras.parametrised import Combination, ParametrisedModule, WithOmega
from sage_qkz.algebras.temperley_lieb import temperley_lieb_algebra
from sage_qkz.boundaries import TYPE_A, TYPE_B
from sage_qkz.combinatorics.family import format_path
from sage_qkz.combinatorics.strands import path_word
from sage_qkz.display.pictures import SumPicture
from sage_qkz.machine import require_memory
from sage_qkz.paths.sets import paths_of

_BYTES_PER_ENTRY = 400


class PathVector(SumPicture, Combination):
    """A linear combination of paths. Indexing it by a path, in any of its forms, gives the coefficient."""

    def __getitem__(self, path: Any) -> Any:
        return super().__getitem__(self.parent().paths()(path))

    def coefficient(self, path: Any) -> Any:
        """
        Return the coefficient of a path.

        EXAMPLES::

            sage: from sage_qkz import DyckModule
            sage: v = 3 * DyckModule(4)('UUDD')
            sage: v.coefficient('01210'), v['()()']
            (3, 0)
        """
        return self[path]


class _LeftAction(Action):
    def _act_(self, x: Any, vector: Any) -> Any:
        module = vector.parent()
        algebra = module.temperley_lieb_algebra()
        terms = []
        for diagram, coefficient in algebra(x):
            for path, entry in vector:
                image, weight = algebra._act(diagram, path._heights)
                terms.append((module.paths()._from_heights(image), weight * coefficient * entry))
        return module._collect(terms)


class PathModule(ParametrisedModule):
    """The span of the paths of one type, on which the Temperley-Lieb and Hecke algebras act from the left."""

    Element = PathVector

    def __init__(self, N: Any, q: Any = None, **parameters: Any) -> None:
        super().__init__(N, q, paths_of(self._boundary, N), Modules(q.field))

    def _repr_(self) -> str:
        return f"{self._boundary.noun.split()[0]} module for N = {self._N} {self._parameter_text()}"

    def _latex_(self) -> str:
        return rf"\operatorname{{span}} {self._indices._latex_()}"

    def _sort_key(self, path: Any) -> Any:
        return path._heights

    def _term_text(self, path: Any, as_latex: bool) -> str:
        heights = format_path(path._heights)
        return rf"|{heights}\rangle" if as_latex else f"|{heights}>"

    def _element_constructor_(self, x: Any) -> Any:
        if isinstance(x, PathVector):
            raise TypeError(f"a vector of the {x.parent()} is not in the {self}")
        if isinstance(x, dict):
            return self._collect((self._indices(path), self.base_ring()(c)) for path, c in x.items())
        if not isinstance(x, str) and x in self.base_ring() and x == 0:
            return self.zero()
        return self.monomial(self._indices(x))

    def _an_element_(self) -> Any:
        return self(self._indices.unrank(0)) + 2 * self(self._indices.maximal_path())

    def _get_action_(self, other: Any, operation: Any, self_on_left: bool) -> Any:
        if operation is not operator.mul or self_on_left or not isinstance(other, BaxterisedAlgebra):
            return None
        acts = self.temperley_lieb_algebra().has_coerce_map_from(other)
        return _LeftAction(other, self, True, operator.mul) if acts else None

    def paths(self) -> Any:
        """
        Return the set of the paths that index the basis.

        EXAMPLES::

            sage: from sage_qkz import BallotModule
            sage: BallotModule(3).paths()
            Ballot paths of length 3
        """
        return self._indices

    def temperley_lieb_algebra(self) -> Any:
        """
        Return the algebra that acts, with the same parameters.

        EXAMPLES::

            sage: from sage_qkz import DyckModule
            sage: DyckModule(4, q=2).temperley_lieb_algebra()
            Temperley-Lieb algebra of type A for N = 4 with q = 2 over Rational Field
        """
        return temperley_lieb_algebra(self._boundary, self._N, self._values)

    def matrix(self, x: Any) -> Any:
        """
        Return the sparse matrix of ``x``. Column `k` is the image of the path of rank `k`.

        INPUT:

        - ``x`` -- an element of a Temperley-Lieb or Hecke algebra, with the same parameters or generic ones

        EXAMPLES::

            sage: from sage_qkz import DyckModule, TemperleyLiebAlgebraA
            sage: e1 = TemperleyLiebAlgebraA(4).e(1)
            sage: DyckModule(4).matrix(e1)
            [-q - q^-1         1]
            [        0         0]
            sage: DyckModule(4, q=2).matrix(e1)
            [-5/2    1]
            [   0    0]
        """
        algebra = self.temperley_lieb_algebra()
        x = algebra(x)
        log2_count = self._boundary.log2_path_count(self._N)
        bytes_per_column = _BYTES_PER_ENTRY * min(len(x), 2 ** min(log2_count, 64)) + 8 * self._N + 200
        require_memory(log2_count + math.log2(bytes_per_column), f"a matrix on the {self._indices}")

        ranks = {path: rank for rank, path in enumerate(self._boundary.all_paths(self._N))}
        entries: dict[tuple[int, int], Any] = {}
        for diagram, coefficient in x:
            # A diagram produces only a few different weights, and products of generic scalars are slow.
            scaled: dict[int, Any] = {}
            for path, column in ranks.items():
                image, weight = algebra._act(diagram, path)
                if id(weight) not in scaled:
                    scaled[id(weight)] = coefficient * weight
                place, entry = (ranks[image], column), scaled[id(weight)]
                entries[place] = entries[place] + entry if place in entries else entry
        entries = {place: entry for place, entry in entries.items() if entry}
        return matrix(self.base_ring(), len(ranks), len(ranks), entries, sparse=True)

    def word(self, path: Any) -> Any:
        r"""
        Return the element `w_\alpha` of the algebra with which `|\alpha\rangle` is identified (Section 2.4).

        It is the product of the tiles under the path, from the top down to those at height 0.

        EXAMPLES::

            sage: from sage_qkz import BallotModule, DyckModule
            sage: DyckModule(4).word('01210'), BallotModule(3).word('3210')
            (e2*e1*e3, e0*e1*e0*e2)
        """
        algebra = self.temperley_lieb_algebra()
        return algebra.prod(map(algebra.e, path_word(self._boundary, self._indices(path)._heights)))


class DyckModule(PathModule):
    r"""
    The representation of `\mathcal T^{\rm A}_N(q)` on Dyck paths (Proposition 1).

    Call it with a path to get the vector `|\alpha\rangle`, or with a dictionary from paths to coefficients.

    INPUT: as for :class:`~sage_qkz.HeckeAlgebraA`

    EXAMPLES::

        sage: from sage_qkz import DyckModule, TemperleyLiebAlgebraA
        sage: V, e = DyckModule(6), TemperleyLiebAlgebraA(6).algebra_generators()
        sage: v = V('0123210')
        sage: e[1] * v, e[3] * v
        (|0101010>, (-q - q^-1)*|0123210>)
    """

    _boundary = TYPE_A


class BallotModule(WithOmega, PathModule):
    r"""
    The representation of `\mathcal T^{\rm B}_N(q,\omega)` on Ballot paths (Proposition 2).

    Call it with a path to get the vector `|\alpha\rangle`, or with a dictionary from paths to coefficients.

    INPUT: as for :class:`~sage_qkz.HeckeAlgebraB`

    EXAMPLES::

        sage: from sage_qkz import BallotModule
        sage: V = BallotModule(3)
        sage: e = V.temperley_lieb_algebra().algebra_generators()
        sage: e[0] * V('1210'), e[2] * V('3210')
        (|3210>, -[omega]/[omega + 1]*|1010>)
    """

    _boundary = TYPE_B
