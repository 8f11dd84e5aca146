"""Warnings that need the tree of a rule and the columns that it reads."""

from collections.abc import Iterator

from ._draft import Draft, Probe
from ._tree import COMPARISONS, Node

_EMPTY_NULL = 'EMPTY does not find NULL, such as NaN and None, unless table="adt"; ISNULL does'


def _at(draft: Draft, node: Node, message: bytes) -> str:
    return draft.expression.warning(message, node.begin, node.end)


def of_advantage(draft: Draft) -> Iterator[str]:
    expression = draft.expression
    known = {name.casefold() for name in expression.fields}
    for node in draft.nodes:
        if node.form == "field" and expression.charset.show(node.name).casefold() not in known:
            why = b"this is read as one column's name; list it in the option `names` if that is"
            yield _at(draft, node, why + b" meant, or else put a space in it")
        if expression.charset.is_utf8 and node.calls(b"UPPER", b"LOWER", b"UPPERW", b"LOWERW"):
            if any(inner.calls(b"COLLATE") for inner in node.walk()):
                why = b"in UTF-8 the case functions drop a collation; put COLLATE round this call"
                yield _at(draft, node, why)


def _tests_for_null(node: Node) -> bool:
    has_keyword = node.form == "equality" and any(each.form == "null" for each in node.operands)
    return has_keyword or node.calls(b"ISNULL")


def nulls_for_empty(draft: Draft) -> Iterator[Probe]:
    """Finds the rows where EMPTY is given the NULL of a column that is not tested for it."""
    calls = [node for node in draft.nodes if node.calls(b"EMPTY")]
    tests = filter(_tests_for_null, draft.nodes if calls else [])
    minded = {None, *(field for test in tests for field in draft.fields_in(test))}
    for call in calls:
        names = {draft.text_of(use) for use in call.fields() if draft.field_of(use) not in minded}
        any_null = b" OR ".join(b"ISNULL(%s)" % name for name in names)
        text = b"(%s) AND ISNULL%s" % (any_null, draft.text_of(call)[len(call.name) :])
        if names and (program := draft.attempt(text)):
            yield Probe(program, lambda found: _EMPTY_NULL if found.any() else None)


def dates_beside_text(draft: Draft) -> Iterator[Probe]:
    """Finds the rows where MVBasic compares a date with what is no day number."""
    for node in draft.nodes:
        if node.form in COMPARISONS:
            for date, other in (node.operands, node.operands[::-1]):
                field = draft.field_of(date)
                if field is not None and draft.types[field] in ("date", "any"):
                    yield from _unlike_a_day(draft, date, field, other)


def _unlike_a_day(draft: Draft, date: Node, field: int, other: Node) -> Iterator[Probe]:
    is_day = other.form == "number" and other.end - other.begin < 7
    if is_day or any(draft.types[each] == "date" for each in draft.fields_in(other)):
        return
    why = b'this date is its day number, but is compared with something else; ICONV(text, "D")'
    warning = _at(draft, date, why + b" gives a day number")
    # No day of the years 1 to 9999 has a number so large.
    text = b'(%s) # "" AND (NOT(NUM(%s)) OR (%s) > 3000000)' % ((draft.text_of(other),) * 3)
    if program := draft.attempt(text):
        objects = field if draft.types[field] == "any" else None
        yield Probe(program, lambda found: warning if found.any() else None, needs_dates_in=objects)
