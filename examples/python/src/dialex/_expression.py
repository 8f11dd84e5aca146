"""A text in a dialect with its options, before any table is seen."""

import functools
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _core
from ._charset import Charset, Unwritable, charset_named
from ._errors import Error, render

# Kind, message, begin and end.
Cause = tuple[str, bytes, int, int]

# The type of a default is the type that the option takes.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "advantage": {
        "exact": False,
        "date_format": "MM/DD/CCYY",
        "epoch": 1900,
        "alias": "",
        "table": "dbf",
        "names": [],
        "encoding": "cp1252",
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


def _built_in(given: object) -> object:
    return given.item() if isinstance(given, np.generic) else given


def _checked(name: str, given: object, default: object) -> object:
    """A copy of an option's value."""
    given = _built_in(given)
    if isinstance(default, list):
        if isinstance(given, Iterable) and not isinstance(given, bytes):
            return [given] if isinstance(given, str) else [str(each) for each in given]
    elif isinstance(default, dict):
        if isinstance(given, Mapping):
            bounds = {str(key): _built_in(bound) for key, bound in given.items()}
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


# What stands before and after a syntax error that may be inside a name.
_IN_NAME = [(r"\w +$", r"[\w(]"), (r"\w$", r"[\w.%#$]"), (r"\w[%#$]$", ""), ("", r"\w+\.\d")]


class Expression:
    """Making one raises any syntax error."""

    def __init__(self, dialect: str, text: str, options: Mapping[str, object]) -> None:
        if not isinstance(dialect, str) or not isinstance(text, str):
            raise TypeError("the dialect and the text must each be a str")
        self.dialect = dialect.lower()
        self.text = text
        self.options = _checked_options(self.dialect, options)
        settings: dict[str, Any] = _DEFAULTS[self.dialect] | self.options
        self._settings = settings
        self.charset = charset_named(settings.get("encoding", "utf-8"), self.dialect == "mvbasic")
        self.language = _LANGUAGES[self.dialect](settings, self.charset)
        try:
            self.native = self.charset.encode(text)
        except Unwritable as why:
            raise Error("illegal_value", str(why), text, why.position, why.position + 1) from None
        names = [self.charset.encode_name(name) for name in settings.get("names", [])]
        try:
            fields, nodes, output_name = self.language.outline(self.native, names)
        except _core.Failure as failure:
            raise self._with_advice(self.error(failure.args)) from None
        self.fields = [self.charset.show(name) for name in fields]
        self.output_name = self.charset.show(output_name) or None
        self.null_is_empty = settings.get("table", "").lower() == "adt"
        # Those to warn of, where nobody has said which they are.
        self.letters_like_marks: frozenset[str] = frozenset()
        if self.dialect == "mvbasic" and "encoding" not in options:
            lowers = any(name.upper() == b"DOWNCASE" for _, name, *_ in nodes)
            self.letters_like_marks = frozenset("ûüýþÿÛÜÝÞ" if lowers else "ûüýþÿ")

    @functools.cached_property
    def roomy_language(self) -> _core.Language:
        """It has room for texts that are made of this one's parts."""
        limits = self._settings["limits"]
        roomy = {"source_size": 2**31, "nesting": min(limits.get("nesting", 128) + 8, 2**31)}
        return _LANGUAGES[self.dialect](self._settings | {"limits": limits | roomy}, self.charset)

    def error(self, cause: Cause, row: int | None = None, label: object = None) -> Error:
        kind, message, begin, end = cause
        place = self._position(begin), self._position(end)
        return Error(kind, self.charset.show(message), self.text, *place, row, label)

    def warning(self, message: bytes, begin: int, end: int) -> str:
        place = self._position(begin), self._position(end)
        return render(None, self.charset.show(message), self.text, *place)

    def _position(self, offset: int) -> int:
        return self.charset.count(self.native[:offset])

    def _with_advice(self, error: Error) -> Error:
        before, after = self.text[: error.position][-80:], self.text[error.position :]
        if self.dialect != "advantage" or error.kind != "syntax":
            return error
        if not any(re.search(last, before) and re.match(then, after) for last, then in _IN_NAME):
            return error
        advice = "; if this is part of a column's name, give `compile` the option `names`"
        return Error(error.kind, error.message + advice, self.text, error.position, error.end)
