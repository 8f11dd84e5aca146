"""An expression that is checked against the names and kinds of a table's columns."""

from . import _core
from ._expression import Expression
from ._kinds import RECORD_NUMBER, Kind

# What a datetime64 is. Only Advantage's functions tell whether they want a date or a timestamp.
# Micromine compares the two as text, where midnight would differ from its date, and MVBasic
# computes with day numbers alone.
_MOMENTS_AS = {"advantage": "timestamp", "micromine": "any", "mvbasic": "date"}


class Plan:
    """It is immutable. Its fields are the table's columns, and then `#record` if it has rows."""

    def __init__(
        self,
        expression: Expression,
        names: tuple[str, ...],
        kinds: tuple[Kind, ...],
        is_numbered: bool,
    ) -> None:
        self._expression = expression
        self._names = [expression.charset.encode_name(name) for name in names]
        self._kinds = list(kinds)
        if is_numbered:
            self._names.append(b"#record")
            self._kinds.append(RECORD_NUMBER)
        self.moments_as = _MOMENTS_AS[expression.dialect]
        # Micromine itself takes NaN for NIL.
        self.nan_is_null = expression.dialect != "micromine"
        try:
            self.types, self.program = self._settled()
        except _core.Failure as failure:
            raise expression.error(failure.args) from None
        self.fields = self.program.field_indexes()
        for name in (names[field] for field in self.fields if field < len(names)):
            if names.count(name) > 1:
                why = b"several columns have this name"
                raise expression.error(expression.about_column(name, "unknown_name", why))
        self.result_type = self.program.result_type()
        # Whether a result may have more digits than a double.
        self.may_be_long = expression.dialect == "mvbasic" or any(
            self.types[field] in ("decimal", "any") for field in self.fields
        )
        self.warnings = [expression.warning(*doubt) for doubt in self.program.warnings()]
        # A filter for the rows in which EMPTY is given a NULL.
        tests = b" OR ".join(b"ISNULL(%s)" % name for name in expression.given_to_empty)
        self.null_probe = self._compiled(self.types, tests) if tests else None

    def _compiled(self, types: list[str], other_text: bytes = b"") -> _core.Program:
        fields = [
            (
                name,
                type,
                kind.nullable or kind.is_float and self.nan_is_null,
                kind.is_single,
                kind.unreadable,
            )
            for name, type, kind in zip(self._names, types, self._kinds)
        ]
        text = other_text or self._expression.native
        return _core.Program(self._expression.language, text, fields)

    def _types(self, moments_as: str) -> list[str]:
        return [moments_as if kind.type == "timestamp" else kind.type for kind in self._kinds]

    def _settled(self) -> tuple[list[str], _core.Program]:
        types = self._types(self.moments_as)
        try:
            return types, self._compiled(types)
        except _core.Failure as failure:
            if failure.args[0] != "type" or "timestamp" not in types:
                raise
            dates = self._needed_as_dates()
            types = ["date" if field in dates else type for field, type in enumerate(types)]
            try:
                return types, self._compiled(types)
            except _core.Failure:
                raise failure from None

    def _needed_as_dates(self) -> set[int]:
        """The timestamp fields that do not compile as such, whatever the others are."""
        types = self._types("any")
        read = self._compiled(types).field_indexes()
        moments = {field for field in read if self._kinds[field].type == "timestamp"}
        dates: set[int] = set()
        while found := {field for field in moments - dates if not self._may_be(types, field)}:
            dates |= found
            types = ["date" if field in dates else type for field, type in enumerate(types)]
        return dates

    def _may_be(self, types: list[str], timestamp: int) -> bool:
        try:
            self._compiled([*types[:timestamp], "timestamp", *types[timestamp + 1 :]])
        except _core.Failure:
            return False
        return True
