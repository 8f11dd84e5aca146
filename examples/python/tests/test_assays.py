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
        ("[AU] > 5", [True, False, False, False, False]),
        ("[AU] > [N]", [True, False, False, False, False]),
        ("1 <= AU < 5 | IN([AU], 10.50)", [True, False, True, False, False]),
        ("[AU] * 1 = [AU] & NIL = [AU]", [False, True, False, True, True]),
        ("[AU] + 1", [11.5, None, 3, None, None]),
        ("[AU] * [CU]", [10.5, None, None, None, None]),
        ("[AU] + 2 * [N]", [12.5, None, 8, None, None]),
        ("ROUND(([AU] + [CU]), 0)", [12, None, None, None, None]),
        ("[CU] + [N] < 5", [True, True, False, False, False]),
        ("if [AU] > 5 then 5 else [AU] fi", [5, None, 2, None, None]),
        ("DEFINED([AU]) & !([AU] > 5)", [False, False, True, False, False]),
        ('[AU] = "<0.01" | [AU] > 5', [True, True, False, False, False]),
        ('if [AU] > 0 then "" else #[AU] fi', ["", "<0.01", "", "N.S.", ""]),
        ('"007" = [CODE] & [CODE] = "007"', [True, False, False, True, False]),
        ("[CODE] + [HOLE]", ["007A1", "010A2", "7A3", "007A4", "020A5"]),
        ("[HOLE] + [N]", ["A11", "A22", "A33", "A44", "A55"]),
        ("[HOLE] + [ROCK]", ["A1OX", "A2", "A3FR", "A4ox", "A5OX"]),
        ('[HOLE] + "_" + [ROCK]', ["A1_OX", "A2_", "A3_FR", "A4_ox", "A5_OX"]),
        ('[ROCK] < "P"', [True, True, True, False, True]),
    ],
)
def test_the_rule_shows_what_is_a_number(rows: Any, text: str, expected: list[Any]) -> None:
    rule = dialex.compile("micromine", text)
    results = rule.evaluate(rows)
    assert [None if pd.isna(each) else each for each in results.tolist()] == expected
    if isinstance(rows, pd.DataFrame):
        assert rule.evaluate(rows[:0]).dtype == results.dtype
        assert (results.dtype == float) == (type(expected[0]) in (int, float))


@pytest.mark.parametrize(
    "text, words",
    [
        ("[AU] + [N]", r"'AU' holds numbers.*write \+"),
        ("[AU] > [CU]", "'AU' holds numbers"),
        ("DEFINED([AU])", "'AU' holds numbers"),
        ("if [N] > 1 then [AU] else 0 fi", "'AU' holds numbers"),
        ("[ROCK] > 5", "'ROCK' is used as a number, so 'OX' in it is NIL; write #"),
    ],
)
def test_what_stays_doubtful_draws_a_warning(rows: Any, text: str, words: str) -> None:
    with pytest.warns(dialex.DialexWarning, match=words):
        values("micromine", text, rows)


def test_the_remedies_are_silent(rows: Any) -> None:
    assert values("micromine", "+[AU] + [N]", rows)[2] == 5
    assert values("micromine", "#[CU] + [N]", rows)[2] == "IS3"


def test_numbers_that_are_read_wrongly_draw_a_warning() -> None:
    with pytest.warns(dialex.DialexWarning, match="'1,5' in it is NIL"):
        values("micromine", "[AU] > 1", {"AU": np.array(["2"] * 40_000 + ["1,5"])})
    with pytest.warns(dialex.DialexWarning, match="rounded from 2"):
        values("micromine", "[A] = [B]", {"A": np.array([2**53 + 1], object), "B": 2**53})


def test_one_row_agrees_with_its_frame() -> None:
    frame = pd.read_csv(io.StringIO(CSV))
    for text in ("[AU] > 5", "[AU] + 1", '[HOLE] + "_" + [ROCK]', '[ROCK] < "P"'):
        rule = dialex.compile("micromine", text)
        whole = rule.evaluate(frame, dtype=object).tolist()
        assert [rule.evaluate(row) for _, row in frame.iterrows()] == whole
        assert rule.evaluate(frame[1:2], dtype=object).tolist() == whole[1:2]


def test_a_missing_cell_is_empty_only_among_texts() -> None:
    late = np.array([None] * 40_000 + ["x"], object)
    assert set(values("micromine", "[A] + [B]", {"A": "a", "B": late})) == {"a", "ax"}
    assert values("micromine", "[A] + [B]", {"A": np.array([None, 1]), "B": 1}) == [None, 2]


def test_places_are_those_of_the_rules_own_text() -> None:
    text = '[Aü] * [B] + [Aü] / [B] > 0 & "a" * [Aü]'
    with pytest.warns(dialex.DialexWarning, match="column 35"):
        with pytest.raises(dialex.Error) as caught:
            values("micromine", text, {"Aü": np.array(["1"]), "B": 1})
    assert (caught.value.position, caught.value.end) == (34, 35)
