#!/usr/bin/env python3
"""Runs clang-tidy on all the project's C++: tidy.py BUILD_FOLDER [FILE...]

Nearly all of clang-tidy's time goes on the headers that every file shares, so the files are joined
into a few units, each source in a namespace of its own. Findings name the original file and line.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# A file joins the unit of the first of these folders that holds it.
UNITS = {
    "tests/install": "library",
    "tests/platforms": "library",
    "tests": "tests",
    "bench": "bench",
    "examples/cli": "tool",
    "examples/python": "tool",
    "examples": "library",
    "include": "library",
}

# These lines move to the top of the unit.
PREAMBLE = re.compile(r'^#(include <.*>|include "(.*\.hpp)"|define CATCH_CONFIG_\w+)$', re.MULTILINE)
# A source that defines what a header declares has to stay in the global namespace.
NEEDS_GLOBAL = re.compile(r"^(namespace [\w:]+ \{|\S.*operator new\b)", re.MULTILINE)
# These step out of the source's namespace for one declaration.
ADAPTS_STRUCT = re.compile(
    r"^(BOOST_HANA_ADAPT_STRUCT\(|template <>[^;]*?details_of<)([^;]*;)", re.MULTILINE
)
ENTRY_POINT = re.compile(r"\b(main|LLVMFuzzerTestOneInput)(?=\()")


def flags_of(build: Path) -> list[str]:
    """The include folders and macros of every target."""
    flags = ["-std=c++20", *(f"-isystem{path}" for path in Path("/usr/include").glob("python3*"))]
    for entry in json.loads((build / "compile_commands.json").read_text()):
        for flag in shlex.split(entry["command"].replace("-isystem ", "-isystem")):
            wanted = flag.startswith(("-I", "-isystem", "-D")) and "as_prebuilt" not in flag
            if wanted and flag not in flags:
                flags.append(flag)
    return flags


def preamble_of(path: Path) -> list[str]:
    if path.suffix != ".cpp":
        return [f'#include "{path}"']
    return [
        f'#include "{path.parent / line[2]}"'
        if line[2] and (path.parent / line[2]).exists()
        else line[0]
        for line in PREAMBLE.finditer(path.read_text())
    ]


def body_of(path: Path, space: str) -> list[str]:
    """The source without its preamble, line for line."""
    text = ENTRY_POINT.sub(rf"\1_{space}", PREAMBLE.sub("", path.read_text()))
    if not NEEDS_GLOBAL.search(text):
        text = ADAPTS_STRUCT.sub(rf"}} \1{space}::\2 namespace {space} {{", text)
        text = f"namespace {space} {{ {text}}}"
    return text.split("\n")


def tidy(unit: Path, files: list[Path], flags: list[str]) -> tuple[bool, str]:
    """Whether the files are clean, and what clang-tidy said."""
    lines = list(dict.fromkeys(line for path in files for line in preamble_of(path)))
    lines.sort(key=lambda line: not line.startswith("#define"))
    places = [f"{unit}:{number + 1}" for number in range(len(lines))]
    sources = [path for path in files if path.suffix == ".cpp"]
    for index, path in enumerate(sources):
        body = body_of(path, f"source_{index}")
        lines += body
        places += [f"{path}:{number + 1}" for number in range(len(body))]
    unit.write_text("\n".join(lines) + "\n")

    clean, said = run_tidy(unit, flags)
    said = re.sub(rf"{re.escape(str(unit))}:(\d+)", lambda at: places[int(at[1]) - 1], said)
    errors = re.findall(r"^(\S+):\d+:\d+: error: .*\[clang-diagnostic-error\]$", said, re.MULTILINE)
    if not (clashing := [path for path in sources if str(path) in errors]):
        return clean, said

    results = [(True, f"{path} does not join the others, so it goes alone\n") for path in clashing]
    results += [run_tidy(path, flags) for path in clashing]
    results.append(tidy(unit, [path for path in files if path not in clashing], flags))
    return all(clean for clean, _ in results), "".join(said for _, said in results)


def run_tidy(source: Path, flags: list[str]) -> tuple[bool, str]:
    config = f"--config-file={ROOT / '.clang-tidy'}"
    command = ["clang-tidy-14", "--quiet", config, str(source), "--", *flags]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    return done.returncode == 0, done.stdout or (done.stderr if done.returncode else "")


def main(build: Path, chosen: list[Path]) -> int:
    every = sorted({path for folder in UNITS for path in (ROOT / folder).rglob("*.[ch]pp")})
    units: dict[Path, list[Path]] = {}
    for path in chosen or every:
        name = next(name for folder, name in UNITS.items() if path.is_relative_to(ROOT / folder))
        units.setdefault(build / f"{name}.cpp", []).append(path)

    flags = flags_of(build)
    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", 2))) as pool:
        results = list(pool.map(lambda unit: tidy(unit, units[unit], flags), units))
    print("".join(said for _, said in results), end="")
    return 0 if all(clean for clean, _ in results) else 1


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]).resolve(), [Path(name).resolve() for name in sys.argv[2:]]))
