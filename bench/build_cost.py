"""Print what building a user's file costs, against one that only includes Spirit X3.

build_cost.py [COMPILER [ROUNDS]]: least CPU time of interleaved rounds, at -O2.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

INCLUDE = Path(__file__).resolve().parent.parent / "include"

ROW = """
struct row { std::string name; double a, b; };
BOOST_HANA_ADAPT_STRUCT(row, name, a, b);
using dialex::field;
"""

# Each has a number to vary, so that no two are alike.
LITERALS = {
    "advantage": [
        "'son' $ name .AND. a > {}",
        "UPPER(LEFT(name, 3)) = 'SMI' .OR. a * b < {}",
        "IIF(a > {}, a * 0.9, b / 2) + b > 100",
        "LEN(TRIM(name)) > {} .AND. .NOT. EMPTY(name)",
    ],
    "micromine": [
        "0.2 <= [a] + 2.5 * [b] < {}",
        "if [a] > {} then [a] * 2 else [b] fi > 100",
        'IN([name], \\"x\\", \\"y\\") & [b] > {}',
        "CUTHIGHS([a], {}) * [b] > 12.5",
    ],
    "mvbasic": [
        "name[1,3] = 'SMI' AND a > {}",
        "a * b * (1 - b / 100) > {}",
        "DCOUNT(name, @VM) > {} OR name<1,2> # ''",
        "(IF a > {} THEN a * .9 ELSE b) > 100",
    ],
}


def sources() -> dict[str, str]:
    made = {"Spirit X3 alone": "#include <boost/spirit/home/x3.hpp>\n"}
    for dialect, texts in LITERALS.items():
        compile_row = f"dialex::{dialect}::compile<row"
        typed = f"#include <dialex/{dialect}/dsl.hpp>{ROW}"
        typed += f"""constexpr auto rule = {compile_row}>(field<"name"> == "Sm" && field<"a"> > 100);
            bool typed(const row& r) {{ return rule.test(r); }}
            auto bulk(const std::vector<row>& rows) {{ return rule.filter(rows); }}\n"""
        literals = "".join(
            f"""bool literal{i}(const row& r) {{
                return {compile_row}, "{texts[i % len(texts)].format(i + 10)}">().test(r); }}\n"""
            for i in range(20)
        )
        parsed = f"{ROW} bool parsed(const row& r, const char* t) {{ return {compile_row}>(t).test(r); }}\n"
        made[f"{dialect} typed"] = typed
        made[f"{dialect} typed and 20 literals"] = typed + literals
        made[f"{dialect} parsed"] = f"#include <dialex/{dialect}.hpp>{parsed}"
        made[f"{dialect} parsed, prebuilt"] = f"#include <dialex/{dialect}/prebuilt.hpp>{parsed}"
    return made


def build(compiler: str, source: Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes."""
    command = [compiler, "-std=c++20", "-O2", f"-I{INCLUDE}", "-c", str(source), "-o", os.devnull]
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status != 0:
        sys.exit(f"{source.stem} did not build")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(compiler: str, rounds: int) -> None:
    costs: dict[str, list[tuple[float, float]]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(rounds):
            for name, text in sources().items():
                source = Path(folder) / f"{name}.cpp"
                source.write_text(text)
                costs.setdefault(name, []).append(build(compiler, source))
    unit = min(costs["Spirit X3 alone"])[0]
    for name, measured in costs.items():
        seconds, megabytes = min(measured)
        print(f"build: {name:36} {seconds / unit:6.2f}  | {seconds:.2f} s | {megabytes:.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "g++", int(sys.argv[2]) if len(sys.argv) > 2 else 2)
