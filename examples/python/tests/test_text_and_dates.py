import datetime
from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import]
import pytest

import dialex
from test_columns import masked, values

TEXTS = ["Né", None, "", "Né"]


@pytest.mark.parametrize(
    "column",
    [
        np.array(TEXTS, object),
        pd.array(TEXTS, "string"),
        pd.Categorical(TEXTS, ["高", "", "Né"]),
        masked(np.array(["Né", "x", "", "Né"], ">U4"), [0, 1, 0, 0]),
        masked(np.array([b"N\xe9", b"x", b"", b"N\xe9"]), [0, 1, 0, 0]),
    ],
)
def test_text_columns(column: Any) -> None:
    assert values("advantage", "UPPER(S) + 'ß'", {"S": column}) == ["NÉß", None, "ß", "NÉß"]
    assert values("mvbasic", "LEN(S)", {"S": column}) == [2, 0, 0, 2]


@pytest.mark.parametrize(
    "dialect, encoding, text, cell, expected",
    [
        ("advantage", None, "LEN(S)", "é", 1),
        ("advantage", "utf-8", "LEN(S)", "é", 2),
        ("advantage", "utf-8", "UPPER(S)", "жß高ς", "Жß高Σ"),
        ("advantage", "cp1251", "LOWER(LEFT(S, 2)) + 'я'", "ЖУК", "жуя"),
        ("advantage", None, "ASCII(S)", "€", 128),
        ("advantage", None, "UPPER(S)", "o’šé", "O’ŠÉ"),
        ("advantage", None, "S + CHR(129)", "\x8d", "\x8d\x81"),
        ("advantage", None, "LEN(S)", "a\0", 2),
        ("micromine", None, "UPPER(LEFT(S, 2)) + LOWER(S)", "é高Ж", "É高é高ж"),
        ("mvbasic", "latin-1", "S<1,2>", "aýb", "b"),
        ("mvbasic", None, "UPCASE(S : @VM)", "é", "Éý"),
        ("mvbasic", "latin-1", "DCOUNT(DOWNCASE(S), @SM)", "MÜLLER", 1),
        ("mvbasic", "utf-8", "DCOUNT(S, @SM)", "Müller", 1),
        ("mvbasic", "utf-8", "UPCASE(S : @VM : S)", "ü", "ÜýÜ"),
        ("mvbasic", "utf-8", "S<1,2>", b"a\xfd\xc3\xbc", "ü"),
    ],
)
def test_encodings(dialect: str, encoding: str, text: str, cell: object, expected: object) -> None:
    options = {"encoding": encoding} if encoding else {}
    assert dialex.compile(dialect, text, **options).evaluate({"S": cell}) == expected


def test_a_character_without_a_form_is_an_error() -> None:
    with pytest.raises(dialex.Error, match=r"U\+0141 does not exist in cp1252.*encoding=") as caught:
        dialex.compile("advantage", "S = 'éŁ'")
    assert (caught.value.kind, caught.value.position) == ("illegal_value", 6)
    for dtype in ("object", "string", "category"):
        with pytest.raises(dialex.Error, match=r"row 1 .*column `S`: the character U\+20AC"):
            values("mvbasic", "LEN(S)", pd.DataFrame({"S": ["a", "€"]}, dtype=dtype))
    with pytest.raises(dialex.Error, match=r"U\+D800"):
        values("micromine", "S", {"S": np.array(["\ud800"], object)})
    with pytest.raises(dialex.Error, match="is not text in utf-8"):
        values("advantage", "LEFT(S, 1)", {"S": np.array(["é"])}, encoding="utf-8")


@pytest.mark.parametrize("dtype", ["object", "string", "category"])
def test_letters_that_are_marks_draw_a_warning(dtype: str) -> None:
    frame = pd.DataFrame({"S": ["é", "Müller"], "C": "MÜLLER"}, dtype=dtype)
    for text in ("UPCASE(S)", "DOWNCASE(C)"):
        with pytest.warns(dialex.DialexWarning, match=f"'{text[-2]}' holds.*utf-8.*latin-1"):
            values("mvbasic", text, frame)
    assert values("mvbasic", "UPCASE(S)", frame, encoding="utf-8") == ["É", "MÜLLER"]
    assert values("mvbasic", "S<1,1,1> : C", frame, encoding="latin-1")[1] == "MMÜLLER"
    assert values("mvbasic", "LEN(C) + DCOUNT(B, @SM)", {**frame, "B": b"a\xfcb"}) == [8, 8]


def test_a_collation_that_utf8_drops_draws_a_warning() -> None:
    inside, row = "UPPER(COLLATE(N, 'ads_default_ci')) = 'm'", {"N": "Max"}
    assert dialex.compile("advantage", inside).test(row)
    with pytest.warns(dialex.DialexWarning, match="put COLLATE round"):
        dialex.compile("advantage", inside, encoding="utf-8").test(row)
    outside = "COLLATE(UPPER(N), 'ads_default_ci') = 'm'"
    assert dialex.compile("advantage", outside, encoding="utf-8").test(row)


def test_contains_searches_every_text_column() -> None:
    frame = pd.DataFrame({"A": ["red", "x"], "B": pd.Categorical(["é", "y"]), "Z": [1j, 2j]})
    assert values("advantage", "CONTAINS(*, 'red É')", frame) == [True, False]


DATES = pd.DataFrame(
    {
        "D": pd.to_datetime(["2024-01-31", "1969-12-31", None]),
        "E": pd.to_datetime(["2024-03-01", "1970-01-01", "2024-01-01"]),
        "T": pd.to_datetime(["2024-01-31 13:05:09.25", "1969-12-31 23:59:59.9999", None]),
    }
)


@pytest.mark.parametrize(
    "dialect, text, expected",
    [
        ("advantage", "DTOS(D)", ["20240131", "19691231", None]),
        ("advantage", "D > STOD('20240101')", [True, False, None]),
        ("advantage", "E - D", [30, 1, None]),
        ("advantage", "E > D .AND. DTOS(D) > '1999'", [True, False, None]),
        ("advantage", "TSTOD(T) = D .AND. HOUR(T) < 20", [True, False, None]),
        ("advantage", "FRAC_SECOND(T) + YEAR(T)", [2274, 2968, None]),
        ("advantage", "T > D", [True, True, None]),
        ("advantage", "D + 1", [pd.Timestamp("2024-02-01"), pd.Timestamp("1970-01-01"), None]),
        ("advantage", "DESCEND(D)", [2771467, 2791221, None]),
        ("advantage", "IIF(YEAR(E) > 2000, D, STOD('20200101')) > E - 99", [True, True, None]),
        ("advantage", "DTOS(IIF(ISNULL(D), E, D))", ["20240131", "19691231", "20240101"]),
        ("advantage", "IIF(ISNULL(D), (E + 1) - (1), D) < E", [True, True, False]),
        ("advantage", "HOUR(IIF(T > D, T, D))", [13, 23, None]),
        ("advantage", "IIF(T > D, T, NOW()) > D", [True, True, None]),
        ("advantage", "STOD('')", [None] * 3),
        ("micromine", '[D] <= "2024-01-31"', [True, True, False]),
        ("micromine", "#[T]", ["2024-01-31T13:05:09.250", "1969-12-31T23:59:59.999", ""]),
        ("mvbasic", 'OCONV(D, "D4-")', ["01-31-2024", "12-31-1969", ""]),
        ("mvbasic", 'IF D # "" THEN E - D ELSE 0', [30, 1, 0]),
    ],
)
def test_a_datetime64_is_what_the_rule_needs(dialect: str, text: str, expected: list[Any]) -> None:
    assert values(dialect, text, DATES) == expected


def test_a_key_takes_dates_unless_the_rule_says_otherwise() -> None:
    def key(text: str, rows: object) -> Any:
        return dialex.compile("advantage", text + ";''", table="adt").evaluate(rows)

    for frame in (DATES, DATES.astype(object)):
        assert key("D", frame)[0] == key("D", {"D": datetime.date(2024, 1, 31)})
        with pytest.raises(dialex.Error, match="has a time of day.*COALESCE"):
            key("T", frame)
        moment = DATES["T"][0].to_pydatetime()
        assert key("COALESCE(T, STOTS(''))", frame)[0] == key("T", {"T": moment})


def test_moments_in_object_columns() -> None:
    frame = DATES.assign(O=DATES.E.dt.date)
    for text in ("O > D", "O > T", "O > D .AND. DTOS(D) > '0'", "O - D > 0"):
        assert values("advantage", text, frame) == [True, True, None]
    for text in ("DTOS(D)", "T > D", "E - D", "HOUR(T)", "D > STOD('20240101')"):
        assert values("advantage", text, DATES.astype(object)) == values("advantage", text, DATES)
    assert values("advantage", "T", DATES)[0] == DATES["T"][0]


@pytest.mark.parametrize("text", ['D > "2020-01-01"', "S <= D", "O = (S) : ('')", "D > 20200101"])
def test_a_day_number_beside_a_written_date_draws_a_warning(text: str) -> None:
    frame = DATES.assign(S="2020-01-01", O=DATES.E.dt.date)
    with pytest.warns(dialex.DialexWarning, match="is its day number"):
        values("mvbasic", text, frame)
    clean = 'D > ICONV(S, "D") AND O > "18000" AND D # "" AND S > "2019-01-01" AND E > D'
    assert values("mvbasic", clean, frame) == [1, 0, 0]


@pytest.mark.parametrize("dialect, text", [("advantage", "DTOS(T)"), ("mvbasic", "(1 + T)")])
def test_a_time_of_day_is_never_dropped(dialect: str, text: str) -> None:
    with pytest.raises(dialex.Error, match="has a time of day") as caught:
        values(dialect, text, DATES)
    assert (caught.value.row, caught.value.position) == (0, 5)


@pytest.mark.parametrize("dtype", ["M8[D]", "M8[h]", "M8[s]", "M8[ms]", ">M8[us]", "M8[10ns]", "O"])
def test_units(dtype: str) -> None:
    cells = np.array(["1969-12-31", "NaT", "2024-02-29"], "M8[D]").astype(dtype)
    assert values("advantage", "DTOS(D)", {"D": cells[::-1]}) == ["20240229", None, "19691231"]


def test_dates_beyond_a_range_are_errors() -> None:
    for cell in [np.datetime64("10000-01-01"), *(np.datetime64(2**63 - 1, unit) for unit in "sDY")]:
        for column in (np.array([cell]), np.array([cell, None], object)):
            with pytest.raises(dialex.Error, match="outside the years"):
                values("advantage", "YEAR(D)", {"D": column})
    rule = dialex.compile("advantage", "STOD('99991231')")
    with pytest.raises(dialex.Error, match="cannot hold 9999-12-31") as caught:
        rule.evaluate(DATES)
    assert (caught.value.position, caught.value.end) == (0, len(rule.text))
    assert rule.evaluate(DATES, dtype=object)[0] == datetime.date.max
    with pytest.raises(dialex.Error, match="row 0: .*cannot hold"):
        values("advantage", "STOD('99990101') + 1 / A", {"A": np.array([1, 0])})


def test_times_are_read_by_the_clock_of_their_zone() -> None:
    frame = pd.DataFrame({"U": DATES["T"].dt.tz_localize("UTC")})
    frame["P"] = frame.U.dt.tz_convert("Australia/Perth")
    assert values("advantage", "HOUR(P)", frame) == [21, 7, None]
    assert dialex.compile("advantage", "HOUR(P)").evaluate(frame.iloc[0]) == 21
    plain = {name: cell.to_pydatetime() for name, cell in frame.iloc[0].items()}
    for rows in (frame, frame.astype(object), frame.astype("category"), frame.iloc[0], plain):
        with pytest.warns(dialex.DialexWarning, match="Australia/Perth and UTC"):
            dialex.compile("advantage", "P > U").test(rows)
    cells = [datetime.datetime.fromisoformat(f"2020-01-01T10:00+0{hours}:00") for hours in (0, 2)]
    with pytest.warns(dialex.DialexWarning, match=r"UTC and UTC\+02:00"):
        values("advantage", "HOUR(A)", {"A": np.array(cells)})
    assert values("advantage", "A < U", {"A": np.array(cells[:1]), "U": plain["U"]}) == [True]


@pytest.mark.parametrize(
    "cell", [datetime.date(1, 1, 1), datetime.datetime(1, 2, 3, 4, 5, 6, 7000), datetime.time(1, 2)]
)
def test_objects_come_back_as_they_went(cell: object) -> None:
    assert dialex.compile("advantage", "A").evaluate({"A": cell}) == cell
    assert values("advantage", "A", {"A": np.array([cell], object)}) == [cell]
