"""What this machine offers: Sage, cores, memory and disk. Work that does not fit is refused here."""

import math
import os
import resource
import shutil
from importlib import import_module
from pathlib import Path


class TooLargeError(MemoryError, ValueError):
    """Work that does not fit this machine, refused before it starts."""


def require_sage(needed_by: str) -> None:
    """Import Sage, or say how to get one."""
    try:
        import_module("sage.all")
    except ModuleNotFoundError as error:
        if error.name not in ("sage", "sage.all"):
            raise
        raise ImportError(
            f"{needed_by} needs SageMath, and this Python has none. In the sage_qkz folder, either run "
            "'sage -pip install .' and then use 'sage', or add a Sage to this Python with "
            "'pip install \".[passagemath]\"'."
        ) from None


def core_count() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def available_memory() -> int:
    """Return the bytes that this process can still expect to get, under container and shell limits too."""
    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    limits += [1024 * int(line.split()[1]) for line in _lines("/proc/meminfo") if line.startswith("MemAvailable:")]
    limits += [int(line) for file in _cgroup_limit_files() for line in _lines(file) if line.isdigit()]
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        mapped = sum(int(line.split()[0]) for line in _lines("/proc/self/statm")) * os.sysconf("SC_PAGE_SIZE")
        limits.append(max(address_space - mapped, 1))
    return min(limits)


def require_memory(log2_bytes: float, work: str, advice: str = "") -> None:
    """
    Refuse ``work`` if it needs more memory than there is.

    The size is a logarithm because, for an absurd `N`, the number itself is too long to compute.

    EXAMPLES::

        sage: from sage_qkz.machine import require_memory
        sage: require_memory(60, 'this example')
        Traceback (most recent call last):
        ...
        TooLargeError: this example needs about 1.2 EB of memory, and ... is available
    """
    _require(log2_bytes, available_memory(), work, "memory", advice)


def require_disk(log2_bytes: float, work: str, folder: Path, written: int) -> None:
    """Refuse ``work`` if it needs more space than is free in ``folder``, beside the bytes it has ``written``."""
    existing = next(place for place in (folder.absolute(), *folder.absolute().parents) if place.exists())
    _require(log2_bytes, shutil.disk_usage(existing).free + written, work, f"disk space in {folder}", "")


def format_size(log2_bytes: float) -> str:
    """
    Return a size in decimal units.

    EXAMPLES::

        sage: from sage_qkz.machine import format_size
        sage: format_size(30), format_size(1000)
        ('1.1 GB', '10^301 bytes')
    """
    digits = float(log2_bytes) * math.log10(2)
    units = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"]
    step = max(int(digits // 3), 0)
    if step >= len(units):
        return f"10^{digits:.0f} bytes" if digits < 1e15 else f"10^({digits:.3g}) bytes"
    return f"{10 ** (digits - 3 * step):.{1 if step else 0}f} {units[step]}"


def _require(log2_bytes: float, available: int, work: str, what: str, advice: str) -> None:
    log2_available = math.log2(max(available, 1))
    if log2_bytes > log2_available:
        message = (
            f"{work} needs about {format_size(log2_bytes)} of {what}, and {format_size(log2_available)} is available"
        )
        raise TooLargeError(f"{message}; {advice}" if advice else message)


def _cgroup_limit_files() -> list[Path]:
    root = Path("/sys/fs/cgroup")
    files = [root / "memory.max", root / "memory/memory.limit_in_bytes"]
    for line in _lines("/proc/self/cgroup"):
        if line.startswith("0::/"):
            group = Path(line.removeprefix("0::/"))
            files += [root / level / "memory.max" for level in (group, *group.parents)]
    return files


def _lines(file: str | Path) -> list[str]:
    try:
        return Path(file).read_text().splitlines()
    except OSError:
        return []
