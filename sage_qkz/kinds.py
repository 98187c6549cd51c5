"""What differs between types A and B, stated once."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

Heights = tuple[int, ...]


@dataclass(frozen=True)
class Kind:
    """One of the paper's two boundary conditions."""

    letter: str
    path_name: str
    #: Whether there is a generator `e_0`, which frees the first height of a path.
    has_boundary: bool
    #: The lambda of the level-one solution (Propositions 4 and 6).
    level_one_lambda: Fraction
    #: The variables of the homogeneous solution, and their LaTeX names.
    variables: tuple[str, ...]
    latex_variables: tuple[str, ...]
    #: The first variable is this sign times r + 1/r, where r is q in type A and its square root in type B.
    variable_sign: int

    def generators(self, N: int) -> range:
        """Return the indices `i` of the generators `e_i`."""
        return range(0 if self.has_boundary else 1, N)

    def first_heights(self, N: int) -> range:
        """Return the possible heights `\\alpha_0`."""
        return range(N % 2, N + 1, 2) if self.has_boundary else range(1)

    def last_height(self, N: int) -> int:
        """Return the height `\\alpha_N`."""
        return 0 if self.has_boundary else N % 2

    def maximal_path(self, N: int) -> Heights:
        """Return the heights of `\\Omega` (Definitions 6 and 8)."""
        first, last = self.first_heights(N)[-1], self.last_height(N)
        return tuple(min(first + i, last + N - i) for i in range(N + 1))

    def node_count(self, N: int) -> int:
        """Return how many values of `x_N` determine the level-one solution as a function of `x_N`."""
        return N if self.has_boundary else (N + 1) // 2

    def __reduce__(self) -> tuple[Any, tuple[str]]:
        # A pickle holds the letter alone, so it outlives changes to this class.
        return as_kind, (self.letter,)


TYPE_A = Kind("A", "Dyck", False, Fraction(-3), ("tau",), (r"\tau",), -1)
TYPE_B = Kind("B", "Ballot", True, Fraction(-3, 2), ("taup", "a"), (r"\tau'", "a"), 1)


def as_kind(type: Any) -> Kind:
    """
    Return the type named by a letter in either case.

    EXAMPLES::

        sage: from sage_qkz.kinds import as_kind
        sage: as_kind('b').path_name
        'Ballot'
        sage: as_kind('C')
        Traceback (most recent call last):
        ...
        ValueError: type must be 'A' or 'B', not 'C'
    """
    if isinstance(type, Kind):
        return type
    for kind in (TYPE_A, TYPE_B):
        if isinstance(type, str) and type.strip().upper() == kind.letter:
            return kind
    raise ValueError(f"type must be 'A' or 'B', not {type!r}")
