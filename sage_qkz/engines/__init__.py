"""The compiled engines, and what they share. Nothing here imports Sage."""

from importlib.util import find_spec
from pathlib import Path

if find_spec(f"{__name__}.lanes") is None:
    raise ImportError(
        f"this is the source folder {Path(__file__).parents[1]}, whose kernels are not built for this Python. "
        "Start in another folder to use an installed sage_qkz, or install this one as its README says"
    )
