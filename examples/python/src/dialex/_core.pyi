# Text that is bytes here is in the encoding that expressions run in, and places count its bytes.

from collections.abc import Callable, Sequence
from typing import Any, overload

from numpy.typing import NDArray

# Kind, message, begin and end.
_Cause = tuple[str, bytes, int, int]
_Placed = tuple[bytes, int, int]
# Form, name, begin, end and the count of operands.
_Node = tuple[str, bytes, int, int, int]

class _BoundType(type): ...

class _Bound(metaclass=_BoundType):
    def __init__(self, *args: object, **kwargs: object) -> None: ...

class Failure(Exception):
    args: _Cause

def render(
    __kind: str | None, __message: bytes, __utf8: bytes, __begin: int, __end: int
) -> str: ...
def take_notice() -> str: ...

class Letters(_Bound):
    def __init__(
        self, __is_utf8: bool, __upper: dict[bytes, bytes], __lower: dict[bytes, bytes]
    ) -> None: ...

class Language(_Bound):
    # The fields, the nodes, and the output's name.
    def outline(
        self, __text: bytes, __names: Sequence[bytes]
    ) -> tuple[list[bytes], list[_Node], bytes]: ...

def advantage(
    __letters: Letters,
    __limits: dict[str, int],
    __exact: bool,
    __date_format: bytes,
    __epoch: int,
    __alias: bytes,
    __is_adt: bool,
) -> Language: ...
def micromine(__letters: Letters, __limits: dict[str, int]) -> Language: ...
def mvbasic(
    __letters: Letters,
    __limits: dict[str, int],
    __emulation: str,
    __flags: Sequence[str],
    __precision: int,
    __conventional_order: bool,
    __allow_unassigned: bool,
) -> Language: ...

class Converter(_Bound):
    def __init__(
        self,
        __codec: str,
        __shows_letters: bool,
        __simplify: Callable[[object], object],
        __decode: Callable[[bytes], str],
    ) -> None: ...

# `moments_as` is "timestamp", "date", or "any" for a date at midnight and else a timestamp.
class Cells(_Bound):
    def __init__(
        self, __objects: list[Any], __converter: Converter, __moments_as: str, __null_is_text: bool
    ) -> None: ...

class Column(_Bound): ...

def number_column(
    __cells: NDArray[Any],
    __kind: str,
    __size: int,
    __missing: NDArray[Any] | None,
    __nan_is_null: bool,
) -> Column: ...
def moment_column(__ticks: NDArray[Any], __per_millisecond: int, __moments_as: str) -> Column: ...
def counting_column(__first: float) -> Column: ...
def value_column(__cells: Cells) -> Column: ...
def text_column(__texts: Cells, __codes: NDArray[Any]) -> Column: ...

class ArrowSource(_Bound):
    @overload
    def __init__(self, __stream: object) -> None: ...
    @overload
    def __init__(self, __schema: object, __array: object) -> None: ...
    # Name in UTF-8, type, whether it is float32, the name of an unreadable type, and time zone.
    def fields(self) -> list[tuple[bytes, str, bool, str, str]]: ...
    def next(self) -> int | None: ...
    def close(self) -> None: ...
    def text_column(self, __first: int, __converter: Converter) -> Column: ...
    def moment_column(self, __first: int, __moments_as: str) -> Column: ...

class Output(_Bound):
    def has_long(self) -> bool: ...

def truth_output(__out: NDArray[Any]) -> Output: ...
def logical_output(__out: NDArray[Any]) -> Output: ...
def number_output(__out: NDArray[Any], __watch: bool) -> Output: ...
def moment_output(__out: NDArray[Any]) -> Output: ...
def value_output(__out: NDArray[Any], __converter: Converter, __watch: bool) -> Output: ...
def text_output(__out: NDArray[Any], __converter: Converter, __watch: bool) -> Output: ...

class Program(_Bound):
    # Each field's name and type; whether it is nullable, and float32; any unreadable type.
    def __init__(
        self,
        __language: Language,
        __text: bytes,
        __fields: Sequence[tuple[bytes, str, bool, bool, str]],
    ) -> None: ...
    def field_indexes(self) -> list[int]: ...
    def result_type(self) -> str: ...
    def check_filter(self) -> None: ...
    def warnings(self) -> list[_Placed]: ...
    # Each failing row, with the field whose cell could not be read.
    def run(
        self,
        __count: int,
        __columns: Sequence[Column | None],
        __arrow: ArrowSource | None,
        __first: int,
        __out: Output,
        __stop: bool,
    ) -> list[tuple[int, int | None, _Cause]]: ...
