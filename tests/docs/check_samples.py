#!/usr/bin/env python3
"""Compiles the C++ of README.md and docs/*.md: check_samples.py [PAGE...] [-- COMPILER FLAG...]

The blocks of one page form one unit, in order, which is checked but not linked or run. Nothing is
included for them, a block sees the names of those before it, and no name may be declared twice.

    ```cpp         stands at namespace scope: includes, declarations, at most one `main`
    ```cpp body    holds statements, and becomes the body of a function of its own
    ```text        is not compiled
"""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^ *```(?:cpp|c\+\+)\b(.*?)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
FLAGS = """-std=c++20 -fsyntax-only -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Werror
    -Wno-unused -Wno-unused-parameter -Wno-unused-result""".split()


def unit_of(page: Path) -> str:
    text = page.read_text(encoding="utf-8")
    unit = ""
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(2)) + 1
        code = f'#line {line} "{page}"\n{block[2]}'
        unit += f"void sample_{line}() {{\n{code}}}\n" if block[1].strip() == "body" else code
    return unit


def main(arguments: list[str]) -> int:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    pages = [Path(name) for name in arguments[:split]]
    compiler = arguments[split + 1 :] or ["c++", f"-I{ROOT / 'include'}"]
    failed = 0
    units = [unit_of(page) for page in pages or [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]]
    for unit in filter(None, units):
        done = subprocess.run([*compiler, *FLAGS, "-x", "c++", "-"], input=unit.encode())
        failed += done.returncode != 0
    print(f"{sum(map(bool, units))} pages have samples; {failed} failed")
    return 1 if failed or not any(units) else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
