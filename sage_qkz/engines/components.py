"""A few components of one solution, with no table."""

from collections.abc import Sequence

from sage_qkz.aliases import Terms
from sage_qkz.boundaries import QKZBoundary
from sage_qkz.combinatorics.family import Heights
from sage_qkz.engines.interpolation import compute
from sage_qkz.engines.options import Options
from sage_qkz.engines.transport.selections import Components


def component_terms(boundary: QKZBoundary, N: int, paths: Sequence[Heights], options: Options) -> list[Terms]:
    """Return the homogeneous component of each path."""
    return list(compute(Components(boundary, N, tuple(paths)), options))
