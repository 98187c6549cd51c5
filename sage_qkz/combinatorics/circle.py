"""Link patterns on a circle: in a disc, and in a punctured disc. The generator `e_N` joins the points `N` and 1."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from sage_qkz.combinatorics.family import Heights, Links, Weight, displaced, displacements, links, steps_of
from sage_qkz.combinatorics.segment import DyckFamily, act
from sage_qkz.combinatorics.words import CLOSE, OPEN, WordFamily


class DiscFamily(DyckFamily):
    """The link patterns of an even number of points round a disc, as Dyck paths."""

    noun = "periodic pattern"
    is_drawn_as_links = True
    is_cyclic = True

    def generators(self, N: int) -> range:
        return range(1, N + 1)

    def act(self, path: Heights, i: int) -> tuple[Weight, Heights]:
        if i < len(path) - 1:
            return act(path, i)
        weight, image = act(self.rotate(path), i - 1)
        return weight, self.rotate(image, -1)

    def rotate(self, path: Heights, turns: int = 1) -> Heights:
        N = len(path) - 1
        steps = [CLOSE] * N
        for pair in links(path).pairs:
            steps[min((point - 1 - turns) % N for point in pair)] = OPEN
        return self.from_steps(steps)


class PuncturedFamily(WordFamily):
    r"""The words with `\lceil N/2 \rceil` openers, matched cyclically. One that is left over ends at the puncture."""

    noun = "punctured pattern"
    is_cyclic = True
    has_puncture = True

    def generators(self, N: int) -> range:
        return range(1, N + 1) if N > 1 else range(0)

    def path_count(self, N: int) -> int:
        return math.comb(N, N // 2)

    def all_paths(self, N: int) -> Iterator[Heights]:
        for closers in combinations(range(N), N // 2):
            steps = [OPEN] * N
            for place in closers:
                steps[place] = CLOSE
            yield self.from_steps(steps)

    def rank(self, path: Heights) -> int:
        # The earlier words agree up to one of the openers, and have a closer there.
        places_from_the_end = [place for place, step in enumerate(reversed(steps_of(path))) if step == OPEN]
        return sum(math.comb(place, count) for count, place in enumerate(places_from_the_end, 1))

    def unrank(self, N: int, position: int) -> Heights:
        steps, openers = [], (N + 1) // 2
        for letters_after in range(N - 1, -1, -1):
            with_closer = math.comb(letters_after, openers)
            if position < with_closer:
                steps.append(CLOSE)
            else:
                steps.append(OPEN)
                position, openers = position - with_closer, openers - 1
        return self.from_steps(steps)

    def act(self, path: Heights, i: int) -> tuple[Weight, Heights]:
        return self.join(path, i, i % (len(path) - 1) + 1)

    def maximal_path(self, N: int) -> Heights:
        return tuple(abs(i - N // 2) for i in range(N + 1))

    def tile_count(self, path: Heights) -> int:
        return sum(self.tile_rows(path))

    def tile_rows(self, path: Heights) -> list[int]:
        # The top pattern is a valley, so its tiles lie under the path.
        return displacements(steps_of(path), CLOSE)

    def from_tile_rows(self, N: int, rows: Sequence[int]) -> Heights:
        return self.from_steps(displaced(N, N // 2, CLOSE, rows))

    def fault_at_the_ends(self, heights: Heights) -> str | None:
        N, openers = len(heights) - 1, steps_of(heights).count(OPEN)
        if openers != (N + 1) // 2:
            return f"it has {openers} steps up, not {(N + 1) // 2}"
        return super().fault_at_the_ends(heights)

    def links(self, path: Heights) -> Links:
        pairs, closers, openers = links(path)
        left_over = len(openers) - len(closers)
        across_the_seam = zip(reversed(openers[left_over:]), closers, strict=True)
        return Links(sorted([*pairs, *across_the_seam]), [], openers[:left_over])

    def rotate(self, path: Heights, turns: int = 1) -> Heights:
        steps = steps_of(path)
        cut = turns % len(steps)
        return self.from_steps(steps[cut:] + steps[:cut])

    def reflect(self, path: Heights) -> Heights:
        steps = [-step for step in reversed(steps_of(path))]
        for point in self.links(path).unpaired:
            steps[-point] = OPEN
        return self.from_steps(steps)
