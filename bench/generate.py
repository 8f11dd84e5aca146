"""Write the benchmark's workloads as C++: generate.py SEED OUTPUT.

Each workload is drawn once from the seed, then spelt for every engine.
"""

import json
import random
import sys
from dataclasses import dataclass, fields
from pathlib import Path


@dataclass(frozen=True)
class Term:
    """One expression in each language. An engine that cannot run it has "@" in its text."""

    advantage: str
    micromine: str
    dsl: str
    checked: str  # C++ with the dialect's checks
    plain: str  # C++ without them, and without branches
    muparser: str
    sql: str
    lua: str


def fill(pattern: Term, *parts: Term) -> Term:
    return Term(
        *(
            getattr(pattern, f.name).format(*(getattr(p, f.name) for p in parts))
            for f in fields(Term)
        )
    )


def field(name: str) -> Term:
    member = f"r.{name}"
    return Term(name, f"[{name}]", f'field<"{name}">', member, member, name, name, name)


def infix(sign: str, a: Term, b: Term) -> Term:
    same = f"({{}} {sign} {{}})"
    checked = "divide({}, {})" if sign == "/" else f"finite{same}" if sign in "+-*" else same
    return fill(Term(same, same, same, checked, same, same, same, same), a, b)


def connect(conjunction: bool, a: Term, b: Term) -> Term:
    signs = (".AND. & && && & && AND and" if conjunction else ".OR. | || || | || OR or").split()
    return fill(Term(*(f"({{}} {sign} {{}})" for sign in signs)), a, b)


def choose(condition: Term, yes: Term, no: Term) -> Term:
    ternary = "({} ? {} : {})"
    pattern = Term(
        "IIF({}, {}, {})",
        "if {} then {} else {} endif",
        "adv::iif({}, {}, {})",
        ternary,
        ternary,
        ternary,
        "(CASE WHEN {} THEN {} ELSE {} END)",
        "({} and {} or {})",
    )
    return fill(pattern, condition, yes, no)


class Drawer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def constant(self, low: float = 0.5, high: float = 20) -> Term:
        return Term(*[f"{self.random.uniform(low, high):.2f}"] * len(fields(Term)))

    def field(self) -> Term:
        return field(self.random.choice("abc"))

    def formula(self, operators: int, positive: bool = False) -> Term:
        """A divisor holds no subtraction, so it is never zero. No operator has two constants."""
        if operators == 0:
            return self.field()
        sign = self.random.choice("++**/" if positive else "++--***/")
        on_left = self.random.randrange(operators)
        on_right = operators - 1 - on_left
        left = self.formula(on_left, positive)
        right = self.formula(on_right, positive or sign == "/")
        if on_right == 0 and self.random.random() < 0.45:
            right = self.constant()
        elif on_left == 0 and self.random.random() < 0.3:
            left = self.constant()
        return infix(sign, left, right)

    def comparison(self) -> Term:
        sign = self.random.choice(["<", "<=", ">", ">="])
        if self.random.random() < 0.25:
            return infix(sign, self.formula(1), self.field())
        return infix(sign, self.field(), self.constant(15, 85))

    def conditional(self) -> Term:
        def arm() -> Term:
            return self.formula(self.random.randint(0, 2))

        made = choose(self.comparison(), arm(), self.constant())
        if self.random.random() < 0.5:
            made = choose(self.comparison(), arm(), made)
        return infix(self.random.choice("+*"), made, self.formula(self.random.randint(0, 2)))

    def range_filter(self) -> Term:
        subject = self.field()
        low = infix(">=", subject, self.constant(5, 40))
        made = connect(True, low, infix("<", subject, self.constant(60, 95)))
        for _ in range(self.random.randint(1, 3)):
            made = connect(self.random.random() < 0.7, made, self.comparison())
        return made

    def text_and_date_filters(self) -> list[Term]:
        state = self.random.choice(["CA", "NY", "TX"])
        start = self.random.choice(["SMI", "JOH", "WIL"])
        part = self.random.choice(["son", "ill", "er"])
        year = self.random.randint(1995, 2015)
        day = f"dialex::calendar_date::from_parts({year}, 7, 1)"

        def test(advantage: str, dsl: str, cpp: str, sql: str, lua: str) -> Term:
            return Term(advantage, "@", dsl, cpp, cpp, "@", sql, lua)

        in_state = test(
            f"state = '{state}'",
            f'adv::eq(field<"state">, "{state}")',
            f'text_of(r.state).starts_with("{state}")',
            f"state = '{state}'",
            f"state == '{state}'",
        )
        starts = test(
            f"UPPER(LEFT(name, 3)) = '{start}'",
            f'adv::eq(adv::upper(adv::left(field<"name">, 3)), "{start}")',
            f'starts_in_any_case(text_of(r.name), "{start}")',
            f"upper(substr(name, 1, 3)) = '{start}'",
            f"name:sub(1, 3):upper() == '{start}'",
        )
        holds = test(
            f"'{part}' $ name",
            f'adv::contains(field<"name">, "{part}")',
            f'(text_of(r.name).find("{part}") != std::string_view::npos)',
            f"instr(name, '{part}') > 0",
            f"name:find('{part}', 1, true) ~= nil",
        )
        since = test(
            f"YEAR(hired) >= {year}",
            f'(adv::year(field<"hired">) >= {year})',
            f"(r.hired.year() >= {year})",
            f"CAST(substr(hired, 1, 4) AS INTEGER) >= {year}",
            f"tonumber(hired:sub(1, 4)) >= {year}",
        )
        before = test(
            f"hired < STOD('{year}0701')",
            f'(field<"hired"> < {day})',
            f"(r.hired < {day})",
            f"hired < '{year}0701'",
            f"hired < '{year}0701'",
        )
        return [
            connect(True, in_state, self.comparison()),
            starts,
            connect(True, since, holds),
            connect(False, before, in_state),
            connect(True, self.comparison(), holds),
        ]

    def nullable(self) -> list[tuple[bool, Term]]:
        k = self.constant(20, 80).sql
        above = f"(r.n && *r.n > {k})"
        total = "(r.n && finite(*r.n + r.a) > r.b)"
        filled = f"r.n.value_or({k})"
        test = Term(f"n > {k}", f"[n] > {k}", f'(field<"n"> > {k})', above, above, "@", f"n > {k}", "@")
        return [
            (True, connect(False, test, self.comparison())),
            (
                True,
                Term(
                    "n + a > b",
                    "[n] + [a] > [b]",
                    '(field<"n"> + field<"a"> > field<"b">)',
                    total,
                    "(r.n.has_value() & (r.n.value_or(0) + r.a > r.b))",
                    "@",
                    "n + a > b",
                    "@",
                ),
            ),
            (
                False,
                infix(
                    "*",
                    Term(
                        f"COALESCE(n, {k})",
                        f"if DEFINED([n]) then [n] else {k} endif",
                        f'adv::coalesce(field<"n">, {k})',
                        filled,
                        filled,
                        "@",
                        f"coalesce(n, {k})",
                        "@",
                    ),
                    self.formula(2),
                ),
            ),
        ]


def draw(seed: int) -> list[tuple[str, bool, Term]]:
    """Family, whether it is a filter, and the expression."""
    drawer = Drawer(seed)
    drawn = [("arithmetic", False, drawer.formula(n)) for n in (2, 3, 3, 4, 4, 5, 6, 7, 8, 10, 12, 16)]
    drawn += [("conditional", False, drawer.conditional()) for _ in range(6)]
    drawn += [("range", True, drawer.range_filter()) for _ in range(6)]
    drawn += [("text, date", True, term) for term in drawer.text_and_date_filters()]
    return drawn + [("nullable", is_filter, term) for is_filter, term in drawer.nullable()]


def main(seed: int, output: Path) -> None:
    lines = []
    for family, is_filter, term in draw(seed):
        texts = [term.advantage, term.micromine, term.muparser, term.sql, term.lua]
        quoted = [json.dumps("" if "@" in t else t) for t in texts]
        code = [f"({cpp})" for cpp in (term.dsl, term.checked, term.plain)]
        lines.append(f'WORKLOAD("{family}", {str(is_filter).lower()}, {", ".join(quoted + code)})\n')
    output.write_text("".join(lines))


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
