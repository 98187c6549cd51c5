"""
The limits that Linux control groups put on this process, as in a container or a Slurm job.

psutil reports the host. Dask reads the top group alone and not what is in use, so it misses the limit of a Slurm job.
"""

import math
from collections.abc import Iterator
from pathlib import Path

_MEMBERSHIP = Path("/proc/self/cgroup")
_MOUNTS = Path("/proc/self/mountinfo")
_USUAL_MOUNT = Path("/sys/fs/cgroup")
#: Version 1 writes a number above this where version 2 writes "max".
_NO_LIMIT = 2**62


def memory_room() -> Iterator[int]:
    """Yield the bytes that are left under each limit on memory."""
    for group in _groups("memory"):
        for limit_name, usage_name, prefix in (
            ("memory.max", "memory.current", ""),
            ("memory.high", "memory.current", ""),
            ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
        ):
            limit = _text(group / limit_name)
            if limit.isdigit() and int(limit) < _NO_LIMIT:
                statistics = dict(line.split(" ", 1) for line in _text(group / "memory.stat").splitlines())
                # Cached files count as used, but the system gives them up before it kills anything.
                cache = sum(int(statistics.get(prefix + name, 0)) for name in ("active_file", "inactive_file"))
                used = max(int(_text(group / usage_name) or 0) - cache, 0)
                yield max(int(limit) - used, 0)


def core_quotas() -> Iterator[int]:
    """Yield each limit on processor time, as a number of cores."""
    for group in _groups("cpu"):
        words = _text(group / "cpu.max").split()
        if not words:
            words = [_text(group / "cpu.cfs_quota_us"), _text(group / "cpu.cfs_period_us")]
        if all(word.isdigit() for word in words):
            quota, period = map(int, words)
            yield math.ceil(quota / period)


def _groups(controller: str) -> Iterator[Path]:
    """Yield the folder of this process's group and of each group above it, in both versions of the interface."""
    for line in _text(_MEMBERSHIP).splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers and controller not in controllers.split(","):
            continue
        for mount, top in _mounts(controllers):
            # A container sees its own group at the top of the mount.
            inside = Path(group).relative_to(top) if Path(group).is_relative_to(top) else Path()
            yield from (mount / level for level in (inside, *inside.parents))


def _mounts(controllers: str) -> set[tuple[Path, str]]:
    """Return where the groups of some controllers are mounted, and the top group there. Version 2 names none."""
    mounts = {(_USUAL_MOUNT / controllers, "/")}
    for line in _text(_MOUNTS).splitlines():
        place, _, source = line.partition(" - ")
        system, *_, options = source.split()
        if controllers:
            matches = system == "cgroup" and set(controllers.split(",")) <= set(options.split(","))
        else:
            matches = system == "cgroup2"
        if matches:
            top, mount = place.split()[3:5]
            mounts.add((Path(mount), top))
    return mounts


def _text(file: Path) -> str:
    try:
        return file.read_text(errors="replace").strip()
    except OSError:
        return ""
