"""Running jobs on threads or on the user's executor, with a progress bar and a prompt stop."""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from sage_qkz.aliases import Array
from sage_qkz.engines.jobs import Job, run_job
from sage_qkz.engines.options import Options, is_dask_client
from sage_qkz.engines.stopping import Stop
from sage_qkz.machine import core_count

Item = TypeVar("Item")
#: Tasks that cover fewer paths than this, all together, end sooner than threads could start.
_THREAD_ROWS = 4000


def run_jobs(jobs: Sequence[Job], receive: Callable[[Job, Array], None], options: Options) -> None:
    """Run the jobs and pass each result to ``receive``, which must be safe to call from several threads."""
    if not jobs:
        return
    if options.executor is None:
        rows = sum(job.problem.job_size() for job in jobs)
        try:
            run_locally(lambda job, stop: receive(job, run_job(job, stop)), jobs, rows, options, jobs[0].problem.method)
        finally:
            for problem in {job.problem for job in jobs}:
                problem.release()
        return
    executor = options.executor.get_executor(pure=False) if is_dask_client(options.executor) else options.executor
    # One spare job keeps the workers busy while a result is received.
    _drain(executor, run_job, jobs, receive, options.jobs + 1, options.progress and jobs[0].problem.method)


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
        with progress_bar(len(items), label) as advance:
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
def progress_bar(total: int, label: str | bool) -> Iterator[Callable[[int], Any]]:
    if not label:
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=total, desc=str(label), unit="job", file=sys.stderr, delay=1, leave=False, miniters=0) as bar:
        yield bar.update
