"""Compiling, options, errors, warnings and pickling."""

import importlib.metadata
import pickle
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import]
import pytest

import dialex


def error_of(dialect: str, text: str, rows: object = None, **options: object) -> dialex.Error:
    with pytest.raises(dialex.Error) as caught:
        dialex.compile(dialect, text, **options).evaluate({} if rows is None else rows)
    return caught.value


def test_the_version_is_the_projects() -> None:
    project = (Path(__file__).parents[3] / "CMakeLists.txt").read_text()
    assert f"VERSION {importlib.metadata.version('dialex')}\n" in project


def test_pandas_is_not_needed_without_a_frame() -> None:
    program = (
        "import sys, numpy, dialex; rule = dialex.compile('micromine', 'A * 2');"
        "print(rule.evaluate({'A': 2}), rule.evaluate({'A': numpy.ones(1)}),"
        " 'pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program]) == b"4.0 [2.] False\n"


def test_fields_are_known_without_a_table() -> None:
    rule = dialex.compile("micromine", "[Höhe m] + ABS(AU) + [au] + CU")
    assert rule.fields == ["Höhe m", "AU", "CU"]


def test_a_syntax_error_is_raised_by_compile_and_counts_characters() -> None:
    text = '"Höhe 高" + * 2'
    with pytest.raises(dialex.Error) as caught:
        dialex.compile("micromine", text)
    error = caught.value
    assert (error.kind, error.position, error.row) == ("syntax", text.index("*"), None)
    heading, line, caret = str(error).split("\n")
    assert heading.startswith("line 1, column 12: syntax error")
    # The Chinese character takes two cells.
    assert (line, caret) == (f"  {text}", " " * 14 + "^")


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_names_are_checked_at_first_use(encoding: str) -> None:
    error = error_of("advantage", "'éé' + AÑOS", {"AÑO": "x"}, encoding=encoding)
    assert (error.kind, error.text[error.position : error.end]) == ("unknown_name", "AÑOS")
    assert "did you mean `AÑO`" in error.message


def test_each_schema_is_checked() -> None:
    rule = dialex.compile("advantage", "A + A")
    assert [rule.evaluate({"A": each}) for each in (1, "x", 2.5)] == [2, "xx", 5]
    assert error_of("advantage", "A + A", {"A": True}).kind == "type"
    with pytest.raises(dialex.Error, match="a filter must be logical"):
        rule.test(pd.DataFrame({"A": np.zeros(0)}))


def test_advantage_is_told_of_names_with_spaces() -> None:
    frame = pd.DataFrame({"Last Seen": [1, 5]})
    for name in ("Last Seen", "Cu%", "2nd", "Au.1"):
        assert "option `names`" in error_of("advantage", f"{name}>2").message
    assert "option `names`" not in error_of("advantage", "A > * 2").message
    rule = dialex.compile("advantage", "last seen > 2", names=frame.columns)
    assert rule.test(frame).tolist() == [False, True]


def test_a_column_that_is_not_among_the_fields_draws_a_warning() -> None:
    row = {"AU": 1, "AG": 2, "AU/AG": 9}
    with pytest.warns(dialex.DialexWarning, match="read as one column's name"):
        assert dialex.compile("advantage", "AU/AG").evaluate(row) == 9
    assert dialex.compile("advantage", "AU/AG", names=list(row)).evaluate(row) == 9
    assert dialex.compile("advantage", "AU / AG").evaluate(row) == 0.5


def test_a_type_error_tells_the_dtypes() -> None:
    frame = pd.DataFrame({"NOTE": [np.nan], "N": 1})
    error = error_of("advantage", "N > 0 .AND. NOTE = 'x'", frame)
    assert error.message.endswith("number and text; column `NOTE` is float64")


def test_numpys_spellings_of_dtypes() -> None:
    rule, rows = dialex.compile("mvbasic", "A"), {"A": np.array(["2"])}
    assert rule.evaluate(rows, dtype=np.float64)[0] == rule.evaluate(rows, dtype="f8")[0] == 2
    with pytest.raises(ValueError, match="dtype must be"):
        rule.evaluate(rows, dtype=np.float32)


def test_pickles_name_only_what_is_public() -> None:
    rule = dialex.compile("advantage", "1", exact=True)
    for each in (rule, rule.test, dialex.Error("type", "x", "1"), dialex.DialexWarning("x")):
        stored = pickle.dumps(each, 0)
        assert b"cdialex\n" in stored and b"dialex." not in stored


@pytest.mark.parametrize(
    "dialect, options, text, expected",
    [
        ("advantage", {"exact": True}, "'ab' = 'a'", False),
        ("advantage", {"date_format": "DD.MM.YY"}, "MONTH(CTOD('1.2.3'))", 2),
        ("advantage", {"epoch": np.int64(1950)}, "YEAR(CTOD('1/2/3'))", 2003),
        ("advantage", {"alias": "T"}, "T->A", 1),
        ("advantage", {"table": "adt"}, "'A';.T.", b"AT"),
        ("mvbasic", {"emulation": "in2"}, '"abc"[2]', "b"),
        ("mvbasic", {"set": ["NO.CASE"]}, "a", 1),
        ("mvbasic", {"precision": 2}, '2/3:""', ".67"),
        ("mvbasic", {"conventional_order": True}, '14*1/7:""', "2"),
        ("mvbasic", {"allow_unassigned": True}, "B", ""),
    ],
)
def test_options_work_and_survive_pickling(
    dialect: str, options: dict[str, object], text: str, expected: object
) -> None:
    rule = dialex.compile(dialect, text, **options)
    for each in (rule, pickle.loads(pickle.dumps(rule)), eval(repr(rule))):
        assert each.evaluate({"A": 1}) == expected


@pytest.mark.parametrize(
    "dialect, options, refusal, words",
    [
        ("sql", {}, ValueError, "the dialect must be"),
        ("micromine", {"exact": True}, TypeError, "micromine has no option 'exact'"),
        ("advantage", {"exakt": True}, TypeError, "it has exact,"),
        ("advantage", {"exact": "no"}, TypeError, "exact takes bool"),
        ("advantage", {"epoch": 10**30}, ValueError, "the epoch"),
        ("advantage", {"table": "csv"}, ValueError, "dbf or adt"),
        ("advantage", {"date_format": "D" * 40}, ValueError, "unusable"),
        ("advantage", {"encoding": "shift_jis"}, ValueError, "single bytes"),
        ("advantage", {"encoding": "hex"}, ValueError, "no text encoding"),
        ("mvbasic", {"emulation": "x"}, ValueError, "no emulation 'x'"),
        ("mvbasic", {"set": ["x"]}, ValueError, "flag 'x'"),
        ("mvbasic", {"limits": {"time": 1}}, ValueError, "the limits are"),
        ("mvbasic", {"limits": {"work": -1}}, ValueError, "each of the limits"),
    ],
)
def test_a_wrong_option_is_refused(
    dialect: str, options: dict[str, object], refusal: type[Exception], words: str
) -> None:
    with pytest.raises(refusal, match=re.escape(words)):
        dialex.compile(dialect, "1", **options)


def test_limits_apply() -> None:
    assert error_of("micromine", "((1))", limits={"nesting": 1}).kind == "limit"
    assert error_of("mvbasic", 'STR("x", 99)', limits={"text_size": 9}).kind == "limit"


def test_the_first_failing_row_is_reported_with_its_label() -> None:
    divisors = np.ones(100_000)
    divisors[[70_000, 90_000]] = 0
    frame = pd.DataFrame({"B": divisors}, index=np.arange(100_000) * 2)
    for rows, label in ((frame, 140_000), ({"B": divisors[::-1][::-1].astype(">f8")}, None)):
        error = pickle.loads(pickle.dumps(error_of("advantage", "2 + 1 / B", rows)))
        assert (error.kind, error.row, error.label) == ("divide", 70_000, label)
        assert "/" in error.text[error.position : error.end]
        assert str(error).startswith("row 70000 (index 140000): " if label else "row 70000: ")


@pytest.mark.parametrize(
    "text, call, good, null",
    [
        ("LEN(S) / B > 0", "test", True, False),
        ("LEN(S) / B > 0", "evaluate", True, None),
        ("LEN(S) / B", "evaluate", 1, None),
        ("S + LTRIM(STR(1 / B, 1))", "evaluate", "a1", None),
        ("STOD('20240101') + LEN(S) / B", "evaluate", pd.Timestamp("2024-01-02"), None),
        ("ISNULL(S) .OR. 1 / B > 0", "test", True, False),
    ],
)
def test_on_error_goes_on(text: str, call: str, good: object, null: object) -> None:
    frame = pd.DataFrame({"S": ["a", "a", "高", "高", "a"], "B": [1, 0, 1, 0, 1]}, list("vwxyz"))
    errors: list[dialex.Error] = []
    results = getattr(dialex.compile("advantage", text), call)(frame, on_error=errors.append)
    assert [None if pd.isna(each) else each for each in results] == [good, null, null, null, good]
    found = [(error.label, error.kind) for error in errors]
    assert found == [("w", "divide"), ("x", "illegal_value"), ("y", "illegal_value")]


def test_warnings_point_at_the_caller() -> None:
    rule = dialex.compile("advantage", "'é' + NAME = ''")
    with pytest.warns(dialex.DialexWarning, match="every text is `=` the empty text") as caught:
        rule.test({"NAME": "x"})
    assert [each.filename for each in caught] == [__file__]
    assert str(caught[0].message).endswith("\n" + " " * 13 + "^")


def test_marks_in_a_number_draw_one_warning() -> None:
    with pytest.warns(dialex.DialexWarning, match="marks is read as one number") as caught:
        dialex.compile("mvbasic", "A * 2").evaluate({"A": np.array([b"1\xfd2", b"3\xfd4"])})
    assert [each.filename for each in caught] == [__file__]


def test_a_null_that_empty_misses_draws_a_warning() -> None:
    frame = pd.DataFrame({"N": [np.nan, 1], "S": [" ", None]})
    rule = dialex.compile("advantage", "N > 0 .OR. empty(TRIM(FIELD->S))")
    assert rule.test(frame[:1]).all()
    with pytest.warns(dialex.DialexWarning, match="ISNULL does"):
        rule.test(frame)
    for text in ("EMPTY(S) .AND. ISNULL(N)", "EMPTY(N) .OR. S = 'null'"):
        with pytest.warns(dialex.DialexWarning, match="ISNULL does"):
            dialex.compile("advantage", text, limits={"source_size": len(text)}).test(frame)
    for text in ("EMPTY(S) .OR. ISNULL(s)", "S = NULL .OR. EMPTY(S)", "EMPTY(COALESCE(S, ''))"):
        assert dialex.compile("advantage", text).test(frame).all()
    assert dialex.compile("advantage", "EMPTY(S)", table="adt").test(frame)[1]


def test_control_characters_are_not_printed() -> None:
    assert "\x1b" not in str(error_of("micromine", "[\x1b[2J]", {"\x1b": 1}))


@pytest.mark.parametrize("rows", [[1], "A", None, np.zeros(2)])
def test_other_things_are_no_tables(rows: Any) -> None:
    with pytest.raises(TypeError, match="a rule takes"):
        dialex.compile("micromine", "1").test(rows)
