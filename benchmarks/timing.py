"""Clocks for the benchmarks."""

import os
import subprocess
import sys
import time
from collections.abc import Callable


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """Return the shortest wall-clock time of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def run_python(*arguments: object) -> tuple[float, float, str]:
    """Run a new Python process, and return its wall-clock time, its peak memory in GB and its output."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed: {output}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6), output


def largest_within_a_minute(program: str, first_N: int) -> str:
    """Run a program that prints its own time, with ``{N}`` in it growing, until it needs more than a minute."""
    reached = f"none from N = {first_N}"
    for N in range(first_N, 100):
        try:
            # The margin is for the imports, which are not counted.
            run = subprocess.run(
                [sys.executable, "-c", program.format(N=N)], capture_output=True, text=True, timeout=70
            )
        except subprocess.TimeoutExpired:
            break
        if "TooLargeError" in run.stderr:
            return f"{reached}; N = {N} is refused for its memory"
        run.check_returncode()
        if float(run.stdout) > 60:
            break
        reached = f"N = {N} in {float(run.stdout):.1f} s"
    return reached
