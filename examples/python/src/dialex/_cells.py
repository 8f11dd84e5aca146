"""What is doubtful in the objects that a rule reads."""

import datetime
import decimal

from . import _core
from ._expression import Expression
from ._objects import zone_of

_LONGEST = str(2**63 - 1)
_MARKS = (
    "holds one of the letters û ü ý þ ÿ, which by default are marks; "
    'give encoding="utf-8" for letters, or encoding="latin-1" for marks'
)


def _loses_digits(number: str) -> bool:
    digits = "".join(map(str, decimal.Decimal(number).as_tuple().digits)).rstrip("0")
    return (len(digits), digits) > (len(_LONGEST), _LONGEST)


def watchful_converter(
    expression: Expression, name: str, zones: set[str], doubts: dict[str, None]
) -> _core.Converter:
    """For one column. It adds to `zones` and `doubts`."""
    charset, marks = expression.charset, expression.letters_like_marks

    def simplify(cell: object) -> object:
        simple = charset.simplify(cell)
        if isinstance(cell, str):
            if not marks.isdisjoint(cell):
                doubts[f"column {name!r} {_MARKS}"] = None
        elif isinstance(cell, (datetime.datetime, datetime.time)):
            zones.add(zone_of(cell))
        elif isinstance(simple, tuple) and _loses_digits(simple[0]):
            doubts[f"column {name!r} holds a number that is rounded to 18 or 19 digits"] = None
        return simple

    return _core.Converter(charset.codec, bool(marks), simplify, charset.decode_marked)
