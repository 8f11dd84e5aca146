#!/usr/bin/env python3
"""Checks that all but support/platform/ is standard C++, and survives the macros of <windows.h>."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

LIBRARY = Path(__file__).resolve().parents[2] / "include" / "dialex"
WORDS = re.compile(r"""//.*|/\*.*?\*/|"(?:[^"\\\n]|\\.)*"|(?<!\w)'(?:[^'\\\n]|\\.)+'""")

EXTENSIONS = {
    "a compiler's own name": r"\b__(?!VA_ARGS__|VA_OPT__)\w+|\b_[A-Z]\w*",
    "a compiler's own attribute": r"\b(gnu|clang|msvc)::",
    "assembly": r"\basm\b",
    "a pragma": r"^#\s*pragma (?!once)",
    "a system's header": r"^#\s*include <(?!stdint\.h)[\w/]+\.h>",
    "a part of platform.hpp": r"^#\s*include <dialex/support/platform/",
    "a system call": r"(?<![\w>)])::(?!new\b|operator\b)\w+\(",
}
CLASHES = {"a macro of <windows.h>": r"\b(near|far|small|hyper|interface|pascal)\b|\b(min|max)\s*\("}


def faults_in(text: str, rules: dict[str, str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(WORDS.sub("", text).splitlines(), 1):
        for what, pattern in rules.items():
            if found := re.search(pattern, line):
                yield number, f"`{found[0]}` is {what}"


def faults() -> Iterator[str]:
    seen = set()
    for path in sorted(LIBRARY.rglob("*.[hi]pp")):
        header = path.relative_to(LIBRARY)
        text = path.read_text(encoding="utf-8")
        is_platform = header.as_posix().startswith("support/platform")
        if is_platform:
            seen |= {fault.partition("` is ")[2] for _, fault in faults_in(text, EXTENSIONS)}
        for number, fault in faults_in(text, CLASHES if is_platform else CLASHES | EXTENSIONS):
            yield f"{header}:{number}: {fault}"
    for what in EXTENSIONS.keys() - seen - {"a pragma"}:
        yield f"{what} is not seen even in support/platform, so its pattern proves nothing"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
