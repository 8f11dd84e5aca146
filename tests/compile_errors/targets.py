#!/usr/bin/env python3
"""Checks that a build that cannot work is told why, once: targets.py COMPILER [FLAG...]"""

import os
import re
import subprocess
import sys
from pathlib import Path

LIBRARY = Path(__file__).resolve().parents[2] / "include" / "dialex"
ENTRIES = ["*.hpp", "*/dsl.hpp", "*/prebuilt.hpp", "table/csv.hpp", "table/dbf.hpp"]
REFUSED = {
    "-std=c++17": "needs C++20",
    "-fno-exceptions": "needs exceptions",
    "-ffast-math": "needs NaN and infinity",
}
REFUSED_ON_X86 = {"-m32": "needs a 64-bit target"}


def errors_of(compiler: list[str], header: Path, flag: str) -> list[str]:
    done = subprocess.run(
        [*compiler, "-std=c++20", flag, "-fsyntax-only", "-x", "c++", "-"],
        input=f'#include "{header}"\nint main() {{}}\n',
        capture_output=True,
        text=True,
        env={**os.environ, "LC_ALL": "C"},
        check=False,
    )
    return re.findall(r"^\S+:\d+: (?:fatal )?error: (.*)", done.stderr, re.MULTILINE)


def main(compiler: list[str]) -> int:
    target = subprocess.check_output([*compiler, "-dumpmachine"], text=True)
    refused = REFUSED | (REFUSED_ON_X86 if target.startswith("x86_64") else {})
    status = 0
    for header in sorted(path for pattern in ENTRIES for path in LIBRARY.glob(pattern)):
        for flag, cause in refused.items():
            errors = errors_of(compiler, header, flag)
            if len(errors) != 2 or cause not in errors[0] or "stops here" not in errors[1]:
                print(f"FAILED: {header.relative_to(LIBRARY)} with {flag} gives {errors[:3]}")
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if len(sys.argv) > 1 else __doc__)
