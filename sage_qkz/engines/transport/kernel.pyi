from fractions import Fraction

from sage_qkz.aliases import Array

class PathOrder:
    keys: Array
    def __init__(self, N: int, has_wall: bool, first_heights: range, last_height: int, rows: int) -> None: ...
    def height_sums(self, weights: Array, floor: Array) -> tuple[Array, Array]: ...

class Sweep:
    rows: int
    def __init__(self, order: PathOrder, generators: range, keys: Array, mask: int, stop: Array) -> None: ...
    def apply(self, block: Array, rising: bool, diagonal: Array, c: Array, primes: Array, repeats: int = 1) -> None: ...

class Point:
    p: int
    regular: bool
    def __init__(self, p: int, root: int, a: int, has_wall: bool, level_one_lambda: Fraction, nodes: int) -> None: ...

def grow(
    total: Array,
    vector: Array,
    seed_rows: Array,
    wall: Sweep,
    left: Sweep,
    right: Sweep,
    points: list[Point],
    nodes: int,
    stop: Array,
) -> None: ...
