"""Frames, dicts of arrays, and their dtypes."""

import datetime
import decimal
from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import]
import pytest

import dialex

DIALECTS = ["advantage", "micromine", "mvbasic"]
NUMBER_DTYPES = "i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 g".split()
masked: Any = np.ma.MaskedArray


def values(dialect: str, text: str, rows: object, **options: object) -> list[Any]:
    results = dialex.compile(dialect, text, **options).evaluate(rows)
    return [None if pd.isna(each) else each for each in results.tolist()]


def test_results_have_the_frames_index() -> None:
    frame = pd.DataFrame({"AU": [0.2, np.nan, 3.0]}, index=["c", "a", "c"])
    kept = dialex.compile("micromine", "AU > 1").test(frame)
    pd.testing.assert_series_equal(kept, pd.Series([False, False, True], frame.index))
    twice = dialex.compile("micromine", "=?[AU2] AU * 2").evaluate(frame)
    pd.testing.assert_series_equal(twice, (frame.AU * 2).rename("AU2"))


def unaligned(cells: Any) -> Any:
    packed = np.zeros(len(cells), [("pad", "u1"), ("cell", cells.dtype)])
    packed["cell"] = cells
    return packed["cell"]


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("dtype", NUMBER_DTYPES)
def test_numbers_in_any_layout(dialect: str, dtype: str) -> None:
    cells = (np.arange(300) % 100).astype(dtype)
    swapped = cells.astype(cells.dtype.newbyteorder())
    for array in (cells, cells[::3], cells[::-1], swapped, unaligned(cells), cells[:1], cells[:0]):
        assert values(dialect, "A + 200", {"A": array}) == (array.astype(float) + 200).tolist()


@pytest.mark.parametrize("dtype", ["f4", "f8", ">f8", "Float32", "Float64", "Int8", "UInt64", "ma"])
def test_nulls_across_chunks(dtype: str) -> None:
    count = 70_001
    missing = np.random.default_rng(1).random(count) < 0.3
    missing[8192:30_000] = False
    missing[-1] = True
    cells = np.where(missing, np.nan, 7)
    if dtype == "ma":
        array = masked(np.full(2 * count, 7), missing.repeat(2))[::2]
    else:
        array = cells.astype(dtype) if dtype.islower() else pd.array(cells, dtype)
    rows = {"A": array}
    assert np.array_equal(dialex.compile("advantage", "ISNULL(A)").test(rows), missing)
    assert np.array_equal(dialex.compile("micromine", "!DEFINED(A)").test(rows), missing)
    assert np.array_equal(dialex.compile("mvbasic", 'A = ""').test(rows), missing)
    assert np.array_equal(dialex.compile("advantage", "A").evaluate(rows), cells, equal_nan=True)


def test_every_spelling_of_null() -> None:
    nulls = [None, np.nan, pd.NA, pd.NaT, np.datetime64("NaT"), np.float32("nan"), np.ma.masked]
    rule = dialex.compile("advantage", "ISNULL(A) .AND. ISNULL(A + 'x') .AND. ISNULL(A * 2)")
    assert all(rule.test({"A": null}) for null in [*nulls, decimal.Decimal("NaN")])
    assert rule.test(pd.DataFrame({"A": pd.Series(nulls[:-1], dtype=object)})).all()


def test_booleans_have_three_values() -> None:
    frame = pd.DataFrame({"A": pd.array([True, None, False]), "B": [True, True, False]})
    rule = dialex.compile("advantage", "A .AND. B")
    pd.testing.assert_series_equal(rule.evaluate(frame), frame.A.rename(None))
    assert rule.test(frame).tolist() == [True, False, False]
    assert rule.evaluate(dict(frame)).tolist() == [True, None, False]
    odd_bytes = np.array([2, 0, 255, 0], "u1").view(bool)
    assert values("advantage", "A", {"A": odd_bytes}) == [True, False, True, False]


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("dtype", ["int64", "uint64", "Int64", "object", "category"])
def test_long_integers_are_exact(dialect: str, dtype: str) -> None:
    ids = [2**53, 2**53 + 1, 2**63 - 1]
    frame = pd.DataFrame({"ID": pd.Series(ids, dtype=dtype)})
    matches = dialex.compile(dialect, f"ID = {ids[1]}")
    assert matches.test(frame).tolist() == [matches.test({"ID": each}) for each in ids]
    assert matches.test(frame).tolist() == [False, True, False]
    assert dialex.compile(dialect, "ID").evaluate(frame, dtype=object).tolist() == ids


def test_a_result_that_loses_digits_draws_a_warning() -> None:
    rule = dialex.compile("advantage", "ID")
    assert rule.evaluate({"ID": 2**63 - 1}) == 2**63 - 1
    with pytest.warns(dialex.DialexWarning, match="dtype=object"):
        rule.evaluate({"ID": np.array([1, 2**53 + 1])})


def test_objects_lose_no_digit_silently() -> None:
    same = dialex.compile("mvbasic", "A * 1")
    for digits, kind in (("12345678901234567.89", decimal.Decimal), ("0.1234567890123456", float)):
        result = same.evaluate({"A": decimal.Decimal(digits)})
        assert (type(result), str(result)) == (kind, digits)
    for cell in (2**63 + 1, -(2**63), 10**20 + 1, decimal.Decimal(1) / 3):
        with pytest.warns(dialex.DialexWarning, match="'A' holds a number that is rounded"):
            dialex.compile("advantage", "A > 0").test({"A": np.array([cell], object)})
    rule, rows = dialex.compile("advantage", "A"), {"A": np.array([2**63 + 1], "u8")}
    with pytest.warns(dialex.DialexWarning, match="are rounded; dtype=str"):
        rule.evaluate(rows, dtype=object)
    assert rule.evaluate(rows, dtype=str)[0] == str(2**63 + 1)


def test_a_float32_meets_a_literal_as_written() -> None:
    for dialect in DIALECTS:
        rule = dialex.compile(dialect, "A = 0.3")
        assert rule.test({"A": np.float32(0.3)})
        assert rule.test({"A": np.array([0.3], "f4")}).all()
        assert rule.test({"A": np.array([np.float32(0.3)], object)}).all()


def test_decimals_keep_their_digits_in_mvbasic() -> None:
    rows = {"A": np.array([decimal.Decimal("1234567890.12345678"), 10**20], object)}
    results = dialex.compile("mvbasic", "A * 2").evaluate(rows, dtype=str)
    assert results.tolist() == ["2469135780.24691356", "2" + "0" * 20]


@pytest.mark.parametrize(
    "cells",
    [
        [1.5, None, 1.5],
        [3, None, 2**53 + 1],
        [True, None, False],
        [datetime.date(2024, 1, 31), None],
        [pd.Timestamp("2024-01-31 10:00"), None],
        ["a", 2, None],
        [None, None],
    ],
)
def test_categories_are_their_values(cells: list[Any]) -> None:
    frame = pd.DataFrame({"A": pd.Categorical(cells)})
    assert dialex.compile("advantage", "A").evaluate(frame, dtype=object).tolist() == cells


def test_only_the_columns_that_are_read_matter() -> None:
    odd: dict[object, Any] = {"span": pd.to_timedelta([1]), "z": [1j], "bin": pd.cut([1], 2)}
    frame = pd.DataFrame({**odd, "高": [object()], "Au": [2.0], 0: [3], ("a", 1): [4], "x": [0]})
    frame.insert(0, "x", [1], allow_duplicates=True)
    assert values("micromine", "AU * [0] * [('a', 1)]", frame) == [24]
    assert values("advantage", "T->au", frame, alias="T") == [2]
    for name, kind, words in [
        ("span", "type", "timedelta64"),
        ("z", "type", "complex128"),
        ("bin", "type", "interval"),
        ("高", "type", "type 'object'"),
        ("X", "unknown_name", "several columns"),
    ]:
        with pytest.raises(dialex.Error, match=words) as caught:
            values("micromine", f"1 + [{name}]", frame)
        assert (caught.value.kind, caught.value.position) == (kind, 4)


def test_an_exact_name_is_preferred_and_a_doubtful_one_draws_a_warning() -> None:
    frame = pd.DataFrame({"au": [1], "AU": [2]})
    assert values("micromine", "AU * 10 + au", frame) == [21]
    with pytest.warns(dialex.DialexWarning, match="could also be"):
        values("micromine", "Au", frame)


def test_dicts() -> None:
    assert values("micromine", "A * K", {"A": np.arange(3), "K": 2, "unread": [1]}) == [0, 2, 4]
    assert values("advantage", "S + STR(A, 1)", {"A": np.arange(2), "S": "x"}) == ["x0", "x1"]
    assert dialex.compile("micromine", "A").evaluate(pd.DataFrame({"A": [4]}).iloc[0]) == 4
    with pytest.raises(ValueError, match="'B' has 2 rows, 'A' 3"):
        values("micromine", "A", {"A": np.zeros(3), "B": np.zeros(2)})
    with pytest.raises(ValueError, match="different indexes"):
        values("micromine", "A", {"A": pd.Series([1], [0]), "B": pd.Series([1], [1])})
    with pytest.raises(dialex.Error, match="array of 2 dimensions"):
        values("micromine", "A", {"A": np.zeros((2, 2))})
    with pytest.raises(dialex.Error, match="type 'list'.*np.array"):
        values("micromine", "A", {"A": [1, 2]})


def test_rows_are_numbered_from_one() -> None:
    frame = pd.DataFrame({"S": ["x"] * 40_000})
    assert values("advantage", "RECNO() * LEN(S)", frame) == list(range(1, 40_001))
    assert values("micromine", "[#record]", pd.DataFrame({"#record": [7]})) == [7]


MIXED = pd.DataFrame(
    {
        "N": [1.5, np.nan, -2.0, 0.0],
        "I": pd.array([1, 2, None, 4]),
        "S": ["a", "Bé", None, "10"],
        "C": pd.Categorical(["x", None, "y", "x"]),
        "D": pd.to_datetime(["2024-01-31", None, "1969-12-31", "2000-02-29"]),
        "O": [datetime.date(1, 1, 1), datetime.date(9999, 12, 31), None, None],
    }
)


@pytest.mark.parametrize(
    "dialect, text, dtype",
    [
        ("advantage", "N * I", "float64"),
        ("advantage", "N > 0 .OR. C = 'x'", "boolean"),
        ("advantage", "UPPER(S) + C", "object"),
        ("advantage", "LEN(S) + YEAR(O)", "float64"),
        ("advantage", "D + I", "datetime64[ns]"),
        ("advantage", "O", "object"),
        ("advantage", "IIF(N > 0, D, I)", "object"),
        ("micromine", "N / I", "float64"),
        ("micromine", '[S] = "a" | [C] != "x"', "boolean"),
        ("micromine", 'if N > 0 then "ORE" fi', "object"),
        ("micromine", '[D] >= "2000-02-29"', "boolean"),
        ("mvbasic", "N + I + D", "float64"),
        ("mvbasic", 'S : C : OCONV(D, "D4-")', "object"),
        ("mvbasic", "IF N THEN S ELSE I", "object"),
    ],
)
def test_any_part_of_a_frame_agrees_with_the_whole(dialect: str, text: str, dtype: str) -> None:
    rule = dialex.compile(dialect, text)
    whole = rule.evaluate(MIXED)
    assert whole.dtype == dtype
    for rows in (slice(0), slice(None, None, -1), *(slice(i, i + 1) for i in range(len(MIXED)))):
        pd.testing.assert_series_equal(rule.evaluate(MIXED.iloc[rows]), whole.iloc[rows])
    singly = [rule.evaluate(row) for row in MIXED.to_dict("records")]
    assert singly == rule.evaluate(MIXED, dtype=object).tolist()
