#!/usr/bin/env python3
"""End-to-end tests of the built tool: cli_test.py DIALEX [unittest arguments]."""

import json
import os
import pty
import select
import subprocess
import time
import unittest
from collections.abc import Sequence
from typing import Any

from support import ASSAYS, DIALECTS, Result, ToolTest, dbf, main, names_table


class Commands(ToolTest):
    def test_eval_prints_each_type(self) -> None:
        lazy_d3 = ["--emulation", "d3", "--set", "-FULL.LOGICAL.EVALUATION"]
        cases: list[tuple[str, str, list[str], str]] = [
            ("advantage", "0.1 + 0.2", [], "0.3"),
            ("advantage", "-A^2", ["--var", "A=3"], "9"),
            ("advantage", "D + 1", ["--var", "D=2024-02-28"], "2024-02-29"),
            ("advantage", "S = '0'", ["--var", "S='007'"], "true"),
            ("advantage", "'ab' = 'a'", ["--exact"], "false"),
            ("advantage", "UPPER('é') + STR(LEN('é'), 1)", [], "É1"),
            ("advantage", "LOWER('Ж')", [], "ж"),
            ("advantage", "NULL", [], "NULL"),
            ("micromine", "[A]", ["--var", "A=[x,y]"], "[x,y]"),
            ("micromine", "-depth", ["--var", "depth=2"], "-2"),
            ("micromine", "--1", [], "1"),
            ("micromine", "1 / 0", [], "NIL"),
            ("mvbasic", "A<2> = 1/4; A", ["--var", "A=x"], "xþ.25"),
            ("mvbasic", "A<2>", ["--var", "A=1^2]3", "--marks", "^]"], "2]3"),
            ("mvbasic", "0 AND 1/0", lazy_d3, "0"),
        ]
        for dialect, expression, extra, value in cases:
            with self.subTest(expression):
                self.prints(self.call("eval", "-d", dialect, expression, *extra), value + "\n")

    def test_the_caret_follows_letters_that_are_not_ascii(self) -> None:
        result = self.call("eval", "-d", "advantage", "'éé' + nope")
        self.says(result, 1, "line 1, column 8", "\n  'éé' + nope\n         ^~~~\n")

    def test_a_doubtful_expression_draws_one_warning(self) -> None:
        file = self.write("t.csv", ASSAYS)
        doubtful = "'é' < 'z' OR HOLE = ''"
        for arguments in (
            ["eval", doubtful, "--var", "HOLE=x"],
            ["explain", doubtful, "--var", "HOLE=x"],
            ["explain", doubtful, file],
            ["query", file, "--where", doubtful],
            ["query", file, "--add", "X", doubtful],
        ):
            result = self.call(*arguments, "-d", "advantage")
            self.says(result, 0, "column 19: warning: ", "EMPTY", "\n" + " " * 20 + "^")
            self.assertEqual(result.err.count("warning"), 1)

    def test_wrong_calls_exit_with_2(self) -> None:
        file = self.write("t.csv", ASSAYS)
        calls: list[list[str]] = [
            [],
            ["frobnicate"],
            ["eval", "1"],
            ["eval", "-d", "cobol", "1"],
            ["eval", "-d", "advantage"],
            ["eval", "-d", "advantage", "1", "+", "2"],
            ["eval", "-d", "advantage", "1", "--nonsense"],
            ["eval", "-d", "advantage", "1", "--var", "A"],
            ["eval", "-d", "micromine", "1", "--exact"],
            ["query", "-d", "advantage", file, "--out-of-range"],
            ["query", "-d", "advantage", file, "--data-line", "1"],
            ["eval", "-d", "mvbasic", "1", "--emulation", "none"],
            ["query", "-d", "advantage", file, "--add", "X"],
            ["query", "-d", "advantage", file, "--type", "AU=colour"],
            ["query", "-d", "advantage", file, "--encoding", "no-such"],
        ]
        for arguments in calls:
            with self.subTest(arguments):
                self.says(self.call(*arguments), 2, "--help")

    def test_help_and_version(self) -> None:
        self.assertRegex(self.call("--version").out, r"^dialex \d+\.\d+")
        for command in ("", "eval", "query", "schema", "explain", "batch"):
            self.assertIn("Example", self.call(*command.split(), "--help").out)

    def test_schema(self) -> None:
        self.prints(
            self.call("schema", self.write("t.dbf", names_table(["я"], "cp1251", 0xC9))),
            "format:     DBF\nencoding:   windows-1251, from the header\nrecords:    1\n\n"
            "column  type  notes\nNAME    text  C(20)\n",
        )
        listing = self.call("schema", self.write("t.csv", ASSAYS.encode("utf-16"))).out
        self.assertRegex(listing, r"(?s)UTF-16LE.*AU +number\nDAY +date")

    def test_explain(self) -> None:
        self.prints(
            self.call("explain", "-d", "mvbasic", "A*B/C"),
            "grouping:   (A * (B / C))\ntype:       number\nfields:     A, B, C\n",
        )
        file = self.write("t.csv", ASSAYS)
        self.assertIn(
            "date\nfields:     DAY", self.call("explain", "-d", "advantage", "day+1", file).out
        )
        self.says(self.call("explain", "-d", "advantage", "NOPE(X)"), 1, "NOPE")


class Batch(ToolTest):
    def answers(self, *requests: object) -> list[dict[str, Any]]:
        lines = (each if isinstance(each, str) else json.dumps(each) for each in requests)
        result = self.call("batch", stdin="\n".join(lines))
        self.assertEqual((result.status, result.err), (0, ""))
        return [json.loads(line) for line in result.out.splitlines()]

    def test_values_come_back_as_they_went(self) -> None:
        values = [0.1 + 0.2, "\u00fd\0\x1b", True, None, {"date": ""}, {"date": "2024-02-29"}]
        values += [{"timestamp": "2024-02-29T01:02:03.004"}, {"time": "01:02:03.004"}]
        requests = [
            {"id": [n], "dialect": "advantage", "vars": {"X": x}, "expr": "X", "more": {}}
            for n, x in enumerate(values)
        ]
        expected = [{"id": [n], "value": x} for n, x in enumerate(values)]
        self.assertEqual(self.answers(*requests), expected)

    def test_variables_keep_their_case_and_digits(self) -> None:
        answers = self.answers(
            {"dialect": "advantage", "vars": {"a": 1, "A": 2}, "expr": "A"},
            {"dialect": "advantage", "vars": {"N": {"null": "number"}}, "expr": "N + 1"},
            '{"dialect":"mvbasic","vars":{"@ID":1234567890.123456789},"expr":"@ID"}',
        )
        self.assertEqual([each["value"] for each in answers], [2, None, "1234567890.123456789"])

    def test_a_bad_line_gets_an_error_and_the_next_is_read(self) -> None:
        good: dict[str, object] = {"id": 9, "dialect": "micromine", "expr": "6*7"}
        text = json.dumps(good)
        nested = [text[:-1] + ',"x":' + "[" * n + "]" * n + "}" for n in (63, 64)]
        answers = self.answers(
            "{oops",
            "[]",
            {"dialect": "micromine"},
            good | {"options": {"exact": 1}},
            good | {"vars": {"D": {"date": "2023-02-29"}}},
            {"dialect": "mvbasic", "expr": "'\u0416'"},
            *nested,
            text.ljust(32 << 20),
            text.ljust((32 << 20) + 1),
            good,
        )
        kinds = [each.get("error", each.get("value")) for each in answers]
        self.assertEqual(kinds, ["syntax"] * 2 + ["illegal_value"] * 4 + [42, "limit"] * 2 + [42])
        self.assertEqual(answers[7]["id"], 9)

    def test_warnings_come_only_with_an_answer_that_has_some(self) -> None:
        request = {"dialect": "advantage", "vars": {"S": "x"}}
        doubtful, plain = self.answers(request | {"expr": "S = ''"}, request | {"expr": "S == ''"})
        self.assertEqual((doubtful["value"], len(doubtful["warnings"])), (True, 1))
        self.assertEqual(plain, {"id": None, "value": False})

    def test_each_line_is_answered_at_once(self) -> None:
        pipe = subprocess.PIPE
        with subprocess.Popen([self.tool, "batch"], stdin=pipe, stdout=pipe, bufsize=0) as tool:
            assert tool.stdin and tool.stdout
            tool.stdin.write(b'{"id":"a","dialect":"mvbasic","expr":"1:2"}\n')
            self.assertTrue(select.select([tool.stdout], [], [], 60)[0])
            self.assertEqual(tool.stdout.readline(), b'{"id":"a","value":"12"}\n')


class Dbf(ToolTest):
    def test_pitfall_19_option_then_cpg_then_header_then_default(self) -> None:
        def shown(*arguments: str) -> str:
            return self.call("query", "-d", "advantage", file, *arguments).out.split()[1]

        file = self.write("t.dbf", dbf([(b"N", "C", 4)], [[b"\x82\x81"]]))
        self.assertEqual(shown(), "\u201a\ufffd")
        self.says(self.call("query", "-d", "advantage", file), 0, "windows-1252", "--encoding")
        self.write("t.dbf", dbf([(b"N", "C", 4)], [[b"\x82"]], language=1))
        self.assertEqual(shown(), "é")
        self.write("T.CPG", "OEM 866")
        self.assertEqual(shown(), "В")
        self.assertEqual(shown("--encoding", "cp852"), "é")

    def test_typed_text_matches_in_every_encoding_and_dialect(self) -> None:
        filters = {
            "advantage": 'TRIM(UPPER(NAME)) == "{1}" AND LOWER(NAME) = "{0}"',
            "micromine": 'UPPER([NAME]) = "{1}" & [NAME] = "{0}"',
            "mvbasic": 'UPCASE(NAME) = "{1}" AND NAME = "{0}"',
        }
        # The second byte of 乤 is "a", and ю and ь are the bytes of marks.
        for name, encoding, language in [
            ("müller", "cp850", 2),
            ("июль", "cp1251", 0xC9),
            ("乤я", "gbk", 0x4D),
            ("ёж", "utf-8", 0),
        ]:
            table = names_table(["other", name], encoding, language)
            for dialect, text in filters.items():
                with self.subTest(encoding=encoding, dialect=dialect):
                    where = text.format(name, name.upper())
                    result = self.query(dialect, table, "--where", where, "--add", "X", "NAME")
                    self.prints(result, f"NAME,X\n{name},{name}\n")

    def test_field_names_are_converted_too(self) -> None:
        table = dbf([("ИМЯ".encode("cp866"), "C", 4)], [[b"x"]], language=0x65)
        for dialect in ("advantage", "micromine"):
            self.prints(self.query(dialect, table, "--where", 'ИМЯ = "x"'), "ИМЯ\nx\n")

    def test_advantage_finds_accented_names_in_any_case(self) -> None:
        for name, encoding, language in [
            ("AÑO", "cp1252", 3),
            ("AÑO", "cp850", 2),
            ("ИМЯ", "cp866", 0x65),
            ("AÑO", "utf-8", 0),
        ]:
            with self.subTest(encoding):
                table = dbf([(name.encode(encoding), "C", 4)], [[b"x"]], language)
                result = self.query("advantage", table, "--where", f'{name.lower()} = "x"')
                self.prints(result, f"{name}\nx\n")

    def test_letters_and_marks_can_be_kept_apart(self) -> None:
        table = names_table(["июль^май"], "cp1251", 0xC9)
        result = self.query("mvbasic", table, "--marks", "^", "--add", "NAME", "NAME<1>")
        self.prints(result, "NAME\nиюль\n")

    def test_a_letter_that_the_table_cannot_hold_is_named(self) -> None:
        result = self.query("advantage", names_table(["a"], "ascii", 3), "--where", "NAME = 'Ж'")
        self.says(result, 1, "column 9", "U+0416", "windows-1252")

    def test_pitfall_20_missing_values_in_each_dialect(self) -> None:
        table = dbf([(b"N", "N", 6), (b"D", "D", 8)], [[b"******", b"00000000"]])
        filters = ["N = 0 AND EMPTY(D)", "!DEFINED([N]) & !DEFINED([D])", 'N:D = ""']
        for dialect, where in zip(DIALECTS, filters, strict=True):
            self.prints(self.query(dialect, table, "--where", where), "N,D\n,\n")

    def test_pitfall_21_deleted_rows(self) -> None:
        table = dbf([(b"C", "C", 1)], [[b"x"]] * 4, deleted=[2])
        self.prints(self.query("advantage", table, "--add", "C", "RECNO()"), "C\n1\n3\n4\n")
        self.prints(
            self.query("advantage", table, "--deleted", "--where", "DELETED()", "--count"), "1\n"
        )

    def test_pitfall_22_a_cut_file_gives_no_count(self) -> None:
        result = self.query("advantage", names_table(["a", "b"], "ascii")[:-5], "--count")
        self.says(result, 1, "record 2, at byte 86")
        self.assertEqual(result.out, "")

    def test_pitfall_23_a_missing_memo_file(self) -> None:
        self.write("T.DBF", dbf([(b"ID", "N", 1), (b"NOTE", "M", 10)], [[b"7", b"1"]]))
        command = ["query", "-d", "advantage", str(self.folder / "t.dbf")]
        self.prints(self.call(*command, "--columns", "id"), "ID\n7\n")
        self.says(self.call(*command), 1, "T.dbt is missing", "--columns")
        self.write("t.DBT", bytes(512) + b"two\r\nlines\x1a\x1a")
        self.prints(self.call(*command), 'ID,NOTE\n7,"two\r\nlines"\n')

    def test_a_file_name_in_a_message_is_not_taken_for_the_tables_text(self) -> None:
        file = self.write("Zoë.dbf", dbf([("ИМЯ".encode("cp866"), "M", 10)], [[b"1"]], 0x65))
        self.says(self.call("query", "-d", "advantage", file), 1, "ИМЯ", "Zoë.dbt is missing")
        self.assertIn("Zoë.dbt is missing", self.call("schema", file).out)

    def test_other_files_are_refused_by_name(self) -> None:
        self.says(self.query("advantage", b"Advantage Table" + bytes(400)), 1, "damaged")
        self.says(self.query("advantage", b"PK\x03\x04\xff\xfe"), 1, "workbook")
        self.says(self.call("schema", str(self.folder / "none.csv")), 1, "cannot open")


class Csv(ToolTest):
    def test_pitfall_24_cells_keep_their_text(self) -> None:
        table = "ZIP,PRICE\n00420,1.50\n010,2\n"
        for dialect in DIALECTS:
            self.prints(
                self.query(dialect, table, "--where", "PRICE < 2"), "ZIP,PRICE\n00420,1.50\n"
            )
            self.prints(self.query(dialect, table, "--where", "ZIP = 10", "--count"), "1\n")

    def test_pitfall_25_byte_order_marks_and_encodings(self) -> None:
        table = '"HOLE",AU\nZoë,1\nx,2\n'
        where = ["--where", 'HOLE = "Zoë"']
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
            self.prints(self.query("micromine", table.encode(encoding), *where), "HOLE,AU\nZoë,1\n")
        legacy = table.encode("cp1252")
        self.says(self.query("micromine", legacy, *where), 0, "line 2", "1252", "--encoding")
        self.prints(
            self.query("micromine", legacy, *where, "--encoding", "1252"), "HOLE,AU\nZoë,1\n"
        )

    def test_pitfall_26_a_misspelt_column_fails_before_the_first_row(self) -> None:
        for dialect in DIALECTS:
            for use in (["--where", "AUU > 1"], ["--add", "X", "AUU"], ["--columns", "HOLE,AUU"]):
                with self.subTest(dialect=dialect, use=use):
                    result = self.query(dialect, ASSAYS, *use)
                    self.says(result, 1, "`AUU`", "`AU`")
                    self.assertEqual(result.out, "")

    def test_pitfall_27_a_failing_row_stops_the_run_or_is_skipped(self) -> None:
        table = "A,B,C\n1,1,1\n2,2\n3,0,3\n4,2,4\n"
        stopped = self.query("advantage", table, "--where", "A / B > 0")
        self.says(stopped, 1, "row 2 (line 3)", "column C", "--skip-errors")
        self.assertEqual(stopped.out, "A,B,C\n1,1,1\n")
        self.prints(self.query("advantage", table, "--pad-rows", "--count"), "4\n")
        for use in (["--where", "A / B > 0"], ["--add", "A", "A * B / B"]):
            skipped = self.query("advantage", table, *use, "--skip-errors")
            self.says(skipped, 0, "row 3 (line 4)", "skipped 2 rows")
            self.assertEqual(skipped.out, "A,B,C\n1,1,1\n4,2,4\n")

    def test_pitfall_28_pipes_behave_like_files(self) -> None:
        self.prints(self.query("mvbasic", "k,v\n7,"), "k,v\n7,\n")
        table = "k,v\n" + '7,"é\nж"\n' * 150_000
        for encoding in ("utf-8", "utf-16"):
            self.assertTrue(self.query("mvbasic", table.encode(encoding)) == Result(0, table, ""))
        command = [self.tool, "query", "-d", "mvbasic", self.write("t.csv", table)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as tool:
            assert tool.stdout and tool.stderr
            tool.stdout.readline()
            tool.stdout.close()
            self.assertEqual((tool.stderr.read(), tool.wait()), (b"", 0))

    def test_advantage_types(self) -> None:
        table = "ZIP,PAID,NONE,QTY\n0071,Y,,1\n0072,N,,n/a\n"
        for where in ("ZIP = '0071' AND PAID = 'Y'", "ZIP = 71 AND PAID AND ISNULL(NONE + 1)"):
            self.prints(self.query("advantage", table, "--where", where, "--count"), "1\n")
        count = ["--where", "QTY > 0", "--count"]
        self.says(self.query("advantage", table, *count), 0, "line 3", '"n/a"', "--null")
        self.says(self.query("advantage", table, *count, "--type", "QTY=number"), 1, "row 2", "n/a")
        self.says(self.query("advantage", "A,B\n1,\n2,3\n", "--where", "EMPTY(B)"), 0, "ISNULL")

    def test_ambiguity_names_the_flag_that_settles_it(self) -> None:
        for table, where, flag, value in [
            ("D\n01/02/2024\n", "MONTH(D) = 2", "--date-order", "dmy"),
            ("D\n31-Jan-24\n", "YEAR(D) = 2024", "--epoch", "1950"),
            ("N;T\n1,234;x\n", "N < 2", "--decimal", ","),
            ("A;B,C\n1;2,3\n", "A = 1", "--delimiter", ";"),
        ]:
            with self.subTest(flag):
                count = ["--where", where, "--count"]
                self.says(self.query("advantage", table, *count), 1, flag)
                self.prints(self.query("advantage", table, *count, flag, value), "1\n")

    def test_a_continental_export_gives_the_same_rows(self) -> None:
        table = "Report\r\n\r\nHOLE ;AU;DAY\r\nZoë;1,50;31.01.2024\r\nx;0,25;01.12.2023\r\n;;\r\n"
        for dialect, where in zip(
            DIALECTS,
            ["AU > 1.2 AND YEAR(DAY) = 2024"] + ['AU > 1.2 & DAY = "2024-01-31"'] * 2,
            strict=True,
        ):
            result = self.query(dialect, table, "--where", where)
            self.says(result, 0, "line 3 is taken for the header")
            self.assertEqual(result.out, 'HOLE,AU,DAY\nZoë,"1,50",31.01.2024\n')

    def test_cells_that_would_mislead_a_formula_draw_a_warning(self) -> None:
        for table, where, phrase in [
            ("A\n(12)\n3\n", "A < 0", '"(12)" is not a number'),
            ("A\nppm\n1\n2\n3\n", "A > 0", "looks like units"),
            ("A\n31/01/2024\n", 'A > "2023"', "--type 'A=date'"),
            ("A\n45322\n", 'A = "2024-01-31"', "--type NAME=date"),
            ("A\nZoe\u0308\n", 'A = "Zoë"', "NFD"),
            ("A,B\nx,1\nTotal,1\n", "B > 0", "looks like a total"),
        ]:
            with self.subTest(phrase):
                self.says(self.query("micromine", table, "--where", where, "--count"), 0, phrase)

    def test_awkward_column_names(self) -> None:
        table = 'Unit Price,X,X,"a,b"\n2,3,4,5\n'
        for dialect, price in zip(
            DIALECTS, ["Unit Price", "[Unit Price]", "UNIT.PRICE"], strict=True
        ):
            result = self.query(
                dialect, table, "--add", "T", price + " * X_2", "--columns", "T,a,b"
            )
            self.prints(result, 'T,"a,b"\n8,5\n')

    def test_micromine_record_numbers_and_output_names(self) -> None:
        result = self.query(
            "micromine", "A\n5\n", "--add", "N", "[#record]", "--add", "", "?[B] A+1"
        )
        self.prints(result, "A,N,B\n5,1,6\n")

    def test_mvbasic_marks(self) -> None:
        add = ["--add", "R", "MULS(Q, REUSE(2))"]
        self.prints(self.query("mvbasic", "Q\n1]2\n", *add, "--marks", "^]"), "Q,R\n1]2,2]4\n")
        raw = self.query("mvbasic", b"Q\n1\xfd2\n", *add, "--marks", "raw", "--format", "jsonl")
        self.prints(raw, '{"Q":"1ý2","R":"2ý4"}\n')

    def test_a_micromine_boolean_is_1_or_0_except_in_json(self) -> None:
        add = ["A\n1\n3\n", "--add", "B", "[A] > 2"]
        self.prints(self.query("micromine", *add), "A,B\n1,0\n3,1\n")
        self.prints(
            self.query("micromine", *add, "--format", "jsonl"),
            '{"A":1,"B":false}\n{"A":3,"B":true}\n',
        )

    def test_the_file_names_the_advantage_alias(self) -> None:
        count = ["query", "-d", "advantage", self.write("Cust.csv", "A\n1\n"), "--count", "--where"]
        self.prints(self.call(*count, "CUST->A = 1"), "1\n")
        self.prints(self.call(*count, "c->A = 1", "--alias", "C"), "1\n")
        self.says(self.call(*count, "cust->A = 1", "--alias", "C"), 1, "no alias")
        self.says(self.query("advantage", "A\n1\n", "--where", "cust->A = 1"), 1, "no alias")


class Output(ToolTest):
    def test_json_lines(self) -> None:
        table = 'ID,N,N,T\n0071,1.50,.5,"a""\x1b"\n0072,,2,\n'
        self.prints(
            self.query("advantage", table, "--add", "B", "N > 1", "--format", "jsonl"),
            '{"ID":"0071","N":1.50,"N_2":0.5,"T":"a\\"\\u001B","B":true}\n'
            '{"ID":"0072","N":null,"N_2":2,"T":"","B":null}\n',
        )

    def test_aligned_table(self) -> None:
        result = self.query("micromine", "T,N\n中文,1\n\x1b,100\n", "--format", "table")
        self.prints(result, "T     N\n中文    1\n\\x1B  100\n")

    def test_formulas_draw_one_warning_or_are_defused(self) -> None:
        table = "=A,B\n=1+1,-5\n@x,-1+2\n +x,\ta;=b\n"
        plain = self.query("mvbasic", table, "--delimiter", ",")
        self.assertEqual((plain.out, plain.err.count("--spreadsheet")), (table, 1))
        self.prints(
            self.query("mvbasic", table, "--delimiter", ",", "--spreadsheet"),
            "'=A,B\n'=1+1,-5\n'@x,'-1+2\n' +x,\"'\ta;=b\"\n",
        )

    def on_terminal(self, arguments: Sequence[str], chunks: Sequence[bytes]) -> bytes:
        """What a terminal receives while the chunks arrive on standard input, with pauses."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        command = [self.tool, *arguments]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=terminal, stderr=terminal
        ) as tool:
            assert tool.stdin
            for number, chunk in enumerate(chunks):
                time.sleep(1.1 if number else 0)
                tool.stdin.write(chunk)
        shown = b""
        while select.select([screen], [], [], 0.1)[0]:
            shown += os.read(screen, 65536)
        return shown

    def test_control_characters_never_reach_a_terminal(self) -> None:
        table = "\x1b[2J,B\n\x1b]0;x\x07,\u009b\n".encode()
        query = ["query", "-d", "advantage", "-"]
        for arguments in (
            query,
            [*query, "--format", "jsonl"],
            [*query, "--where", "nope"],
            ["schema", "-"],
            ["eval", "-d", "advantage", "CHR(27)"],
        ):
            with self.subTest(arguments):
                shown = self.on_terminal(arguments, [table] if "-" in arguments else []).decode()
                self.assertTrue(shown.replace("\r\n", "").isprintable(), shown)
                self.assertIn("dialex:" if "nope" in arguments else "1B", shown)

    def test_progress_shows_on_a_terminal(self) -> None:
        rows = (b"x" * 999 + b"\n") * 2000
        shown = self.on_terminal(["query", "-d", "mvbasic", "-", "--count"], [rows, rows])
        self.assertRegex(shown, rb"\r\[[.#]{20}\] \d+ rows read")
        self.assertRegex(shown, rb"read\r {37,}\r3999\r\n$")

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_is_a_fault(self) -> None:
        with open("/dev/full", "wb") as full:
            command = [self.tool, "eval", "-d", "mvbasic", "1"]
            done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write", done.stderr)


if __name__ == "__main__":
    main()
