"""What a check finds."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Outcome:
    """The finding of one check at one size."""

    #: What was compared, as a counted noun phrase: "42 components".
    compared: str
    #: Where the statement fails, or ``None`` if it holds.
    counterexample: str | None = None
    #: For a test at random points, a bound on the chance that a false statement passes. ``None`` if it is exact.
    error_bound: Fraction | None = None


def counted(count: int, noun: str) -> str:
    """Return a phrase such as "1 component" or "42 components"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
