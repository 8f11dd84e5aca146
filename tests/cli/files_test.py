#!/usr/bin/env python3
"""How the built tool reads awkward files: files_test.py DIALEX [unittest arguments]."""

import struct
from unicodedata import ucd_3_2_0

from file_cases import FILES, after_the_sample, cases_in, fault_in
from support import DIALECTS, ToolTest, adt, main, names_table

LENGTHS = "H,A,B\nx,30,2\ny,1,0\n"


class Cases(ToolTest):
    def test_each_gives_the_right_output_or_names_the_cause(self) -> None:
        cases = cases_in(FILES)
        self.assertGreater(len(cases), 50)
        for case in cases:
            with self.subTest(case["id"]):
                self.assertEqual(fault_in(self.tool, case, self.folder), "")

    def test_an_assay_export_with_a_second_header_line(self) -> None:
        table = "No,Depth,,Au,Ag\n,From,To,,\na,1,2,<0.01,0.05\nb,2,3,0.4,16\nc,3,4,1.5*,9\n"
        result = self.query("micromine", table, "--where", "[Au]+[Ag]/80 > 0.5", "--columns", "No")
        self.says(result, 0, '"1.5*" is not a number', "--data-line")
        self.assertEqual(result.out, "No\nb\n")

    def test_an_adt_table_brings_its_own_rules(self) -> None:
        fields = [(b"Land", 20, 6), (b"Area", 10, 8), (b"Date Due", 3, 4), (b"Note", 5, 9)]
        null = b"\x20\0\0\0\0\0\0\x80"
        rows = [
            b"Peru  " + struct.pack("<dIIIx", 2.5, 2460341, 64, 8),
            b"Chad  " + null + struct.pack("<IIIx", 0, 0, 0),
        ]
        file = self.write("t.bin", adt(fields, rows))
        self.write("t.adm", b"\0\0\0\0\0\0\0\x08".ljust(512, b"\0") + b"a record")
        for dialect, where, land in [
            ("advantage", "Land = 'PERU' .AND. 10 / Area = 4", "Peru"),
            ("advantage", "EMPTY(Area)", "Chad"),
            ("advantage", "Date Due > STOD('20240101')", "Peru"),
            ("advantage", "'record' $ Note", "Peru"),
            ("micromine", "[Area] < 3", "Peru"),
        ]:
            with self.subTest(where):
                result = self.call(
                    "query", "-d", dialect, file, "--where", where, "--columns", "Land"
                )
                self.prints(result, f"Land\n{land}\n")
        self.assertIn("format:     ADT", self.call("schema", file).out)


class Columns(ToolTest):
    def test_one_line_a_column_and_none_once_the_word_is_named(self) -> None:
        table = "id,v,w\na,50,NA\nb,NA,1\nc,200,2\nd,NA,3\n"
        for dialect in DIALECTS:
            count = ["--where", "v > 100", "--count"]
            result = self.query(dialect, table, *count)
            self.says(result, 0, 'row 2 (line 3), column v: "NA"', "first of 2", "--null")
            self.assertEqual(result.err.count("\n"), 1)
            self.prints(self.query(dialect, table, *count, "--null", "NA"), "1\n")
            self.prints(self.query(dialect, table, "--where", 'v = "NA"', "--count"), "2\n")

    def test_json_has_the_numbers_that_expressions_see(self) -> None:
        table = "kg;n;tel\n1,500;12 480;+447700900123\n0,25;NA;\n7,;-9;\n"
        for dialect in DIALECTS:
            self.prints(
                self.query(dialect, table, "--format", "jsonl", "--null", "-9", "--null", "NA"),
                '{"kg":1.500,"n":12480,"tel":"+447700900123"}\n{"kg":0.25,"n":null,"tel":""}\n'
                '{"kg":7,"n":null,"tel":""}\n',
            )
            odd = self.query(dialect, "n\n5\nNA\n", "--format", "jsonl")
            self.says(odd, 0, '"NA" is not a number', "--null")
            self.assertEqual(odd.out, '{"n":5}\n{"n":"NA"}\n')
            result = self.query(dialect, 'id,kg\na,"1,500"\n', "--format", "jsonl")
            self.says(result, 0, "--decimal")
            self.assertEqual(result.out, '{"id":"a","kg":"1,500"}\n')

    def test_text_draws_a_warning_only_where_it_is_used_as_a_number(self) -> None:
        table = "id,v\n1,5 stone\n2,200 stone\n"
        for dialect in ("micromine", "mvbasic"):
            for where in ("100 < v", "v > id"):
                self.says(self.query(dialect, table, "--where", where), 0, "used as a number")
            self.prints(self.query(dialect, table, "--where", 'v = "5 stone"', "--count"), "1\n")

    def test_a_later_expression_may_need_another_type(self) -> None:
        result = self.query("advantage", "v\nNA\n5\n", "--add", "A", "v", "--add", "B", "VAL(v)")
        self.prints(result, "v,A,B\nNA,NA,0\n5,5,5\n")

    def test_dates_that_are_compared_are_read_as_dates(self) -> None:
        table = "a,b\n25/01/2024,03/02/2024\n25/01/2024,13/01/2024\n"
        for dialect in DIALECTS:
            self.prints(
                self.query(dialect, table, "--where", "b > a", "--columns", "b"), "b\n03/02/2024\n"
            )
        self.prints(
            self.query("mvbasic", table, "--where", 'ICONV(a, "DE") = 20479', "--count"), "2\n"
        )

    def test_long_ids_keep_their_digits(self) -> None:
        first, second = "8944500102198304826", "8944500102198304827"
        for dialect in DIALECTS:
            table = f"id\n{first}\n{second}\n"
            result = self.query(dialect, table, "--where", f"id = {second}", "--add", "X", "id")
            self.prints(result, f"id,X\n{second},{second}\n")
        self.says(self.query("micromine", table, "--add", "X", "id + 1"), 0, "more digits")

    def test_a_blank_column_takes_the_type_of_its_use(self) -> None:
        for dialect in DIALECTS:
            table = after_the_sample("", "5", "12 480")
            self.prints(self.query(dialect, table, "--where", "v > 100", "--count"), "1\n")


class Encodings(ToolTest):
    def test_text_that_is_not_utf8_is_windows_1252_with_one_warning(self) -> None:
        count = ["--where", 'v = "Köln €"', "--count"]
        word = "Köln €".encode("cp1252")
        for table in (
            b"v\n" + word + b"\n" + word,
            after_the_sample("a", "Köln €", "Köln €").encode("cp1252"),
            "v\nЖЖЖ\nKöln €\n".encode() + word,
        ):
            result = self.query("micromine", table, *count)
            self.says(result, 0, "windows-1252", "--encoding")
            self.assertEqual((result.out, result.err.count("\n")), ("2\n", 1))

    def test_only_well_formed_utf8_is_taken_for_it(self) -> None:
        good = "\u07ff\u0800\ud7ff\ue000\uffff\U00010000\U0010ffff"
        for bad in ("c1bf", "e09fbf", "eda080", "f08fbfbf", "f4908080", "f5808080", "e282"):
            table = f"v\n{good}".encode() + bytes.fromhex(bad) + b"x\n"
            result = self.query("micromine", table, "--encoding", "utf-8")
            self.says(result, 0, "at offset 24")
            self.assertEqual(result.out, f"v\n{good}" + "\ufffd" * (len(bad) // 2) + "x\n")

    def test_every_letter_changes_case(self) -> None:
        # Every Python knows the letters of Unicode 3.2.
        known = [c for c in map(chr, range(0xA0, 0x10500)) if ucd_3_2_0.category(c)[0] in "LNS"]
        for name, change in (("UPPER", str.upper), ("LOWER", str.lower)):
            letters = [c for c in known if len(change(c)) == 1]
            add = ["--add", "v", f"{name}([v])"]
            result = self.query("micromine", "v\n" + "".join(letters), *add)
            pairs = zip(letters, result.out[2:-1], strict=True)
            self.assertEqual([c for c, changed in pairs if changed != change(c)], [])

    def test_windows_code_page_numbers(self) -> None:
        for number, name, word in [
            ("28595", "iso8859-5", "ёж"),
            ("28605", "iso8859-15", "œ€"),
            ("20866", "koi8-r", "ёж"),
            ("54936", "gb18030", "中文"),
            ("1200", "utf-16-le", "ёж"),
            ("10007", "mac-cyrillic", "ёж"),
        ]:
            table = f"n\n{word}\n"
            self.prints(self.query("micromine", table.encode(name), "--encoding", number), table)

    def test_a_code_page_that_garbles_words_is_doubted(self) -> None:
        for word, real, declared in [
            ("Тверь", "cp1251", 0x57),
            ("Köln", "cp850", 3),
            ("Café", "cp850", 3),
            ("Café", "cp1252", 2),
            ("Köln", "cp1252", 0xC9),
            ("Тверь", "cp1251", 0x65),
        ]:
            with self.subTest(word=word, real=real):
                table = names_table([word], real, declared)
                self.says(self.query("advantage", table, "--count"), 0, "--encoding")
                self.prints(self.query("advantage", table, "--encoding", real), f"NAME\n{word}\n")
        words = ["Þórður", "l’été", "N°5", "25 m²", "GRÖSSE", "Ñandú", "5 €"]
        self.prints(self.query("advantage", names_table(words, "cp1252", 3), "--count"), "7\n")


class AddedColumns(ToolTest):
    def test_later_expressions_use_them(self) -> None:
        chain = ["--add", "C", "A + B", "--add", "D", "C * 2", "--add", "E", "D + C"]
        for dialect in DIALECTS:
            self.prints(
                self.query(dialect, LENGTHS, *chain, "--where", "D > 2"),
                "H,A,B,C,D,E\nx,30,2,32,64,96\n",
            )
            self.prints(self.query(dialect, LENGTHS, "--where", "E = 3", *chain, "--count"), "1\n")
        dated = ["--add", "N", "D + 1", "--add", "T", "DTOS(N)", "--add", "F", "T = '202402'"]
        dated += ["--where", "F", "--columns", "N"]
        self.prints(
            self.query("advantage", "D\n2024-01-31\n2024-01-01\n", *dated),
            "N,T,F\n2024-02-01,20240201,true\n",
        )

    def test_a_replaced_column_keeps_its_old_value_unless_in_order(self) -> None:
        later = ["--add", "A", "A + 1", "--add", "C", "A * 2", "--where", "A > 1"]
        for dialect in DIALECTS:
            result = self.query(dialect, LENGTHS, *later)
            self.assertEqual(
                (result.out, result.err.count("--in-order")), ("H,A,B,C\nx,31,2,60\n", 2)
            )
            self.prints(
                self.query(dialect, LENGTHS, *later, "--in-order"), "H,A,B,C\nx,31,2,62\ny,2,0,4\n"
            )
            self.prints(self.query(dialect, LENGTHS, *later[-2:], *later[:3]), "H,A,B\nx,31,2\n")

    def test_they_fail_only_on_rows_that_need_them(self) -> None:
        add = ["--add", "R", "A / B", "--add", "S", "R + 1"]
        self.prints(
            self.query("advantage", LENGTHS, *add, "--where", "B > 0"), "H,A,B,R,S\nx,30,2,15,16\n"
        )
        failed = self.query("advantage", LENGTHS, *add, "--where", "S > 0")
        self.says(failed, 1, "row 2 (line 3): --add R", '(A is "1", B is "0")')
        skipped = self.query(
            "advantage", LENGTHS, *add, "--where", "ISNULL(S)", "--count", "--skip-errors"
        )
        self.says(skipped, 0, "skipped 1 row")
        self.assertEqual(skipped.out, "0\n")

    def test_hints_fit_the_fault(self) -> None:
        self.says(self.query("advantage", LENGTHS, "--where", "zzz"), 1, "--header-line")
        for where in ("NOPE(A)", "1 + 'a'"):
            result = self.query("advantage", LENGTHS, "--where", where)
            self.assertEqual((result.status, result.err.count("hint")), (1, 0))


if __name__ == "__main__":
    main()
