"""The cells that the extension does not know by their exact type."""

import datetime
import decimal
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

# NumPy gives this module no types.
ma: Any = np.ma


def is_null(cell: object) -> bool:
    """For all the spellings of NULL but NaN."""
    pandas = sys.modules.get("pandas")
    if pandas is not None and (cell is pandas.NA or cell is pandas.NaT):
        return True
    return cell is None or cell is ma.masked or _is_not_a_time(cell)


def is_missing(cell: object) -> bool:
    return bool(cell != cell) if isinstance(cell, (float, np.floating)) else is_null(cell)


def _is_not_a_time(cell: object) -> bool:
    return isinstance(cell, (np.datetime64, np.timedelta64)) and bool(np.isnat(cell))


def holds_days(dtype: "np.dtype[np.datetime64]") -> bool:
    return np.datetime_data(dtype)[0] in ("Y", "M", "W", "D")


def in_milliseconds(moments: NDArray[Any]) -> NDArray[Any]:
    """A copy. NumPy wraps what is out of range, which here is put past the year 9999."""
    made = moments.astype("M8[ms]")
    if np.can_cast(moments.dtype, made.dtype):
        made[(made.astype(moments.dtype) != moments) & ~np.isnat(moments)] = np.datetime64("10000")
    return made


def zone_of(holder: object) -> str:
    """The name of the time zone of a cell or a dtype, or "". Equal offsets have one name."""
    holder = getattr(getattr(holder, "categories", None), "dtype", holder)
    zone = getattr(holder, "tzinfo", None) or getattr(holder, "tz", None)
    if not isinstance(zone, datetime.tzinfo):
        return ""
    offset = zone.utcoffset(None)
    return str(zone if offset is None else datetime.timezone(offset))


def wall_clock(moment: datetime.datetime) -> datetime.datetime:
    return datetime.datetime.combine(moment.date(), moment.time())


def simplify(cell: object) -> object:
    """The same value in a built-in type, or an exact number as a tuple of its digits."""
    if is_null(cell):
        return None
    if isinstance(cell, np.datetime64):
        moment = in_milliseconds(np.array([cell])).item()
        if not isinstance(moment, datetime.datetime):
            raise ValueError("it is outside the years 1 to 9999")
        return moment.date() if holds_days(cell.dtype) else moment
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
        return whole if abs(whole) < 2**63 else (str(whole),)
    if isinstance(cell, (float, np.floating)):
        # A float32 stands for its shortest digits, as it does in a column.
        return float(str(cell)) if isinstance(cell, np.float32) else float(cell)
    if isinstance(cell, (bytes, bytearray)):
        return bytes(memoryview(cell))
    why = f"it holds an object of type {type(cell).__name__!a}, which cannot be read"
    is_sequence = isinstance(cell, (list, tuple, range))
    raise TypeError(f"{why}; np.array makes a column of one" if is_sequence else why)
