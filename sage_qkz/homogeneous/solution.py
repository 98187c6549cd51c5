r"""The homogeneous limit `x_i \to 0` of the level-one solutions (Section 5, Appendices B and C)."""

from typing import Any

import numpy as np

from sage_qkz.arguments import shows_keywords, substitutions
from sage_qkz.boundaries import as_qkz_boundary
from sage_qkz.combinatorics import floors
from sage_qkz.display.polynomials import polynomial_latex, polynomial_text
from sage_qkz.engines.interpolation import compute
from sage_qkz.engines.options import as_options
from sage_qkz.engines.table import Part, Table
from sage_qkz.engines.transport.selections import SumsByBoxCount, WholeTable
from sage_qkz.homogeneous.partial_sums import as_weight, weighted_sum
from sage_qkz.homogeneous.rings import polynomial_ring, require_variables, to_polynomial
from sage_qkz.homogeneous.values import Specialisation
from sage_qkz.mappings.path_mapping import PathMapping
from sage_qkz.store.folders import as_folder
from sage_qkz.store.reading import DTYPES, open_table
from sage_qkz.store.writing import save_table, solve_into


@shows_keywords
def homogeneous_solution(
    type: Any,
    N: Any,
    *,
    output: Any = None,
    jobs: Any = None,
    executor: Any = None,
    seed: Any = None,
    progress: Any = None,
) -> "HomogeneousSolution":
    r"""
    Return the components `\psi_\alpha` of the level-one solution at `x_i = 0`, as exact polynomials.

    The normalisation is that of Appendices B and C: with `m = \lfloor N/2 \rfloor`, the maximal path has
    `\tau^{m(m-1)/2}` in type A and `a^m` in type B. Every component is checked at a fresh random point.

    INPUT:

    - ``type`` -- ``'A'`` or ``'B'``, in either case
    - ``N`` -- a positive integer
    - ``output`` -- a folder in which to keep the table, instead of memory; a stopped run there is resumed
    - ``jobs`` -- how many jobs run at a time; by default one for each core
    - ``executor`` -- a ``concurrent.futures.Executor`` or a Dask client to run the jobs; by default threads
    - ``seed`` -- fixes the random points and primes, on which the result does not depend
    - ``progress`` -- whether long work shows a progress bar; by default on a terminal and in a notebook

    EXAMPLES::

        sage: from sage_qkz import homogeneous_solution
        sage: psi = homogeneous_solution('A', 6); psi
        Homogeneous qKZ solution of type A, N = 6
        path     psi
        0101010  1 + 5*tau^2 + 4*tau^4 + tau^6
        0101210  tau + 3*tau^3 + tau^5
        0121010  2*tau + 2*tau^3 + tau^5
        0121210  2*tau^2 + 2*tau^4
        0123210  tau^3
        sage: psi['0121010'] == psi['(())()'] == psi['UUDDUD'] == psi[0, 1, 2, 1, 0, 1, 0]
        True
        sage: homogeneous_solution('B', 3)['1010']
        taup^2 + a + 1
        sage: homogeneous_solution('A', 60)
        Traceback (most recent call last):
        ...
        TooLargeError: the table A 60 needs about ... of memory, and ... is available; ...
    """
    boundary, options = as_qkz_boundary(type), as_options(jobs, executor, seed, progress)
    N = boundary.size(N)
    if output is not None:
        return HomogeneousSolution(solve_into(as_folder(output), boundary, N, options))
    advice = "output=FOLDER keeps the table on disk, and homogeneous_component and homogeneous_values need no table"
    return HomogeneousSolution(compute(WholeTable(boundary, N), options, advice))


def load_solution(folder: Any) -> "HomogeneousSolution":
    """
    Return the homogeneous solution stored in a folder. Components are read, and checked, when they are asked for.

    INPUT:

    - ``folder`` -- written by :meth:`HomogeneousSolution.save`, by ``output=`` or by ``sage-qkz solve``

    EXAMPLES::

        sage: from sage_qkz import homogeneous_solution, load_solution
        sage: folder = tmp_dir()
        sage: psi = homogeneous_solution('B', 4, output=folder)
        sage: load_solution(folder)['23210']
        3*a
    """
    return HomogeneousSolution(open_table(as_folder(folder)))


class HomogeneousSolution(PathMapping):
    r"""
    A read-only mapping from paths to polynomials, made by :func:`homogeneous_solution` or :func:`load_solution`.

    The coefficients are held in arrays, and a Sage polynomial is made each time that one is asked for.

    EXAMPLES::

        sage: from sage_qkz import homogeneous_solution
        sage: psi = homogeneous_solution('A', 12)
        sage: len(psi), max(f.degree() for f in psi.values())
        (132, 30)
        sage: loads(dumps(psi)) == psi
        True
    """

    def __init__(self, table: Table) -> None:
        super().__init__(table.boundary, table.N)
        self._table = table

    def _value(self, rank: int) -> Any:
        return to_polynomial(self._boundary, self._table.terms(rank))

    def _title(self) -> str:
        return f"Homogeneous qKZ solution of type {self._boundary.name}, N = {self._N}"

    def _cell(self, rank: int, shorthand: bool, brief: bool = False) -> tuple[str, str]:
        arguments = self._boundary, self._table.terms(rank), shorthand, brief
        return polynomial_text(*arguments), polynomial_latex(*arguments)

    def _brief_cell(self, rank: int) -> tuple[str, str]:
        return self._cell(rank, False, brief=True)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, HomogeneousSolution):
            same_keys = (self._boundary, self._N) == (other._boundary, other._N)
            return same_keys and all(f == g for f, g in zip(self._table, other._table, strict=True))
        return super().__eq__(other)

    __hash__ = PathMapping.__hash__

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        # Bytes and integers only: a pickle then depends on no version of NumPy or Sage, and on no folder.
        parts = [
            (*(getattr(part, name).astype(dtype).tobytes() for name, dtype in DTYPES.items()), part.limbs.shape[1])
            for part in self._table.parts
        ]
        return _unpickle_v1, (self._boundary.name, self._N, self._table.rows_per_part, parts)

    def ring(self) -> Any:
        r"""
        Return the ring of the components. Its generator ``taup`` is `\tau'`.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: homogeneous_solution('B', 2).ring()
            Multivariate Polynomial Ring in taup, a over Integer Ring
        """
        return polynomial_ring(self._boundary)

    def sum(self) -> Any:
        r"""
        Return `\sum_\alpha \psi_\alpha`.

        EXAMPLES:

        At `\tau = 1` the sums count vertically symmetric alternating sign matrices::

            sage: from sage_qkz import homogeneous_solution
            sage: [homogeneous_solution('A', N).sum()(1) for N in (2, 4, 6, 8, 10)]
            [1, 3, 26, 646, 45885]
        """
        return to_polynomial(self._boundary, self._table.total())

    @shows_keywords
    def partial_sum(self, p: Any, sign: Any = None, *, t: Any = None) -> Any:
        r"""
        Return `\sum_{\alpha \in \mathcal D_{N,p}} t^{c_{\alpha,p}} \psi_\alpha` (type A, Section 5.1).

        INPUT:

        - ``p`` -- an integer from 0 to `\lfloor (N-1)/2 \rfloor`
        - ``sign`` -- `+1` or `-1`, for `S_\pm(N,p)`, in which `t = \tau^{\pm 1}`; the result is a Laurent polynomial
        - ``t`` -- the weight, instead of a sign; with neither, `t` is a new variable

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: psi = homogeneous_solution('A', 5)
            sage: psi.partial_sum(2, +1)
            6*tau^2 + 5*tau^4
            sage: psi.partial_sum(2, -1)
            tau^-2 + 5 + 4*tau^2 + tau^4
            sage: psi.partial_sum(1)
            2*tau^2 + tau*t + 1
            sage: psi.partial_sum(2, t=1) == psi.sum()
            True
        """
        if self._boundary.has_boundary:
            raise ValueError("the partial sums are defined in type A only")
        p, weight = floors.as_p(self._N, p), as_weight(sign, t)
        groups = SumsByBoxCount(self._boundary, self._N, p).groups
        return weighted_sum(self._table.group_sums(groups, p + 1), weight)

    def subs(self, values: Any = None, **named_values: Any) -> Specialisation:
        r"""
        Return the mapping with values put in for some or all of the variables.

        INPUT:

        - ``values`` -- a dictionary whose keys are variables or their names, or an equation
        - ``named_values`` -- ``tau`` in type A; ``taup`` and ``a`` in type B

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution
            sage: list(homogeneous_solution('A', 6).subs(tau=1).values())
            [11, 5, 5, 4, 1]
            sage: homogeneous_solution('B', 4).subs(taup=1)
            Homogeneous qKZ solution of type B, N = 4, at taup = 1
            path   psi
            01010  3*a + 6
            01210  3
            21010  3*a^2 + 6*a
            21210  2*a^2 + 6*a
            23210  3*a
            43210  a^2
        """
        named = substitutions(values, named_values)
        require_variables(self._boundary, named)
        if not named:
            raise ValueError(f"give a value for {' or '.join(self._boundary.variables)}")
        return Specialisation(self, named)

    substitute = subs

    def save(self, folder: Any) -> None:
        """
        Write the solution to a new or empty folder, as JSON and NumPy arrays. :func:`load_solution` reads it.

        A name that ends in ``.sobj`` gets a pickle instead, for Sage's ``load``.

        EXAMPLES::

            sage: from sage_qkz import homogeneous_solution, load_solution
            sage: psi, folder = homogeneous_solution('A', 8), tmp_dir()
            sage: psi.save(folder)
            sage: sorted(os.listdir(folder))
            ['boxes-00000.npy', 'limbs-00000.npy', 'manifest.json']
            sage: load_solution(folder) == psi
            True
        """
        place = as_folder(folder)
        if place.suffix == ".sobj":
            super().save(str(place))
        else:
            save_table(place, self._table)


def _unpickle_v1(type: str, N: int, rows_per_part: int, raw_parts: list[tuple[bytes, bytes, int]]) -> Any:
    """Rebuild a pickled solution. Users' pickles name this function, so it keeps its name and its module."""
    parts = [
        Part(
            np.frombuffer(boxes, DTYPES["boxes"]).reshape(-1, 4),
            np.frombuffer(limbs, DTYPES["limbs"]).reshape(-1, width),
        )
        for boxes, limbs, width in raw_parts
    ]
    return HomogeneousSolution(
        Table(as_qkz_boundary(type), N, sum(len(part.boxes) for part in parts), rows_per_part, parts)
    )
