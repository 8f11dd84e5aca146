"""Memory and threads."""

import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import]
import pytest

import dialex

ROWS = 2_000_000


def numeric_tables() -> list[Any]:
    cells = np.ones(ROWS)
    cells[::7] = np.nan
    frame = pd.DataFrame({"A": cells, "B": np.ones(ROWS, int), "C": pd.array(cells, "Int64")})
    by_rows = pd.DataFrame(np.ones((ROWS, 3)), columns=list("ABC"))
    return [frame, by_rows, {"A": cells[::-1], "B": cells.astype(">f8"), "C": cells.astype("f2")}]


def test_no_numeric_column_is_copied() -> None:
    rule = dialex.compile("advantage", "A + B > C")
    for table in numeric_tables():
        tracemalloc.start()
        try:
            kept = rule.test(table)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        # The result takes a byte a row.
        assert kept.any() and ROWS <= peak < 2 * ROWS


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_extension_copies_none_either() -> None:
    def peak_bytes() -> int:
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024

    # More than malloc ever keeps for reuse, so that a copy would show.
    rows = {"A": np.ones(6_000_000)}
    try:
        Path("/proc/self/clear_refs").write_text("5")
    except OSError:
        pytest.skip("the peak cannot be reset")
    before = peak_bytes()
    assert dialex.compile("advantage", "A > 0").test(rows).all()
    assert peak_bytes() - before < rows["A"].nbytes / 4


def test_the_gil_is_released() -> None:
    """With so long an interval, the other thread runs only when this one lets it."""
    rule, rows = dialex.compile("micromine", "SIN(A) > 0"), {"A": np.ones(100_000)}
    caller, seen, go = threading.get_ident(), [], threading.Event()

    def look() -> None:
        go.wait()
        seen.append(sys._current_frames()[caller].f_code.co_name)

    rule.test(rows)
    onlooker, interval = threading.Thread(target=look), sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        onlooker.start()
        go.set()
        for _ in range(5000):
            if not seen:
                rule.test(rows)
    finally:
        sys.setswitchinterval(interval)
        onlooker.join()
    assert seen == ["_slab"]


def test_threads_share_a_rule_over_many_schemas() -> None:
    rule = dialex.compile("mvbasic", "UPCASE(S) : A * 2")

    def work(number: int) -> list[str]:
        rows = {"A": np.full(2000, number), "S": "é", f"unread{number % 40}": 0}
        return list(set(rule.evaluate(rows)))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(100))) == [[f"É{i * 2}"] for i in range(100)]


def test_no_reference_is_kept() -> None:
    text, cells = "".join(["é", "x"]), np.ones(3)
    rows = {"S": np.array([text] * 3, object), "A": cells}
    before = sys.getrefcount(text), sys.getrefcount(cells)
    results = dialex.compile("advantage", "REPEAT(S, A + 1)").evaluate(rows)
    assert (sys.getrefcount(text), sys.getrefcount(cells)) == before
    shared = results[0]
    del results
    assert sys.getrefcount(shared) == 2
