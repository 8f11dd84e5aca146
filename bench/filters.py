"""Draw the business filters on `customer`: each shape takes its fields, constants and relations
from the seed."""

import json
import random
from dataclasses import dataclass

# customers.cpp fills the rows from these too, so that a filter keeps some.
WORDS = {
    "surnames": "Smith Johnson Williams Brown Lee Miller Davis Wilson Anderson smithers Taylor "
    "Robertson Ng Fitzpatrick Jones SMITH",
    "forenames": "Ann Bob Christopher Dana Elizabeth Frank Gita Jo Mohammed Olga",
    "cities": "Oslo Bergen Rome London Lisbon Paris Perth Johannesburg Ottawa Lima oslo Salzburg",
    "states": "CA NY TX FL WA OR CO NV",
}
ORDERS = ["<", "<=", ">", ">="]
# A number field, and the constants that divide its values usefully.
NUMBERS = {"price": (150, 850), "rate": (15, 85), "units": (1500, 8500), "qty": (15, 85)}


@dataclass(frozen=True)
class Part:
    """Advantage, as text and in the DSL."""

    text: str
    dsl: str


@dataclass(frozen=True)
class Filter:
    family: str
    dialect: str
    text: str
    dsl: str = ""


def field(name: str) -> Part:
    return Part(name, f'field<"{name}">')


def part(operand: Part | str | float) -> Part:
    if isinstance(operand, Part):
        return operand
    return Part(repr(operand), json.dumps(operand))


def call(name: str, *operands: Part | str | float) -> Part:
    parts = [part(operand) for operand in operands]
    texts, dsls = ", ".join(p.text for p in parts), ", ".join(p.dsl for p in parts)
    return Part(f"{name}({texts})", f"adv::{name.lower()}({dsls})")


def infix(left: Part | str | float, sign: str, right: Part | str | float) -> Part:
    """The text has no brackets, so an operand must bind tighter than `sign`."""
    a, b = part(left), part(right)
    calls = {"=": f"adv::eq({a.dsl}, {b.dsl})", "$": f"adv::contains({b.dsl}, {a.dsl})"}
    cpp = {"<>": "!=", ".AND.": "&&"}.get(sign, sign)
    return Part(f"{a.text} {sign} {b.text}", calls.get(sign, f"({a.dsl} {cpp} {b.dsl})"))


class Drawer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.among = self.random.choice
        self.between = self.random.randint

    def order(self) -> str:
        return self.among(ORDERS)

    def relation(self) -> str:
        return self.among(["=", "=", self.order()])

    def factor(self) -> float:
        return self.between(105, 195) / 100

    def number(self, *names: str) -> tuple[str, int]:
        name = self.among(names or list(NUMBERS))
        return name, self.between(*NUMBERS[name])

    def word(self, kind: str) -> str:
        return self.among(WORDS[kind].split())

    def value_of(self, name: str) -> str:
        if name == "person":
            return f"{self.word('forenames')} {self.word('surnames')}"
        return self.word({"name": "surnames", "city": "cities", "state": "states"}[name])

    def sample(self, *names: str) -> tuple[str, str]:
        """A text field, and a value that it can have."""
        name = self.among(names or ["name", "city", "person"])
        return name, self.value_of(name)

    def choices(self, name: str) -> list[str]:
        return list(dict.fromkeys(self.value_of(name) for _ in range(self.between(3, 7))))

    def start(self, word: str) -> str:
        return word[: self.between(2, 5)].rstrip()

    def piece(self, word: str) -> str:
        size = min(len(word), self.between(2, 4))
        return word[self.between(0, len(word) - size) :][:size]

    def date(self) -> Part:
        return field(self.among(["hired", "due"]))

    def year(self) -> int:
        return self.between(1995, 2018)

    def day(self) -> str:
        return f"{self.year()}{self.between(1, 12):02}{self.between(1, 28):02}"

    def text_tests(self) -> list[Part]:
        def subject(*names: str) -> tuple[Part, str]:
            name, word = self.sample(*names)
            return field(name), word

        made = []
        x, word = subject("city", "person")
        made.append(infix(x, "==", word))
        x, word = subject("name", "state")
        made.append(infix(x, self.among(["=", "=", "<>"]), word))
        for name in (self.among(["city", "person"]), self.among(["name", "state"])):
            made.append(call("INLIST", field(name), *self.choices(name)))
        x, word = subject()
        made.append(infix(call("UPPER", x), self.relation(), self.start(word).upper()))
        x, word = subject()
        made.append(infix(call(self.among(["ALLTRIM", "TRIM"]), x), "==", word))
        x, word = subject()
        start = self.start(word)
        made.append(infix(call("LEFT", x, len(start)), self.relation(), start))
        x, word = subject()
        case, cased = self.among([("UPPER", word.upper()), ("LOWER", word.lower())])
        made.append(infix(call(case, call("ALLTRIM", x)), self.among(["=", "=="]), cased))
        x, word = subject()
        made.append(infix(self.piece(word), "$", x))
        x, word = subject()
        made.append(infix(self.piece(word).upper(), "$", call("UPPER", x)))
        x, word = subject()
        key = infix(field("state"), "+", call("UPPER", x))
        made.append(infix(key, self.relation(), self.word("states") + self.start(word).upper()))
        return made

    def date_tests(self) -> list[Part]:
        both = self.date()
        in_year = infix(call("YEAR", both), "=", self.year())
        unit, most = self.among([("MONTH", 12), ("DAY", 28), ("DAYOFWEEK", 7), ("QUARTER", 4)])
        size = self.among([4, 6])
        name, word = self.sample("city", "name")
        key = infix(call("UPPER", call("ALLTRIM", field(name))), "+", call("DTOS", self.date()))
        return [
            infix(call("YEAR", self.date()), self.relation(), self.year()),
            infix(in_year, ".AND.", infix(call("MONTH", both), self.order(), self.between(3, 9))),
            infix(call(unit, self.date()), self.relation(), self.between(2, most - 1)),
            infix(call("DTOS", self.date()), self.order(), self.day()),
            infix(call("DTOS", self.date()), self.relation(), self.day()[: self.among([4, 6])]),
            infix(call("LEFT", call("DTOS", self.date()), size), "=", self.day()[:size]),
            infix(key, self.order(), f"{word.upper()}{self.year()}"),
        ]

    def rounding_tests(self) -> list[Part]:
        name, limit = self.number("price", "rate")
        factor = self.factor()
        sign, scale = self.among([("*", factor), ("/", 1 / factor)])
        scaled = infix(field(name), sign, factor)
        each = infix(field(self.among(["price", "units"])), "/", field("qty"))
        whole = infix(field(self.among(["qty", "units"])), "%", self.between(4, 12))
        fraction = infix(field(self.among(["price", "rate"])), "%", self.among([2.5, 5, 10]))
        shown, bound = self.number("price", "units")
        picture, form = self.among([("9,999.99", "8,.2f"), ("99999.9", "7.1f"), ("99,999", "6,")])
        laid_out = call("TRANSFORM", field("rate"), self.among(["999.9", "$$$9.99", "@B 999.99"]))
        return [
            infix(call("ROUND", scaled, self.between(1, 2)), self.order(), round(limit * scale)),
            infix(call("ROUND", each, self.between(0, 2)), self.order(), field("rate")),
            infix(whole, self.among(["=", "<>"]), self.between(0, 3)),
            infix(fraction, self.order(), self.factor()),
            infix(call("TRANSFORM", field(shown), picture), self.order(), format(bound, form)),
            infix(f".{self.between(0, 9)}", "$", laid_out),
        ]

    def audited_test(self) -> Part:
        """AUDIT is the host's, and has an effect."""
        name, limit = self.number()
        audit = infix(call("AUDIT", field(name)), self.order(), limit)
        first_two = infix(self.plain_test(audit), ".AND.", audit)
        return infix(first_two, ".AND.", self.among(self.date_tests()))

    def plain_test(self, beside: Part) -> Part:
        """On a field that the other test does not read, so that the two cannot contradict."""
        name, limit = self.number(*(name for name in NUMBERS if name not in beside.text))
        return infix(field(name), self.order(), limit)

    def mvbasic_decimal_tests(self) -> list[str]:
        name, limit = self.number("price", "rate")
        return [
            f"{name} * qty {self.order()} {limit * 40}",
            f"price * (1 - rate / 100) {self.order()} {self.between(100, 400)}",
            f"price {self.among('+-')} rate * {self.factor()} {self.order()} "
            f"{self.between(200, 800)}",
            f"{self.among(['price', 'units'])} / qty {self.order()} rate",
            f"{name} {self.order()} {limit}.{self.between(1, 99):02}",
        ]

    def mvbasic_numeric_text_tests(self) -> list[str]:
        return [
            f"{self.among(['cost', 'stock'])} {self.order()} {self.between(150, 850)}",
            f"cost * {self.among(['stock', 'qty'])} {self.order()} {self.between(10, 40) * 1000}",
            f"cost * {self.factor()} {self.among('+-')} stock {self.order()} price",
            f"OCONV(stock, 'MD{self.between(1, 2)}') {self.order()} {self.between(4, 8)}",
        ]

    def mvbasic_text_tests(self) -> list[str]:
        piece, kind = self.among([(1, "forenames"), (2, "surnames")])
        pattern = self.among(["2A'-'4N", "1A0N", "0A'-'0N", "2A0X"])
        conversion, shown = self.among([("DY", self.year()), ("DM", self.between(10, 12))])
        name, word = self.sample("city", "person")
        made = [f"{name} {self.among('==#')} '{word}'"]
        name, word = self.sample()
        start = self.start(word)
        made.append(f"{name}[1,{len(start)}] = '{start}'")
        name, word = self.sample("city", "person")
        made.append(f"OCONV({name}, 'MCU') = '{word.upper()}'")
        return made + [
            f"FIELD(person, ' ', {piece}) = '{self.word(kind)}'",
            f'code MATCHES "{pattern}"',
            f"city MATCHES '{self.between(4, 6)}A'",
            f"OCONV({self.date().text}, '{conversion}') = '{shown}'",
        ]

    def micromine_tests(self) -> list[str]:
        listed = self.among(["city", "state"])
        choices = ", ".join(f'"{word}"' for word in self.choices(listed))
        name, word = self.sample()
        start = self.start(word).upper()
        number, limit = self.number("price", "rate")
        return [
            f"IN([{listed}], {choices})",
            f'UPPER(LEFT([{name}], {len(start)})) = "{start}"',
            f"ROUND([{number}] * {self.factor()}, {self.between(0, 2)}) {self.order()} {limit}",
            f"[{self.among(['qty', 'units'])}] % {self.between(4, 12)} = {self.between(0, 3)}",
        ]

    def conjuncts(self, test: Part) -> list[Part]:
        """Two tests in five get another, before or after them."""
        if self.random.random() >= 0.4:
            return [test]
        return self.random.sample([test, self.plain_test(test)], 2)


def draw(seed: int) -> list[Filter]:
    drawer = Drawer(seed)
    drawn: list[Filter] = []
    for family, tests in (
        ("text", drawer.text_tests()),
        ("date", drawer.date_tests()),
        ("rounding", drawer.rounding_tests()),
    ):
        for place, test in enumerate(tests):
            first, *rest = drawer.conjuncts(test)
            whole = infix(first, ".AND.", rest[0]) if rest else first
            # Half are built in the DSL too; all would make the build too long.
            in_dsl = (place + seed) % 2 == 0
            drawn.append(Filter(family, "advantage", whole.text, whole.dsl if in_dsl else ""))
    drawn.append(Filter("host", "advantage", drawer.audited_test().text))
    for family, dialect, joint, texts in (
        ("mv decimals", "mvbasic", " AND ", drawer.mvbasic_decimal_tests()),
        ("mv numeric text", "mvbasic", " AND ", drawer.mvbasic_numeric_text_tests()),
        ("mv text", "mvbasic", " AND ", drawer.mvbasic_text_tests()),
        ("micromine", "micromine", " & ", drawer.micromine_tests()),
    ):
        for text in texts:
            parts = drawer.conjuncts(Part(text, ""))
            drawn.append(Filter(family, dialect, joint.join(each.text for each in parts)))
    return drawn
