"""Draw the formulas on `record`, each spelt for every engine and as plain C++."""

import random
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Term:
    """One expression in each language. An engine that cannot run it has "@" in its text."""

    advantage: str
    micromine: str
    dsl: str
    branching: str  # C++ with && || ?:, and the helpers of plain.hpp
    branch_free: str  # the same with & | pick
    muparser: str
    sql: str
    lua: str
    unchecked: bool = False  # whether the C++ ends in arithmetic that `finite` has not seen

    def spellings(self) -> list[str]:
        return [text for text in vars(self).values() if isinstance(text, str)]


def spelt(texts: list[str], unchecked: bool = False) -> Term:
    advantage, micromine, dsl, branching, branch_free, muparser, sql, lua = texts
    return Term(advantage, micromine, dsl, branching, branch_free, muparser, sql, lua, unchecked)


def alike(text: str) -> Term:
    return spelt([text] * 8)


def fill(pattern: Term, *parts: Term, unchecked: bool = False) -> Term:
    by_language = zip(*(term.spellings() for term in (pattern, *parts)))
    return spelt([form.format(*texts) for form, *texts in by_language], unchecked)


def checked(term: Term) -> Term:
    """End a run of arithmetic. An infinity or a NaN, once made, lasts until here."""
    if not term.unchecked:
        return term
    branching, branch_free = f"finite({term.branching})", f"finite({term.branch_free})"
    return replace(term, branching=branching, branch_free=branch_free, unchecked=False)


def field(name: str) -> Term:
    member = f"r.{name}"
    return Term(name, f"[{name}]", f'field<"{name}">', member, member, name, name, name)


def infix(sign: str, a: Term, b: Term) -> Term:
    """Only a comparison or a divisor can hide an infinity. A zero divisor makes one, or a NaN."""
    pattern = alike(f"({{}} {sign} {{}})")
    if sign in ("+", "-", "*", "/"):
        return fill(pattern, a, checked(b) if sign == "/" else b, unchecked=True)
    return fill(pattern, checked(a), checked(b))


def connect(conjunction: bool, a: Term, b: Term) -> Term:
    signs = (".AND. & && && & && AND and" if conjunction else ".OR. | || || | || OR or").split()
    return fill(spelt([f"({{}} {sign} {{}})" for sign in signs]), a, b)


def choose(condition: Term, yes: Term, no: Term) -> Term:
    ternary = "({} ? {} : {})"
    pattern = Term(
        "IIF({}, {}, {})",
        "if {} then {} else {} endif",
        "adv::iif({}, {}, {})",
        ternary,
        "pick({}, {}, {})",
        ternary,
        "(CASE WHEN {} THEN {} ELSE {} END)",
        "({} and {} or {})",
    )
    return fill(pattern, condition, yes, no, unchecked=yes.unchecked or no.unchecked)


class Drawer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def constant(self, low: float = 0.5, high: float = 20) -> Term:
        return alike(f"{self.random.uniform(low, high):.2f}")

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
            f'starts(r.state, "{state}")',
            f"state = '{state}'",
            f"state == '{state}'",
        )
        starts = test(
            f"UPPER(LEFT(name, 3)) = '{start}'",
            f'adv::eq(adv::upper(adv::left(field<"name">, 3)), "{start}")',
            f'starts_in_any_case(r.name, "{start}")',
            f"upper(substr(name, 1, 3)) = '{start}'",
            f"name:sub(1, 3):upper() == '{start}'",
        )
        searched = test(
            f"'{part}' $ name",
            f'adv::contains(field<"name">, "{part}")',
            f'(text_of(r.name).find("{part}") != std::string_view::npos)',
            f"instr(name, '{part}') > 0",
            f"name:find('{part}', 1, true) ~= nil",
        )
        holds = replace(searched, branch_free=f'holds(r.name, "{part}")')
        since = test(
            f"YEAR(hired) >= {year}",
            f'(adv::year(field<"hired">) >= {year})',
            f"(r.hired >= first_of<{year}, 1>)",
            f"CAST(substr(hired, 1, 4) AS INTEGER) >= {year}",
            f"tonumber(hired:sub(1, 4)) >= {year}",
        )
        before = test(
            f"hired < STOD('{year}0701')",
            f'(field<"hired"> < {day})',
            f"(r.hired < first_of<{year}, 7>)",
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
        above = Term(
            f"n > {k}",
            f"[n] > {k}",
            f'(field<"n"> > {k})',
            f"(r.n && *r.n > {k})",
            f"(r.n.has_value() & (held(r.n) > {k}))",
            "@",
            f"n > {k}",
            "@",
        )
        total = Term(
            "n + a > b",
            "[n] + [a] > [b]",
            '(field<"n"> + field<"a"> > field<"b">)',
            "(r.n && finite(*r.n + r.a) > r.b)",
            "(r.n.has_value() & (finite(held(r.n) + r.a) > r.b))",
            "@",
            "n + a > b",
            "@",
        )
        filled = Term(
            f"COALESCE(n, {k})",
            f"if DEFINED([n]) then [n] else {k} endif",
            f'adv::coalesce(field<"n">, {k})',
            f"r.n.value_or({k})",
            f"pick(r.n.has_value(), held(r.n), {k})",
            "@",
            f"coalesce(n, {k})",
            "@",
        )
        return [
            (True, connect(False, above, self.comparison())),
            (True, total),
            (False, infix("*", filled, self.formula(2))),
        ]


def draw(seed: int) -> list[tuple[str, bool, Term]]:
    """Family, whether it is a filter, and the expression."""
    drawer = Drawer(seed)
    sizes = (2, 3, 3, 4, 4, 5, 6, 7, 8, 10, 12, 16)
    drawn = [("arithmetic", False, drawer.formula(size)) for size in sizes]
    drawn += [("conditional", False, drawer.conditional()) for _ in range(6)]
    drawn += [("range", True, drawer.range_filter()) for _ in range(6)]
    drawn += [("text, date", True, term) for term in drawer.text_and_date_filters()]
    drawn += [("nullable", is_filter, term) for is_filter, term in drawer.nullable()]
    return [(family, is_filter, checked(term)) for family, is_filter, term in drawn]
