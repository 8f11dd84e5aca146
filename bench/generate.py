"""Write the benchmark's workloads as C++: generate.py SEED FOLDER [PATTERN].

With a pattern, only those whose "family/text" matches it. A file that would not change is left.
"""

import json
import re
import sys
from pathlib import Path

import filters
import formulas

Formula = tuple[str, bool, formulas.Term]
TYPED_FILES = 4  # as CMakeLists.txt lists them


def cpp(*values: str | bool) -> str:
    return ", ".join(json.dumps(value) for value in values)


def in_bench(includes: list[str], lines: list[str]) -> list[str]:
    return [*(f"#include {name}" for name in includes), "namespace bench {", *lines, "}"]


def texts(drawn: list[Formula], business: list[filters.Filter]) -> list[str]:
    lines = ["const std::vector<formula> formulas{"]
    for family, is_filter, term in drawn:
        spellings = (term.micromine, term.muparser, term.sql, term.lua)
        others = ["" if "@" in text else text for text in spellings]
        lines.append(f"{{{{{cpp(family, term.advantage, is_filter)}}}, {cpp(*others)}}},")
    lines += ["};", "const std::vector<business_filter> business_filters{"]
    lines += [f"{{{{{cpp(f.family, f.text, True)}}}, dialect::{f.dialect}}}," for f in business]
    lines.append("};")
    for kind, words in filters.WORDS.items():
        lines.append(f"const std::vector<std::string_view> {kind}{{{cpp(*words.split())}}};")
    parts = [f"enter_typed_{number}" for number in range(TYPED_FILES)]
    lines += [f"void {name}(table&);" for name in parts]
    lines.append(f"void enter_typed(table& data) {{ {' '.join(f'{n}(data);' for n in parts)} }}")
    return in_bench(['"engines.hpp"'], lines)


def plain(drawn: list[Formula]) -> list[str]:
    lines = []
    for index, (_, is_filter, term) in enumerate(drawn):
        flags = cpp(is_filter, "pick(" in term.branch_free)
        lines.append(f"PLAIN({index}, {flags}, {term.branching}, {term.branch_free})")
    return lines


def typed_calls(drawn: list[Formula], business: list[filters.Filter]) -> list[tuple[str, str]]:
    """Each typed program's dialect, and the statement that enters it."""
    calls = []

    def add(dialect: str, enter: str, row: str, text: str, dsl: str) -> None:
        hosted = "audit_function" if "AUDIT(" in text else ""
        forms = {"literal": f"<{row}, {cpp(text)}>({hosted})", "dsl": dsl and f"<{row}>({dsl})"}
        for name, form in forms.items():
            if form:
                make = f"[] {{ return dialex::{dialect}::compile{form}; }}"
                calls.append((dialect, f"{enter}, {cpp(name)}, {make});"))

    for index, (_, is_filter, term) in enumerate(drawn):
        enter = f"enter_typed_formula<{cpp(is_filter)}>(data, formulas[{index}]"
        add("advantage", enter, "record", term.advantage, term.dsl)
    for index, each in enumerate(business):
        enter = f"enter_typed_filter(business_filters[{index}]"
        add(each.dialect, enter, "business::customer", each.text, each.dsl)
    return calls


def typed(number: int, calls: list[tuple[str, str]]) -> list[str]:
    share = calls[len(calls) * number // TYPED_FILES : len(calls) * (number + 1) // TYPED_FILES]
    headers = sorted({f"<dialex/{dialect}/dsl.hpp>" for dialect, _ in share})
    lines = ["namespace adv = dialex::advantage;", "using dialex::field;"]
    lines.append(f"void enter_typed_{number}([[maybe_unused]] table& data) {{")
    return in_bench(['"typed.hpp"', *headers], [*lines, *(call for _, call in share), "}"])


def main(seed: int, folder: Path, pattern: str) -> None:
    drawn = [f for f in formulas.draw(seed) if re.search(pattern, f"{f[0]}/{f[2].advantage}")]
    business = [f for f in filters.draw(seed) if re.search(pattern, f"{f.family}/{f.text}")]
    files = {"workloads.cpp": texts(drawn, business), "plain.inc": plain(drawn)}
    calls = typed_calls(drawn, business)
    files |= {f"typed_{number}.cpp": typed(number, calls) for number in range(TYPED_FILES)}
    folder.mkdir(parents=True, exist_ok=True)
    for name, lines in files.items():
        path, text = folder / name, "".join(f"{line}\n" for line in lines)
        if not path.exists() or path.read_text() != text:
            path.write_text(text)


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]), sys.argv[3] if len(sys.argv) > 3 else "")
