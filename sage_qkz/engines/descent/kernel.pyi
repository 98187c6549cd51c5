from sage_qkz.aliases import Array
from sage_qkz.engines.descent.graph import Graph
from sage_qkz.engines.descent.regions import Region

class Runner:
    def __init__(self, graph: Graph, region: Region, primes: Array, stop: Array) -> None: ...
    def constant_terms(self, tiles: Array, pair_factors: Array, single_factors: Array) -> list[int]: ...
