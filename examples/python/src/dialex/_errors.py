"""Errors and warnings, with their places in a rule's text."""

from . import _core


def render(kind: str | None, message: str, text: str, position: int, end: int) -> str:
    """Three lines with a caret, safe to print. Without a kind it is a warning."""

    def utf8(part: str) -> bytes:
        return part.encode("utf-8", "surrogatepass")

    begin, stop = len(utf8(text[:position])), len(utf8(text[:end]))
    return _core.render(kind, utf8(message), utf8(text), begin, stop)


class Error(ValueError):
    """A rule that does not compile, or a row that it fails on.

    `kind` is syntax, unknown_name, arity, type, divide, illegal_value, overflow or limit, and
    `text[position:end]` is the place. For a table's row, `row` counts from 0, and `label` is that
    row's in a frame's index; otherwise they are None.
    """

    def __init__(
        self,
        kind: str,
        message: str,
        text: str,
        position: int = 0,
        end: int = 0,
        row: int | None = None,
        label: object = None,
    ) -> None:
        super().__init__(kind, message, text, position, end, row, label)
        self.kind = kind
        self.message = message
        self.text = text
        self.position = position
        self.end = end
        self.row = row
        self.label = label

    def __str__(self) -> str:
        shown = render(self.kind, self.message, self.text, self.position, self.end)
        if self.row is None:
            return shown
        label = "" if self.label is None else f" (index {self.label!r})"
        return f"row {self.row}{label}: {shown}"


class DialexWarning(UserWarning):
    """What runs, but is probably not meant."""
