from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import]
import pytest

import dialex
from arrow_producer import BatchProducer, Column, StreamProducer, capsule, fixed, texts
from test_columns import values

DAY = 86_400
BATCH = {
    "N": fixed("g", "f8", [9, 1.5, None, -2]),
    "ID": fixed("l", "i8", [9, 2**53 + 1, 2**53, None]),
    "AÑO": texts(["高", "né", None, "x" * 70_000]),
    "C": fixed("c", "i1", [0, 1, None, 2], texts(["高", "é", "b"])),
    "D": fixed("tdD", "i4", [9, 0, None, 31]),
    "M": fixed("tss:", "i8", [9, DAY, None, -DAY]),
    "K": fixed("c", "i1", [0, 1, None, 1], fixed("tss:", "i8", [9, DAY])),
    "T": fixed("tsm:UTC", "i8", [9, 3_600_000, 0, None]),
    "SPAN": fixed("tDs", "i8", [1, 2, 3, 4]),
}


@pytest.mark.parametrize(
    "dialect, text, expected",
    [
        ("advantage", "N * 2", [3, None, -4]),
        ("advantage", "ID = 9007199254740993", [True, False, None]),
        ("advantage", "LEN(año)", [2, None, 70_000]),
        ("advantage", "UPPER(C)", ["É", None, "B"]),
        ("advantage", "M - D", [1, None, -32]),
        ("advantage", "DTOS(K)", ["19700102", None, "19700102"]),
        ("advantage", "HOUR(T)", [1, 0, None]),
        ("advantage", "D", [pd.Timestamp("1970-01-01"), None, pd.Timestamp("1970-02-01")]),
        ("micromine", "LEFT([AÑO], 2) + [C]", ["néé", "", "xxb"]),
        ("micromine", '[M] = "1970-01-02"', [True, False, False]),
        ("mvbasic", 'C : OCONV(M, "D4-")', ["é01-02-1970", "", "b12-31-1969"]),
    ],
)
def test_slices_of_streams_and_batches(dialect: str, text: str, expected: list[Any]) -> None:
    rule = dialex.compile(dialect, text)
    stream, batch = StreamProducer(BATCH, BATCH, offset=1), BatchProducer(BATCH, offset=1)
    for producer, copies in ((stream, 2), (batch, 1)):
        results = rule.evaluate(producer)
        found = list(results) if results.dtype.kind == "M" else results.tolist()
        assert [None if pd.isna(each) else each for each in found] == expected * copies
        assert producer.unreleased == 0


def test_long_batches_are_numbered_through() -> None:
    count = 70_000
    batch = {"A": fixed("i", "i4", range(count)), "S": texts([str(i) for i in range(count)])}
    text = "A = VAL(S) .AND. A = (RECNO() - 1) % 70000"
    for call in ("test", "evaluate"):
        results = getattr(dialex.compile("advantage", text), call)(StreamProducer(batch, batch))
        assert len(results) == 2 * count and results.all()
    assert values("advantage", "S", StreamProducer(batch)) == [str(i) for i in range(count)]


def test_an_empty_stream_has_a_dtype() -> None:
    empty = {"A": fixed("g", "f8", [])}
    results = dialex.compile("micromine", "A").evaluate(StreamProducer(empty, empty))
    assert (results.dtype, len(results)) == (np.float64, 0)


@pytest.mark.parametrize(
    "text, producer, words, row",
    [
        ("SPAN", StreamProducer(BATCH), "has the type duration", None),
        ("C", StreamProducer(BATCH), r"U\+9AD8 does not exist", 0),
        ("DTOS(T)", StreamProducer(BATCH, offset=1), "time of day", 0),
        ("S", StreamProducer({"S": texts(["a"])}, {"S": texts([b"\xff"])}), "not UTF-8", 1),
        ("N", StreamProducer(BATCH, failure=b"the disk is gone"), "the disk is gone", None),
        ("N", BatchProducer({"N": Column("g", 1, [None])}), "wrong number of buffers", None),
    ],
)
def test_faults_release_everything(text: str, producer: Any, words: str, row: int | None) -> None:
    with pytest.raises(dialex.Error, match=words) as caught:
        values("advantage", text, producer)
    assert (caught.value.row, producer.unreleased) == (row, 0)


def test_a_zone_draws_a_warning() -> None:
    with pytest.warns(dialex.DialexWarning, match="Europe/Oslo are read in UTC"):
        producer = BatchProducer({"T": fixed("tss:Europe/Oslo", "i8", [3600])})
        assert values("advantage", "HOUR(T)", producer) == [1]


def test_a_geopackage_through_gdal(tmp_path: Path) -> None:
    ogr = pytest.importorskip("osgeo.ogr")
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(tmp_path / "holes.gpkg"))
    layer = source.CreateLayer("holes", geom_type=ogr.wkbPoint)
    for name, kind in (("AU", ogr.OFTReal), ("ROCK", ogr.OFTString), ("DAY", ogr.OFTDate)):
        layer.CreateField(ogr.FieldDefn(name, kind))
    for gold, rock in ((2.0, "grès"), (None, "grès"), (3.0, None), (0.1, "grès"), (4.0, "GRÈS")):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature["AU"], feature["ROCK"], feature["DAY"] = gold, rock, "2024-01-31"
        layer.CreateFeature(feature)
    stream = layer.GetArrowStream(["MAX_FEATURES_IN_BATCH=2"])

    class Layer:
        """GDAL 3.6 is older than the capsules."""

        def __arrow_c_stream__(self) -> object:
            return capsule(int(stream.this), b"arrow_array_stream")

    rule = dialex.compile("advantage", "AU > 1 .AND. UPPER(ROCK) = 'GRÈS' .AND. YEAR(DAY) = 2024")
    assert rule.test(Layer()).tolist() == [True, False, False, False, True]
