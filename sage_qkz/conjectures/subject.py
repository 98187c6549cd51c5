"""What a check runs on."""

from functools import cached_property
from typing import Any

from sage_qkz.kinds import Heights, Kind
from sage_qkz.solutions.homogeneous import HomogeneousSolution
from sage_qkz.solutions.rings import to_polynomial
from sage_qkz.transport.engine import compute
from sage_qkz.transport.scheduling import Options
from sage_qkz.transport.selections import Components, WholeTable
from sage_qkz.transport.table import Table


class Subject:
    """One type and size. The table is computed when a check first needs it, and the checks share it."""

    def __init__(self, kind: Kind, N: int, options: Options, table: Table | None = None) -> None:
        if table is not None:
            if (table.kind, table.N) != (kind, N):
                raise ValueError(f"the given solution is {table.kind.letter} {table.N}, not {kind.letter} {N}")
            self.table = table
        self.kind, self.N, self.options = kind, N, options

    @cached_property
    def table(self) -> Table:
        advice = "store it with 'sage-qkz solve', and check the stored table"
        return compute(WholeTable(self.kind, self.N), self.options, advice)

    @property
    def solution(self) -> HomogeneousSolution:
        return HomogeneousSolution(self.table)

    def larger_components(self, paths: list[Heights]) -> list[Any]:
        """Return some components of size `N + 1`."""
        table = compute(Components(self.kind, self.N + 1, tuple(paths)), self.options)
        return [to_polynomial(self.kind, terms) for terms in table]
