"""Micromine over the columns that read_csv leaves as text."""

import io
from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import]
import pytest

import dialex
from arrow_producer import BatchProducer, fixed, texts
from test_columns import values

CSV = """HOLE,AU,CU,ROCK,N,CODE
A1,10.5,1,OX,1,007
A2,<0.01,2,,2,010
A3,2,IS,FR,3,7
A4,N.S.,4,ox,4,007
A5,,0.5,OX,5,020
"""


@pytest.fixture(params=["object", "mixed", "string", "category", "arrow"])
def rows(request: Any) -> Any:
    frame = pd.read_csv(io.StringIO(CSV), dtype={"CODE": str})
    names = frame.columns.drop("N")
    if request.param == "arrow":
        columns = {name: texts([None if pd.isna(x) else x for x in frame[name]]) for name in names}
        return BatchProducer({**columns, "N": fixed("l", "i8", frame.N.tolist())})
    if request.param == "mixed":
        frame.loc[0, ["AU", "CU"]] = 10.5, 1.0
        return frame
    return frame.astype(dict.fromkeys(names, request.param))


@pytest.mark.parametrize(
    "text, expected",
    [
        ("+[AU] > 5", [True, False, False, False, False]),
        ("AU > 5", [True, False, False, False, False]),
        ("5 < [AU]", [True, False, False, False, False]),
        ("+[AU] + 1", [11.5, None, 3, None, None]),
        ("#[AU] > 5", [False, True, False, True, False]),
        ("#[CU] + [N]", ["11", "22", "IS3", "44", "0.55"]),
        ('[AU] = "<0.01"', [False, True, False, False, False]),
        ('"007" = [CODE] & [CODE] = "007"', [True, False, False, True, False]),
        ("[CODE] + [HOLE]", ["007A1", "010A2", "7A3", "007A4", "020A5"]),
        ("[HOLE] + [N]", ["A11", "A22", "A33", "A44", "A55"]),
        ("[HOLE] + [ROCK]", ["A1OX", "A2", "A3FR", "A4ox", "A5OX"]),
        ('[HOLE] + "_" + [ROCK]', ["A1_OX", "A2_", "A3_FR", "A4_ox", "A5_OX"]),
        ('[ROCK] < "P"', [True, True, True, False, True]),
    ],
)
def test_a_rule_that_says_what_it_means_is_silent(rows: Any, text: str, expected: list[Any]) -> None:
    rule = dialex.compile("micromine", text)
    results = rule.evaluate(rows)
    assert [None if pd.isna(each) else each for each in results.tolist()] == expected
    if isinstance(rows, pd.DataFrame):
        assert rule.evaluate(rows[:0]).dtype == results.dtype


@pytest.mark.parametrize("text", ["[AU] > 5", "[AU] + [N]", "[AU] > [CU]", "DEFINED([AU])"])
def test_numbers_that_are_used_as_text_draw_a_warning(rows: Any, text: str) -> None:
    with pytest.warns(dialex.DialexWarning, match=r"'AU' holds numbers.*write \+\[AU\]"):
        values("micromine", text, rows)


def test_one_code_among_many_numbers_draws_it_too() -> None:
    grades = np.array([10.5] * 40_000 + ["10.5", "<0.01"], object)
    with pytest.warns(dialex.DialexWarning, match="'AU' holds numbers"):
        values("micromine", "[AU] > 5", {"AU": grades})


def test_a_part_with_no_value_agrees_with_its_frame() -> None:
    frame = pd.read_csv(io.StringIO(CSV))
    for text in ('[HOLE] + "_" + [ROCK]', '[ROCK] < "P"', "+[AU] + 1"):
        rule = dialex.compile("micromine", text)
        parts = [rule.evaluate(frame[i : i + 1], dtype=object).iloc[0] for i in range(len(frame))]
        assert parts == rule.evaluate(frame, dtype=object).tolist()
    assert dialex.compile("micromine", '"Cu " + [CU]').evaluate({"CU": None}) is None


def test_a_missing_cell_is_empty_only_among_texts() -> None:
    late = np.array([None] * 40_000 + ["x"], object)
    assert set(values("micromine", "[A] + [B]", {"A": "a", "B": late})) == {"a", "ax"}
    assert values("micromine", "[A] + [B]", {"A": np.array([None, 1]), "B": 1}) == [None, 2]
