"""From arrays to the extension's columns, a slab of rows at a time."""

import datetime
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._objects import in_milliseconds, ma
from ._plan import Plan

_TICKS_PER_MILLISECOND = {
    np.dtype("M8[ms]"): 1,
    np.dtype("M8[us]"): 1000,
    np.dtype("M8[ns]"): 1_000_000,
}


class Reader(NamedTuple):
    """`copies` says that a slab takes memory, so that slabs should be short."""

    column: Callable[[slice], _core.Column | None]
    copies: bool = True


def _lies_ready(cells: NDArray[Any]) -> bool:
    return bool(cells.flags.aligned and cells.dtype.isnative and cells.strides[0] > 0)


def _bare(array: Any) -> Any:
    """The NumPy or pandas array that a Series or an Index holds."""
    if isinstance(array, np.ndarray):
        return array
    if isinstance(array.dtype, np.dtype):
        return np.asarray(array)
    return getattr(array, "array", array)


def _at_midnight(cell: object) -> object:
    if isinstance(cell, datetime.date) and not isinstance(cell, datetime.datetime):
        return datetime.datetime.combine(cell, datetime.time())
    return cell


class Readers:
    """Makes the reader of an array that is a given field of a plan."""

    def __init__(
        self, plan: Plan, field: int, converter: _core.Converter, null_is_text: bool
    ) -> None:
        self._plan = plan
        self._field = field
        self._null_is_text = null_is_text
        self._type = plan.types[field]
        self._converter = converter

    def of(self, array: Any) -> Reader:
        array = _bare(array)
        if not isinstance(array, np.ndarray):
            return self._of_pandas(array)
        if array.dtype.kind in "biuf":
            missing = ma.getmask(array)
            return self._numbers(np.asarray(array), missing if missing.ndim else None)
        if array.dtype.kind == "M":
            return self._moments(array)
        return Reader(lambda rows: self._objects(array[rows].tolist()))

    def _of_pandas(self, array: Any) -> Reader:
        if array.dtype.name == "category":
            return self._categories(_bare(array.categories), array.codes)
        if array.dtype.kind == "M":
            return Reader(lambda rows: self._whole(np.asarray(array[rows].tz_localize(None))))
        if self._type == "text":
            return Reader(lambda rows: self._whole(array[rows].to_numpy(object, na_value=None)))
        # No public call gives a masked array's numbers without a copy.
        return self._numbers(array._data, array._mask)

    def _whole(self, array: Any) -> _core.Column | None:
        return self.of(array).column(slice(None))

    def _numbers(self, cells: NDArray[Any], missing: NDArray[Any] | None) -> Reader:
        kind, size = cells.dtype.kind, cells.dtype.itemsize
        size = min(max(size, 4), 8) if kind == "f" else size
        arrays = [cells] if missing is None else [cells, missing]
        # To NumPy any byte but 0 is True, and to C++ only 1.
        cells = cells.view(np.uint8) if kind == "b" else cells
        copies = kind == "b" or size != cells.dtype.itemsize or not all(map(_lies_ready, arrays))

        def column(rows: slice) -> _core.Column:
            part, gaps = cells[rows], None if missing is None else missing[rows]
            if copies:
                part, gaps = part.astype(f"{kind}{size}"), None if gaps is None else gaps.copy()
            return _core.number_column(part, kind, size, gaps, self._plan.nan_is_null)

        return Reader(column, copies)

    def _moments(self, cells: NDArray[Any]) -> Reader:
        per_millisecond = _TICKS_PER_MILLISECOND.get(cells.dtype)
        if per_millisecond is None or ma.is_masked(cells) or not _lies_ready(cells):

            def converted(rows: slice) -> _core.Column | None:
                part = in_milliseconds(np.asarray(cells[rows]))
                part[ma.getmaskarray(cells[rows])] = np.datetime64("NaT")
                return self._whole(part)

            return Reader(converted)
        ticks, per = np.asarray(cells).view(np.int64), per_millisecond
        return Reader(lambda rows: _core.moment_column(ticks[rows], per, self._type), False)

    def _cells(self, objects: list[Any]) -> _core.Cells:
        if self._field in self._plan.midnights:
            objects = list(map(_at_midnight, objects))
        moments_as = self._plan.moments_as(self._field)
        return _core.Cells(objects, self._converter, moments_as, self._null_is_text)

    def _objects(self, objects: list[Any]) -> _core.Column:
        if self._type == "text":
            return _core.text_column(self._cells(objects), np.arange(len(objects), dtype=np.int32))
        return _core.value_column(self._cells(objects))

    def _categories(self, values: Any, codes: NDArray[Any]) -> Reader:
        if self._type == "text":
            texts = self._cells(list(values))
            return Reader(lambda rows: _core.text_column(texts, codes[rows].astype(np.int32)))
        if not isinstance(values, np.ndarray):
            return Reader(lambda rows: self._whole(values.take(codes[rows], allow_fill=True)))
        # The code of NULL is -1, and so finds the added element.
        padded = np.append(values, np.zeros(1, values.dtype))
        return Reader(
            lambda rows: self._whole(ma.MaskedArray(padded[codes[rows]], codes[rows] < 0))
        )
