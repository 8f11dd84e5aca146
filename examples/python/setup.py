"""Builds the extension from the library's headers, two folders up.

CFLAGS and CXXFLAGS come after -O2. CMAKE_BUILD_PARALLEL_LEVEL limits how many compilers run.
"""

import os
import re
import shlex
from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup  # type: ignore[import]

ROOT = Path(__file__).resolve().parents[2]

project = re.search(r"project\(dialex\s+VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
if project is None:
    raise SystemExit("CMakeLists.txt names no version")

flags = [flag for name in ("CFLAGS", "CXXFLAGS") for flag in shlex.split(os.environ.get(name, ""))]
core = Pybind11Extension(
    "dialex._core",
    [f"core/{name}.cpp" for name in ("mvbasic", "advantage", "micromine", "module")],
    include_dirs=[str(ROOT / "include")],
    extra_compile_args=["-O2", *flags],
    cxx_std=20,
)

with ParallelCompile("CMAKE_BUILD_PARALLEL_LEVEL"):
    setup(
        version=project[1],
        ext_modules=[core],
        package_data={"dialex": ["py.typed", "*.pyi"]},
        # setuptools would not notice that a header or a flag has changed.
        options={"build": {"force": True}},
    )
