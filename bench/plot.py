"""Plot the benchmark's output as SVG: each engine's time a row, on the workloads that all run."""

import math
import re
import sys

ENGINES = {
    "literal columns": "dialex, typed, over columns",
    "literal structs": "dialex, typed, over structs",
    "adv columns": "dialex, parsed, over columns",
    "adv structs": "dialex, parsed, over structs",
    "literal rows": "dialex, typed, a row at a time",
    "by hand": "C++ by hand, a row at a time",
    "adv rows": "dialex, parsed, a row at a time",
    "muparser bulk": "muparser, bulk mode",
    "muparser": "muparser, a row at a time",
    "luajit": "LuaJIT, called for each row",
    "sqlite": "SQLite, scan in memory",
}
LEFT, SPAN, STEP = 230, 400, 26


def times_in(line: str) -> dict[str, float]:
    """Of several that are named "engine: spelling", the fastest counts."""
    times: dict[str, float] = {}
    for name, time in re.findall(r" ([^;:]+)(?::[^;]+)? ([\d.]+);", line[1:]):
        times[name] = min(float(time), times.get(name, math.inf))
    return times


def mean_times(report: str) -> dict[str, float]:
    lines = [times_in(line) for line in report.splitlines() if line.startswith("  ")]
    shared = [times for times in lines if ENGINES.keys() <= times.keys()]
    return {
        name: math.exp(sum(math.log(times[name]) for times in shared) / len(shared))
        for name in ENGINES
    }


def main() -> None:
    times = sorted(mean_times(sys.stdin.read()).items(), key=lambda entry: entry[1])
    width, height = LEFT + SPAN + 70, STEP * (len(times) + 2)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"', end=" ")
    print('font-family="sans-serif" font-size="13">')
    print(f'<rect width="{width}" height="{height}" fill="white"/>')
    print('<text x="10" y="20" font-weight="bold">Nanoseconds a row on numeric formulas and', end=" ")
    print("filters (geometric mean; shorter is better)</text>")
    for place, (name, time) in enumerate(times):
        y, length = STEP * (place + 1) + 12, SPAN * time / times[-1][1]
        colour = "#1f6feb" if ENGINES[name].startswith("dialex") else "#9aa4af"
        print(f'<text x="{LEFT - 8}" y="{y + 14}" text-anchor="end">{ENGINES[name]}</text>')
        print(f'<rect x="{LEFT}" y="{y}" width="{length:.1f}" height="18" fill="{colour}"/>')
        shown = f"{time:.2f}" if time < 1 else f"{time:.1f}"
        print(f'<text x="{LEFT + length + 6:.1f}" y="{y + 14}">{shown}</text>')
    print("</svg>")


if __name__ == "__main__":
    main()
