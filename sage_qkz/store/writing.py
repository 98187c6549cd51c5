"""Writing a table to a folder, so that a run stopped at any moment can go on from its finished jobs."""

import fcntl
import hashlib
import io
import json
import os
import shutil
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from sage_qkz.aliases import Array
from sage_qkz.boundaries import QKZBoundary
from sage_qkz.engines import costs, interpolation
from sage_qkz.engines.jobs import Job
from sage_qkz.engines.lanes import LANE_COUNT
from sage_qkz.engines.options import Options
from sage_qkz.engines.table import Part, Table
from sage_qkz.engines.transport.selections import WholeTable
from sage_qkz.machine import require_disk
from sage_qkz.store.manifest import MANIFEST_NAME, Manifest, PartRecord, StoreError, read_manifest
from sage_qkz.store.reading import DTYPES, array_file, open_table, read_part

_LOCK_NAME = "writer.lock"
_UNFINISHED = ".unfinished"


def solve_into(folder: Path, boundary: QKZBoundary, N: int, options: Options) -> Table:
    """Compute a table into a folder, or go on with the run that is there."""
    selection = WholeTable(boundary, N)
    if not _is_finished(folder, boundary, N):
        require_disk(costs.log2_results(selection), selection.describe(), folder, _bytes_in(folder))
        costs.require_run_memory(selection, options, costs.log2_assembly(selection, options))
        with _writer(
            folder, Manifest(boundary, N, interpolation.rows_per_part(selection), seed=options.seed)
        ) as workspace:
            interpolation.fill(workspace, selection, options)
    return open_table(folder)


def save_table(folder: Path, table: Table) -> None:
    """Write a table to a folder."""
    if _is_finished(folder, table.boundary, table.N):
        return
    description = WholeTable(table.boundary, table.N).describe()
    require_disk(np.log2(table.byte_count()), description, folder, _bytes_in(folder))
    with _writer(folder, Manifest(table.boundary, table.N, table.rows_per_part, seed=0)) as workspace:
        if workspace.rows_per_part != table.rows_per_part:
            raise StoreError(f"{folder} holds another run of {description}, cut into other parts; use another folder")
        for number, part in enumerate(table.parts):
            if not workspace.has_part(number):
                workspace.put_part(number, part)


class _FolderWorkspace:
    """Finished parts go to their final place. Finished jobs, and a record of each part, wait in ``work``."""

    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.folder, self.manifest, self.work = folder, manifest, folder / "work"
        self.seed, self.rows_per_part = manifest.seed or 0, manifest.rows_per_part
        self.records: dict[int, PartRecord] = dict(enumerate(manifest.parts or []))
        self.job_files: dict[Job, Path] = {}
        self.work.mkdir(exist_ok=True)
        for leftover in (*folder.glob(f"*{_UNFINISHED}"), *self.work.glob(f"*{_UNFINISHED}")):
            leftover.unlink()
        self.found_jobs = {file.stem.split("-")[1]: file for file in self.work.glob("job-*-*.f64")}

    def has_block(self, job: Job) -> bool:
        file = self.found_jobs.pop(_job_name(job), None)
        if file is not None:
            if file.stem.endswith(f"-{zlib.crc32(file.read_bytes()):08x}"):
                self.job_files[job] = file
            else:
                _discard(file, f"{file} is truncated or altered")
        return job in self.job_files

    def put_block(self, job: Job, block: Array) -> None:
        content = np.ascontiguousarray(block, "<f8").data
        file = self.work / f"job-{_job_name(job)}-{zlib.crc32(content):08x}.f64"
        # No flush to the disk: if a power cut damages the file, its checksum shows that, and the job is run again.
        _write_atomically(file, content, flush=False)
        self.job_files[job] = file

    def read_block(self, job: Job, start: int, stop: int) -> Array:
        with self.job_files[job].open("rb", buffering=0) as file:
            content = os.pread(file.fileno(), (stop - start) * costs.BLOCK_ROW_BYTES, start * costs.BLOCK_ROW_BYTES)
        if len(content) != (stop - start) * costs.BLOCK_ROW_BYTES:
            raise StoreError(f"{self.job_files[job]} was truncated during the run; run the same command again")
        return np.frombuffer(content, "<f8").reshape(-1, LANE_COUNT)

    def has_part(self, number: int) -> bool:
        record_file = self._record_file(number)
        if number not in self.records and record_file.exists():
            try:
                record = json.loads(record_file.read_bytes())
                read_part(self.folder, self.manifest, number, record)
                self.records[number] = record
            except (ValueError, KeyError, TypeError) as fault:
                message = str(fault) if isinstance(fault, StoreError) else f"{record_file} is truncated or altered"
                _discard(record_file, message)
        return number in self.records

    def put_part(self, number: int, part: Part) -> None:
        record = {}
        for name, dtype in DTYPES.items():
            buffer = io.BytesIO()
            np.save(buffer, getattr(part, name).astype(dtype, copy=False), allow_pickle=False)
            content = buffer.getbuffer()
            _write_atomically(array_file(self.folder, name, number), content, flush=True)
            record[name] = {"bytes": len(content), "sha256": hashlib.sha256(content).hexdigest()}
        _write_atomically(self._record_file(number), json.dumps(record).encode(), flush=False)
        self.records[number] = record

    def _record_file(self, number: int) -> Path:
        return self.work / f"part-{number:05}.json"


@contextmanager
def _writer(folder: Path, new: Manifest) -> Iterator[_FolderWorkspace]:
    """Lock a folder, start or resume its run, and mark it finished once the caller has put every part there."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / _LOCK_NAME).open("a") as lock:
        try:
            # The system drops this lock when the process dies, however it dies.
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise StoreError(f"another process is writing to {folder}; wait for it, or use another folder") from None
        manifest = _manifest_of_this_run(folder, new.boundary, new.N)
        if manifest is None:
            manifest = new
            _write_atomically(folder / MANIFEST_NAME, manifest.encode(), flush=True)
        workspace = _FolderWorkspace(folder, manifest)
        yield workspace
        parts = [workspace.records[number] for number in range(manifest.part_count)]
        _write_atomically(folder / MANIFEST_NAME, replace(manifest, parts=parts).encode(), flush=True)
        shutil.rmtree(workspace.work)
        (folder / _LOCK_NAME).unlink(missing_ok=True)


def _is_finished(folder: Path, boundary: QKZBoundary, N: int) -> bool:
    """Return whether the folder holds this table, whole. A damaged table is an error: it is never overwritten."""
    manifest = _manifest_of_this_run(folder, boundary, N)
    if manifest is None or manifest.parts is None:
        return False
    open_table(folder).require_intact()
    # The lock is the last thing that a run removes, so a run killed while it cleaned up is taken up again.
    return not (folder / _LOCK_NAME).exists()


def _manifest_of_this_run(folder: Path, boundary: QKZBoundary, N: int) -> Manifest | None:
    """Return ``None`` for a new or empty folder, and refuse a folder that holds anything else."""
    if not folder.exists():
        return None
    if not folder.is_dir():
        raise StoreError(f"{folder} is a file, not a folder")
    if not (folder / MANIFEST_NAME).exists():
        others = set(os.listdir(folder)) - {_LOCK_NAME, MANIFEST_NAME + _UNFINISHED, MANIFEST_NAME, "lost+found"}
        if others:
            raise StoreError(f"{folder} is not empty (it has {min(others)}) and holds no table; use a new folder")
        return None
    manifest = read_manifest(folder)
    if (manifest.boundary, manifest.N) != (boundary, N):
        raise StoreError(
            f"{folder} holds another run, {manifest.boundary.name} {manifest.N}, not {boundary.name} {N}; "
            "use a new folder"
        )
    return manifest


def _write_atomically(file: Path, content: Any, flush: bool) -> None:
    unfinished = file.with_name(file.name + _UNFINISHED)
    try:
        with unfinished.open("wb") as stream:
            stream.write(content)
            if flush:
                stream.flush()
                os.fsync(stream.fileno())
        unfinished.replace(file)
    except OSError as error:
        unfinished.unlink(missing_ok=True)
        advice = "the finished work is kept, and the same command goes on from there"
        raise OSError(error.errno, f"cannot write {file}: {error.strerror}; {advice}") from None


def _discard(file: Path, fault: str) -> None:
    warnings.warn(f"{fault}; that work is done again", stacklevel=1)
    file.unlink()


def _job_name(job: Job) -> str:
    return hashlib.sha256(repr([tuple(sample) for sample in job.samples]).encode()).hexdigest()[:24]


def _bytes_in(folder: Path) -> int:
    return sum(file.stat().st_size for pattern in ("*.npy", "work/*.f64") for file in folder.glob(pattern))
