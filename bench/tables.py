#!/usr/bin/env python3
"""Compare `dialex query` with Miller on a CSV filter and with GDAL on a DBF one.

CSV is timed on one thread and on the default, one for each core. The peers use their defaults.
Needs Debian's miller, gdal-bin and time. The files are generated in a temporary folder.
"""

import argparse
import csv
import random
import resource
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

# Name, type, width and decimals.
FIELDS = (
    ("ID", "N", 9, 0),
    ("HOLE", "C", 12, 0),
    ("ROCK", "C", 12, 0),
    ("DEPTH", "N", 10, 2),
    ("CU", "N", 10, 3),
    ("NI", "N", 10, 3),
    ("LAB", "C", 8, 0),
)
ROCKS = ("basalt", "gabbro", "granite", "shale", "troctolite")
FILTERS = {
    "advantage": 'CU + 2.5 * NI > 2.2001 .AND. ROCK = "gabbro"',
    "micromine": '[CU] + 2.5 * [NI] > 2.2001 & [ROCK] = "gabbro"',
    "mvbasic": 'CU + 2.5 * NI > 2.2001 AND ROCK = "gabbro"',
}
MILLER_FILTER = '$CU + 2.5 * $NI > 2.2001 && $ROCK == "gabbro"'
GDAL_FILTER = "CU + 2.5 * NI > 2.2001 AND ROCK = 'gabbro'"


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def make_rows(count: int) -> list[tuple[str, ...]]:
    draw = random.Random(1)
    return [
        (
            str(number),
            f"B1-{draw.randrange(5000):04}",
            draw.choice(ROCKS),
            f"{draw.uniform(0, 900):.2f}",
            f"{draw.uniform(0, 2):.3f}",
            f"{draw.uniform(0, 1):.3f}",
            draw.choice(("north", "south")),
        )
        for number in range(count)
    ]


def csv_parts(rows: Sequence[Sequence[str]]) -> tuple[bytes, bytes]:
    head = ",".join(name for name, _, _, _ in FIELDS) + "\n"
    return head.encode(), "".join(",".join(row) + "\n" for row in rows).encode()


def dbf_head(count: int) -> bytes:
    size = 1 + sum(width for _, _, width, _ in FIELDS)
    head = struct.pack("<4BIHH17xB2x", 3, 124, 1, 1, count, 33 + 32 * len(FIELDS), size, 3)
    for name, letter, width, decimals in FIELDS:
        head += struct.pack("<11sc4xBB14x", name.encode(), letter.encode(), width, decimals)
    return head + b"\r"


def dbf_body(rows: Sequence[Sequence[str]]) -> bytes:
    layout = " " + "".join(f"%{'-' * (letter == 'C')}{width}s" for _, letter, width, _ in FIELDS)
    return "".join(layout % tuple(row) for row in rows).encode()


def write(path: Path, head: bytes, body: bytes, copies: int) -> None:
    with path.open("wb") as file:
        file.write(head)
        for _ in range(copies):
            file.write(body)


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: Sequence[str], output: Path) -> Cost:
    """Runs under GNU time, since a child of this process would inherit its peak memory."""
    report = output.with_suffix(".time")
    with output.open("wb") as file:
        timer = ["time", "-f", "%M", "-o", str(report)]
        cpu, wall = children_cpu(), time.perf_counter()
        subprocess.run([*timer, *command], stdout=file, check=True)
        cpu, wall = children_cpu() - cpu, time.perf_counter() - wall
    return Cost(cpu, wall, int(report.read_text()) / 1024)


def least(costs: Sequence[Cost]) -> Cost:
    return Cost(*(min(figures) for figures in zip(*costs, strict=True)))


def check_same(ours: Path, theirs: Path) -> None:
    with ours.open(newline="") as left, theirs.open(newline="") as right:
        for mine, other in zip_longest(csv.reader(left), csv.reader(right)):
            if mine != other:
                sys.exit(f"the answers differ: {mine} against {other}")


def query(tool: str, dialect: str, table: Path, *options: str) -> list[str]:
    return [tool, "query", "-d", dialect, str(table), "--where", FILTERS[dialect], *options]


def compare(tool: str, table: Path, peer: Sequence[str], rounds: int) -> None:
    """Prints each dialect's best time beside the peer's, from interleaved rounds."""
    commands = {peer[0]: peer}
    for name in FILTERS:
        commands[f"{name}, 1 thread"] = query(tool, name, table, "--threads", "1")
        if table.suffix == ".csv":
            commands[f"{name}, all threads"] = query(tool, name, table)
    costs: dict[str, list[Cost]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            costs[name].append(measure(command, table.with_name(name + ".out")))
    theirs = least(costs[peer[0]])
    for name in commands:
        check_same(table.with_name(name + ".out"), table.with_name(peer[0] + ".out"))
        best = least(costs[name])
        print(
            f"{table.suffix[1:]:5}{name:24}{best.cpu:7.3f}{best.wall:8.3f}{best.megabytes:8.1f}"
            f"{theirs.cpu / best.cpu:10.1f}x{theirs.wall / best.wall:10.1f}x"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dialex", help="the built tool")
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()

    rows = make_rows(given.rows)
    (csv_head, csv_body), records = csv_parts(rows), dbf_body(rows)
    with tempfile.TemporaryDirectory() as folder:
        text, table = Path(folder, "assays.csv"), Path(folder, "assays.dbf")
        peaks: dict[Path, list[float]] = {text: [], table: []}
        for copies in (10, 1):
            write(text, csv_head, csv_body, copies)
            write(table, dbf_head(given.rows * copies), records, copies)
            for path, sizes in peaks.items():
                command = query(given.dialex, "advantage", path)
                sizes.append(measure(command, Path(folder, "peak.out")).megabytes)

        print(f"{f'{given.rows:,} rows':29}  CPU s  wall s      MB  CPU ratio wall ratio")
        miller = ["mlr", "--csv", "filter", MILLER_FILTER, str(text)]
        gdal = ["ogr2ogr", "-f", "CSV", "/vsistdout/", str(table), "-where", GDAL_FILTER]
        compare(given.dialex, text, miller, given.rounds)
        compare(given.dialex, table, gdal, given.rounds)
        for path, (large, small) in peaks.items():
            print(f"{path.suffix[1:]} peak memory: {small:.1f} MB; {large:.1f} at 10x the rows")


if __name__ == "__main__":
    main()
