"""Builds the compiled modules. Everything else is in pyproject.toml."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

ENGINES = Path("sage_qkz/engines")


def extension(source: Path) -> Extension:
    """Return a kernel, which may include the shared files in ``native`` and those beside it."""
    folders = [folder for folder in {ENGINES / "native", source.parent / "native"} if folder.is_dir()]
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=sorted(map(str, folders)),
        depends=sorted(str(file) for folder in folders for file in folder.iterdir()),
        # No -march: the instruction set is chosen at run time. Exactness needs each product rounded as it is written.
        extra_compile_args=["-O3", "-g0", "-ffp-contract=off", "-fno-fast-math"],
    )


setup(ext_modules=cythonize(list(map(extension, sorted(ENGINES.rglob("*.pyx")))), build_dir="build"))
