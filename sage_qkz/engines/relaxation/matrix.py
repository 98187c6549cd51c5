"""The Hamiltonian on orbits, and the exact proof that it kills a vector."""

from functools import partial

import numpy as np

from sage_qkz.aliases import Array
from sage_qkz.engines.relaxation import kernel
from sage_qkz.engines.relaxation.chain import Chain
from sage_qkz.engines.relaxation.limbs import LIMB_BITS
from sage_qkz.engines.relaxation.team import Team

#: A block is long enough to hide the cost of handing it to a thread, and short enough for a prompt Ctrl-C.
_FEWEST_WINDOWS, _MOST_WINDOWS = 64, 512


class OrbitMatrix:
    """
    The equations `H \\psi = 0` for a vector that is constant on orbits: that of one pattern from each orbit.

    The symmetries commute with `H`, so the equations of the other patterns are copies of these.
    """

    def __init__(self, chain: Chain, keys: Array, team: Team) -> None:
        self.chain, self.keys, self.team, self.rows = chain, keys, team, len(keys)
        #: Integers for exact products: the machine's, unless the rates are too long for them.
        self.integer_type = np.int64 if chain.has_short_rates else object
        self._integer_rates = chain.integer_rates

        windows = self.rows // (4 * team.threads * kernel.WINDOW_ROWS) + 1
        length = kernel.WINDOW_ROWS * min(max(windows, _FEWEST_WINDOWS), _MOST_WINDOWS)
        index, unit_rates = kernel.KeyIndex(keys), all(rate == 1 for rate in chain.rates)
        self.blocks = team.map(
            lambda start: kernel.Block(chain.patterns, index, start, min(start + length, self.rows), unit_rates),
            range(0, self.rows, length),
            "matrix",
        )
        sizes = team.map(lambda block: int(chain.patterns.orbit_sizes(keys[block.rows]).sum()), self.blocks)
        if sum(sizes) != chain.boundary.path_count(chain.N):
            raise LookupError("the orbits do not cover the patterns")

    def net_flow(self, block: kernel.Block, vector: Array) -> Array:
        """Return some rows of `-H` times a vector of 32-bit integers, exactly, with the rates made integers."""
        currents = kernel.currents(block, vector).astype(self.integer_type, copy=False)
        flow = currents[0] * self._integer_rates[0]
        for term in range(1, len(currents)):
            flow += currents[term] * self._integer_rates[term]
        return flow

    def kills(self, limbs: Array) -> bool:
        """
        Return whether `H` times a vector of long integers is 0, in exact arithmetic, and the vector is not.

        With positive rates the chain is irreducible, so this proves that the vector is the ground state.
        """
        digits = np.zeros(self.rows + 1, np.uint32)
        carries = np.zeros(self.rows, self.integer_type)

        def cancels(vector: Array, block: kernel.Block) -> bool:
            flow = carries[block.rows] + self.net_flow(block, vector)
            carries[block.rows] = flow >> LIMB_BITS
            return not (flow & ((1 << LIMB_BITS) - 1)).any()

        for place, limb in enumerate(limbs.T, 1):
            digits[:-1] = limb
            vector = digits.view(np.int32) if place == limbs.shape[1] else digits
            if not all(self.team.map(partial(cancels, vector), self.blocks)):
                return False
        return not carries.any() and any(limbs[block.rows].any() for block in self.blocks)
