"""Columns of text in Micromine's rules.

One laboratory code, such as <0.01, makes pandas read a whole column of grades as text. It stays
text, as a character field would, but a rule that compares or joins it so draws a warning.
"""

import functools
import itertools
import re
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from ._draft import Draft, Probe
from ._tree import COMPARISONS, Node

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_LIMIT = re.compile(r"[<>≤≥]=? *[-+]?[.,]?\d[\d.,]*([eE][-+]?\d+)?")
_ABBREVIATION = re.compile(r"[A-Z./*-]{0,4}")


def _takes_first_type(node: Node) -> bool:
    return node.form in ("add", *COMPARISONS) or node.calls(b"IN", b"DEFINED")


def beside_text(draft: Draft) -> set[int]:
    """The columns that are joined to a text literal, or compared with one."""
    with_text = {node for node in draft.nodes if node.form in ("text", "to_text")}
    fields: set[int | None] = set()
    for node in filter(_takes_first_type, draft.nodes):
        if with_text.intersection(node.operands):
            fields.update(map(draft.field_of, node.operands))
            if node.form == "add":
                with_text.add(node)
    return {field for field in fields if field is not None}


def numbers_used_as_text(draft: Draft) -> Iterator[Probe]:
    """Looks at each column of text whose type an operator takes, with no text literal to show that
    this is meant."""
    doubtful: dict[int, list[Node]] = {}
    for node in filter(_takes_first_type, draft.nodes):
        first, forms = node.operands[0], {each.form for each in node.operands}
        field = draft.field_of(first)
        if field is None or draft.types[field] not in ("text", "any") or "text" in forms:
            continue
        # A name without brackets yields to a literal.
        if "number" not in forms or draft.text_of(first) != first.name:
            doubtful.setdefault(field, []).append(node)
    for field, uses in doubtful.items():
        only_tested = all(use.form in ("equality", "call") for use in uses)
        if program := draft.attempt(draft.text_of(uses[0].operands[0])):
            judge = functools.partial(_judge, draft.names[field], only_tested)
            yield Probe(program, judge, gives_objects=True)


def _judge(name: str, only_tested: bool, cells: NDArray[Any]) -> str | None:
    """The distinct cells vote. Digits with a leading zero are names, and whole numbers are equal
    as text when they are as numbers."""
    distinct = list(dict.fromkeys(cells))
    texts = list(itertools.islice((cell.strip() for cell in distinct if type(cell) is str), 500))
    numbers = [text for text in texts if _NUMBER.fullmatch(text) or _LIMIT.fullmatch(text)]
    count = len(numbers) + sum(type(cell) in (int, float) for cell in distinct)
    words = [text for text in texts if text not in numbers and not _ABBREVIATION.fullmatch(text)]
    if not any(texts) or count <= len(words) or any(re.match(r"0\d", text) for text in numbers):
        return None
    if only_tested and all(text.isdigit() for text in texts if text):
        return None
    return (
        f"column {name!r} holds numbers as text, and is compared or joined as text; "
        f"write +[{name}] for the numbers, or #[{name}] for the text"
    )
