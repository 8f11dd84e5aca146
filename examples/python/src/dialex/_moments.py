"""Which moments are dates to Advantage, and which timestamps. pandas has one type for both."""

from collections.abc import Iterator

from ._draft import Draft
from ._tree import COMPARISONS, Node


def _alternatives(node: Node) -> Iterator[Node]:
    """The nodes whose value this one may have."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if node.calls(b"IIF", b"IF"):
            waiting += node.operands[1:]
        elif node.calls(b"COALESCE"):
            waiting += node.operands
        else:
            yield node


class Moments:
    """Settles the datetime64 and object columns that are `read`, while their type is any.

    Those that are compared, or are branches of one choice, are read alike. They are dates where
    only that compiles, beside a date, and in a key or DESCEND, whose results would differ.
    Anywhere else a date and its midnight give the same answer, so they are timestamps.
    """

    def __init__(self, draft: Draft, read: list[int]) -> None:
        self._draft = draft
        self._open = {field for field in read if draft.types[field] == "any"}
        self._typed = {field for field in self._open if draft.kinds[field].type == "timestamp"}
        self.dates: set[int] = set()
        groups = {frozenset([field]): False for field in self._open}
        for fields, prefers_dates in self._meetings() if self._open else ():
            groups[fields] = groups.get(fields, False) or prefers_dates
        while found := [each for each, prefers in groups.items() if self._settle(each, prefers)]:
            groups = {each: prefers for each, prefers in groups.items() if each not in found}
        timestamps = self._typed - self.dates
        for field in timestamps:
            draft.types[field] = "timestamp"
        # The object columns whose dates meet timestamps, and so stand for their midnights.
        self.midnights = {field for each in groups if each & timestamps for field in each}

    def _settle(self, fields: frozenset[int], prefers_dates: bool) -> bool:
        """Makes them dates, if they are that."""
        wanted = prefers_dates or fields & self.dates or not self._may_be(fields, "timestamp")
        if not (wanted and self._may_be(fields, "date")):
            return False
        self.dates |= fields
        for field in fields & self._typed:
            self._draft.types[field] = "date"
        return True

    def _may_be(self, fields: frozenset[int], type: str) -> bool:
        types = dict.fromkeys(fields, type)
        return self._draft.attempt(self._draft.expression.native, types) is not None

    def _meetings(self) -> Iterator[tuple[frozenset[int], bool]]:
        for node in self._draft.nodes:
            if node.form in COMPARISONS or node.calls(b"INLIST"):
                yield from self._meeting(node.operands, False)
            elif node.form == "key" or node.calls(b"DESCEND"):
                for operand in node.operands:
                    yield from self._meeting([operand], True)
            elif node.calls(b"IIF", b"IF", b"COALESCE"):
                yield from self._meeting([node], False)

    def _meeting(self, nodes: list[Node], differs: bool) -> Iterator[tuple[frozenset[int], bool]]:
        draft = self._draft
        met = {each: draft.field_of(each) for node in nodes for each in _alternatives(node)}
        if fields := frozenset(self._open.intersection(met.values())):
            types = {self._type_of(node) for node, field in met.items() if field not in fields}
            # Python's own datetime is no date in disguise.
            is_plain = any(draft.kinds[field].name == "datetime" for field in fields)
            yield fields, "timestamp" not in types and ("date" in types or differs and not is_plain)

    def _type_of(self, node: Node) -> str:
        if node.form in ("number", "text", "logical", "null"):
            return node.form
        # Only dates have arithmetic, so `D + 1` shows its type when D is one.
        text = self._draft.text_of(node)
        program = self._draft.attempt(text, dict.fromkeys(self._typed, "date"))
        program = program or self._draft.attempt(text)
        return program.result_type() if program else "any"
