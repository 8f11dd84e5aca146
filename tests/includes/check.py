#!/usr/bin/env python3
"""Checks that includes flow one way, and that the typed paths need no Spirit.

Usage: check.py COMPILER [FLAG...]
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

LIBRARY = Path(__file__).resolve().parents[2] / "include" / "dialex"
LAYERS = ["support", "values", "rows", "syntax", "check", "optimise", "dsl", "engine"]
DIALECTS = ["advantage", "micromine", "mvbasic"]

# A dialect's umbrella header counts as part of its folder.
MAY_INCLUDE = {
    **{layer: LAYERS[: place + 1] for place, layer in enumerate(LAYERS)},
    **{dialect: [*LAYERS, dialect] for dialect in DIALECTS},
    "table": ["support", "values", "rows", "table"],
    "arrow": ["support", "values", "rows", "arrow"],
    "dialex": DIALECTS,
}


def part_of(header: Path) -> str:
    return header.parts[0].removesuffix(".hpp")


def backward_includes() -> Iterator[str]:
    for path in sorted(LIBRARY.rglob("*.[hi]pp")):
        header = path.relative_to(LIBRARY)
        text = path.read_text(encoding="utf-8")
        if re.search(r'^#\s*include\s*"', text, re.MULTILINE):
            yield f"{header} has an include in quotes; write <dialex/...>"
        for included in re.findall(r"^#\s*include\s*<dialex/(.*)>", text, re.MULTILINE):
            if part_of(Path(included)) not in MAY_INCLUDE.get(part_of(header), []):
                yield f"{header} may not include {included}"


def reaches_spirit(compiler: list[str], header: str) -> bool:
    command = [*compiler, "-std=c++20", "-M", "-x", "c++", str(LIBRARY / header)]
    return "boost/spirit/" in subprocess.check_output(command, text=True)


def misplaced_spirit(compiler: list[str]) -> Iterator[str]:
    if not reaches_spirit(compiler, "dialex.hpp"):
        yield "Spirit is not seen even in dialex.hpp, so this check proves nothing"
    for dialect in DIALECTS:
        for header in (f"{dialect}/dsl.hpp", f"{dialect}/prebuilt.hpp"):
            if reaches_spirit(compiler, header):
                yield f"{header} includes Spirit"


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit("\n".join([*backward_includes(), *misplaced_spirit(sys.argv[1:])]) or None)
