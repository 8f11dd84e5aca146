#!/usr/bin/env python3
"""Files of many pieces, on several threads: threads_test.py DIALEX [unittest arguments]."""

import csv
import io
import json
import random
import subprocess
from collections.abc import Sequence

from support import Result, ToolTest, main

HEADER = ["ID", "NOTE", "QTY", "LATE"]
# About 2 MiB: the first one is read by one thread, and a piece is 256 KiB.
COUNT = 20_000
FILLER = "x" * 80


def make_rows(notes: Sequence[str] = ("oak", "Zoë")) -> list[list[str]]:
    draw = random.Random(1)
    return [[str(i + 1), FILLER + draw.choice(notes), str(i % 9 + 1), ""] for i in range(COUNT)]


def text_of(rows: Sequence[Sequence[str]], end: str = "\n", delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator=end, delimiter=delimiter).writerows(rows)
    return text.getvalue()


class Threads(ToolTest):
    def agreed(self, dialect: str, content: str | bytes, *arguments: str) -> Result:
        """The result for standard input, which must be the same on one thread and on several."""
        one = self.query(dialect, content, *arguments, "--threads", "1")
        several = self.query(dialect, content, *arguments, "--threads", "3")
        self.assertEqual((several.status, several.err), (one.status, one.err))
        self.same(several.out, one.out)
        return one

    def same(self, got: str, wanted: str) -> None:
        """`assertEqual` would take minutes to show how long texts differ."""
        for pair in zip(got.split("\n"), wanted.split("\n"), strict=True):
            self.assertEqual(*pair)

    def test_rows_keep_their_order(self) -> None:
        rows = make_rows()
        path = self.write("rows.csv", text_of([HEADER, *rows], "\r\n", ";"))
        kept = [[*row, str(2 * int(row[2]))] for row in rows if int(row[2]) > 3]
        for dialect, name, threads in (
            ("advantage", "QTY", "2"),
            ("micromine", "[QTY]", "5"),
            ("mvbasic", "QTY", "0"),
        ):
            asked = ("--where", f"{name} > 3", "--add", "TWICE", f"{name} * 2")
            result = self.call("query", "-d", dialect, path, *asked, "--threads", threads)
            self.assertEqual((result.status, result.err), (0, ""))
            self.same(result.out, text_of([[*HEADER, "TWICE"], *kept]))

    def test_line_breaks_in_quotes_cross_the_cuts(self) -> None:
        # The lines within the last of these look like whole rows.
        rows = make_rows(("a\nb", 'say "no",\n\n', "\n" + "1,a,2,\n" * 9 + "z"))
        content = text_of([HEADER, *rows])
        result = self.agreed("advantage", content, "--quote", "double")
        self.same(result.out, content)
        result = self.agreed("mvbasic", content, "--format", "jsonl", "--columns", "NOTE")
        notes = [json.loads(line)["NOTE"] for line in result.out.splitlines()]
        self.assertTrue(notes == [row[1] for row in rows])

    def test_odd_cells_are_counted_and_placed(self) -> None:
        rows = make_rows()
        for row in rows[14_000::100]:
            row[2] = "many"
        rows[16_001][1] = rows[19_001][1] = "=1+1"
        content = text_of([HEADER, *rows[:15_000], HEADER, *rows[15_000:], ["Total", "", "", ""]])
        result = self.agreed("advantage", content, "--where", "QTY > 0")
        self.says(result, 0, "row 14001 (line 14002), column QTY", "the first of 60 such cells")
        self.says(result, 0, "line 15002 repeats the header", "line 20003, the last row")
        self.assertEqual(result.err.count("as a formula"), 1)

    def test_a_late_fault_follows_the_rows_before_it(self) -> None:
        rows = make_rows()
        before = text_of([HEADER, *rows[:17_000]])
        for line, message in (
            ("1,a,0,\n", "row 17001 (line 17002): --where: line 1, column 3: divide error"),
            ("1,a\n", "row 17001 (line 17002): column QTY is missing"),
            ('1,"a,1,\n', "line 17002: the quote that opens cell 2"),
        ):
            content = before + line + text_of(rows[17_000:])
            result = self.agreed("mvbasic", content, "--where", "1 / QTY > 0")
            self.says(result, 1, message)
            self.same(result.out, before)

    def test_skipped_rows(self) -> None:
        rows = make_rows()
        for row in rows[12_000::250]:
            row[2] = "0"
        for row in rows[12_100::500]:
            row.pop()
        for asked in (("--where", "9 / QTY > 0"), ("--add", "R", "9 / QTY", "--where", "R > 0")):
            content = text_of([HEADER, *rows])
            result = self.agreed("mvbasic", content, *asked, "--skip-errors", "--count")
            self.says(result, 0, "row 12001 ", "row 12101 ", "skipped 48 rows")
            self.assertEqual((result.out, result.err.count("warning")), (f"{COUNT - 48}\n", 10))

    def test_what_a_late_cell_settles_holds_for_later_ones(self) -> None:
        rows = make_rows()
        rows[13_000][3] = "31/01/2024"
        for row in rows[13_500::500]:
            row[3] = "02/01/2024"
        asked = ("--type", "LATE=date", "--where", "MONTH(LATE) = 1", "--count")
        self.prints(self.agreed("advantage", text_of([HEADER, *rows]), *asked), "14\n")

    def test_a_notice_is_told_once_with_its_row(self) -> None:
        rows = make_rows()
        for row in rows[15_000::1000]:
            row[2] = "1^2"
        asked = ("--marks", "^", "--add", "N", "QTY + 1", "--columns", "ID")
        result = self.agreed("mvbasic", text_of([HEADER, *rows]), *asked)
        self.says(result, 0, "row 15001 (line 15002): --add N: a value with marks")
        self.assertEqual(result.err.count("warning"), 1)

    def test_encodings(self) -> None:
        content = text_of([HEADER, *make_rows()])
        self.same(self.agreed("advantage", content.encode("cp1252")).out, content)
        wide = content.encode("utf-16")
        result = self.agreed("advantage", wide[:3_600_000] + b"\x00\xdc" + wide[3_600_000:])
        self.says(result, 1, "is not UTF-16LE text")
        self.assertTrue(len(result.out) > 1 << 20 and content.startswith(result.out))

    def test_a_stray_byte_is_reported_only_if_it_is_reached(self) -> None:
        rows = make_rows(("oak",))
        stray = text_of(rows[13_000:19_500]).encode() + b"1,\xe9,1,\n" + text_of(rows).encode()
        start = text_of([HEADER, *rows[:13_000]]).encode()
        self.says(self.agreed("advantage", start + stray, "--count"), 0, "byte 0xE9")
        result = self.agreed("advantage", start + b"1,2\n" + stray, "--count")
        self.says(result, 1, "row 13001")
        self.assertNotIn("0xE9", result.err)

    def test_a_row_longer_than_a_piece(self) -> None:
        rows = make_rows()
        rows[14_000][1] = "long\n" * 150_000
        content = text_of([HEADER, *rows])
        self.same(self.agreed("advantage", content).out, content)

    def test_row_numbers_and_the_clock_keep_their_order(self) -> None:
        content = text_of([HEADER, *make_rows()])
        self.prints(self.agreed("advantage", content, "--where", "RECNO() <> ID", "--count"), "0\n")
        asked = ("--add", "T", "NOW_UTC()", "--columns", "T", "--threads", "3")
        times = self.query("advantage", content, *asked).out.split()[1:]
        self.assertTrue(len(times) == COUNT and times == sorted(times))

    def test_long_results_among_short_ones(self) -> None:
        rows = make_rows()
        asked = ("--add", "S", "STR('ab', IF ID = 15000 THEN 5000000 ELSE 1)", "--columns", "S")
        result = self.agreed("mvbasic", text_of([HEADER, *rows]), *asked)
        self.same(result.out, "S\n" + "ab\n" * 14_999 + "ab" * 5_000_000 + "\n" + "ab\n" * 5000)

    def test_computed_numbers_have_fifteen_digits(self) -> None:
        draw = random.Random(2)
        numbers = [draw.uniform(-1, 1) * 10 ** draw.randint(-6, 15) for _ in range(3000)]
        numbers += [round(each, 3) for each in numbers if abs(each) > 0.01]
        numbers += [0.1, 0.0001, 0.9999999999999999, 99999999999999.95, 12345678901234.25]
        numbers = [each for each in numbers if each != int(each)]
        content = "X\n" + "".join(f"{each:.17e}\n" for each in numbers)
        result = self.query("micromine", content, "--add", "Y", "[X] * 1", "--columns", "Y")
        self.same(result.out, "Y\n" + "".join(f"{each:.15g}\n" for each in numbers))

    def test_a_fault_does_not_wait_for_a_silent_pipe(self) -> None:
        content = text_of([HEADER, *make_rows()]).encode()
        cut = content.index(b"\n", 1_200_000) + 1
        command = [self.tool, "query", "-d", "advantage", "-", "--count", "--threads", "3"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as tool:
            assert tool.stdin and tool.stderr
            tool.stdin.raw.write((content[:cut] + b"1,2\n" + content[cut:])[:1_400_000])
            self.assertEqual(tool.wait(timeout=60), 1)
            self.assertIn(b"column QTY is missing", tool.stderr.read())


if __name__ == "__main__":
    main()
