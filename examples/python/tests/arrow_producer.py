"""A small producer of Arrow's C data and stream interfaces, which counts what is not released."""

import ctypes
from collections.abc import Sequence
from ctypes import POINTER, c_char_p, c_int, c_int64, c_void_p
from typing import Any, NamedTuple

import numpy as np

_RELEASE = ctypes.CFUNCTYPE(None, c_void_p)
_GET = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
_LAST_ERROR = ctypes.CFUNCTYPE(c_void_p, c_void_p)
_OWNER: list[tuple[str, Any]] = [("release", _RELEASE), ("private_data", c_void_p)]
_TREE: list[tuple[str, Any]] = [("children", c_void_p), ("dictionary", c_void_p), *_OWNER]


class Schema(ctypes.Structure):
    _fields_ = [
        *((name, c_char_p) for name in ("format", "name", "metadata")),
        *((name, c_int64) for name in ("flags", "n_children")),
        *_TREE,
    ]


class Array(ctypes.Structure):
    _fields_ = [
        *((name, c_int64) for name in "length null_count offset n_buffers n_children".split()),
        ("buffers", c_void_p),
        *_TREE,
    ]


class Stream(ctypes.Structure):
    _fields_ = [("get_schema", _GET), ("get_next", _GET), ("get_last_error", _LAST_ERROR), *_OWNER]


class Column(NamedTuple):
    format: str
    length: int
    buffers: list[Any]
    dictionary: Any = None


def _validity(cells: Sequence[object]) -> Any:
    return np.packbits(np.array([each is not None for each in cells], bool), bitorder="little")


def fixed(format: str, dtype: str, cells: Sequence[object], dictionary: object = None) -> Column:
    filled = np.array([0 if each is None else each for each in cells], dtype)
    return Column(format, len(cells), [_validity(cells), filled], dictionary)


def texts(cells: Sequence[str | bytes | None]) -> Column:
    parts = [each.encode() if isinstance(each, str) else each or b"" for each in cells]
    offsets = np.cumsum([0, *map(len, parts)], dtype=np.int32)
    joined = np.frombuffer(b"".join(parts), "u1")
    return Column("u", len(cells), [_validity(cells), offsets, joined])


def capsule(address: int, name: bytes) -> object:
    """The name must outlive it, as a literal does."""
    prototype = ctypes.PYFUNCTYPE(ctypes.py_object, c_void_p, c_char_p, c_void_p)
    return prototype(("PyCapsule_New", ctypes.pythonapi))(address, name, None)


class Producer:
    """Batches that all start at `offset`. After them it ends, or fails with `failure`."""

    def __init__(self, *batches: dict[str, Column], offset: int = 0, failure: bytes = b"") -> None:
        self.unreleased = 0
        self._batches = batches
        self._offset = offset
        self._failure = ctypes.create_string_buffer(failure)
        self._kept: list[object] = []

    def _keep(self, thing: Any) -> Any:
        self._kept.append(thing)
        return thing

    def _address(self, thing: Any) -> int:
        return ctypes.addressof(self._keep(thing))

    def _pointers(self, addresses: Sequence[int | None]) -> int:
        return self._address((c_void_p * len(addresses))(*addresses))

    def _owned(self, struct: Any, counts: bool) -> Any:
        def release(address: int) -> None:
            ctypes.cast(address, POINTER(type(struct)))[0].release = _RELEASE(0)
            self.unreleased -= counts

        self.unreleased += counts
        struct.release = self._keep(_RELEASE(release))
        return self._keep(struct)

    def _field(self, name: str, column: Column, counts: bool = False) -> Any:
        made = Schema(column.format.encode(), name.encode())
        if column.dictionary:
            made.dictionary = self._address(self._field("", column.dictionary))
        return self._owned(made, counts)

    def _cells(self, column: Column, counts: bool = False) -> Any:
        made = Array(column.length, -1, 0, len(column.buffers))
        addresses = [None if each is None else each.ctypes.data for each in column.buffers]
        made.buffers = self._pointers(addresses)
        if column.dictionary:
            made.dictionary = self._address(self._cells(column.dictionary))
        return self._owned(made, counts)

    def _with_children(self, parent: Any, children: list[Any]) -> Any:
        parent.n_children = len(children)
        parent.children = self._pointers([self._address(each) for each in children])
        return parent

    def schema(self) -> Any:
        fields = [self._field(*each) for each in self._batches[0].items()]
        return self._with_children(self._field("", Column("+s", 0, []), True), fields)

    def batch(self, index: int) -> Any:
        columns = list(self._batches[index].values())
        made = self._cells(Column("+s", columns[0].length - self._offset, [None]), True)
        made.offset = self._offset
        return self._with_children(made, [self._cells(each) for each in columns])


class StreamProducer(Producer):
    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        left = list(range(len(self._batches)))

        def give(struct: Any, out: int) -> int:
            ctypes.memmove(out, ctypes.addressof(struct), ctypes.sizeof(struct))
            return 0

        def get_next(_: int, out: int) -> int:
            if not left and self._failure.value:
                return 5
            return give(self.batch(left.pop(0)) if left else Array(), out)

        stream = Stream(
            _GET(lambda _, out: give(self.schema(), out)),
            _GET(get_next),
            _LAST_ERROR(lambda _: ctypes.addressof(self._failure)),
        )
        return capsule(self._address(self._owned(stream, True)), b"arrow_array_stream")


class BatchProducer(Producer):
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return (
            capsule(self._address(self.schema()), b"arrow_schema"),
            capsule(self._address(self.batch(0)), b"arrow_array"),
        )
