"""Running jobs on threads or on the user's executor, with a progress bar and a prompt stop."""

import secrets
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from sage_qkz.arguments import as_integer
from sage_qkz.paths.heights import path_count
from sage_qkz.platform import core_count
from sage_qkz.transport.index import Stop, forget_levels
from sage_qkz.transport.jobs import Job, run_job
from sage_qkz.transport.sampling import PRIME_BITS
from sage_qkz.transport.table import Array

Item = TypeVar("Item")
#: Tasks that cover fewer paths than this, all together, end sooner than threads could start.
_THREAD_ROWS = 4000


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
        return 0 if _is_dask_client(self.executor) else self.jobs


def as_options(jobs: Any = None, executor: Any = None, seed: Any = None, progress: Any = None) -> Options:
    """Check the user's options and fill in the defaults."""
    if executor is not None and not isinstance(executor, Executor) and not _is_dask_client(executor):
        raise TypeError(f"executor must be a concurrent.futures.Executor or a Dask client, not {executor!r}")
    if jobs is None:
        jobs = max(sum(executor.nthreads().values()), 1) if _is_dask_client(executor) else core_count()
    return Options(
        jobs=as_integer(jobs, "jobs", 1),
        executor=executor,
        seed=secrets.randbits(63) if seed is None else as_integer(seed, "seed"),
        progress=_someone_is_watching() if progress is None else bool(progress),
    )


def run_jobs(jobs: Sequence[Job], receive: Callable[[Job, Array], None], options: Options) -> None:
    """Run the jobs and pass each result to ``receive``, which must be safe to call from several threads."""
    if options.executor is None:
        rows = sum(path_count(job.selection.kind, job.selection.N) for job in jobs)
        try:
            run_locally(lambda job, stop: receive(job, run_job(job, stop)), jobs, rows, options, "transport")
        finally:
            forget_levels()
        return
    executor = options.executor.get_executor(pure=False) if _is_dask_client(options.executor) else options.executor
    # One spare job keeps the workers busy while a result is received.
    _drain(executor, run_job, jobs, receive, options.jobs + 1, options.progress and "transport")


def run_locally(
    task: Callable[[Item, Stop], None], items: Sequence[Item], rows: int, options: Options, label: str
) -> None:
    """Call ``task`` on each item, in this process's threads. Together the items cover about ``rows`` paths."""
    if rows < _THREAD_ROWS:
        for item in items:
            task(item, Stop())
        return
    threads = options.jobs if options.executor is None else min(options.jobs, core_count())
    with ThreadPoolExecutor(threads) as pool:
        _drain(pool, task, items, lambda item, result: None, 2 * threads, options.progress and label)


def _drain(
    executor: Executor,
    task: Callable[[Item, Stop], Any],
    items: Sequence[Item],
    receive: Callable[[Item, Any], None],
    window: int,
    label: str | bool,
) -> None:
    """Keep at most ``window`` tasks in flight, which bounds the memory of the results that wait."""
    stop, waiting = Stop(), iter(items)
    running: dict[Future[Any], Item] = {}
    try:
        with _progress_bar(len(items), label) as advance:
            while True:
                for item in islice(waiting, window - len(running)):
                    running[executor.submit(task, item, stop)] = item
                if not running:
                    return
                # Another thread may be the one that catches Ctrl-C, so this one must wake by itself.
                finished = wait(running, timeout=0.1, return_when=FIRST_COMPLETED).done
                advance(len(finished))
                while finished:
                    future = finished.pop()
                    receive(running.pop(future), future.result())
    finally:
        stop.set()
        for future in running:
            future.cancel()


@contextmanager
def _progress_bar(total: int, label: str | bool) -> Iterator[Callable[[int], Any]]:
    if not label:
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=total, desc=str(label), unit="job", file=sys.stderr, delay=1, leave=False, miniters=0) as bar:
        yield bar.update


def _someone_is_watching() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (sys.stderr is not None and sys.stderr.isatty())


def _is_dask_client(executor: Any) -> bool:
    return hasattr(executor, "get_executor") and hasattr(executor, "nthreads")
