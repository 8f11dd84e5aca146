"""What a plan is worked out from."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from numpy.typing import NDArray

from . import _core
from ._expression import Expression
from ._kinds import Kind
from ._tree import Node, linked

# What a datetime64 is. In Advantage the rule decides. Micromine compares dates and timestamps as
# text, where midnight would differ from its date, and MVBasic computes with day numbers alone.
MOMENTS_AS = {"advantage": "any", "micromine": "any", "mvbasic": "date"}


class Probe(NamedTuple):
    """A program that runs beside the rule, on the same rows, to find cause for a warning."""

    program: _core.Program
    # Gives any warning for the results of some rows.
    judge: Callable[[NDArray[Any]], str | None]
    # Whether those are objects, and not a filter's truths.
    gives_objects: bool = False
    # An object column that must hold dates, for the probe to be run.
    needs_dates_in: int | None = None


class Draft:
    """An expression's tree beside a table's columns. Making the plan changes `types`."""

    def __init__(self, expression: Expression, names: Iterable[str], kinds: Iterable[Kind]) -> None:
        self.expression = expression
        self.names = list(names)
        self.kinds = list(kinds)
        moments_as = MOMENTS_AS[expression.dialect]
        self.types = [moments_as if kind.type == "timestamp" else kind.type for kind in self.kinds]
        # Micromine itself takes NaN for NIL.
        self.nan_is_null = expression.dialect != "micromine"
        self._native_names = [expression.charset.encode_name(name) for name in self.names]
        self.nodes = linked(expression.language.outline(expression.native, self._native_names)[1])
        self._fields: dict[bytes, int | None] = {}

    def text_of(self, node: Node) -> bytes:
        return self.expression.native[node.begin : node.end]

    def field_of(self, node: Node) -> int | None:
        """The column that a node names, by the dialect's rules."""
        if node.form != "field":
            return None
        if (text := self.text_of(node)) not in self._fields:
            program = self.attempt(text)
            self._fields[text] = next(iter(program.field_indexes()), None) if program else None
        return self._fields[text]

    def fields_in(self, node: Node) -> list[int]:
        found = dict.fromkeys(map(self.field_of, node.fields()))
        return [field for field in found if field is not None]

    def compiled(self) -> _core.Program:
        return self._program(self.expression.language, self.expression.native, self.types)

    def attempt(self, text: bytes, types: dict[int, str] | None = None) -> _core.Program | None:
        """A text of our own, if it compiles once these fields have these types."""
        changed = [(types or {}).get(field, type) for field, type in enumerate(self.types)]
        try:
            return self._program(self.expression.roomy_language, text, changed)
        except _core.Failure:
            return None

    def _program(self, language: _core.Language, text: bytes, types: list[str]) -> _core.Program:
        fields = [
            (
                name,
                type,
                kind.nullable or kind.is_float and self.nan_is_null,
                kind.is_single,
                kind.unreadable,
            )
            for name, type, kind in zip(self._native_names, types, self.kinds)
        ]
        return _core.Program(language, text, fields)
