#!/usr/bin/env python3
"""Tests builds that `run` has made: check.py PLATFORM=BUILD_FOLDER..."""

import json
import math
import re
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
SHARED = TESTS.parent.parent / "shared"
sys.path.append(str(TESTS / "cli"))

import windows_test
from file_cases import FILES, cases_in, fault_in
from support import ToolTest, run

# The cases that cannot hold on a platform: why, and what the tool must say instead.
EXCUSED = {
    ("windows", "file-encoding-iso6937"): ("Wine has no ISO 6937", "knows no encoding 'ISO_6937'"),
}

# A test's name, and what went wrong or nothing.
Outcomes = Iterator[tuple[str, str]]


def is_same(got: object, wanted: object) -> bool:
    if isinstance(got, bool) or isinstance(wanted, bool):
        return got is wanted
    if isinstance(got, int | float) and isinstance(wanted, int | float):
        return math.isclose(got, wanted, rel_tol=1e-12)
    return got == wanted


def expression_cases(tool: str) -> Outcomes:
    cases = cases_in(TESTS / "cases")
    result = run(tool, "batch", stdin="".join(json.dumps(case) + "\n" for case in cases))
    answers = [json.loads(line) for line in result.out.split("\n")[:-1]]
    for case, answer in zip(cases, answers, strict=False):
        got = {"error": answer["error"]} if "error" in answer else answer["value"]
        fault = f"{case['expr']!r} gave {got!r}, not {case['expect']!r}"
        yield case["id"], "" if is_same(got, case["expect"]) else fault
    for case in cases[len(answers) :]:
        yield case["id"], "no answer"
    if result.status != 0:
        yield "batch", f"exit status {result.status}: {result.err}"


def table_cases(tool: str) -> Outcomes:
    with tempfile.TemporaryDirectory() as scratch:
        for case in cases_in(FILES):
            yield case["id"], fault_in(tool, case, Path(scratch))


def counted(command: list[str | Path], fault: str, passes: str) -> Outcomes:
    """Runs another tester. `fault` finds each failure's name and words, and `passes` the rest."""
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, errors="replace", check=False)
    faults = re.findall(fault, done.stdout, re.MULTILINE)
    yield from faults
    for count in re.findall(passes, done.stdout, re.MULTILINE):
        yield from [("", "")] * int(count or 1)
    if done.returncode != 0 and not faults:
        yield str(command[0]), f"exit status {done.returncode}: {done.stdout}"


def shared_cases(tool: str) -> Outcomes:
    files = sorted(SHARED.glob("cases/*.jsonl")) + sorted(SHARED.glob("cases/real/*.jsonl"))
    command: list[str | Path] = [sys.executable, SHARED / "tools/conform", tool, *files]
    return counted(command, r"^(\S+): (.*)$", r"^(\d+) passed, ")


def programs(build: Path) -> Outcomes:
    """A failure's words go on to the line with which ctest starts or sums up something else."""
    fault = r"Test +#\d+: (\S+) \.* ?\*\*\*((?s:.*?))(?=^ +Start +\d+:|^\d+% tests passed)"
    command: list[str | Path] = ["ctest", "--test-dir", build, "--output-on-failure"]
    return counted([*command, "--no-tests=error"], fault, r"Test +#\d+: \S+ \.* +Passed()")


def windows_tests(tool: str) -> Outcomes:
    ToolTest.tool = tool
    for suite in unittest.defaultTestLoader.loadTestsFromModule(windows_test):
        assert isinstance(suite, unittest.TestSuite)
        for test in suite:
            result = unittest.TestResult()
            test.run(result)
            yield str(test), "".join(trace for _, trace in result.errors + result.failures)


def check(platform: str, build: Path) -> Counter[str]:
    tool = str(build / "tests/platforms/dialex")
    groups = {
        "expression cases": expression_cases(tool),
        "table cases": table_cases(tool),
        "programs": programs(build),
    }
    if platform == "windows":
        groups["Windows tests"] = windows_tests(tool)
    if (SHARED / "tools/conform").exists():
        groups["shared cases"] = shared_cases(tool)
    total: Counter[str] = Counter()
    for group, outcomes in groups.items():
        counts: Counter[str] = Counter()
        for name, fault in outcomes:
            reason, words = EXCUSED.get((platform, name), ("", ""))
            verdict = "passed" if not fault else "excused" if words and words in fault else "failed"
            counts[verdict] += 1
            if fault:
                print(f"{verdict}: {name}: {reason if verdict == 'excused' else fault}")
        summary = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
        print(f"{platform}, {group}: {summary or 'none'}", flush=True)
        total += counts
    return total


def main(builds: list[str]) -> int:
    total: Counter[str] = Counter()
    for each in builds:
        platform, _, build = each.partition("=")
        total += check(platform, Path(build))
    print(f"{total['passed']} passed, {total['failed']} failed")
    return 1 if total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1:]))
