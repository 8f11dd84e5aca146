#!/usr/bin/env python3
"""Prints unicode_tables.hpp, from the Unicode data in this system's GNU C library."""

import ctypes
import locale
import platform
from collections.abc import Callable

LIBC = ctypes.CDLL("libc.so.6")
END = 0x110000
WIDTH: Callable[[int], int] = LIBC.wcwidth


def table(comment: str, kind: str, name: str, items: list[str]) -> str:
    lines = ["   "]
    for item in items:
        if len(lines[-1]) + len(item) > 98:
            lines.append("   ")
        lines[-1] += f" {item},"
    opening = f"inline constexpr std::array<{kind}, {len(items)}> {name}{{{{"
    return "\n".join([f"/// {comment}", opening, *lines, "}};", ""])


def bounds(comment: str, name: str, holds: Callable[[int], bool]) -> str:
    inside = [False, *map(holds, range(END)), False]
    changes = [code for code in range(END + 1) if inside[code] != inside[code + 1]]
    return table(comment, "char32_t", name, [f"0x{code:X}" for code in changes])


def case_runs(comment: str, name: str, change: Callable[[int], int]) -> str:
    runs: list[list[int]] = []
    for code in range(END):
        if (shift := change(code) - code) == 0:
            continue
        first, last, step, same = runs[-1] if runs else (0, 0, 0, 0)
        if shift == same and code - last in ((1, 2) if first == last else (step,)):
            runs[-1] = [first, code, code - last, shift]
        else:
            runs.append([code, code, 1, shift])
    items = [f"{{0x{first:X}, 0x{last:X}, {step}, {shift}}}" for first, last, step, shift in runs]
    return table(comment, "case_run", name, items)


locale.setlocale(locale.LC_CTYPE, "C.UTF-8")
TABLES = [
    case_runs("To capitals.", "to_upper", LIBC.towupper),
    case_runs("From capitals.", "to_lower", LIBC.towlower),
    bounds("Those below U+10000.", "letters", lambda c: c < 0x10000 and LIBC.iswalpha(c) != 0),
    bounds("They take no cell of a terminal.", "no_cells", lambda c: WIDTH(c) == 0),
    bounds("They take two.", "two_cells", lambda c: WIDTH(c) == 2),
]
print(
    f"""#pragma once

// Written by unicode_tables.py, from the Unicode data of {" ".join(platform.libc_ver())}.

#include <array>

/// A set of characters is listed as the first that is in it, the next that is not, and so on.
namespace cli::unicode_tables {{

/// Every `step`th character from `first` to `last` has its other case `shift` further on.
struct case_run {{
    char32_t first;
    char32_t last;
    unsigned step;
    int shift;
}};

// clang-format off
{chr(10).join(TABLES)}// clang-format on

}} // namespace cli::unicode_tables"""
)
