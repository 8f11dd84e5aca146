"""What a column or a single value is to an expression."""

import datetime
import functools
from typing import Any, NamedTuple

import numpy as np

from ._objects import holds_days, is_missing


class Kind(NamedTuple):
    """`type` is the library's data_type. It never depends on a column's values."""

    type: str
    nullable: bool = True
    is_float: bool = False
    is_single: bool = False
    # The name of a dtype that cannot be read.
    unreadable: str = ""
    # What its user calls it.
    name: str = "number"


RECORD_NUMBER = Kind("number", nullable=False)


def unreadable(name: str) -> Kind:
    return Kind("any", unreadable=ascii(name)[1:-1])


def _unnamed_kind(dtype: "np.dtype[Any]", masked: bool) -> Kind:
    if dtype.kind == "f":
        return Kind("number", masked, is_float=True, is_single=dtype.itemsize <= 4)
    if dtype.kind in "iu":
        return Kind("decimal" if dtype.itemsize == 8 else "number", masked)
    if dtype.kind == "b":
        return Kind("logical", masked)
    if dtype.kind == "M":
        return Kind("date" if holds_days(dtype) else "timestamp")
    if dtype.kind in "UST":
        return Kind("text")
    return Kind("any") if dtype.kind == "O" else unreadable(str(dtype))


@functools.lru_cache(256)
def _kind_of_numpy(dtype: "np.dtype[Any]", masked: bool) -> Kind:
    return _unnamed_kind(dtype, masked)._replace(name=str(dtype))


def kind_of_dtype(dtype: Any, masked: bool = False) -> Kind:
    if isinstance(dtype, np.dtype):
        return _kind_of_numpy(dtype, masked)
    return _kind_in_pandas(dtype)._replace(name=dtype.name)


def _kind_in_pandas(dtype: Any) -> Kind:
    import pandas  # type: ignore[import]

    if isinstance(dtype, pandas.CategoricalDtype):
        if dtype.categories.inferred_type in ("string", "empty"):
            return Kind("text")
        return kind_of_dtype(dtype.categories.dtype, masked=True)
    if isinstance(dtype, pandas.StringDtype):
        return Kind("text")
    if isinstance(dtype, pandas.DatetimeTZDtype):
        return Kind("timestamp")
    arrays = pandas.arrays
    masked_arrays = (arrays.IntegerArray, arrays.FloatingArray, arrays.BooleanArray)
    if issubclass(dtype.construct_array_type(), masked_arrays):
        return _kind_of_numpy(dtype.numpy_dtype, masked=True)
    return unreadable(str(dtype))


def kind_of_array(array: Any) -> Kind:
    if array.ndim != 1:
        return unreadable(f"array of {array.ndim} dimensions")
    return kind_of_dtype(array.dtype, isinstance(array, np.ma.MaskedArray))


@functools.lru_cache(256)
def _kind_of_single(dtype: "np.dtype[Any]", name: str) -> Kind:
    return _kind_of_numpy(dtype, False)._replace(name=name)


def kind_of_single(cell: object) -> Kind:
    return _kind_of_single(dtype_for(cell), type(cell).__name__)


def dtype_for(cell: object) -> "np.dtype[Any]":
    """That of the column which a single value is read as. NULL has no type."""
    if is_missing(cell):
        return np.dtype(object)
    if isinstance(cell, np.generic):
        return cell.dtype
    if isinstance(cell, int) and not isinstance(cell, bool):
        return np.dtype(np.int64 if -(2**63) <= cell < 2**63 else object)
    for known, dtype in _SCALAR_DTYPES:
        if isinstance(cell, known):
            return dtype
    return np.dtype(object)


_SCALAR_DTYPES: "list[tuple[type, np.dtype[Any]]]" = [
    (bool, np.dtype(bool)),
    (float, np.dtype(float)),
    (str, np.dtype(str)),
    (bytes, np.dtype(bytes)),
    (datetime.datetime, np.dtype("M8[us]")),
    (datetime.date, np.dtype("M8[D]")),
]
