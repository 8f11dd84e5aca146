"""The cases of files/*.jsonl. Each gives the right output, or names the cause."""

import json
from pathlib import Path
from typing import Any

from support import names_table, run

FILES = Path(__file__).resolve().parent / "files"


def after_the_sample(usual: str, *last: str) -> str:
    """A column v that holds `usual` for more than a MiB."""
    return "v,pad\n" + f"{usual},{'x' * 1000}\n" * 1060 + "".join(f"{cell},x\n" for cell in last)


# The files that are too large, or not ours, to keep.
MADE = {
    "dbf/people.dbf": names_table(["Ann", "", "Bob"], "ascii"),
    "odd/late_dates_after_blanks.csv": after_the_sample("", "25/01/2024", "30/11/2023").encode(),
    "odd/late_text_after_numbers.csv": after_the_sample("5", "pending", "200").encode(),
}


def cases_in(folder: Path) -> list[dict[str, Any]]:
    files = sorted(folder.glob("*.jsonl"))
    return [json.loads(line) for file in files for line in file.read_bytes().splitlines() if line]


def fault_in(tool: str, case: dict[str, Any], scratch: Path) -> str:
    """What the tool did wrong, or nothing."""
    name = case.get("file", "")
    path = scratch / Path(name).name if name in MADE else FILES / name
    if name in MADE:
        path.write_bytes(MADE[name])
    arguments = [each.replace("{dir}", str(path.parent)) for each in case["args"]]
    result = run(tool, *(each.replace("{}", str(path)) for each in arguments))
    said = result.err.replace(str(path), "FILE")
    if "message" in case and case["message"] in said:
        is_right = result.status in (0, 1)
    else:
        is_right = (result.status, result.out) == (0, case.get("stdout"))
        is_right = is_right and not (case.get("quiet") and said)
    return "" if is_right else repr(result)
