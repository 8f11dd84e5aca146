"""Runs the built tool, and makes small tables for it."""

import struct
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

DIALECTS = ("advantage", "micromine", "mvbasic")
ASSAYS = "HOLE,AU,DAY\nZoë,1.50,2024-01-31\n0071,0.25,2023-12-01\n"


class Result(NamedTuple):
    status: int
    out: str
    err: str


def dbf(
    fields: Sequence[tuple[bytes, str, int]],
    rows: Sequence[Sequence[bytes]],
    language: int = 0,
    deleted: Sequence[int] = (),
) -> bytes:
    """A dBASE III table. Each field is a name, a type letter and a width."""
    size = 1 + sum(width for _, _, width in fields)
    sizes = (len(rows), 33 + 32 * len(fields), size)
    data = struct.pack("<4BIHH17xB2x", 3, 124, 1, 1, *sizes, language)
    for name, letter, width in fields:
        data += struct.pack("<11sc4xB15x", name, letter.encode(), width)
    data += b"\r"
    for number, row in enumerate(rows, 1):
        data += b"*" if number in deleted else b" "
        for cell, (_, letter, width) in zip(row, fields, strict=True):
            data += cell.rjust(width) if letter == "N" else cell.ljust(width)
    return data + b"\x1a"


def names_table(names: Sequence[str], encoding: str, language: int = 0) -> bytes:
    rows = [[name.encode(encoding)] for name in names]
    return dbf([(b"NAME", "C", 20)], rows, language)


def adt(fields: Sequence[tuple[bytes, int, int]], rows: Sequence[bytes]) -> bytes:
    """An Advantage table. Each field is a name, a type number and a size."""
    header = bytearray(b"Advantage Table".ljust(400, b"\0"))
    offset = 5
    for name, kind, size in fields:
        header += struct.pack("<129sHHxxH63x", name, kind, offset, size)
        offset += size
    struct.pack_into("<I4xII", header, 24, len(rows), len(header), offset)
    struct.pack_into("<H", header, 358, len(fields))
    return bytes(header) + b"".join(b"\4\0\0\0\0" + row for row in rows)


def run(*command: str, stdin: str | bytes = b"") -> Result:
    done = subprocess.run(
        command,
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        timeout=120,
        check=False,
    )
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())


class ToolTest(unittest.TestCase):
    tool = ""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, content: str | bytes) -> str:
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    def call(self, *arguments: str, stdin: str | bytes = b"") -> Result:
        return run(self.tool, *arguments, stdin=stdin)

    def query(self, dialect: str, content: str | bytes, *arguments: str) -> Result:
        return self.call("query", "-d", dialect, "-", *arguments, stdin=content)

    def prints(self, result: Result, out: str) -> None:
        self.assertEqual(result, Result(0, out, ""))

    def says(self, result: Result, status: int, *phrases: str) -> None:
        self.assertEqual(result.status, status, result)
        for phrase in phrases:
            self.assertIn(phrase, result.err)


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(f"usage: {sys.argv[0]} DIALEX [unittest arguments]")
    ToolTest.tool = sys.argv.pop(1)
    unittest.main()
