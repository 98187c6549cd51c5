from collections.abc import Callable

from sage_qkz.aliases import Array

class Search:
    state_count: int
    def __init__(
        self,
        minima: Array,
        starts: Array,
        sources: Array,
        has_maximum: Array,
        peak: int,
        at_wall: bool,
        tile_count: int,
        check_in: Callable[[], None],
    ) -> None: ...
    def run(self) -> tuple[Array, int, Array]: ...
