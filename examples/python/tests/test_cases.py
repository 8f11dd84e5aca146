"""The project's cases, each as a dict for one row and as a frame."""

import datetime
import json
import math
import re
from pathlib import Path
from typing import Any

import pandas as pd  # type: ignore[import]
import pytest

import dialex

CASES = Path(__file__).parents[3] / "tests/cases"
# The package's case functions know every letter, as the tool's do.
CASES_OF_A_TO_Z = {"adv-edge-003", "mm-edge-071", "mv-edge-138"}
STATEMENT = re.compile(
    r"^(PRINT|PRECISION|REM|[;!*]|[@A-Za-z$%][\w.$%]*(<[^>]*>)?(\[.*?\])? *([-+*/:]?=|\+\+|--))"
)
NULL_DTYPES = {"text": "string", "number": float, "logical": "boolean"}


def value_of(given: Any) -> Any:
    if not isinstance(given, dict):
        return given
    if given.get("date"):
        return datetime.date.fromisoformat(given["date"])
    return datetime.datetime.fromisoformat(given["timestamp"]) if given.get("timestamp") else None


def column_of(given: Any) -> Any:
    if isinstance(given, dict) and "null" in given:
        return pd.Series([None], dtype=NULL_DTYPES.get(given["null"], "M8[ns]"))
    return pd.Series([value_of(given)], dtype="string" if isinstance(given, str) else None)


def outcome(case: dict[str, Any], rows: Any) -> Any:
    try:
        rule = dialex.compile(case["dialect"], case["expr"], **options_of(case))
        result = rule.evaluate(rows, dtype=str if case["dialect"] == "mvbasic" else object)
    except dialex.Error as error:
        return {"error": error.kind}
    return result if isinstance(rows, dict) else result[0]


def options_of(case: dict[str, Any]) -> dict[str, Any]:
    options = {"advantage": {"names": case.get("vars", {})}, "mvbasic": {"allow_unassigned": True}}
    return {**options.get(case["dialect"], {}), **case.get("options", {})}


def is_right(found: Any, expected: Any) -> bool:
    if not (isinstance(expected, dict) and "error" in expected):
        expected = value_of(expected)
    if type(found) in (int, float) and type(expected) in (int, float):
        return math.isclose(found, expected, rel_tol=1e-12)
    return type(found) is type(expected) and bool(found == expected)


def applies(case: dict[str, Any], rows: Any) -> bool:
    given = [each for each in case.get("vars", {}).values() if isinstance(each, dict)]
    if case["id"] in CASES_OF_A_TO_Z or {"date": ""} in given:
        return False
    if case["dialect"] == "mvbasic" and STATEMENT.search(case["expr"]):
        return False
    # A moment is read as a date where only that compiles.
    if case["expect"] == {"error": "type"} and any("timestamp" in each for each in given):
        return False
    # In a dict NULL has no type, and in a frame the row has a number.
    if isinstance(rows, dict):
        return not any("null" in each for each in given)
    return "RECNO" not in case["expr"]


@pytest.mark.filterwarnings("ignore::dialex.DialexWarning")
@pytest.mark.parametrize("dialect", ["advantage", "micromine", "mvbasic"])
def test_cases(dialect: str) -> None:
    files = CASES.glob(f"{dialect}-*.jsonl")
    lines = [line for path in files for line in path.read_bytes().splitlines()]
    wrong, tried = [], 0
    for case in map(json.loads, lines):
        given = case.get("vars", {})
        row = {name: value_of(each) for name, each in given.items()}
        frame = pd.DataFrame({name: column_of(each) for name, each in given.items()}, index=[0])
        for rows in (row, frame):
            if applies(case, rows):
                tried += 1
                if not is_right(found := outcome(case, rows), case["expect"]):
                    wrong.append((case["id"], type(rows).__name__, found))
    assert not wrong and tried > 1.5 * len(lines)
