"""Builds the one compiled module. Everything else is in pyproject.toml."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

kernel = Extension(
    "sage_qkz.transport.kernel",
    ["sage_qkz/transport/kernel.pyx"],
    include_dirs=["sage_qkz/transport"],
    depends=sorted(map(str, Path("sage_qkz/transport/native").iterdir())),
    # No -march: the instruction set is chosen at run time. Exactness needs each product rounded as it is written.
    extra_compile_args=["-O3", "-g0", "-ffp-contract=off", "-fno-fast-math"],
)

setup(ext_modules=cythonize([kernel], build_dir="build"))
