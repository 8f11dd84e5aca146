"""The things that a rule runs over."""

import datetime
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._kinds import Kind, dtype_for, kind_of_array, kind_of_dtype, kind_of_single
from ._objects import is_missing, wall_clock, zone_of
from ._plan import Plan
from ._readers import Reader, Readers


class Table:
    """Named columns. Its results are a NumPy array, unless a subclass says otherwise."""

    names: tuple[str, ...]
    kinds: tuple[Kind, ...]
    size = 0
    # A dict of single values, whose result is one too.
    is_row = False
    arrow: _core.ArrowSource | None = None

    def batches(self) -> Iterator[int]:
        """Goes on to each batch, and gives its size."""
        yield self.size

    def array(self, field: int) -> Any:
        raise NotImplementedError

    def reader(self, plan: Plan, field: int, converter: _core.Converter) -> Reader:
        if field == len(self.names):
            return Reader(lambda rows: _core.counting_column(rows.start + 1), False)
        null_is_text = False
        if field in plan.may_be_text:
            cell = self.first_cell(field)
            null_is_text = plan.may_be_text[field] if cell is None else isinstance(cell, str)
        return Readers(plan, field, converter, null_is_text).of(self.array(field))

    def first_cell(self, field: int) -> object:
        """The first that is not missing, or None. It shows what an object column holds."""
        cells = (cell for cell in self.array(field) if cell is not None and not is_missing(cell))
        return next(cells, None)

    def zone(self, field: int) -> str:
        return zone_of(self.array(field).dtype)

    def doubt_about_zones(self, zones: set[str]) -> str | None:
        listed = " and ".join(sorted(zones))
        return f"times in {listed} are each read by their own clock" if len(zones) > 1 else None

    def label(self, row: int) -> object:
        return None

    def wrap(self, results: NDArray[Any], name: str | None) -> Any:
        return results

    def close(self) -> None:
        pass


class Frame(Table):
    def __init__(self, frame: Any) -> None:
        self._frame = frame
        self.names = tuple(map(str, frame.columns))
        self.kinds = tuple(map(kind_of_dtype, frame.dtypes))
        self.size = len(frame)

    def array(self, field: int) -> Any:
        return self._frame.iloc[:, field]

    def label(self, row: int) -> object:
        return self._frame.index[row]

    def wrap(self, results: NDArray[Any], name: str | None) -> Any:
        pandas = sys.modules["pandas"]
        if isinstance(results, np.ma.MaskedArray):
            results = pandas.arrays.BooleanArray(results.data, results.mask)
        # With a dtype, pandas does not judge objects by their values.
        return pandas.Series(results, self._frame.index, results.dtype, name, copy=False)


def _is_array(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return pandas is not None and isinstance(value, (pandas.Series, pandas.Index))


def _plain(value: Any) -> Any:
    """A single value for an array of no dimensions, and a Series for one of pandas' arrays."""
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(value, pandas.api.extensions.ExtensionArray):
        return pandas.Series(value, copy=False)
    return value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value


class Dict(Table):
    """Arrays of one length, and single values that stand for every row."""

    def __init__(self, items: list[tuple[object, Any]]) -> None:
        self.names = tuple(str(name) for name, _ in items)
        self._values = [_plain(value) for _, value in items]
        self.kinds = tuple(
            kind_of_array(value) if _is_array(value) else kind_of_single(value)
            for value in self._values
        )
        arrays = [each for each in zip(self.names, self._values) if _is_array(each[1])]
        self.is_row = not arrays
        self.size = len(arrays[0][1]) if arrays else 1
        for name, array in arrays:
            if len(array) != self.size:
                raise ValueError(f"{name!r} has {len(array)} rows, {arrays[0][0]!r} {self.size}")
        indexes = [value.index for _, value in items if hasattr(value, "iloc")]
        if not all(index.equals(indexes[0]) for index in indexes):
            raise ValueError("the Series have different indexes; a DataFrame aligns them")

    def array(self, field: int) -> Any:
        value = self._values[field]
        if _is_array(value):
            return value
        dtype = dtype_for(value)
        # NumPy's text drops final NULs.
        one = np.empty(1, object if dtype.kind in "US" else dtype)
        is_moment = dtype.kind == "M" and isinstance(value, datetime.datetime)
        one[0] = wall_clock(value) if is_moment else value
        return one if self.size == 1 else np.broadcast_to(one, self.size)

    def zone(self, field: int) -> str:
        value = self._values[field]
        return zone_of(value.dtype if _is_array(value) else value)

    def wrap(self, results: NDArray[Any], name: str | None) -> Any:
        return results.item() if self.is_row else results


class Arrow(Table):
    arrow: _core.ArrowSource

    def __init__(self, producer: Any) -> None:
        if hasattr(producer, "__arrow_c_stream__"):
            self.arrow = _core.ArrowSource(producer.__arrow_c_stream__())
        else:
            schema, array = producer.__arrow_c_array__()
            self.arrow = _core.ArrowSource(schema, array)
        self._fields = self.arrow.fields()
        self.names = tuple(name.decode("utf-8", "replace") for name, *_ in self._fields)
        self.kinds = tuple(
            Kind(type, is_single=is_single, unreadable=unreadable, name=type)
            for _, type, is_single, unreadable, _ in self._fields
        )

    def batches(self) -> Iterator[int]:
        while (size := self.arrow.next()) is not None:
            yield size

    def reader(self, plan: Plan, field: int, converter: _core.Converter) -> Reader:
        wanted = plan.types[field]
        if field < len(self.kinds) and wanted != self.kinds[field].type:
            return Reader(lambda rows: self.arrow.moment_column(rows.start, wanted), False)
        if wanted == "text" and not plan.is_utf8:
            return Reader(lambda rows: self.arrow.text_column(rows.start, converter), False)
        return Reader(lambda rows: None, False)

    def first_cell(self, field: int) -> object:
        return None

    def zone(self, field: int) -> str:
        return self._fields[field][4]

    def doubt_about_zones(self, zones: set[str]) -> str | None:
        others = sorted(zones - {"UTC", "Etc/UTC", "+00:00"})
        return f"Arrow's times in {' and '.join(others)} are read in UTC" if others else None

    def close(self) -> None:
        self.arrow.close()


def table_of(rows: Any) -> Table:
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(rows, pandas.DataFrame):
        return Frame(rows)
    if isinstance(rows, Mapping) or pandas is not None and isinstance(rows, pandas.Series):
        return Dict(list(rows.items()))
    if hasattr(rows, "__arrow_c_stream__") or hasattr(rows, "__arrow_c_array__"):
        return Arrow(rows)
    if hasattr(rows, "map_partitions"):
        raise TypeError("a rule takes one partition at a time; give it to map_partitions")
    name = type(rows).__name__
    raise TypeError(f"a rule takes a pandas DataFrame, a dict or Arrow data, not {name}")
