"""A text in a dialect with its options, before any table is seen."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._charset import Charset, charset_named
from ._errors import Error, render

# The type of a default is the type that the option takes.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "advantage": {
        "exact": False,
        "date_format": "MM/DD/CCYY",
        "epoch": 1900,
        "alias": "",
        "table": "dbf",
        "names": [],
        "encoding": "latin-1",
        "limits": {},
    },
    "micromine": {"limits": {}},
    "mvbasic": {
        "emulation": "CACHE",
        "set": [],
        "precision": -1,
        "conventional_order": False,
        "allow_unassigned": False,
        "encoding": "latin-1",
        "limits": {},
    },
}


def _checked(name: str, given: object, default: object) -> object:
    """A copy of an option's value."""
    if isinstance(default, list):
        if isinstance(given, Iterable) and not isinstance(given, bytes):
            return [given] if isinstance(given, str) else [str(each) for each in given]
    elif isinstance(default, dict):
        if isinstance(given, Mapping):
            bounds = {str(key): bound for key, bound in given.items()}
            if not all(isinstance(bound, int) and 0 <= bound < 2**64 for bound in bounds.values()):
                raise ValueError("each of the limits must be an int from 0 to 2**64 - 1")
            return bounds
    elif isinstance(given, type(default)) and isinstance(given, bool) == isinstance(default, bool):
        return given
    raise TypeError(f"{name} takes {type(default).__name__}, not {type(given).__name__}")


def _checked_options(dialect: str, given: Mapping[str, object]) -> dict[str, object]:
    if dialect not in _DEFAULTS:
        raise ValueError(f"the dialect must be advantage, micromine or mvbasic, not {dialect!r}")
    defaults = _DEFAULTS[dialect]
    for name in given:
        if name not in defaults:
            raise TypeError(f"{dialect} has no option {name!r}; it has {', '.join(defaults)}")
    return {name: _checked(name, value, defaults[name]) for name, value in given.items()}


def _advantage(options: dict[str, Any], charset: Charset) -> _core.Language:
    if options["table"].lower() not in ("dbf", "adt"):
        raise ValueError(f"the table type must be dbf or adt, not {options['table']!r}")
    if not 0 <= options["epoch"] <= 9900:
        raise ValueError("the epoch must be a year from 0 to 9900")
    try:
        return _core.advantage(
            charset.letters,
            options["limits"],
            options["exact"],
            charset.encode(options["date_format"]),
            options["epoch"],
            charset.encode(options["alias"]),
            options["table"].lower() == "adt",
        )
    except _core.Failure as failure:
        why = charset.show(failure.args[1])
        raise ValueError(f"the alias or the date format is unusable: {why}") from None


def _micromine(options: dict[str, Any], charset: Charset) -> _core.Language:
    return _core.micromine(charset.letters, options["limits"])


def _mvbasic(options: dict[str, Any], charset: Charset) -> _core.Language:
    if not -1 <= options["precision"] < 2**31:
        raise ValueError("the precision must be a count of decimals, or -1 for none")
    return _core.mvbasic(
        charset.letters,
        options["limits"],
        options["emulation"],
        options["set"],
        options["precision"],
        options["conventional_order"],
        options["allow_unassigned"],
    )


_LANGUAGES = {"advantage": _advantage, "micromine": _micromine, "mvbasic": _mvbasic}


class Expression:
    """Making one raises any syntax error."""

    def __init__(self, dialect: str, source: str, options: Mapping[str, object]) -> None:
        if not isinstance(dialect, str) or not isinstance(source, str):
            raise TypeError("the dialect and the text must each be a str")
        self.dialect = dialect.lower()
        self.source = source
        self.options = _checked_options(self.dialect, options)
        settings: dict[str, Any] = _DEFAULTS[self.dialect] | self.options
        self.charset = charset_named(settings.get("encoding", "utf-8"), self.dialect == "mvbasic")
        self.language = _LANGUAGES[self.dialect](settings, self.charset)
        try:
            self.native = source.encode(self.charset.codec)
        except UnicodeEncodeError as cause:
            why = self.charset.refusal(cause)
            raise Error("illegal_value", why, source, cause.start, cause.start + 1) from None
        names = [self.charset.encode_name(name) for name in settings.get("names", [])]
        try:
            fields, self._uses, calls, output_name = self.language.outline(self.native, names)
        except _core.Failure as failure:
            raise self._with_advice(self.error(failure.args)) from None
        self.fields = [self.charset.show(name) for name in fields]
        self.output_name = self.charset.show(output_name) or None
        is_dbf = settings.get("table", "").lower() == "dbf"
        self.given_to_empty = self._given_to_empty(calls) if is_dbf else []

    def error(
        self, cause: tuple[str, bytes, int, int], row: int | None = None, label: object = None
    ) -> Error:
        kind, message, begin, end = cause
        place = self._position(begin), self._position(end)
        return Error(kind, self.charset.show(message), self.source, *place, row, label)

    def warning(self, message: bytes, begin: int, end: int) -> str:
        place = self._position(begin), self._position(end)
        return render(None, self.charset.show(message), self.source, *place)

    def about_column(self, name: str, kind: str, message: bytes) -> tuple[str, bytes, int, int]:
        """A cause that points at the first use of a column."""
        places = sorted(
            (self.charset.show(used) != name, begin, end)
            for used, begin, end in self._uses
            if self.charset.show(used).casefold() == name.casefold()
        )
        _, begin, end = places[0] if places else (False, 0, 0)
        return kind, b"column `%s`: %s" % (self.charset.encode_name(name), message), begin, end

    def _given_to_empty(self, calls: list[tuple[bytes, int, int]]) -> list[bytes]:
        """The names in EMPTY's arguments, as they are written, unless the text minds NULL."""
        if re.search(rb"\b(NULL|ISNULL|COALESCE)\b", self.native, re.IGNORECASE):
            return []
        inside = bytearray(len(self.native))
        for name, begin, end in calls:
            if name.upper() == b"EMPTY":
                inside[begin:end] = b"\1" * (end - begin)
        return sorted({self.native[begin:end] for _, begin, end in self._uses if inside[begin]})

    def _position(self, offset: int) -> int:
        return len(self.native[:offset].decode(self.charset.codec, "ignore"))

    def _with_advice(self, error: Error) -> Error:
        """For a word that follows another, and so may be the rest of a name."""
        before, after = self.source[: error.position][-80:], self.source[error.position :]
        if self.dialect != "advantage" or error.kind != "syntax":
            return error
        if not (re.search(r"\w +$", before) and re.match(r"[\w(]", after)):
            return error
        advice = "; if this is part of a column's name, give `compile` the option `names`"
        return Error(error.kind, error.message + advice, self.source, error.position, error.end)
