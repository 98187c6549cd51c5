"""The JSON file that describes a stored table. The manual's page on large runs specifies it."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sage_qkz.boundaries import QKZBoundary, as_qkz_boundary

FORMAT = "sage_qkz table"
VERSION = 1
MANIFEST_NAME = "manifest.json"

#: The size and checksum of each array of one part: ``{"boxes": {"bytes": ..., "sha256": ...}, "limbs": ...}``.
PartRecord = dict[str, dict[str, Any]]


class StoreError(ValueError):
    """A folder that does not hold what was asked for, or that must not be written to."""


@dataclass(frozen=True)
class Manifest:
    """What a folder holds. A run that is not finished has a seed and no parts."""

    boundary: QKZBoundary
    N: int
    rows_per_part: int
    parts: list[PartRecord] | None = None
    seed: int | None = None

    @property
    def rows(self) -> int:
        return self.boundary.path_count(self.N)

    @property
    def part_count(self) -> int:
        return -(-self.rows // self.rows_per_part)

    def encode(self) -> bytes:
        fields: dict[str, Any] = {
            "format": FORMAT,
            "version": VERSION,
            "type": self.boundary.name,
            "N": self.N,
            "variables": list(self.boundary.variables),
            "rows": self.rows,
            "rows_per_part": self.rows_per_part,
            "complete": self.parts is not None,
        }
        # As a string, the seed survives JSON tools that round large numbers.
        fields.update({"seed": str(self.seed)} if self.parts is None else {"parts": self.parts})
        return (json.dumps({**fields, "checksum": _checksum(fields)}, indent=1) + "\n").encode()


def read_manifest(folder: Path) -> Manifest:
    """Return the manifest of a folder, or raise a :class:`StoreError` that names what is wrong with it."""
    file = folder / MANIFEST_NAME
    if not file.is_file():
        reason = f"it has no {MANIFEST_NAME}" if folder.is_dir() else "there is no such folder"
        if folder.is_file():
            reason = "it is a file, not a folder" + "; Sage's load reads a pickle" * (folder.suffix == ".sobj")
        raise StoreError(f"{folder} is not a stored table: {reason}")
    try:
        fields = json.loads(file.read_bytes())
    except ValueError as fault:
        raise StoreError(f"{file} is truncated or altered: it is not JSON ({fault})") from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise StoreError(f"{file} is not the manifest of a {FORMAT}")
    version = fields.get("version")
    # A later version may define the checksum differently, so this comes first.
    if isinstance(version, int) and version > VERSION:
        raise StoreError(
            f"{folder} has the newer format version {version}, and this sage_qkz reads up to {VERSION}; upgrade it"
        )
    if fields.pop("checksum", None) != _checksum(fields):
        raise StoreError(f"{file} has been altered: its checksum does not match")
    try:
        parts, seed = (fields["parts"], None) if fields["complete"] else (None, int(fields["seed"]))
        manifest = Manifest(as_qkz_boundary(fields["type"]), fields["N"], fields["rows_per_part"], parts, seed)
        consistent = manifest.rows == fields["rows"] and (parts is None or len(parts) == manifest.part_count)
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        consistent = False
    if not consistent:
        raise StoreError(f"{file} does not follow format version {VERSION}")
    return manifest


def _checksum(fields: dict[str, Any]) -> str:
    # Spacing, line ends and the order of keys do not count as changes.
    return hashlib.sha256(json.dumps(fields, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
