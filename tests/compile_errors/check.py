#!/usr/bin/env python3
"""Pins what the compiler says of a wrong typed expression: check.py COMPILER [FLAG...]

Each mistake must give one error, in a few lines that hold its cause.
"""

import os
import re
import subprocess
import sys

MOST_LINES = 30

PROGRAM = """
#include <dialex/{dialect}/dsl.hpp>
#include <string>

namespace d = dialex::{dialect};
using dialex::field;

struct sale {{ std::string item; double price; }};
BOOST_HANA_ADAPT_STRUCT(sale, item, price);

auto use(const sale& row) {{ return {use}; }}
"""

MISTAKES = [
    (
        "advantage",
        'd::compile<sale>(field<"prise"> > 1)(row)',
        "Advantage unknown_name error: there is no field `prise`; did you mean `price`?",
    ),
    (
        "advantage",
        'd::compile<sale>(field<"item"> * 2)(row)',
        "Advantage type error: operator `*` cannot take text and number",
    ),
    (
        "mvbasic",
        'd::compile<sale>(d::len(field<"item">, 2))(row)',
        "MVBasic arity error: LEN cannot take 2 arguments; write LEN(text)",
    ),
    (
        "advantage",
        'd::compile<sale>(field<"price"> + 1).test(row)',
        "dialex: this expression cannot be a filter: it is not logical",
    ),
    (
        "micromine",
        'd::compile<sale, "1 + [prise] > 2">().test(row)',
        "Micromine unknown_name error at offset 4: there is no field `prise`",
    ),
    (
        "advantage",
        'd::compile<sale, "price > item">()(row)',
        "Advantage type error at offset 6: operator `>` cannot take number and text",
    ),
    (
        "advantage",
        'd::compile<sale, "1 + LEN()">()(row)',
        "Advantage arity error at offset 4: LEN cannot take 0 arguments",
    ),
    (
        "mvbasic",
        'd::compile<sale, "price > (1 + ">()(row)',
        "MVBasic syntax error at offset 13: expected a value, found the end of the text",
    ),
]


def says(line: str, cause: str) -> bool:
    """A compiler that cuts long texts short is given the cause in several quoted pieces."""
    return cause in line or cause in "".join(re.findall(r'\{"(.*?)"\}', line))


def fault_of(output: str, cause: str) -> str:
    lines = output.splitlines()
    errors = sum(bool(re.match(r"\S+:\d+: (fatal )?error: ", line)) for line in lines)
    if errors != 1:
        return f"gives {errors} errors, not one"
    if not any(says(line, cause) for line in lines):
        return f"does not say: {cause}"
    if len(lines) > MOST_LINES:
        return f"takes {len(lines)} lines"
    return ""


def main(compiler: list[str]) -> int:
    status = 0
    for dialect, use, cause in MISTAKES:
        done = subprocess.run(
            [*compiler, "-std=c++20", "-fsyntax-only", "-x", "c++", "-"],
            input=PROGRAM.format(dialect=dialect, use=use),
            capture_output=True,
            text=True,
            env={**os.environ, "LC_ALL": "C"},
            check=False,
        )
        if fault := fault_of(done.stderr, cause):
            print(f"FAILED: {use} {fault}\n{done.stderr}")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if len(sys.argv) > 1 else __doc__)
