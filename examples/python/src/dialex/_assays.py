"""Which columns of text are numbers to Micromine.

One laboratory code, such as <0.01, makes pandas read a whole column as text. A result's dtype must
not depend on the cells, so the rule decides: a column that it uses as a number anywhere is one
wherever it is not wanted as text.
"""

import functools
import itertools
import re
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from ._draft import Draft, Probe
from ._tree import COMPARISONS, Node

_TAKE_TEXT = (b"LEN", b"UPPER", b"LOWER", b"TRIM", b"LEFT", b"RIGHT", b"MID", b"TODATE")
_GIVE_TEXT = (*_TAKE_TEXT[1:], b"FIXED")
_TYPES = {"number": "number", "decimal": "number", "logical": "logical"}

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_LIMIT = re.compile(r"[<>≤≥]=? *[-+]?[.,]?\d[\d.,]*([eE][-+]?\d+)?")
# Those of the table readers.
_CODES = "X NS NSS IS INS ISS LNR SNR NR ND BDL BLD LOD LOR DL BD TR DTF NSR TRACE LOQ".split()


def _is_code(cell: str) -> bool:
    letters = re.sub(r"[./*-]", "", cell.lstrip("<>≤≥= ")).upper()
    return not letters or letters in _CODES or bool(_LIMIT.fullmatch(cell))


def _is_literal(node: Node) -> bool:
    while node.form == "sign":
        node = node.operands[0]
    return node.form in ("number", "text", "logical")


def _branches(choice: Node) -> list[Node]:
    return choice.operands[1::2] + choice.operands[-1:]


class Assays:
    """Each node has a type, which is "open" if that depends on a column of text, and a use:

    number     as a number, which it must first be made
    converted  as a number, which the dialect makes of it
    text       as text
    open       as either, with different results
    tested     likewise, but whole numbers give the same result
    kept       as either, and it is passed on as it is
    follows    in the type of another operand
    """

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._columns = {
            node: field
            for node in draft.nodes
            if (field := draft.field_of(node)) is not None and draft.types[field] not in _TYPES
        }
        self.numbers: set[int] = set()
        self._survey()
        while found := self._used("number", "converted") - self.numbers:
            self.numbers |= found
            self._survey()
        self.texts = self._used("text") - self.numbers
        # The names that need a plus. It would round a long integer, so no others get one.
        self.signed = [
            node
            for node, field in self._columns.items()
            if field in self.numbers and self._uses[node] in ("number", "open", "tested", "kept")
        ]

    def probes(self) -> Iterator[Probe]:
        draft = self._draft
        signed, open_fields = {self._columns[node] for node in self.signed}, self._used("open")
        doubtful = open_fields | self._used("tested")
        for field, node in {field: node for node, field in self._columns.items()}.items():
            name, text = draft.names[field], draft.text_of(node)
            if field in self.numbers:
                text = b"if !(ABS(%s) < 2^53) then %s fi" % (text, text)
                judge = functools.partial(_judge_numbers, name, field in signed)
            elif field in doubtful:
                judge = functools.partial(_judge_texts, name, field in open_fields)
            else:
                continue
            if program := draft.attempt(text):
                yield Probe(program, judge, gives_objects=True)

    def _used(self, *uses: str) -> set[int]:
        return {field for node, field in self._columns.items() if self._uses[node] in uses}

    def _survey(self) -> None:
        nodes = self._draft.nodes
        self._types: dict[Node, str] = {}
        for node in nodes:
            self._types[node] = self._type_of(node)
        self._uses = {nodes[-1]: "kept"}
        for node in reversed(nodes):
            self._uses.update(zip(node.operands, self._uses_in(node)))

    def _type_of(self, node: Node) -> str:
        if node in self._columns:
            return "number" if self._columns[node] in self.numbers else "open"
        if (field := self._draft.field_of(node)) is not None:
            return _TYPES[self._draft.types[field]]
        if node.form in ("add", "arithmetic"):
            return self._context(node)
        if node.form == "if":
            types = {self._types[branch] for branch in _branches(node)} - {"nil"}
            return types.pop() if len(types) == 1 else "open"
        if node.form in ("text", "to_text") or node.calls(*_GIVE_TEXT):
            return "text"
        if node.form == "constant":
            return "number" if node.name.upper() in (b"PI", b"E") else "nil"
        if node.form in ("null", "field"):
            return "nil"
        is_number = node.form in ("number", "sign", "call") and not node.calls(b"IN", b"DEFINED")
        return "number" if is_number else "logical"

    def _context(self, node: Node) -> str:
        """The type that an operator works in."""
        first, *others = node.operands
        if node.form == "arithmetic":
            return "logical" if self._types[first] == "logical" else "number"
        is_variable = first.form == "field" and self._draft.text_of(first) == first.name
        if is_variable or first in self._columns:
            for literal in filter(_is_literal, others):
                return self._types[literal]
        if self._types[first] != "open":
            return self._types[first]
        for other in others:
            type = self._types[other]
            # `[HOLE] + [FROM]` may well be a join.
            may_join = node.form == "add" and other.form in ("field", "call")
            if type == "text" or type == "number" and not may_join:
                return type
        return "open"

    def _is_exact(self, node: Node) -> bool:
        field = self._draft.field_of(node)
        return _is_literal(node) or field is not None and self._draft.types[field] == "decimal"

    def _uses_in(self, node: Node) -> Iterator[str]:
        """Those of its operands."""
        use = {"converted": "number"}.get(self._uses[node], self._uses[node])
        if node.form in ("add", "arithmetic", *COMPARISONS) or node.calls(b"IN"):
            context = self._context(node)
            if context == "open" and node.form == "add" and use == "number":
                context = use
            first = node.operands[0]
            is_equality = node.form in ("equality", "call")
            if context == "number":
                yields = first.form == "field" and any(map(_is_literal, node.operands))
                yield "converted" if yields else "number"
                # NIL equals a code only once that is a number.
                may_be_nil = is_equality and not self._is_exact(first)
                yield from itertools.repeat("number" if may_be_nil else "converted")
            elif context == "nil" and is_equality:
                yield from itertools.repeat("tested")
            elif context == "text":
                yield from itertools.repeat("text")
            yield "tested" if is_equality else "open"
            yield from itertools.repeat("follows")
        elif node.form == "if":
            branches = set(_branches(node))
            if use == "follows":
                use = "kept"
            if use == "kept" and any(self._types[branch] == "number" for branch in branches):
                use = "open"
            yield from (use if operand in branches else "open" for operand in node.operands)
        elif node.form == "to_text" or node.calls(*_TAKE_TEXT):
            yield "text"
            yield from itertools.repeat("text" if node.calls(b"TODATE") else "converted")
        elif node.calls(b"DEFINED"):
            yield from itertools.repeat("tested")
        else:
            yield from itertools.repeat("converted" if node.form in ("sign", "call") else "open")


def _judge_numbers(name: str, is_signed: bool, unusual: NDArray[Any]) -> str | None:
    """For the cells that are NIL or long as numbers."""
    for cell in dict.fromkeys(unusual):
        is_text = isinstance(cell, str)
        if is_text and not _NUMBER.fullmatch(cell.strip()):
            if not _is_code(cell.strip()):
                return (
                    f"column {name!r} is used as a number, so {cell[:40]!r} in it is NIL; "
                    "write # before its name to use its text"
                )
        elif is_text or is_signed and cell is not None and not isinstance(cell, float):
            return f"column {name!r} is rounded from 2**53 on; the dtype int64 keeps such digits"
    return None


def _judge_texts(name: str, is_open: bool, cells: NDArray[Any]) -> str | None:
    """The distinct cells vote, much as a file's do."""
    distinct = list(dict.fromkeys(cells))
    texts = list(itertools.islice((cell.strip() for cell in distinct if type(cell) is str), 500))
    numbers = [text for text in texts if _NUMBER.fullmatch(text) or _LIMIT.fullmatch(text)]
    has_numbers = any(type(cell) in (int, float) for cell in distinct)
    if not (numbers or has_numbers) or any(re.match(r"0\d", text) for text in numbers):
        return None
    if not is_open and all(text.isdigit() for text in texts if text):
        return None
    words = [text for text in texts if not _NUMBER.fullmatch(text) and not _is_code(text)]
    if not any(texts) or len(numbers) + has_numbers <= len(words):
        return None
    return (
        f"column {name!r} holds numbers, but the rule does not show that they are meant, so its "
        "text is used; write + before its name for the numbers, or # for the text"
    )
