#!/usr/bin/env python3
"""Race the Python package against pandas' DataFrame.eval with numexpr, on one thread each.

The expressions are those that formulas.py draws for the C++ benchmarks on plain numbers, less the
conditionals, which DataFrame.eval lacks, and three lone comparisons. numexpr.evaluate and plain
NumPy run them on the bare arrays too. Times are the least CPU time of interleaved rounds, and
include compiling and making the result.
"""

import argparse
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple
from unittest import mock

import numexpr  # type: ignore[import]
import numpy as np
import pandas  # type: ignore[import]

import dialex
import formulas

DIALECTS = ("micromine", "advantage")
PEERS = ("pandas", "numexpr", "numpy")


class Workload(NamedTuple):
    family: str
    is_filter: bool
    term: formulas.Term

    @property
    def python(self) -> str:
        """Micromine's spelling has every bracket, and Python's signs."""
        return self.term.micromine.replace("[", "").replace("]", "")


def workloads(seed: int) -> list[Workload]:
    drawn = [Workload(*each) for each in formulas.draw(seed)]
    drawer = formulas.Drawer(seed)
    single = [Workload("comparison", True, drawer.comparison()) for _ in range(3)]
    return [each for each in drawn if each.family in ("arithmetic", "range")] + single


def frames(seed: int, rows: int) -> Iterator[tuple[str, pandas.DataFrame]]:
    draw = np.random.default_rng(seed)
    columns = {name: draw.uniform(1, 100, rows) for name in "abc"}
    yield "no NaN", pandas.DataFrame(columns)
    for column in columns.values():
        column[draw.random(rows) < 0.1] = np.nan
    yield "10% NaN", pandas.DataFrame(columns)


def engines(work: Workload, frame: pandas.DataFrame) -> dict[str, Callable[[], Any]]:
    def ours(dialect: str) -> Callable[[], Any]:
        def run() -> Any:
            rule = dialex.compile(dialect, getattr(work.term, dialect))
            return rule.test(frame) if work.is_filter else rule.evaluate(frame)

        return run

    arrays = {name: frame[name].to_numpy() for name in frame}
    return {
        "pandas": lambda: frame.eval(work.python, engine="numexpr"),
        "numexpr": lambda: numexpr.evaluate(work.python, arrays),
        "numpy": lambda: eval(work.python, {}, arrays),
        **{dialect: ours(dialect) for dialect in DIALECTS},
    }


def check(work: Workload, runs: dict[str, Callable[[], Any]]) -> None:
    with mock.patch("numexpr.evaluate", wraps=numexpr.evaluate) as spy:
        theirs = runs["pandas"]().to_numpy()
    if spy.call_count != 1:
        sys.exit(f"pandas did not give numexpr the whole of {work.python}")
    for dialect in DIALECTS:
        ours = runs[dialect]().to_numpy()
        # numexpr multiplies by the reciprocal of a constant divisor.
        if not (
            np.array_equal(ours, theirs)
            or np.allclose(ours, theirs, rtol=1e-9, atol=1e-7, equal_nan=True)
        ):
            sys.exit(f"the answers of {dialect} differ for {work.python}")


def least_seconds(runs: dict[str, Callable[[], Any]], rounds: int) -> dict[str, float]:
    times: dict[str, list[float]] = defaultdict(list)
    for _ in range(rounds):
        for name, run in runs.items():
            start = time.process_time()
            run()
            times[name].append(time.process_time() - start)
    return {name: min(each) for name, each in times.items()}


def summarise(groups: dict[str, list[dict[str, float]]]) -> None:
    print("\nTimes as fast: the geometric mean, and for pandas the least")
    for dialect in DIALECTS:
        print(f"{dialect:24}" + "".join(f"{peer:>9}" for peer in PEERS) + "    least")
        for group, timings in groups.items():
            ratios = {peer: [each[peer] / each[dialect] for each in timings] for peer in PEERS}
            means = "".join(f"{statistics.geometric_mean(ratios[peer]):8.1f}x" for peer in PEERS)
            print(f"  {group:22}{means}{min(ratios['pandas']):8.1f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()

    numexpr.set_num_threads(1)
    print(f"{given.rows:,} rows; pandas {pandas.__version__}, numexpr {numexpr.__version__}")
    groups: dict[str, list[dict[str, float]]] = defaultdict(list)
    for gaps, frame in frames(given.seed, given.rows):
        print(f"\nCPU ms, {gaps}\n" + "".join(f"{name:>10}" for name in PEERS + DIALECTS))
        for work in workloads(given.seed):
            runs = engines(work, frame)
            check(work, runs)
            seconds = least_seconds(runs, given.rounds)
            print("".join(f"{each * 1000:10.1f}" for each in seconds.values()), "", work.python)
            groups[f"{work.family}, {gaps}"].append(seconds)
    summarise({**groups, "all": [each for timings in groups.values() for each in timings]})


if __name__ == "__main__":
    main()
