"""The cells that the extension does not know by their exact type."""

import datetime
import decimal
import sys
from typing import Any

import numpy as np

# NumPy gives this module no types.
ma: Any = np.ma


def is_null(cell: object) -> bool:
    """For all the spellings of NULL but NaN."""
    pandas = sys.modules.get("pandas")
    if pandas is not None and (cell is pandas.NA or cell is pandas.NaT):
        return True
    return cell is None or cell is ma.masked or _is_not_a_time(cell)


def _is_not_a_time(cell: object) -> bool:
    return isinstance(cell, (np.datetime64, np.timedelta64)) and bool(np.isnat(cell))


def holds_days(dtype: "np.dtype[np.datetime64]") -> bool:
    return np.datetime_data(dtype)[0] in ("Y", "M", "W", "D")


def wall_clock(moment: datetime.datetime) -> datetime.datetime:
    return datetime.datetime.combine(moment.date(), moment.time())


def simplify(cell: object) -> object:
    """The same value in a built-in type, or an exact number as a tuple of its digits."""
    if is_null(cell):
        return None
    if isinstance(cell, np.datetime64):
        moment = cell.astype("M8[D]" if holds_days(cell.dtype) else "M8[ms]").item()
        if not isinstance(moment, datetime.date):
            raise ValueError("it is outside the years 1 to 9999")
        return moment
    if isinstance(cell, datetime.datetime):
        return wall_clock(cell)
    if isinstance(cell, datetime.date):
        return datetime.date.fromordinal(cell.toordinal())
    if isinstance(cell, datetime.time):
        return datetime.time(cell.hour, cell.minute, cell.second, cell.microsecond)
    if isinstance(cell, decimal.Decimal):
        return (str(cell),) if cell.is_finite() else None if cell.is_nan() else float(cell)
    if isinstance(cell, np.bool_):
        return bool(cell)
    if isinstance(cell, (int, np.integer)) and not isinstance(cell, np.timedelta64):
        whole = int(cell)
        return whole if -(2**63) <= whole < 2**64 else (str(whole),)
    if isinstance(cell, (float, np.floating)):
        # A float32 stands for its shortest digits, as it does in a column.
        return float(str(cell)) if isinstance(cell, np.float32) else float(cell)
    if isinstance(cell, (bytes, bytearray)):
        return bytes(memoryview(cell))
    raise TypeError(f"it holds an object of type {type(cell).__name__!a}, which cannot be read")
