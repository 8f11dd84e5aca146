"""The example, on clusters that start on the loopback address."""

import runpy
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd  # type: ignore[import]
import pytest

import dialex

distributed = pytest.importorskip("distributed")
frames = pytest.importorskip("dask.dataframe")

SCRIPT = str(Path(__file__).parents[1] / "block_model.py")
EXAMPLE = runpy.run_path(SCRIPT)
LEVELS = 3


@pytest.fixture(scope="module")
def scheduler() -> Iterator[str]:
    with EXAMPLE["loopback_cluster"](2, distributed.Worker) as address:
        yield address


@pytest.fixture(scope="module")
def in_one_process() -> Any:
    model = pd.concat(map(EXAMPLE["bench"], range(LEVELS)))
    ore = EXAMPLE["classified_ore"](model)
    by_pandas = model.query("AU + 1.4 * CU >= 0.8 and ROCK != 'FILL' and 20 <= X < 980")
    assert ore.index.equals(by_pandas.index) and set(ore.CLASS) == {"HIGH", "LEACH", "MILL"}
    return ore.to_csv(index_label="BLOCK").splitlines()


def example_rows(folder: Path, *options: str) -> list[str]:
    output = folder / "ore.csv"
    command = [sys.executable, SCRIPT, "--levels", str(LEVELS), "--output", str(output), *options]
    subprocess.run(command, check=True, cwd=folder, timeout=300)
    return output.read_text().splitlines()


def test_on_a_cluster_of_its_own(tmp_path: Path, in_one_process: list[str]) -> None:
    assert example_rows(tmp_path) == in_one_process


def test_on_a_given_scheduler(tmp_path: Path, in_one_process: list[str], scheduler: str) -> None:
    assert example_rows(tmp_path, "--scheduler", scheduler) == in_one_process


def test_a_record_column_numbers_rows_across_partitions() -> None:
    model = frames.from_pandas(pd.DataFrame({"#record": range(1, 5)}), npartitions=2)
    kept = model.map_partitions(dialex.compile("advantage", "RECNO() = 1").test, meta=(None, bool))
    assert model[kept].compute(scheduler="sync").index.tolist() == [0]


def test_a_method_is_mapped_and_its_error_comes_back(scheduler: str) -> None:
    frame = pd.DataFrame({"B": [1, 2, 4, 0]}, index=list("wxyz"))
    rule = dialex.compile("advantage", "8 / B")
    results = frames.from_pandas(frame, npartitions=2).map_partitions(rule.evaluate)
    with distributed.Client(scheduler):
        assert results.partitions[0].compute().tolist() == [8, 4]
        with pytest.raises(dialex.Error) as caught:
            results.compute()
    assert (caught.value.kind, caught.value.label) == ("divide", "z")
