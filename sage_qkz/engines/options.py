"""The user's choices of how to run."""

import secrets
import sys
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

from sage_qkz.arguments import as_integer
from sage_qkz.engines.sampling import PRIME_BITS
from sage_qkz.machine import core_count


@dataclass(frozen=True)
class Options:
    """How to run. No option changes the result."""

    jobs: int
    executor: Any
    seed: int
    progress: bool
    #: Tests shrink the primes and the estimates, so that unlucky points and failed checks really happen.
    prime_bits: int = PRIME_BITS
    extra_degree: int = 0
    extra_primes: int = 0

    @property
    def local_workers(self) -> int:
        """Return how many jobs may use this machine's memory at once."""
        return 0 if is_dask_client(self.executor) else self.jobs


def as_options(jobs: Any = None, executor: Any = None, seed: Any = None, progress: Any = None) -> Options:
    """Check the user's options and fill in the defaults."""
    if executor is not None and not isinstance(executor, Executor) and not is_dask_client(executor):
        raise TypeError(f"executor must be a concurrent.futures.Executor or a Dask client, not {executor!r}")
    if jobs is None:
        jobs = max(sum(executor.nthreads().values()), 1) if is_dask_client(executor) else core_count()
    return Options(
        jobs=as_integer(jobs, "jobs", 1),
        executor=executor,
        seed=secrets.randbits(63) if seed is None else as_integer(seed, "seed"),
        progress=_someone_is_watching() if progress is None else bool(progress),
    )


def _someone_is_watching() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (sys.stderr is not None and sys.stderr.isatty())


def is_dask_client(executor: Any) -> bool:
    return hasattr(executor, "get_executor") and hasattr(executor, "nthreads")
