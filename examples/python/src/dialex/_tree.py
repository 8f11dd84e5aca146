"""The syntax of a text."""

import dataclasses
from collections.abc import Iterable, Iterator

COMPARISONS = ("equality", "order")


@dataclasses.dataclass(eq=False)
class Node:
    """Its place counts bytes.

    `form` is number, text, logical, null, constant, field, if or call; or for an operator add,
    arithmetic, sign, equality, order, to_text, key or other.
    """

    form: str
    name: bytes
    begin: int
    end: int
    operands: list["Node"]

    def calls(self, *names: bytes) -> bool:
        return self.form == "call" and self.name.upper() in names

    def walk(self) -> Iterator["Node"]:
        """Itself and all that it holds, in the order of the text."""
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.operands)

    def fields(self) -> list["Node"]:
        return [node for node in self.walk() if node.form == "field"]


def linked(outline: Iterable[tuple[str, bytes, int, int, int]]) -> list[Node]:
    """Each node comes after its operands."""
    nodes: list[Node] = []
    waiting: list[Node] = []
    for form, name, begin, end, count in outline:
        first = len(waiting) - count
        nodes.append(Node(form, name, begin, end, waiting[first:]))
        waiting[first:] = nodes[-1:]
    return nodes
